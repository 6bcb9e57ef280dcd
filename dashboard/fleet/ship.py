"""One ship: its particulars, source, items and history, and what can be done to it."""

import polars as pl
import streamlit as st

from dashboard.components import blocks, layout
from dashboard.components.grids import show_grid
from dashboard.components.inputs import KEPT, choice_label, number_column
from dashboard.components.layout import open_section
from dashboard.components.messages import done, escaped, guard
from dashboard.fleet import forms, history
from dashboard.state.database import fleet, store
from dashboard.state.session import clear_form, remembered
from lightship.formatting import UNKNOWN, amount
from lightship.present.charts.palette import shortened
from lightship.present.study_text import TextTable
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.filters import filter_ships
from warehouse.store import ShipRecord

SECTION = "One ship"
_MOST_MATCHES = 50
_LABELLED = ("ship_id", "name", "ship_type", "year_built")
_HEADLINE = ("lightship_t", "lightship_kg_m", "lightship_lcg_m", "deadweight_t", "displacement_t")
_ORIGIN = ("lightship_basis", "confidence", "source", "note")


def open_ship(ship_id: int) -> None:
    st.session_state["ship_to_open"] = ship_id
    open_section("fleet", SECTION)


def show() -> None:
    if opened := st.session_state.pop("ship_to_open", None):
        st.session_state["ship_search"] = f"#{opened}"
    search, matches, actions = st.columns([3, 4, 3], vertical_alignment="bottom")
    text = search.text_input("Find a ship", placeholder="Name or IMO number", key="ship_search", **KEPT)
    with matches, store().session():
        ship_id = choose_ship(_matching(text.strip()), "ship_match")
        ship = None if ship_id is None else store().ship(ship_id)
    if ship is None:
        st.info(escaped(f'No ship matches "{text}". Try a part of its name, or its IMO number.'))
        return
    # A click was meant for the ship as it was last drawn.
    seen_id, seen = st.session_state.get("ship_seen", (None, None))
    st.session_state["ship_seen"] = ship.id, ship.version
    st.subheader(escaped(shortened(str(ship.values["name"]), 120)))
    if ship.deleted:
        st.warning("This ship is deleted. Its history is kept.")
        if st.button("Bring it back", key=f"back_{ship.id}"):
            history.undo(ship.version)
    elif forms.is_edited(ship.id):
        forms.show_edit(ship)
        return
    else:
        with guard(), actions.container(horizontal=True, horizontal_alignment="right"):
            _show_actions(ship, seen if seen_id == ship.id else ship.version)
    _show_particulars(ship)
    with store().session():
        _show_items(ship.id)
        st.markdown("**History**")
        history.show_ship_history(ship.id)


def _matching(text: str) -> pl.DataFrame:
    """Ships with the text in their name come first. "#12" is ship 12, even if it is deleted."""
    if text.startswith("#") and text[1:].isdecimal():
        try:
            ship = store().ship(store().find_ship(text))
        except InputError:
            return pl.DataFrame()
        return pl.DataFrame([ship.values | {"ship_id": ship.id}])
    named = pl.col("name").str.to_lowercase().str.contains(text.lower(), literal=True)
    return remembered(
        "ship_search",
        (text, store().fleet_digest()),
        lambda: filter_ships(fleet(), search=text).sort(~named, maintain_order=True).select(_LABELLED),
    )


def choose_ship(ships: pl.DataFrame, key: str, label: str = "Ship") -> int | None:
    """A select box over the first of these ships."""
    labels = {row["ship_id"]: _label(row) for row in ships.head(_MOST_MATCHES).iter_rows(named=True)}
    if ships.height > _MOST_MATCHES:
        label += f" (the first {_MOST_MATCHES} of {ships.height:,}; search for others)"
    # The key follows the list, so that a new search starts at its best match.
    key = f"{key}_{hash(tuple(labels))}"
    return st.selectbox(label, list(labels), format_func=labels.__getitem__, key=key, **KEPT)


