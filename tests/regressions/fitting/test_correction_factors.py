from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from regressions import storage
from regressions.fitting.correction_factors import fit_factors
from regressions.fitting.formula_refit import fit_formulas
from regressions.settings import Settings
from tests.regressions.fleets import hulls, inputs, noise, training

LEVELS = {"tanker": 1.2, "bulk_carrier": 0.9, "container": 1.05}
CUBIC_M3 = pl.col("lpp_m") * pl.col("beam_m") * pl.col("depth_m")
ICE, GEAR = (pl.col("features").eq_missing(word).cast(int) for word in ("ice_class", "geared"))


def fleet(count):
    """Only tankers have an ice class, only container ships have cranes, and two ships are river-sea."""
    frames = [hulls(count, ship_type, seed) for seed, ship_type in enumerate(LEVELS)]
    feature = (
        pl.when(pl.col("ship_id") % 3 == 0)
        .then(
            pl.col("ship_type").replace_strict({"tanker": "ice_class", "container": "geared"}, default=None)
        )
        .when(pl.col("ship_id") == 1, pl.col("ship_type") != "tanker")
        .then(pl.lit("river_sea"))
    )
    frame = pl.concat(frames).with_columns(features=feature)
    factor = pl.col("ship_type").replace_strict(LEVELS) * (CUBIC_M3 / 1e5) ** -0.05
    return frame.with_columns(true_factor=factor * 1.15**ICE * 1.08**GEAR * noise(3 * count, 0.01))


def by_type(frame, final=False):
    whole = replace(training(frame), final=final)
    return {name: whole.take(np.flatnonzero(whole.inputs.ships.types == name)) for name in LEVELS}


def factor_fits(frame):
    residuals = {name: np.log(frame.filter(ship_type=name)["true_factor"].to_numpy()) for name in LEVELS}
    return fit_factors(by_type(frame), residuals)


def test_the_factors_of_a_simulated_fleet_are_recovered_and_shared_within_a_family():
    found = {name: fit.factors for name, fit in factor_fits(fleet(45)).items()}
    assert [one.size_exponent for one in found.values()] == pytest.approx([-0.05] * 3, abs=0.004)
    assert found["tanker"].features == pytest.approx({"ice_class": 1.15}, abs=0.01)
    assert found["bulk_carrier"].features == found["tanker"].features
    assert found["container"].features == pytest.approx({"geared": 1.08}, abs=0.01)


def test_too_few_ships_give_no_factors():
    assert not any(fit.factors for fit in factor_fits(fleet(3)).values())


@pytest.fixture(scope="module")
def weighed():
    """The fleet, with Osorio's published lightship times its true factors."""
    frame = fleet(30)
    published = stages(frame.with_columns(lightship_t=1e4), formulas=["steel_watson"])
    ships = by_type(frame)
    logs = np.concatenate([published[name]["published"].model.predict(ships[name].inputs) for name in LEVELS])
    return frame.with_columns(lightship_t=pl.col("true_factor") * np.exp(logs))


def stages(frame, final=False, formulas=("steel_osorio",)):
    found = fit_formulas(by_type(frame, final), Settings(formulas=list(formulas)))
    return {ship_type: fits for sum_id, ship_type, fits in found if sum_id == "steel_osorio"}


def test_a_calibrated_formula_applies_its_factors_and_survives_as_json(weighed):
    model = storage.from_json(storage.to_json(stages(weighed)["bulk_carrier"]["calibrated"].model))
    design = {"ship_type": "bulk_carrier", "lpp_m": 200.0, "beam_m": 30.0, "depth_m": 16.0}
    both = inputs(training(weighed).inputs.imputer, design, design | {"features": "ice_class"})
    published = stages(weighed)["bulk_carrier"]["published"].model.predict(both)
    expected = 0.9 * (96_000 / 1e5) ** -0.05 * np.array([1, 1.15])
    assert np.exp(model.predict(both) - published) == pytest.approx(expected, rel=0.01)


def test_the_quick_errors_are_near_those_of_a_fit_without_the_ship(weighed):
    noisy = weighed.with_columns(pl.col("lightship_t") * noise(90, 0.08, seed=5))
    whole = stages(noisy)["tanker"]["scaled"]
    ships, row = by_type(noisy)["tanker"], 2  # she has an ice class
    others = by_type(noisy) | {"tanker": ships.take(np.flatnonzero(ships.sisters != ships.sisters[row]))}
    without = next(
        fits["scaled"].model.predict(ships.inputs)[row]
        for sum_id, ship_type, fits in fit_formulas(others, Settings(formulas=["steel_osorio"]))
        if (sum_id, ship_type) == ("steel_osorio", "tanker")
    )
    with_her = whole.model.predict(ships.inputs)[row]
    assert whole.cross_validated[row] - with_her == pytest.approx(without - with_her, rel=0.25)


def test_the_libraries_store_what_the_folds_calculate(weighed):
    ships = by_type(weighed)["tanker"].inputs
    quick, stored = (stages(weighed, final)["tanker"] for final in (False, True))
    assert quick.keys() == stored.keys() >= {"scaled", "refitted"}
    for stage, fit in stored.items():
        assert fit.model.predict(ships) == pytest.approx(quick[stage].model.predict(ships), abs=1e-6)
