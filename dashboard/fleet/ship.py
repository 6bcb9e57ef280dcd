"""One ship: its particulars, source, items and history, and what can be done to it."""

import polars as pl
import streamlit as st

from dashboard.fleet import forms, history
from dashboard.fleet.parts import done, explained, open_section, remembered, show_facts, show_table
from dashboard.messages import plain
from dashboard.shared import fleet, store
from dashboard.widgets import KEPT, choice_label, number_column
from lightship.charts.palette import shortened
from lightship.figures import UNKNOWN, amount
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.store import ShipRecord
from warehouse.store.filters import filter_ships

SECTION = "One ship"
_MOST_MATCHES = 50
_HEADLINE = ("lightship_t", "lightship_kg_m", "lightship_lcg_m", "deadweight_t", "displacement_t")
_PROSE = ("features", "confidence", "source", "note")


def open_ship(ship_id: int) -> None:
    st.session_state["ship_search"] = f"#{ship_id}"
    open_section("fleet", SECTION)


def show() -> None:
    search, matches, actions = st.columns([3, 4, 3], vertical_alignment="bottom")
    text = search.text_input("Find a ship", placeholder="Name or IMO number", key="ship_search", **KEPT)
    with matches:
        ship_id = choose_ship(_matching(text.strip()), "ship_match")
    if ship_id is None:
        st.info(plain(f'No ship matches "{text}". Try a part of its name, or its IMO number.'))
        return
    ship = store().ship(ship_id)
    # A click was meant for the ship as it was last drawn.
    seen_id, seen = st.session_state.get("ship_seen", (None, None))
    st.session_state["ship_seen"] = ship.id, ship.version
    st.subheader(plain(shortened(str(ship.values["name"]), 120)))
    if ship.deleted:
        st.warning("This ship is deleted. Its history is kept.")
        if st.button("Bring it back"):
            history.undo(ship.version)
    elif forms.is_edited(ship.id):
        forms.show_edit(ship)
        return
    else:
        with explained():
            _show_actions(ship, seen if seen_id == ship.id else ship.version, actions)
    _show_particulars(ship)
    _show_items(ship.id)
    st.markdown("**History**")
    history.show_ship_history(ship.id)


def _matching(text: str) -> pl.DataFrame:
    """Ships with the text in their name come first. "#12" is ship 12, even if it is deleted."""
    ships = fleet()
    if text.startswith("#") and text[1:].isdecimal():
        try:
            ship = store().ship(store().find_ship(text))
        except InputError:
            return ships.clear()
        return pl.DataFrame([ship.values | {"ship_id": ship.id}])
    named = pl.col("name").str.to_lowercase().str.contains(text.lower(), literal=True)
    return remembered(
        "ship_search",
        (text, store().fleet_digest()),
        lambda: filter_ships(ships, search=text).sort(~named, maintain_order=True),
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
    about = ", ".join(filter(None, (choice_label(ship["ship_type"]), str(ship.get("year_built") or ""))))
    return f"{shortened(ship['name'], 50)} ({about}) #{ship['ship_id']}"


def _show_actions(ship: ShipRecord, version: int, place: st.delta_generator.DeltaGenerator) -> None:
    name, database = ship.values["name"], store()
    with place.container(horizontal=True, horizontal_alignment="right"):
        st.button("Edit", on_click=forms.begin_edit, args=[ship])
        include, reason = False, None
        if ship.excluded_reason:
            include = st.button("Include again")
        else:
            with st.popover("Exclude"):
                reason = ask_reason(f"ship_{ship.id}")
        with st.popover("Delete"):
            st.write("The ship leaves the fleet. Its history stays, and undo brings it back.")
            delete = st.button("Delete this ship", type="primary", key=f"delete_{ship.id}")
    if reason is not None:
        exclude(ship.id, str(name), reason, version)
    if include:
        database.include_ship(ship.id, expected_version=version)
        done(f"{name} is included again. {history.RECALIBRATE}")
    if delete:
        database.delete_ship(ship.id, expected_version=version)
        done(f"Deleted {name}. History can undo it.")


def ask_reason(key: str) -> str | None:
    """The reason for excluding a ship, once the button is pressed."""
    reason = st.text_input(
        "Reason for excluding it",
        placeholder="Such as: weighed before conversion",
        help="The ship stays in the fleet, but out of calibrations. The reason is kept with it.",
        key=f"{key}_reason",
        **KEPT,
    )
    return reason if st.button("Exclude this ship", key=f"{key}_exclude") else None


def exclude(ship_id: int, name: str, reason: str, version: int | None = None) -> None:
    store().exclude_ship(ship_id, reason, expected_version=version)
    done(f"Excluded {name}. It stays in the fleet, and out of the next calibration.")


def _show_particulars(ship: ShipRecord) -> None:
    values = ship.values
    if ship.excluded_reason:
        st.warning(plain(f"Excluded from calibrations: {ship.excluded_reason}"))
    if values["status"] == "design":
        st.info("A design study: its figures are estimates, and it stays out of fits unless asked for.")
    for place, name in zip(st.columns(len(_HEADLINE)), _HEADLINE, strict=True):
        value = values[name]
        text = amount(name, value) if isinstance(value, float) else UNKNOWN
        place.metric(FIELDS[name].label, text, help=FIELDS[name].meaning or None)
    known = [name for name in FIELDS if values[name] is not None and name not in ("name", *_HEADLINE)]
    words = [name for name in known if not FIELDS[name].unit and not FIELDS[name].symbol]
    groups = (
        [name for name in words if name not in _PROSE],
        [name for name in known if name not in words],
        [name for name in words if name in _PROSE],
    )
    for place, names in zip(st.columns([3, 3, 4], gap="medium"), groups, strict=True):
        if names:
            with place:
                show_facts([(FIELDS[name].heading, forms.value_text(name, values[name])) for name in names])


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
    show_table(items.with_columns(pl.col("group").str.to_titlecase()), columns, tallest=8)
