"""The Estimate page: the particulars at the left, and the answer beside them."""

import streamlit as st

from dashboard.components.layout import show_sections
from dashboard.components.messages import escaped, guard
from dashboard.design import answer, evidence
from dashboard.design.batch import table_of_designs
from dashboard.design.particulars import particulars_form
from dashboard.design.toolbar import toolbar
from dashboard.design.working import worked
from dashboard.state import recalibration
from lightship.present import sentences

head = st.container()
inputs, outputs = st.columns([3, 7], gap="medium")
top = outputs.container()
progress = top.empty()
result = worked(show_first=lambda estimate: answer.figures(estimate, top))
with top, guard():
    answer.beside_the_figures(result)
with head:
    toolbar(result)
with inputs.container(gap="xsmall"):
    particulars_form(result)
if result.assessment:
    found, fleet = result.assessment, result.evidence.fleet
    with outputs:
        show_sections(
            "estimate",
            {
                "Among the ships": lambda: evidence.among_ships(found, fleet),
                "Centres": lambda: evidence.centres(found, fleet),
                "Methods": lambda: evidence.methods(found),
                "Similar ships": lambda: evidence.similar_ships(found, fleet),
                "Response to L, B and D": lambda: evidence.response(found),
                "Table of designs": lambda: table_of_designs(result.evidence),
            },
        )
        st.caption(escaped(sentences.calibration_used(found.estimate.calibration)))
recalibration.watch(progress)
