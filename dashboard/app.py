"""The frame around every page. Start it with `lightship dashboard`, which sets the server's options."""

from pathlib import Path

import streamlit as st

from dashboard.components.messages import guard
from dashboard.state.open_design import keep_in_url, open_design
from lightship.services.serving import EVERY_INTERFACE, NO_LOGIN

HERE = Path(__file__).parent
PAGES = {  # by file in views/, whose name is also the page's URL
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
    open_design().apply_inputs()
    keep_in_url()
    page.run()
