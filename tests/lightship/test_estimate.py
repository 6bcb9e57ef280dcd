"""The estimate on the bundled fleet, and the accuracy that the product promises."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl
import pytest

import lightship
from benchmarks.accuracy import PAGE, measured
from lightship.assessment import assess
from lightship.calibration import stored_calibration
from lightship.design.sources import read_design
from lightship.design.validation import design_from_dict
from lightship.estimate.estimator import Estimator, estimate_ship
from lightship.estimate.parent_scaling import nearest_parent
from lightship.estimate.sensitivity import weight_sensitivity
from regressions.imputation import EARLY, LENGTHS, MAIN_DIMENSIONS
from regressions.scores import LARGE_FULL, MAIN_TYPES
from tests import bundled_fleet
from warehouse.errors import InputError
from warehouse.frames import ship_frame
from warehouse.ship_types import SHIP_TYPES
from warehouse.store import Store

HULL_ONLY = {"ship_type": "tanker", "lpp_m": 273.5, "beam_m": 45.3, "depth_m": 24.0}
SUEZMAX = HULL_ONLY | {"draught_m": 17.7, "deadweight_t": 148_000, "power_kw": 25_040}


@pytest.fixture
def store(calibrated_template):
    """For tests that only read."""
    return Store(calibrated_template)


def by_code(messages):
    return {message.code: message for message in messages}


def test_the_accuracy_targets_are_met_on_every_ship(store):
    report = stored_calibration(store).report
    main, large = (report.score("lightship_t", scope) for scope in (MAIN_TYPES, LARGE_FULL))
    built = store.ships().filter(status="built").drop_nulls("lightship_t")
    assert main.ships == (~built["ship_type"].is_in(["cruise", "ferry", "roro", "car_carrier"])).sum()
    assert main.error_pct <= 8
    assert large.error_pct <= 7
    assert main.error_pct <= 0.85 * report.score("lightship_t", MAIN_TYPES, "power_law").error_pct
    assert 87 <= main.coverage_pct <= 93
    assert main.half_width_pct < 20
    in_turn = [score for score in report.left_out if score.scope in ("source", "era")]
    assert len(in_turn) == 4
    assert all(score.coverage_pct >= 85 for score in in_turn)
    published = [s for s in report.scores if s.target == "lightship_t" and s.model.endswith(":published")]
    assert all(score.default_error_pct < score.error_pct for score in published)


def test_the_accuracy_page_and_the_readme_are_current(store):
    report = stored_calibration(store).report
    default_model = measured(report).partition("## Every formula")[0]
    assert default_model in PAGE.read_text(encoding="utf-8"), "run python -m benchmarks.accuracy"
    readme = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
    for model in ("default", "default_early", "default_dimensions", "default_capacity", "power_law"):
        assert f"{report.score('lightship_t', MAIN_TYPES, model).error_pct:.1f} %" in readme


def test_a_margin_holds_about_as_often_as_its_confidence_says(store):
    template = estimate_ship(store, SUEZMAX).lightship_t
    ships = stored_calibration(store).held_out("lightship_t").select("actual", "predicted", "high").rows()
    for confidence in (50, 80, 95):
        limits = [
            p * (1 + replace(template, value=p, high=h).margin_pct(confidence) / 100) for _, p, h in ships
        ]
        assert 100 * np.mean([ship[0] for ship in ships] <= np.array(limits)) == pytest.approx(
            confidence, abs=4
        )


def test_the_suezmax_comes_out_near_built_ships_of_its_size(store):
    estimate = estimate_ship(store, SUEZMAX)
    weight = estimate.lightship_t
    assert 23_500 < weight.value < 27_000
    assert weight.low < 25_000 < weight.high < 32_610
    assert (weight.ships, weight.validity) == (bundled_fleet.weighed_of("tanker"), "inside")
    assert by_code(estimate.warnings).keys() == {"centre_extrapolated", "few_centres"}
    assert by_code(estimate.lcg_m.notes)["few_centres"].values["more"][0].values["ships"].number == 14


def test_the_tuna_formula_leads_untested_and_the_project_is_compared_with_jocay(store):
    result = assess(store, read_design("tuna"))
    weight = result.estimate.lightship_t
    assert weight.value == pytest.approx(3305.3, rel=1e-3)
    assert (weight.low, weight.high, weight.ships) == (None, None, 0)
    assert by_code(weight.notes)["untested_formula"].values["formula"].key == "lightship_junco_tuna"
    notes = by_code(note for method in result.methods for note in method.notes)
    assert notes["cross_check"].values["ship_types"] == (SHIP_TYPES["fishing"].plural,)
    verdicts = {one.name: one.verdict for one in result.centres}
    assert [one.code for one in verdicts.values()] == ["ratio_unchecked", "ratio_agrees", "ratio_differs"]
    assert verdicts["LCG/Lpp"].values["gap_pct"] == pytest.approx(100 * (1 - 0.440 / 0.456), abs=0.2)
    compared = {one.name: {r.name: r.ratio for r in one.references if r.compared} for one in result.centres}
    assert compared["LCG/Lpp"] == {"Jocay": pytest.approx(0.456, abs=5e-4)}
    assert compared["KG/Du"] == {"Jocay": pytest.approx(0.713, abs=5e-4)}
    assert compared["KG/D"] == {}
    assert "Albatún Dos" in [one.ship["name"] for one in result.similar]


def test_every_applicable_formula_is_shown_published_beside_calibrated(store):
    design = design_from_dict(SUEZMAX | {"engine_rpm": 95})
    by_id = {method.id: method for method in assess(store, design).methods}
    ke = 0.28 - 0.11 * (273.5 - 150) / 150
    by_hand = 22_534 + 0.037 * 25_040 + 877.58 + ke * 273.5 * 45.3
    assert by_id["steel_double_hull_tanker"].published == pytest.approx(by_hand, rel=1e-3)
    assert by_id["steel_double_hull_tanker"].validity == "inside"
    assert by_id["steel_osorio"].validity == "unknown"
    assert by_id["steel_osorio"].calibrated < 0.9 * by_id["steel_osorio"].published


def test_displacement_and_block_coefficient_cannot_move_the_estimate(store):
    plain = estimate_ship(store, SUEZMAX).lightship_t.value
    told = SUEZMAX | {"displacement_t": 188_000, "block_coefficient": 0.84, "lightship_t": 40_000}
    assert estimate_ship(store, told).lightship_t.value == plain


@pytest.mark.parametrize("known", [None, EARLY, MAIN_DIMENSIONS])
def test_no_hull_of_the_fleet_scaled_up_comes_out_lighter(store, known):
    ships = store.ships().drop_nulls(MAIN_DIMENSIONS).gather_every(4)
    if known:
        ships = ships.with_columns(
            pl.when(False).then(pl.exclude(*known, "ship_type", "features")).name.keep()
        )
    estimator = Estimator.of(store)
    scales = (0.7, 0.99, 1, 1.01, 1.1, 1.5)
    weights = [estimator.predict(ships.with_columns(pl.col(*LENGTHS) * scale)).value for scale in scales]
    assert (np.diff(weights, axis=0) >= 0).all()


def test_a_capacity_alone_proposes_a_hull_and_widens_the_interval(store):
    vague = estimate_ship(store, {"ship_type": "tanker", "deadweight_t": 158_000})
    # The fleet's Suezmaxes of that deadweight are about 264 × 48 × 23.1 m, with 15,000 to 19,000 kW.
    assert [vague.proposed[name] for name in (*MAIN_DIMENSIONS, "power_kw")] == pytest.approx(
        [264, 48, 23.1, 17_000], rel=0.08
    )
    listed = dict(by_code(vague.warnings)["proposed_inputs"].values["values"].values)
    assert listed == {name: vague.proposed[name] for name in MAIN_DIMENSIONS}
    known = estimate_ship(
        store, vague.given | {name: vague.proposed[name] for name in MAIN_DIMENSIONS}
    ).lightship_t
    width = vague.lightship_t.high / vague.lightship_t.low
    assert width > 1.1 * known.high / known.low

    adopted = estimate_ship(
        store, vague.given | {name: vague.proposed[name] for name in MAIN_DIMENSIONS}, assumed=MAIN_DIMENSIONS
    )
    assert adopted.lightship_t.value == pytest.approx(known.value)
    assert adopted.lightship_t.high / adopted.lightship_t.low == pytest.approx(width)
    assert adopted.accuracy().model == "default_capacity"


@pytest.mark.parametrize("ship_type", SHIP_TYPES)
def test_every_type_gets_figures_from_its_name_alone(store, ship_type):
    estimate = estimate_ship(store, {"ship_type": ship_type})
    assert all(prediction.value > 0 for prediction in estimate.predictions.values())
    assert "proposed_inputs" in by_code(estimate.warnings)


def test_doubtful_designs_are_warned_of_and_impossible_ones_refused(store):
    giant = estimate_ship(store, {"ship_type": "tanker", "lpp_m": 450, "beam_m": 75, "depth_m": 36})
    assert giant.lightship_t.validity == "outside"
    assert giant.warnings[0].code == "extrapolated"
    assert ("lpp_m", 450) in giant.warnings[0].values["values"].values
    assert "length between perpendiculars 450.00 m (range " in str(giant.warnings[0])
    light = by_code(estimate_ship(store, SUEZMAX | {"deadweight_t": 40_000}).warnings)["unusual_for_hull"]
    assert (light.values["quantity"].key, light.values["value"].value) == ("deadweight_t", 40_000)
    assert "untested_centre" in by_code(estimate_ship(store, HULL_ONLY | {"ship_type": "cruise"}).kg_m.notes)
    (misspelt,) = estimate_ship(store, SUEZMAX | {"features": "shutle"}).warnings[0].values["features"]
    assert (misspelt.values["word"], misspelt.fix.values["word"]) == ("shutle", "shuttle")
    for name, value in (("beam_m", -45.3), ("draught_m", 38)):
        with pytest.raises(InputError) as refused:
            estimate_ship(store, SUEZMAX | {name: value})
        assert name in [problem.field for problem in refused.value.problems]


def test_an_old_calibration_is_warned_of(store):
    estimator = Estimator.of(store)
    old = replace(estimator, calibration=replace(estimator.calibration, ships_changed=True))
    warning = old.one(SUEZMAX).warnings[0]
    assert (warning.code, warning.values["id"], warning.fix.code) == (
        "calibration_out_of_date",
        1,
        "recalibrate",
    )


def test_each_row_of_a_long_table_keeps_its_own_warnings(store, monkeypatch):
    monkeypatch.setattr("lightship.estimate.results._MOST_TEXTS", 3)
    ships = ship_frame([{"ship_type": "tanker", "deadweight_t": 5000 * size} for size in range(1, 30)])
    for estimate in Estimator.of(store).each(ships):
        assert estimate.to_dict()["warnings"] == [str(warning) for warning in estimate.warnings]


def test_the_default_parent_is_the_nearest_built_ship_with_a_weight(store):
    similar = assess(store, read_design("tuna")).similar
    assert similar[0].ship["status"] == "design"
    assert nearest_parent(similar) is None  # no built tuna seiner has a weight, and a trawler will not do
    nearest = nearest_parent(assess(store, design_from_dict(SUEZMAX)).similar).ship
    assert (nearest["ship_type"], nearest["status"]) == ("tanker", "built")
    assert nearest["lpp_m"] == pytest.approx(273.5, rel=0.05)


def test_the_probability_of_missing_the_deadweight_follows_from_the_interval(store):
    weight = estimate_ship(store, SUEZMAX).lightship_t
    for limit_t, chance_pct in ((weight.value, 50), (weight.high, 5), (weight.low, 95)):
        risk = assess(store, design_from_dict(SUEZMAX | {"displacement_t": 148_000 + limit_t}), None, 95).risk
        assert risk.chance_of_missing_deadweight_pct == pytest.approx(chance_pct)
        assert risk.margin_pct == pytest.approx(100 * (weight.high / weight.value - 1))
    assert assess(store, design_from_dict(SUEZMAX)).risk.chance_of_missing_deadweight_pct is None


def test_an_assumed_hull_form_gives_no_probability_of_missing_the_deadweight(store):
    formed = SUEZMAX | {"block_coefficient": 0.8}
    allowed_t = assess(store, design_from_dict(formed)).risk.allowed_lightship_t
    assert allowed_t == pytest.approx(1.025 * 0.8 * 273.5 * 45.3 * 17.7 - 148_000)
    guessed = design_from_dict(formed | {"assumed": {"block_coefficient": "A guess"}})
    assert assess(store, guessed).risk.allowed_lightship_t is None


@pytest.mark.parametrize(
    ("design", "scored_as"),
    [
        (SUEZMAX | {"gross_tonnage": 82_000, "year_built": 2020}, "default"),
        (SUEZMAX | {"gross_tonnage": 82_000}, "default_early"),
        (HULL_ONLY | {"draught_m": 17.7, "deadweight_t": 148_000}, "default_dimensions"),
        (SUEZMAX | {"crew": 30}, "default_early"),
        (HULL_ONLY | {"speed_kn": 15}, "default_dimensions"),
        ({"ship_type": "tanker", "lpp_m": 270, "deadweight_t": 148_000}, "default_capacity"),
    ],
)
def test_the_error_quoted_is_not_that_of_better_known_ships(store, design, scored_as):
    assert estimate_ship(store, design).accuracy().model == scored_as


def test_the_response_passes_through_the_design_and_rises_with_length(store):
    estimate = estimate_ship(store, SUEZMAX)
    length = weight_sensitivity(estimate).filter(dimension="lpp_m")
    assert length.filter(change_pct=0)["lightship_t"][0] == pytest.approx(estimate.lightship_t.value)
    assert length["lightship_t"].is_sorted()
    assert length["value_m"].max() == pytest.approx(273.5 * 1.1)


def test_an_empty_database_gives_published_formulas_and_guidance(tmp_path):
    database = lightship.Database(tmp_path / "empty.duckdb", empty=True)
    bulker = {"ship_type": "bulk_carrier", "lpp_m": 241, "beam_m": 38, "depth_m": 21, "power_kw": 20_291.8}
    found = database.estimate(bulker)
    assert found["lightship_t"]["value"] == pytest.approx(18_969, rel=1e-3)
    assert (found["lightship_t"]["low"], found["calibration"]) == (None, None)
    assert found["warning_codes"][0] == "not_calibrated"
    assert len(found["warning_codes"]) == len(found["warnings"])
    assert database.estimate({"ship_type": "tug"})["lightship_t"]["value"] is None


def test_one_ship_of_ones_own_is_scaled_when_no_formula_applies(tmp_path):
    (tmp_path / "one.csv").write_text("name,ship_type,lpp_m,beam_m,depth_m,lightship_t\nA,tug,30,10,5,500\n")
    database = lightship.Database(tmp_path / "own.duckdb", empty=True)
    assert database.load(tmp_path / "one.csv")["added"] == 1
    weight = database.estimate({"ship_type": "tug", "lpp_m": 33, "beam_m": 10, "depth_m": 5})["lightship_t"]
    assert (weight["value"], weight["high"], weight["ships"]) == (pytest.approx(550), None, 1)


def test_the_python_interface_names_its_mistakes(store):
    assert lightship.formula("kg_junco_bulk", depth_m=17.14) == pytest.approx(10.41, rel=1e-3)
    with pytest.raises(lightship.LightshipError) as refused:
        lightship.Database(store.path).calibrate(shrinkge=0)
    assert refused.value.problems[0].fix.values["word"] == "shrinkage"
    with pytest.raises(lightship.LightshipError, match="depth_m"):
        lightship.formula("kg_junco_bulk", deph_m=17.14)


def test_a_small_coaster_is_not_proposed_a_faster_engine_than_any_ship_has(store):
    proposed = estimate_ship(store, {"ship_type": "general_cargo", "lpp_m": 25}).proposed
    assert proposed["engine_rpm"] <= store.ships()["engine_rpm"].max()
