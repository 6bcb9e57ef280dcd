"""How one file is read: what each column was taken to be, and the options that the user can set."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.grids import show_scrolled
from dashboard.components.inputs import KEPT, choice_label
from dashboard.components.messages import done, escaped, guard
from dashboard.state.database import services
from lightship.load_preview import FileColumn, Inspection
from lightship.present.blocks import Line, Table
from lightship.present.charts.palette import shortened
from lightship.present.fleet import ENCODINGS, mapping_list
from warehouse.messages import Message, Text
from warehouse.reading import ReadOptions
from warehouse.reading.lcg import ORIGINS
from warehouse.reading.meanings import COLUMNS, MEANINGS, meaning_term
from warehouse.ship_types import SHIP_TYPES
from warehouse.units import TONS, UNITS

_AUTOMATIC = "Automatic"
_DECIMALS = {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}
_DIMENSIONS = ("lpp_m,beam_m,depth_m", "loa_m,beam_m,depth_m")
_MOST_UNCLEAR = 12


def options_of(source: str) -> ReadOptions:
    return _all_options().get(source, ReadOptions())


def forget_options(source: str) -> None:
    _all_options().pop(source, None)


def _all_options() -> dict[str, ReadOptions]:
    return st.session_state.setdefault("load_options", {})


def show_columns(inspection: Inspection) -> None:
    headings = ["Column", "First value", "Read as", "Unit", "Remark"][: 5 if inspection.reading else 2]
    lines = [
        Line([shortened(one.header, 80), shortened(one.example, 30), *_as_read(one)][: len(headings)])
        for one in inspection.columns
    ]
    show_scrolled(Table("Columns", headings, lines), tallest=18)


def _as_read(column: FileColumn) -> list[Text]:
    """Its meaning, unit and remark. A column whose cells hold several fields has several of each."""
    parts: list[list[Text]] = [
        [meaning_term(note.field) if note.field else "Ignored" for note in column.notes],
        [note.unit for note in column.notes],
        [note.how or ("" if note.field else "its header is not known") for note in column.notes],
    ]
    return [Message("list", "{texts:semicolons}", texts=list(dict.fromkeys(part))) for part in parts]


def show_options(source: str, inspection: Inspection) -> None:
    options = options_of(source)
    st.markdown("**Reading options**")
    for column in _columns_to_set(source, inspection):
        _show_column_options(source, column)
    left, right = st.columns(2)
    with left:
        _option(source, "ship_type", "Type for rows that give none", list(SHIP_TYPES), choice_label)
        if inspection.sheets or options.sheet:
            _option(source, "sheet", "Sheet", inspection.sheets, str)
        else:
            _option(source, "encoding", "Encoding", list(ENCODINGS), _encoding, accept_new_options=True)
    with right:
        _option(source, "decimal", "Decimal mark", list(_DECIMALS), _DECIMALS.__getitem__)
        _show_saved(source)
    if options.to_dict():
        _show_saving(source)


def _encoding(name: str) -> str:
    return ENCODINGS.get(name, name)


def _columns_to_set(source: str, inspection: Inspection) -> list[FileColumn]:
    """The columns that a message names, those that are set already, and any that the user picks."""
    options, reading = options_of(source), inspection.reading
    problems = reading.warnings if reading else inspection.refusal
    headers = {problem.place.header for problem in problems if problem.row is None} - {""}
    unclear = [column.key for column in inspection.columns if column.header in headers]
    given = {*unclear[:_MOST_UNCLEAR], *options.columns, *options.units}
    picked = st.multiselect(
        "Set a column's meaning or unit",
        [column.key for column in inspection.columns],
        placeholder="Choose columns",
        key=f"load_picked_{source}",
        select_all=False,
        **KEPT,
    )
    return [column for column in inspection.columns if column.key in {*given, *picked}]


def _show_column_options(source: str, column: FileColumn) -> None:
    options, (left, right) = options_of(source), st.columns(2)
    title = escaped(f'"{shortened(column.key, 40)}"')
    meanings = [*column.meanings, *MEANINGS, *_DIMENSIONS]
    read_as = [note.field for note in column.notes if note.field]
    holds = [options.columns[column.key]] if column.key in options.columns else read_as or column.meanings
    with left:
        _option(
            source, "columns", f"{title} holds", meanings, lambda one: meaning_term(one).label, column.key
        )
    with right:
        units = _units(holds)
        no_unit = not units and column.key not in options.units
        _option(source, "units", f"Unit of {title}", units, str, column.key, disabled=no_unit)


def _units(meanings: Sequence[str]) -> list[str]:
    names = ["lightship_lcg_m" if name in ORIGINS else name for one in meanings for name in one.split(",")]
    stored = [COLUMNS[name].unit for name in names if name in COLUMNS and COLUMNS[name].unit]
    return [unit.name for name in stored for unit in UNITS[name] if unit is not TONS]


def _option(
    source: str,
    name: str,
    label: str,
    choices: Sequence[str],
    words: Callable[[str], str],
    column: str | None = None,
    **widget: Any,
) -> None:
    """A select box over one option, or over one column's entry in it. Empty means automatic."""
    key, current = f"load_{name}_{source}_{column}", getattr(options_of(source), name)

    def keep() -> None:
        options, value = options_of(source), st.session_state[key]
        if column is not None:
            value = {k: v for k, v in {**getattr(options, name), column: value}.items() if v}
        _all_options()[source] = replace(options, **{name: value})

    st.session_state[key] = value = current if column is None else current.get(column)
    st.selectbox(
        label,
        list(dict.fromkeys([*choices, *filter(None, [value])])),
        index=None,
        format_func=words,
        placeholder=_AUTOMATIC,
        key=key,
        on_change=keep,
        **widget,
    )


def _show_saved(source: str) -> None:
    saved, key = services().loading.mappings(), f"load_mapping_{source}"

    def use() -> None:
        _all_options()[source] = saved.get(st.session_state[key], ReadOptions())

    st.session_state[key] = next((name for name, one in saved.items() if one == options_of(source)), None)
    st.selectbox(
        "Saved mapping",
        list(saved),
        index=None,
        placeholder="None chosen" if saved else "None saved yet",
        disabled=not saved,
        key=key,
        on_change=use,
    )


def _show_saving(source: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            "Save these options as",
            key=f"load_save_as_{source}",
            help="It replaces any saved mapping of that name.",
            **KEPT,
        )
        save = st.button("Save mapping", key=f"load_save_{source}")
        st.button("Reset options", key=f"load_reset_{source}", on_click=forget_options, args=[source])
    if save:
        with guard():
            services().loading.save_mapping(name, options_of(source))
            done(f'Saved the mapping "{name.strip()}".')


def show_saved_mappings() -> None:
    saved = services().loading.mappings()
    if not saved:
        return
    with st.expander(f"Saved mappings ({len(saved)})"):
        show_table(replace(mapping_list(saved), title="Saved mappings"))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name = st.selectbox("Mapping to delete", list(saved), index=None, width=320)
            if st.button("Delete mapping", disabled=name is None) and name:
                services().loading.delete_mapping(name)
                done(f'Deleted the mapping "{name}".')
