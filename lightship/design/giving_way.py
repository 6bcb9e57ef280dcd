"""An assumed particular that makes the ship impossible gives way to those that the user gave."""

from collections.abc import Collection, Mapping
from typing import Any

from lightship.design.following import with_assumptions, without_assumptions
from warehouse.checks import check_ship
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Message, Place

# Items need these dimensions, so they are replaced and not left out. The proportions are Lightship's own.
_USUAL = {
    "lpp_m": {"loa_m": 0.95, "beam_m": 6},
    "beam_m": {"lpp_m": 1 / 6},
    "depth_m": {"upper_depth_m": 0.75, "draught_m": 1 / 0.7, "beam_m": 0.5},
    "draught_m": {"depth_m": 0.7, "beam_m": 0.35},
}


def given_way(
    data: Mapping[str, Any], ship: Mapping[str, Any], assumed: Collection[str], source: str
) -> tuple[dict[str, Any], list[Message]]:
    """The data without the conflicts, and a warning for each value that gave way."""
    changed, warnings = dict(data), []
    possible = {key: value for key, value in ship.items() if key not in assumed}
    if check_ship(possible)[0]:
        return changed, []
    for key in dict.fromkeys(key for key in (*_USUAL, *ship) if key in assumed):
        usual = [round(k * possible[name], 2) for name, k in _USUAL.get(key, {}).items() if name in possible]
        value = next((x for x in (ship[key], *usual) if not check_ship(possible | {key: x})[0]), None)
        if value is not None:
            possible[key] = value
        if value == ship[key]:
            continue
        field = FIELDS[key]
        if value is None:
            changed, outcome = without_assumptions(changed, key), Message("left_out", "It is left out")
        else:
            changed = with_assumptions(changed, {key: value}, {key: "In a usual proportion to the hull"})
            outcome = Message("replaced", "{amount} is assumed instead", amount=Amount(value, field.unit))
        warning = Message(
            "assumption_gave_way",
            "The assumed {quantity:lower} of {amount} does not fit the other particulars. {outcome}.",
            quantity=field.term,
            amount=Amount(ship[key], field.unit),
            outcome=outcome,
            fix=Message("give_value", "Give its value if you know it."),
        )
        warnings.append(warning.at(Place(source)))
    return changed, warnings
