"""Checks of an item's extent: the length over which its weight is spread."""

from collections.abc import Mapping
from typing import Any

from warehouse.messages import Message

_OVERHANG_OVER_LENGTH = 0.2  # Lightship's own limit: more than any bow or stern
_LONGEST_SHIP_M = 500
_ROUNDING_M = 1e-6


def extent_problem(from_m: float | None, to_m: float | None) -> Message | None:
    if from_m is None and to_m is None:
        return None
    if from_m is None or to_m is None:
        return Message(
            "half_extent",
            "Its extent has only one end. Give both from_m and to_m, or neither.",
            on_page="Its extent has only one end. Give both From and To, or neither.",
        )
    if from_m > to_m:
        return Message(
            "reversed_extent",
            "Its extent runs from {from_m:g} m to {to_m:g} m, which is backwards. Both ends are measured "
            "forward of the aft perpendicular, so give the smaller one first.",
            from_m=from_m,
            to_m=to_m,
        )
    return None


def centre_problem(lcg_m: float, from_m: float, to_m: float) -> Message | None:
    if from_m - _ROUNDING_M <= lcg_m <= to_m + _ROUNDING_M:
        return None
    return Message(
        "centre_outside_extent",
        "Its LCG of {lcg_m:g} m is outside its extent, {from_m:g} m to {to_m:g} m. Correct one of them. All "
        "three are in metres forward of the aft perpendicular.",
        lcg_m=lcg_m,
        from_m=from_m,
        to_m=to_m,
    )


def ship_span_m(ship: Mapping[str, Any]) -> tuple[float, float]:
    """How far aft and forward an extent can reach. Without a length, it is that of the longest ship."""
    length_m = ship.get("lpp_m") or ship.get("loa_m") or _LONGEST_SHIP_M
    overhang_m = max(_OVERHANG_OVER_LENGTH * length_m, (ship.get("loa_m") or 0) - length_m)
    return -overhang_m, length_m + overhang_m


def outside_problem(from_m: float, to_m: float, span_m: tuple[float, float]) -> Message | None:
    if span_m[0] <= from_m and to_m <= span_m[1]:
        return None
    return Message(
        "extent_outside_ship",
        "Its extent, {from_m:g} m to {to_m:g} m, is far outside the ship. Give it in metres forward of the "
        "aft perpendicular, between {aft_m:.0f} m and {fore_m:.0f} m.",
        from_m=from_m,
        to_m=to_m,
        aft_m=span_m[0],
        fore_m=span_m[1],
    )
