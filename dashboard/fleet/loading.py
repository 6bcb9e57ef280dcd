"""Loading files or pasted text: everything is shown before anything is stored."""

from collections.abc import Sequence
from functools import partial
from uuid import uuid4

import polars as pl
import streamlit as st

from dashboard.components import reading_options
from dashboard.components.blocks import show_table
from dashboard.components.grids import MOST_ROWS, ship_columns, show_as_grid, show_grid
from dashboard.components.inputs import KEPT
from dashboard.components.messages import done, escaped, guard, show_problems
from dashboard.components.questions import show_questions, unasked
from dashboard.components.upload import file_chooser
from dashboard.fleet.history import RECALIBRATE
from dashboard.state.database import services
from dashboard.state.session import clear_form, forget, form_key, remembered
from lightship import load_preview
from lightship.load_preview import Inspection, LoadPreview, Upload
from lightship.present.charts.palette import shortened
from lightship.present.fleet import change_details
from lightship.present.loading import changes_by_field, some_differences
from lightship.services.loading import LoadResult
from warehouse.causes import one_for_each_cause
from warehouse.fields import FIELDS
from warehouse.fixes import OVERWRITE
from warehouse.messages import Count, Message, Surface, render
from warehouse.reading import Question, Reading
from warehouse.reading.questions import open_questions

_PASTED = "Pasted text"
_EXAMPLE = "Name; Type; Lpp (m); Beam (m); Lightship (t)\nExample; tanker; 174; 32.2; 10900"
_FEW_PROBLEMS = 6
_OUTCOMES = {
    load_preview.ADDED: "Add",
    load_preview.UPDATED: "Update",
    load_preview.UNCHANGED: "Unchanged",
    load_preview.REJECTED: "Error",
}


def show() -> None:
    given = _sources()
    if not given:
        forget("load_")
        st.caption(
            "A file can have one ship in each row or in each column, with English or Spanish headers and any "
            "usual units. A ship needs a name and a type. You see what would change before anything is "
            "stored."
        )
        reading_options.show_saved_mappings()
        return
    with st.spinner("Reading"):
        found = {
            one.name: remembered(f"load_file_{one.name}", one, partial(load_preview.inspect, one))
            for one in given
        }
    readings = [one.reading for one in found.values() if one.reading]
    top, questions = st.container(), {name: one.questions for name, one in found.items()}
    with st.container(), guard():
        if len(readings) == len(given):
            result = _show_preview(given, readings)
            questions = {name: _questions_of(name, result) for name in found}  # the fleet may raise more
        elif others := unasked([problem for one in found.values() for problem in one.refusal]):
            st.markdown(
                "**A file could not be read. Correct it, set its reading options below, or remove it.**"
            )
            show_problems(st.error, others)
        else:
            st.caption("The ships are shown when the questions are answered. Nothing is stored yet.")
    for name, inspection in found.items():
        with top:
            show_questions(name, questions[name], columns=inspection.columns)
        _show_file(name, inspection)


def _questions_of(name: str, result: LoadResult) -> list[Question]:
    return open_questions(
        *([one for one in some if one.place.source == name] for some in (result.rejected, result.warnings))
    )


def _files() -> dict[str, bytes]:
    """The uploaded files. They are kept here, because an uploader loses its files when it is not drawn."""
    return st.session_state.setdefault("load_files", {})


def _sources() -> list[Upload]:
    key = form_key("load_uploader")

    def keep() -> None:
        _files().update({file.name: file.getvalue() for file in st.session_state[key]})
        clear_form("load_uploader")

    left, right = st.columns(2)
    with left:
        file_chooser(
            "Ship lists: Excel, ODS, CSV, TSV, Parquet or JSON",
            accept_multiple_files=True,
            key=key,
            on_change=keep,
            help="A file replaces an earlier file of the same name.",
        )
    text = right.text_area(
        "Or paste cells from a spreadsheet, with their headers, and click outside the box",
        placeholder=_EXAMPLE,
        height=94,
        key=form_key("load_text"),
        **KEPT,
    )
    contents = _files() | ({_PASTED: text.encode(errors="replace")} if text.strip() else {})
    return [Upload(name, content, reading_options.options_of(name)) for name, content in contents.items()]


def _remove(name: str) -> None:
    if _files().pop(name, None) is None:
        clear_form("load_text")
    reading_options.forget_options(name)
    clear_form("load_overwrite")  # it was ticked for the files that were seen
    forget(f"load_file_{name}")


