"""The Calibration page: the active calibration's state and accuracy, then the sections."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.calibration import (
    accuracy,
    catalogue,
    choosing,
    equations,
    outliers,
    ranking,
    versions,
)
from dashboard.calibration.words import without_ids
from dashboard.components.layout import show_sections
from dashboard.components.messages import escaped, guard, show_notice
from dashboard.state import recalibration
from dashboard.state.database import store
from lightship.calibration import Calibration, find_calibration
from lightship.formatting import local_time
from regressions.settings import Settings
from warehouse.messages import Count


def show() -> None:
    title, about, action = st.columns([1.3, 7, 1.2], vertical_alignment="bottom")
    title.title("Calibration")
    active = find_calibration(store())
    choosing.follow(active.settings if active else Settings())
    recalibrate = action.button("Recalibrate", type="primary", width="stretch")
    show_notice()
    status = st.container()
    progress = status.empty()
    with status, guard():
        _show_state(active, about)
    needing_one = {
        "Ranking": ranking.show,
        "Equations": equations.show,
        "Outlying ships": outliers.show,
        "Accuracy by type": accuracy.show,
    }
    sections: dict[str, Callable[[], None]] = {
        name: partial(show_one, active) if active else _show_none for name, show_one in needing_one.items()
    }
    sections[choosing.SECTION] = choosing.show
    sections["Versions"] = versions.show if active else _show_none
    sections["Formula catalogue"] = catalogue.show
    # Recalibrate takes the choices as they stand, even one typed on the way to another tab.
    show_sections("calibration", sections, always=choosing.SECTION)
    with status, guard():
        if choosing.chosen() != (active.settings if active else Settings()):
            st.caption(
                escaped(f"Chosen for the next calibration: {without_ids(choosing.chosen().describe())}.")
            )
        choosing.check()
        if recalibrate:
            recalibration.start(choosing.chosen(), choosing.label())
    with status, guard():
        recalibration.watch(progress)


def _show_state(active: Calibration | None, about: DeltaGenerator) -> None:
    if active is None:
        about.markdown("There is no calibration yet, so estimates use the published formulas.")
        return
    record = active.record
    label = f'"{record.label}", made' if record.label else "Made"
    made = f"{label} {local_time(record.created_at)} on {Count(record.ships, 'ship')}"
    about.markdown(
        f"**Calibration {record.id} is {'out of date' if active.out_of_date else 'up to date'}.** "
        + escaped(f"{made} ({without_ids(active.settings.describe())}).")
    )
    if active.out_of_date:
        st.warning("The reference ships have changed since this calibration was made. Press Recalibrate.")
    accuracy.show_headline(active.report)


def _show_none() -> None:
    st.info(
        "There is nothing to show before the first calibration. Load built ships with their lightship "
        "weights on the Fleet page, then press Recalibrate."
    )
