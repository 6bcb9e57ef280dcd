"""An estimate quotes one error, the same in every output."""

import io
import re

import pytest
from openpyxl import load_workbook

from lightship.adopted import row_dict
from lightship.assessment import assess
from lightship.calibration import stored_calibration, usable_ships
from lightship.design.validation import design_from_dict
from lightship.estimate.estimator import estimate_ship
from lightship.present import charts, sentences
from lightship.present.batch import estimates_frame
from lightship.present.overview import estimate_overview
from lightship.render.pdf import pdf_report
from lightship.render.terminal import terminal_text
from lightship.render.workbook import xlsx_report
from tests.lightship.render.test_pdf import pages_in
from warehouse.store import Store

HULL = {"ship_type": "tanker", "lpp_m": 239.0, "beam_m": 44.0, "depth_m": 21.0}
EARLY = HULL | {"draught_m": 14.9, "deadweight_t": 114_000, "power_kw": 13_500}
CASES = {
    "default_capacity": {"ship_type": "tanker", "deadweight_t": 114_000},
    "default_dimensions": HULL | {"crew": 25},
    "default_early": EARLY | {"engine_rpm": 105},
    "default": EARLY | {"gross_tonnage": 62_000, "year_built": 2018},
}


@pytest.fixture
def store(calibrated_template):
    return Store(calibrated_template)


def expected_pct(store, scored_as):
    return stored_calibration(store).report.score("lightship_t", "tanker", scored_as).error_pct


def quoted_in(text):
    """In the sentence, and on the estimate's line among the methods of the weight."""
    in_table = re.search(r": the estimate[^:]*?\d,\d{3} +(\d+\.\d)\b", text)
    return {*re.findall(r"mean error of the weight is (\d+\.\d) %", text), in_table[1]}


@pytest.mark.parametrize("scored_as", CASES)
def test_the_terminal_the_json_the_chart_and_a_table_of_designs_agree(store, scored_as):
    found, error_pct = assess(store, design_from_dict(CASES[scored_as])), expected_pct(store, scored_as)
    assert quoted_in(terminal_text(estimate_overview(found))) == {f"{error_pct:.1f}"}

    printed = found.to_dict()
    assert printed["accuracy"]["error_pct"] == row_dict(found.estimate)["accuracy"]["error_pct"] == error_pct
    weight_t = pytest.approx(printed["lightship_t"]["value"])
    giving_it = [one for one in printed["methods"] if one["calibrated"] == weight_t]  # none for a blend
    assert {one["calibrated_error_pct"] for one in giving_it} <= {error_pct}
    assert estimates_frame([found.estimate])["Weight, mean error (%)"][0] == round(error_pct, 1)

    points = charts.method_values(found).layer[-1].data.rows(named=True)
    assert {one["error"] for one in points if one["weight_t"] == weight_t} == {f"{error_pct:.1f} %"}


@pytest.mark.slow
def test_the_reports_quote_no_other_error_of_the_weight(store):
    found = assess(store, design_from_dict(CASES["default_early"]))
    error_pct = expected_pct(store, "default_early")
    text = " ".join(pages_in(pdf_report(found, usable_ships(store))))
    assert quoted_in(text) == {f"{error_pct:.1f}"}
    assert re.findall(r"Weight of \D+ \d+ (\d+\.\d)", text) == [f"{error_pct:.1f}"]

    book = load_workbook(io.BytesIO(xlsx_report(found)))
    on_methods = next(row for row in book["Methods"].values if ": the estimate" in str(row[0]))
    (scored,) = [row for row in book["Risk and accuracy"].values if str(row[0]).startswith("Weight of")]
    assert [on_methods[5], scored[2]] == pytest.approx([error_pct] * 2)


def test_what_is_taken_from_a_parent_does_not_count_as_given(store):
    estimate = assess(store, design_from_dict(HULL | {"parent": "Mikela P"})).estimate
    assert estimate.accuracy().model == "parent"
    of_fleet = estimate.method_score("lightship_t", estimate.fleet["lightship_t"].model)
    assert of_fleet.error_pct == expected_pct(store, "default_dimensions")


def test_a_design_without_any_size_has_no_error_to_quote(store):
    estimate = estimate_ship(store, {"ship_type": "tanker"})
    assert estimate.accuracy() is None
    assert sentences.accuracy(estimate).code == "accuracy_without_size"
