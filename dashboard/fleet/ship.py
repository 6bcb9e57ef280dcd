"""One ship: its particulars, source, items and history, and what can be done to it."""

from dataclasses import replace

import polars as pl
import streamlit as st

from dashboard.components import blocks, layout
from dashboard.components.grids import show_as_grid
from dashboard.components.inputs import KEPT
from dashboard.components.layout import open_section
from dashboard.components.messages import done, escaped, guard
from dashboard.components.ship_picker import choose_ship, show_exclusion
from dashboard.fleet import history, ship_form
from dashboard.state.database import fleet, services
from dashboard.state.session import clear_form, remembered
from lightship.formatting import UNKNOWN, amount
from lightship.present import fleet as tables
from lightship.present.charts.palette import shortened
from lightship.services.fleet import ShipRecord
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.filters import filter_ships

SECTION = "One ship"
_LABELLED = ("ship_id", "name", "ship_type", "year_built")
_HEADLINE = ("lightship_t", "lightship_kg_m", "lightship_lcg_m", "deadweight_t", "displacement_t")


def open_ship(ship_id: int) -> None:
    st.session_state["ship_to_open"] = ship_id
    open_section("fleet", SECTION)


def show() -> None:
    if wanted := st.session_state.pop("ship_to_open", None):
        st.session_state["ship_search"] = f"#{wanted}"
    search, matches, actions = st.columns([2.5, 3.5, 5], vertical_alignment="bottom")
    opened = services()
    text = search.text_input("Find a ship", placeholder="Name or IMO number", key="ship_search", **KEPT)
    with matches, opened.session():
        ship_id = choose_ship(_matching(text.strip()), "ship_match")
        details = None if ship_id is None else opened.fleet.details(ship_id)
    if details is None:
        st.info(escaped(f'No ship matches "{text}". Try a part of its name, or its IMO number.'))
        return
    ship = details.ship
    # A click applies to the version that the user saw, which is the one drawn in the previous run.
    seen_id, seen = st.session_state.get("ship_seen", (None, None))
    st.session_state["ship_seen"] = ship.id, ship.version
    st.subheader(escaped(shortened(str(ship.values["name"]), 120)))
    if ship_form.is_edited(ship.id) and not ship.deleted:
        ship_form.show_edit(ship)
        return
    with guard(), actions.container(horizontal=True, horizontal_alignment="right"):
        if not ship.deleted:
            _show_actions(ship, seen if seen_id == ship.id else ship.version)
        elif st.button("Restore this ship", key=f"back_{ship.id}"):
            history.undo(ship.version)
    _show_particulars(ship)
    if details.items.height:
        blocks.show_table(tables.ship_items(details.items), titled=True)
    st.markdown("##### History")
    show_as_grid(tables.ship_history(details.history[::-1]))


def _matching(text: str) -> pl.DataFrame:
    """Ships with the text in their name come first. "#12" is ship 12, even if it is deleted."""
    if text.startswith("#") and text[1:].isdecimal():
        try:
            ship = services().fleet.ship(services().fleet.find(text))
        except InputError:
            return pl.DataFrame()
        return pl.DataFrame([ship.values | {"ship_id": ship.id}])
    named = pl.col("name").str.to_lowercase().str.contains(text.lower(), literal=True)
    return remembered(
        "ship_search",
        (text, services().fleet.digest()),
        lambda: filter_ships(fleet(), search=text).sort(~named, maintain_order=True).select(_LABELLED),
    )


def _show_actions(ship: ShipRecord, version: int) -> None:
    name = str(ship.values["name"])
    ship_form.offer_design(ship.id)
    st.button("Edit", on_click=_edit, args=[ship])
    if not ship.excluded_reason:
        layout.menu("Exclude", lambda: show_exclusion(ship.id, name, version))
    elif st.button("Include again", key=f"include_{ship.id}"):
        services().fleet.include(ship.id, expected_version=version)
        done(f"{name} is included again. {history.RECALIBRATE}")
    layout.menu("Delete", lambda: _show_deletion(ship.id, name, version))


def _edit(ship: ShipRecord) -> None:
    ship_form.begin_edit(ship)
    open_ship(ship.id)  # by its number, so that it is still found after a change of name


def _show_deletion(ship_id: int, name: str, version: int) -> None:
    st.write("The ship is removed from the fleet. Its history is kept, and you can restore it.")
    if st.button("Delete this ship", type="primary", key=f"delete_{ship_id}"):
        services().fleet.delete(ship_id, expected_version=version)
        clear_form(layout.MENUS)
        open_ship(ship_id)
        done(f"Deleted {name}.")


def _show_particulars(ship: ShipRecord) -> None:
    values = ship.values
    for remark in tables.ship_remarks(ship):
        st.warning(escaped(remark))
    for place, name in zip(st.columns(len(_HEADLINE)), _HEADLINE, strict=True):
        value = values[name]
        text = amount(name, value) if isinstance(value, float) else UNKNOWN
        place.metric(FIELDS[name].label, text, help=FIELDS[name].meaning or None)
    particulars = tables.ship_particulars(ship, without=_HEADLINE)
    for place, table in zip(st.columns([3, 3, 4], gap="medium"), particulars, strict=False):
        with place:
            blocks.show_table(replace(table, title=table.headings[0]))  # the title is for screen readers
