import re

import pytest

from lightship.design.sources import read_design
from tests.dashboard.design.pages import (
    SEINER,
    calculation,
    data,
    errors,
    figures,
    notice,
    one,
    press,
    problems,
    saved,
    show,
    show_item,
    shown,
    tables,
    type_in,
)
from tests.dashboard.driving import open_page, said
from tests.dashboard.fleet_pages import unfold

SMALL = """\
# My own comment
ship_type = "tanker"
lpp_m = 100
beam_m = 16
depth_m = 8
[[items]]
name = "Hull"
group = "steel"
weight_t = 1000
lcg_m = 50
kg_m = 5
[[items]]
name = "Engine"
group = "machinery"
weight_t = 250
lcg_m = 10
kg_m = { item = "Hull", share = 0.5 }
"""


@pytest.fixture
def small(calibrated_store):
    calibrated_store.save_design("Small", SMALL, based_on=None)
    return open_page("weights", design="Small")


def plan_opened(app):
    for label in ("Voyage", "Loads", "Conditions", "Hull and hydrostatic table"):
        app.session_state[f"{label}_open"] = True
    return app


@pytest.mark.slow
def test_looking_at_a_design_changes_nothing_and_shows_no_raw_name(calibrated_store):
    app = open_page("weights", example="tuna")
    views = [lambda title=tab.label: show(app, "weights", title) for tab in app.tabs]
    views += [
        lambda name=name: show_item(app, name) for name in ("Propeller", "Fishing gear", "Accommodation")
    ]
    views += [lambda: show(app, "weights", "Loading and stability")]
    for view in views:
        assert not errors(view())
        labels = [widget.label for widget in (*app.text_input, *app.selectbox)]
        assert not re.findall(r"\w+_\w+", f"{said(app)} {tables(app)} {labels}")
    assert data(app) == read_design("tuna").to_dict()


@pytest.mark.slow
def test_totals_follow_items_rules_and_margins(small):
    # KG = (1000 × 5 + 250 × 2.5) / 1250, LCG = (1000 × 50 + 250 × 10) / 1250
    assert figures(small) == ["1,250.0 t", "4.50 m", "42.00 m"]
    type_in(show_item(small, "Engine"), "items-1-quantity", 4.0)
    assert figures(small) == ["2,000.0 t", "3.75 m", "30.00 m"]
    type_in(small, "items-1-lcg_m-follows", "of:lpp_m")
    type_in(small, "items-1-lcg_m-share", 0.2)
    show(small, "weights", "Totals and uncertainty")
    for key, value in {"weight_pct": 10.0, "kg_m": 1.0, "kg_pct": 20.0}.items():
        type_in(small, f"margins-{key}", value)
    assert figures(small) == ["2,000.0 t", "3.75 m", "35.00 m"]
    assert "2,200.0 t" in said(small) and "4.50 m" in said(small)


def test_a_refused_weight_is_kept(small):
    type_in(show_item(small, "Engine"), "items-1-weight_t", -3e7)
    assert len(problems(small)) == 1
    assert errors(small)[0].startswith('Item 2 "Engine", Weight') and "-30000000" in errors(small)[0]
    cells = show(small, "weights", "Items").dataframe[0].value["weight_t"]
    assert [cell.strip() for cell in sorted(cells)] == ["1,000.00", "-30,000,000.00"]


@pytest.mark.parametrize("name", ["Crane [margins]", "steel_watson"])
def test_a_users_item_name_is_shown_unchanged(small, name):
    type_in(show_item(small, "Hull"), "items-0-name", name)
    type_in(small, "items-0-note", f"See {name}")
    totals = show(small, "weights", "Totals and uncertainty")
    assert f"{name}. See {name}" in said(unfold(totals, "Assumptions and notes"))
    assert show(small, "weights", "Items").dataframe[0].value["name"][0] == name
    type_in(show_item(small, name), "items-0-quantity", -3.0)
    assert f'"{name}"' in errors(small)[0]
    press(small, "Delete this item")
    assert name in str(notice(small)) and shown(small, notice(small))


def test_items_are_added_and_deleted(small):
    press(small, "Add an item")
    type_in(small, "items-2-source", "share")
    type_in(small, "items-2-share", 2.0)
    assert figures(small)[0] == "1,270.0 t"
    press(show_item(small, "Hull"), "Delete this item")
    assert shown(small, notice(small)) and '"Engine"' in str(notice(small))
    assert data(small)["items"][0]["kg_m"] == 2.5


