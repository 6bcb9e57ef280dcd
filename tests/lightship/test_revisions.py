import json

import pytest

from lightship import revisions
from lightship.present.revisions import revision_blocks, revision_sentence
from lightship.services.opening import Services
from tests.lightship.fleet_commands import run  # noqa: F401

ALBA = {"name": "Alba", "ship_type": "tuna_seiner", "lpp_m": 60.0, "beam_m": 12.5, "depth_m": 6.0}
WEIGHED = {"lightship_t": 1000.0, "lightship_basis": "inclined", "lightship_kg_m": 5.4}
REPEAT = ALBA | {"name": "Repeat", "parent": "Alba", "margins": {"weight_pct": 4}}


@pytest.fixture
def opened(calibrated_store):
    """A saved repeat of a ship, whose weight is therefore hers."""
    opened = Services(calibrated_store.path)
    opened.fleet.add(ALBA | WEIGHED)
    opened.saved.save_latest(REPEAT)
    return opened


def codes(check):
    return [cause.code for cause in check.causes]


def test_a_changed_parent_shows_both_results_and_can_be_saved_again(opened, run):  # noqa: F811
    assert not list(revision_blocks(opened.saved.check_source("Repeat")))
    assert not opened.saved.save_latest(REPEAT).is_new

    opened.fleet.edit(opened.fleet.find("Alba"), {"lightship_t": 1050.0})
    check = opened.saved.check_source("Repeat@1")
    assert codes(check) == ["parent_changed"]
    assert [term.key for term in check.causes[0].values["changed"]] == ["lightship_t"]
    table = list(revision_blocks(check))[-1]
    assert [line.cells[2].value for line in table.lines[:5]] == pytest.approx([1000, 1050, 50, 1040, 1092])

    assert opened.saved.save_latest(REPEAT) == ("Repeat", 2, True)
    first, second = (
        one["results"] for one in run("designs", "Repeat", "--db", str(opened.path), "--json").json
    )
    assert (first["differs"], second["differs"]) == (True, False)
    assert first["saved"]["parent"]["ship"]["lightship_t"] == 1000
    assert first["saved"]["calibration"] == 1
    assert "+50.0" in run("designs", "Repeat", "--db", str(opened.path)).out


@pytest.mark.slow
def test_a_design_that_cannot_be_calculated_is_saved_and_says_why(opened):
    opened.fleet.delete(opened.fleet.find("Alba"))
    check = opened.saved.check_source("Repeat")
    assert codes(check) == ["fails_today"]
    assert list(revision_blocks(check))[-1].lines[0].cells[2].value == pytest.approx(1000)

    assert opened.saved.save_latest(REPEAT).revision == 2
    assert revision_sentence(opened.saved.check_source("Repeat")).code == "never_calculated"
    opened.fleet.undo()
    assert codes(opened.saved.check_source("Repeat")) == ["failed_when_saved"]


def test_each_likely_cause_is_named_but_only_if_a_figure_moved(opened):
    saved = opened.saved.record("Repeat").results
    moved = json.loads(json.dumps(saved))
    moved["estimate"]["lightship_t"]["high"] += 1
    for change, code in [
        ({"calibration": 2}, "other_calibration"),
        ({"version": "9.0"}, "other_release"),
        ({"parent": saved["parent"] | {"id": 1}}, "other_parent"),
        ({"parent": saved["parent"] | {"items": [{"name": "Crane"}]}}, "parent_changed"),
        ({"fleet_digest": "another"}, "fleet_changed"),
        ({}, "program_changed"),
    ]:
        assert codes(revisions.check_revision("Repeat", 1, saved, moved | change)) == [code]
        assert not revisions.check_revision("Repeat", 1, saved, saved | change).differs


def test_only_a_saved_design_is_checked(opened, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert opened.saved.check_source("suezmax") is None
    (tmp_path / "Repeat").write_text('ship_type = "tug"')
    assert opened.saved.check_source("Repeat") is None
    assert opened.saved.check_source("Repeat", 1).revision == 1
