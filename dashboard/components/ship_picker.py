"""Choosing one reference ship, and excluding it."""

import polars as pl
import streamlit as st

from dashboard.components.inputs import KEPT, choice_label
from dashboard.components.layout import MENUS
from dashboard.components.messages import done
from dashboard.state.database import services
from dashboard.state.session import clear_form
from lightship.present.charts.palette import shortened

_MOST_MATCHES = 50


def choose_ship(ships: pl.DataFrame, key: str, label: str = "Ship") -> int | None:
    """The id of the chosen ship. Only the first ships are offered."""
    labels = {row["ship_id"]: _label(row) for row in ships.head(_MOST_MATCHES).iter_rows(named=True)}
    if ships.height > _MOST_MATCHES:
        label += f" (the first {_MOST_MATCHES} of {ships.height:,}; search for others)"
    # The key changes with the list, so that a new search starts at its best match.
    key = f"{key}_{hash(tuple(labels))}"
    return st.selectbox(label, list(labels), format_func=labels.__getitem__, key=key, **KEPT)


def _label(ship: dict) -> str:
    about = ", ".join(filter(None, (choice_label(ship["ship_type"]), str(ship["year_built"] or ""))))
    return f"{shortened(ship['name'], 50)} ({about}) #{ship['ship_id']}"


def show_exclusion(ship_id: int, name: str, version: int | None = None) -> None:
    reason = st.text_input(
        "Reason for excluding it",
        placeholder="For example: weighed before conversion",
        help="The ship stays in the fleet, but calibrations do not use it. The reason is kept with it.",
        key=f"reason_{ship_id}",
        **KEPT,
    )
    if st.button("Exclude this ship", key=f"exclude_{ship_id}"):
        services().fleet.exclude(ship_id, reason, expected_version=version)
        clear_form(MENUS)
        done(f"Excluded {name}. It stays in the fleet, but the next calibration will not use it.")
