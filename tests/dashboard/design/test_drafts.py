"""A new AppTest with the same address is a reload, a duplicated tab or a restart."""

import pytest

from lightship.services.opening import Services
from tests.dashboard.design.pages import data, errors, press, show, tables, type_in
from tests.dashboard.design.test_designs import save
from tests.dashboard.driving import open_page, said


def beams():
    return sorted(record.content["data"]["beam_m"] for record in Services().saved.drafts.listed())


def test_a_design_with_errors_survives_a_reload_and_its_draft_goes_when_it_is_saved(calibrated_store):
    app = type_in(open_page(example="suezmax"), "beam_m", 460.0)
    reloaded = open_page(**app.query_params)
    assert errors(reloaded)
    assert (data(reloaded), beams()) == (data(app), [460])
    save(type_in(reloaded, "beam_m", 46.0), "Save design", "Hull 1")
    assert (beams(), "draft" in reloaded.query_params) == ([], False)


@pytest.mark.slow
def test_duplicated_tabs_keep_their_own_work_and_a_new_tab_offers_it(calibrated_store):
    first = type_in(open_page(), "beam_m", 46.0)
    second = type_in(open_page(**first.query_params), "beam_m", 47.0)
    assert Services().saved.drafts.read(first.query_params["draft"]).content["data"]["beam_m"] == 46
    type_in(first, "beam_m", 48.0)
    assert beams() == [47, 48]
    assert first.query_params["draft"] != second.query_params["draft"]

    bare = press(open_page("designs"), "Continue with it")
    assert (data(bare)["beam_m"], beams()) == (48, [47, 48])


@pytest.mark.slow
def test_opening_another_design_keeps_the_draft_until_it_is_discarded(calibrated_store):
    calibrated_store.save_design("Tug", 'ship_type = "tug"\nbeam_m = 10', based_on=None)
    app = type_in(open_page(), "beam_m", 46.0).switch_page("views/designs.py").run()
    assert "without its results" in said(app)
    app.button(key="open-revision").click().run()
    assert (data(app)["beam_m"], beams()) == (10, [46])
    press(show(app.switch_page("views/designs.py"), "designs", "Saved designs"), "Discard this draft")
    assert beams() == []


def test_an_unknown_draft_and_a_folder_that_cannot_be_written_give_warnings(calibrated_store):
    Services().saved.drafts.path.write_text("in the way")
    app = open_page(draft="../calibrated")
    assert "no longer there" in app.warning[0].value
    type_in(app, "beam_m", 46.0)
    assert "will be lost" in app.warning[0].value
    assert (errors(app), data(app)["beam_m"]) == ([], 46)


@pytest.mark.slow
def test_a_revision_whose_results_moved_says_so_and_is_saved_again(calibrated_store):
    opened, ship = Services(), {"name": "Alba", "ship_type": "tug", "lpp_m": 28, "beam_m": 11, "depth_m": 5}
    ship_id = opened.fleet.add(ship | {"lightship_t": 500.0}).ship_id
    opened.saved.save_latest(ship | {"name": "Repeat", "parent": "Alba"})
    opened.fleet.edit(ship_id, {"lightship_t": 520.0})
    app = open_page(design="Repeat")
    assert [row[2] for row in tables(app)["Results of revision 1"][1:4]] == ["500.0", "520.0", "+20.0"]
    assert "Results of revision 1" not in tables(save(app, "Save revision 2"))
    assert round(opened.saved.record("Repeat", 2).results["adopted"]["weight_t"]) == 520
