"""An office with a few ships of its own and its own formula: what it reads must be true."""

import io
from zipfile import ZipFile

import numpy as np
import polars as pl
import pytest

import lightship
from lightship.assessment import assess
from lightship.calibration import find_calibration
from lightship.design.validation import design_from_dict
from lightship.present.calibration import calibration_overview, model_overview
from lightship.present.estimate import methods_table
from lightship.render.workbook.formulas import formula_workbook
from lightship.services.formulas import formulas_of
from warehouse.store import Store

DESIGN = {"name": "New", "ship_type": "tanker", "lpp_m": 170, "beam_m": 28, "depth_m": 15}
HULLS = pl.DataFrame(
    {"name": ["A", "B", "C", "D"], "lpp_m": [101, 121, 160, 194]}
    | {"beam_m": [16.2, 21.5, 25, 32], "depth_m": [8.6, 11.1, 14.5, 15.7]}
    | {"draught_m": [6.0, 7.8, 10.1, 11], "power_kw": [2000, 3400, 5800, 8600]}
)


def office(folder, weights):
    HULLS.with_columns(lightship_t=np.round(weights)).write_csv(folder / "ships.csv")
    database = lightship.Database(folder / "office.duckdb", empty=True)
    database.load(folder / "ships.csv", ship_type="tanker")
    database.define("office", "k * (L * B * D)^a", gives="lightship_t", k=0.6, a=0.86)
    database.calibrate()
    return database


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    """Its ships follow the own formula exactly, apart from the factor."""
    volumes = (HULLS["lpp_m"] * HULLS["beam_m"] * HULLS["depth_m"]).to_numpy()
    return office(tmp_path_factory.mktemp("office"), 0.45 * volumes**0.86)


def methods_of(database):
    with formulas_of(database.path):
        assessment = assess(Store(database.path), design_from_dict(DESIGN))
        return assessment, methods_table(assessment)


def test_an_own_formula_stands_beside_the_estimate_even_where_it_is_best(database):
    estimate = database.estimate(DESIGN)
    own = next(one for one in estimate["methods"] if one["id"] == "office")
    assert own["calibrated"] == pytest.approx(0.45 * (170 * 28 * 15) ** 0.86, rel=1e-3)
    assert not estimate["lightship_t"]["model"].startswith("office")


def test_no_table_calls_an_own_formula_published(database):
    assessment, methods = methods_of(database)
    assert methods.headings[2] == "Given" and "published" not in methods.title
    with formulas_of(database.path):
        calibration = find_calibration(Store(database.path))
        tables = [one for one in calibration_overview(calibration, []) if hasattr(one, "lines")]
        ranked = [str(line.cells[0]).split()[-1] for line in tables[0].lines]
        assert {"office:given", "steel_double_hull_tanker:published"} <= set(ranked)
        assert tables[1].headings[2] == "Given (%)"

        (details,) = calibration.details("tanker", "office:calibrated")
        _, _, equations, coefficients, *_ = model_overview(details)
        assert str(equations.text).startswith("Given:      W = 0.6")
        assert coefficients.headings[2] == "Given"
        book = ZipFile(io.BytesIO(formula_workbook(calibration, [assessment.estimate])))
        assert "Given: error (%)" in book.read("xl/sharedStrings.xml").decode()
    assert database.model("tanker", "office:given")[0]["model"] == "office:published"


def test_the_whole_fleet_is_not_repeated_for_a_part_that_is_all_of_it(database):
    *_, table = calibration_overview(find_calibration(Store(database.path)), [])
    headings = [str(line.cells[0]) for line in table.lines if line.style == "heading"]
    assert headings == [
        "Lightship weight of all ships",
        "Lightship weight of tankers and bulk carriers over 150 m",
    ]


@pytest.mark.parametrize("scatter", [(0.7, 0.71, 0.69, 0.7), (1.05, 0.95, 1.06, 0.97)])
def test_the_line_that_is_marked_as_the_estimate_has_its_figure_and_its_error(scatter, tmp_path):
    """With the first weights the scaled stage is offered. With the second, the published one is."""
    assessment, table = methods_of(office(tmp_path, np.array([2200, 3850, 6800, 10_700]) * scatter))
    (line,) = [line for line in table.lines if "the estimate" in str(line.cells[0])]
    assert assessment.estimate.lightship_t.model.endswith(":scaled")
    assert line.cells[4].value == pytest.approx(assessment.estimate.lightship_t.value)
    assert line.cells[5].value == assessment.estimate.accuracy().error_pct


def test_messages_have_numbers_as_people_write_them(database, tmp_path):
    with pytest.raises(lightship.LightshipError, match=r"such as 12\.5\.$"):
        database.define("typo", "k * L", gives="lightship_t", k="abc")
    (warning,) = database.define("far", "k * (L * B * D)^0.86", gives="lightship_t", k=900)["warnings"]
    database.remove_formula("far")
    assert "2,000 times" in warning
    hull = {"lpp_m": 170, "beam_m": 28, "depth_m": 15}
    for deadweight_t, shown in ((34_221.22, "is 34,221 t"), (44_999.7, "is 44,999.7 t")):
        assert shown in str(lightship.formulas("steel_double_hull_tanker", **hull, deadweight_t=deadweight_t))
