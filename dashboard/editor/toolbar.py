"""The top of each design page: the open design's name, and Start from, Undo, Download and Save."""

import re

import streamlit as st

from dashboard.components.layout import menu
from dashboard.components.messages import escaped
from dashboard.editor.save_menu import draft_text, save_menu
from dashboard.editor.start_menu import start_menu
from dashboard.state.calculation import Calculation
from dashboard.state.database import services
from dashboard.state.open_design import Draft, open_design

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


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
        menu("Download", lambda: _download_menu(result))
        menu("Save", lambda: save_menu(result), type="primary")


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


def _download_menu(result: Calculation) -> None:
    """A report is only made when its button is pressed."""
    draft, valid, fleet = open_design().draft, result.valid, result.references.fleet
    stem = re.sub(r"\W+", "-", draft.origin.name or draft.data.get("name") or "").strip("-")[:80] or "design"
    files = [("Design file (TOML)", draft_text(result), "toml", "application/toml")]
    database = services()
    reports = valid and [
        (
            "Weight study (PDF)",
            lambda: database.reports.content(valid, fleet, ".pdf"),
            "pdf",
            "application/pdf",
        ),
        (
            "Workbook with live formulas (xlsx)",
            lambda: database.reports.content(valid, fleet, ".xlsx"),
            "xlsx",
            XLSX,
        ),
    ]
    for label, content, suffix, mime in [*(reports or ()), *files]:
        st.download_button(label, content, f"{stem}.{suffix}", mime, on_click="ignore", width="stretch")
    if not valid:
        st.caption("Correct the design's errors to download the reports.")
