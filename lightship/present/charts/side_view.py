"""The ship from starboard, with its centres of gravity and its weight curve.

It is drawn as a map, through an identity projection: that keeps it to scale at any width of the page.
The profile is a sketch from the main dimensions, not the ship's lines.
"""

import math
from collections.abc import Sequence

import altair as alt
import polars as pl

from lightship.mass import Mass
from lightship.present.charts import palette
from lightship.present.charts.maps import Point, lines, mapped, round_step, words
from lightship.present.charts.palette import Chart, colours, finished, ink, message, thinned, tip
from lightship.present.charts.study import GROUP_COLOURS
from lightship.present.charts.weight_curve import curve_layers
from lightship.study.results import Study
from lightship.study.weight_curve import Distribution, hull_ends_m
from lightship.templates.arrangements import ARRANGEMENTS, DECKHOUSE, SUPERSTRUCTURE
from warehouse.fields import Ship

_TOTAL = "Lightship"
_COLOURS = GROUP_COLOURS | {_TOTAL: palette.DESIGN}
_SHAPES = dict.fromkeys(GROUP_COLOURS, "circle") | {_TOTAL: "diamond"}
_LEGEND_PX = 30
_CURVE_HEIGHT, _CURVE_GAP = 0.2, 0.02  # of Lpp
_TIPS = [
    tip("name", "Centre of"),
    tip("weight_t", "Weight (t)", 1),
    tip("x", "LCG (m)", 2),
    tip("y", "KG (m)", 2),
]


@palette.quick
def side_view(
    study: Study, particulars: Ship, steps: Distribution | None = None, *, dark: bool = False
) -> Chart:
    """Each item's centre, each group's and the total's, before margins. The weight curve goes under them."""
    size = {name: float(value) for name, value in particulars.items() if name.endswith("_m") and value}
    lpp_m, deck_m = size.get("lpp_m"), size.get("upper_depth_m") or size.get("depth_m")
    if not lpp_m or not deck_m:
        return message("The side view needs the length between perpendiculars and the depth.", dark)
    hull = _profile(lpp_m, -hull_ends_m(size)[0], deck_m, size.get("draught_m", 0.7 * deck_m))
    items = _centres([(row.name, row.group.capitalize(), row) for row in study.items])
    sums: list[tuple[str, str, Mass]] = [
        (r.group.capitalize(), r.group.capitalize(), r) for r in study.groups
    ]
    sums += [("Lightship, before margins", _TOTAL, study.total)] if study.total else []
    centres, faint = _centres(sums), ink(dark).faint
    kinds, house = {*items["kind"], *centres["kind"]}, _deckhouse(study, lpp_m, deck_m)
    colour = colours("kind", _COLOURS, kinds)
    heights = [*(y for _, y in hull + house), *items["y"]]
    foot_m, top_m = min(heights) - 0.015 * lpp_m, max(heights) + 0.015 * lpp_m
    curve = []
    if steps:
        foot_m -= (_CURVE_HEIGHT + _CURVE_GAP) * lpp_m
        curve = curve_layers(steps, foot_m, _CURVE_HEIGHT * lpp_m, ink(dark))
    (aft_m, _), (fore_m, _) = hull[0], hull[-1]
    waterline = [(x, size["draught_m"]) for x in (aft_m, fore_m) if "draught_m" in size]
    main_deck = [(x, size["depth_m"]) for x in (aft_m, lpp_m) if size.get("depth_m", deck_m) < deck_m]
    outlined = {"type": "point", "filled": True, "opacity": 1, "stroke": ink(dark).text, "strokeWidth": 0.8}
    layers = [
        *curve,
        lines([[*hull, hull[0]], house, main_deck], stroke=faint, fill=faint, fillOpacity=0.12),
        lines([waterline], stroke=palette.BUILT, strokeDash=[6, 3]),
        lines([[(x, foot_m), (x, top_m)] for x in (0, lpp_m)], stroke=faint, strokeDash=[2, 3]),
        *_ruler(lpp_m, foot_m, faint),
    ]
    points = [
        mapped(thinned(items), {"type": "circle", "size": 20, "opacity": 0.7}, color=colour, tooltip=_TIPS),
        mapped(
            centres,
            outlined,
            color=colour,
            size=alt.condition(alt.datum.kind == _TOTAL, alt.value(190), alt.value(110)),
            shape=palette.shapes("kind", _SHAPES, kinds),
            tooltip=_TIPS,
        ),
    ]
    height_px = min(
        round(palette.WIDTH_PX * (top_m - foot_m) / (fore_m - aft_m)) + _LEGEND_PX, palette.HEIGHT_PX
    )
    # An empty legend has no bounds, and the PDF's renderer then draws a picture of infinite size.
    return finished(layers + points if kinds else layers, dark, height_px).project(
        type="identity", reflectY=True
    )


def _profile(lpp_m: float, overhang_m: float, deck_m: float, draught_m: float) -> list[Point]:
    draught_m = min(draught_m, deck_m)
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


def _deckhouse(study: Study, lpp_m: float, deck_m: float) -> list[Point]:
    """A block on deck around the centre of the house's steel, or else of the accommodation."""
    house = next((row for row in study.items if row.name in (DECKHOUSE, SUPERSTRUCTURE)), None)
    row = house or next((row for row in study.groups if row.group == "accommodation"), None)
    if row is None or row.lcg_m is None or row.kg_m is None or row.kg_m <= deck_m:
        return []
    half_m, top_m = max(0.05 * lpp_m, row.kg_m - deck_m), 2 * row.kg_m - deck_m
    if house:
        half_m = ARRANGEMENTS[study.design.ship_type].house.length * lpp_m / 2
        # The calibration moves the centres, and not the roof.
        top_m = max(2 * ((house.uncalibrated or house).kg_m or 0) - deck_m, 1.05 * row.kg_m)
    aft_m, fore_m = (min(max(row.lcg_m + side * half_m, 0), lpp_m) for side in (-1, 1))
    return [(aft_m, deck_m), (aft_m, top_m), (fore_m, top_m), (fore_m, deck_m)]


def _ruler(lpp_m: float, foot_m: float, colour: str) -> list[alt.Chart]:
    """Metres from the aft perpendicular."""
    step_m = round_step(lpp_m, 7)
    stations = [float(step_m * index) for index in range(1, math.floor(0.93 * lpp_m / step_m) + 1)]
    names = {0.0: "AP"} | {x: f"{x:g} m" for x in stations} | {lpp_m: "FP"}
    ticks = [[(x, foot_m), (x, foot_m + 0.006 * lpp_m)] for x in names]
    return [
        lines([[(0, foot_m), (lpp_m, foot_m)], *ticks], stroke=colour),
        words([(x, foot_m, name) for x, name in names.items()], dy=11),
    ]


def _centres(rows: Sequence[tuple[str, str, Mass]]) -> pl.DataFrame:
    schema = {"name": pl.String, "kind": pl.String} | dict.fromkeys(("weight_t", "x", "y"), pl.Float64)
    table = [(name, kind, row.weight_t, row.lcg_m, row.kg_m) for name, kind, row in rows if row.weight_t]
    return pl.DataFrame(table, schema, orient="row").drop_nulls()
