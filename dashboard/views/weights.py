"""The Weights page: the itemised lightship, deadweight and balance of the open design."""

import streamlit as st

from dashboard.components.layout import open_section, show_sections
from dashboard.components.messages import guard
from dashboard.editor.toolbar import toolbar
from dashboard.state.calculation import current_calculation
from dashboard.weights import totals
from dashboard.weights.deadweight import deadweight
from dashboard.weights.design_file import design_file
from dashboard.weights.import_table import import_table
from dashboard.weights.item_editor import item_editor
from dashboard.weights.item_grid import DETAILS, FILE, IMPORT, ITEMS, PAGE, item_grid
from dashboard.weights.weight_curve import side_view_and_curve

result = current_calculation()
toolbar(result)
with st.container(key="headline", gap="xsmall"), guard():
    totals.headline(result)
tools = {IMPORT: import_table, FILE: design_file}
if (opened := st.session_state.get(f"{PAGE}_section")) in tools:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"##### {opened}", width="stretch")
        st.button("Back to the items", on_click=open_section, args=(PAGE, ITEMS))
    with guard():
        tools[opened](result)
else:
    show_sections(
        PAGE,
        {
            ITEMS: lambda: item_grid(result),
            DETAILS: lambda: item_editor(result),
            "Totals and uncertainty": lambda: totals.totals(result),
            "Side view and weight curve": lambda: side_view_and_curve(result),
            "Loading and stability": lambda: deadweight(result),
        },
    )
