"""Estimating every row of an uploaded table. No ship is stored."""

import streamlit as st

from dashboard.components import reading_options
from dashboard.components.grids import show_grid
from dashboard.components.inputs import number_column
from dashboard.components.messages import show_problems
from dashboard.components.questions import show_questions, unasked
from dashboard.components.upload import kept_upload
from dashboard.editor.download_menu import XLSX
from dashboard.state.calculation import ReferenceData
from dashboard.state.database import services
from dashboard.state.session import remembered
from lightship.load_preview import Upload, inspect, table_warnings
from lightship.present.batch import FIGURES, INTERVAL_NOTE, estimates_frame, estimates_workbook
from warehouse.causes import one_for_each_cause
from warehouse.messages import Count
from warehouse.reading import Reading

_SLOT = "table-of-designs"


def table_of_designs(references: ReferenceData) -> None:
    upload = kept_upload(_SLOT, "A table with one design in each row. Only the ship type is required.")
    if upload is None:
        return
    with st.spinner("Reading"):
        inspection = remembered(_SLOT, upload, lambda: inspect(upload, designs=True))
    reading = inspection.reading
    problems = reading.errors if reading else inspection.refusal
    with st.container():
        show_questions(_SLOT, inspection.questions, columns=inspection.columns)
    with st.container():
        show_problems(st.error, unasked(problems))
        if reading and not problems:
            _estimates(upload, reading, references)
    with st.expander("How the columns were read, and the reading options", expanded=bool(problems)):
        reading_options.show_columns(inspection)
        reading_options.show_options(_SLOT, inspection)


def _estimates(upload: Upload, reading: Reading, references: ReferenceData) -> None:
    state = [(one.record, one.out_of_date) for one in references.calibrations]
    with st.spinner("Estimating"):
        table = remembered(
            f"{_SLOT}-estimates",
            (upload, references.calibration_id, state),
            lambda: estimates_frame(services().estimates.estimate_table(reading, references.calibration_id)),
        )
    show_problems(st.warning, one_for_each_cause(unasked(table_warnings(reading))))
    show_grid(
        table,
        {name: number_column(name, FIGURES[name]) if name in FIGURES else name for name in table.columns},
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(
            "Download the estimates (xlsx)",
            lambda: estimates_workbook(table),
            "estimates.xlsx",
            XLSX,
            on_click="ignore",
        )
        st.caption(f"{Count(table.height, 'design')}. {INTERVAL_NOTE}")
