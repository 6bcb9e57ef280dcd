"""Every method that applies to a design: published beside calibrated, each with its measured error."""

from dataclasses import dataclass

import numpy as np

from lightship.estimate.results import Estimate
from regressions import model_ids
from regressions.fitted_models import TARGETS
from regressions.formula_sums import FormulaSum, FormulaTerm, formula_sums
from regressions.formulas.declaration import LIGHTSHIP
from regressions.imputation import ModelInputs
from regressions.ship_arrays import Array, ShipArrays
from warehouse.fields import FIELDS
from warehouse.frames import ship_frame
from warehouse.ship_types import SHIP_TYPES


@dataclass(frozen=True)
class MethodResult:
    """Errors are mean absolute, on held-out ships of the type; None where there were none."""

    target: str
    id: str
    label: str
    published: float | None  # None for a model that exists only as fitted
    published_error_pct: float | None
    calibrated: float | None
    calibrated_error_pct: float | None
    stage: str  # scaled or refitted, for a calibrated formula
    validity: str  # against the formula's published range: inside, outside or unknown
    notes: list[str]


def methods(estimate: Estimate) -> list[MethodResult]:
    inputs = estimate.models.inputs(ShipArrays.from_frame(ship_frame([estimate.given])))
    found = []
    for target in TARGETS:
        found += [
            _formula(estimate, inputs, target, recipe) for recipe in formula_sums(target, estimate.ship_type)
        ]
        found += _fitted(estimate, inputs, target)
    return found


def published_parts(method: MethodResult, ship_type: str) -> list[FormulaTerm]:
    """The published formulas that a method adds up. None for a fitted model, or if it gave no figure."""
    found = [one for one in formula_sums(method.target, ship_type) if one.id == method.id]
    return found[0].published.parts if found and (method.published or method.calibrated) else []


def _formula(estimate: Estimate, inputs: ModelInputs, target: str, recipe: FormulaSum) -> MethodResult:
    values = inputs.at("all").own_values
    known = {name: float(column[0]) for name, column in values.items() if np.isfinite(column[0])}
    validities = [part.formula.validity(known, estimate.ship_type) for part in recipe.published.parts]
    validity = validities[[part.formula_id for part in recipe.published.parts].index(recipe.lead)]
    notes = [validity.reason] if validity.state == "outside" else []
    notes += [f"Its form was judged. {p.formula.judged}" for p in recipe.published.parts if p.formula.judged]
    read = dict.fromkeys(name for part in recipe.published.parts for name in part.formula.takes())
    lacking = [
        name for name in read if name in FIELDS and name not in estimate.given and name != "upper_depth_m"
    ]
    if lacking:
        verb = "Filled in" if set(lacking) <= set(known) else "It needs"
        notes.append(f"{verb}: {', '.join(FIELDS[name].label.lower() for name in lacking)}.")
    stage = estimate.best_stage(target, recipe.id)
    return MethodResult(
        target=target,
        id=recipe.id,
        label=model_ids.model_label(recipe.id),
        published=_first(recipe.published.value(values)),
        published_error_pct=_error_pct(estimate, target, model_ids.staged(recipe.id, model_ids.PUBLISHED)),
        calibrated=_first(np.exp(estimate.models.targets[target].models[stage].predict(inputs)))
        if stage
        else None,
        calibrated_error_pct=_error_pct(estimate, target, stage) if stage else None,
        stage=(stage or "").partition(":")[2],
        validity=validity.state,
        notes=[*notes, *recipe.borrowed],
    )


def _fitted(estimate: Estimate, inputs: ModelInputs, target: str) -> list[MethodResult]:
    """The models with no published form. Of the pooled weight models, the one that reads what is given."""
    found, process = [], model_ids.PROCESS[estimate.level]
    others = {
        *model_ids.PROCESS.values(),
        *([] if estimate.level == "all" else [model_ids.POOLED_LINEAR]),
    } - {process}
    for model_id, model in estimate.models.targets[target].models.items():
        value = None if ":" in model_id or model_id in others else _first(np.exp(model.predict(inputs)))
        if value is not None:
            error_pct = _error_pct(estimate, target, model_id)
            borrowed = target == LIGHTSHIP and not estimate.lightship_t.ships
            notes = [_cross_check(estimate)] if borrowed else []
            found.append(
                MethodResult(
                    target,
                    model_id,
                    model_ids.model_label(model_id),
                    None,
                    None,
                    value,
                    error_pct,
                    "",
                    "unknown",
                    notes,
                )
            )
    return found


def _cross_check(estimate: Estimate) -> str:
    family = SHIP_TYPES[estimate.ship_type].family
    kin = [
        kind.plural
        for name, kind in SHIP_TYPES.items()
        if kind.family == family and name != estimate.ship_type and name in estimate.models.ranges
    ]
    return f"A cross-check only: it is borrowed from {', '.join(kin) or 'other types'}."


def _first(values: Array) -> float | None:
    return float(values[0]) if np.isfinite(values[0]) else None


def _error_pct(estimate: Estimate, target: str, model: str) -> float | None:
    calibration = estimate.calibration
    score = calibration.report.score(target, estimate.ship_type, model) if calibration else None
    return score.error_pct if score else None
