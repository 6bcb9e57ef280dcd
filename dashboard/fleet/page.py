"""The Fleet page: what the fleet holds, then its tabs."""

import polars as pl
import streamlit as st

from dashboard.components.layout import show_one_of, show_sections
from dashboard.components.messages import guard, show_notice
from dashboard.fleet import backup, history, loading, plot, ship_form, ship_list
from dashboard.state.database import fleet
from warehouse.messages import Count

_OF_SHIPS = {"Ships": ship_list.show, "Plot and fit": plot.show}
_WAYS_TO_ADD = {"Load files": loading.show, "Add a ship": ship_form.show_new}


def show() -> None:
    head = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    head.title("Fleet", width="content")
    show_notice()
    ships = None
    with st.container(), guard():
        ships = fleet()
    if ships is None:  # the database is damaged, so only a restore can help
        backup.show_restore()
        return
    head.markdown(_summary(ships))
    of_ships = _OF_SHIPS if ships.height else dict.fromkeys(_OF_SHIPS, _show_empty)
    show_sections("fleet", of_ships | {"Add ships": _show_adding, "History and backup": _show_history})


def _show_adding() -> None:
    show_one_of("How to add ships", _WAYS_TO_ADD, "way_to_add")


def _show_history() -> None:
    with st.container(), guard():
        history.show()
    backup.show()


def _summary(ships: pl.DataFrame) -> str:
    built = ships.filter(status="built")
    return (
        f"**{Count(ships.height, 'reference ship')}**: {built.height:,} built, "
        f"{built['lightship_t'].count():,} of them with a lightship weight; "
        f"{ships.height - built.height:,} design studies; {ships['excluded_reason'].count():,} excluded."
    )


def _show_empty() -> None:
    st.info(
        "The fleet has no ships yet. Load a spreadsheet or type a ship under Add ships. "
        "Until then, estimates use the published formulas."
    )
