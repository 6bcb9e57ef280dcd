"""Calibrate the formulas of one target: as published, scaled and refitted, and choose the stage to offer.

docs/calibrate.md has the method.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from regressions.calibrated_formula import CalibratedFormula, Refusal, limits_of, outside
from regressions.fitting.correction_factors import FactorFit, fit_factors
from regressions.fitting.folds import stratified_sample
from regressions.fitting.gauss_newton import Observations, SumFit, SumProblem, determined
from regressions.fitting.training import Linearised, ModelFit, TrainingSet
from regressions.formula_sums import GROUP_WEIGHTS, FormulaSum, FormulaTerm, formula_sums
from regressions.imputation import LENGTHS
from regressions.model_ids import CALIBRATED, PUBLISHED, REFITTED, SCALED
from regressions.settings import Settings
from regressions.ship_arrays import Array

FEWEST_TO_SCALE, FEWEST_TO_REFIT = 3, 10  # ships, with sisters counted once
MOST_SHIPS = 1500  # of one type; a sample this large determines a few coefficients well
# Lightship's own judgement: a refit may at most halve or double a part's share of the lightship.
MOST_CHANGE_OF_SHARE = 2.0
_SMALLER, _LARGER = (0.8, 0.9), (1.1, 1.2)  # the hulls beyond the fleet on which a refit is tried
_CLEAR_GAIN = 1.0  # standard errors, by which a stage must beat the simpler one

Stages = dict[str, ModelFit[CalibratedFormula]]


def fit_formulas(by_type: Mapping[str, TrainingSet], settings: Settings) -> Iterator[tuple[str, str, Stages]]:
    """Each formula sum's id, a type, and its stages. The ships may have group weights only."""
    sums: dict[str, dict[str, FormulaSum]] = {}
    for ship_type, training in by_type.items():
        for formula_sum in formula_sums(training.target, ship_type):
            sums.setdefault(formula_sum.id, {})[ship_type] = formula_sum
    for sum_id, of_types in sums.items():
        fitters = {name: _Fitter.of(one, by_type[name], settings) for name, one in of_types.items()}
        chosen = {name: fitter.residuals() for name, fitter in fitters.items() if fitter.chosen}
        factors = fit_factors(by_type, chosen)
        for ship_type, fitter in fitters.items():
            yield sum_id, ship_type, fitter.stages(factors.get(ship_type))


@dataclass(frozen=True)
class _Stage:
    model: CalibratedFormula
    observed: Observations
    errors: Array  # log errors with each ship's sister group left out, shaped as the observations
    linearised: Linearised | None = None

    def misses(self) -> Array:
        """Each training ship's mean absolute error, over its total and its groups; NaN if it has none."""
        known = ~np.isnan(self.errors)
        found = np.full(len(self.observed.training), np.nan)
        with np.errstate(invalid="ignore"):
            found[self.observed.rows] = np.abs(np.expm1(self.errors)).sum(0, where=known) / known.sum(0)
        return found

    def beats(self, simpler: "_Stage") -> bool:
        """Whether its error is smaller by more than chance would explain."""
        gains = simpler.misses() - self.misses()
        known = ~np.isnan(gains)
        _, group = np.unique(self.observed.training.sisters[known], return_inverse=True)
        if (count := group.max(initial=0) + 1) < FEWEST_TO_SCALE:
            return False
        gain, of_groups = gains[known].mean(), np.bincount(group, gains[known] - gains[known].mean())
        standard_error = np.sqrt(of_groups @ of_groups * count / (count - 1)) / known.sum()
        return bool(gain > _CLEAR_GAIN * standard_error)

    def model_fit(self) -> ModelFit[CalibratedFormula]:
        observed, training = self.observed, self.observed.training
        sampled = len(observed.rows) == MOST_SHIPS  # the other ships were not in the fit
        logs = self.model.predict(training.inputs) if sampled else np.full(len(training), np.nan)
        logs[observed.rows] = observed.logs[0] + self.errors[0]
        return ModelFit(self.model, logs, linearised=self.linearised)


