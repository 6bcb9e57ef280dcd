"""The frame around every page. Start it with `lightship dashboard`, which sets the server's options."""

from pathlib import Path

import streamlit as st

from dashboard.components.messages import escaped, guard
from dashboard.designs.drafts import offer_drafts
from dashboard.state import drafts
from dashboard.state.open_design import keep_in_url, open_design
from lightship.services.formulas import formulas_of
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
with guard(), formulas_of():
    with st.container(key="drafts-bar"):  # also when it is empty, so that the page keeps its position
        drafts.restore()
        open_design().apply_inputs()
        if problem := drafts.keep():
            st.warning(escaped(problem))
        keep_in_url()
        offer_drafts()
        drafts.wake_after_restart()
    page.run()
    drafts.keep()  # a page may edit the design too
    keep_in_url()
