"""Calibrate a published formula for one ship type: as published, with a scale factor, and refitted.

The fit is least squares on logarithms. A ship gives one residual for each group weight that it has, and one
for its total unless it has all three group weights. Each free coefficient is its published value times a
factor that is drawn toward one, so it keeps its sign.
"""

from dataclasses import dataclass, replace

import numpy as np

from regressions import model_ids
from regressions.fitting.folds import stratified_sample
from regressions.fitting.least_squares import LeastSquares
from regressions.fitting.training import Linearised, ModelFit, TrainingSet
from regressions.formula_sums import GROUP_WEIGHTS, FormulaModel, FormulaSum, FormulaTerm
from regressions.settings import Settings
from regressions.ship_arrays import Array

FEWEST_TO_SCALE, FEWEST_TO_REFIT = 3, 10  # ships, with sisters counted once
MOST_SHIPS = 1500  # of one type; a sample this large determines a few coefficients well
_FACTOR_SD = 0.3  # prior standard deviation of the logarithm of each factor
_MOST_STEPS, _CONVERGED, _DIFFERENCE = 40, 1e-3, 1e-6


def fit_formula_sum(
    formula_sum: FormulaSum, training: TrainingSet, settings: Settings
) -> dict[str, ModelFit[FormulaModel]]:
    """The stages that the number of ships allows. `training` may hold ships with group weights only."""
    if len(training) <= MOST_SHIPS:
        return _fit_stages(formula_sum, training, settings)
    rows = stratified_sample(training.inputs.ships.types, training.sisters, MOST_SHIPS)
    fits = {}
    for stage, fit in _fit_stages(formula_sum, training.take(rows), settings).items():
        cross_validated = fit.model.predict(training.inputs)
        cross_validated[rows] = fit.cross_validated
        linearised = fit.linearised and replace(fit.linearised, rows=rows[fit.linearised.rows])
        fits[stage] = ModelFit(fit.model, cross_validated, linearised=linearised)
    return fits


def _fit_stages(
    formula_sum: FormulaSum, training: TrainingSet, settings: Settings
) -> dict[str, ModelFit[FormulaModel]]:
    published = formula_sum.published
    fits = {model_ids.PUBLISHED: ModelFit(published, published.predict(training.inputs))}
    if settings.formulas and not {part.formula_id for part in published.parts} & set(settings.formulas):
        return fits
    observed = _Observations.of(published, training)
    if observed.independent() < FEWEST_TO_SCALE:
        return fits
    weighed = [k for k in range(1, len(observed.logs)) if observed.independent(k) >= FEWEST_TO_SCALE]
    fits[model_ids.SCALED] = _Problem(published.parts, observed, [k - 1 for k in weighed], []).fit(
        settings.shrinkage
    )

    parts = [_with_fixed(part, settings) for part in published.parts]
    free = [
        (k, name) for k, part in enumerate(parts) for name in _free(formula_sum, k, part, observed, settings)
    ]
    asked = any(name.partition(".")[0] == formula_sum.lead for name in [*settings.free, *settings.fixed])
    enough = min(FEWEST_TO_SCALE + len(free), FEWEST_TO_REFIT) if asked else FEWEST_TO_REFIT
    observed = _Observations.of(FormulaModel(parts), training)
    if observed.independent() >= enough:
        own_scale = list(range(len(parts))) if len(parts) > 1 else []
        fits[model_ids.REFITTED] = (
            _Problem(parts, observed, own_scale, free).identified().fit(settings.shrinkage)
        )
    return fits


def _with_fixed(part: FormulaTerm, settings: Settings) -> FormulaTerm:
    fixed = {name: settings.fixed.get(f"{part.formula_id}.{name}") for name in part.coefficients}
    return replace(part, coefficients=part.coefficients | {n: v for n, v in fixed.items() if v is not None})


