from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from sklearn.gaussian_process.kernels import RBF
from sklearn.kernel_ridge import KernelRidge

from regressions import monotone_process, storage
from regressions.block_covariance import BlockPrecision, inverse
from regressions.fitting import gaussian_process as fitting
from regressions.fitting.gaussian_process import fit_process
from regressions.imputation import LENGTHS, ModelInputs
from regressions.ship_arrays import ShipArrays
from tests.regressions.fleets import built_fleet, inputs, power_law_fleet, training
from warehouse.ship_types import SHIP_TYPES


@pytest.fixture(scope="module")
def fleet():
    return training(built_fleet().drop_nulls("lightship_t").gather_every(2))


@pytest.fixture(scope="module")
def fit(fleet):
    return fit_process(fleet, "all")


def covariance(process, points, types):
    """The covariance of some ships with the reference rows, term by term, with scikit-learn's kernel."""
    families = np.array([SHIP_TYPES[name].family for name in types])
    scopes = {
        "fleet": 1,
        "family": families[:, None] == process.families,
        "type": types[:, None] == process.types,
    }
    smooth = RBF()(points * process.closeness, process.points * process.closeness)
    linear = [(points * term.linear) @ process.points.T for term in process.terms]
    return sum(
        scopes[t.scope] * (one + t.likeness * smooth) for t, one in zip(process.terms, linear, strict=True)
    )


def kernel_ridge(fleet, process, rows):
    trend = process.offset + 3 * process.axes.points(fleet.inputs.at("all"))[:, 1]
    full = covariance(process, process.points, process.types)
    model = KernelRidge(alpha=1, kernel="precomputed")
    model.fit(full[np.ix_(rows, rows)], (fleet.log_target - trend)[rows], 1 / process.row_noise[rows])
    return trend + model.predict(full[:, rows])


@pytest.fixture
def unheld(monkeypatch):
    monkeypatch.setattr(monotone_process, "_LEAST", -np.full(len(monotone_process._LEAST), 100))
    monkeypatch.setattr(monotone_process, "_MOST_SPARE", 100)


def test_with_no_slope_held_the_mean_is_scikit_learns_kernel_regression(fleet, fit, unheld):
    process = replace(fit.model, builders=np.zeros(0, str))
    differences = abs(process.predict(fleet.inputs) - kernel_ridge(fleet, process, np.arange(len(fleet))))
    assert np.median(differences) < 1e-3  # read from a grid of plan sizes
    assert differences.max() < 0.02


def test_cross_validated_predictions_equal_a_refit_without_the_sisters(fleet, unheld):
    fit = fit_process(fleet, "all")
    sisters = fleet.sisters == np.bincount(fleet.sisters).argmax()
    assert sisters.sum() > 2
    assert fit.cross_validated[sisters] == pytest.approx(
        kernel_ridge(fleet, fit.model, np.flatnonzero(~sisters))[sisters], abs=1e-3
    )


@pytest.mark.parametrize("copies", [1, 8])  # many designs take another path
def test_the_variance_is_the_textbook_posterior(fleet, fit, copies):
    process = replace(fit.model, _known_precision=None)
    full = covariance(process, process.points, process.types)
    posterior = np.diag(full - full @ np.linalg.solve(full + np.diag(process.row_noise), full))
    designs = fleet.inputs.take(np.tile(np.arange(len(fleet)), copies))
    of_model = process.log_sd(designs) ** 2 - process.variance_beside_model(designs)
    # The stored coordinates are rounded.
    assert of_model / process.caution == pytest.approx(np.tile(posterior, copies), rel=0.01)


def test_the_interval_widens_for_a_design_unlike_the_ships(fleet, fit):
    usual = {"ship_type": "tanker", "lpp_m": 240.0, "beam_m": 42.0, "depth_m": 21.0, "draught_m": 14.9}
    sds = fit.model.log_sd(inputs(fleet.inputs.imputer, usual, usual | {"beam_m": 70.0, "draught_m": 7.0}))
    assert sds[1] > 1.5 * sds[0]