@dataclass(frozen=True)
class _Fitter:
    """One formula sum on the ships of one type."""

    formula_sum: FormulaSum
    settings: Settings
    published: _Stage

    @classmethod
    def of(cls, formula_sum: FormulaSum, training: TrainingSet, settings: Settings) -> "_Fitter":
        parts = formula_sum.published.parts
        model, observed = CalibratedFormula(parts, PUBLISHED, limits_of(parts)), _observe(parts, training)
        logs = np.vstack([np.log(np.exp(observed.part_logs).sum(0)), observed.part_logs])
        return cls(formula_sum, settings, _Stage(model, observed, logs[: len(observed.logs)] - observed.logs))

    @property
    def chosen(self) -> bool:
        named = self.settings.formulas
        return not named or any(part.formula_id in named for part in self.published.model.parts)

    def residuals(self) -> Array:
        """ln(actual / published) for each training ship; NaN for one that is not used."""
        observed = self.published.observed
        found = np.full(len(observed.training), np.nan)
        found[observed.rows] = -self.published.errors[0]
        return found

    def stages(self, factors: FactorFit | None) -> Stages:
        """Those that the number of ships allows, and as CALIBRATED the one that is offered."""
        stages, observed = {PUBLISHED: self.published}, self.published.observed
        if factors is None or observed.independent() < FEWEST_TO_SCALE:
            return {PUBLISHED: self.published.model_fit()}
        groups = range(len(observed.logs) - 1)
        weighed = [k for k in groups if observed.independent(k + 1) >= FEWEST_TO_SCALE]
        problem = SumProblem(self.published.model.parts, observed, _logs(factors, observed), weighed, [])
        if scaled := problem.fit(self.settings.shrinkage):
            stages[SCALED] = self._stage(SCALED, scaled, observed, factors)
        refitted = self._refit(factors.without_size(), weighed)
        if isinstance(refitted, _Stage):
            stages[REFITTED] = refitted

        fits = {name: stage.model_fit() for name, stage in stages.items()}
        offered = fits[self._offered(stages)]
        refusal = "" if isinstance(refitted, _Stage) else refitted
        return fits | {CALIBRATED: replace(offered, model=replace(offered.model, refusal=refusal))}

    def _offered(self, stages: dict[str, _Stage]) -> str:
        """A stage replaces a simpler one only if it is clearly better, or the user said how to refit."""
        if REFITTED in stages and self._directed(*self.formula_sum.id.split("+")):
            return REFITTED
        best = PUBLISHED
        for name in list(stages)[1:]:
            if stages[name].beats(stages[best]):
                best = name
        return best

    def _directed(self, *formula_ids: str) -> bool:
        settings = self.settings
        return any(name.partition(".")[0] in formula_ids for name in [*settings.free, *settings.fixed])

    def _refit(self, factors: FactorFit, weighed: list[int]) -> _Stage | Refusal:
        """Or the reason why it is not kept, which is empty if the ships are too few to try."""
        observed, published = self.published.observed, self.published.model.parts
        parts = [_with_fixed(k, part, observed, self.settings) for k, part in enumerate(published)]
        wanted = [(k, name) for k, part in enumerate(parts) for name in self._free(k, part)]
        enough = FEWEST_TO_REFIT
        if self._directed(self.formula_sum.lead):
            enough = min(FEWEST_TO_SCALE + len(wanted), enough)
        if parts != published:
            observed = _observe(parts, observed.training)
        if observed.independent() < enough:
            return ""
        free, log_factors = determined(parts, observed, wanted), _logs(factors, observed)
        every = list(range(len(parts))) if len(parts) > 1 else []
        # If the parts run apart with a scale factor each, those without group weights are tried with one.
        for own_scale in [every] if every == weighed else [every, weighed]:
            fit = SumProblem(parts, observed, log_factors, own_scale, free).fit(self.settings.shrinkage)
            if fit and _keeps_shares(fit, observed, weighed) and _stays_positive(parts, fit.parts, observed):
                return self._stage(REFITTED, fit, observed, factors)
        return "implausible_part" if fit else "not_converged"

    def _free(self, k: int, part: FormulaTerm) -> list[str]:
        """The user's choice; else those of the formula under test, and of a part with many group weights."""
        settings, observed = self.settings, self.published.observed
        if chosen := [name for name in part.coefficients if f"{part.formula_id}.{name}" in settings.free]:
            return chosen
        if part.formula_id != self.formula_sum.lead and observed.independent(k + 1) < FEWEST_TO_REFIT:
            return []
        held = {name for name in part.coefficients if f"{part.formula_id}.{name}" in settings.fixed}
        return [name for name in part.coefficients if name not in {*held, *part.formula.fixed}]

    def _stage(self, name: str, fit: SumFit, observed: Observations, factors: FactorFit) -> _Stage:
        model = CalibratedFormula(fit.parts, name, self.published.model.limits, factors.factors)
        errors = fit.errors + (factors.of_size + factors.of_features)[observed.rows]
        return _Stage(model, observed, errors, replace(fit.linearised, shared=factors.linearised))


