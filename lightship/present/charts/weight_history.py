"""A design's weight over its revisions, under its budget."""

import altair as alt
import polars as pl

from lightship.formatting import fixed
from lightship.present.charts import palette
from lightship.present.charts.palette import Chart, colours, finished, message, shortened, tip
from lightship.weight_history import WeightHistory

_WEIGHT, _BUDGET, _LEFT, _OVER = "Weight before margins", "Budget", "Remaining margin", "Over the budget"
_COLOURS = {
    _WEIGHT: palette.BUILT,
    _BUDGET: palette.RELATED,
    _LEFT: palette.GROUPS["outfit"],
    _OVER: palette.DESIGN,
}
_MOST_LABELLED, _HEIGHT_PX = 12, 240


@palette.quick
def weight_over_revisions(history: WeightHistory, *, dark: bool = False) -> Chart:
    """The bar from each weight to the budget is its remaining margin."""
    budget_t = history.budget("weight_t")
    rows = [
        (one.revision, weight_t, history.remaining(one, "weight_t"), shortened(one.note, 80))
        for one in history.revisions
        if (weight_t := one.figure("weight_t"))
    ]
    if len(rows) < 2:
        return message("The chart needs two revisions with a weight.", dark)
    schema = {"revision": pl.Int64, "weight_t": pl.Float64, "left_t": pl.Float64, "note": pl.String}
    points = pl.DataFrame(rows, schema, orient="row").with_columns(kind=pl.lit(_WEIGHT))
    gaps = points.drop_nulls("left_t").with_columns(
        budget_t=pl.lit(budget_t, pl.Float64),
        kind=pl.when(pl.col("left_t") < 0).then(pl.lit(_OVER)).otherwise(pl.lit(_LEFT)),
    )
    colour = colours("kind", _COLOURS, [_WEIGHT, *gaps["kind"], *([_BUDGET] if budget_t else [])])
    x = alt.X("revision:O", title="Revision", axis=alt.Axis(labelAngle=0, labelOverlap=True))
    y = alt.Y("weight_t:Q", title="Lightship weight (t)", scale=alt.Scale(zero=False, padding=20))
    tips = [
        tip("revision", "Revision"),
        tip("weight_t", "Weight (t)", 1),
        tip("left_t", "Remaining margin (t)", 1),
        tip("note", "Note"),
    ]
    layers = [alt.Chart(points).mark_line(point=True).encode(x, y.axis(tickCount=5), colour, tooltip=tips)]
    if budget_t:
        bars = alt.Chart(gaps).mark_bar(width=alt.RelativeBandSize(0.3), opacity=0.55)
        rule = alt.Chart(pl.DataFrame({"weight_t": [budget_t], "kind": [_BUDGET]}))
        layers.insert(0, bars.encode(x, y, colour, y2="budget_t:Q", tooltip=tips))
        layers.append(rule.mark_rule(strokeDash=[6, 3], strokeWidth=1.5).encode(y, colour))
    if budget_t and points.height <= _MOST_LABELLED:
        labels = gaps.with_columns(
            weight_t=pl.max_horizontal("weight_t", "budget_t"),
            text=pl.Series([f"{fixed(left_t, 0)} t".replace("-", "−") for left_t in gaps["left_t"]]),
        )
        layers.append(alt.Chart(labels).mark_text(dy=-9).encode(x, y, text="text:N"))
    return finished(layers, dark, _HEIGHT_PX)
