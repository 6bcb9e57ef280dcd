import numpy as np
import polars as pl
import pytest
from scipy import stats

from regressions.built_up_centres import ARRANGEMENTS, summed_centre
from regressions.fitted_models import TargetModels
from regressions.fitting.candidates import fit_candidates
from regressions.fitting.centres import fit_built_up, fit_ratio
from regressions.fitting.selection import choose
from regressions.fitting.validation import fit_all
from regressions.formulas.declaration import KG, LCG
from regressions.imputation import EMPTY_IMPUTER
from regressions.settings import Settings
from regressions.ship_arrays import ShipArrays
from tests.regressions.fleets import built_fleet, hulls, inputs, noise, training
from warehouse.ship_types import SHIP_TYPES

DESIGN = {"ship_type": "tanker", "lpp_m": 200.0, "beam_m": 32.0, "depth_m": 18.0}


def test_the_interval_of_one_type_at_one_size_is_students_prediction_interval():
    ratios = np.array([0.42, 0.44, 0.45, 0.47, 0.43])
    fleet = training(hulls(5).with_columns(lpp_m=200.0, lightship_lcg_m=200 * ratios), "lightship_lcg_m")
    fit, design = fit_ratio(fleet, "lpp_m"), inputs(fleet.inputs.imputer, DESIGN)
    logs = np.log(ratios)
    assert fit.related.model.predict(design)[0] == pytest.approx(np.log(200) + logs.mean())
    expected = stats.t.ppf(0.95, 4) * logs.std(ddof=1) * np.sqrt(1 + 1 / 5)
    assert fit.half_width * fit.related.model.log_sd(design)[0] == pytest.approx(expected, rel=1e-4)


def test_many_ships_settle_how_the_ratio_drifts_with_size():
    kg = 1.2 * pl.col("depth_m") ** 0.75 * noise(300, 0.02)
    fit = fit_ratio(training(hulls(300).with_columns(lightship_kg_m=kg), "lightship_kg_m"), "depth_m")
    assert fit.related.model.slope == pytest.approx(-0.25, abs=0.02)


def test_ratios_to_different_decks_are_never_mixed():
    def kg_m(upper_ratio, design):
        two_decks = hulls(4, seed=1).with_columns(upper_depth_m=pl.col("depth_m") * 1.4, depth_m=None)
        fleet = pl.concat(
            [
                hulls(4).with_columns(lightship_kg_m=0.6 * pl.col("depth_m")),
                two_decks.with_columns(lightship_kg_m=upper_ratio * pl.col("upper_depth_m")),
            ],
            how="vertical_relaxed",
        )
        calibrated = fit_all(ShipArrays.from_frame(fleet), np.arange(8), Settings()).calibrated
        ratio = "ratio_to_upper_depth" if "upper_depth_m" in design else "ratio_to_depth"
        model = calibrated.targets["lightship_kg_m"].models[ratio]
        return np.exp(model.predict(inputs(calibrated.particulars, design))[0])

    assert kg_m(0.5, DESIGN) == pytest.approx(kg_m(0.9, DESIGN))
    with_upper = DESIGN | {"upper_depth_m": 25.0}
    assert kg_m(0.9, with_upper) / kg_m(0.5, with_upper) == pytest.approx(0.9 / 0.5)


def test_the_sum_agrees_with_a_hand_calculation():
    ship = {"ship_type": "bulk_carrier", "lpp_m": 241.0, "beam_m": 38.0, "depth_m": 21.0, "draught_m": 15.15}
    design = inputs(EMPTY_IMPUTER, ship)  # so Cb is 0.7
    house = 0.13 * 5700 / (0.1 * 241 * 38 * 21)
    # Hull 0.21·(46.6 + 0.135·0.11·11.476²). Outfit and machinery are their formulas' check values.
    kg = (81.5 * 10.1967 + 9.5 * 23.41 + 11 * 8.6211) / 102
    assert summed_centre(KG, design)[0] == pytest.approx(kg + house * (21 + 8.75 - kg), rel=1e-4)
    # Hull 241·(0.5 + (0.08 − 0.15)/100); machinery 1.5·√241; outfit 0.4·23.286 + 0.6·120.5.
    lcg = (81.5 * 120.331 + 9.5 * 81.614 + 11 * 23.286) / 102
    assert summed_centre(LCG, design)[0] == pytest.approx(lcg + house * (23.286 - lcg), rel=1e-4)


def chosen(ships):
    candidates = fit_candidates(ships, Settings())
    return TargetModels(candidates.models, choose(candidates))


def like_the_sum(count, factor):
    summed = summed_centre(KG, training(hulls(count)).inputs)[0]
    return hulls(count).with_columns(lightship_kg_m=pl.Series(summed) * factor)


def test_the_correction_is_learnt_and_the_interval_holds_nine_ships_in_ten():
    ships = training(like_the_sum(400, 1.1 * noise(400, 0.04)), KG)
    (fit, width), new = fit_built_up(ships.take(np.arange(100))), ships.take(np.arange(100, 400))
    errors = fit.model.predict(new.inputs) - new.log_target
    assert errors.mean() == pytest.approx(0, abs=0.015)
    assert np.mean(np.abs(errors) < width * fit.model.log_sd(new.inputs)) == pytest.approx(0.9, abs=0.06)


def test_a_ratio_replaces_the_sum_only_where_it_is_clearly_better():
    def model(fleet):
        ships = training(fleet, KG)
        return chosen(ships).choices["all"]["tanker"][0].model

    by_ratio = hulls(9).with_columns(lightship_kg_m=0.9 * pl.col("depth_m") ** 0.83)
    assert model(by_ratio) == "ratio_to_depth"
    assert model(by_ratio.head(4)) == "built_up"
    assert model(like_the_sum(9, noise(9, 0.05))) == "built_up"


def test_an_inclined_ship_pulls_the_centres_further():
    first = pl.col("ship_id") == 1
    fleet = like_the_sum(6, pl.when(first).then(1.1).otherwise(1))

    def kg_logs(basis):
        ships = training(fleet.with_columns(lightship_basis=pl.when(first).then(pl.lit(basis))), KG)
        fits = fit_built_up(ships)[0], fit_ratio(ships, "depth_m").related
        return np.array([fit.model.predict(ships.inputs)[0] for fit in fits])

    assert (kg_logs("inclined") > kg_logs("stated")).all()


def test_types_without_centres_follow_their_own_build():
    assert set(ARRANGEMENTS) == set(SHIP_TYPES)
    fleet = training(built_fleet(), KG)
    found = chosen(fleet).predict(fleet.inputs)
    assert np.isfinite(found.value).all()
    types, over_deck = fleet.inputs.ships.types, found.value / fleet.inputs.ships.values["depth_m"]
    assert 0.7 < np.median(over_deck[types == "tug"]) < 1 < np.median(over_deck[types == "cruise"])
    assert np.isnan(found.low[np.isin(types, ["tug", "cruise"])]).all()
