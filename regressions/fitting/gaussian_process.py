"""Fit the Gaussian process: its coordinates and terms, their variances, then the weights.

docs/method.md has the equations.
"""

from dataclasses import replace

import numpy as np
from scipy.cluster.vq import vq

from regressions.fitting.builders import builder_effects
from regressions.fitting.folds import stratified_sample
from regressions.fitting.training import ModelFit, TrainingSet
from regressions.fitting.tuning import FAMILY, LEAST_NOISE, NOISE_BY_TYPE, Rows, tune
from regressions.gaussian_process import EXTRA, HULL, LEVEL, SHAPE, SIMILAR_EXPONENT, KernelTerm, precision_of
from regressions.imputation import EXTRAS, VARIABLES, TypeShape
from regressions.monotone_process import (
    FEATURE,
    LATENT_TO_LENGTH,
    LATENT_TO_PLAN,
    LOADING,
    PLAN,
    RELATIVE,
    RELATIVE_COLUMNS,
    RELATIVE_TO_PLAN,
    MonotoneProcess,
    PlanCoordinates,
)
from regressions.ship_arrays import Array, by_value

FEWEST_SHIPS = 8
# The cost grows with the cube of a family's rows. Up to MOST_UNPOOLED ships are all single rows, if they cost
# no more than one family of MOST_SINGLE. Otherwise that many are, and the rest enter as means of like ships.
MOST_UNPOOLED, MOST_SINGLE, MOST_POOLS = 1500, 700, 500

# Length scales of the smooth terms, in the logarithms. The year is in units of 50 years.
_LENGTH_PLAN, _LENGTH_FEATURE = 0.5, 2.8
_LENGTH_RELATIVE = {"draught_m": 0.21, "deadweight_t": 0.42, "gross_tonnage": 0.35, "year_built": 0.42}
_PROPULSION = np.isin(EXTRAS[:-1], ["power_kw", "speed_kn", "engine_rpm"])
_IN_LENGTH = np.array(EXTRAS[:-1]) == "loa_m"  # it is part of the length, so it is no extra
_FULL_POWER_KW_T = 4.0  # kW to a tonne of lightship, as on the most powerful workboats
# Ships from another source or era differ more than the kernel expects. So the part of an interval that grows
# with the distance from the reference ships counts this many times, and the rest counts for less.
_CAUTION = 3.0
_GAP_CAUTION = 1.5  # so that the part from missing particulars does not count for less
_DECIMALS = 4  # of the stored coordinates; more would only make the calibration slower to read


