"""Every change to the fleet, what it did, and undoing it."""

import polars as pl
import streamlit as st

from dashboard.components.grids import MOST_ROWS, say_if_cut, show_as_grid
from dashboard.components.messages import done, guard
from dashboard.state.database import services
from dashboard.state.session import remembered
from lightship.present.charts.palette import shortened
from lightship.present.fleet import change_details, change_kind, change_list
from lightship.services.fleet import ChangeRecord

RECALIBRATE = "To bring the estimates up to date, press Recalibrate on the Calibration page."


def show() -> None:
    changes = services().fleet.changes()[::-1]
    if not changes:
        st.info("Nothing has changed yet. Every load and edit will be listed here, and can be undone.")
        return
    show_as_grid(change_list(changes), tallest=7)
    by_id = {change.id: change for change in changes[:MOST_ROWS]}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.selectbox(
            "Change to look at or undo",
            list(by_id),
            format_func=lambda number: _label(by_id[number]),
            key=f"history_change_{changes[0].id}",
            width=620,
        )
        change = by_id[number]
        # The key includes the change, so that a click cannot undo a newer one from another browser tab.
        clicked = st.button(
            "Undo this change", key=f"undo_{number}", disabled=bool(change.undone_by) or not change.touched
        )
    if clicked:
        with guard():
            undo(change.id)
    if change.undone_by:
        st.caption(f"This change was undone. To apply it again, undo change {change.undone_by}.")
    details = remembered("history", change, lambda: services().fleet.change(change.id).details)
    if details.height:
        show_differences(details)
    else:
        st.caption("It changed no ship.")


def _label(change: ChangeRecord) -> str:
    return f"{change.id}. {change_kind(change)}: {shortened(change.subject, 80)}"


def undo(change_id: int) -> None:
    change = services().fleet.undo(change_id)
    done(
        f"Change {change_id} is undone: {change.added:,} restored, {change.updated:,} updated, "
        f"{change.deleted:,} removed."
    )


def show_differences(details: pl.DataFrame) -> None:
    show_as_grid(change_details(details.head(MOST_ROWS)))
    say_if_cut(details.height)
