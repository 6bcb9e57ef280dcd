"""The stored calibrations: list, activate and compare."""

from dataclasses import replace

import streamlit as st

from dashboard.calibration import settings_form
from dashboard.calibration.selection import calibration_name
from dashboard.components.blocks import show_table
from dashboard.components.grids import show_scrolled
from dashboard.components.inputs import KEPT
from dashboard.components.messages import done
from dashboard.state.database import services
from lightship.calibration import Calibration
from lightship.present.calibration import OWN_SHIPS, calibration_comparison, calibration_list


def show() -> None:
    calibrations = services().calibrations
    known = {one.id: one for one in calibrations.all()[::-1]}
    show_scrolled(calibration_list(list(known.values())), tallest=6)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = _choose("Calibration", known, 0)
        activate = st.button("Activate", disabled=chosen.record.active, key=f"activate_{chosen.id}")
        st.button("Start from its settings", on_click=settings_form.start_from, args=[chosen.settings])
    if activate:
        calibrations.activate(chosen.id)
        done(f"Calibration {chosen.id} is now the active one. Estimates use it.")
    st.subheader("Compare")
    if len(known) < 2:
        st.caption("When there are two calibrations, you can compare them here.")
        return
    with st.container(horizontal=True):
        first, second = _choose("First", known, 1), _choose("Second", known, 0)
    comparison = calibrations.compare(first.id, second.id)
    if comparison.scores:
        st.caption(OWN_SHIPS)  # above the table, which is long
        show_table(replace(calibration_comparison(first, second, comparison.scores), notes=[]))
    else:
        st.info("Neither calibration has a score, because there were too few ships to test.")


def _choose(label: str, known: dict[int, Calibration], index: int) -> Calibration:
    names, key = {n: calibration_name(one) for n, one in known.items()}, f"calibration_{label}_{len(known)}"
    return known[st.selectbox(label, list(known), index, names.__getitem__, key=key, width=340, **KEPT)]
