"""The shares of a study's groups."""

import altair as alt
import polars as pl

from lightship.formatting import fixed
from lightship.present.charts import palette
from lightship.present.charts.palette import Chart, colours, finished, message, tip
from lightship.study.results import Study

GROUP_COLOURS = {group.capitalize(): colour for group, colour in palette.GROUPS.items()}
_ROW_PX = 34


@palette.quick
def group_shares(study: Study, *, dark: bool = False) -> Chart:
    """Each group's share of the itemised total, before margins."""
    if not study.groups:
        return message("The design has no items yet.", dark)
    groups = pl.DataFrame(
        {
            "group": row.group.capitalize(),
            "weight_t": row.weight_t,
            "share_pct": row.share_pct,
            "label_pct": max(row.share_pct, 0.0),
            "label": f"{row.share_pct:.1f} %  ({fixed(row.weight_t, 0)} t)",
        }
        for row in study.groups
    )
    room_pct = 1.4 * max(*groups["share_pct"], 1)  # for the longest bar's label
    least_pct = min(*groups["share_pct"], 0)  # removals can make a group negative
    axis = alt.Axis(
        values=[tick for tick in range(-100, 101, 20) if least_pct <= tick <= room_pct], grid=False
    )
    base = alt.Chart(groups).encode(
        alt.X(
            "share_pct:Q",
            title="Share of the total (%)",
            scale=alt.Scale(domain=[least_pct, room_pct]),
            axis=axis,
        ),
        alt.Y("group:N", title=None, scale=alt.Scale(domain=groups["group"].to_list(), paddingInner=0.3)),
        tooltip=[tip("group", "Group"), tip("weight_t", "Weight (t)", 1), tip("share_pct", "Share (%)", 1)],
    )
    bars = base.mark_bar().encode(colours("group", GROUP_COLOURS, groups["group"]).legend(None))
    figures = base.mark_text(align="left", dx=5).encode(x="label_pct:Q", text="label:N")
    return finished([bars, figures], dark, _ROW_PX * (groups.height + 1))
