"""The warnings on an estimate from a parent ship: about her, and about what the scaling leaves out."""

import math
from collections.abc import Iterator, Sequence

from lightship.design.schema import Difference
from lightship.estimate.parent_results import ParentScaling
from lightship.estimate.parent_ship import CENTRES, ParentShip
from lightship.estimate.results import LABELS, Prediction
from lightship.estimate.warnings import ListedValues
from lightship.formatting import estimated_amount
from regressions.parent_model import MEASURED_BY
from warehouse.fields import FIELDS, Ship
from warehouse.messages import Message, Term
from warehouse.ship_types import FEATURES, SHIP_TYPES

_NOT_SCALED_BY = (
    *("draught_m", "deadweight_t", "speed_kn", "gross_tonnage", "cargo_volume_m3", "teu"),
    *("bollard_pull_t", "engine_rpm", "high_tensile_pct"),
)
_NOTABLE = 0.1
_ADD_DIFFERENCE = Message("add_difference", "Enter the weight that this adds or removes as a difference.")


def about_her(parent: ParentShip, design: Ship) -> Iterator[Message]:
    ship, name = parent.ship, parent.name
    if ship["ship_type"] != design["ship_type"]:
        yield Message(
            "parent_of_other_type",
            'The parent "{ship}" is of another type: {ship_type:lower}. Her figures may not suit this '
            "design, and their error is not known.",
            ship=name,
            ship_type=SHIP_TYPES[str(ship["ship_type"])].term,
        )
    if ship["status"] == "design":
        template = 'The parent "{ship}" is a design study. Her figures are only estimates.'
        yield Message("parent_not_built", template, ship=name)
    if parent.excluded_reason is not None:
        template = 'The parent "{ship}" is excluded from the calibration ({reason}). Check her figures.'
        yield Message("parent_excluded", template, ship=name, reason=parent.excluded_reason)


def not_compared(parent: ParentShip, dimension: str, design: Ship) -> Message:
    given = next(name for name in MEASURED_BY[dimension] if design.get(name))
    fix = Message("enter_hers", "Enter hers.")
    if hers := [name for name in MEASURED_BY[dimension] if parent.ship.get(name)]:
        template = "Enter hers, or give the {other:lower} of the design."
        fix = Message("enter_either", template, other=FIELDS[hers[0]].term)
    return Message(
        "parent_not_compared",
        'The {particular:lower} of "{ship}" is not known, so the figures are not corrected for {dimension}.',
        particular=FIELDS[given].term,
        ship=parent.name,
        dimension=dimension,
        fix=fix,
    )


def left_out(parent: ParentShip, design: Ship, expected: Ship) -> Iterator[Message]:
    """What differs between the two ships and is no step. `expected` is hers, scaled with the hull."""
    ship = parent.ship
    hers, own = (set(filter(None, str(one.get("features") or "").split(";"))) for one in (ship, design))
    if own and (unlike := sorted(hers ^ own)):
        yield Message(
            "parent_features_differ",
            "Only one of the two ships is recorded with: {features:lower}. This does not change the figures.",
            features=[Term(word, FEATURES.get(word, word)) for word in unlike],
            fix=_ADD_DIFFERENCE,
        )
    if _two_decks(design) and not ship.get("upper_depth_m") and ship.get("depth_m"):
        yield Message(
            "parent_decks_differ",
            'The design has an upper deck, and none is recorded for "{ship}". Only the main decks are '
            "compared.",
            ship=parent.name,
            fix=Message("give_deck", "Enter her depth to that deck, or add the deck as a difference."),
        )
    unusual = [
        (name, float(value))
        for name in _NOT_SCALED_BY
        if (value := design.get(name)) and ship.get(name)
        if all(abs(float(value) / float(one[name] or 1) - 1) > _NOTABLE for one in (ship, expected))
    ]
    if unusual:
        yield Message(
            "parent_particulars_differ",
            "These values differ from the parent's more than the hull explains, and do not change the "
            "weight: {values}.",
            values=ListedValues(tuple(unusual)),
            fix=Message("check_hull", "Check the dimensions and the power, or enter a difference."),
        )


def _two_decks(ship: Ship) -> bool:
    return float(ship.get("upper_depth_m") or 0) > float(ship.get("depth_m") or math.inf)


def lacking(parent: ParentShip, target: str, fleet: Prediction) -> Message:
    quantity = Term(target, LABELS[target])
    if fleet.value is None:
        template = 'The {quantity:lower} of the parent "{ship}" is not known. Enter it to have an estimate.'
    else:
        template = (
            'The {quantity:lower} of the parent "{ship}" is not known, so it is estimated from the fleet.'
        )
    return Message("parent_lacks_figure", template, quantity=quantity, ship=parent.name)


def uncalibrated_law(ship_type: str) -> Message:
    return Message(
        "parent_law_published",
        "No calibrated model applies to {plural}, so the parent's weight is scaled by published laws.",
        plural=SHIP_TYPES[ship_type].plural,
    )


def fleet_is_better(target: str, own: Prediction, fleet: Prediction) -> Message | None:
    """Judged by the intervals, and only where the fleet has ships of the type."""
    if not (fleet.evidence == "own" and fleet.value and fleet.high and own.value and own.high):
        return None
    if fleet.high / fleet.value >= own.high / own.value:
        return None
    return Message(
        "fleet_better_than_parent",
        "The fleet probably gives a better {quantity:lower} than this parent: {value} ± {fleet_pct:.0f} %, "
        "against ± {own_pct:.0f} %.",
        quantity=Term(target, LABELS[target]),
        value=estimated_amount(target, fleet.value),
        fleet_pct=100 * (fleet.high / fleet.value - 1),
        own_pct=100 * (own.high / own.value - 1),
        fix=Message("nearer_parent", "Choose a nearer or better known parent, or none."),
    )


def about_differences(differences: Sequence[Difference], hull: Ship) -> Iterator[Message]:
    length_m = float(hull.get("loa_m") or hull.get("lpp_m") or math.inf)
    depth_m = float(hull.get("upper_depth_m") or hull.get("depth_m") or math.inf)
    for one in differences:
        if missing := [LABELS[target] for target, axis in CENTRES.items() if getattr(one, axis) is None]:
            yield Message(
                "difference_without_centre",
                'The difference "{name}" has no {centres:or}, so it is put at that of the ship.',
                name=one.name,
                centres=missing,
                fix=Message("give_centre", "Give its centre: a weight on deck raises the KG."),
            )
        if not (
            -0.15 * length_m <= (one.lcg_m or 0) <= 1.1 * length_m and 0 <= (one.kg_m or 0) <= 6 * depth_m
        ):
            yield Message(
                "difference_outside_ship",
                'The centre of the difference "{name}" is outside the ship. Measure it in metres, from the '
                "aft perpendicular and the baseline.",
                name=one.name,
            )


def distant(scaling: ParentScaling) -> Message:
    return Message(
        "parent_distant",
        'The design is far from its parent "{ship}": their dimensions differ by about {distance_pct:.0f} %.',
        ship=scaling.name,
        distance_pct=100 * scaling.distance,
    )
