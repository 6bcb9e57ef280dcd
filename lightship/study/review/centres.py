"""Centres that are missing, outside the ship, or from a doubtful formula."""

from collections.abc import Iterator, Mapping
from typing import Any

from lightship.design.formula_inputs import dimension
from lightship.design.labels import group_term, key_term
from lightship.design.schema import CentreRule
from lightship.flags import Flag
from lightship.mass import Axis
from lightship.study.results import Study
from lightship.study.review.weights import STATED_SHARE, item_names
from regressions.formulas import get_formula
from warehouse.messages import Message

_OVERHANG_OVER_LPP = 0.1  # at either end, where the length overall is not known
_HOUSE_OVER_BEAM = 1.3  # the height of houses and masts above the top deck
# Per cent of the length. These limits are not published: they are set wide around the example designs.
_USUAL_LCG_PCT = {"steel": (35, 62), "machinery": (3, 85)}
_MOST_NAMED = 6
_CHECK_ORIGIN = {
    "lcg_m": Message("check_lcg", "Check that it is in metres forward of the aft perpendicular."),
    "kg_m": Message("check_kg", "Check that it is in metres above the baseline."),
    "tcg_m": Message("check_tcg", "Check that it is in metres from the centreline."),
}
_CHECK_SWAP = Message(
    "check_swap", "Check that it is in metres above the baseline, and that LCG and KG are not swapped."
)


def outside_ship(study: Study) -> Iterator[Flag]:
    spans = _envelope(study.design.ship)
    for index, item in enumerate(study.items):
        for axis, (low, high) in spans.items():
            centre = getattr(item, axis)
            if centre is not None and not low <= centre <= high:
                message = Message(
                    "centre_outside",
                    'The {axis} of "{name}" is {centre_m:,.2f} m, which is outside the ship.',
                    name=item.name,
                    axis=key_term(axis),
                    centre_m=centre,
                    fix=_CHECK_SWAP if axis == "kg_m" and centre > high else _CHECK_ORIGIN[axis],
                )
                yield Flag(message, (index,))


def unusual(study: Study) -> Iterator[Flag]:
    lpp_m = float(study.design.ship.get("lpp_m") or 0)
    for group in study.groups:
        if lpp_m and group.lcg_m is not None and group.group in _USUAL_LCG_PCT:
            (low, high), along_pct = _USUAL_LCG_PCT[group.group], 100 * group.lcg_m / lpp_m
            if not low <= along_pct <= high:
                message = Message(
                    "centre_unusual",
                    "The LCG of the {group:lower} is {lcg_m:,.2f} m, or {pct:.1f} % of the length from the "
                    "aft perpendicular. The usual range is {low} to {high} %.",
                    group=group_term(group.group),
                    lcg_m=group.lcg_m,
                    pct=along_pct,
                    low=low,
                    high=high,
                )
                yield Flag(message)


def unlike_stated(study: Study) -> Iterator[Flag]:
    """A lightship centre among the particulars, compared with the moments of the items."""
    for axis in ("lcg_m", "kg_m"):
        stated_m = float(study.design.ship.get(f"lightship_{axis}") or 0)
        summed = [
            m for row in (study.total, study.with_margin) if (m := getattr(row, axis, None)) is not None
        ]
        if stated_m and summed and all(abs(m / stated_m - 1) > STATED_SHARE for m in summed):
            message = Message(
                "stated_differs",
                "The lightship's {axis} is stated as {stated_m:,.2f} m, but the moments of its items give "
                "{summed_m:,.2f} m. The weight study uses the items.",
                axis=key_term(axis),
                stated_m=stated_m,
                summed_m=summed[0],
            )
            yield Flag(message)


def formula_cautions(study: Study) -> Iterator[Flag]:
    """Formulas with the same caution share one flag."""
    cautioned: dict[str, list[int]] = {}
    for index, item in enumerate(study.design.items):
        for rule in (item.lcg_m, item.kg_m):
            if isinstance(rule, CentreRule) and rule.formula and (text := get_formula(rule.formula).caution):
                cautioned.setdefault(text, []).append(index)
    for text, indices in cautioned.items():
        message = Message(
            "centre_caution",
            "Check the centres that formulas give for {names:and}. {caution}",
            names=item_names([study.items[index] for index in indices], _MOST_NAMED),
            caution=text,
        )
        yield Flag(message, tuple(indices))


def _envelope(ship: Mapping[str, Any]) -> dict[Axis, tuple[float, float]]:
    """Where a weight can be. There is no limit where the dimension is not known."""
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
            message = Message(
                "centre_missing",
                "The ship's {axis} cannot be calculated. Give the {axis:key} of {names:and}.",
                axis=key_term(axis),
                names=item_names([study.items[index] for index in lacking], _MOST_NAMED),
            )
            yield Flag(message, tuple(lacking))
