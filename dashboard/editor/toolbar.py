"""The top of each design page: the open design's name, and Start from, Undo, Download and Save."""

import streamlit as st

from dashboard.components.layout import menu
from dashboard.components.messages import escaped
from dashboard.designs.results import changed_results
from dashboard.editor.download_menu import download_menu
from dashboard.editor.save_menu import save_menu
from dashboard.editor.start_menu import start_menu
from dashboard.state.calculation import Calculation
from dashboard.state.open_design import Draft, open_design


def toolbar(result: Calculation) -> None:
    draft = open_design().draft
    with st.container(horizontal=True, vertical_alignment="top", key="toolbar"):
        with st.container(gap=None):
            st.subheader(escaped(draft.data.get("name") or "Unnamed design"), anchor=False)
            notices = " ".join(escaped(text) for text in (draft.notice, *_refused_numbers()) if text)
            st.caption(escaped(_status(draft)) + (f" :orange[**{notices}**]" if notices else ""))
        menu("Start from", start_menu)
        undoable = open_design().history or open_design().refused
        if st.button(
            "Undo", disabled=not undoable, help="Undo the last edit, or return to the previous design."
        ):
            open_design().undo()
            st.rerun()
        menu("Download", lambda: download_menu(result))
        menu("Save", lambda: save_menu(result), type="primary")
    changed_results(result)


def _refused_numbers() -> list[str]:
    """The toolbar repeats them, because their inputs may be out of sight."""
    return [
        f'"{text}" was not accepted. The value is still {kept or "empty"}.'
        for kept, text in open_design().refused.values()
    ]


def _status(draft: Draft) -> str:
    origin = draft.origin
    if origin.name and origin.revision != origin.latest:
        status = f'Saved as "{origin.name}", revision {origin.revision} of {origin.latest}.'
    elif origin.name:
        status = f'Saved as "{origin.name}", revision {origin.revision}.'
    elif origin.example:
        status = "Example design."
    else:
        return "New design, not saved."
    return f"{status} Your changes are not saved." if draft.changed else status
