"""The Weights page: the itemised lightship, deadweight and balance of the open design."""

import streamlit as st

from dashboard.components.layout import show_sections
from dashboard.components.messages import guard
from dashboard.editor.toolbar import toolbar
from dashboard.state.calculation import current_calculation
from dashboard.weights import totals
from dashboard.weights.deadweight import deadweight
from dashboard.weights.design_file import design_file
from dashboard.weights.formula_editor import shared_inputs
from dashboard.weights.import_table import import_table
from dashboard.weights.item_editor import item_editor
from dashboard.weights.item_grid import DETAILS, PAGE, item_grid
from dashboard.weights.weight_curve import side_view_and_curve

result = current_calculation()
toolbar(result)
with st.container(key="headline"), guard():
    totals.headline(result)
show_sections(
    PAGE,
    {
        "Items": lambda: item_grid(result),
        DETAILS: lambda: item_editor(result),
        "Shared inputs": lambda: shared_inputs(result.study),
        "Totals and uncertainty": lambda: totals.totals(result),
        "Side view and weight curve": lambda: side_view_and_curve(result),
        "Deadweight and balance": lambda: deadweight(result),
        "Import a weight table": lambda: import_table(result),
        "Design file": lambda: design_file(result),
    },
)
