"""One ship: its particulars, source, items and history, and what can be done to it."""

from dataclasses import replace

import streamlit as st

from dashboard.components import blocks, layout
from dashboard.components.grids import show_as_grid
from dashboard.components.messages import done, escaped, guard
from dashboard.components.ship_picker import show_exclusion
from dashboard.fleet import history, ship_form
from dashboard.state.database import services
from dashboard.state.session import clear_form
from lightship.formatting import UNKNOWN, amount
from lightship.present import fleet as tables
from lightship.present.charts.palette import shortened
from lightship.services.fleet import ShipRecord
from warehouse.fields import FIELDS

OPENED = "opened_ship"
_HEADLINE = ("lightship_t", "lightship_kg_m", "lightship_lcg_m", "deadweight_t", "displacement_t")


def open_ship(ship_id: int | None) -> None:
    """She is shown in place of the list, until None is opened."""
    st.session_state[OPENED] = ship_id


def show(key: str, *, with_way_back: bool = False) -> None:
    """`key` is her number, such as "#12". She may be deleted."""
    opened = services()
    back, actions = st.columns([1, 3], vertical_alignment="bottom")
    if with_way_back:
        back.button("Back to the list", on_click=open_ship, args=[None])
    with opened.session():
        details = opened.fleet.details(opened.fleet.find(key))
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


def _show_actions(ship: ShipRecord, version: int) -> None:
    name = str(ship.values["name"])
    ship_form.offer_design(ship.id)
    st.button("Edit", on_click=ship_form.begin_edit, args=[ship])
    if not ship.excluded_reason:
        layout.menu("Exclude", lambda: show_exclusion(ship.id, name, version))
    elif st.button("Include again", key=f"include_{ship.id}"):
        services().fleet.include(ship.id, expected_version=version)
        done(f"{name} is included again. {history.RECALIBRATE}")
    layout.menu("Delete", lambda: _show_deletion(ship.id, name, version))


def _show_deletion(ship_id: int, name: str, version: int) -> None:
    st.write("The ship is removed from the fleet. Its history is kept, and you can restore it.")
    if st.button("Delete this ship", type="primary", key=f"delete_{ship_id}"):
        services().fleet.delete(ship_id, expected_version=version)
        clear_form(layout.MENUS)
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
