"""Adding a ship, and editing one without overwriting what was changed elsewhere."""

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.inputs import field_input, refusals
from dashboard.components.messages import bullets, done, guard
from dashboard.fleet.history import RECALIBRATE
from dashboard.state.database import services
from dashboard.state.session import clear_form, form_key
from lightship.present.fleet import edit_conflict
from lightship.services.fleet import ShipRecord
from warehouse.fields import FIELDS, Ship, Value

_FIRST_FIELDS = {  # the first field under each heading of the form
    "name": "Identity",
    "loa_m": "Dimensions",
    "deadweight_t": "Weights and centres",
    "block_coefficient": "Hull form, machinery and capacity",
    "features": "Features and confidence",
    "source": "Source and note",
}
_ACROSS = 6
_NOT_SAVED = "Nothing was saved, because a number above is not valid."


def _fields_by_heading() -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    title = ""
    for name in FIELDS:
        title = _FIRST_FIELDS.get(name, title)
        groups.setdefault(title, []).append(name)
    return groups


def _typed(form: str, start: Ship) -> Ship:
    values = {}
    for title, names in _fields_by_heading().items():
        st.markdown(f"**{title}**")
        for row in (names[i : i + _ACROSS] for i in range(0, len(names), _ACROSS)):
            across = _ACROSS if FIELDS[row[0]].numeric else len(row)
            for place, name in zip(st.columns(across, vertical_alignment="bottom"), row, strict=False):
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
    st.caption(
        "A ship needs a name and a type. Give all other values that you know. If you give no lightship "
        "weight, it is calculated as displacement minus deadweight."
    )
    with refusals() as refused:
        values = _typed("new_ship", {"status": "built"})
    with st.container(horizontal=True):
        add = st.button("Add ship", type="primary")
        st.button("Clear the form", on_click=clear_form, args=["new_ship"])
    if add and refused:
        st.error(bullets([_NOT_SAVED, *refused]))
    elif add:
        result = services().fleet.add(values)
        clear_form("new_ship")
        done(f"Added {values['name']}, as ship #{result.ship_id}. {RECALIBRATE}", result.warnings)


def _drafts() -> dict[int, ShipRecord]:
    """Each ship that is being edited, as it was when its form was opened."""
    return st.session_state.setdefault("ship_drafts", {})


def is_edited(ship_id: int) -> bool:
    return ship_id in _drafts()


def begin_edit(ship: ShipRecord) -> None:
    _drafts()[ship.id] = ship


def _end_edit(ship_id: int) -> None:
    _drafts().pop(ship_id, None)
    clear_form(f"edit_{ship_id}")


def show_edit(ship: ShipRecord) -> None:
    """Only the fields that the user changed are saved."""
    opened = _drafts()[ship.id].values
    with refusals() as refused:
        typed = _typed(f"edit_{ship.id}", opened)
    mine = {name: value for name, value in typed.items() if value != opened[name]}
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
            result = services().fleet.edit(ship.id, mine, expected_version=ship.version)
            _end_edit(ship.id)
            saved = f"Saved {mine.get('name', ship.values['name'])}. {RECALIBRATE}"
            done(saved if result.change_id else "Nothing was changed.", result.warnings)
