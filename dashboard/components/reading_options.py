"""How one file is read: what each column was taken to be, and the options that the user can set."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.components.blocks import show_table
from dashboard.components.grids import show_scrolled
from dashboard.components.inputs import KEPT, choice_label
from dashboard.components.messages import done, escaped, guard
from dashboard.state.database import services
from lightship.load_preview import FileColumn, Inspection
from lightship.present.blocks import Line, Table
from lightship.present.charts.palette import shortened
from lightship.present.fleet import ENCODINGS, mapping_list
from lightship.present.questions import answer_label
from warehouse.messages import Message, Text
from warehouse.reading import Question, ReadOptions
from warehouse.reading.lcg import ORIGINS
from warehouse.reading.meanings import COLUMNS, MEANINGS, meaning_term
from warehouse.reading.options import IGNORE, KEEP
from warehouse.ship_types import SHIP_TYPES
from warehouse.units import TONS, UNITS

_AUTOMATIC, CHOOSE = "Automatic", "Choose"
_DECIMALS = {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}
_DIMENSIONS = ("lpp_m,beam_m,depth_m", "loa_m,beam_m,depth_m")


def options_of(source: str) -> ReadOptions:
    return _all_options().get(source, ReadOptions())


def forget_options(source: str) -> None:
    _all_options().pop(source, None)
    asked(source).clear()


def set_options(source: str, options: ReadOptions) -> None:
    _all_options()[source] = options


def asked(source: str) -> dict[tuple[str, str], Question]:
    """The questions that are on the page, by kind and key. An answered one stays, to be changed."""
    return st.session_state.setdefault("load_asked", {}).setdefault(source, {})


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
    options, above = options_of(source), asked(source)
    st.markdown("**Reading options**")
    for column in _columns_to_set(source, inspection):
        show_column_options(source, column, st.columns(2))
    # What a question has a control for is not offered twice.
    boxes: list[Callable[[], None]] = [
        *(
            partial(choose_word, source, word)
            for word in options.type_words
            if ("type_word", word) not in above
        ),
        *(partial(choose_row, source, row) for row in options.rows if ("row", row) not in above),
    ]
    if ("ship_type", "") not in above:
        boxes.append(partial(choose_type, source))
    if ("decimal", "") not in above:
        boxes.append(partial(choose_decimal, source))
    if not (inspection.sheets or options.sheet):
        boxes.append(partial(_choose_encoding, source))
    elif ("sheet", "") not in above:
        boxes.append(partial(choose_sheet, source, inspection.sheets))
    boxes.append(partial(_show_saved, source))
    for start in range(0, len(boxes), 2):
        for place, box in zip(st.columns(2, vertical_alignment="bottom"), boxes[start:], strict=False):
            with place:
                box()
    if options.to_dict():
        _show_saving(source)


def choose_type(source: str, **widget: Any) -> None:
    option_box(source, "ship_type", "Type for rows that give none", list(SHIP_TYPES), choice_label, **widget)


def choose_decimal(source: str, **widget: Any) -> None:
    option_box(source, "decimal", "Decimal mark", list(_DECIMALS), _DECIMALS.__getitem__, **widget)


def choose_sheet(source: str, sheets: Sequence[str], **widget: Any) -> None:
    option_box(source, "sheet", "Sheet", sheets, str, **widget)


def choose_word(source: str, word: str, advised: Sequence[str] = (), **widget: Any) -> None:
    choices, words = [*advised, *SHIP_TYPES, IGNORE], partial(answer_label, "type_word")
    option_box(source, "type_words", f"{quoted(word)} means", choices, words, word, **widget)


def choose_row(source: str, row: str, **widget: Any) -> None:
    option_box(
        source, "rows", f"Row {quoted(row)}", [KEEP, IGNORE], partial(answer_label, "row"), row, **widget
    )


def quoted(key: str) -> str:
    return escaped(f'"{shortened(key, 40)}"')


def _choose_encoding(source: str) -> None:
    option_box(source, "encoding", "Encoding", list(ENCODINGS), _encoding, accept_new_options=True)


def _encoding(name: str) -> str:
    return ENCODINGS.get(name, name)


def _columns_to_set(source: str, inspection: Inspection) -> list[FileColumn]:
    """Of the columns without a question, those that are set already, and any that the user picks."""
    options, above = options_of(source), {key for kind, key in asked(source) if kind in ("column", "unit")}
    if ("name_column", "") in asked(source):
        above |= {key for key, meaning in options.columns.items() if meaning == "name"}
    given, columns = (
        {*options.columns, *options.units},
        [one for one in inspection.columns if one.key not in above],
    )
    picked = st.multiselect(
        "Set a column's meaning or unit",
        [column.key for column in inspection.columns],
        placeholder="Choose columns",
        key=f"load_picked_{source}",
        select_all=False,
        **KEPT,
    )
    return [column for column in columns if column.key in {*given, *picked}]


def show_column_options(
    source: str, column: FileColumn, places: Sequence[DeltaGenerator], asks: Sequence[Question] = ()
) -> None:
    """Its meaning and its unit, each in its place. The choices that its questions advise come first."""
    options, title = options_of(source), quoted(column.key)
    advised = {question.kind: question.choices for question in asks}
    needed = {one.kind: {"placeholder": CHOOSE} for one in asks if one.blocks}
    meanings = [*advised.get("column", ()), *column.meanings, *MEANINGS, *_DIMENSIONS]
    read_as = [note.field for note in column.notes if note.field]
    holds = [options.columns[column.key]] if column.key in options.columns else read_as or column.meanings
    with places[0]:
        label = f"{title} holds"
        option_box(source, "columns", label, meanings, _meaning, column.key, **needed.get("column", {}))
    with places[1]:
        units = [*advised.get("unit", ()), *_units(holds)]
        more: dict[str, Any] = {
            "disabled": not units and column.key not in options.units,
            **needed.get("unit", {}),
        }
        option_box(source, "units", f"Unit of {title}", units, str, column.key, **more)


def _meaning(name: str) -> str:
    return meaning_term(name).label


def _units(meanings: Sequence[str]) -> list[str]:
    names = ["lightship_lcg_m" if name in ORIGINS else name for one in meanings for name in one.split(",")]
    stored = [COLUMNS[name].unit for name in names if name in COLUMNS and COLUMNS[name].unit]
    return [unit.name for name in stored for unit in UNITS[name] if unit is not TONS]


def option_box(
    source: str,
    name: str,
    label: str,
    choices: Sequence[str],
    words: Callable[[str], str],
    column: str | None = None,
    **widget: Any,
) -> None:
    """A select box over one option, or over the entry of one column, word or row. Empty means automatic."""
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
        key=key,
        on_change=keep,
        placeholder=widget.pop("placeholder", _AUTOMATIC),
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
            done(services().loading.save_mapping(name, options_of(source)))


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
