"""Where a design starts: an example, a reference ship, a saved design, a file, or a type and a capacity."""

import streamlit as st

from dashboard.components.inputs import KEPT, choice_label, field_input, refusals
from dashboard.components.layout import MENUS, close_menu
from dashboard.components.upload import file_chooser
from dashboard.editor.controls import ship_labels
from dashboard.state.database import fleet, services
from dashboard.state.open_design import (
    Draft,
    example_titles,
    from_data,
    from_example,
    from_saved,
    from_text,
    open_design,
)
from dashboard.state.session import form_key
from lightship.design.toml_reading import decode
from lightship.design.validation import design_from_dict
from lightship.services.fleet import with_keys
from warehouse.messages import in_sentence
from warehouse.ship_types import SHIP_TYPES


def start_menu() -> None:
    start = st.radio("Start from", list(_STARTS), key="start-way", label_visibility="collapsed", **KEPT)
    if draft := _STARTS[start]():
        open_design().open(draft)
        close_menu()


def _pressed(ready: object = True) -> bool:
    return st.button("Start", type="primary", disabled=not ready, key="start")


def _capacity() -> Draft | None:
    left, right = st.columns(2)
    ship_type = left.selectbox("Ship type", SHIP_TYPES, format_func=choice_label, key="start-type", **KEPT)
    capacity = SHIP_TYPES[ship_type].capacity
    with right, refusals() as refused:
        amount = field_input(capacity, f"start-{capacity}")
    if not _pressed() or refused:
        return None
    ship = {"name": f"New {in_sentence(choice_label(ship_type))}", "ship_type": ship_type, capacity: amount}
    return from_data(design_from_dict(ship).to_dict())


def _example() -> Draft | None:
    titles = example_titles()
    name = st.selectbox("Example", titles, format_func=titles.__getitem__, key="start-example")
    return from_example(name) if _pressed() else None


def _ship() -> Draft | None:
    if (ships := fleet()).is_empty():
        st.info("There are no reference ships yet. Load some on the Fleet page.")
        return None
    labels = ship_labels(with_keys(ships), "start-ship")
    key = st.selectbox("Ship", labels, None, labels.__getitem__, "start-ship", placeholder="Type a name")
    st.caption("She becomes the parent: the design starts as a repeat of her, and is scaled from her.")
    return from_data(services().designs.like(key).to_dict()) if _pressed(key) and key else None


def _saved() -> Draft | None:
    if not (names := [record.name for record in services().saved.latest()]):
        st.info("No design is saved yet. Press Save to save the open design.")
        return None
    name = st.selectbox("Design", names, key="start-saved")
    st.caption("Earlier revisions are on the Designs page.")
    return from_saved(name) if _pressed() else None


def _file() -> Draft | None:
    file = file_chooser("Design file (TOML)", key=f"{form_key(MENUS)}-file")
    return from_text(decode(file.getvalue(), file.name), file.name) if file else None


_STARTS = {
    "A type and a capacity": _capacity,
    "An example design": _example,
    "A reference ship": _ship,
    "A saved design": _saved,
    "A design file": _file,
}
