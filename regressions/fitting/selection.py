"""Choose the model for each type, and the width of its interval, from leave-sisters-out errors alone."""

from dataclasses import replace

import numpy as np
from scipy.special import stdtrit

from regressions import model_ids
from regressions.fitted_models import COVERAGE, Evidence, ModelChoice, published_choices
from regressions.fitting.candidates import Candidates
from regressions.fitting.formula_refit import FEWEST_TO_SCALE
from regressions.formula_sums import formula_sums
from regressions.formulas.declaration import LIGHTSHIP
from regressions.imputation import LENGTHS, LEVELS, ModelInputs
from regressions.ship_arrays import Array
from regressions.simple_models import Model, centre_family
from warehouse.ship_types import SHIP_TYPES

BLENDED = [model_ids.PROCESS["all"], model_ids.POOLED_LINEAR]
# Of a type's many models, one may beat the pooled model by accident. So it must be clearly better.
_FEWEST_FOR_OWN_MODEL, _CLEAR_WIN_T = 10, 2.5
_FEWEST_FOR_RATIO = 5  # sister groups of a centre family
_FEWEST_FOR_QUANTILE = 60
_FEWEST_FAMILIES_TO_BORROW = 3
_FIXED_SCALES = np.exp(np.linspace(-1.2, 1.2, 49))


def choose(candidates: Candidates) -> dict[str, dict[str, list[ModelChoice]]]:
    """By level of input and type, the choices in the order in which they are tried."""
    if candidates.training.target != LIGHTSHIP:
        by_type = {name: _centre_choices(candidates, name) for name in SHIP_TYPES}
        return dict.fromkeys(LEVELS, by_type)
    chosen = {}
    for level in LEVELS:
        pooled = _best_pooled(candidates, level)
        chosen[level] = {name: _weight_choices(candidates, name, pooled) for name in SHIP_TYPES}
    return chosen


def half_width(standard_errors: Array) -> float:
    """The multiple of the spread that holds 90 % of new errors: conformal, or Student's if they are few."""
    count = len(standard_errors)
    if count < _FEWEST_FOR_QUANTILE:
        return float(stdtrit(count - 1, (1 + COVERAGE) / 2) * _rms(standard_errors))
    return float(np.sort(np.abs(standard_errors))[int(np.ceil((count + 1) * COVERAGE)) - 1])


def _rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def _errors(candidates: Candidates, choice: ModelChoice) -> Array:
    return np.mean([candidates.errors[member] for member in choice.members], axis=0)


def _best_pooled(candidates: Candidates, level: str) -> ModelChoice | None:
    process = model_ids.PROCESS[level]
    if process not in candidates.pooled:
        return None
    options = {process: [process]}
    if level == "all":
        options |= {model_ids.POOLED_LINEAR: [model_ids.POOLED_LINEAR], model_ids.BLEND: BLENDED}
    choices = [ModelChoice(model, members, "own", 0, spread=process) for model, members in options.items()]
    best = min(choices, key=lambda choice: np.nanmean(np.abs(_errors(candidates, choice))))
    standard = _errors(candidates, best) / candidates.error_sds[process]
    return replace(best, half_width=half_width(standard[~np.isnan(standard)]))


def _weight_choices(candidates: Candidates, ship_type: str, pooled: ModelChoice | None) -> list[ModelChoice]:
    ships = candidates.training.inputs.ships
    weighed = ships.knows(LIGHTSHIP)
    own = weighed & (ships.types == ship_type)
    if pooled is None:
        return _unpooled(candidates, ship_type, own)
    if own.any():
        # A type's own model never takes over, for only the pooled one is built to rise with every dimension.
        return [replace(pooled, ships=int((own & ships.built).sum()))]
    families = {SHIP_TYPES[name].family for name in np.unique(ships.types[weighed]).tolist()}
    evidence: Evidence = "related" if SHIP_TYPES[ship_type].family in families else "unrelated"
    borrowed = replace(pooled, evidence=evidence)
    own_formula = any(
        len(formula_sum.published.parts) == 1 and not formula_sum.is_own
        for formula_sum in formula_sums(LIGHTSHIP, ship_type)
    )
    if own_formula or (evidence == "unrelated" and len(families) < _FEWEST_FAMILIES_TO_BORROW):
        return [*_published(candidates, ship_type, own), borrowed]
    return [borrowed]


