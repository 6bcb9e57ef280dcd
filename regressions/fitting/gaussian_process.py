"""Fit the Gaussian process: the variance of each term by marginal likelihood, then the weights.

docs/method.md has the equations.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.cluster.vq import vq

from regressions.fitting.folds import stratified_sample
from regressions.fitting.training import ModelFit, TrainingSet
from regressions.gaussian_process import (
    EXTRA,
    FEATURE,
    HULL,
    LEVEL,
    SHAPE,
    SIMILAR_EXPONENT,
    Coordinates,
    GaussianProcess,
    KernelTerm,
    clipped,
    inverse,
    similarity,
)
from regressions.imputation import EXTRAS
from regressions.ship_arrays import Array, by_value
from warehouse.ship_types import SHIP_TYPES

FEWEST_SHIPS = 8
# The cost grows with the cube of the rows. Beyond this many ships, the rest enter as means of similar ships.
MOST_SINGLE, MOST_POOLS = 700, 500

# Length scales of the smooth term: in log size, in each log proportion, in an extra's scatter, in features.
_LENGTH_SIZE, _LENGTH_PROPORTION, _LENGTH_EXTRA, _LENGTH_FEATURE = 0.5, 0.3, 3.0, 3.0
# Every log variance is drawn toward these, with this standard deviation.
_TERM_PRIOR, _NOISE_PRIOR, _PRIOR_SD = np.log(0.08**2), np.log(0.05**2), 2.0
_FAMILY_NOISE_SD, _TYPE_NOISE_SD, _NOISE_SLOPE_SD = 0.7, 0.4, 0.7
# The other extras enter only the linear terms. In the smooth term, they could make a hull lighter when it is
# enlarged while its gross tonnage is left unchanged.
_IN_SMOOTH_TERM = np.isin(EXTRAS[:-1], ["loa_m", "deadweight_t", "year_built", "high_tensile_pct"])
_PROPULSION = np.isin(EXTRAS[:-1], ["power_kw", "speed_kn", "engine_rpm"])
_FULL_POWER_KW_T = 4.0  # kW to a tonne of lightship, as on the most powerful workboats
_OUTLIER_Z = 3.0
_MOST_STEPS, _CONVERGED = 25, 0.5  # the least gain in log probability that is worth another step

_FAMILY = {name: ship_type.family for name, ship_type in SHIP_TYPES.items()}
_NOISE_BY_TYPE = np.array(
    [[1, *(family == f for f in sorted(set(_FAMILY.values()))), *(name == t for t in _FAMILY)]
     for name, family in _FAMILY.items()], float,
)  # fmt: skip
_NOISE_SDS = [_PRIOR_SD, *[_FAMILY_NOISE_SD] * len(set(_FAMILY.values())), *[_TYPE_NOISE_SD] * len(_FAMILY)]


@dataclass(frozen=True)
class _Rows:
    points: Array
    types: Array
    y: Array  # log weight, minus that of geometric similarity
    noise_design: Array  # log noise variance is linear in: fleet, family, type, low confidence, size
    noise_share: Array  # of that variance; less than 1 for an inclined ship
    sisters: Array

    def take(self, rows: Array) -> "_Rows":
        return _Rows(*(column[rows] for column in vars(self).values()))

    @property
    def families(self) -> Array:
        return np.array([_FAMILY[name] for name in self.types.tolist()])


def fit_process(training: TrainingSet, level: str, *, smooth: bool = True) -> ModelFit[GaussianProcess]:
    """`smooth=False` keeps only the linear terms: the partially pooled ridge regression."""
    ships, extras_sd = training.inputs.ships, training.inputs.imputer.extras_sd
    axes = _coordinates(training, level)
    points = axes.points(training.inputs.at(level))
    size = points[:, HULL.start]
    y = training.log_target - SIMILAR_EXPONENT * size
    type_rows = (ships.types[:, None] == np.array(list(_FAMILY))).astype(float)
    noise_design = np.column_stack([type_rows @ _NOISE_BY_TYPE, ships.low_confidence, size])
    rows = _Rows(
        points, ships.types, y - y.mean(), noise_design, 1 / training.basis_weights, training.sisters
    )

    single = stratified_sample(ships.types, training.sisters, MOST_SINGLE)
    closeness = _closeness(points.shape[1])
    terms = _terms(points.shape[1], extras_sd[:-1], smooth)
    tuned = _tune(rows.take(single), terms, closeness)
    noise = np.exp(noise_design @ tuned.noise_coefficients) * rows.noise_share
    used, row_noise, precision = rows.take(single), noise[single] + tuned.outlier_noise, tuned.precision
    if len(single) < len(y):
        used, row_noise = _with_pools(rows, noise, single, row_noise, closeness)
        covariance = _kernels(used, tuned.terms, closeness).sum(0) + np.diag(row_noise)
        precision = inverse(covariance)

    # A design has no confidence, so it gets the share of its type's ships whose confidence is low.
    # The same goes for its basis.
    low_share, by_basis = (
        (type_rows.T @ column + column.mean()) / (type_rows.sum(0) + 1)
        for column in (ships.low_confidence, np.log(rows.noise_share))
    )
    *by_scope, confidence_slope, size_slope = tuned.noise_coefficients
    log_noise = _NOISE_BY_TYPE @ by_scope + confidence_slope * low_share + by_basis
    process = GaussianProcess(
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
        log_noise=dict(zip(_FAMILY, log_noise.tolist(), strict=True)),
        noise_size_slope=float(size_slope),
        _known_precision=precision,
    )
    errors, variances = _leave_sisters_out(precision, process.weights, used.sisters)
    cross_validated, cross_validated_sd = np.full((2, len(y)), np.nan)
    cross_validated[single] = training.log_target[single] - errors[: len(single)]
    of_model = np.maximum(variances - row_noise, 0)[: len(single)]
    cross_validated_sd[single] = np.sqrt(
        of_model + process.variance_beside_model(training.inputs.take(single))
    )
    return ModelFit(process, cross_validated, cross_validated_sd)


def _coordinates(training: TrainingSet, level: str) -> Coordinates:
    """Each extra is divided by its scatter. Power and speed also count less in types with little power.

    In the fleet, ships with more power also have more of other heavy things. Without this, a larger engine
    would add several times its own weight to a tanker.
    """
    ships = training.inputs.ships
    power_kw_t = ships.values["power_kw"] / ships.values[training.target]
    scale = {}
    for ship_type in _FAMILY:
        own = power_kw_t[(ships.types == ship_type) & ~np.isnan(power_kw_t)]
        share = min(np.median(own) / _FULL_POWER_KW_T, 1) if len(own) else 0.5
        scale[ship_type] = np.where(_PROPULSION, share, 1) / training.inputs.imputer.extras_sd[:-1]
    return Coordinates(training.inputs.at(level).hull.mean(0), scale)


def _closeness(width: int) -> Array:
    closeness = np.zeros(width)
    closeness[HULL] = 1 / np.array([_LENGTH_SIZE, _LENGTH_PROPORTION, _LENGTH_PROPORTION])
    closeness[EXTRA], closeness[FEATURE] = _IN_SMOOTH_TERM / _LENGTH_EXTRA, 1 / _LENGTH_FEATURE
    return closeness


def _terms(width: int, extras_sd: Array, smooth: bool) -> list[KernelTerm]:
    """The terms at unit variance. The first is not tuned: it leaves the fleet's own level and slopes free."""

    def on(scope: str, columns: slice, variance: Array | float = 1.0) -> KernelTerm:
        linear = np.zeros(width)
        linear[columns] = variance
        return KernelTerm(scope, linear, 0.0)

    size, proportions = slice(SHAPE.start, SHAPE.start + 1), slice(SHAPE.start + 1, SHAPE.stop)
    return [
        on("fleet", slice(LEVEL.start, HULL.stop), 0.5**2),
        on("family", LEVEL),
        on("type", LEVEL),
        on("family", SHAPE),
        on("type", size),
        on("type", proportions),
        on("fleet", FEATURE),
        on("family", FEATURE),
        on("fleet", EXTRA, 0.1**2),
        on("family", EXTRA, extras_sd**2),
        *(KernelTerm(scope, np.zeros(width), 1.0) for scope in ("family", "type") if smooth),
    ]


