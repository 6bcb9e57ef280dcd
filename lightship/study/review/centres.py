"""Centres that are missing, or outside the ship."""

from collections.abc import Iterator, Mapping
from typing import Any

from lightship.design.formula_inputs import dimension
from lightship.mass import AXES, Axis
from lightship.study.results import Flag, Study
from lightship.study.review.weights import STATED_SHARE

_OVERHANG_OVER_LPP = 0.1  # at either end, where the length overall is not known
_HOUSE_OVER_BEAM = 1.3  # the height of houses and masts above the top deck
# Per cent of the length. These limits are our own, set wide around the five design studies.
_USUAL_LCG_PCT = {"steel": (35, 62), "machinery": (3, 85)}
_MOST_NAMED = 6
_MEASURED = {
    "lcg_m": "forward of the aft perpendicular",
    "kg_m": "above the baseline",
    "tcg_m": "from the centreline",
}


def outside_ship(study: Study) -> Iterator[Flag]:
    spans = _envelope(study.design.ship)
    for index, item in enumerate(study.items):
        for axis, (low, high) in spans.items():
            centre = getattr(item, axis)
            if centre is not None and not low <= centre <= high:
                swap = ", and that LCG and KG are not swapped" if axis == "kg_m" and centre > high else ""
                yield Flag(
                    "centre_outside",
                    f'"{item.name}" has its {AXES[axis]} at {centre:,.2f} m, outside the ship. '
                    f"Check that it is in metres {_MEASURED[axis]}{swap}.",
                    (index,),
                )


def unusual(study: Study) -> Iterator[Flag]:
    lpp_m = float(study.design.ship.get("lpp_m") or 0)
    for group in study.groups:
        if lpp_m and group.lcg_m is not None and group.group in _USUAL_LCG_PCT:
            (low, high), along_pct = _USUAL_LCG_PCT[group.group], 100 * group.lcg_m / lpp_m
            if not low <= along_pct <= high:
                yield Flag(
                    "centre_unusual",
                    f"The {group.group} has its LCG at {group.lcg_m:,.2f} m, or {along_pct:.1f} % of the "
                    f"length {_MEASURED['lcg_m']}, where {low} to {high} % is usual.",
                )


def unlike_stated(study: Study) -> Iterator[Flag]:
    """A lightship centre among the particulars, against the moments of the items."""
    for axis in ("lcg_m", "kg_m"):
        stated_m = float(study.design.ship.get(f"lightship_{axis}") or 0)
        summed = [
            m for row in (study.total, study.with_margin) if (m := getattr(row, axis, None)) is not None
        ]
        if stated_m and summed and all(abs(m / stated_m - 1) > STATED_SHARE for m in summed):
            yield Flag(
                "stated_differs",
                f"The lightship's {AXES[axis]} is stated as {stated_m:,.2f} m, but the moments of its items "
                f"give {summed[0]:,.2f} m. The study uses the items.",
            )


def _envelope(ship: Mapping[str, Any]) -> dict[Axis, tuple[float, float]]:
    """Where a weight can be. An end that the particulars do not tell is left open."""
    lpp_m, loa_m, beam_m = (ship.get(name) for name in ("lpp_m", "loa_m", "beam_m"))
    depth_m = dimension(ship, "upper_depth_m")
    breadth_m = beam_m or (depth_m and 2 * depth_m)
    top_m = depth_m + _HOUSE_OVER_BEAM * breadth_m if depth_m and breadth_m else float("inf")
    spans: dict[Axis, tuple[float, float]] = {"kg_m": (0, top_m)}
    if length_m := lpp_m or loa_m:
        overhang_m = max(loa_m - lpp_m, 0.02 * lpp_m) if lpp_m and loa_m else _OVERHANG_OVER_LPP * length_m
        spans["lcg_m"] = (-overhang_m, length_m + overhang_m)
    if beam_m:
        spans["tcg_m"] = (-beam_m / 2, beam_m / 2)
    return spans


def missing(study: Study) -> Iterator[Flag]:
    for axis in ("lcg_m", "kg_m"):
        lacking = [i for i, item in enumerate(study.items) if item.weight_t and getattr(item, axis) is None]
        if lacking:
            names = ", ".join(f'"{study.items[index].name}"' for index in lacking[:_MOST_NAMED])
            more = f" and {len(lacking) - _MOST_NAMED} more" if len(lacking) > _MOST_NAMED else ""
            message = f"The ship's {AXES[axis]} cannot be summed. Give {axis} for {names}{more}."
            yield Flag("centre_missing", message, tuple(lacking))
