import pytest

from lightship.design.validation import parse_design
from tests.dashboard.design.pages import data, errors, figures, in_menu, one, press, show, tables, type_in
from tests.dashboard.driving import open_page

TUG = 'name = "Tug"\nship_type = "tug"\nlpp_m = 28\nbeam_m = {}\ndepth_m = 5\n'


def save(app, button, name=None, note=""):
    in_menu(app, "Save")
    if name:
        app.text_input(key="save-name").set_value(name)
    app.text_input(key="save-note").set_value(note)
    one(in_menu(app, "Save").button, button).click()
    return in_menu(app, "Save")


def beams(store, name):
    return [parse_design(record.toml).ship["beam_m"] for record in store.design_revisions(name)]


@pytest.mark.slow
def test_a_saved_design_comes_back_by_its_address(calibrated_store):
    app = save(type_in(open_page(), "beam_m", 46.0), "Save design", "Hull 1", "Wider")
    assert calibrated_store.design("Hull 1").note == "Wider"
    assert save(app, "Save revision 2").info
    assert beams(calibrated_store, "Hull 1") == [46]
    reloaded = open_page(**app.query_params)
    assert (data(reloaded), figures(reloaded)) == (data(app), figures(app))

    save(press(app, "Undo"), "Save revision 2")  # a draft from before the save is no conflict
    assert beams(calibrated_store, "Hull 1") == [46, 45.3]


def test_an_unknown_design_in_the_address_is_reported(calibrated_store):
    app = open_page(design="Gone")
    assert '"Gone"' in errors(app)[0]
    assert len(figures(app)) == 3


@pytest.mark.slow
def test_two_tabs_lose_nothing(calibrated_store):
    calibrated_store.save_design("Tug", TUG.format(10), based_on=None)
    first, second, third = (type_in(open_page(design="Tug"), "beam_m", beam) for beam in (11.0, 12.0, 13.0))
    save(first, "Save revision 2")
    for late in (second, third):
        assert any("revision 2" in one.value for one in save(late, "Save revision 2").warning)
    assert beams(calibrated_store, "Tug") == [10, 11]
    save(second, "Save mine as revision 3")
    save(third, "Save design", "Wide tug")
    assert (beams(calibrated_store, "Tug"), beams(calibrated_store, "Wide tug")) == ([10, 11, 12], [13])


@pytest.mark.slow
def test_revisions_are_compared_and_opened(calibrated_store):
    calibrated_store.save_design("Tug", TUG.format(10), based_on=None)
    calibrated_store.save_design("Tug", TUG.format(11.5), based_on=1)
    app = show(open_page("designs", design="Tug"), "designs", "Compare")
    assert tables(app)["Particulars"][1:] == [["Beam (m)", "10.00", "11.50", "+1.50"]]

    assert len(tables(show(app, "designs", "Saved designs"))["Weight over the revisions"]) == 3
    one(app.selectbox, "Baseline").set_value(1).run()
    assert tables(app)["Weight over the revisions"][0][3] == "Remaining margin (t)"
    one(app.selectbox, "Revision").set_value(1).run().button(key="open-revision").click().run()
    assert data(open_page(**app.query_params))["beam_m"] == 10
    save(app, "Save revision 3")
    assert beams(calibrated_store, "Tug") == [10, 11.5, 10]


@pytest.mark.slow
def test_an_inclining_result_makes_a_reference_ship(calibrated_store):
    app = show(open_page("designs"), "designs", "Inclining result")
    assert "lightship weight" in errors(press(app, "Add to the reference fleet"))[0]
    one(app.text_input, "Lightship weight").set_value("25 000")
    one(app.text_input, "Name").set_value("Delivered")
    press(app, "Add to the reference fleet")

    _, measured, estimate, error_pct, *_ = tables(app)["The inclining result beside the estimate"][1]
    assert measured == "25,000"
    assert abs(float(error_pct) - (float(estimate.replace(",", "")) / 250 - 100)) < 0.1
    ship = calibrated_store.ship(calibrated_store.find_ship("Delivered")).values
    assert (ship["status"], ship["lightship_t"], ship["lpp_m"]) == ("built", 25_000, 273.5)
    assert ship.get("draught_m") is None  # it was only assumed
    assert f"{estimate} t" in ship["note"]
    assert one(app.switch_page("views/estimate.py").run().button, "Recalibrate")