@pytest.mark.slow
def test_every_source_of_weight_can_be_chosen(small):
    show_item(small, "Hull")
    for source in ("formula", "methods", "formula", "reference_ship", "spaces_m2"):
        type_in(small, "items-0-source", source)
        assert source in data(small)["items"][0]
        assert all(problem.code == "missing_input" for problem in problems(small))
    type_in(small, "items-0-spaces_m2-galley", 50.0)  # at 200 kg/m²
    assert figures(small)[0] == "260.0 t"


def steel_t(app):
    return calculation(app).study.groups[0].weight_t


@pytest.mark.slow
def test_steel_methods_are_left_out_calibrated_and_scaled_from_a_parent(calibrated_store):
    app = show_item(open_page("weights"), "Hull steel")
    type_in(app, "items-0-methods-0-left_out", True)
    type_in(app, "items-0-methods-2-left_out", True)
    published_t = steel_t(app)
    assert published_t == pytest.approx(0.0658 * 273.5**1.7 * 45.3**0.102 * 24**0.886)
    assert steel_t(type_in(app, "items-0-methods-1-calibrated", True)) != published_t

    type_in(app, "items-0-methods-1-formula", "steel_cubic_number")
    type_in(app, "items-0-methods-1-inputs-parent_steel_t", 3000.0)
    type_in(app, "items-0-methods-1-inputs-parent_lpp_m", 273.5 / 2)
    assert steel_t(app) == pytest.approx(24_000)


def test_the_default_breakdown_keeps_the_designs_own_margins(calibrated_store):
    app = press(open_page("weights"), "Use the default breakdown")
    assert not errors(app)
    assert data(app)["margins"] == {"weight_pct": 10}
    assert "margins" not in data(app)["assumed"]
    assert all(item["assumed"] for item in data(app)["items"] if item["name"] == "Hull steel")
    assert notice(app).code == "items_replaced" and shown(app, notice(app))


def type_in_cell(app, name, column, text):
    """AppTest cannot type in a grid, so the grid's own handler gets what the browser would send."""
    opened, row = app.session_state["open_design"], list(app.dataframe[0].value["name"]).index(name)
    key = f"items-{opened.choices['grid']}"
    app.session_state[key] = {"edited_rows": {row: {column: text}}, "added_rows": [], "deleted_rows": []}
    return app.run()


def cells(app, name):
    (row,) = app.dataframe[0].value.query("name == @name").to_dict("records")
    return {key: cell.strip() for key, cell in row.items() if isinstance(cell, str)}


@pytest.mark.slow
def test_the_item_calibration_is_shown_matched_again_and_removed(calibrated_store):
    paint = {"name": "Paint", "group": "outfit", "share": 0.01, "of": "Hull", "lcg_m": 30}
    hull = {"name": "Hull", "group": "steel", "weight_t": 1000, "lcg_m": 30, "kg_m": 5}
    paint["kg_m"] = {"share": 0.5, "of": "depth_m"}
    calibration = {"name": "Office factor", "weight_factor": 1.5, "kg_m": 1}
    ship = {"lpp_m": 70, "beam_m": 14, "depth_m": 7}
    name = saved(calibrated_store, **ship, item_calibration=calibration, items=[hull, paint])
    app = open_page("weights", design=name)
    assert "Office factor" in said(app) and figures(app)[0] == "1,015.0 t"
    assert (cells(app, "Paint")["total_t"], cells(app, "Paint")["published_t"]) == ("15.0", "10.0")
    assert "10.00 t, LCG 30.00 m, KG 3.50 m" in said(show_item(app, "Paint"))

    type_in_cell(show(app, "weights", "Items"), "Paint", "total_t", "20")
    assert data(app)["items"][1]["weight_t"] == 20 and figures(app)[0] == "1,020.0 t"
    assert figures(press(press(app, "Undo"), "Remove the calibration"))[0] == "1,010.0 t"
    press(app, "Match to the estimate")  # 10 t of paint cannot make up the rest of a ship
    assert shown(app, notice(app)) and "item_calibration" not in data(app)


@pytest.mark.slow
def test_a_default_breakdown_keeps_the_answer_and_is_matched_again(calibrated_store):
    app = open_page("weights", design=saved(calibrated_store, lpp_m=70, beam_m=14, depth_m=7))
    before_t = calculation(app).assessment.adopted.weight.value
    assert calculation(press(app, "Use the default")).study.total.weight_t == pytest.approx(
        before_t, rel=1e-3
    )
    type_in_cell(app, "Main engine", "total_t", "200")
    assert calculation(app).study.total.weight_t > before_t + 50
    assert calculation(press(app, "Match again")).study.total.weight_t == pytest.approx(before_t, rel=1e-3)
    assert cells(app, "Main engine")["total_t"] == "200.0"


