"""The confidence for which margins are given. It is one choice for all pages."""

from typing import Any

import streamlit as st

from dashboard.state.calculation import CONFIDENCE, DEFAULT_CONFIDENCE_PCT
from dashboard.state.open_design import open_design

_CONFIDENCES_PCT = (50, 60, 70, 75, 80, 85, 90, 95, 98, 99)


def choose_confidence(**options: Any) -> None:
    choice = open_design().choice(CONFIDENCE, DEFAULT_CONFIDENCE_PCT)
    st.selectbox("Confidence", _CONFIDENCES_PCT, format_func="{} %".format, **choice, **options)
