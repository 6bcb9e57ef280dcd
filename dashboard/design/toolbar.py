"""The head of each design page: which design is open, and starting, undoing, saving and downloading."""

import re

import streamlit as st

from dashboard.components.layout import menu
from dashboard.components.messages import escaped
from dashboard.design.desk import Draft, desk
from dashboard.design.saving import draft_text, save_panel
from dashboard.design.starting import start_panel
from dashboard.design.working import Worked

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def toolbar(result: Worked) -> None:
    draft = desk().draft
    with st.container(horizontal=True, vertical_alignment="top", key="toolbar"):
        with st.container(gap=None):
            st.subheader(escaped(draft.data.get("name") or "Unnamed design"), anchor=False)
            said = " ".join([draft.said, *_not_taken()]).strip()
            st.caption(escaped(_status(draft)) + f" :orange[**{escaped(said)}**]" * bool(said))
        menu("Start from", start_panel)
        undoable = desk().history or desk().refused
        if st.button("Undo", disabled=not undoable, help="Take back the last edit, or the last start."):
            desk().undo()
            st.rerun()
        menu("Download", lambda: _download_panel(result))
        menu("Save", lambda: save_panel(result), type="primary")


def _not_taken() -> list[str]:
    """Said here too, because the input itself may be out of sight."""
    return [
        f'"{text}" was not taken, so the figure is still {kept or "not given"}.'
        for kept, text in desk().refused.values()
    ]


def _status(draft: Draft) -> str:
    origin = draft.origin
    if not origin.name:
        return ("Worked example" if origin.example else "New design") + (
            ", with changes that are not saved."
            if draft.changed
            else "."
            if origin.example
            else ", not saved."
        )
    of = f" of {origin.latest}" * (origin.revision != origin.latest)
    changes = ", with changes that are not saved" * draft.changed
    return f'Saved as "{origin.name}", revision {origin.revision}{of}{changes}.'


def _download_panel(result: Worked) -> None:
    """A report is only made when its button is pressed."""
    from lightship.render.pdf import pdf_report
    from lightship.render.workbook import xlsx_report

    draft, sound, fleet = desk().draft, result.sound, result.evidence.fleet
    stem = re.sub(r"\W+", "-", draft.origin.name or draft.data.get("name") or "").strip("-")[:80] or "design"
    files = [("Design file (TOML)", draft_text(result), "toml", "application/toml")]
    reports = sound and [
        ("Weight study (PDF)", lambda: pdf_report(sound, fleet), "pdf", "application/pdf"),
        ("Workbook with live formulas (xlsx)", lambda: xlsx_report(sound), "xlsx", XLSX),
    ]
    for label, content, suffix, mime in [*(reports or ()), *files]:
        st.download_button(label, content, f"{stem}.{suffix}", mime, on_click="ignore", width="stretch")
    if not sound:
        st.caption("The reports need a design without errors.")
