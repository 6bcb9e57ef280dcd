import io
import zipfile

import pytest
from pytest import approx

from lightship.assessment import assess
from lightship.design.sources import example_designs, read_design
from lightship.render.workbook import xlsx_report
from lightship.weight_table.reader import read_weight_table
from tests.lightship.render.designs import AWKWARD, AWKWARD_NAMES, BARGE, HULL, assessed, item
from tests.lightship.render.spreadsheet import Spreadsheet
from warehouse.reading import ReadOptions

TOTAL, WITH_MARGINS = "Total lightship, before margins", "Total lightship, with margins"
FIGURES = ("Total weight (t)", "LCG (m)", "KG (m)")


@pytest.fixture
def barge(store):
    return Spreadsheet(xlsx_report(assessed(store, BARGE)))


def figures(book, label):
    return [book.get("Items", label, heading) for heading in FIGURES]


def check_cached_values(book):
    formulas = [cell for cell in book.cells() if cell.data_type == "f"]
    assert formulas
    for cell in formulas:
        cached = book.cached[cell.parent.title][cell.coordinate].value
        assert cached == approx(book.value(cell), abs=1e-6), (cell, cell.value)


def test_totals_and_margins_are_as_calculated_by_hand(barge):
    assert figures(barge, "Total machinery") == approx([300, 4000 / 300, 4])
    assert figures(barge, TOTAL) == approx([2000, 45.5, 5.2])
    assert barge.get("Items", TOTAL, "TCG (m)") == approx(0.2)
    assert figures(barge, WITH_MARGINS) == approx([2200, 46.5, 5.7])
    check_cached_values(barge)


def test_conditions_and_balance_are_as_calculated_by_hand(barge):
    assert barge.get("Deadweight", "Oil", "Weight when full (t)") == approx(5400)
    assert barge.get("Deadweight", "Displacement (t)", "Arrival") == approx(2200 + 40 + 100 + 5400)
    moment_tm = 2200 * 5.7 + 400 * 2 + 100 * 10 + 5400 * 6
    assert barge.get("Deadweight", "KG of the loaded ship (m)", "Departure") == approx(moment_tm / 8100)
    assert barge.get("Deadweight", "Draught at this weight (m)", "Value") == approx(5 * 8100 / 8200)
    assert barge.get("Deadweight", "The contract deadweight is", "Value") == "Met"


def test_the_live_draught_names_that_of_the_condition(barge):
    draught_m = 5 * (8100 / 8200) ** (0.8 / (2.6 / 3))
    texts = [str(row[0].value) for row in barge.cached["Deadweight"].rows]
    assert any(f"give {draught_m:.2f} m" in text for text in texts)


def test_a_changed_quantity_reaches_the_balance(barge):
    barge.set("Items", "Engines", "Quantity", to=4)
    assert figures(barge, TOTAL) == approx([2200, 93_000 / 2200, 5])
    assert barge.get("Deadweight", "Available minus contract (t)", "Value") == approx(8200 - 2420 - 5900)
    assert barge.get("Deadweight", "The contract deadweight is", "Value") == "Missed"


def test_changed_margins_and_loads_are_followed(barge):
    barge.set("Summary", "Margin (%)", "Weight (t)", to=5)
    barge.set("Summary", "Margin (%)", "KG (m)", to=10)
    barge.set("Deadweight", "Fuel", "Weight when full (t)", to=900)
    assert figures(barge, WITH_MARGINS) == approx([2100, 46.5, 5.72 + 0.5])
    assert barge.get("Deadweight", "Oil", "Weight when full (t)") == approx(4900)
    assert barge.get("Deadweight", "Displacement (t)", "Arrival") == approx(2100 + 90 + 100 + 4900)


def test_a_missing_centre_is_never_taken_as_zero(store):
    items = [item("Hull", "steel", 900), item("Mast", "outfit", 100, kg_m=None)]
    items.append(item("Not fitted", "accommodation", 0, None, None))
    book = Spreadsheet(xlsx_report(assessed(store, BARGE | {"items": items})))
    check_cached_values(book)
    assert figures(book, WITH_MARGINS) == [approx(1100), 51, "–"]
    assert book.get("Deadweight", "KG of the loaded ship (m)", "Arrival") == "–"
    book.set("Items", "Mast", "KG (m)", to=15)
    assert book.get("Items", TOTAL, "KG (m)") == approx(6)


@pytest.mark.parametrize("name", example_designs())
def test_an_example_design_has_true_cached_values_and_reads_back(store, name):
    assessment = assess(store, read_design(name))
    content = xlsx_report(assessment)
    check_cached_values(Spreadsheet(content))
    table = read_weight_table(content, ReadOptions(sheet="Items"), name="study.xlsx")
    read = {one["name"]: (one["group"], one["quantity"] * one["weight_t"]) for one in table.items}
    assert read == {row.name: (row.group, approx(row.weight_t)) for row in assessment.study.items}
    assert table.flags == []
    assert (table.margin_pct or 0) == approx(assessment.design.margins.weight_pct)


def test_users_text_is_never_a_formula_or_a_link(store):
    content = xlsx_report(assessed(store, AWKWARD))
    book = Spreadsheet(content)
    texts = {cell.value for cell in book.cells() if cell.data_type == "s"}
    assert texts >= {*AWKWARD_NAMES, AWKWARD["name"], "=stores {x}", "=condition {y}"}
    check_cached_values(book)
    with zipfile.ZipFile(io.BytesIO(content)) as parts:
        assert not any(b"hyperlink" in parts.read(name) for name in parts.namelist())


def test_without_items_the_margins_go_on_the_stated_lightship(store):
    design = HULL | {"lightship_t": 2000, "margins": {"weight_pct": 5}, "deadweight": {}}
    book = Spreadsheet(xlsx_report(assessed(store, design)))
    assert "Items" not in book.book.sheetnames
    assert book.get("Deadweight", "Displacement by weights (t)", "Value") == approx(2100)
    check_cached_values(book)


def test_calibrated_items_sum_to_the_adopted_figures_beside_their_published_values(store):
    paint = {"name": "Paint", "group": "outfit", "share": 0.1, "of": "Hull", "lcg_m": 50, "kg_m": 5}
    calibration = {"name": "Yard's", "weight_factor": 1.5}
    data = HULL | {"items": [item("Hull", "steel", 1000), paint], "item_calibration": calibration}
    content = xlsx_report(assessed(store, data | {"title_block": {"client": "=Owner"}}))
    book = Spreadsheet(content)
    check_cached_values(book)
    assert book.get("Items", "Paint", "Total weight (t)") == approx(150)
    assert book.get("Items", "Paint", "As published (t)") == approx(100)
    assert figures(book, TOTAL)[0] == book.get("Summary", "Lightship weight (t)", "No margins") == 1150
    assert (book.book["Summary"]["B3"].value, book.book["Summary"]["B3"].data_type) == ("=Owner", "s")
    table = read_weight_table(content, ReadOptions(sheet="Items"), name="study.xlsx")
    assert [(one["weight_t"], one["kg_m"]) for one in table.items] == [(1000, 5), (approx(150), 5)]


def test_an_empty_database_gives_guidance(empty_store):
    book = Spreadsheet(xlsx_report(assessed(empty_store, {"ship_type": "tug"})))
    assert book.get("Summary", "Lightship weight (t)", "No margins") == "–"
    assert any("no reference ships" in str(cell.value) for cell in book.cells())


def test_headers_stay_in_view_and_in_print(barge):
    sheet = barge.book["Items"]
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("B2", "$1:$1")
