"""Codes, extents, uncertainties and removals in a weight table; and long tables."""

import random

import pytest

from benchmarks.yard_list import as_csv, yard_items
from lightship.weight_table.lines import MOST_ROWS
from lightship.weight_table.reader import read_weight_table
from tests.lightship.weight_table.test_reader import read, studied, weights, workbook
from warehouse.errors import InputError
from warehouse.reading import ReadOptions


def refusal(text, **options):
    with pytest.raises(InputError) as error:
        read(text, **options)
    return error.value.problems[0]


@pytest.mark.parametrize(
    "header",
    [
        "name,code,weight_t,lcg_m,from_m,to_m,uncertainty_pct",
        "Item,Code,Weight (t),LCG from AP (m),From (m),To (m),± %",
        "Description,WBS,Mass,LCG,X aft,X fwd,Weight uncertainty (%)",
        "Description,Item code,Mass,LCG,LCG min,LCG max,Tolerance",
        "Elemento,Código,Peso,XG,Desde,Hasta,Incertidumbre (%)",
    ],
)
def test_the_code_the_extent_and_the_uncertainty_are_read(header):
    first, second = read(f"{header}\nDeck,1.10,80,20,10,40,5 %\nOld crane,1.1,-8.5,30,,,\n").items
    keys = ("code", "weight_t", "lcg_m", "from_m", "to_m", "uncertainty_pct")
    assert [first.get(key) for key in keys] == ["1.10", 80, 20, 10, 40, 5]
    assert [second.get(key) for key in keys] == ["1.1", -8.5, 30, None, None, None]


def test_an_extent_is_converted_from_millimetres_but_never_from_frames():
    (item,) = read("Item,Weight,From (mm),To (mm)\nDeck,80,10000,40000").items
    assert (item["from_m"], item["to_m"]) == (10, 40)
    assert "from_m" not in read("Item,Weight,From (frame),To (frame)\nDeck,80,10,40").items[0]
    assert "from_m" not in read("Item,Weight,From\nPump,8,Norway").items[0]


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        ("111,20,40,10,5", "reversed_extent"),
        ("111,20,10,,5", "half_extent"),
        ("111,50,10,40,5", "centre_outside_extent"),
        ("1..1,20,10,40,5", "invalid_code"),
        ("H11,20,10,40,5", "code_not_in_numbering"),
        ("111,20,10,40,120", "invalid_uncertainty"),
    ],
)
def test_a_bad_cell_is_refused_with_its_row(cells, code):
    problem = refusal(f"Item,Weight,SWBS,LCG,From,To,Uncertainty\nKeel,9,111,20,10,40,5\nDeck,80,{cells}")
    assert (problem.code, "t.csv, row 3" in str(problem)) == (code, True)


def test_a_spreadsheet_may_hold_percentages_as_fractions_and_codes_as_numbers():
    content = workbook({"A": [["Item", "SFI", "Weight", "Uncertainty (%)"], ["Engine", 601.01, 80, 0.05]]})
    with pytest.raises(InputError) as error:
        read_weight_table(content, name="t.xlsx")
    assert error.value.problems[0].code == "fraction_or_percent"
    options = ReadOptions(columns={"Uncertainty (%)": "uncertainty_fraction"})
    (item,) = read_weight_table(content, options, name="t.xlsx").items
    assert (item["code"], item["group"], item["uncertainty_pct"]) == ("601.010", "machinery", 5)


def test_removals_count_in_the_printed_sums():
    table = read(
        "Item,Qty,Unit weight,LCG\nHull,1,900,50\nOld crane,1,-20,10\nOld boats,-2,5,30\nTotal,,870,51.15"
    )
    assert (weights(table), table.flags) == ({"Hull": 900, "Old crane": -20, "Old boats": -10}, [])


TREE = """SWBS,Item,Weight,LCG
100,Hull,1000,48
110,Shell,600,50
111,Plating,400,50
116,Longitudinals,200,50
130,Weather decks,,
131,Main deck,400,45
233,Diesel,70,12
233,Turbocharger,30,12
233,Total engine,100,12
,Total,1100,44.73
"""


def test_the_codes_show_the_subtotals_the_groups_and_the_names():
    table = read(TREE)
    assert list(weights(table)) == ["Plating", "Longitudinals", "Main deck", "Diesel", "Turbocharger"]
    assert table.flags == []
    study = studied(table)
    assert [(node.group, node.weight_t) for node in study.tree] == [("steel", 1000), ("machinery", 100)]
    names = {node.code: node.name for top in study.tree for node in top.walk()}
    assert [names[code] for code in ("100", "130", "230", "233")] == [
        *("Hull", "Weather decks", "Propulsion units", "Engine")
    ]


def test_a_subtotal_with_a_mistake_is_pointed_out():
    table = read("Code,Item,Weight\n1,Deck gear,61\n1.1,Winch,40\n1.2,Crane,25")
    assert "near_sum_read_as_item" in [remark.code for remark in table.remarks]


def test_a_long_list_loses_no_item():
    items = yard_items(1000)
    table = read(as_csv(items))
    assert [{key: got[key] for key in item} for got, item in zip(table.items, items, strict=True)] == items


@pytest.mark.parametrize("layout", ["none", "total below", "bare sum below", "bare sum above"])
def test_rows_of_a_long_table_that_add_up_by_chance_stay_items(layout):
    draw, rows = random.Random(3), []
    for block in range(20):
        parts = [(draw.choice((0.1, 0.2, 0.4)), 10 * block + draw.random() / 20) for _ in range(40)]
        lines = [f"Bracket {block}-{n},{w},{x:.3f}" for n, (w, x) in enumerate(parts)]
        weight_t = sum(w for w, _ in parts)
        figures = f"{weight_t:.1f},{sum(w * x for w, x in parts) / weight_t:.2f}"
        rows += {
            "none": lines,
            "total below": [f"Block {block},,", *lines, f"Total block {block},{figures}"],
            "bare sum below": [*lines, f"Block {block},{figures}"],
            "bare sum above": [f"Block {block},{figures}", *lines],
        }[layout]
    table = read("\n".join(["Item,Weight,LCG", *rows]))
    assert (len(table.items), table.flags) == (800, [])


def test_beyond_the_limit_a_table_is_refused():
    assert refusal("Item,Weight\n" + "Bolt,1\n" * MOST_ROWS).code == "too_many_rows"
