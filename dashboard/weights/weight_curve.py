"""The side view with the weight curve under it, the radii of gyration, and the export of the curve."""

from dataclasses import replace
from functools import partial

import polars as pl
import streamlit as st

from dashboard.components.blocks import show_chart, show_table
from dashboard.components.grids import show_grid, show_scrolled
from dashboard.components.inputs import number_column
from dashboard.components.layout import fold
from dashboard.components.messages import escaped
from dashboard.editor.download_menu import XLSX
from dashboard.state.calculation import Calculation
from dashboard.state.database import dark, services
from dashboard.state.open_design import open_design
from lightship.present import charts
from lightship.present.weight_curve import curve_notes, extent_labels, gyradii_table, steps_table
from lightship.study.stations import USUAL_STATIONS, Spacing, read_frame_spacing, spacing
from lightship.study.weight_curve import WeightCurve
from lightship.typed_values import COEFFICIENT
from warehouse.errors import InputError
from warehouse.messages import joined

_STATIONS, _FRAMES = "Stations", "Frames"
_SPACING_HELP = "One spacing, or each change with its first frame: 0.6; 12=0.8; 150=0.6"


def side_view_and_curve(result: Calculation) -> None:
    study, assessment = result.study, result.valid
    if not (study and study.total and assessment):
        st.info("The side view and the weight curve appear when the design has items and no errors.")
        return
    try:
        curve = assessment.weight_curve
    except InputError as error:
        show_chart(charts.side_view(study, assessment.particulars, dark=dark()), 230)
        st.info(escaped(joined(*error.problems)))
        return
    steps = curve.distribution()
    show_chart(charts.side_view(study, assessment.particulars, steps, dark=dark()), 400)
    st.caption(
        escaped(joined("The centres and the weight per metre, before margins.", *curve_notes(curve, steps)))
    )
    show_table(gyradii_table(curve), titled=True)
    fold("The extent of each item", lambda: _extents(curve))
    _export(curve)


def _extents(curve: WeightCurve) -> None:
    rows = [
        (row.name, row.weight_t, *ends_m, label)
        for row, ends_m, label in zip(curve.study.items, curve.extents_m, extent_labels(curve), strict=True)
    ]
    columns = {
        "item": "Item",
        "weight": number_column("Weight (t)", 1),
        "from": number_column("From (m)", 2),
        "to": number_column("To (m)", 2),
        "basis": "Extent is",
    }
    show_grid(pl.DataFrame(rows, list(columns), orient="row").sort(-pl.col("weight").abs()), columns)


def _export(curve: WeightCurve) -> None:
    st.markdown("##### For a strength program")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = _spacing()
        if chosen:
            content = partial(services().reports.curve_content, curve, chosen)
            button, stem = partial(st.download_button, on_click="ignore"), f"weight-curve-by-{chosen.kind}"
            button("Curve (CSV)", partial(content, ".csv"), f"{stem}.csv", "text/csv")
            button("Curve (xlsx)", partial(content, ".xlsx"), f"{stem}.xlsx", XLSX)
    if chosen:
        table = steps_table(curve, curve.distribution(chosen))
        show_scrolled(replace(table, notes=[]), 8)  # the notes are under the chart


def _spacing() -> Spacing | None:
    """None until a frame spacing is typed."""
    choice = open_design().choice
    by = st.radio("Divide by", [_STATIONS, _FRAMES], horizontal=True, **choice("curve-by", _STATIONS))
    if by == _STATIONS:
        typed = st.text_input("Parts of Lpp", width=120, **choice("curve-stations", str(USUAL_STATIONS)))
        return spacing(COEFFICIENT.read(typed or ""))
    typed = st.text_input("Frame spacing (m)", width=170, help=_SPACING_HELP, **choice("curve-frames", ""))
    zero = st.text_input("Frame 0, from AP (m)", width=150, **choice("curve-frame-zero", "0"))
    frames = read_frame_spacing((typed or "").split(";"))
    return spacing(None, frames, COEFFICIENT.read(zero or "")) if frames else None
