"""Every change to the fleet, what it did, and undoing it."""

from collections.abc import Sequence

import polars as pl
import streamlit as st

from dashboard.components.grids import MOST_ROWS, show_grid
from dashboard.components.inputs import choice_label, number_column
from dashboard.components.messages import done, guard
from dashboard.phrases import MEANINGS
from dashboard.state.database import store
from dashboard.state.session import remembered
from lightship.formatting import local_time
from lightship.present.charts.palette import shortened
from warehouse.fields import FIELDS
from warehouse.store import ChangeRecord

RECALIBRATE = "Recalibrate on the Calibration page to bring the estimates up to date."
_KINDS = {"bundled": "Bundled fleet"}
_VALUES = MEANINGS | {name: field.heading for name, field in FIELDS.items()} | {"items": "Itemised weights"}
_CHOICES = {choice: choice_label(choice) for field in FIELDS.values() for choice in field.choices}
_DIFFERENCE = {"field": "What", "old": "Before", "new": "After"}
_NUMBER = st.column_config.NumberColumn("Change", format="%d", width=70)


def show() -> None:
    changes = store().changes()[::-1]
    if not changes:
        st.info("Nothing has changed yet. Every load and edit will be listed here, and can be undone.")
        return
    _show_changes(changes)
    by_id = {change.id: change for change in changes[:MOST_ROWS]}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.selectbox(
            "Change to look at or undo",
            list(by_id),
            format_func=lambda number: f"{number}. {_kind(by_id[number])}: {_subject(by_id[number])}",
            key=f"history_change_{changes[0].id}",
            width=620,
        )
        change = by_id[number]
        # Keyed by the change, so that a click never lands on one that another tab has made meanwhile.
        clicked = st.button(
            "Undo this change", key=f"undo_{number}", disabled=bool(change.undone_by) or not change.touched
        )
    if clicked:
        with guard():
            undo(change.id)
    if change.undone_by:
        st.caption(f"Change {change.undone_by} undid it. Undo that one to redo this.")
    details = remembered("history", change, lambda: store().change_details(change.id))
    if details.height:
        show_differences(details)
    else:
        st.caption("It changed no ship.")


def undo(change_id: int) -> None:
    change = store().undo(change_id)
    done(
        f"Undid change {change_id}: {change.added:,} restored, {change.updated:,} updated, "
        f"{change.deleted:,} removed."
    )


def _kind(change: ChangeRecord) -> str:
    return _KINDS.get(change.kind, change.kind.capitalize())


def _subject(change: ChangeRecord) -> str:
    return shortened(change.subject, 80)


def _about(change: ChangeRecord) -> dict[str, object]:
    return {"id": change.id, "time": local_time(change.created_at), "kind": _kind(change)}


def _show_changes(changes: Sequence[ChangeRecord]) -> None:
    rows = pl.DataFrame([vars(one) | _about(one) for one in changes], infer_schema_length=None)
    counts = {name: number_column(name.capitalize(), width=80) for name in ("added", "updated", "deleted")}
    what = st.column_config.TextColumn("What", width="large")
    undone = st.column_config.NumberColumn("Undone by", format="%d", width=90)
    columns = {"id": _NUMBER, "time": "Time", "kind": "Kind", "subject": what, **counts, "undone_by": undone}
    show_grid(rows, columns, tallest=7)


def show_ship_history(ship_id: int) -> None:
    database = store()
    with database.session():
        parts = [
            database.change_details(change.id, ship_id).with_columns(
                **{name: pl.lit(value) for name, value in _about(change).items()},
                origin=pl.lit(change.subject if change.kind in ("load", "undo") else ""),
            )
            for change in database.changes(ship_id)[::-1]
        ]
    columns = {"id": _NUMBER, "time": "Time", "kind": "Kind", "origin": "From"}
    show_grid(_in_words(pl.concat(parts)), columns | _DIFFERENCE, tallest=8)


def show_differences(details: pl.DataFrame) -> None:
    """One row for each value that changes, or each ship that comes or goes."""
    number = st.column_config.NumberColumn("Number", format="#%d", width=70)
    show_grid(_in_words(details), {"ship_id": number, "name": "Ship", **_DIFFERENCE}, tallest=8)


def _in_words(details: pl.DataFrame) -> pl.DataFrame:
    is_choice = pl.col("field").is_in([name for name, field in FIELDS.items() if field.choices])
    action = pl.format("Ship {}", "action") if "action" in details.columns else None
    return details.with_columns(
        *(pl.when(is_choice).then(pl.col(n).replace(_CHOICES)).otherwise(n).alias(n) for n in ("old", "new")),
        field=pl.coalesce(pl.col("field").replace(_VALUES), action),
    )
