"""The ship from starboard, with its centres of gravity.

It is drawn as a map, through an identity projection: that keeps it to scale at any width of the page.
The profile is a sketch from the main dimensions, not the ship's lines.
"""

import math
from collections.abc import Sequence
from typing import Any

import altair as alt
import polars as pl

from lightship.charts import palette
from lightship.charts.palette import Chart, colours, finished, ink, message, thinned, tip
from lightship.charts.study import GROUP_COLOURS
from lightship.study import Row, Study
from warehouse.fields import Ship

_TOTAL = "Lightship"
_COLOURS = GROUP_COLOURS | {_TOTAL: palette.DESIGN}
_LEGEND_PX = 50
_TIPS = [
    tip("name", "Centre of"),
    tip("weight_t", "Weight (t)", 1),
    tip("x", "LCG (m)", 2),
    tip("y", "KG (m)", 2),
]
_Point = tuple[float, float]


def side_view(study: Study, particulars: Ship, *, dark: bool = False) -> Chart:
    """Each item's centre, each group's and the total's, before margins."""
    size = {name: float(value) for name, value in particulars.items() if name.endswith("_m") and value}
    lpp_m, deck_m = size.get("lpp_m"), size.get("upper_depth_m") or size.get("depth_m")
    if not lpp_m or not deck_m:
        return message("The side view needs the length between perpendiculars and the depth.", dark)
    hull = _profile(lpp_m, size.get("loa_m", 1.04 * lpp_m), deck_m, size.get("draught_m", 0.7 * deck_m))
    items = _centres([(row.name, row.group.capitalize(), row) for row in study.items])
    sums: list[tuple[str, str, Row]] = [(r.group.capitalize(), r.group.capitalize(), r) for r in study.groups]
    sums += [("Lightship, before margins", _TOTAL, study.total)] if study.total else []
    centres, faint = _centres(sums), ink(dark).faint
    colour = colours("kind", _COLOURS, [*items["kind"], *centres["kind"]])
    heights = [0, *(y for _, y in hull), *items["y"]]
    foot_m, top_m = min(heights) - 0.015 * lpp_m, max(heights) + 0.015 * lpp_m
    is_total = alt.datum.kind == _TOTAL
    layers = [
        _line(hull, stroke=faint, fill=faint, fillOpacity=0.12, interpolate="linear-closed"),
        *_levels(size, hull, faint),
        *_ruler(lpp_m, foot_m, top_m, faint),
        _map(thinned(items)).mark_circle(size=18, opacity=0.6).encode(colour, tooltip=_TIPS),
        _map(centres)
        .mark_point(filled=True, opacity=1, stroke=ink(dark).text, strokeWidth=0.8)
        .encode(
            colour,
            size=alt.condition(is_total, alt.value(190), alt.value(110)),
            shape=alt.condition(is_total, alt.value("diamond"), alt.value("circle")),
            tooltip=_TIPS,
        ),
    ]
    length_m = max(x for x, _ in hull) - min(x for x, _ in hull)
    height_px = min(round(palette.WIDTH_PX * (top_m - foot_m) / length_m) + _LEGEND_PX, palette.HEIGHT_PX)
    return finished(layers, dark, height_px).project(type="identity", reflectY=True)


def _profile(lpp_m: float, loa_m: float, deck_m: float, draught_m: float) -> list[_Point]:
    overhang_m, draught_m = max(loa_m - lpp_m, 0) / 2, min(draught_m, deck_m)
    return [
        (-overhang_m, deck_m),
        (-overhang_m, 0.95 * draught_m),
        (0.03 * lpp_m, 0.7 * draught_m),
        (0.045 * lpp_m, 0.1 * draught_m),
        (0.06 * lpp_m, 0),
        (0.975 * lpp_m, 0),
        (0.99 * lpp_m, 0.08 * draught_m),
        (0.998 * lpp_m, 0.3 * draught_m),
        (lpp_m, draught_m),
        (lpp_m + overhang_m, deck_m),
    ]


def _levels(size: dict[str, float], hull: list[_Point], colour: str) -> list[alt.Chart]:
    """The waterline, and the main deck where there is one above it."""
    aft_m, layers = hull[0][0], []
    if draught_m := size.get("draught_m"):
        waterline = [(aft_m, draught_m), (hull[-1][0], draught_m)]
        layers.append(_line(waterline, stroke=palette.BUILT, strokeDash=[6, 3]))
    if (depth_m := size.get("depth_m")) and depth_m < size.get("upper_depth_m", 0):
        layers.append(_line([(aft_m, depth_m), (size["lpp_m"], depth_m)], stroke=colour, opacity=0.6))
    return layers


def _ruler(lpp_m: float, foot_m: float, top_m: float, colour: str) -> list[alt.Chart]:
    """The perpendiculars, and metres from the aft one."""
    decade = 10 ** math.floor(math.log10(lpp_m / 7))
    step_m = next(step * decade for step in (1, 2, 5, 10) if lpp_m / (step * decade) <= 7)
    stations = [step_m * index for index in range(1, math.floor(0.93 * lpp_m / step_m) + 1)]
    marks = pl.DataFrame(
        {"x": [0.0, *stations, lpp_m], "y": foot_m, "text": ["AP", *(f"{x:g} m" for x in stations), "FP"]},
        strict=False,
    )
    return [
        *(_line([(x, foot_m), (x, top_m)], stroke=colour, strokeDash=[2, 3]) for x in (0, lpp_m)),
        _line([(0, foot_m), (lpp_m, foot_m)], stroke=colour),
        _map(marks).mark_text(dy=2, fontSize=6, color=colour).encode(text=alt.value("|")),
        _map(marks).mark_text(dy=13).encode(text="text:N"),
    ]


def _centres(rows: Sequence[tuple[str, str, Row]]) -> pl.DataFrame:
    schema = {"name": pl.String, "kind": pl.String} | dict.fromkeys(("weight_t", "x", "y"), pl.Float64)
    table = [(name, kind, row.weight_t, row.lcg_m, row.kg_m) for name, kind, row in rows if row.weight_t]
    return pl.DataFrame(table, schema, orient="row").drop_nulls()


def _map(points: pl.DataFrame) -> alt.Chart:
    return alt.Chart(points).encode(longitude="x:Q", latitude="y:Q")


def _line(points: list[_Point], **style: Any) -> alt.Chart:
    frame = pl.DataFrame(points, {"x": pl.Float64, "y": pl.Float64}, orient="row").with_row_index("order")
    return _map(frame).mark_line(strokeWidth=1, **style).encode(order="order:Q")