def _observe(parts: list[FormulaTerm], training: TrainingSet) -> Observations:
    """The ships that are not outside the range of the formulas, and that these can be calculated for."""
    values, ships = training.inputs.at("all").values, training.inputs.ships
    arguments = [part.formula.arguments(values) for part in parts]
    logs = np.empty((len(parts), len(training)))
    for k, part in enumerate(parts):
        logs[k] = np.log(part.apply(arguments[k]))
    rows = np.flatnonzero(np.isfinite(logs).all(0) & ~outside(limits_of(parts), values))
    rows = rows[stratified_sample(ships.types[rows], training.sisters[rows], MOST_SHIPS)]
    if len(rows) < len(training):
        arguments = [{n: x[rows] if np.ndim(x) else x for n, x in one.items()} for one in arguments]  # type: ignore[index]
    targets = [training.target, *(GROUP_WEIGHTS if len(parts) > 1 else ())]
    actual = np.log([ships.values[target][rows] for target in targets])
    return Observations(training, rows, list(arguments), logs[:, rows], actual)


def _logs(factors: FactorFit, observed: Observations) -> Array:
    training = observed.training
    return np.log(factors.factors.product(training.inputs) * np.ones(len(training)))[observed.rows]


def _with_fixed(k: int, part: FormulaTerm, observed: Observations, settings: Settings) -> FormulaTerm:
    """With the values that the user gives. The fit starts with the part as heavy as it was."""
    fixed = {name: settings.fixed.get(f"{part.formula_id}.{name}") for name in part.coefficients}
    changed = replace(
        part, coefficients=part.coefficients | {n: v for n, v in fixed.items() if v is not None}
    )
    if changed == part:
        return part
    changes = observed.part_logs[k] - np.log(changed.apply(observed.arguments[k]))
    known = changes[np.isfinite(changes)]
    return replace(changed, scale=float(np.exp(known.mean()))) if len(known) else changed


def _keeps_shares(fit: SumFit, observed: Observations, weighed: list[int]) -> bool:
    """Totals alone say little of the split, so a part without group weights must stay near its share."""
    before, after = (logs - np.log(np.exp(logs).sum(0)) for logs in (observed.part_logs, fit.part_logs))
    return bool((np.abs(np.delete(after - before, weighed, 0)) <= np.log(MOST_CHANGE_OF_SHARE)).all())


def _stays_positive(before: list[FormulaTerm], after: list[FormulaTerm], observed: Observations) -> bool:
    """Whether each part still gives a value a little beyond the shortest and the longest ship."""
    values = observed.training.inputs.at("all").values
    lengths = np.nan_to_num(values["lpp_m"][observed.rows])
    rows = observed.rows[[lengths.argmin()] * len(_SMALLER) + [lengths.argmax()] * len(_LARGER)]
    scales = np.array([*_SMALLER, *_LARGER])
    beyond = {name: column[rows] * (scales if name in LENGTHS else 1) for name, column in values.items()}
    return not any(
        (np.isnan(new.value(beyond)) & np.isfinite(old.value(beyond))).any()
        for old, new in zip(before, after, strict=True)
        if new.coefficients != old.coefficients
    )
