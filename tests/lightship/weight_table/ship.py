"""One small ship, whose tables the tests write in many ways. Her sums were worked by hand."""

import re

import pytest
from pytest import approx

from lightship.cli.options import pairs
from lightship.mass import Mass, sum_masses
from tests.lightship.weight_table.test_reader import read
from warehouse.errors import InputError

SHIP = {"ship_type": "general_cargo", "lpp_m": 100, "beam_m": 16, "depth_m": 8}
HEADER = "Item,Weight (t),LCG (m),VCG (m)\n"
ITEMS = "Hull steel,1450,48.2,5.1\nMachinery,310,19.0,3.9\nOutfit,420,42.0,8.8\n"
LIGHTSHIP = "Lightship,2180,42.85,5.64\n"
RIGHT = approx((2180, 93_420 / 2180, 12_300 / 2180), abs=0.02)


def sums(table):
    masses = [Mass(i["quantity"] * i["weight_t"], i.get("lcg_m"), i.get("kg_m")) for i in table.items]
    total = sum_masses(masses)
    return total.weight_t, total.lcg_m, total.kg_m


def codes(messages):
    return [message.code for message in messages]


def problems(text, ship=SHIP, **options):
    with pytest.raises(InputError) as error:
        read(text, ship, **options)
    return error.value.problems


def advised(messages, *, every=False):
    """The options that a user gets by copying the first that each message prints, or every one."""
    given = {"column": [], "unit": [], "row": []}
    for message in messages:
        printed = re.findall(r'--(column|unit|row) "([^"]+)"', str(message))
        for option, words in printed if every else printed[:1]:
            given[option].append(words)
    return {f"{option}s": pairs(words, "", at_last=True) for option, words in given.items()}
