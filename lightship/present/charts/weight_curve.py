"""The weight curve, as layers of the side view. In one map, they share its axis at any width of the page."""

import math
from typing import TYPE_CHECKING

import altair as alt
import numpy as np
import polars as pl

from lightship.present.charts import palette
from lightship.present.charts.maps import lines, mapped, round_step, words
from lightship.present.charts.palette import Ink, tip

if TYPE_CHECKING:
    from lightship.study.weight_curve import Distribution

_TIPS = [tip("from", "From (m)", 2), tip("to", "To (m)", 2), tip("per_metre", "Weight (t/m)", 2)]
_SCALE_ROOM = 0.085  # of the length, for the figures of the scale


def curve_layers(steps: "Distribution", foot_m: float, height_m: float, ink: Ink) -> list[alt.Chart]:
    """The groups are stacked on `foot_m`, and the scale fills `height_m`."""
    edges_m, highest = steps.edges_m, float(steps.per_metre_t.max())
    step = round_step(highest, 4)
    levels = step * np.arange(math.ceil(highest / step) + 1)
    scale = height_m / levels[-1]
    stacked_m = foot_m + scale * np.cumsum([0 * steps.weights_t, *steps.by_group_t], axis=0) / np.diff(
        edges_m
    )
    x = np.repeat(edges_m, 2)[1:-1].round(3).tolist()
    tops = [list(zip(x, np.repeat(y, 2).round(3).tolist(), strict=True)) for y in stacked_m]
    aft_m, fore_m, heights_m = x[0], x[-1], (foot_m + scale * levels).tolist()
    names = [*(f"{level:,g}" for level in levels[:-1]), f"{levels[-1]:,g} t/m"]
    middles = pl.DataFrame(
        {"from": edges_m[:-1], "to": edges_m[1:], "per_metre": steps.per_metre_t, "y": stacked_m[-1]}
    ).with_columns(x=(pl.col("from") + pl.col("to")) / 2)
    room = [(aft_m - _SCALE_ROOM * (fore_m - aft_m), foot_m, "")]
    return [
        lines([[(aft_m, y), (fore_m, y)] for y in heights_m], stroke=ink.grid),
        *(
            lines([[*above, *below[::-1]]], strokeWidth=0, fill=colour, fillOpacity=0.75)
            for below, above, colour in zip(tops, tops[1:], palette.GROUPS.values(), strict=False)
        ),
        lines([[tops[0][0], *tops[-1], tops[0][-1]]], stroke=ink.text),
        words(
            [*((aft_m, y, name) for y, name in zip(heights_m, names, strict=True)), *room],
            align="right",
            dx=-4,
        ),
        mapped(middles, {"type": "circle", "size": 200, "opacity": 0.001}, tooltip=_TIPS),
    ]
