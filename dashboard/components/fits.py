"""What the Fleet and Calibration pages both show of a fit: its equation, its errors and their charts."""

from collections.abc import Mapping, Sequence

import polars as pl
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.components.grids import ship_columns, show_grid
from dashboard.components.inputs import number_column
from dashboard.state.database import dark
from lightship.present.charts import fleet as charts
from lightship.present.charts.palette import MOST_POINTS, Chart
from lightship.present.fits import error_headings, largest_errors_first
from warehouse.fields import FIELDS


def show_latex(latex: str) -> None:
    # Without the padding, the tops of the exponents are cut off.
    st.html("<style>.katex-display { padding: 0.3em 0; }</style>")
    st.latex(latex)


def show_errors(ships: pl.DataFrame, target: str, more: Mapping[str, object], tallest: int = 6) -> None:
    """Ships with their cross-validated errors, the largest first. `more` holds further columns."""
    headings = error_headings(target)
    columns = {
        **ship_columns(),
        **{name: number_column(headings[name], FIELDS[target].decimals) for name in ("actual", "predicted")},
        "error_pct": st.column_config.NumberColumn(headings["error_pct"], format="%+.1f"),
    }
    show_grid(largest_errors_first(ships), {**columns, **more}, tallest)


def show_predictions(
    ships: pl.DataFrame, target: str, places: Sequence[DeltaGenerator], height_px: int = 300
) -> None:
    """Predicted against actual in the first place, and the errors in the second."""
    for place, chart in zip(places, charts.predictions(ships, target, height_px, dark=dark()), strict=True):
        with place:
            show_plot(chart)
    say_if_sampled(ships.height)


def show_plot(chart: Chart) -> None:
    """Its height includes the legend and the axes."""
    st.altair_chart(chart, width="stretch", height=chart.height, theme=None)


def say_if_sampled(ships: int) -> None:
    if ships > MOST_POINTS:
        st.caption(f"The chart shows an even sample of the {ships:,} ships. The calculations use them all.")
