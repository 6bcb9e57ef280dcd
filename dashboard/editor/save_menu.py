"""Saving the open design as a revision, without overwriting what was saved elsewhere."""

import streamlit as st
import tomlkit

from dashboard.components.layout import close_menu
from dashboard.components.messages import escaped
from dashboard.state.calculation import Calculation
from dashboard.state.database import services
from dashboard.state.open_design import open_design
from lightship.design.sources import design_toml
from lightship.services.saved_designs import ConflictError, DesignRecord


def draft_text(result: Calculation) -> str:
    """The text of the design file. An unedited file keeps its author's comments and layout."""
    draft = open_design().draft
    return draft.text or (design_toml(result.valid.design) if result.valid else tomlkit.dumps(draft.data))


def save_menu(result: Calculation) -> None:
    if result.error:
        st.warning("Correct the design's errors before you save it, or press Undo.")
        return
    origin, choices = open_design().draft.origin, open_design().choices
    default_name = origin.name or open_design().data.get("name", "")
    if choices.get("saving") != (origin, default_name):
        choices |= {"saving": (origin, default_name), "save-name": default_name, "conflict": None}
    name = st.text_input("Save as", **open_design().choice("save-name")).strip()
    note = st.text_input(
        "What changed", placeholder="Optional", **open_design().choice("save-note", "")
    ).strip()
    based_on = origin.latest if name == origin.name else None
    label, key = "Save design" if based_on is None else f"Save revision {based_on + 1}", "save"
    if (conflict := choices["conflict"]) and conflict.name == name:
        st.warning(escaped(_conflict_text(conflict, origin.name == name)))
        # A new key, so that the second click of a double click cannot press this button.
        based_on, label, key = (
            conflict.revision,
            f"Save mine as revision {conflict.revision + 1}",
            "save-mine",
        )
    if not st.button(label, type="primary", key=key):
        return
    calibration_id = result.references.calibration_id
    if (
        based_on
        and based_on == origin.revision
        and name == origin.name
        and not (open_design().draft.changed or note)
        and _is_current(name, based_on, calibration_id)
    ):
        st.info(f"Nothing has changed since revision {based_on}.")
    else:
        _save(name, draft_text(result), based_on, note, calibration_id)


def _is_current(name: str, revision: int, calibration_id: int | None) -> bool:
    designs = services().saved
    return designs.is_current(designs.record(name, revision), calibration_id)


def _conflict_text(theirs: DesignRecord, same_design: bool) -> str:
    revision = (
        f'revision {theirs.revision} ("{theirs.note}")' if theirs.note else f"revision {theirs.revision}"
    )
    if same_design:
        reason = f'"{theirs.name}" was saved from another window in the meantime, as {revision}.'
    else:
        reason = f'A design called "{theirs.name}" already exists, with {revision}.'
    return (
        f"Not saved yet. {reason} Type another name above, or save yours as the next revision. "
        "In both cases nothing is overwritten, and you can compare the two on the Designs page."
    )


def _save(name: str, text: str, based_on: int | None, note: str, calibration_id: int | None) -> None:
    opened, designs = open_design(), services().saved
    try:
        revision = designs.save(name, text, based_on=based_on, note=note, calibration_id=calibration_id)
    except ConflictError:
        theirs = next((record for record in designs.latest() if record.name == name), None)
        opened.choices["conflict"] = theirs
        if theirs is None:  # it is gone, for example after a restore, so save it as a new design
            opened.draft.origin.latest = None
        st.rerun()
    origin = opened.draft.origin
    origin.data, origin.text, origin.example = opened.data, text, ""
    origin.name, origin.revision, origin.latest = name, revision, revision
    opened.choices |= {"conflict": None, "save-note": ""}
    opened.notify(None)
    close_menu()