@pytest.mark.slow
def test_an_item_from_the_parent_is_shown_and_edited(seiner):
    item = {"name": "Part", "group": "steel", "from_parent": "steel"}
    app = show_item(open_page("weights", design=saved(seiner, parent=SEINER["name"], items=[item])), "Part")
    assert figures(app) == ["1,000.0 t", "6.50 m", "32.00 m"]
    type_in(type_in(app, "items-0-from_parent", "machinery"), "items-0-kg_m", 3)
    assert figures(app) == ["300.0 t", "3.00 m", "32.00 m"]
    assert data(type_in(app, "items-0-source", "weight_t"))["items"][0]["weight_t"] == 300


def choose(app, label, value):
    one([*app.selectbox, *app.text_input, *app.toggle], label).set_value(value)
    return app.run()


def test_items_are_found_by_code_and_words_and_edited_there(calibrated_store):
    items = [
        {"name": name, "group": "steel", "code": code, "weight_t": weight_t, "lcg_m": 30, "kg_m": 5}
        for name, code, weight_t in [("Keel", "111", 50), ("Main deck", "131", 400), ("Poop deck", "132", 80)]
    ]
    app = choose(open_page("weights", design=saved(calibrated_store, items=items)), "Group or", "steel:130")
    assert list(app.dataframe[0].value["name"]) == ["Main deck", "Poop deck"]
    assert "1 of 3 items, 80.0 t" in said(choose(app, "Search", "DECK poop"))
    before = calculation(app).assessment.estimate
    type_in_cell(app, "Poop deck", "total_t", "-20")
    assert data(app)["items"][2] == items[2] | {"weight_t": -20}
    assert figures(app)[0] == "430.0 t" and calculation(app).assessment.estimate is before

    type_in_cell(app, "Poop deck", "from_m", "10")
    assert problems(app)[0].code == "half_extent"
    assert not problems(type_in_cell(app, "Poop deck", "to_m", "35"))
    type_in(choose(app, "Subtotals", True), "weight_tree-names-130", "Decks")
    assert tables(app)["Weight tree"][1][:3] == ["130 Decks", "2", "380.0"]


def load(app, name):
    (row,) = [row for row in tables(app)["Loads, when full"] if row[0].splitlines()[0] == name and row[1:]]
    return row[1]


@pytest.mark.slow
def test_the_deadweight_plan_is_edited(calibrated_store):
    app = show(plan_opened(open_page("weights", example="tuna")), "weights", "Loading and stability")
    type_in(app, "deadweight-endurance_days", 30.0)
    assert load(app, "Provisions") == "4.5"  # 5 kg × 30 persons × 30 days
    type_in(app, "deadweight-fuel-0-source", True)
    type_in(app, "deadweight-fuel-0-weight_t", 400.0)
    assert load(app, "Main engine fuel") == "400.0"
    press(app, "Add a condition")
    type_in(app, "deadweight-conditions-3-cargo_pct", 50.0)
    assert tables(app)["Loading conditions"][4][3] == "1,332.0"  # half of 3,700 m³ × 0.72


def test_a_weight_table_is_checked_and_imported(small):
    table = b"Item,Group,Weight (t),LCG,KG,LCG moment\nCrane,outfit,50,60,14,3500\nMast,outfit,10,80,20,800\n"
    press(small, "Import a weight table").file_uploader[0].set_value(("w.csv", table, "text/csv")).run()
    assert "3,500" in small.warning[0].value
    assert figures(small)[0] == "1,250.0 t"
    assert figures(press(small, "Add 2 items"))[0] == "1,310.0 t"


def test_refused_text_stays_until_it_is_corrected(small):
    press(small, "Design file")
    assert small.text_area[0].value == SMALL
    misspelt = SMALL.replace("weight_t = 250", "wieght_t = 300")
    small.text_area[0].set_value(misspelt)
    assert '"weight_t"' in errors(press(small, "Apply the text"))[0]
    small.switch_page("views/estimate.py").run().switch_page("views/weights.py").run()
    assert (small.text_area[0].value, figures(small)[0]) == (misspelt, "1,250.0 t")
    small.text_area[0].set_value(misspelt.replace("wieght", "weight"))
    assert figures(press(small, "Apply the text"))[0] == "1,300.0 t"
    assert small.text_area[0].value.startswith("# My own comment")
