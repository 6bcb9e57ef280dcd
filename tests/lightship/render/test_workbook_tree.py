"""The weight tree in the workbook."""

from pytest import approx

from lightship.render.workbook import xlsx_report
from lightship.weight_table.reader import read_weight_table
from tests.lightship.render.spreadsheet import Spreadsheet
from tests.lightship.render.test_workbook import HULL, assessed, check_cached_values

ITEMS = [
    {"name": name, "group": group, "code": code, "weight_t": weight_t, "lcg_m": lcg_m, "kg_m": 5} | more
    for name, group, code, weight_t, lcg_m, more in [
        ("Plating", "steel", "111", 300, 40, {"from_m": 0, "to_m": 70, "uncertainty_pct": 0.5}),
        ("Main deck", "steel", "131", 200, 70, {"weighed": True, "kg_uncertainty_m": 0.1}),
        ("Longitudinals", "steel", "116", 100, 60, {"lcg_uncertainty_m": 2}),
        ("Old hatch", "steel", "131", -50, 10, {}),
        ("Crane, old place", "outfit", "573", -20, 10, {}),
        ("Crane, new place", "outfit", "573", 20, 65, {}),
    ]
]


def test_the_subtotals_are_live_and_the_items_read_back(store):
    content = xlsx_report(assessed(store, HULL | {"items": ITEMS, "weight_tree": {"numbering": "swbs"}}))
    book = Spreadsheet(content)
    check_cached_values(book)
    assert book.get("Tree", "110 Shell and supports", "LCG (m)") == approx(45)
    assert book.get("Tree", "Outfit", "LCG moment (t·m)") == approx(1100)
    assert book.get("Items", "Total lightship, before margins", "LCG (m)") == approx(32_600 / 550)
    book.set("Items", "Plating", "Unit weight (t)", to=100)
    assert book.get("Tree", "110 Shell and supports", "LCG (m)") == approx(50)
    assert book.get("Tree", "100 Hull structure", "Weight (t)") == approx(350)

    table = read_weight_table(content, name="study.xlsx")
    read = {item["name"]: item for item in table.items}
    assert [{key: read[item["name"]][key] for key in item} for item in ITEMS] == ITEMS
    assert (len(read), table.flags, table.weight_tree["numbering"]) == (6, [], "swbs")
