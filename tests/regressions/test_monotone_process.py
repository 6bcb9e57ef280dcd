"""More length, beam, depth or power alone never gives a lighter ship."""

from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from scipy.optimize import minimize

from regressions.fitting.folds import sister_groups
from regressions.fitting.gaussian_process import fit_process
from regressions.fitting.validation import fit_all
from regressions.imputation import LEVELS, VARIABLES, ModelInputs
from regressions.least_slopes import least_change
from regressions.monotone_process import _RISING
from regressions.settings import Settings
from regressions.ship_arrays import ShipArrays
from tests.regressions.fleets import built_fleet, power_law_fleet, training
from warehouse.ship_types import SHIP_TYPES

RISING = ("lpp_m", "loa_m", "beam_m", "depth_m", "upper_depth_m", "power_kw")
FACTORS = np.array([0.05, 0.3, 0.7, 0.9, 0.97, 1, 1.001, 1.01, 1.03, 1.1, 1.2, 1.5, 3, 20])


def perverse_fleet():
    """Longer, deeper and more powerful ships are lighter, and the weight waves with the beam."""
    L, B, D, P = (pl.col(name) for name in ("lpp_m", "beam_m", "depth_m", "power_kw"))
    weight = 1e9 / (L * D * P**0.3) * (0.4 * (8 * B.log()).sin()).exp()
    return power_law_fleet(120).with_columns(lightship_t=weight)


@pytest.fixture(scope="module", params=["bundled", "perverse"])
def fleet(request):
    bundled = built_fleet().drop_nulls("lightship_t").gather_every(2)
    return training(bundled if request.param == "bundled" else perverse_fleet())


def random_designs(ships, count, random):
    """Ships of the fleet, distorted a little or beyond all reason, with gaps and often with another type."""
    ships = ships.take(random.integers(len(ships), size=count))
    distortion, gaps = random.choice([0, 0.1, 0.7], count), random.choice([0, 0.3, 0.7], count)
    values = dict(ships.values)
    for name in VARIABLES:
        factors = np.exp(distortion * random.standard_normal(count) / (50 if name == "year_built" else 1))
        values[name] = np.where(random.random(count) < gaps, np.nan, values[name] * factors)
    types = np.where(random.random(count) < 0.3, random.choice(list(SHIP_TYPES), count), ships.types)
    return replace(ships, types=types, values=values)


@pytest.mark.parametrize("level", LEVELS)
def test_more_of_one_particular_alone_gives_a_heavier_ship(fleet, level):
    process, imputer = fit_process(fleet, level).model, fleet.inputs.imputer
    designs = random_designs(fleet.inputs.ships, 200, np.random.default_rng(0))
    for name in RISING:
        giving = np.flatnonzero(designs.knows(name))
        if not len(giving):
            continue
        series = designs.take(np.repeat(giving, len(FACTORS)))
        grown = series.values | {name: series.values[name] * np.tile(FACTORS, len(giving))}
        inputs = ModelInputs(replace(series, values=grown), imputer)
        steps = np.diff(process.predict(inputs).reshape(len(giving), -1))
        is_read = inputs.at(level).given[:: len(FACTORS), VARIABLES.index(name)]
        assert (steps[is_read] > 0).all(), name
        assert steps[~is_read] == pytest.approx(0, abs=1e-9), name


def test_the_default_of_the_bundled_fleet_never_falls_even_where_it_is_a_published_formula():
    ships, random = ShipArrays.from_frame(built_fleet()), np.random.default_rng(2)
    models = fit_all(ships, sister_groups(ships), Settings()).calibrated
    seiners = ships.take(np.flatnonzero(ships.types == "tuna_seiner"))
    for designs in (random_designs(ships, 200, random), random_designs(seiners, 200, random)):
        before = models.targets["lightship_t"].predict(models.inputs(designs)).value
        for name in RISING:
            grown = replace(designs, values=designs.values | {name: 1.05 * designs.values[name]})
            after = models.targets["lightship_t"].predict(models.inputs(grown)).value
            assert (after >= before * (1 - 1e-9)).all(), name


def test_a_design_has_one_estimate_whatever_is_estimated_with_it(fleet):
    process, imputer = fit_process(fleet, "all").model, fleet.inputs.imputer
    designs = random_designs(fleet.inputs.ships, 40, np.random.default_rng(1))
    alone = [process.predict(ModelInputs(designs.take(np.array([i])), imputer))[0] for i in range(40)]
    assert process.predict(ModelInputs(designs, imputer)) == pytest.approx(alone, abs=1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_the_least_change_of_the_slopes_is_scipys(seed):
    random = np.random.default_rng(seed)
    covariance = np.cov(random.standard_normal((len(VARIABLES), 40)) + random.standard_normal(40))
    needed = random.normal(0, 0.3, len(_RISING))
    expected = minimize(
        lambda change: change @ covariance @ change,
        np.zeros(len(VARIABLES)),
        constraints={"type": "ineq", "fun": lambda change: change[_RISING] - needed},
        tol=1e-14,
    ).x
    found = least_change(np.linalg.inv(covariance)[None], _RISING, needed[None])
    assert found[0] == pytest.approx(expected, abs=1e-5)
