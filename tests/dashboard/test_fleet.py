import pytest

from tests.dashboard.driving import said
from tests.dashboard.fleet_pages import (
    MARKUP,
    control,
    fill,
    grid,
    is_escaped,
    open_section,
    press,
    printed,
    store_of,
    unfold,
    visit,
)
from tests.lightship.weight_table.test_of_ship import TABLE
from warehouse.store import Store, default_path


def every_section(app):
    return [said(visit(app, "fleet", tab.label)) for tab in app.tabs]


def open_ship(name):
    return open_section("fleet", "Ships", opened_ship=Store(default_path()).find_ship(name))


def open_form():
    return open_section("fleet", "Add ships", way_to_add="Add a ship")


def test_an_empty_database_gets_guidance_in_every_section():
    store_of(None)
    texts = every_section(open_section("fleet", "Ships"))
    assert sum("The fleet has no ships yet" in text for text in texts) == 2


@pytest.mark.slow
def test_filters_narrow_the_list_and_the_plot_and_outlast_another_page():
    store_of()
    app = fill(open_section("fleet", "Ships"), {"Limit size, year or any figure": ["year_built"]})
    fill(app, {"Ship types": ["tanker"], "Year built, from": 2016})
    assert grid(app, "name")[["name", "ship_type"]].values.tolist() == [["Brisa", "Oil tanker"]]
    app.switch_page("views/calibration.py").run().switch_page("views/fleet.py").run()
    assert "perpendiculars: 1 of 1." in said(visit(app, "fleet", "Plot and fit"))

    assert "No ship matches" in said(fill(app, {"Search": "coral"}))
    assert "The fleet has no reefers" in said(fill(app, {"Ship types": ["reefer"]}))
    assert "perpendiculars: 2 of 3." in said(press(app, "Clear filters"))
    assert "None of these ships gives" in said(fill(app, {"Plot": "crew"}))


def test_a_power_law_recovers_the_law_that_made_the_ships():
    hulls = [(100 + 15 * n, 16 + 2 * n + 3 * (n % 3)) for n in range(10)]
    rows = "".join(f"S{lpp},tanker,{lpp},{beam},{0.25 * lpp**1.5 * beam**0.8}\n" for lpp, beam in hulls)
    store_of(f"Name,Type,Lpp,Beam,Lightship\n{rows}".encode())
    app = fill(open_section("fleet", "Plot and fit"), {"Fit a power law": True})
    fill(app, {"Also fit on": ["beam_m"]})
    assert [row[2] for row in printed(app, "Coefficients")[1:]] == ["0.25", "1.5", "0.8"]
    assert r"0.25 \cdot \mathit{Lpp}^{1.5000} \cdot \mathit{B}^{0.8000}" in app.latex[0].value
    assert "displacement" in fill(app, {"Also fit on": ["displacement_t"]}).error[0].value
    assert not app.latex


def test_a_large_fleet_is_listed_and_drawn_in_part_and_says_so():
    rows = "".join(f"Tug {n},tug,{25 + n / 1000},11,500\n" for n in range(2500))
    store_of(f"Name,Type,Lpp (m),Beam,Lightship\n{rows}".encode().replace(b",11,", b",11.5,"))
    app = open_section("fleet", "Ships")
    assert len(grid(app, "name")) == 2000
    assert "The first 2,000 are listed" in said(app)
    assert "an even sample of the 2,500 ships" in said(visit(app, "fleet", "Plot and fit"))


@pytest.mark.slow
def test_a_ship_is_added_once_its_errors_are_corrected_and_no_typing_is_lost():
    store = store_of()
    app = fill(open_form(), {"Name": "Duna", "Ship type": "tug", "Beam (m)": -11.0})
    assert "Beam" in press(app, "Add ship").error[0].value
    visit(visit(app, "fleet", "Ships"), "fleet", "Add ships")
    assert "Nothing was saved" in said(press(fill(app, {"Beam (m)": "11 or so"}), "Add ship"))
    press(fill(app, {"Beam (m)": "11,0"}), "Add ship")
    assert store.ships().tail(1).select("name", "ship_type", "beam_m").row(0) == ("Duna", "tug", 11)
    assert control(app, "Name").value == ""


@pytest.mark.slow
def test_an_edit_changes_and_clears_fields_and_shows_in_the_history():
    store = store_of()
    app = press(open_ship("alba"), "Edit")
    press(fill(app, {"Name": "Aurora", "Depth to main deck (m)": None, "Confidence": None}), "Save changes")
    stored = store.ship(1).values
    assert [stored[name] for name in ("name", "depth_m", "confidence", "beam_m")] == [
        "Aurora",
        None,
        None,
        32.2,
    ]
    assert app.subheader[0].value == "Aurora"
    history = grid(app, "From")
    assert history["What"].tolist() == ["Name", "Depth to main deck (m)", "Confidence", "Ship added"]
    assert history["From"].tolist()[-1] == "office.csv"


@pytest.mark.slow
def test_two_tabs_do_not_overwrite_each_other_silently():
    store = store_of()
    first, second = (press(open_ship("alba"), "Edit") for _ in range(2))
    fill(second, {"Beam (m)": 31.0, "Crew": 20})
    press(fill(first, {"Beam (m)": 33.0, "Builder": "Astano"}), "Save changes")

    press(second, "Save changes")
    assert store.ship(1).values["beam_m"] == 33
    assert printed(second, "Changed elsewhere")[1:] == [
        ["Builder", "", "Astano", "Astano"],
        ["Beam (m)", "32.20", "33.00", "31.00"],
    ]
    press(second, "Save my changes anyway")
    assert [store.ship(1).values[name] for name in ("beam_m", "crew", "builder")] == [31, 20, "Astano"]


