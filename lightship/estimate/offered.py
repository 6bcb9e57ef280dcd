"""The calibrated formula that one design is offered, with its correction factors."""

from collections.abc import Mapping
from math import prod
from typing import NamedTuple

from lightship.estimate.results import Estimate
from regressions import model_ids
from regressions.calibrated_formula import CalibratedFormula, factor_term, outside
from regressions.formula_sums import FormulaModel, formula_sums
from regressions.formulas.declaration import LIGHTSHIP
from regressions.imputation import ModelInputs
from regressions.ship_arrays import ShipArrays
from warehouse.frames import ship_frame
from warehouse.messages import Message

OUTSIDE = Message(
    "outside_calibration",
    "The formula is calibrated and tested only on ships inside its range, so it is used as it stands.",
)
UNBEATEN = Message(
    "published_offered",
    "No calibration makes the formula clearly better for this type, so it is used as it stands.",
)


class Offer(NamedTuple):
    model: str  # its id, under which it is scored
    fitted: FormulaModel
    stage: str
    factors: dict[str, float]  # by name: the correction factors that are not one for this design
    outside: bool  # the design is outside the formula's range


class CalibratedPart(NamedTuple):
    coefficients: dict[str, float]  # with "scale" for all factors outside it; empty if it stays published
    note: Message | None = None


def design_inputs(estimate: Estimate) -> ModelInputs:
    return estimate.models.inputs(ShipArrays.from_frame(ship_frame([estimate.given])))


def offer(estimate: Estimate, inputs: ModelInputs, target: str, sum_id: str) -> Offer | None:
    """None if the formula is not calibrated for the design's type."""
    model = estimate.best_stage(target, sum_id)
    fitted = estimate.models.targets[target].formula(model or "", estimate.ship_type)
    if model is None or fitted is None:
        return None
    if not isinstance(fitted, CalibratedFormula):  # of an older calibration
        return Offer(model, fitted, model_ids.split_stage(model)[1], {}, False)
    factors = {name: float(one[0]) for name, one in fitted.factors.each(inputs).items() if one[0] != 1}
    return Offer(
        model, fitted, fitted.stage, factors, bool(outside(fitted.limits, inputs.at("all").values)[0])
    )


def calibrated_part(estimate: Estimate, formula_id: str) -> CalibratedPart:
    """A formula for an item: from the sum that tests it, or else from the first sum that has it."""
    sums = [
        one
        for one in formula_sums(LIGHTSHIP, estimate.ship_type)
        if any(part.formula_id == formula_id for part in one.published.parts)
    ]
    inputs, note = design_inputs(estimate), None
    for formula_sum in sorted(sums, key=lambda one: one.lead != formula_id):
        if (found := offer(estimate, inputs, LIGHTSHIP, formula_sum.id)) is None:
            continue
        if found.outside:
            note = OUTSIDE
        elif found.stage == model_ids.PUBLISHED:
            return CalibratedPart({}, UNBEATEN)
        else:
            part = next(part for part in found.fitted.parts if part.formula_id == formula_id)
            scale = part.scale * prod(found.factors.values())
            return CalibratedPart({**part.coefficients, "scale": scale}, _factors_note(found.factors))
    return CalibratedPart({}, note)


def named_factors(factors: Mapping[str, float]) -> list[Message]:
    return [
        Message("named_factor", "{name:lower} {value:.3f}", name=factor_term(name), value=value)
        for name, value in factors.items()
    ]


def _factors_note(factors: Mapping[str, float]) -> Message | None:
    if not factors:
        return None
    template = "Its scale factor includes these correction factors: {factors}."
    return Message("correction_factors", template, factors=named_factors(factors))
