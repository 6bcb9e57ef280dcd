"""The reports and the design file, with the title block of the report."""

import re
from functools import partial

import streamlit as st

from dashboard.components.messages import escaped
from dashboard.editor import controls
from dashboard.editor.save_menu import draft_text
from dashboard.state.calculation import Calculation
from dashboard.state.database import services
from dashboard.state.history import chosen_history
from dashboard.state.open_design import open_design
from lightship.design.labels import table_key_term
from lightship.design.schema import TitleBlock
from regressions.formulas.catalogue import with_this_catalogue

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_PDF = "application/pdf"
_TYPING = "typing-title-block"  # among the view choices
_BOXES = {key: table_key_term(key).label for key in TitleBlock.model_fields}


def download_menu(result: Calculation) -> None:
    """The inputs take the place of the downloads, which would miss a value that is still being typed."""
    choices = open_design().choices
    if typing := choices.get(_TYPING):
        _title_block()
    else:
        _downloads(result)
        given = open_design().data.get("title_block", {})
        boxes = [f"{label}: {given[key]}" for key, label in _BOXES.items() if key in given]
        st.caption(escaped(" · ".join(boxes) or "The title block of the report is empty."))
    if st.button("Done" if typing else "Fill in the title block", type="primary" if typing else "secondary"):
        choices[_TYPING] = not typing
        st.rerun()


def _downloads(result: Calculation) -> None:
    """A report is only made when its button is pressed."""
    draft = open_design().draft
    stem = re.sub(r"\W+", "-", draft.origin.name or draft.data.get("name") or "").strip("-")[:80] or "design"
    button = partial(st.download_button, on_click="ignore", width="stretch")
    with st.grid(2, min_column_width=150, gap=("xsmall", "small")):
        if result.valid:
            revision = None if draft.changed else draft.origin.revision
            content = with_this_catalogue(services().reports.content)  # it runs in another thread
            history = chosen_history(draft.origin.name, revision) if revision else None
            report = partial(
                content, result.valid, result.references.fleet, revision=revision, history=history
            )
            button(
                "Short report (PDF)", partial(report, ".pdf", short=True), f"{stem}.pdf", _PDF, type="primary"
            )
            button("Full report (PDF)", partial(report, ".pdf", short=False), f"{stem}-full.pdf", _PDF)
            button("Workbook (xlsx)", partial(report, ".xlsx"), f"{stem}.xlsx", XLSX)
        button("Design file (TOML)", draft_text(result), f"{stem}.toml", "application/toml")
    if not result.valid:
        st.caption("Correct the design's errors to download the reports.")


def _title_block() -> None:
    st.caption("The title block is printed on the first page of the report, and is saved with the design.")
    with st.grid(2, min_column_width=150, gap=("xsmall", "small")):
        for key, label in _BOXES.items():
            controls.text(label, ("title_block", key), placeholder="Today" if key == "date" else None)
