import numpy as np
import polars as pl
import pytest

from regressions import storage
from regressions.fitting import calibrate as calibrating
from regressions.fitting import worker
from regressions.fitting.calibrate import calibrate
from regressions.fitting.custom_power_law import fit_power_law
from regressions.fitting.estimator import validate_fold
from regressions.fitting.folds import in_fixed_order, rows_of_folds, sister_groups
from regressions.fitting.validation import fit_all
from regressions.monotone_process import MonotoneProcess
from regressions.scores import ValidationReport
from regressions.settings import Settings
from regressions.ship_arrays import ShipArrays
from tests.regressions.fleets import built_fleet, hulls, inputs, power_law_fleet
from warehouse.errors import InputError

DESIGN = {"ship_type": "tanker", "lpp_m": 200.0, "beam_m": 32.0, "depth_m": 18.0}


@pytest.fixture(scope="module")
def outcome():
    return calibrate(power_law_fleet(150, spread=0.05), Settings(formulas=["steel_double_hull_tanker"]))


def weight(calibrated, design):
    return calibrated.targets["lightship_t"].predict(inputs(calibrated.particulars, design))


def test_the_measured_error_and_coverage_are_those_that_were_simulated(outcome):
    score = outcome.report.score("lightship_t", "tanker")
    assert score.ships == 150
    assert score.error_pct == pytest.approx(5 * np.sqrt(2 / np.pi), rel=0.2)  # the mean of a half-normal
    assert score.half_width_pct == pytest.approx(5 * 1.645, rel=0.2)
    assert 84 <= score.coverage_pct <= 96


def test_a_score_is_the_mean_of_the_stored_predictions(outcome):
    rows = outcome.predictions.filter(model="power_law")
    errors = 100 * (rows["predicted"] / rows["actual"] - 1)
    score = outcome.report.score("lightship_t", "tanker", "power_law")
    assert (score.error_pct, score.bias_pct) == pytest.approx((errors.abs().mean(), errors.mean()), abs=1e-3)


def test_the_headline_is_the_mean_of_scikit_learns_errors_in_the_folds(outcome):
    ships = ShipArrays.from_frame(in_fixed_order(power_law_fleet(150, spread=0.05)))
    counts = [len(rows) for rows in rows_of_folds(sister_groups(ships))]
    headline = outcome.report.score("lightship_t", "all").error_pct
    assert np.average(outcome.report.fold_errors_pct, weights=counts) == pytest.approx(headline, abs=1e-3)


def test_less_known_means_a_wider_interval(outcome):
    known, vague = weight(outcome.calibrated, DESIGN), weight(outcome.calibrated, {"ship_type": "tanker"})
    assert vague.high / vague.low > 3 * known.high / known.low


def test_a_calibration_survives_as_plain_json(outcome):
    again = storage.from_json(storage.to_json(outcome.calibrated))
    assert weight(again, DESIGN).high == pytest.approx(weight(outcome.calibrated, DESIGN).high, rel=1e-9)
    assert ValidationReport.from_json(outcome.report.to_json()) == outcome.report


def test_the_depth_of_a_calibration_is_stored_as_a_code_and_as_its_sentence(outcome):
    about = outcome.report.of_type("lightship_t", "tanker")
    assert about.explanation.code == "formulas_refitted"
    assert 100 < about.explanation.values["ships"].number <= 150
    assert about.depth == str(about.explanation)


def test_nothing_about_the_weight_of_a_tested_ship_reaches_any_prediction_of_it():
    fleet = built_fleet().filter(pl.col("ship_type").is_in(["bulk_carrier", "general_cargo"]))
    sisters = sister_groups(ShipArrays.from_frame(fleet))
    test_rows = np.flatnonzero(sisters % 4 == 0)
    secret = pl.col("lightship_t", "displacement_t", "block_coefficient", "lightship_kg_m", "lightship_lcg_m")
    altered = fleet.with_columns(secret * pl.Series(np.where(sisters % 4 == 0, 0.7, 1)))
    first, second = (
        validate_fold(ShipArrays.from_frame(f), sisters, test_rows, Settings()).predictions
        for f in (fleet, altered)
    )
    assert first["model"].n_unique() > 20
    assert first.drop("actual").equals(second.drop("actual"))


def test_a_types_own_model_never_takes_over_from_the_monotone_one():
    fleet = pl.concat([built_fleet().filter(ship_type="tug"), power_law_fleet(30, 0)], how="vertical_relaxed")
    ships = ShipArrays.from_frame(fleet)
    weights = fit_all(ships, sister_groups(ships), Settings()).calibrated.targets["lightship_t"]
    for by_type in weights.choices.values():
        (choice,) = by_type["tanker"]  # although the power law fits these tankers exactly
        assert all(isinstance(weights.models[member], MonotoneProcess) for member in choice.members)


@pytest.mark.parametrize(("count", "stage"), [(1, None), (4, "scaled")])
def test_a_tiny_fleet_falls_back_to_the_formulas(count, stage):
    found = calibrate(power_law_fleet(count), Settings())
    forecast = weight(found.calibrated, DESIGN | {"draught_m": 12.0, "power_kw": 9000.0, "engine_rpm": 100.0})
    assert forecast.choices[forecast.choice[0]].model.endswith(stage or "published")
    assert np.isfinite(forecast.high[0]) == bool(stage)
    explanation = found.report.of_type("lightship_t", "tanker").explanation
    expected = ("formulas_scaled", 10) if stage else ("formulas_validated", 3)
    assert (explanation.code, explanation.values["needed"]) == expected


@pytest.mark.parametrize("start", [worker._START, "raise SystemExit"], ids=["working", "dead"])
@pytest.mark.slow
def test_a_second_process_changes_nothing_even_if_it_dies(start, monkeypatch):
    fleet = power_law_fleet(6)
    alone = calibrate(fleet, Settings()).predictions
    monkeypatch.setattr(calibrating, "_FEWEST_TO_SHARE", 1)
    monkeypatch.setattr(worker, "_START", start)
    steps = []
    assert calibrate(fleet, Settings(), lambda *step: steps.append(step)).predictions.equals(alone)
    assert steps[-1] == (7, 7)


@pytest.mark.slow
def test_the_order_of_the_ships_does_not_matter():
    fleet = power_law_fleet(7)
    assert calibrate(fleet, Settings()).report.scores == calibrate(fleet.reverse(), Settings()).report.scores


def test_a_power_law_of_any_field_on_any_others():
    law = fit_power_law(hulls(300), "power_kw", ["beam_m"])  # simulated as 10·B², with 15 % noise
    assert [c.value for c in law.coefficients] == pytest.approx([10, 2], rel=0.15)
    assert law.error_pct == pytest.approx(15 * np.sqrt(2 / np.pi), rel=0.15)


@pytest.mark.parametrize("predictors", [["displacement_t"], ["lpp_m", "deadweight_t", "block_coefficient"]])
def test_a_fit_on_fields_that_contain_the_weight_is_refused(predictors):
    with pytest.raises(InputError) as refused:
        fit_power_law(built_fleet(), "lightship_t", predictors)
    assert [problem.code for problem in refused.value.problems] == ["circular_fit"]
