"""Every command, option and JSON key of a release works in every later one.

Each file of printed/ holds what one release printed. Its figures show that nothing changed, not that they
are correct.
"""

import gzip
import json
from pathlib import Path

import pytest

from tests.formats import recording
from tests.formats.comparing import (
    assert_has_the_keys,
    assert_prints_the_same,
    assert_workbook_has_the_figures,
    is_a_new_result,
)

RELEASES = sorted((Path(__file__).parent / "printed").iterdir())


@pytest.fixture(params=RELEASES, ids=lambda path: path.name.partition(".")[0])
def released(request):
    return json.loads(gzip.decompress(request.param.read_bytes()))


def test_no_command_or_option_is_gone(released):
    now = recording.options()
    assert {name: set(old) - set(now[name]) for name, old in released["options"].items()} == {
        name: set() for name in released["options"]
    }


def test_every_command_but_the_dashboard_was_recorded(released):
    lines = [line.removeprefix("! ") for name in recording.SCENARIOS for line in released[name]]
    assert {line.split()[0] for line in lines} == released["options"].keys() - {"dashboard"}


@pytest.mark.parametrize("scenario", recording.SCENARIOS)
def test_the_commands_give_the_same_results(scenario, released, tmp_path):
    now = recording.results(scenario, tmp_path)
    for line, then in released[scenario].items():
        if is_a_new_result(line.split()):
            assert_has_the_keys(now[line], then, line)
        elif line.startswith("report"):
            assert_workbook_has_the_figures(now[line], then)
        else:
            assert_prints_the_same(now[line], then, line.split())
