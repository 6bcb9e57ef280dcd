"""The Estimate page: the particulars at the left, and the answer beside them."""

import streamlit as st

from dashboard.calibration import running
from dashboard.design import evidence
from dashboard.design.answer import answer
from dashboard.design.batch import table_of_designs
from dashboard.design.particulars import particulars_form
from dashboard.design.toolbar import toolbar
from dashboard.design.working import worked
from dashboard.fleet.parts import show_sections
from dashboard.messages import guard, plain
from lightship import wording

result = worked()
toolbar(result)
inputs, outputs = st.columns([3, 7], gap="medium")
with outputs.container(), guard():
    progress = st.empty()
    answer(result)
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
        st.caption(plain(wording.calibration_used(found.estimate.calibration)))
running.watch(progress)
