"""The models of one ship type and quantity, best first, and the predictions of one of them."""

from dataclasses import replace

import streamlit as st

from dashboard.calibration import selection
from dashboard.components.blocks import show_table
from dashboard.components.fits import show_predictions
from dashboard.components.inputs import KEPT
from dashboard.components.messages import escaped
from lightship.calibration import Calibration
from lightship.present.calibrated_formulas import refusal_notes
from lightship.present.calibration import ranking_table, validation_note
from regressions import model_ids

_TABLE_PX, _CHARTS_PX = 700, 480


def show(active: Calibration) -> None:
    shown = selection.choose(active)
    if not shown.ranking:
        return
    details = shown.choose_model("Model to plot", [score.model for score in shown.ranking], model_ids.DEFAULT)
    report = shown.calibration.report
    with st.container(horizontal=True, gap="medium"):  # the charts go below the table in a narrow window
        left, right = st.container(width=_TABLE_PX), st.container(width=_CHARTS_PX)
    with left:
        above = st.container()
        every_stage = st.toggle("Show the scaled and the refitted stage too", key="every_stage", **KEPT)
        table = ranking_table(report, shown.target, shown.ship_type, details.model, every_stage=every_stage)
        refused = refusal_notes(shown.calibration, shown.target, shown.ship_type) if every_stage else ()
        with above:
            show_table(replace(table, notes=[*table.notes, *refused, validation_note(report)]))
        st.markdown(escaped(shown.explanation))
    with right:
        show_predictions(details.held_out, shown.target, (st.container(), st.container()))
        st.caption("Point at a ship to see its name.")
