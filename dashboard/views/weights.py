"""The Weights page: the itemised lightship, deadweight and balance of the open design."""

import streamlit as st

from dashboard.components.layout import show_sections
from dashboard.components.messages import guard
from dashboard.design import totals
from dashboard.design.deadweight import deadweight
from dashboard.design.design_file import design_file
from dashboard.design.formula_items import shared_inputs
from dashboard.design.item_details import item_details
from dashboard.design.item_table import DETAILS, PAGE, item_table
from dashboard.design.toolbar import toolbar
from dashboard.design.weight_table import bring_in
from dashboard.design.working import worked

result = worked()
toolbar(result)
with st.container(key="headline"), guard():
    totals.headline(result)
show_sections(
    PAGE,
    {
        "Items": lambda: item_table(result),
        DETAILS: lambda: item_details(result),
        "Shared inputs": lambda: shared_inputs(result.study),
        "Totals, margins and side view": lambda: totals.totals(result),
        "Deadweight and balance": lambda: deadweight(result),
        "Review": lambda: totals.review(result),
        "Bring in a weight table": lambda: bring_in(result),
        "Design file": lambda: design_file(result),
    },
)
