"""The Designs page: saved designs and their revisions, drafts, comparisons, and inclining results."""

import streamlit as st

from dashboard.components.layout import show_sections
from dashboard.components.messages import guard
from dashboard.designs.compare import compare
from dashboard.designs.inclining import inclining_result
from dashboard.designs.saved import saved_designs
from dashboard.editor.answer import show_answer
from dashboard.editor.toolbar import toolbar
from dashboard.state.calculation import current_calculation

result = current_calculation()
toolbar(result)
with st.container(key="headline"), guard():
    show_answer(result)
show_sections(
    "designs",
    {
        "Saved designs": lambda: saved_designs(result),
        "Compare": lambda: compare(result),
        "Inclining result": lambda: inclining_result(result),
    },
)
