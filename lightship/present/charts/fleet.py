"""Reference ships as points, and a model's predictions and intervals against their actual values."""

import math
from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np
import polars as pl

from lightship.present.charts import palette
from lightship.present.charts.palette import Chart, colours, finished, ink, thinned, tip
from regressions.fitted_models import COVERAGE
from regressions.scores import Score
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
_STATUS = pl.when(pl.col("status") == "design").then(pl.lit("Design study")).otherwise(pl.lit("Built"))
_LONGEST_NAME = 60


@palette.quick
def scatter(
    ships: pl.DataFrame,
    across: str,
    up: str,
    *,
    logarithmic: bool,
    law: Sequence[float] = (),
    dark: bool = False,
) -> Chart:
    """One field against another. `law` is the factor and the exponent of a curve to draw with them."""
    status = pl.when(pl.col("excluded_reason").is_null()).then(_STATUS).otherwise(pl.lit("Excluded"))
    points = ships.select("name", "ship_type", status=status, x=across, y=up)
    x = alt.X("x:Q", title=FIELDS[across].heading, **_axis(across, points["x"], logarithmic))
    y = alt.Y("y:Q", title=FIELDS[up].heading, **_axis(up, points["y"], logarithmic))
    tips = [_field_tip("x", across), _field_tip("y", up), tip("status", "Status")]
    layers = [_points(points, tips, legend_columns=6).encode(x, y)]
    if law:
        along = np.geomspace(*_span(points["x"].filter(points["x"] > 0)), 50)
        layers.append(_line(along, law[0] * along ** law[1], dark).encode(x, y))
    return finished(layers, dark, 400)


@palette.quick
def predictions(ships: pl.DataFrame, target: str, height_px: int, *, dark: bool = False) -> list[Chart]:
    """Two charts against the actual values: the predictions, and their errors."""
    field, words = FIELDS[target], in_sentence(FIELDS[target].heading)
    status = _STATUS if "status" in ships.columns else pl.lit("Built")
    points = ships.select("name", "ship_type", "actual", "predicted", "error_pct", status=status)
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
    return [
        finished([_line(ends, exact, dark).encode(x="x:Q", y="y:Q"), dots.encode(x, y)], dark, height_px)
        for y, exact in ((predicted, ends), (error, [0.0, 0.0]))
    ]


@palette.quick
def interval_coverage(scores: Sequence[Score], *, dark: bool = False) -> Chart:
    """A bar for each ship type: the share of its ships inside their intervals. A line marks the aim."""
    rows = [
        {"type": _TYPES[score.scope], "ships": score.ships, "inside_pct": score.coverage_pct}
        for score in scores
    ]
    x = alt.X("inside_pct:Q", title="Ships in their 90 % interval (%)", scale=alt.Scale(domain=[0, 100]))
    tips = [tip("type", "Type"), tip("ships", "Ships", 0), tip("inside_pct", "In 90 % interval (%)", 0)]
    bars = (
        alt.Chart(pl.DataFrame(rows))
        .mark_bar(color=palette.BUILT, height=alt.RelativeBandSize(0.6))
        .encode(x, alt.Y("type:N", sort=None, title=None), tooltip=tips)
    )
    aim = alt.Chart(pl.DataFrame({"inside_pct": [100 * COVERAGE]}))
    rule = aim.mark_rule(color=ink(dark).text, strokeDash=[4, 3]).encode(x)
    return finished([bars, rule], dark, 50 + 29 * len(rows))


def _points(points: pl.DataFrame, tips: Sequence[alt.Tooltip], legend_columns: int) -> alt.Chart:
    """Coloured by type, or by family if there are more types than colours."""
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
    shape = palette.shapes("status", _SHAPES, shown["status"])
    colour = colours("kind", legend, legend)
    return (
        alt.Chart(shown)
        .mark_point(filled=True, size=48, opacity=0.75)
        .encode(
            color=colour.legend(columns=legend_columns) if len(legend) > 1 else colour.legend(None),
            shape=shape.legend(None)
            if set(shown["status"]) == {"Built"}
            else shape.legend(symbolFillColor="grey"),
            tooltip=[tip("name", "Ship"), tip("type", "Type"), *tips],
        )
    )


def _line(x: Any, y: Any, dark: bool) -> alt.Chart:
    line = alt.Chart(pl.DataFrame({"x": x, "y": y}))
    return line.mark_line(color=ink(dark).faint, strokeWidth=1.5, clip=True)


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
