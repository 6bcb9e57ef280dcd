"""Fit the scale factors and coefficients of a sum of formulas, by Gauss-Newton steps on logarithms.

A ship gives one residual for each group weight that it has, and one for its total unless it has all three
group weights. Each free coefficient is its published value times a factor that is drawn toward one, so it
keeps its sign. One that starts at zero may take either sign.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from regressions.fitting.least_squares import LeastSquares
from regressions.fitting.training import Linearised, TrainingSet
from regressions.formula_sums import FormulaTerm
from regressions.ship_arrays import Array

Arguments = Mapping[str, Array | float]

_FACTOR_SD = 0.3  # prior standard deviation of the logarithm of each factor
_MOST_STEPS, _MOST_HALVINGS, _DIFFERENCE = 40, 8, 1e-6
# A fit has converged when its next step is this small, or is this share of a standard error.
_SMALL_STEP, _SMALL_IN_ERRORS = 1e-3, 0.05


@dataclass(frozen=True)
class Observations:
    """The ships that one sum of formulas is fitted on."""

    training: TrainingSet
    rows: Array  # of the training set
    arguments: list[Arguments]  # by part, for those rows
    part_logs: Array  # by part: the logarithm of its value before the fit
    logs: Array  # the total, then each group's weight; NaN where unknown

    def independent(self, which: int | None = None) -> int:
        """The ships that give that row of `logs`, or any, with sisters counted once."""
        known = ~(np.isnan(self.logs).all(0) if which is None else np.isnan(self.logs[which]))
        return len(set(self.training.sisters[self.rows[known]].tolist()))


class FreeCoefficient(NamedTuple):
    part: int
    name: str
    start: float
    unit: float = 0.0  # for a start of zero: a value that changes the formula by about its own size

    def at(self, parameter: Array) -> Array:
        return self.start * np.exp(parameter) + self.unit * parameter


@dataclass(frozen=True)
class SumFit:
    parts: list[FormulaTerm]
    part_logs: Array  # by part and observed ship, without correction factors
    errors: Array  # log errors with each ship's sister group left out, shaped as the observations
    linearised: Linearised


@dataclass(frozen=True)
class _State:
    log_scales: Array
    part_logs: Array
    residuals: Array
    jacobian: Array
    contrasts: Array  # of each part's log scale, by the parameters


def determined(
    parts: Sequence[FormulaTerm], observed: Observations, wanted: Sequence[tuple[int, str]]
) -> list[FreeCoefficient]:
    """Without the coefficients that only scale their formula, or that have no effect for these ships."""
    free = []
    for k, name in wanted:
        start = parts[k].coefficients[name]
        unit = 0.0 if start else _unit(parts[k], name, observed.arguments[k], observed.part_logs[k])
        free.append(FreeCoefficient(k, name, start, unit))
    kept = []
    for k, part in enumerate(parts):
        if own := [one for one in free if one.part == k]:
            _, gradients = _log_and_gradients(part, own, np.zeros(len(own)), observed.arguments[k])
            kept += [one for one, spread in zip(own, gradients.std(1), strict=True) if spread > 1e-6]
    return kept


def _unit(part: FormulaTerm, name: str, arguments: Arguments, logs: Array) -> float:
    for trial in np.logspace(-15, 3, 7).tolist():
        moved = replace(part, coefficients=part.coefficients | {name: trial}).apply(arguments)
        if (effect := float(np.abs(np.log(moved) - logs).max())) > 1e-6:
            return trial / effect
    return 0.0


def _log_and_gradients(
    part: FormulaTerm, free: Sequence[FreeCoefficient], parameters: Array, arguments: Arguments
) -> tuple[Array, Array]:
    """The logarithm of a part before the fit scales it, and its slope on each parameter."""
    trials = parameters + _DIFFERENCE * np.eye(len(free) + 1, len(free), -1)
    columns = {one.name: one.at(trials[:, [j]]) for j, one in enumerate(free)}

    def value(coefficients: Mapping[str, Array | float]) -> Array:
        return replace(part, coefficients=part.coefficients | coefficients).apply(arguments)  # type: ignore[operator]

    try:
        values = value(columns)  # all trials in one call
    except ValueError:  # the points of an interpolation cannot be arrays
        values = np.array([value({n: c[i, 0] for n, c in columns.items()}) for i in range(len(trials))])
    logs = np.log(values)
    return logs[0], (logs[1:] - logs[0]) / _DIFFERENCE


@dataclass(frozen=True)
class SumProblem:
    """Parameters: the log of a common scale, of each part's own scale, and of each coefficient's factor."""

    parts: list[FormulaTerm]
    observed: Observations
    log_factors: Array  # of each observed ship's correction factors
    own_scale: list[int]
    free: list[FreeCoefficient]

    def fit(self, shrinkage: float) -> SumFit | None:
        """None if the steps do not converge."""
        weights, count = self._weights, 1 + len(self.own_scale) + len(self.free)
        parameters = np.zeros(count)
        state = self._at(parameters)
        parameters[0] = level = weights @ state.residuals / weights.sum()
        state = replace(state, residuals=state.residuals - level)
        for _ in range(_MOST_STEPS):
            x, residuals = state.jacobian, state.residuals
            centred = residuals - weights @ residuals / weights.sum()
            variance = weights @ centred**2 / max(np.count_nonzero(weights) - count, 1)
            penalty = shrinkage * variance / _FACTOR_SD**2 * (np.arange(count) > 0)
            problem = LeastSquares(x, residuals + x @ parameters, weights, penalty)
            step = problem.solve() - parameters
            gain = step @ problem.normal_matrix @ step
            if np.abs(step).max() < _SMALL_STEP or gain < _SMALL_IN_ERRORS**2 * variance:
                return self._solved(problem)
            if (moved := self._advance(parameters, step, problem)) is None:
                return None
            parameters, state = moved
        return None

    @cached_property
    def _cells(self) -> tuple[Array, ...]:
        """For each residual, its row and column in the observations."""
        return np.nonzero(~np.isnan(self.observed.logs))

    @cached_property
    def _weights(self) -> Array:
        (which, ship), observed = self._cells, self.observed
        redundant = (which == 0) & (len(observed.logs) > 1) & ~np.isnan(observed.logs[1:, ship]).any(0)
        return observed.training.weights[observed.rows[ship]] * ~redundant

    @cached_property
    def _scale_contrasts(self) -> Array:
        contrasts = np.zeros((len(self.parts), 1 + len(self.own_scale) + len(self.free)))
        contrasts[:, 0] = 1
        contrasts[self.own_scale, 1 + np.arange(len(self.own_scale))] = 1
        return contrasts

    @cached_property
    def _columns(self) -> dict[int, list[int]]:
        """By part: the parameters of its free coefficients."""
        columns: dict[int, list[int]] = {}
        for j, one in enumerate(self.free, 1 + len(self.own_scale)):
            columns.setdefault(one.part, []).append(j)
        return columns

    def _advance(self, parameters: Array, step: Array, problem: LeastSquares) -> tuple[Array, _State] | None:
        """The longest part of the step that lowers the penalised sum of squares."""

        def cost(residuals: Array, at: Array) -> float:
            return problem.weights @ residuals**2 + problem.penalty @ at**2

        before = cost(problem.y - problem.x @ parameters, parameters)
        step = step / max(1, np.abs(step).max())
        for halvings in range(_MOST_HALVINGS):
            trial = parameters + step / 2**halvings
            state = self._at(trial)
            if cost(state.residuals, trial) <= before and np.isfinite(state.jacobian).all():
                return trial, state
        return None

    def _at(self, parameters: Array) -> _State:
        observed, contrasts = self.observed, self._scale_contrasts.copy()
        logs, log_scales = observed.part_logs.copy(), contrasts @ parameters
        of_part = np.zeros((*logs.shape, len(parameters)))
        for k, columns in self._columns.items():
            free = [one for one in self.free if one.part == k]
            own, gradients = _log_and_gradients(
                self.parts[k], free, parameters[columns], observed.arguments[k]
            )
            # A part keeps its mean as its coefficients change. Otherwise exponent and scale are correlated.
            log_scales[k] += (logs[k] - own).mean()
            logs[k], of_part[k][:, columns], contrasts[k, columns] = own, gradients.T, -gradients.mean(1)
        of_part += contrasts[:, None, :]
        logs += log_scales[:, None]
        with np.errstate(all="ignore"):
            values = np.exp(logs)
            total = values.sum(0)
            predicted, jacobian = np.log(total)[None], np.einsum("kn,knp->np", values / total, of_part)[None]
        if len(observed.logs) > 1:
            predicted, jacobian = np.vstack([predicted, logs]), np.vstack([jacobian, of_part])
        residuals = (observed.logs - predicted - self.log_factors)[self._cells]
        return _State(log_scales, logs, residuals, jacobian[self._cells], contrasts)

    def _solved(self, problem: LeastSquares) -> SumFit | None:
        """The last step is the solution of a linear problem, which a library can give."""
        training, first = self.observed.training, 1 + len(self.own_scale)
        parameters = training.solve(problem)
        state = self._at(parameters)
        if not np.isfinite(state.residuals).all():
            return None
        scales = (np.exp(state.log_scales) * [part.scale for part in self.parts]).tolist()
        values = [float(one.at(x)) for one, x in zip(self.free, parameters[first:], strict=True)]
        parts = []
        for k, part in enumerate(self.parts):
            changed = {one.name: x for one, x in zip(self.free, values, strict=True) if one.part == k}
            parts.append(replace(part, coefficients=part.coefficients | changed, scale=scales[k]))

        rows = self.observed.rows[self._cells[1]]
        sisters = training.sisters[rows]
        errors = np.full(self.observed.logs.shape, np.nan)
        errors[self._cells] = problem.leave_sisters_out(sisters) - problem.x @ parameters - state.residuals
        names = [f"{part.formula_id}.scale" for part in parts]
        names += [f"{parts[one.part].formula_id}.{one.name}" for one in self.free]
        units = np.array([one.unit or 1.0 for one in self.free])
        contrasts = np.vstack([state.contrasts, np.eye(len(parameters))[first:] * units[:, None]])
        logged = [True] * len(parts) + [not one.unit for one in self.free]
        linearised = Linearised(problem, rows, names, contrasts, [*scales, *values], logged, sisters)
        return SumFit(parts, state.part_logs, errors, linearised)
