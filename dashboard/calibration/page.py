"""The Calibration page: the active calibration's state and accuracy, then the tabs."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.calibration import accuracy, catalogue, equations, outliers, ranking, settings_form, stored
from dashboard.components.layout import fold, show_one_of, show_sections
from dashboard.components.messages import escaped, guard, show_notice
from dashboard.state import recalibration
from dashboard.state.database import services
from lightship.calibration import Calibration
from lightship.formatting import local_time
from regressions.settings import Settings
from warehouse.messages import Count


def show() -> None:
    head = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    head.title("Calibration", width="content")
    about = head.container()
    active = services().calibrations.active()
    settings_form.follow(active.settings if active else Settings())
    recalibrate = head.button("Recalibrate", type="primary")
    show_notice()
    status = st.container()
    progress = status.empty()
    with status, guard():
        _show_state(active, about)
    needing_one = {
        "Ranking": ranking.show,
        "Equations": equations.show,
        "Accuracy and outliers": _show_accuracy,
    }
    sections: dict[str, Callable[[], None]] = {
        name: partial(show_one, active) if active else _show_none for name, show_one in needing_one.items()
    }
    sections[settings_form.SECTION] = partial(_show_settings, with_stored=active is not None)
    sections["Formula catalogue"] = catalogue.show
    # The form always runs, so that Recalibrate also gets a value typed just before a change of tab.
    show_sections("calibration", sections, always=settings_form.SECTION)
    with status, guard():
        if settings_form.chosen() != (active.settings if active else Settings()):
            st.caption(f"Settings of the next calibration: {escaped(settings_form.chosen().describe())}.")
        settings_form.check()
        if recalibrate:
            recalibration.start(settings_form.chosen(), settings_form.label())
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
        f"{escaped(made)} ({escaped(active.settings.describe())})."
    )
    if active.out_of_date:
        st.warning(f"Since this calibration was made, {escaped(active.changes)}. Press Recalibrate.")
    accuracy.show_headline(active.report)


def _show_accuracy(active: Calibration) -> None:
    parts = {"Accuracy": partial(accuracy.show, active), "Outliers": partial(outliers.show, active)}
    show_one_of("Errors to show", parts, "errors_shown")


def _show_settings(*, with_stored: bool) -> None:
    settings_form.show()
    if with_stored:
        fold("All calibrations", stored.show)


def _show_none() -> None:
    st.info(
        "There is nothing to show before the first calibration. Load built ships with their lightship "
        "weights on the Fleet page, then press Recalibrate."
    )
