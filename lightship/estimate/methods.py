"""Every method that applies to a design: published beside calibrated, each with its measured error."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from lightship.estimate.offered import OUTSIDE, UNBEATEN, design_inputs, offer
from lightship.estimate.results import Estimate
from regressions import model_ids
from regressions.fitted_models import TARGETS
from regressions.formula_sums import FormulaSum, FormulaTerm, formula_sums
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.declaration import LIGHTSHIP
from regressions.imputation import ModelInputs
from regressions.ship_arrays import Array
from warehouse.fields import FIELDS
from warehouse.messages import Message, joined
from warehouse.ship_types import SHIP_TYPES

_RANGE_OF_COEFFICIENT = Message(
    "range_of_coefficient",
    "That range belongs to the published coefficient. The calibration uses ships of all sizes.",
)


@dataclass(frozen=True)
class MethodResult:
    """Errors are mean absolute and cross-validated, on ships of the type; None where there are none."""

    target: str
    id: str
    label: str
    published: float | None  # None for a model that exists only as fitted
    published_error_pct: float | None
    calibrated: float | None
    calibrated_error_pct: float | None
    stage: str  # of a calibrated formula: scaled, refitted, or published where nothing beats that
    validity: str  # against the formula's published range: inside, outside or unknown
    notes: list[Message]
    model: str = ""  # the id of the calibrated model, if it has one of its own
    factors: dict[str, float] = field(default_factory=dict)  # the correction factors in the calibrated figure


def methods(estimate: Estimate) -> list[MethodResult]:
    inputs = design_inputs(estimate)
    found = []
    for target in TARGETS:
        found += [
            _formula(estimate, inputs, target, formula_sum)
            for formula_sum in formula_sums(target, estimate.ship_type)
        ]
        found += _fitted(estimate, inputs, target)
    return found


def published_parts(method: MethodResult, ship_type: str) -> list[FormulaTerm]:
    """The published formulas that a method adds up. Empty for a fitted model, or without a figure."""
    found = [one for one in formula_sums(method.target, ship_type) if one.id == method.id]
    return found[0].published.parts if found and (method.published or method.calibrated) else []


def correction_note(formula: Formula) -> Message:
    """For a formula that Lightship uses in a corrected version."""
    return Message(
        "corrected_formula", "Formula {formula:quoted}: {why}", formula=formula.term, why=formula.judged
    )


def _formula(estimate: Estimate, inputs: ModelInputs, target: str, formula_sum: FormulaSum) -> MethodResult:
    values = inputs.at("all").own_values
    known = {name: float(column[0]) for name, column in values.items() if np.isfinite(column[0])}
    validities = [part.formula.validity(known, estimate.ship_type) for part in formula_sum.published.parts]
    validity = validities[[part.formula_id for part in formula_sum.published.parts].index(formula_sum.lead)]
    offered = offer(estimate, inputs, target, formula_sum.id)
    notes = [validity.reason] if validity.state == "outside" else []
    if offered and offered.outside:
        notes = [joined(*(one.reason for one in validities if one.state == "outside"), OUTSIDE)]
    elif offered and offered.stage == model_ids.PUBLISHED:
        notes.append(UNBEATEN)
    elif offered and notes and not CATALOGUE[formula_sum.lead].valid:
        notes = [joined(validity.reason, _RANGE_OF_COEFFICIENT)]
    notes += [correction_note(part.formula) for part in formula_sum.published.parts if part.formula.judged]
    needed = dict.fromkeys(name for part in formula_sum.published.parts for name in part.formula.takes())
    lacking = [
        FIELDS[name].term
        for name in needed
        if name in FIELDS and name not in estimate.given and name != "upper_depth_m"
    ]
    if any(term.key not in known for term in lacking):
        notes.append(Message("method_needs", "It needs: {fields:lower}.", fields=lacking))
    elif lacking:
        notes.append(
            Message("method_uses_proposed", "It uses proposed values of: {fields:lower}.", fields=lacking)
        )
    published = _first(formula_sum.published.value(values))
    if formula_sum.is_own and published is None:
        notes.append(Message("method_gives_nothing", "It gives no result for this design."))
    if estimate.calibration and not estimate.calibration.holds_for(formula_sum.id):
        notes.append(Message("formula_not_calibrated", "It was defined or changed after the calibration."))
    as_published = model_ids.staged(formula_sum.id, model_ids.PUBLISHED)
    result = MethodResult(
        target=target,
        id=formula_sum.id,
        label=model_ids.model_label(formula_sum.id),
        published=published,
        published_error_pct=_error_pct(estimate, target, as_published),
        calibrated=None,
        calibrated_error_pct=None,
        stage="",
        validity=validity.state,
        notes=[*notes, *formula_sum.borrowed],
    )
    if offered is None:
        return result
    if offered.outside:  # the errors were measured inside the range
        return replace(result, published_error_pct=None, validity="outside")
    unchanged = offered.stage == model_ids.PUBLISHED
    return replace(
        result,
        calibrated=published if unchanged else _first(np.exp(offered.fitted.predict(inputs))),
        calibrated_error_pct=_error_pct(estimate, target, offered.model),
        stage=offered.stage,
        model=offered.model,
        factors=offered.factors,
    )


def _fitted(estimate: Estimate, inputs: ModelInputs, target: str) -> Iterator[MethodResult]:
    """The models that are not published formulas, except those made for more or fewer particulars."""
    for_other_levels = set(model_ids.PROCESS.values()) - {model_ids.PROCESS[estimate.level]}
    if estimate.level != "all":
        for_other_levels.add(model_ids.POOLED_LINEAR)
    from_other_types = target == LIGHTSHIP and not estimate.fleet[LIGHTSHIP].ships
    for model_id, model in estimate.models.targets[target].models.items():
        if model_ids.split_stage(model_id)[1] or model_id in for_other_levels:
            continue
        if (value := _first(np.exp(model.predict(inputs)))) is not None:
            yield MethodResult(
                target=target,
                id=model_id,
                label=model_ids.model_label(model_id),
                published=None,
                published_error_pct=None,
                calibrated=value,
                calibrated_error_pct=_error_pct(estimate, target, model_id),
                stage="",
                validity="unknown",
                notes=[_cross_check(estimate)] if from_other_types else [],
            )


def _cross_check(estimate: Estimate) -> Message:
    family = SHIP_TYPES[estimate.ship_type].family
    related = [
        kind.plural
        for name, kind in SHIP_TYPES.items()
        if kind.family == family and name != estimate.ship_type and name in estimate.models.ranges
    ]
    return Message(
        "cross_check",
        "Use it only as a cross-check: it is based on {ship_types:and}.",
        ship_types=related or ["other ship types"],
    )


def _first(values: Array) -> float | None:
    return float(values[0]) if np.isfinite(values[0]) else None


def _error_pct(estimate: Estimate, target: str, model: str) -> float | None:
    score = estimate.method_score(target, model)
    return score.error_pct if score else None
