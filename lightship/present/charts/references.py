"""A design among the reference ships: its weight, and its centres."""

import math
from typing import Any

import altair as alt
import polars as pl

from lightship.assessment import Assessment
from lightship.estimate.centre_ratios import RATIO_LABELS, ratios_of
from lightship.present.charts import labels, palette
from lightship.present.charts.palette import Chart, colours, finished, message, shortened, thinned, tip
from warehouse.frames import ship_frame
from warehouse.messages import Message
from warehouse.ship_types import SHIP_TYPES

_DESIGN, _ESTIMATE = "This design", "Its estimate (cross-check)"
_BUILT, _STUDY, _OTHER = "Built, this type", "Design study", "Built, other types"
_COLOURS = {
    _DESIGN: palette.DESIGN,
    _ESTIMATE: palette.GROUPS["machinery"],
    _BUILT: palette.BUILT,
    _OTHER: palette.RELATED,
    _STUDY: palette.STUDY,
}
_SHAPES = {_DESIGN: "diamond", _ESTIMATE: "cross", _BUILT: "circle", _OTHER: "circle", _STUDY: "triangle-up"}
_FEWEST_OF_TYPE = 5  # with fewer, the family's ships are shown too
_NEAR_FACTOR, _FEWEST_NEAR = 2, 20
_MOST_NAMED, _LONGEST_NAME = 30, 32
_TICKS = {5: (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8), 25: (1, 1.5, 2, 3, 5, 7), math.inf: (1, 2, 5)}
_VOLUME = pl.col("lpp_m") * pl.col("beam_m") * pl.coalesce("upper_depth_m", "depth_m")
_SHIP_TIPS = [tip("name", "Ship"), tip("type", "Type"), tip("kind", "Shown as")]


@palette.quick
def among_ships(assessment: Assessment, fleet: pl.DataFrame, *, dark: bool = False) -> Chart:
    """Lightship against size for the nearest ships, with the adopted weight and the estimate's interval."""
    estimate, adopted = assessment.estimate, assessment.adopted.weight
    weight, volume_m3 = estimate.lightship_t, ship_frame([assessment.particulars]).select(_VOLUME).item()
    weights = {_ESTIMATE: None if adopted.estimated else weight.value, _DESIGN: adopted.value}
    own = [
        _design_row(assessment, kind, volume_m3, weight_t)
        for kind, weight_t in weights.items()
        if volume_m3 and weight_t
    ]
    ships = _described(_near(_weighed_ships(fleet, estimate.ship_type), volume_m3), estimate.ship_type)
    points = pl.concat([ships, pl.DataFrame(own, ships.schema)])
    if points.is_empty():
        return message("No reference ship of this type has a weight and main dimensions.", dark)
    ends = [end for end in (weight.low, weight.high) if end and volume_m3]
    x = alt.X("x:Q", title="Lpp × B × D, to the uppermost deck (m³)", **_log_axis(points["x"].to_list()))
    y = alt.Y("y:Q", title="Lightship weight (t)", **_log_axis([*points["y"], *ends]))
    tips = [*_SHIP_TIPS, tip("x", "Lpp × B × D (m³)", 0), tip("y", "Lightship weight (t)", 0)]
    layers = [_points(points).encode(x, y, tooltip=tips)]
    if ends:
        band = alt.Chart(pl.DataFrame({"x": [volume_m3], "y": ends[:1], "high": ends[1:]}))
        interval = [tip("y", "90 % interval from (t)", 0), tip("high", "to (t)", 0)]
        rule = band.mark_rule(color=palette.DESIGN, strokeWidth=24, opacity=0.3)
        layers.insert(0, rule.encode(x, y, y2="high:Q", tooltip=interval))
    return finished(layers, dark)


@palette.quick
def centre_ratios(
    assessment: Assessment, fleet: pl.DataFrame, ratio: str = "KG/D", *, dark: bool = False
) -> Chart:
    """KG over the depth to one deck, "KG/D" or "KG/Du", against LCG/Lpp, for the ships that give both."""
    ships = ratios_of(fleet).rename({"LCG/Lpp": "x", ratio: "y"}).drop_nulls(["x", "y"])
    ships = _described(ships, assessment.estimate.ship_type)
    own = {one.name: one.ratio for one in assessment.centres}
    known = own.get("LCG/Lpp") and own.get(ratio)
    adopted = all(one.adopted for one in assessment.centres if one.name in ("LCG/Lpp", ratio))
    kind = _DESIGN if adopted else _ESTIMATE
    rows = [_design_row(assessment, kind, own["LCG/Lpp"], own[ratio])] if known else []
    points = pl.concat([ships, pl.DataFrame(rows, ships.schema)])
    if points.is_empty():
        return message(Message("no_ratio_pairs", "No ship has both {ratio} and LCG/Lpp.", ratio=ratio), dark)
    across, up = _padded(points["x"]), _padded(points["y"])
    x = alt.X("x:Q", title="LCG/Lpp, from the aft perpendicular", **_ratio_axis(across))
    y = alt.Y("y:Q", title=f"{ratio}: {RATIO_LABELS[ratio]}", **_ratio_axis(up))
    tips = [*_SHIP_TIPS, tip("x", "LCG/Lpp", 3), tip("y", ratio, 3)]
    names = _names(points.tail(_MOST_NAMED).reverse(), across, up)
    return finished([_points(points).encode(x, y, tooltip=tips), *(one.encode(x, y) for one in names)], dark)


