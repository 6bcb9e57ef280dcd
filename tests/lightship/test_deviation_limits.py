"""The IMO limits for sister ships and alterations."""

import pytest
from pytest import approx

from lightship.deviation_limits import check_limits, sister_weight_limit_pct
from lightship.present.inclining import limit_blocks
from lightship.render.terminal import terminal_text

LEAD = {"lightship_t": 2000, "lightship_kg_m": 6.0, "lightship_lcg_m": 48.0}


def checked(weight_t=2000, kg_m=6.0, lcg_m=48.0, length_m=105, **more):
    measured = {"lightship_t": weight_t, "lightship_kg_m": kg_m, "lightship_lcg_m": lcg_m}
    return check_limits(measured, LEAD, length_m, "Lead", **more)


def test_the_weight_limit_of_a_sister_falls_with_her_length():
    assert [sister_weight_limit_pct(one) for one in (20, 50, 105, 160, 300)] == approx([2, 2, 1.5, 1, 1])


@pytest.mark.parametrize(
    ("measured", "sister_alteration_smaller"),
    [
        ({"weight_t": 2020}, [True, True, True]),
        ({"weight_t": 2030}, [True, True, False]),  # exactly 1.5 %
        ({"weight_t": 1969}, [False, True, False]),
        ({"weight_t": 2041}, [False, False, False]),
        ({"lcg_m": 48.525}, [True, True, True]),  # exactly 0.5 % of 105 m
        ({"lcg_m": 47.4}, [False, True, False]),
        ({"lcg_m": 49.1}, [False, False, False]),
        ({"kg_m": 6.07}, [True, False, True]),
        ({"kg_m": None}, [True, None, True]),
        ({"lcg_m": None, "weight_t": 2035}, [False, None, False]),
        ({"length_m": None}, [None, None, None]),
    ],
)
def test_each_rule_has_its_limits(measured, sister_alteration_smaller):
    found = checked(**measured)
    assert [one.within for one in found.rules] == sister_alteration_smaller
    assert ("She must be inclined." in terminal_text(limit_blocks(found))) == (found.rules[0].within is False)


def test_a_small_craft_may_be_altered_by_two_tonnes():
    sister, alteration, _ = check_limits({"lightship_t": 51.9}, {"lightship_t": 50}, 20).rules
    assert (alteration.deviations[0].limit, alteration.deviations[0].within) == (approx(2), True)
    assert sister.within is False


def test_a_sister_that_is_not_inclined_takes_the_higher_kg():
    assert [checked(kg_m=None, calculated_kg_m=one).sister_kg_m for one in (5.9, 6.1, None)] == [6, 6.1, 6]
    assert checked().sister_kg_m is None and checked(2100, None).sister_kg_m is None
