"""A finished design beside its inclining result, and as a reference ship."""

from typing import NamedTuple

from lightship.assessment import Assessment
from lightship.design.schema import Design
from lightship.estimate.results import KEYS
from lightship.formatting import tonnes
from lightship.present import sentences
from regressions.formulas.declaration import LIGHTSHIP
from warehouse.errors import InputError
from warehouse.fields import Ship

# A design's figures for these are forecasts, and must not enter the fleet as facts.
_FORECASTS = (
    *KEYS,
    *("steel_t", "outfit_t", "machinery_t", "displacement_t", "deadweight_t"),
    *("lightship_basis", "confidence", "source", "note"),
)


class MeasuredResult(NamedTuple):
    """Errors are the forecast over the measured figure, less one."""

    target: str
    measured: float
    estimate: float | None
    error_pct: float | None
    inside: bool | None  # the estimate's interval; None where it has none
    itemised: float | None  # with margins
    itemised_error_pct: float | None


def measured_results(assessment: Assessment, measured: Ship) -> list[MeasuredResult]:
    """For each of weight, KG and LCG that was measured."""
    found, total = [], assessment.study.with_margin if assessment.study else None
    for target, prediction in assessment.estimate.predictions.items():
        if not (actual := float(measured.get(target) or 0)):
            continue
        itemised = getattr(total, "weight_t" if target == LIGHTSHIP else KEYS[target], None)
        value, low, high = prediction.value, prediction.low, prediction.high
        inside = None if low is None or high is None else low <= actual <= high
        errors = [None if x is None else 100 * (x / actual - 1) for x in (value, itemised)]
        found.append(MeasuredResult(target, actual, value, errors[0], inside, itemised, errors[1]))
    return found


def left_out(design: Design) -> list[str]:
    """The particulars that are still marked as assumed, which no reference ship should carry."""
    return [name for name in design.ship if name in design.assumed and name not in ("ship_type", *_FORECASTS)]


def as_reference_ship(assessment: Assessment, measured: Ship) -> Ship:
    """The design's confirmed particulars with what was measured. Its note keeps the estimate on record."""
    if not measured.get(LIGHTSHIP):
        raise InputError("Give the lightship weight that the inclining experiment found.")
    design, estimate = assessment.design, assessment.estimate
    dropped = {*_FORECASTS, *left_out(design)}
    weight = estimate.lightship_t
    note = weight.value and (
        f"Estimated at {tonnes(weight.value)} t ({sentences.interval(LIGHTSHIP, weight)}) before it joined "
        f"the fleet. {sentences.calibration_used(estimate.calibration)}"
    )
    return {
        **{name: value for name, value in design.ship.items() if name not in dropped},
        **{"status": "built", "lightship_basis": "stated", "source": "Inclining experiment", "note": note},
        **{name: value for name, value in measured.items() if value is not None},
    }
