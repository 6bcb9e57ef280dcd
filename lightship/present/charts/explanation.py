"""The steps to the estimated weight, as a waterfall."""

import altair as alt
import polars as pl

from lightship.estimate.explanation import Explanation
from lightship.estimate.steps import STARTS
from lightship.formatting import fixed
from lightship.present.charts import palette
from lightship.present.charts.palette import Chart, finished, message, shortened, tip
from lightship.present.explanation import shown_digits
from lightship.present.steps import rounded_steps
from warehouse.messages import Surface, render

_START, _HEAVIER, _LIGHTER, _END = "Start", "Heavier", "Lighter", "The estimate"
_COLOURS = {
    _START: palette.RELATED,
    _HEAVIER: palette.GROUPS["machinery"],
    _LIGHTER: palette.BUILT,
    _END: palette.DESIGN,
}
_ROW_PX, _LABEL_LETTERS, _MOST_STEPS = 22, 32, 16
_ROOM = 1.2  # for the figure beside the longest bar


@palette.quick
def waterfall(explanation: Explanation | None, *, dark: bool = False) -> Chart:
    """A bar for each step, from the weight before it to the weight after it."""
    if explanation is None:
        return message("There are no steps to show.", dark)
    bars = _bars(explanation)
    scale = alt.Scale(domain=[0, _ROOM * max(bars["right_t"])], nice=False)
    x = alt.X("from_t:Q", title="Lightship weight (t)", scale=scale, axis=alt.Axis(tickCount=5))
    # Rows are numbered, because two steps may have one name.
    names = alt.Axis(labelExpr="slice(datum.label, 3)", labelLimit=220, ticks=False, labelPadding=6)
    y = alt.Y("row:N", title=None, axis=names, scale=alt.Scale(paddingInner=0.25, paddingOuter=0.15))
    base = alt.Chart(bars).encode(y)
    drawn = base.mark_bar().encode(
        x,
        x2="to_t:Q",
        color=palette.colours("kind", _COLOURS, bars["kind"]).legend(None),
        tooltip=[tip("step", "Step"), tip("figure", "Weight (t)"), tip("to_t", "Result (t)", 0)],
    )
    ends = base.mark_tick(color=palette.ink(dark).text, thickness=1).encode(x="to_t:Q")
    figures = base.mark_text(align="left", dx=5).encode(x="right_t:Q", text="figure:N")
    return finished([drawn, ends, figures], dark, _ROW_PX * bars.height + 45)


def _bars(explanation: Explanation) -> pl.DataFrame:
    """Of a parent's many parts, the smallest share one bar."""
    digits = shown_digits(explanation)
    steps, decimals = rounded_steps(explanation.steps, digits), max(digits, 0)
    by_size = sorted(range(1, len(steps)), key=lambda index: -abs(steps[index].change))
    merged = set(by_size[_MOST_STEPS - 1 :] if len(by_size) > _MOST_STEPS else ())
    changes = [
        (render(step.label, Surface.REPORT), step.change)
        for index, step in enumerate(steps)
        if index not in merged and step.kind not in STARTS
    ]
    if merged:
        changes.append((f"{len(merged)} smaller steps", sum(steps[index].change for index in merged)))
    weight_t = steps[0].result
    rows = [(render(steps[0].label, Surface.REPORT), _START, 0.0, weight_t, fixed(weight_t, decimals))]
    for label, change_t in changes:
        kind, figure = _LIGHTER if change_t < 0 else _HEAVIER, fixed(change_t, decimals, "+")
        rows.append((label, kind, weight_t, weight_t + change_t, figure.replace("-", "−")))
        weight_t += change_t
    rows.append((_END, _END, 0.0, weight_t, fixed(weight_t, decimals)))
    return pl.DataFrame(
        [
            (f"{index:02d} {shortened(label, _LABEL_LETTERS)}", shortened(label, 100), *rest)
            for index, (label, *rest) in enumerate(rows)
        ],
        ["row", "step", "kind", "from_t", "to_t", "figure"],
        orient="row",
    ).with_columns(right_t=pl.max_horizontal("from_t", "to_t"))