def _kernels(rows: _Rows, terms: list[KernelTerm], closeness: Array) -> Array:
    linear, near = clipped(rows.points), rows.points * closeness
    scopes = {"fleet": np.zeros(len(linear)), "family": rows.families, "type": rows.types}
    kernels = np.zeros((len(terms), len(linear), len(linear)))
    for kernel, term in zip(kernels, terms, strict=True):
        for _, block in by_value(scopes[term.scope]):
            if term.likeness:
                kernel[np.ix_(block, block)] = term.likeness * similarity(near[block], near[block])
            else:
                kernel[np.ix_(block, block)] = (linear[block] * term.linear) @ linear[block].T
    return kernels


@dataclass(frozen=True)
class _Tuned:
    terms: list[KernelTerm]
    noise_coefficients: Array
    outlier_noise: Array
    precision: Array


def _tune(rows: _Rows, terms: list[KernelTerm], closeness: Array) -> _Tuned:
    """The most probable log variances, by Newton steps with the average information matrix.

    A ship that the others predict very badly gets more noise after each step, which makes the fit robust.
    """
    kernels, count = _kernels(rows, terms, closeness), len(terms) - 1
    free = kernels[1:]
    prior = np.zeros(count + rows.noise_design.shape[1])
    prior[:count], prior[count] = _TERM_PRIOR, _NOISE_PRIOR
    prior_precision = np.array([*[_PRIOR_SD] * count, *_NOISE_SDS, _NOISE_SLOPE_SD, _NOISE_SLOPE_SD]) ** -2.0
    logs, outlier_noise = prior.copy(), np.zeros(len(rows.y))
    for step_number in range(_MOST_STEPS):
        variances, usual_noise = np.exp(logs[:count]), np.exp(rows.noise_design @ logs[count:]) + 1e-6
        noise = usual_noise * rows.noise_share
        covariance = np.tensordot([1.0, *variances], kernels, 1)
        covariance[np.diag_indices(len(noise))] += noise + outlier_noise
        precision = inverse(covariance)
        weights = precision @ rows.y
        pulls = np.vstack([variances[:, None] * (free @ weights), rows.noise_design.T * (noise * weights)])
        of_terms = variances * (free.reshape(count, -1) @ precision.ravel())
        traces = np.concatenate([of_terms, rows.noise_design.T @ (noise * precision.diagonal())])
        gradient = 0.5 * (pulls @ weights - traces) - prior_precision * (logs - prior)
        step = np.linalg.solve(0.5 * pulls @ precision @ pulls.T + np.diag(prior_precision), gradient)
        if (step_number and gradient @ step / 2 < _CONVERGED) or step_number == _MOST_STEPS - 1:
            break
        logs += np.clip(step, -1.5, 1.5)
        errors, usual = weights / precision.diagonal(), 1 / precision.diagonal() - outlier_noise
        usual += usual_noise - noise  # or an inclined ship would be taken for an outlier sooner than others
        outlier_noise = np.maximum((errors / _OUTLIER_Z) ** 4 / usual - usual, 0) * rows.noise_share
    scaled = [
        replace(term, linear=term.linear * variance, likeness=float(term.likeness * variance))
        for term, variance in zip(terms, [1.0, *variances], strict=True)
    ]
    return _Tuned(scaled, logs[count:], outlier_noise + 1e-6, precision)


