"""Layers that are drawn in metres, through a chart's identity projection."""

import math
from collections.abc import Sequence
from typing import Any

import altair as alt
import polars as pl

Point = tuple[float, float]


def mapped(points: pl.DataFrame, mark: Any, **channels: Any) -> alt.Chart:
    """Made in one step: each of Altair's chained calls copies the chart, and a side view has many layers."""
    place = {"longitude": "x", "latitude": "y"}
    encoding: Any = {channel: {"field": name, "type": "quantitative"} for channel, name in place.items()}
    return alt.Chart(points, mark=mark, encoding=alt.FacetedEncoding(**encoding, **channels))


def lines(polylines: Sequence[list[Point]], **style: Any) -> alt.Chart:
    rows = [(index, x, y) for index, line in enumerate(polylines) for x, y in line]
    points = pl.DataFrame(rows, {"line": pl.Int64, "x": pl.Float64, "y": pl.Float64}, orient="row")
    return mapped(
        points.with_row_index("order"),
        {"type": "line", "strokeWidth": 1, **style},
        detail={"field": "line", "type": "nominal"},
        order={"field": "order", "type": "quantitative"},
    )


def words(texts: Sequence[tuple[float, float, str]], **style: Any) -> alt.Chart:
    marks = pl.DataFrame(texts, {"x": pl.Float64, "y": pl.Float64, "text": pl.String}, orient="row")
    return mapped(marks, {"type": "text", **style}, text={"field": "text", "type": "nominal"})


def round_step(span: float, most_steps: int) -> float:
    """1, 2 or 5 times a power of ten."""
    decade = 10.0 ** math.floor(math.log10(span / most_steps))
    return next(step * decade for step in (1, 2, 5, 10) if span / (step * decade) <= most_steps)
