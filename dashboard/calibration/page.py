"""The Calibration page: the active calibration's state and accuracy, then the sections."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.calibration import accuracy, catalogue, choosing, ranking, running, versions
from dashboard.calibration.words import without_ids
from dashboard.fleet.parts import explained, local_time, show_notice, show_sections
from dashboard.messages import plain
from dashboard.shared import store
from lightship.calibration import Calibration, find_calibration
from regressions.settings import Settings


def show() -> None:
    title, about, action = st.columns([1.3, 7, 1.2], vertical_alignment="bottom")
    title.title("Calibration")
    active = find_calibration(store())
    choosing.follow(active.settings if active else Settings())
    recalibrate = action.button("Recalibrate", type="primary", width="stretch")
    show_notice()
    status = st.container()
    progress = status.empty()
    with status, explained():
        _show_state(active, about)
    needing_one = {
        "Ranking": ranking.show,
        "Accuracy by type": accuracy.show,
    }
    sections: dict[str, Callable[[], None]] = {
        name: partial(show_one, active) if active else _show_none for name, show_one in needing_one.items()
    }
    sections["Choose ships and formulas"] = choosing.show
    sections["Versions"] = versions.show if active else _show_none
    sections["Formula catalogue"] = catalogue.show
    show_sections("calibration", sections)
    with status, explained():
        if choosing.chosen() != (active.settings if active else Settings()):
            st.caption(plain(f"Recalibrate will use: {without_ids(choosing.chosen().describe())}."))
        if recalibrate:
            choosing.check()
            running.start(choosing.chosen(), choosing.label())
        running.watch(progress)


def _show_state(active: Calibration | None, about: st.delta_generator.DeltaGenerator) -> None:
    if active is None:
        about.markdown("There is no calibration yet, so estimates use the published formulas.")
        return
    record = active.record
    label = f' "{record.label}"' * bool(record.label)
    about.markdown(
        f"**Calibration {record.id}** is active and {'out of date' if active.out_of_date else 'up to date'}:"
        + plain(f"{label} of {local_time(record.created_at)}, on {record.ships:,} ships").join("  ")
        + plain(f"({without_ids(active.settings.describe())}).")
    )
    if active.out_of_date:
        st.warning("The reference ships have changed since this calibration was made. Press Recalibrate.")
    accuracy.show_headline(active.report)


def _show_none() -> None:
    st.info(
        "There is nothing to show before the first calibration. Load built ships with their lightship "
        "weights on the Fleet page, then press Recalibrate."
    )