def test_the_inverse_by_blocks_is_numpys():
    random = np.random.default_rng(0)
    rows, shared = np.split(random.permutation(90), [10, 70]), random.standard_normal((90, 4))
    blocks = [np.cov(random.standard_normal((len(block), 200))) for block in rows]
    whole = shared @ shared.T
    for block, covariances in zip(rows, blocks, strict=True):
        whole[np.ix_(block, block)] += covariances
    found, expected = BlockPrecision(rows, blocks, shared), np.linalg.inv(whole)
    assert found.dense() == pytest.approx(expected, abs=1e-10)
    assert found @ shared == pytest.approx(expected @ shared, abs=1e-10)
    assert found.blocks()[1] == pytest.approx(expected[np.ix_(rows[1], rows[1])], abs=1e-10)


def test_the_inverse_is_numpys():
    square = np.random.default_rng(0).standard_normal((150, 150))
    matrix = square @ square.T + np.eye(150)
    assert inverse(matrix) == pytest.approx(np.linalg.inv(matrix), abs=1e-10)


def scaled(ships, factor, names=LENGTHS):
    return replace(ships, values={**ships.values, **{name: ships.values[name] * factor for name in names}})


def test_a_hull_scaled_up_is_never_lighter_even_if_the_fleet_says_so():
    perverse = training(power_law_fleet(60).with_columns(lightship_t=1e7 / pl.col("lpp_m") ** 1.5))
    process, ships = fit_process(perverse, "all").model, perverse.inputs.ships
    weights = [
        process.predict(ModelInputs(scaled(ships, k), perverse.inputs.imputer))
        for k in np.geomspace(0.3, 3, 30)
    ]
    assert (np.diff(weights, axis=0) > 0).all()


@pytest.mark.parametrize("smooth", [True, False])
def test_a_simulated_power_law_is_recovered(smooth):
    fleet = training(power_law_fleet(200, spread=0.02))
    design = {"ship_type": "tanker", "lpp_m": 200.0, "beam_m": 32.0, "depth_m": 18.0}
    found = fit_process(fleet, "dimensions", smooth=smooth).model.predict(
        inputs(fleet.inputs.imputer, design)
    )
    assert np.exp(found[0]) == pytest.approx(0.2 * 200**1.3 * 32**0.8 * 18**0.45, rel=0.015)


def test_one_wrong_weight_does_not_bend_the_model():
    clean = power_law_fleet(60)
    wrong = training(clean.with_columns(pl.col("lightship_t") * pl.when(ship_id=7).then(5).otherwise(1)))
    errors = fit_process(wrong, "dimensions").model.predict(wrong.inputs) - np.log(
        clean["lightship_t"].to_numpy()
    )
    assert abs(errors).max() < 0.1


def test_a_builder_of_heavy_ships_adds_weight_only_to_a_design_that_names_it():
    heavy = pl.col("ship_id") % 5 == 0
    fleet = training(
        power_law_fleet(150, spread=0.02).with_columns(
            pl.col("lightship_t") * pl.when(heavy).then(1.06).otherwise(1),
            builder=pl.when(heavy).then(pl.lit("Astilleros Ría S.A.")).otherwise(pl.lit("Array Marine")),
        )
    )
    process = storage.from_json(storage.to_json(fit_process(fleet, "dimensions").model))
    design = {"ship_type": "tanker", "lpp_m": 200.0, "beam_m": 32.0, "depth_m": 18.0}
    named = [design | {"builder": name} for name in (None, "Zamakona", "RIA Shipyard", "Array")]
    none, unknown, ria, other = process.predict(inputs(fleet.inputs.imputer, *named))
    assert unknown == pytest.approx(none)
    assert other < none < ria
    assert ria - other == pytest.approx(np.log(1.06), abs=0.012)


def test_the_bundled_fleet_is_not_pooled():
    fleet = training(built_fleet().drop_nulls("lightship_t"))
    assert np.isfinite(fit_process(fleet, "dimensions", smooth=False).cross_validated).all()


def test_a_fleet_too_large_for_single_rows_is_pooled_and_still_learnt_from(monkeypatch):
    monkeypatch.setattr(fitting, "MOST_SINGLE", 30)
    monkeypatch.setattr(fitting, "MOST_POOLS", 40)
    fleet = training(power_law_fleet(3000, spread=0.1))
    process = fit_process(fleet, "dimensions").model
    truth = ShipArrays.from_frame(power_law_fleet(3000, spread=0)).values["lightship_t"]
    assert len(process.points) <= 70
    # Thirty ships alone would leave about 0.1 · √(4/30) = 3.7 %.
    assert np.abs(process.predict(fleet.inputs) - np.log(truth)).mean() < 0.015