def fit_process(training: TrainingSet, level: str, *, smooth: bool = True) -> ModelFit[MonotoneProcess]:
    """`smooth=False` keeps only the linear terms: the partially pooled ridge regression."""
    ships = training.inputs.ships
    axes = _coordinates(training, level)
    points = axes.points(training.inputs.at(level))
    size = points[:, HULL.start]
    y = training.log_target - SIMILAR_EXPONENT * size
    type_rows = (ships.types[:, None] == np.array(list(FAMILY))).astype(float)
    rows = Rows(
        points.round(_DECIMALS),
        ships.types,
        np.array(list(FAMILY.values()))[type_rows.argmax(1)],
        y - y.mean(),
        np.column_stack([type_rows @ NOISE_BY_TYPE, ships.low_confidence, size]),
        1 / training.basis_weights,
        training.sisters,
    )

    single, closeness = _single_rows(rows), _closeness(points.shape[1])
    used = rows.take(single)
    tuned = tune(used, _terms(points.shape[1], smooth), closeness)
    row_noise, blocks = tuned.row_noise, tuned.precision
    if len(single) < len(y):
        noise = np.exp(rows.noise_design @ tuned.noise_coefficients) * rows.noise_share
        used, row_noise = _with_pools(rows, noise, single, row_noise, closeness)
        blocks = precision_of(
            tuned.terms, used.points, used.points * closeness, used.types, used.families, row_noise
        )
    precision = blocks.dense()

    # A design has no confidence, so it gets the share of its type's ships whose confidence is low.
    # The same goes for its basis.
    low_share, by_basis = (
        (type_rows.T @ column + column.mean()) / (type_rows.sum(0) + 1)
        for column in (ships.low_confidence, np.log(rows.noise_share))
    )
    *by_scope, confidence_slope, size_slope = tuned.noise_coefficients
    log_noise = NOISE_BY_TYPE @ by_scope + confidence_slope * low_share + by_basis
    process = MonotoneProcess(
        level=level,
        axes=axes,
        offset=float(y.mean()),
        terms=tuned.terms,
        closeness=closeness,
        points=used.points,
        types=used.types,
        families=used.families,
        row_noise=row_noise,
        weights=precision @ used.y,
        log_noise=dict(zip(FAMILY, log_noise.tolist(), strict=True)),
        noise_size_slope=float(size_slope),
        caution=_CAUTION,
        gap_caution=_GAP_CAUTION,
        _known_precision=precision,
    )
    errors, variances = (
        column[: len(single)] for column in _leave_sisters_out(precision, process.weights, used.sisters)
    )
    # Holding the slopes moves a prediction about as much without the ship as with her.
    inputs = training.inputs.take(single)
    unheld = training.log_target[single] - (row_noise * process.weights)[: len(single)]
    errors -= process.predict(inputs) - unheld
    builders, effects = builder_effects(ships.builders[single], errors, variances, training.sisters[single])
    process = replace(process, builders=builders, builder_effects=effects)

    cross_validated, cross_validated_sd = np.full((2, len(y)), np.nan)
    cross_validated[single] = training.log_target[single] - errors
    of_model = np.maximum(variances - row_noise[: len(single)], 0)
    cross_validated_sd[single] = np.sqrt(process.caution * of_model + process.variance_beside_model(inputs))
    return ModelFit(process, cross_validated, cross_validated_sd)


def _single_rows(rows: Rows) -> Array:
    cost = (np.unique(rows.families, return_counts=True)[1].astype(float) ** 3).sum()
    most = MOST_UNPOOLED if len(rows.y) <= MOST_UNPOOLED and cost <= MOST_SINGLE**3 else MOST_SINGLE
    return stratified_sample(rows.types, rows.sisters, most)


def _coordinates(training: TrainingSet, level: str) -> PlanCoordinates:
    """Each extra is divided by its scatter. Power and speed also count less in types with little power.

    In the fleet, ships with more power also have more of other heavy things. Without this, a larger engine
    would add several times its own weight to a tanker.
    """
    ships, imputer = training.inputs.ships, training.inputs.imputer
    power_kw_t = ships.values["power_kw"] / ships.values[training.target]
    powered = dict(by_value(ships.types[~np.isnan(power_kw_t)]))
    power_kw_t, scale = power_kw_t[~np.isnan(power_kw_t)], {}
    for name in FAMILY:
        share = min(np.median(power_kw_t[powered[name]]) / _FULL_POWER_KW_T, 1) if name in powered else 0.5
        scale[name] = np.where(_PROPULSION, share, ~_IN_LENGTH) / imputer.extras_sd[:-1]
    return PlanCoordinates(
        training.inputs.at(level).hull.mean(0),
        scale,
        {name: _loading(imputer.shape(name)) for name in FAMILY},
        {name: _usual_for_plan(imputer.shape(name)) for name in FAMILY},
    )


def _loading(shape: TypeShape) -> Array:
    """The slopes of deadweight/(L·B·T). What a hull displaces and does not carry is its lightship."""
    deadweight, beam, draught = (VARIABLES.index(name) for name in ("deadweight_t", "beam_m", "draught_m"))
    if not shape.known[[deadweight, draught]].all():
        return np.zeros(len(VARIABLES))
    usual = np.exp(shape.mean[deadweight] - shape.mean[[0, beam, draught]].sum())
    return usual * (shape.loadings[deadweight] - shape.loadings[[beam, draught]].sum(0) - LATENT_TO_LENGTH)


