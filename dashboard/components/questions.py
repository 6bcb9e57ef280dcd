"""Every question that a table leaves open, each beside the control that answers it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.components import reading_options as controls
from dashboard.components.messages import escaped
from lightship.load_preview import FileColumn
from warehouse.messages import Count, Message, Place
from warehouse.reading import Question, ReadOptions
from warehouse.reading.questions import open_questions

_MOST_OF_A_KIND = 60  # more controls would make the page slow
_UNSCROLLED, _SCROLLED_PX = 7, 560
_OF_A_COLUMN = ("column", "unit")


def unasked(problems: Iterable[Message]) -> list[Message]:
    """Without those that `show_questions` shows. Of several that ask one question, it shows the first."""
    problems = list(problems)
    shown = {id(question.message) for question in open_questions(problems)}
    return [problem for problem in problems if id(problem) not in shown]


def show_questions(
    source: str,
    questions: Sequence[Question],
    column_label: Callable[[str], str] | None = None,
    column_choices: Sequence[str] = (),
    *,
    columns: Sequence[FileColumn] = (),
) -> None:
    """The answers go into `reading_options.options_of(source)`.

    For a table that is no list of ships, `column_choices` has what a column can hold, and `column_label`
    their words.
    """
    waiting, undrawn = _to_draw(source, questions)
    if not (asked := controls.asked(source)):
        return
    lines = _lines(asked.values())

    def control(asks: Sequence[Question]) -> None:
        key = asks[0].key
        if asks[0].kind not in _OF_A_COLUMN:
            _control(source, asks[0])
        elif column_label:
            _other_column(source, asks, st.columns(len(asks)), column_label, column_choices)
        else:
            column = next((one for one in columns if one.key == key), FileColumn(key, key, "", [], []))
            controls.show_column_options(
                source, column, st.columns([3, 2], vertical_alignment="bottom"), asks
            )

    with st.container(border=True):
        st.markdown(_title(asked.values(), questions))
        with st.container(
            height=_SCROLLED_PX if sum(map(len, lines)) > _UNSCROLLED else "content", border=False
        ):
            for line in lines:
                text, answers = st.columns(2, gap="medium")
                every = [one for asks in line for one in asks]
                with text:
                    _say(every, [one for one in every if (one.kind, one.key) in waiting])
                with answers:
                    for asks in line:
                        control(asks)
        if undrawn:
            st.caption(f"{Count(undrawn, 'more question')} of the same kinds will follow these.")


def _lines(questions: Iterable[Question]) -> list[list[list[Question]]]:
    """A line for each message, with what it asks about. A column's meaning and unit stay together."""
    subjects: dict[tuple[str, str], list[Question]] = {}
    for one in questions:
        subjects.setdefault(("column" if one.kind in _OF_A_COLUMN else one.kind, one.key), []).append(one)
    lines: dict[tuple[str, Place], list[list[Question]]] = {}
    for asks in subjects.values():
        lines.setdefault((asks[0].message.code, asks[0].message.place), []).append(asks)
    return list(lines.values())


def _to_draw(source: str, questions: Sequence[Question]) -> tuple[set[tuple[str, str]], int]:
    """Bring the questions on the page up to date. Gives the open ones, and how many others must wait."""
    asked, options = controls.asked(source), controls.options_of(source)
    waiting: dict[tuple[str, str], Question] = {}
    drawn: dict[str, int] = {}
    for question in questions:
        drawn[question.kind] = drawn.get(question.kind, 0) + 1
        if drawn[question.kind] <= _MOST_OF_A_KIND:
            waiting[question.kind, question.key] = question
    for key in [key for key, one in asked.items() if key not in waiting and not _is_answered(one, options)]:
        del asked[key]
    asked.update(waiting)
    return set(waiting), len(questions) - len(waiting)


def _is_answered(question: Question, options: ReadOptions) -> bool:
    match question.kind:
        case "column" | "unit":
            return question.key in {*options.columns, *options.units}
        case "name_column":
            return "name" in options.columns.values()
        case "type_word":
            return question.key in options.type_words
        case "row":
            return question.key in options.rows
    return getattr(options, question.kind) is not None


def _title(asked: Iterable[Question], waiting: Sequence[Question]) -> str:
    file = escaped(next(iter(asked)).message.place.source)
    needed = sum(question.blocks for question in waiting)
    parts = [f"{needed:,} to answer"] * bool(needed) + [f"{len(waiting) - needed:,} to check"] * (
        len(waiting) > needed
    )
    return f"**Questions{file and ' on '}{file}**: {', '.join(parts) or 'all answered'}"


def _say(asks: Sequence[Question], waiting: Sequence[Question]) -> None:
    """Without the file's name, and without the advice that only points to the control."""
    texts = []
    for message, kind in {one.message: one.kind for one in waiting or asks}.items():
        # The advice on a column says when each meaning is right, and that on sheets names them.
        useful = (
            bool(waiting)
            and kind in ("column", "sheet")
            and message.fix
            and message.fix.code != "choose_meaning"
        )
        place = Place("", message.place.parts, message.place.header)
        text = escaped(message.replace(place=place, fix=message.fix if useful else None))
        texts.append(text[0].upper() + text[1:] if place.parts else text)
    if not waiting:
        st.caption(f"Answered. {texts[0]}")
    else:
        (st.error if any(one.blocks for one in waiting) else st.warning)("  \n".join(texts))


def _control(source: str, question: Question) -> None:
    needed: dict[str, Any] = {"placeholder": controls.CHOOSE} if question.blocks else {}
    match question.kind:
        case "sheet":
            controls.choose_sheet(source, question.choices, **needed)
        case "decimal":
            controls.choose_decimal(source, **needed)
        case "ship_type":
            controls.choose_type(source, **needed)
        case "type_word":
            controls.choose_word(source, question.key, question.choices, **needed)
        case "row":
            controls.choose_row(source, question.key, **needed)
        case "name_column":
            _choose_name_column(source, question)


def _choose_name_column(source: str, question: Question) -> None:
    key = f"load_name_column_{source}"

    def keep() -> None:
        options, header = controls.options_of(source), st.session_state[key]
        others = {one: meaning for one, meaning in options.columns.items() if meaning != "name"}
        controls.set_options(source, replace(options, columns=others | ({header: "name"} if header else {})))

    chosen = [header for header, meaning in controls.options_of(source).columns.items() if meaning == "name"]
    st.session_state[key] = next(iter(chosen), None)
    headers = list(dict.fromkeys([*question.choices, *chosen]))
    st.selectbox("Column of the names", headers, None, key=key, on_change=keep, placeholder=controls.CHOOSE)


def _other_column(
    source: str,
    asks: Sequence[Question],
    places: Sequence[DeltaGenerator],
    label: Callable[[str], str],
    meanings: Sequence[str],
) -> None:
    for question, place in zip(asks, places, strict=False):
        key, title = question.key, controls.quoted(question.key)
        with place:
            if question.kind == "column":
                controls.option_box(
                    source, "columns", f"{title} holds", [*question.choices, *meanings], label, key
                )
            else:
                controls.option_box(source, "units", f"Unit of {title}", question.choices, str, key)