def _centre_choices(candidates: Candidates, ship_type: str) -> list[ModelChoice]:
    """The sum follows the ship's own build, so a ratio comes before it only if it is clearly better."""
    ships = candidates.training.inputs.ships
    of_type = ships.types == ship_type
    in_family = np.isin(ships.types, [t for t in SHIP_TYPES if centre_family(t) == centre_family(ship_type)])
    related, borrowed = [], []
    for model, width in sorted(
        candidates.half_widths.items(), key=lambda one: not _beats_the_sum(candidates, one[0], in_family)
    ):
        fitted = ~np.isnan(candidates.errors[model])
        if (own := of_type & fitted).any() or (in_family & fitted).any():
            evidence: Evidence = "own" if own.any() else "related"
            choice = ModelChoice(model, [model], evidence, int((own & ships.built).sum()), width, model)
            related += [*_clearly_better(candidates, choice, ship_type), choice]
        for_any_type = model if model == model_ids.BUILT_UP else model_ids.staged(model, model_ids.BORROWED)
        borrowed.append(ModelChoice(for_any_type, [for_any_type], "unrelated", 0))
    return [
        *related,
        *_published(candidates, ship_type, of_type & ships.knows(candidates.training.target)),
        *borrowed,
    ]


def _beats_the_sum(candidates: Candidates, model: str, among: Array) -> bool:
    if model_ids.BUILT_UP not in candidates.errors:
        return False
    gains = np.abs(candidates.errors[model_ids.BUILT_UP]) - np.abs(candidates.errors[model])
    rows = among & ~np.isnan(gains)
    _, group = np.unique(candidates.training.sisters[rows], return_inverse=True)
    return group.max(initial=0) + 1 >= _FEWEST_FOR_RATIO and _clear_gain(gains[rows], group) > 0


def _clear_gain(gains: Array, group: Array) -> float:
    """The mean gain of the sister groups; zero if it may be chance."""
    gains = np.bincount(group, gains) / np.bincount(group)
    clear = gains.mean() > _CLEAR_WIN_T * gains.std(ddof=1) / np.sqrt(len(gains))
    return float(gains.mean()) if clear else 0.0


def _published(candidates: Candidates, ship_type: str, own: Array) -> list[ModelChoice]:
    count = int((own & candidates.training.inputs.ships.built).sum())
    return published_choices(candidates.training.target, ship_type, count)


def _unpooled(candidates: Candidates, ship_type: str, own: Array) -> list[ModelChoice]:
    """With too few ships for a pooled model: the scaled models, best first, then the published.

    The cubic number of one or two ships comes last, for a design that lacks the inputs of every formula.
    """
    training, tested, untested = candidates.training, [], []
    count = int((own & training.inputs.ships.built).sum())
    for model, by_type in candidates.by_type.items():
        scaled = model.endswith((model_ids.SCALED, model_ids.CUBIC_NUMBER))
        if ship_type in by_type and scaled and not model_ids.is_own(model):
            rows = own & ~np.isnan(candidates.errors[model])
            if len(np.unique(training.sisters[rows])) >= FEWEST_TO_SCALE:
                tested.append(
                    ModelChoice(model, [model], "own", count, half_width(candidates.errors[model][rows]))
                )
            else:
                untested.append(ModelChoice(model, [model], "own", count))
    tested.sort(key=lambda choice: choice.half_width or 0)
    return [*tested, *_published(candidates, ship_type, own), *untested]


def _clearly_better(candidates: Candidates, pooled_choice: ModelChoice, ship_type: str) -> list[ModelChoice]:
    """The best of the type's own models, if it is clearly better than the pooled one on the same ships."""
    training, against = candidates.training, _errors(candidates, pooled_choice)
    rows = np.flatnonzero((training.inputs.ships.types == ship_type) & ~np.isnan(against))
    _, group = np.unique(training.sisters[rows], return_inverse=True)
    if group.max(initial=0) + 1 < _FEWEST_FOR_OWN_MODEL:
        return []
    winners = {}
    for model, by_type in candidates.by_type.items():
        if ship_type in by_type and model_ids.split_stage(model)[1] in ("", model_ids.CALIBRATED):
            gains = np.abs(against[rows]) - np.abs(candidates.errors[model][rows])
            if gain := _clear_gain(gains, group):
                winners[model] = gain
    for model in sorted(winners, key=winners.__getitem__, reverse=True):
        if _rises(candidates.by_type[model][ship_type], training.inputs.take(rows[:: 1 + len(rows) // 20])):
            narrowing = _rms(candidates.errors[model][rows]) / _rms(against[rows])
            width = pooled_choice.half_width and pooled_choice.half_width * narrowing
            return [replace(pooled_choice, model=model, members=[model], half_width=width)]
    return []


def _rises(model: Model, inputs: ModelInputs) -> bool:
    """Whether the prediction for these ships rises at every step as their hulls are scaled up."""
    ships = inputs.ships.take(np.repeat(np.arange(len(inputs)), len(_FIXED_SCALES)))
    scales = np.tile(_FIXED_SCALES, len(inputs))
    scaled = replace(
        ships, values={**ships.values, **{name: ships.values[name] * scales for name in LENGTHS}}
    )
    predicted = model.predict(ModelInputs(scaled, inputs.imputer)).reshape(len(inputs), -1)
    return bool((np.diff(predicted) > 0).all())