def _design_row(assessment: Assessment, kind: str, x: float | None, y: float | None) -> dict[str, Any]:
    estimate = assessment.estimate
    label = SHIP_TYPES[estimate.ship_type].label
    return {"name": estimate.name or _DESIGN, "type": label, "kind": kind, "x": x, "y": y}


def _weighed_ships(fleet: pl.DataFrame, ship_type: str) -> pl.DataFrame:
    ships = fleet.select("name", "ship_type", "status", x=_VOLUME, y="lightship_t").drop_nulls(["x", "y"])
    own, built = pl.col("ship_type") == ship_type, pl.col("status") == "built"
    if ships.filter(own, built).height >= _FEWEST_OF_TYPE:
        return ships.filter(own)
    family = [name for name, kind in SHIP_TYPES.items() if kind.family == SHIP_TYPES[ship_type].family]
    return ships.filter(own | (built & pl.col("ship_type").is_in(family)))


def _near(ships: pl.DataFrame, volume_m3: float | None) -> pl.DataFrame:
    """Those of about the design's size. On the whole range of a type, its interval is too small to see."""
    if not volume_m3:
        return ships
    gap = (pl.col("x") / volume_m3).log().abs()
    return ships.filter((gap <= math.log(_NEAR_FACTOR)) | (gap.rank("min") <= _FEWEST_NEAR))


def _described(ships: pl.DataFrame, ship_type: str) -> pl.DataFrame:
    """The columns that are drawn. The type's own ships come last, and so on top."""
    own = pl.col("ship_type") == ship_type
    built = pl.when(own).then(pl.lit(_BUILT)).otherwise(pl.lit(_OTHER))
    return thinned(ships.sort(own, "x")).select(
        "name",
        type=pl.col("ship_type").replace({name: kind.label for name, kind in SHIP_TYPES.items()}),
        kind=pl.when(pl.col("status") == "built").then(built).otherwise(pl.lit(_STUDY)),
        x="x",
        y="y",
    )


def _points(points: pl.DataFrame) -> alt.Chart:
    kinds = set(points["kind"])
    is_own = alt.FieldOneOfPredicate(field="kind", oneOf=[_DESIGN, _ESTIMATE])
    return (
        alt.Chart(points)
        .mark_point(filled=True)
        .encode(
            color=colours("kind", _COLOURS, kinds),
            shape=palette.shapes("kind", _SHAPES, kinds),
            size=alt.condition(alt.datum.kind == _DESIGN, alt.value(190), alt.value(65)),
            opacity=alt.condition(is_own, alt.value(1), alt.value(0.75)),
        )
    )


def _names(points: pl.DataFrame, across: list[float], up: list[float]) -> list[alt.Chart]:
    def pixels(value: float, span: list[float], length_px: float) -> float:
        return (value - span[0]) / (span[1] - span[0]) * length_px

    # Placed for a chart narrower than usual: on a wider one they only move further apart.
    width_px, height_px = 0.8 * palette.WIDTH_PX, 0.8 * palette.HEIGHT_PX
    rows = [
        {"x": x, "y": y, "label": _DESIGN if kind == _DESIGN else _label(name)}
        for name, kind, x, y in points.select("name", "kind", "x", "y").rows()
    ]
    at = [(r["label"], pixels(r["x"], across, width_px), -pixels(r["y"], up, height_px)) for r in rows]
    by_side: dict[labels.Side, list[dict[str, Any]]] = {}
    for row, side in zip(rows, labels.place(at, width_px), strict=True):
        if side:
            by_side.setdefault(side, []).append(row)
    return [
        alt.Chart(pl.DataFrame(named)).mark_text(**side._asdict()).encode(text="label:N")
        for side, named in by_side.items()
    ]


def _label(name: str) -> str:
    """A long name loses its remark in brackets first."""
    return shortened(name if len(name) <= _LONGEST_NAME else name.partition(" (")[0], _LONGEST_NAME)


def _padded(values: pl.Series) -> list[float]:
    low, high = min(values), max(values)
    pad = max(0.12 * (high - low), 0.02)
    return [low - pad, high + pad]


def _ratio_axis(span: list[float]) -> dict[str, Any]:
    return {"scale": alt.Scale(domain=span, nice=False), "axis": alt.Axis(format=".2f", tickCount=5)}


def _log_axis(values: list[float]) -> dict[str, Any]:
    """Ticks at round figures, fewer in each decade the more decades there are."""
    low, high = min(values) / 1.2, max(values) * 1.2
    steps = next(steps for span, steps in _TICKS.items() if high / low < span)
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
    ticks = [tick for power in decades for step in steps if low <= (tick := step * 10**power) <= high]
    return {
        "scale": alt.Scale(type="log", domain=[low, high], nice=False),
        "axis": alt.Axis(values=ticks, format=",~f", labelOverlap="greedy", labelSeparation=6),
    }