def _free(
    formula_sum: FormulaSum, k: int, part: FormulaTerm, observed: "_Observations", settings: Settings
) -> list[str]:
    """The user's choice; else those of the formula under test, and of any part with many group weights."""
    if chosen := [name for name in part.coefficients if f"{part.formula_id}.{name}" in settings.free]:
        return chosen
    if part.formula_id != formula_sum.lead and observed.independent(k + 1) < FEWEST_TO_REFIT:
        return []
    held = {name for name in part.coefficients if f"{part.formula_id}.{name}" in settings.fixed}
    return [name for name in part.coefficients if name not in {*held, *part.formula.fixed}]


@dataclass(frozen=True)
class _Observations:
    training: TrainingSet
    usable: Array  # the training rows that the formulas can be calculated for
    arguments: list[dict[str, Array | float]]  # by part, for those rows
    logs: Array  # the total, then each group's weight; NaN where unknown

    @classmethod
    def of(cls, model: FormulaModel, training: TrainingSet) -> "_Observations":
        usable = np.flatnonzero(np.isfinite(model.predict(training.inputs)))
        values = {name: column[usable] for name, column in training.inputs.at("all").values.items()}
        targets = [training.target, *(GROUP_WEIGHTS if len(model.parts) > 1 else ())]
        logs = np.log([training.inputs.ships.values[target][usable] for target in targets])
        return cls(training, usable, [part.formula.arguments(values) for part in model.parts], logs)

    def independent(self, which: int | slice = slice(None)) -> int:
        known = ~np.isnan(np.atleast_2d(self.logs[which])).all(0)
        return len(np.unique(self.training.sisters[self.usable][known]))


