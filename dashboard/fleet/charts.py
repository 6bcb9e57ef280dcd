"""Ships as points: one field against another, and predictions against what was measured."""

import math
from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np
import polars as pl
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.state.database import dark
from lightship.present.charts import palette
from lightship.present.charts.palette import colours, finished, ink, thinned, tip
from warehouse.fields import FIELDS
from warehouse.messages import in_sentence
from warehouse.ship_types import SHIP_TYPES

_COLOURS = (*palette.GROUPS.values(), palette.DESIGN, palette.RELATED)
_FAMILIES = {
    "full": "Tankers, bulk carriers",
    "cargo": "Other cargo ships",
    "decked": "Passenger, ro-ro",
    "work": "Offshore, tugs",
    "fishing": "Fishing",
    "other": "Other",
}
_TYPES = {name: kind.label for name, kind in SHIP_TYPES.items()}
_SHAPES = {"Built": "circle", "Design study": "triangle-up", "Excluded": "cross"}
_STANDING = pl.when(pl.col("status") == "design").then(pl.lit("Design study")).otherwise(pl.lit("Built"))
_LONGEST_NAME = 60


def show_chart(layers: Sequence[Any], height_px: int) -> None:
    st.altair_chart(finished(layers, dark(), height_px), width="stretch", height=height_px, theme=None)


@palette.quick
def show_scatter(
    ships: pl.DataFrame, across: str, up: str, *, logarithmic: bool, law: Sequence[float] = ()
) -> None:
    """`law` is the factor and exponent of a curve to draw through the ships."""
    standing = pl.when(pl.col("excluded_reason").is_null()).then(_STANDING).otherwise(pl.lit("Excluded"))
    points = ships.select("name", "ship_type", standing=standing, x=across, y=up)
    x = alt.X("x:Q", title=FIELDS[across].heading, **_axis(across, points["x"], logarithmic))
    y = alt.Y("y:Q", title=FIELDS[up].heading, **_axis(up, points["y"], logarithmic))
    tips = [_field_tip("x", across), _field_tip("y", up), tip("standing", "Status")]
    layers = [_points(points, tips, legend_columns=6).encode(x, y)]
    if law:
        along = np.geomspace(*_span(points["x"].filter(points["x"] > 0)), 50)
        layers.append(_line(along, law[0] * along ** law[1]).encode(x, y))
    show_chart(layers, 400)
    _say_if_thinned(points.height)


@palette.quick
def show_predictions(
    held_out: pl.DataFrame, target: str, places: Sequence[DeltaGenerator], height_px: int = 300
) -> None:
    """Predicted against actual, in the first place, and the errors in the second."""
    field, words = FIELDS[target], in_sentence(FIELDS[target].heading)
    standing = _STANDING if "status" in held_out.columns else pl.lit("Built")
    points = held_out.select("name", "ship_type", "actual", "predicted", "error_pct", standing=standing)
    tips = [
        tip("actual", f"Actual {words}", field.decimals),
        tip("predicted", "Predicted", field.decimals),
        alt.Tooltip("error_pct:Q", title="Error (%)", format="+.1f"),
    ]
    both = pl.concat([points["actual"], points["predicted"]])
    axis, (low, high) = _axis(target, both, logarithmic=True), _span(both)
    ends, dots = [low / 1.15, high * 1.15], _points(points, tips, legend_columns=3)
    x = alt.X("actual:Q", title=f"Actual {words}", **axis)
    predicted = alt.Y("predicted:Q", title=f"Predicted {words}", **axis)
    error = alt.Y("error_pct:Q", title="Error of the prediction (%)", axis=alt.Axis(format="~f"))
    for place, y, exact in zip(places, (predicted, error), (ends, [0.0, 0.0]), strict=True):
        with place:
            show_chart([_line(ends, exact).encode(x="x:Q", y="y:Q"), dots.encode(x, y)], height_px)
    _say_if_thinned(points.height)


def _points(points: pl.DataFrame, tips: Sequence[alt.Tooltip], legend_columns: int) -> alt.Chart:
    """Coloured by type; or by family, where the types are too many to tell apart."""
    present = set(points["ship_type"].unique())
    kinds = {name: label for name, label in _TYPES.items() if name in present}
    if len(kinds) > len(_COLOURS):
        kinds = {name: _FAMILIES[SHIP_TYPES[name].family] for name in kinds}
    legend = dict(zip(dict.fromkeys(kinds.values()), _COLOURS, strict=False))
    shown = thinned(points).with_columns(
        name=pl.col("name").str.slice(0, _LONGEST_NAME),
        type=pl.col("ship_type").replace(_TYPES),
        kind=pl.col("ship_type").replace(kinds),
    )
    shape = palette.shapes("standing", _SHAPES, shown["standing"])
    colour = colours("kind", legend, legend)
    return (
        alt.Chart(shown)
        .mark_point(filled=True, size=48, opacity=0.75)
        .encode(
            color=colour.legend(columns=legend_columns) if len(legend) > 1 else colour.legend(None),
            shape=shape.legend(None)
            if set(shown["standing"]) == {"Built"}
            else shape.legend(symbolFillColor="grey"),
            tooltip=[tip("name", "Ship"), tip("type", "Type"), *tips],
        )
    )


def _line(x: Any, y: Any) -> alt.Chart:
    line = alt.Chart(pl.DataFrame({"x": x, "y": y}))
    return line.mark_line(color=ink(dark()).faint, strokeWidth=1.5, clip=True)


def _field_tip(column: str, name: str) -> alt.Tooltip:
    if name == "year_built":
        return tip(column, FIELDS[name].label)
    field = FIELDS[name]
    return tip(column, f"{field.symbol} (m)" if field.unit == "m" else field.heading, field.decimals)


def _span(values: pl.Series) -> tuple[float, float]:
    numbers = values.to_numpy()
    return float(numbers.min()), float(numbers.max())


def _axis(name: str, values: pl.Series, logarithmic: bool) -> dict[str, Any]:
    low, high = _span(values)
    if not logarithmic or name == "year_built" or low <= 0 or high < 3 * low:
        axis = alt.Axis(format="d" if name == "year_built" else ",~f", tickCount=7)
        return {"scale": alt.Scale(zero=False, padding=12), "axis": axis}
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 1)
    ticks = [step * 10.0**power for power in powers for step in ((1, 2, 5) if high < 200 * low else (1, 3))]
    return {
        "scale": alt.Scale(type="log", domain=[low / 1.15, high * 1.15], nice=False),
        "axis": alt.Axis(values=ticks, format=",~f", labelOverlap="greedy", labelSeparation=6),
    }


def _say_if_thinned(count: int) -> None:
    if count > palette.MOST_POINTS:
        st.caption(f"An even sample of the {count:,} ships is drawn; the figures rest on them all.")