def _show_preview(given: Sequence[Upload], readings: Sequence[Reading]) -> LoadResult:
    opened, overwrite_key = services(), form_key("load_overwrite")
    overwrite = st.session_state.get(overwrite_key, False)
    with st.spinner("Comparing with the fleet"):
        inputs = given, overwrite, opened.fleet.digest()
        preview, token = remembered(
            "load_preview", inputs, lambda: (opened.loading.preview(readings, overwrite=overwrite), uuid4())
        )
    result = preview.result
    warnings = one_for_each_cause(result.warnings)
    counts = {
        "To add": result.added,
        "To update": result.updated,
        "Unchanged": result.unchanged,
        "Errors": len(result.rejected),
        "Warnings": len(warnings),
    }
    *places, action = st.columns([1] * len(counts) + [2.4], vertical_alignment="center")
    for place, (label, count) in zip(places, counts.items(), strict=True):
        place.metric(label, f"{count:,}")
    skip = bool(result.rejected) and action.checkbox(
        "Skip the rows with errors", key=form_key("load_skip"), **KEPT
    )
    if overwrite or any(warning.fix == OVERWRITE for warning in result.warnings):
        help_text = "Also where the stored ones look better. The warnings say which those are."
        action.checkbox("Take the file's values", key=overwrite_key, help=help_text, **KEPT)
    refused = bool(result.rejected) and not skip
    disabled = refused or not result.added + result.updated
    # Each preview has its own button, so that a click cannot load what the user has not seen.
    if action.button("Load ships", type="primary", disabled=disabled, key=f"load_{token}"):
        _load(given, readings, skip, overwrite)
    action.caption(_state(result, refused))
    if result.updated:
        changes = changes_by_field(result)
        st.markdown(f"**{escaped(changes.title)}**")
        show_table(changes)
    show_problems(st.error, unasked(result.rejected))
    show_problems(st.warning, one_for_each_cause(unasked(result.warnings)))
    if len(result.rejected) + len(result.warnings) > _FEW_PROBLEMS or len(warnings) < len(result.warnings):
        _offer_problems(result.rejected, result.warnings)
    _show_ships(preview, several=len(given) > 1)
    return result


def _state(result: LoadResult, refused: bool) -> str:
    if not result.added + result.updated:
        return "There is nothing new to load."
    return (
        "Correct the errors, or skip their rows."
        if refused
        else "Nothing is stored until you press Load ships."
    )


def _load(given: Sequence[Upload], readings: Sequence[Reading], skip: bool, overwrite: bool) -> None:
    with st.spinner("Loading"):
        result = services().loading.load(readings, skip_invalid=skip, overwrite=overwrite)
        for one in given:
            _remove(one.name)
        clear_form("load_skip")
        skipped = f"; {Count(len(result.rejected), 'error')} skipped" if result.rejected else ""
        done(
            f"Loaded: {result.added:,} added, {result.updated:,} updated, {result.unchanged:,} unchanged"
            f"{skipped}. You can undo this under History and backup. {RECALIBRATE}"
        )


def _offer_problems(errors: Sequence[Message], warnings: Sequence[Message]) -> None:
    def text() -> str:
        kinds = {"Error": errors, "Warning": warnings}
        return "".join(
            f"{kind}: {render(one, Surface.DASHBOARD)}\n" for kind, found in kinds.items() for one in found
        )

    st.download_button("Download the errors and warnings", text, "problems.txt", on_click="ignore")


def _show_ships(preview: LoadPreview, *, several: bool) -> None:
    ships = preview.ships.sort(pl.col("outcome") == load_preview.UNCHANGED, maintain_order=True)
    if ships.height:
        st.markdown("**The ships as read**, in Lightship's units")
        filled = [name for name in FIELDS if name != "name" and ships[name].count()]
        place = {"file": "File"} if several else {}
        columns = {"outcome": "Outcome", **place, "row": "Row", **ship_columns(*filled)}
        show_grid(ships.with_columns(pl.col("outcome").replace(_OUTCOMES)), columns, tallest=8)
    if preview.result.updated:
        st.markdown("**Stored values that would change**")
        differences = preview.result.differences
        show_as_grid(change_details(some_differences(differences, MOST_ROWS)))
        if differences.height > MOST_ROWS:
            st.caption(f"The table shows {MOST_ROWS:,} of {differences.height:,} values, some of each field.")


def _show_file(name: str, inspection: Inspection) -> None:
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{escaped(name)}**: {escaped(_summary(inspection))}")
            st.button("Remove", key=f"load_remove_{name}", on_click=_remove, args=[name])
        left, right = st.columns([3, 2], gap="medium")
        with left:
            if inspection.columns:
                reading_options.show_columns(inspection)
        with right:
            reading_options.show_options(name, inspection)


def _summary(inspection: Inspection) -> str:
    if inspection.reading is None:
        return "not read"
    ignored = [column.header for column in inspection.columns if not any(note.field for note in column.notes)]
    named = shortened(", ".join(f'"{header}"' for header in ignored), 100)
    return f"{Count(len(inspection.columns), 'column')}, " + (
        f"{len(ignored)} ignored: {named}" if ignored else "none ignored"
    )