def _usual_for_plan(shape: TypeShape) -> Array:
    """The intercepts and slopes of the regressions on the plan size."""
    with_plan = shape.covariance @ LATENT_TO_PLAN
    slopes = shape.loadings[RELATIVE_COLUMNS] @ with_plan / (LATENT_TO_PLAN @ with_plan)
    return np.array([shape.mean[RELATIVE_COLUMNS] - slopes * shape.mean[:2].mean(), slopes])


def _closeness(width: int) -> Array:
    closeness = np.zeros(width)
    closeness[PLAN], closeness[FEATURE] = 1 / _LENGTH_PLAN, 1 / _LENGTH_FEATURE
    closeness[RELATIVE] = [1 / _LENGTH_RELATIVE[name] for name in RELATIVE_TO_PLAN]
    return closeness


def _terms(width: int, smooth: bool) -> list[KernelTerm]:
    """The terms at unit variance. The first is not tuned: it leaves the fleet's own level and slopes free."""

    def on(scope: str, columns: slice, variance: float = 1.0) -> KernelTerm:
        linear = np.zeros(width)
        linear[columns] = variance
        return KernelTerm(scope, linear, 0.0)

    return [
        on("fleet", slice(LEVEL.start, HULL.stop), 0.5**2),
        on("family", LEVEL),
        on("type", LEVEL),
        on("family", SHAPE),
        on("fleet", FEATURE),
        on("family", FEATURE),
        on("fleet", EXTRA, 0.1**2),
        on("fleet", LOADING, 5.0**2),
        *(KernelTerm(scope, np.zeros(width), 1.0) for scope in ("family", "type") if smooth),
    ]


def _with_pools(
    rows: Rows, noise: Array, single: Array, single_noise: Array, closeness: Array
) -> tuple[Rows, Array]:
    """The single ships, then the means of pools of the others, each of similar ships of one type."""
    rest = np.setdiff1d(np.arange(len(noise)), single)
    seeds = rest[stratified_sample(rows.types[rest], rows.sisters[rest], MOST_POOLS)]
    # A pool's ships also have similar proportions, or the pools would say nothing of their effect.
    near = np.hstack([(rows.points * closeness)[:, closeness > 0], rows.points[:, HULL] / 0.3])
    pool = np.empty(len(rest), int)
    for ship_type, within in by_value(rows.types[rest]):
        own = np.flatnonzero(rows.types[seeds] == ship_type)
        pool[within] = own[vq(near[rest[within]], near[seeds[own]])[0]]
    kept, pool = np.unique(pool, return_inverse=True)
    counts = np.bincount(pool)
    both = np.column_stack([rows.points[rest], rows.y[rest], noise[rest]])
    means = np.column_stack([np.bincount(pool, column) for column in both.T]) / counts[:, None]
    used = rows.take(np.concatenate([single, seeds[kept]]))
    used.points[len(single) :], used.y[len(single) :] = means[:, :-2].round(_DECIMALS), means[:, -2]
    # The noise falls with the root of the count, not the count: a pool's ships are not all at its mean.
    return used, np.concatenate([single_noise, means[:, -1] / np.sqrt(counts) + LEAST_NOISE])


def _leave_sisters_out(precision: Array, weights: Array, sisters: Array) -> tuple[Array, Array]:
    """Each row's error and predictive variance without its sister group, from blocks of the precision."""
    errors, variances = np.empty((2, len(weights)))
    order = np.argsort(sisters, kind="stable")
    for size, within in by_value(np.bincount(sisters)[sisters[order]]):
        rows = order[within].reshape(-1, size)  # one group in each row
        blocks = np.linalg.inv(precision[rows[:, :, None], rows[:, None, :]])
        errors[rows], variances[rows] = (
            (blocks @ weights[rows, None])[:, :, 0],
            blocks.diagonal(axis1=1, axis2=2),
        )
    return errors, variances