def open_menu(app, menu):
    """A browser keeps a panel open; here it must be opened before each run."""
    app.session_state[f"menus_{app.session_state.get('menus_round', 0)}-{menu}"] = True
    return app


@pytest.mark.slow
def test_excluding_needs_a_reason_and_deleting_can_be_taken_back():
    store = store_of()
    app = open_menu(open_ship("brisa"), "Exclude").run()
    assert "reason" in press(open_menu(app, "Exclude"), "Exclude this ship").error[0].value
    control(app, "Reason for excluding it").set_value("Converted")
    press(open_menu(app, "Exclude"), "Exclude this ship")
    assert store.ship(2).excluded_reason == "Converted"
    press(app, "Include again")
    assert store.ship(2).excluded_reason is None

    press(open_menu(open_menu(app, "Delete").run(), "Delete"), "Delete this ship")
    assert store.ship(2).deleted
    assert grid(press(app, "Back to the list"), "name")["name"].tolist() == ["Alba", "Coral"]
    press(fill(app, {"Search": "#2"}), "Restore this ship")
    assert not store.ship(2).deleted


@pytest.mark.slow
def test_a_ship_that_changed_since_it_was_drawn_is_not_included():
    store = store_of()
    store.exclude_ship(1, "Doubtful")
    app = open_ship("alba")
    store.exclude_ship(1, "Proved wrong")
    assert press(app, "Include again").error
    assert store.ship(1).excluded_reason == "Proved wrong"


@pytest.mark.slow
def test_undo_reverses_a_change_but_never_a_later_one():
    store = store_of()
    store.edit_ship(1, {"beam_m": 33.0})
    app = press(
        fill(open_section("fleet", "History and backup"), {"Change to look at or undo": 1}),
        "Undo this change",
    )
    assert "Alba" in app.error[0].value
    assert "lightship " not in app.error[0].value  # no command
    assert store.ship(1).values["beam_m"] == 33
    press(fill(app, {"Change to look at or undo": 2}), "Undo this change")
    assert store.ship(1).values["beam_m"] == 32.2


@pytest.mark.slow
def test_a_ships_words_stay_text():
    store = store_of()
    store.edit_ship(1, {"name": MARKUP, "note": MARKUP})
    store.exclude_ship(1, MARKUP)
    app = open_ship("#1")
    assert f"Excluded from calibrations: {MARKUP}" in said(app)
    assert ["Note", MARKUP] in printed(app, "Origin")
    assert is_escaped(app)
    assert is_escaped(press(app, "Include again"))
    assert is_escaped(fill(press(app, "Back to the list"), {"Search": f"{MARKUP}?"}))


def test_a_backup_is_restored_even_over_a_damaged_database():
    store = store_of()
    app = press(open_section("fleet", "History and backup"), "Save a backup in the database's folder")
    store.path.write_bytes(b"not a database" * 1000)
    assert "damaged" in said(app.run())
    app.file_uploader[0].set_value(("notes.txt", b"no backup" * 1000, "text/plain"))
    press(fill(app, {"Replace all ships, calibrations and designs": True}), "Restore")
    assert "notes.txt" in app.error[-1].value

    app.file_uploader[0].clear()
    backups = control(app, "A backup in the database's folder")
    press(backups.set_value(backups.options[0]).run(), "Restore")
    assert store.ships().height == 3


def test_the_bundled_fleets_gaps_and_credit_are_stated(calibrated_store):
    text = said(unfold(open_section("fleet", "Ships"), "Gaps and sources"))
    built = calibrated_store.ships().filter(status="built")
    weighed, with_kg = built["lightship_t"].count(), built["lightship_kg_m"].count()
    assert f"**{weighed}** have a lightship weight, **{with_kg}** a KG" in text
    assert "No weight is known for **tuna seiners**" in text
    assert "An AI model transcribed" in text


@pytest.mark.slow
def test_a_ship_is_added_with_her_weight_table_and_starts_a_design(calibrated_store):
    typed = {"Name": "Duna", "Ship type": "tuna_seiner", "Length between perpendiculars (m)": 60}
    typed |= {"Beam (m)": 12.5, "Depth to main deck (m)": 6, "Lightship weight (t)": 1030}
    app = fill(open_form(), typed)
    app.file_uploader[0].set_value(("notes.csv", b"a,b\n1,2\n", "text/csv"))
    assert "Nothing was saved" in said(press(app.run(), "Add ship"))
    press(app, "Choose another file").file_uploader[0].set_value(("weights.csv", TABLE, "text/csv"))
    assert "the table gives 1,000.0 t" in said(app.run())
    assert ["Lightship KG (m)", "5.40", "Filled"] in printed(app, "Sums of the table")

    press(app, "Add ship")
    ship_id = calibrated_store.find_ship("Duna")
    assert calibrated_store.ship(ship_id).values["lightship_kg_m"] == 5.4
    assert calibrated_store.ship_items(ship_id).height == 4
    design = press(app, "Start a design from this ship").session_state["open_design"].data
    assert (design["parent"], design["lpp_m"]) == ("Duna", 60)
