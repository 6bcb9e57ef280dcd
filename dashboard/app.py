"""The shell around the pages. Start it with `lightship dashboard`, which sets the server's options."""

from pathlib import Path

import streamlit as st

from dashboard.components.messages import guard
from dashboard.design.desk import desk, keep_in_address
from lightship.cli.serve import EVERY_INTERFACE, NO_LOGIN

HERE = Path(__file__).parent
PAGES = {  # by file in views/, which is also the page's address
    "estimate": "Estimate",
    "weights": "Weights",
    "designs": "Designs",
    "fleet": "Fleet",
    "calibration": "Calibration",
}

st.set_page_config(page_icon=HERE / "icon.svg", layout="wide")
st.logo(str(HERE / "logo.svg"))
st.html(HERE / "style.css")
page = st.navigation(
    [st.Page(HERE / "views" / f"{name}.py", title=title) for name, title in PAGES.items()], position="top"
)
st.set_page_config(page_title=f"{page.title} · Lightship")
if st.get_option("server.address") == EVERY_INTERFACE:
    st.warning(NO_LOGIN)
with guard():
    desk().take_typing()
    keep_in_address()
    page.run()
