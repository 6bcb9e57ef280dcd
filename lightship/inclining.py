"""A built design: its inclining result beside what was predicted, and the design as a reference ship."""

from typing import NamedTuple

from lightship.assessment import Assessment
from lightship.design.schema import Design
from lightship.deviation_limits import LimitCheck, check_limits
from lightship.estimate.results import KEYS, Estimate
from lightship.formatting import estimated_amount
from regressions.formulas.declaration import KG, LIGHTSHIP
from warehouse.errors import InputError
from warehouse.fields import FIELDS, Ship
from warehouse.messages import Message, joined

# A design's figures for these are only predictions, and must not enter the fleet as facts.
_PREDICTED = (
    *KEYS,
    *("steel_t", "outfit_t", "machinery_t", "displacement_t", "deadweight_t"),
    *("lightship_basis", "confidence", "source", "note"),
)
_SISTER = 0.01  # a parent within this distance is taken as the lead ship, or as the ship before an alteration


class MeasuredResult(NamedTuple):
    """An error is (predicted − measured) / measured."""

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


def deviation_from_limits(
    assessment: Assessment, measured: Ship, against: Ship | None = None
) -> LimitCheck | None:
    """Against that ship; else a built parent with the design's dimensions; else the design with its margins.

    None if there is no measured weight, or none to compare it with.
    """
    design, parent, adopted = assessment.design, assessment.estimate.parent, assessment.adopted.figures
    if against and not against.get(LIGHTSHIP):
        template = '"{ship}" has no lightship weight, so the result cannot be checked against her.'
        raise InputError(Message("lead_ship_unweighed", template, ship=against["name"]))
    if not against and parent and parent.distance <= _SISTER and parent.ship.get(LIGHTSHIP):
        is_sister = parent.same_builder and parent.reliability != "estimated"
        against = parent.ship if is_sister else None
    known = _figures(against) if against else {target: one.with_margin for target, one in adopted.items()}
    if not (known[LIGHTSHIP] and measured.get(LIGHTSHIP)):
        return None
    confirmed = {} if "lpp_m" in design.assumed else design.ship
    lengths = (ship.get("lpp_m") for ship in (measured, confirmed, against or {}))
    length_m = next((float(length) for length in lengths if length), None)
    name = str(against["name"]) if against else None
    # A KG from the fleet is no calculation of this ship.
    calculated_kg_m = None if adopted[KG].basis == "fleet" else adopted[KG].value
    return check_limits(_figures(measured), known, length_m, name, calculated_kg_m)


def _figures(ship: Ship) -> dict[str, float | None]:
    return {target: float(ship.get(target) or 0) or None for target in KEYS}


def left_out(design: Design) -> list[str]:
    """The particulars that are still marked as assumed, which a reference ship must not get."""
    return [name for name in design.ship if name in design.assumed and name not in ("ship_type", *_PREDICTED)]


def as_reference_ship(assessment: Assessment, measured: Ship) -> Ship:
    """The design's confirmed particulars with what was measured. Its note records the estimate."""
    if not measured.get(LIGHTSHIP):
        raise InputError(
            Message(
                "inclining_weight_missing",
                "The lightship weight is missing.",
                field=LIGHTSHIP,
                fix=Message(
                    "give_inclining_weight",
                    "Give the result of the inclining experiment as {weight:key}.",
                    on_page="Enter the result of the inclining experiment.",
                    weight=FIELDS[LIGHTSHIP].term,
                ),
            )
        )
    design, note = assessment.design, _estimate_note(assessment.estimate)
    dropped = {*_PREDICTED, *left_out(design)}
    return {
        **{name: value for name, value in design.ship.items() if name not in dropped},
        **{"status": "built", "lightship_basis": "inclined", "source": "Inclining experiment"},
        "note": str(note) if note else None,
        **{name: value for name, value in measured.items() if value is not None},
    }


def _estimate_note(estimate: Estimate) -> Message | None:
    weight, calibration = estimate.lightship_t, estimate.calibration
    if weight.value is None:
        return None
    value = estimated_amount(LIGHTSHIP, weight.value)
    said = [Message("estimated_before", "Estimated at {value} before it joined the fleet.", value=value)]
    if weight.low and weight.high:
        low, high = (estimated_amount(LIGHTSHIP, end) for end in (weight.low, weight.high))
        said.append(Message("interval_was", "The 90 % interval was {low} to {high}.", low=low, high=high))
    if calibration:
        said.append(
            Message(
                "calibration_was",
                "Calibration {id} of {day}, by Lightship {version}, was used.",
                id=calibration.id,
                day=calibration.record.created_at.date(),
                version=calibration.record.version,
            )
        )
    return joined(*said)
