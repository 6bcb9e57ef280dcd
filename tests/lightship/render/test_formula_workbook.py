"""The workbook's formulas are calculated anew, and compared with the product's own figures."""

import ast
import math

import pytest

import lightship
from lightship.render.workbook.arithmetic import Calculated, calculated
from regressions.model_ids import model_label
from tests.lightship.fleet_commands import run  # noqa: F401
from tests.lightship.render.spreadsheet import Spreadsheet
from warehouse.errors import InputError
from warehouse.ship_types import SHIP_TYPES

TANKER = {
    **{"ship_type": "tanker", "lpp_m": 240, "beam_m": 42, "depth_m": 21, "draught_m": 14.5},
    **{"deadweight_t": 105_000, "power_kw": 13_000, "engine_rpm": 95, "block_coefficient": 0.83},
}


def results(book, ship_type):
    """Each row of the sheet's table of results: the published and the calibrated figure."""
    rows = list(book.book[SHIP_TYPES[ship_type].label].iter_rows())
    start = next(index for index, row in enumerate(rows) if row[0].value == "Result") + 1
    found = {}
    for row in rows[start:]:
        if row[2].data_type != "f":
            break
        figures = (book.value(cell) for cell in row[2:4])
        found[row[0].value] = [x if isinstance(x, float) else None for x in figures]
    return found


def of_product(db, design):
    methods = [one for one in db.estimate(design)["methods"] if one["published"]]
    return {
        one["label"]: [x and pytest.approx(x, rel=1e-9) for x in (one["published"], one["calibrated"])]
        for one in methods
    }


@pytest.fixture
def db(calibrated_store):
    return lightship.Database(calibrated_store.path)


def written(db, path, **choice):
    db.write_equations(path, **choice)
    return Spreadsheet(path.read_bytes())


@pytest.mark.parametrize("example", ["suezmax", "bulk40", "ahts", "tuna"])
def test_the_live_formulas_give_the_figures_of_the_estimate(db, example, tmp_path):
    book = written(db, tmp_path / "equations.xlsx", design=example)
    assert results(book, db.design(example)["ship_type"]) == of_product(db, example)
    for cell in (cell for cell in book.cells() if cell.data_type == "f"):
        assert book.cached[cell.parent.title][cell.coordinate].value == pytest.approx(book.value(cell))


def test_the_results_follow_the_particulars_the_features_and_the_range(db, tmp_path):
    book = written(db, tmp_path / "equations.xlsx", design=TANKER)
    coaster = TANKER | {"lpp_m": 120, "beam_m": 20, "depth_m": 10, "draught_m": 7.5, "deadweight_t": 11_000}
    coaster |= {"power_kw": 4000, "engine_rpm": 600, "features": "ice_class"}
    inputs = {row[1].value: row for row in reversed(list(book.book["Oil tanker"].iter_rows()))}
    for symbol, value in {"L": 120, "B": 20, "D": 10, "T": 7.5, "DWT": 11_000, "P": 4000, "rpm": 600}.items():
        inputs[symbol][2].value = value
    other = written(db, tmp_path / "other.xlsx", design=coaster)
    fullness = "Oil tanker", "Block coefficient", "Calibrated"
    book.set(*fullness, to=other.get(*fullness))
    book.set("Oil tanker", "Ice class (1 or 0)", "Calibrated", to=1)

    found = results(book, "tanker")
    assert found == of_product(db, coaster)
    assert found[model_label("steel_double_hull_tanker")][1] is None


@pytest.mark.slow
def test_the_command_writes_a_sheet_for_each_type(calibrated_store, run, tmp_path):  # noqa: F811
    path = tmp_path / "all.xlsx"
    run("equations", "-o", str(path), "--db", str(calibrated_store.path))
    book = Spreadsheet(path.read_bytes())
    assert book.book.sheetnames == ["Summary", *(kind.label for kind in SHIP_TYPES.values())]
    assert all(published > 0 for name in SHIP_TYPES for published, _ in results(book, name).values())
    assert "exists" in run("equations", "-o", str(path), "--db", str(calibrated_store.path), code=1).err


def test_a_wrong_name_or_choice_is_refused(db, tmp_path):
    with pytest.raises(InputError, match="xlsx"):
        db.write_equations(tmp_path / "equations.csv")
    with pytest.raises(InputError, match="not both"):
        db.write_equations(tmp_path / "equations.xlsx", design="ahts", ship_types=["tug"])
    assert not list(tmp_path.glob("equations*"))


@pytest.mark.parametrize(
    ("source", "text", "value"),
    [
        ("-x**2", "-(A1^2)", -9),
        ("2**x**2", "2^(A1^2)", 512),
        ("1 - (x - 1) / (2 * -x)", "1-(A1-1)/(2*(-A1))", 4 / 3),
        ("minimum(log(x), 1e-7)", "MIN(LN(A1),1E-07)", 1e-7),
        ("log(-x)", "LN(-A1)", math.nan),
    ],
)
def test_an_expression_keeps_its_meaning_under_a_spreadsheets_order_of_operations(source, text, value):
    found = calculated(ast.parse(source, mode="eval").body, {"x": Calculated("A1", 3.0)})
    assert (found.text, found.value) == (text, pytest.approx(value, nan_ok=True))