def _label(ship: dict) -> str:
    about = ", ".join(filter(None, (choice_label(ship["ship_type"]), str(ship["year_built"] or ""))))
    return f"{shortened(ship['name'], 50)} ({about}) #{ship['ship_id']}"


def _show_actions(ship: ShipRecord, version: int) -> None:
    name = str(ship.values["name"])
    st.button("Edit", on_click=_edit, args=[ship])
    if not ship.excluded_reason:
        layout.menu("Exclude", lambda: show_exclusion(ship.id, name, version))
    elif st.button("Include again", key=f"include_{ship.id}"):
        store().include_ship(ship.id, expected_version=version)
        done(f"{name} is included again. {history.RECALIBRATE}")
    layout.menu("Delete", lambda: _show_deletion(ship.id, name, version))


def _edit(ship: ShipRecord) -> None:
    forms.begin_edit(ship)
    open_ship(ship.id)  # so that it stays in view under a new name


def show_exclusion(ship_id: int, name: str, version: int | None = None) -> None:
    reason = st.text_input(
        "Reason for excluding it",
        placeholder="Such as: weighed before conversion",
        help="The ship stays in the fleet, but out of calibrations. The reason is kept with it.",
        key=f"reason_{ship_id}",
        **KEPT,
    )
    if st.button("Exclude this ship", key=f"exclude_{ship_id}"):
        store().exclude_ship(ship_id, reason, expected_version=version)
        clear_form(layout.MENUS)
        done(f"Excluded {name}. It stays in the fleet, and out of the next calibration.")


def _show_deletion(ship_id: int, name: str, version: int) -> None:
    st.write("The ship leaves the fleet. Its history stays, and undo brings it back.")
    if st.button("Delete this ship", type="primary", key=f"delete_{ship_id}"):
        store().delete_ship(ship_id, expected_version=version)
        clear_form(layout.MENUS)
        open_ship(ship_id)
        done(f"Deleted {name}.")


def _show_particulars(ship: ShipRecord) -> None:
    values = ship.values
    if ship.excluded_reason:
        st.warning(escaped(f"Excluded from calibrations: {ship.excluded_reason}"))
    if values["status"] == "design":
        st.info("A design study: its figures are estimates, and it stays out of fits unless asked for.")
    for place, name in zip(st.columns(len(_HEADLINE)), _HEADLINE, strict=True):
        value = values[name]
        text = amount(name, value) if isinstance(value, float) else UNKNOWN
        place.metric(FIELDS[name].label, text, help=FIELDS[name].meaning or None)
    known = [name for name in FIELDS if values[name] is not None and name not in ("name", *_HEADLINE)]
    words = [name for name in known if not FIELDS[name].numeric or name in ("imo", "year_built")]
    groups = {
        "Identity": [name for name in words if name not in _ORIGIN],
        "Particulars": [name for name in known if name not in words],
        "Origin": [name for name in words if name in _ORIGIN],
    }
    for place, (title, names) in zip(st.columns([3, 3, 4], gap="medium"), groups.items(), strict=True):
        rows = [[FIELDS[name].heading, forms.value_text(name, values[name])] for name in names]
        if rows:
            with place:
                blocks.show_text_table(
                    TextTable(title, [title, ""], rows, left=2 if names[0] in words else 1)
                )


def _show_items(ship_id: int) -> None:
    items = store().ship_items(ship_id)
    if items.is_empty():
        return
    st.markdown("**Itemised weights**")
    columns = {
        "name": "Item",
        "group": "Group",
        "quantity": st.column_config.NumberColumn("Quantity"),
        "weight_t": number_column("Weight of one (t)", 2),
        **{f"{name.lower()}_m": number_column(f"{name} (m)", 2) for name in ("LCG", "KG", "TCG")},
    }
    show_grid(items.with_columns(pl.col("group").str.to_titlecase()), columns, tallest=8)
