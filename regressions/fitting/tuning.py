"""Tune the Gaussian process: the variance of each term and of the noise, by marginal likelihood."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import lapack

from regressions.block_covariance import BlockPrecision
from regressions.gaussian_process import KernelTerm, family_kernels
from regressions.ship_arrays import Array, by_value
from warehouse.ship_types import SHIP_TYPES

# Every log variance is drawn toward these, with this standard deviation.
_TERM_PRIOR, _NOISE_PRIOR, _PRIOR_SD = np.log(0.08**2), np.log(0.05**2), 2.0
_FAMILY_NOISE_SD, _TYPE_NOISE_SD, _NOISE_SLOPE_SD = 0.7, 0.4, 0.7
_OUTLIER_Z = 3.0
_MOST_STEPS, _CONVERGED = 25, 0.5  # the least gain in log probability that is worth another step
LEAST_NOISE = 1e-6

FAMILY = {name: ship_type.family for name, ship_type in SHIP_TYPES.items()}
NOISE_BY_TYPE = np.array(
    [[1, *(family == f for f in sorted(set(FAMILY.values()))), *(name == t for t in FAMILY)]
     for name, family in FAMILY.items()], float,
)  # fmt: skip
_NOISE_SDS = [_PRIOR_SD, *[_FAMILY_NOISE_SD] * len(set(FAMILY.values())), *[_TYPE_NOISE_SD] * len(FAMILY)]


@dataclass(frozen=True)
class Rows:
    points: Array
    types: Array
    families: Array
    y: Array  # log weight, minus that of geometric similarity
    noise_design: Array  # log noise variance is linear in: fleet, family, type, low confidence, size
    noise_share: Array  # of that variance; less than 1 for an inclined ship
    sisters: Array

    def take(self, rows: Array) -> "Rows":
        return Rows(*(column[rows] for column in vars(self).values()))


@dataclass(frozen=True)
class Tuned:
    terms: list[KernelTerm]
    noise_coefficients: Array
    row_noise: Array  # with the added noise of outliers
    precision: BlockPrecision


class _Kernels:
    """The terms at unit variance. Those of the whole fleet are kept as columns, and the others as blocks."""

    def __init__(self, rows: Rows, terms: list[KernelTerm], closeness: Array) -> None:
        self._of_fleet = np.array([term.scope == "fleet" for term in terms])
        linear = np.array([term.linear for term in terms if term.scope == "fleet"])
        self._linear, self._columns = linear[:, linear.any(0)], rows.points[:, linear.any(0)]
        self._rows = [block for _, block in by_value(rows.families)]
        own = [term for term in terms if term.scope != "fleet"]
        near = rows.points * closeness
        self._blocks = [family_kernels(own, rows.points[b], near[b], rows.types[b]) for b in self._rows]

    def precision(self, variances: Array, noise: Array) -> BlockPrecision:
        blocks = [np.tensordot(variances[~self._of_fleet], kernels, 1) for kernels in self._blocks]
        for block, rows in zip(blocks, self._rows, strict=True):
            block[np.diag_indices(len(rows))] += noise[rows]
        shared = self._columns * np.sqrt(variances[self._of_fleet] @ self._linear)
        return BlockPrecision(self._rows, blocks, shared, _inverse)

    def times(self, weights: Array) -> Array:
        """Each term's kernel times the weights."""
        result = np.empty((len(self._of_fleet), len(weights)))
        result[self._of_fleet] = (self._linear * (weights @ self._columns)) @ self._columns.T
        for kernels, rows in zip(self._blocks, self._rows, strict=True):
            result[np.ix_(~self._of_fleet, rows)] = kernels @ weights[rows]
        return result

    def traces(self, precision: BlockPrecision) -> tuple[Array, Array]:
        """The trace of the precision times each term's kernel; and the diagonal of the precision."""
        traces, diagonal = np.zeros(len(self._of_fleet)), np.empty(len(self._columns))
        traces[self._of_fleet] = self._linear @ (self._columns * (precision @ self._columns)).sum(0)
        for kernels, block, rows in zip(self._blocks, precision.blocks(), self._rows, strict=True):
            traces[~self._of_fleet] += kernels.reshape(len(kernels), -1) @ block.ravel()
            diagonal[rows] = block.diagonal()
        return traces, diagonal


def _inverse(covariance: Array) -> Array:
    """LAPACK's, which is about twice as quick as the one that numpy allows."""
    root, failed = lapack.dpotrf(covariance.T, lower=True)
    if failed:
        raise np.linalg.LinAlgError("The covariance is not positive definite.")
    lower = lapack.dpotri(root, lower=True, overwrite_c=True)[0]
    result = lower.T + lower
    np.fill_diagonal(result, lower.diagonal())
    return result


def tune(rows: Rows, terms: list[KernelTerm], closeness: Array) -> Tuned:
    """The most probable log variances, by Newton steps with the average information matrix.

    The first term is not tuned. A ship that the others predict very badly gets more noise after each step,
    which makes the fit robust.
    """
    kernels, count = _Kernels(rows, terms, closeness), len(terms) - 1
    prior = np.zeros(count + rows.noise_design.shape[1])
    prior[:count], prior[count] = _TERM_PRIOR, _NOISE_PRIOR
    prior_precision = np.array([*[_PRIOR_SD] * count, *_NOISE_SDS, _NOISE_SLOPE_SD, _NOISE_SLOPE_SD]) ** -2.0
    logs, outlier_noise = prior.copy(), np.zeros(len(rows.y))
    for step_number in range(_MOST_STEPS):
        variances = np.exp([0, *logs[:count]])
        usual_noise = np.exp(rows.noise_design @ logs[count:]) + LEAST_NOISE
        noise = usual_noise * rows.noise_share
        precision = kernels.precision(variances, noise + outlier_noise)
        weights, (of_terms, diagonal) = precision @ rows.y, kernels.traces(precision)
        pulls = np.vstack(
            [(variances[:, None] * kernels.times(weights))[1:], rows.noise_design.T * (noise * weights)]
        )
        traces = np.concatenate([(variances * of_terms)[1:], rows.noise_design.T @ (noise * diagonal)])
        gradient = 0.5 * (pulls @ weights - traces) - prior_precision * (logs - prior)
        step = np.linalg.solve(0.5 * pulls @ (precision @ pulls.T) + np.diag(prior_precision), gradient)
        if (step_number and gradient @ step / 2 < _CONVERGED) or step_number == _MOST_STEPS - 1:
            break
        logs += np.clip(step, -1.5, 1.5)
        errors, usual = weights / diagonal, 1 / diagonal - outlier_noise
        usual += usual_noise - noise  # or an inclined ship would be taken for an outlier sooner than others
        outlier_noise = np.maximum((errors / _OUTLIER_Z) ** 4 / usual - usual, 0) * rows.noise_share
    scaled = [
        replace(term, linear=term.linear * variance, likeness=float(term.likeness * variance))
        for term, variance in zip(terms, variances, strict=True)
    ]
    return Tuned(scaled, logs[count:], noise + outlier_noise, precision)
