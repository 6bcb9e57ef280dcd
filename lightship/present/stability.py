"""Draught, trim and GM in each loading condition, and what they were calculated from."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lightship.design.labels import HYDROSTATIC_LABELS
from lightship.present.blocks import Cell, Line, Table, number, numbers
from warehouse.messages import Message, Text, joined

if TYPE_CHECKING:
    from lightship.deadweight.calculate import DeadweightResult
    from lightship.deadweight.conditions import LoadingCondition
    from lightship.deadweight.stability import Stability
    from lightship.study.results import Study

CONCEPT_CHECK = (
    "This is a concept check of the upright ship, and no stability approval. It covers no large angles, "
    "damage or rule criteria."
)
_HEADINGS = ["Condition", "Draught (m)", "Trim (m)", "KM (m)", "KG (m)", "Free surface (m)", "GM (m)"]
_UNSAFE = ("no_freeboard", "gm_negative", "gm_small")


def unsafe_afloat(study: "Study | None") -> Message | None:
    """The one flag that must stand beside the answer: the loaded ship sinks, or is hardly stable."""
    flags = study.deadweight.flags if study and study.deadweight else []
    return next((flag.message.replace(fix=None) for flag in flags if flag.rule in _UNSAFE), None)


def stability_table(result: "DeadweightResult") -> Table:
    """The lightship first. A line says under its name why it lacks a figure."""
    conditions = [result.lightship_condition, *(result.conditions if result.loads else ())]
    intervals = any(one.stability.gm_low_m is not None for one in conditions)
    gaps = {one.stability.stability_note for one in conditions}
    common = gaps.pop() if len(gaps) == 1 else None
    lines = [_line(one, interval=intervals, note=not common) for one in conditions]
    notes: list[Text] = [common] if common else []
    if any(one.stability.km_m is not None for one in conditions):
        notes += [joined(*_meaning(result, intervals=intervals)), joined(*_hull(result)), CONCEPT_CHECK]
    return Table("Draught, trim and GM", [*_HEADINGS, *["GM, 90 % (m)"] * intervals], lines, notes=notes)


def _line(one: "LoadingCondition", *, interval: bool, note: bool) -> Line:
    found = one.stability
    heights = numbers((found.km_m, one.displacement.kg_m, found.free_surface_m, found.gm_m), 2)
    cells: list[Cell] = [one.name, number(found.draught_m, 2), number(found.trim_m, 2, "+"), *heights]
    detail = joined(found.stability_note if note else None, _heel(found))
    return Line([*cells, *[_interval(found)] * interval], detail=detail if str(detail) else "")


def _interval(found: "Stability") -> Text:
    low, high = numbers((found.gm_low_m, found.gm_high_m), 2)
    return (
        ""
        if low.value is None
        else Message("gm_interval", "{low}\xa0to\xa0{high}", low=low.text, high=high.text)
    )


def _heel(found: "Stability") -> Message | None:
    if abs(found.heel_deg or 0) < 0.05:
        return None
    return Message("heel", "Heel {degrees:+.1f}°, with the sign of the TCG.", degrees=found.heel_deg)


def _meaning(result: "DeadweightResult", *, intervals: bool) -> Iterator[Text]:
    yield "Trim is positive by the stern. GM is KM minus KG minus the free-surface correction."
    if intervals:
        yield "Its interval carries only that of the lightship KG, around the KG with its margin."
    if any(load.assumed and load.lcg_m is not None for load in result.loads):
        yield "Assumed loads and positions do not show that a real arrangement works."


def _hull(result: "DeadweightResult") -> Iterator[Text]:
    from lightship.deadweight.hull import ApproximateHull  # a design without a plan starts faster

    if not isinstance(hull := result.hull, ApproximateHull):
        yield "Draught, KM and trim are interpolated in the design's hydrostatic table."
        return
    yield Message(
        "hull_approximated",
        "The hull is approximated from its main dimensions, with a waterplane coefficient of "
        "{waterplane:.3f} and its LCB at {lcb_m:.2f} m. KM may be wrong by 5 % or more.",
        waterplane=hull.waterplane,
        lcb_m=hull.lcb_m,
    )
    if not hull.lcb_given and (moment := result.governing.stability.mct_tm_cm):
        yield Message(
            "lcb_sensitivity",
            "Moving the LCB by 1 % of the length changes the loaded trim by {trim_m:.1f} m.",
            trim_m=result.governing.displacement.weight_t * hull.lpp_m / 100 / moment / 100,
        )


def hull_table(result: "DeadweightResult") -> Table | None:
    """The approximations with their sources, or the design's own table."""
    from lightship.deadweight.hull import ApproximateHull, TableHull

    if isinstance(hull := result.hull, ApproximateHull):
        headings = ["Quantity", "Approximation", "Source", "Evidence"]
        return Table(
            "Approximations of the hull", headings, [Line(one) for one in hull.methods], (0, 1, 2, 3)
        )
    if not isinstance(hull, TableHull):
        return None
    keys = [key for key, value in hull.rows[0] if value is not None]
    decimals = {"displacement_t": 1, "mct_tm_cm": 1}
    lines = [Line([number(getattr(row, key), decimals.get(key, 3)) for key in keys]) for row in hull.rows]
    return Table("Hydrostatic table", [HYDROSTATIC_LABELS[key] for key in keys], lines, wide=())