def _with_pools(
    rows: _Rows, noise: Array, single: Array, single_noise: Array, closeness: Array
) -> tuple[_Rows, Array]:
    """The single ships, then the means of pools of the others, each of similar ships of one type."""
    rest = np.setdiff1d(np.arange(len(noise)), single)
    seeds = rest[stratified_sample(rows.types[rest], rows.sisters[rest], MOST_POOLS)]
    near, pool = rows.points * closeness, np.empty(len(rest), int)
    for ship_type, within in by_value(rows.types[rest]):
        own = np.flatnonzero(rows.types[seeds] == ship_type)
        pool[within] = own[vq(near[rest[within]], near[seeds[own]])[0]]
    kept, pool = np.unique(pool, return_inverse=True)
    counts = np.bincount(pool)
    both = np.column_stack([clipped(rows.points[rest]), rows.y[rest], noise[rest]])
    means = np.column_stack([np.bincount(pool, column) for column in both.T]) / counts[:, None]
    used = rows.take(np.concatenate([single, seeds[kept]]))
    used.points[len(single) :], used.y[len(single) :] = means[:, :-2], means[:, -2]
    # The noise falls with the root of the count, not the count: a pool's ships are not all at its mean.
    return used, np.concatenate([single_noise, means[:, -1] / np.sqrt(counts) + 1e-6])


def _leave_sisters_out(precision: Array, weights: Array, sisters: Array) -> tuple[Array, Array]:
    """Each row's error and predictive variance without its sister group, from blocks of the precision."""
    errors, variances = weights / precision.diagonal(), 1 / precision.diagonal()
    for _, rows in by_value(sisters):
        if len(rows) > 1:
            block = np.linalg.inv(precision[np.ix_(rows, rows)])
            errors[rows], variances[rows] = block @ weights[rows], block.diagonal()
    return errors, variances
