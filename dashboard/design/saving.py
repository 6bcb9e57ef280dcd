"""Saving the open design as a revision, without overwriting what was saved elsewhere."""

import streamlit as st
import tomlkit

from dashboard.components.layout import close_menu
from dashboard.components.messages import escaped
from dashboard.design.desk import desk
from dashboard.design.working import Worked
from dashboard.state.database import store
from lightship.design.sources import design_toml, example_designs
from warehouse.errors import InputError
from warehouse.store import ConflictError, DesignRecord


def draft_text(result: Worked) -> str:
    """The design file: as its author wrote it until it is edited, and as typed while it has errors."""
    draft = desk().draft
    return draft.text or (design_toml(result.sound.design) if result.sound else tomlkit.dumps(draft.data))


def save_panel(result: Worked) -> None:
    if result.error:
        st.warning("Mend the design's errors before saving it. Undo takes back the last edit.")
        return
    origin, choices = desk().draft.origin, desk().choices
    usual = origin.name or desk().data.get("name", "")
    if choices.get("saving") != (origin, usual):
        choices |= {"saving": (origin, usual), "save-name": usual, "clash": None}
    name = st.text_input("Save as", **desk().choice("save-name")).strip()
    note = st.text_input("What changed", placeholder="Optional", **desk().choice("save-note", "")).strip()
    based_on = origin.latest if name == origin.name else None
    label, key = "Save design" if based_on is None else f"Save revision {based_on + 1}", "save"
    if (clash := choices["clash"]) and clash.name == name:
        st.warning(escaped(_clash_in_words(clash, origin.name == name)))
        # Its own key, so that the second half of a double click cannot press it.
        based_on, label, key = clash.revision, f"Save mine as revision {clash.revision + 1}", "save-mine"
    if not st.button(label, type="primary", key=key):
        return
    if (
        based_on
        and based_on == origin.revision
        and name == origin.name
        and not (desk().draft.changed or note)
    ):
        st.info(f"Nothing has changed since revision {based_on}.")
    else:
        _save(name, draft_text(result), based_on, note)


def _clash_in_words(theirs: DesignRecord, same_design: bool) -> str:
    note = f' ("{theirs.note}")' * bool(theirs.note)
    saved = f"revision {theirs.revision}{note}"
    what = f"was saved elsewhere while you worked, as {saved}" if same_design else f"exists, at {saved}"
    return (
        f'Not saved yet: "{theirs.name}" {what}. Type another name above, or save yours as the next '
        "revision. Either way both are kept, and the Designs page compares them."
    )


def _save(name: str, text: str, based_on: int | None, note: str) -> None:
    if name.lower() in example_designs():
        raise InputError(f'"{name}" is the name of a worked example. Choose another.')
    open_desk, database = desk(), store()
    try:
        revision = database.save_design(name, text, based_on=based_on, note=note)
    except ConflictError:
        theirs = next((record for record in database.designs() if record.name == name), None)
        open_desk.choices["clash"] = theirs
        if theirs is None:  # as after a restore: it can only be saved as a new design
            open_desk.draft.origin.latest = None
        st.rerun()
    origin = open_desk.draft.origin
    origin.data, origin.text, origin.example = open_desk.data, text, ""
    origin.name, origin.revision, origin.latest = name, revision, revision
    open_desk.choices |= {"clash": None, "save-note": ""}
    open_desk.say("")
    close_menu()
