"""Adding a ship, and editing one without overwriting what was changed elsewhere."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.components.blocks import show_table
from dashboard.components.inputs import field_input, refusals
from dashboard.components.messages import bullets, done, escaped, guard, show_error
from dashboard.fleet import weight_table
from dashboard.fleet.history import RECALIBRATE
from dashboard.state.database import fleet, services
from dashboard.state.open_design import from_data, open_design
from dashboard.state.session import clear_form, form_key
from lightship.present.fleet import edit_conflict
from lightship.services.fleet import ShipRecord
from lightship.weight_table.reader import WeightTable
from warehouse.errors import InputError
from warehouse.fields import FIELDS, Ship, Value
from warehouse.messages import Message

_SHORT_FORM = (
    ("name", "ship_type", "year_built", "power_kw"),
    ("lpp_m", "beam_m", "depth_m", "draught_m"),
    ("lightship_t", "lightship_basis", "lightship_kg_m", "lightship_lcg_m"),
    ("steel_t", "machinery_t", "outfit_t", "upper_depth_m"),
)
_OTHERS = [name for name in FIELDS if not any(name in row for row in _SHORT_FORM)]
_ACROSS = 4
_NOT_SAVED = "Nothing was saved, because a number or the weight table is not valid."


class _Typed(NamedTuple):
    values: Ship
    table: WeightTable | None
    refused: list[Message]


def _typed(form: str, start: Ship) -> tuple[_Typed, DeltaGenerator]:
    """What the form holds, and the place for its buttons."""
    left, right = st.columns([5, 2], gap="medium")
    with left, refusals() as refused:
        with st.container(gap="xsmall"):
            values = _inputs(form, start, _SHORT_FORM)
        actions = st.container()
        with st.expander("All other fields"):
            values |= _inputs(
                form, start, (_OTHERS[i : i + _ACROSS] for i in range(0, len(_OTHERS), _ACROSS))
            )
    with right:
        try:
            table = weight_table.choose(f"{form_key(form)}_table", values)
        except InputError as error:
            show_error(error)
            table, refused = None, [*refused, *error.problems[:1]]
    return _Typed(values, table, refused), actions


def _inputs(form: str, start: Ship, rows: Iterable[Sequence[str]]) -> Ship:
    values = {}
    for row in rows:
        for place, name in zip(st.columns(_ACROSS, vertical_alignment="bottom"), row, strict=False):
            with place:
                values[name] = _input(name, f"{form_key(form)}_{name}", start.get(name))
    return values


def _input(name: str, key: str, start: Value) -> Value:
    if name == "features":
        return field_input(name, key, start, accept_new_options=True, select_all=False)
    if not FIELDS[name].choices:
        return field_input(name, key, start)
    st.session_state.setdefault(key, start)  # only a box that starts from None can be emptied again
    return field_input(name, key, placeholder="Choose")


def show_new() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        added = fleet().filter(ship_id=st.session_state.get("ship_added", 0))
        if added.height:
            st.markdown(f"Last added: **{escaped(added['name'].item())}**", width="content")
            offer_design(added["ship_id"].item())
        else:
            st.caption(
                "A ship needs a name and a type. As the parent of a design, she also needs her main "
                "dimensions and her lightship weight. Give the other values that you know."
            )
    typed, actions = _typed("new_ship", {"status": "built"})
    with actions, guard():
        with st.container(horizontal=True):
            add = st.button("Add ship", type="primary")
            st.button("Clear the form", on_click=_clear, args=["new_ship"])
        if add and typed.refused:
            st.error(bullets([_NOT_SAVED, *typed.refused]))
        elif add:
            result = services().fleet.add(typed.values, typed.table)
            _clear("new_ship")
            st.session_state["ship_added"] = result.ship_id
            done(f"Added {typed.values['name']}, as ship #{result.ship_id}. {RECALIBRATE}", result.warnings)


def offer_design(ship_id: int) -> None:
    if st.button("Start a design from this ship", key=f"design_from_{ship_id}"):
        opened = services()
        open_design().open(from_data(opened.designs.like(opened.fleet.key(ship_id)).to_dict()))
        st.switch_page("views/estimate.py")


def _clear(form: str) -> None:
    st.session_state.pop(f"{form_key(form)}_table", None)
    clear_form(form)


def _drafts() -> dict[int, ShipRecord]:
    """Each ship that is being edited, as it was when its form was opened."""
    return st.session_state.setdefault("ship_drafts", {})


def is_edited(ship_id: int) -> bool:
    return ship_id in _drafts()


def begin_edit(ship: ShipRecord) -> None:
    _drafts()[ship.id] = ship


def _end_edit(ship_id: int) -> None:
    _drafts().pop(ship_id, None)
    _clear(f"edit_{ship_id}")


def show_edit(ship: ShipRecord) -> None:
    """Only the fields that the user changed are saved."""
    opened = _drafts()[ship.id].values
    typed, actions = _typed(f"edit_{ship.id}", opened)
    mine = {name: value for name, value in typed.values.items() if value != opened[name]}
    with actions:
        _show_saving(ship, opened, typed._replace(values=mine))


def _show_saving(ship: ShipRecord, opened: Ship, typed: _Typed) -> None:
    mine, table, refused = typed
    conflict = edit_conflict(opened, ship.values, mine)
    if conflict.lines:
        st.warning(
            "This ship was changed elsewhere after you opened the form. Your changes are not saved yet. "
            "Saving keeps the other changes, except in the fields that you changed too."
        )
        show_table(conflict)
    with st.container(horizontal=True):
        # The key includes the version. So a click made before the conflict was shown saves nothing.
        label, key = (
            ("Save my changes anyway", f"over_{ship.version}") if conflict.lines else ("Save changes", "save")
        )
        save = st.button(label, type="primary", key=f"edit_{ship.id}_{key}")
        st.button("Discard changes", on_click=_end_edit, args=[ship.id])
    if save and refused:
        st.error(bullets([_NOT_SAVED, *refused]))
    elif save:
        with guard():
            result = services().fleet.edit(ship.id, mine, table, expected_version=ship.version)
            _end_edit(ship.id)
            saved = f"Saved {mine.get('name', ship.values['name'])}. {RECALIBRATE}"
            done(saved if result.change_id else "Nothing was changed.", result.warnings)
