"""The Compare tab: designs side by side, or every row of a table."""

import streamlit as st

from dashboard.designs.batch import table_of_designs
from dashboard.designs.side_by_side import side_by_side
from dashboard.state.calculation import Calculation
from dashboard.state.open_design import open_design

_SIDE_BY_SIDE, _TABLE = "Designs and revisions", "A table of designs"


def compare(result: Calculation) -> None:
    options = open_design().choice("compare-what", _SIDE_BY_SIDE)
    chosen = st.radio(
        "Compare", [_SIDE_BY_SIDE, _TABLE], horizontal=True, label_visibility="collapsed", **options
    )
    if chosen == _TABLE:
        table_of_designs(result.references)
    else:
        side_by_side(result)