@dataclass(frozen=True)
class _Problem:
    """Parameters: the log of a common scale, of each part's own scale, and of each coefficient's factor."""

    parts: list[FormulaTerm]
    observed: _Observations
    own_scale: list[int]
    free: list[tuple[int, str]]

    def identified(self) -> "_Problem":
        """Without the coefficients that only scale their formula, or that have no effect for these ships."""
        gradients = self._gradients(self.parts, self._logs(self.parts))
        return replace(
            self, free=[one for one, g in zip(self.free, gradients, strict=True) if g.std() > 1e-6]
        )

    def fit(self, shrinkage: float) -> ModelFit[FormulaModel]:
        observed, training = self.observed, self.observed.training
        which, ship = np.nonzero(~np.isnan(observed.logs))
        redundant = (which == 0) & (len(observed.logs) > 1) & ~np.isnan(observed.logs[1:, ship]).any(0)
        weights = training.weights[observed.usable][ship] * ~redundant
        levels = self._logs(self.parts).mean(1)
        parameters = np.zeros(1 + len(self.own_scale) + len(self.free))
        state = self._at(parameters, levels)
        for _ in range(_MOST_STEPS):
            x, residuals = state.jacobian[which, ship], (observed.logs - state.predicted)[which, ship]
            centred = residuals - np.average(residuals, weights=weights)
            variance = weights @ centred**2 / max(np.count_nonzero(weights) - len(parameters), 1)
            penalty = shrinkage * variance / _FACTOR_SD**2 * (np.arange(len(parameters)) > 0)
            problem = LeastSquares(x, residuals + x @ parameters, weights, penalty)
            step = problem.solve() - parameters
            moved = self._advance(parameters, step, levels, problem, which, ship)
            if moved is None:
                break
            parameters, state = moved
            if np.abs(step).max() < _CONVERGED:
                break

        rows = observed.usable[ship]
        shift = problem.leave_sisters_out(training.sisters[rows]) - problem.x @ parameters
        cross_validated = np.full(len(training), np.nan)
        cross_validated[rows[which == 0]] = (state.predicted[which, ship] + shift)[which == 0]
        return ModelFit(
            FormulaModel(state.parts), cross_validated, linearised=self._linearised(problem, rows, state)
        )

    def _advance(
        self, parameters: Array, step: Array, levels: Array, problem: LeastSquares, which: Array, ship: Array
    ) -> "tuple[Array, _State] | None":
        """The longest part of the step that lowers the penalised sum of squares."""

        def cost(residuals: Array, at: Array) -> float:
            return problem.weights @ residuals**2 + np.sum(problem.penalty * at**2)

        before = cost(problem.y - problem.x @ parameters, parameters)
        step = step / max(1, np.abs(step).max())
        for share in 0.5 ** np.arange(8):
            state = self._at(parameters + share * step, levels)
            after = cost((self.observed.logs - state.predicted)[which, ship], parameters + share * step)
            if after <= before and np.isfinite(state.jacobian).all():
                return parameters + share * step, state
        return None

    def _at(self, parameters: Array, levels: Array) -> "_State":
        scales, factors = np.split(parameters, [1 + len(self.own_scale)])
        parts = list(self.parts)
        for (k, name), factor in zip(self.free, np.exp(factors).tolist(), strict=True):
            parts[k] = _times(parts[k], name, factor)
        logs = self._logs(parts)
        gradients = self._gradients(parts, logs)

        # A part keeps its mean as its coefficients change. Otherwise exponent and scale would be correlated.
        of_part = np.zeros((len(parts), logs.shape[1], len(parameters)))
        contrasts = np.zeros((len(parts), len(parameters)))
        contrasts[:, 0] = 1
        contrasts[self.own_scale, 1 + np.arange(len(self.own_scale))] = 1
        log_scales = contrasts[:, : len(scales)] @ scales + levels - logs.mean(1)
        for j, ((k, _), gradient) in enumerate(zip(self.free, gradients, strict=True), len(scales)):
            of_part[k, :, j], contrasts[k, j] = gradient, -gradient.mean()
        of_part += contrasts[:, None, :]
        logs += log_scales[:, None]

        with np.errstate(all="ignore"):
            total = np.log(np.exp(logs).sum(0))
            of_total = (np.exp(logs - total)[:, :, None] * of_part).sum(0)
            parts = [replace(p, scale=s) for p, s in zip(parts, np.exp(log_scales).tolist(), strict=True)]
        count = len(self.observed.logs)
        return _State(
            parts, np.vstack([total, logs])[:count], np.stack([of_total, *of_part])[:count], contrasts
        )

    def _logs(self, parts: list[FormulaTerm]) -> Array:
        return np.log([part.apply(given) for part, given in zip(parts, self.observed.arguments, strict=True)])

    def _gradients(self, parts: list[FormulaTerm], logs: Array) -> list[Array]:
        """Of a part's logarithm, by the logarithm of each free coefficient."""
        nudged = [
            _times(parts[k], name, 1 + _DIFFERENCE).apply(self.observed.arguments[k]) for k, name in self.free
        ]
        return [
            (np.log(value) - logs[k]) / _DIFFERENCE for value, (k, _) in zip(nudged, self.free, strict=True)
        ]

    def _linearised(self, problem: LeastSquares, rows: Array, state: "_State") -> Linearised:
        parts = state.parts
        labels = [f"{part.formula_id}.scale" for part in parts]
        labels += [f"{parts[k].formula_id}.{name}" for k, name in self.free]
        values = [part.scale for part in parts] + [parts[k].coefficients[name] for k, name in self.free]
        contrasts = np.vstack([state.contrasts, np.eye(problem.x.shape[1])[1 + len(self.own_scale) :]])
        return Linearised(problem, rows, labels, contrasts, values, [True] * len(labels))


@dataclass(frozen=True)
class _State:
    parts: list[FormulaTerm]
    predicted: Array  # logs, shaped as the observations
    jacobian: Array
    contrasts: Array  # of each part's log scale, by the parameters


def _times(part: FormulaTerm, name: str, factor: float) -> FormulaTerm:
    return replace(part, coefficients={**part.coefficients, name: part.coefficients[name] * factor})
