"""Inputs for numbers and for the fields of a ship. Each keeps its value while another page is shown."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import streamlit as st

from dashboard.components.messages import show_error
from lightship.typed_values import NumberKind, number_kind
from warehouse.errors import InputError
from warehouse.fields import FIELDS, Field, Value, choice_term
from warehouse.messages import Message
from warehouse.ship_types import FEATURES

KEPT: dict[str, Any] = {"persist_state": "session"}  # pass **KEPT to a keyed widget to keep its value

_REFUSED: ContextVar[list[Message]] = ContextVar("refused")


def choice_label(choice: str) -> str:
    """A ship type, status, basis or confidence, in words."""
    return choice_term(choice).label


def feature_label(word: str) -> str:
    return FEATURES.get(word, word)


def number_input(
    label: str, kind: NumberKind, key: str, value: float | None = None, **options: Any
) -> float | None:
    """The widget for every number. It is a text input, because a browser's number input reads 7,5 as 75.

    A new key starts at `value`. Text that is refused stays in the input, with the reason below it, and the
    result is None: see `refusals`.
    """
    st.session_state.setdefault(key, kind.text(value))
    with st.container(gap="xxsmall", width=options.pop("width", "stretch")):
        text = st.text_input(label, key=key, autocomplete="off", **KEPT | options)
        try:
            # If the text was not edited, keep the value with all its digits.
            return value if text == kind.text(value) else kind.read(text)
        except InputError as error:
            show_error(error)
            _REFUSED.get([]).extend(error.problems)
            return None


@contextmanager
def refusals() -> Iterator[list[Message]]:
    """Collects the errors of the number inputs inside it. Do not submit a form while there are any."""
    token = _REFUSED.set([])
    try:
        yield _REFUSED.get()
    finally:
        _REFUSED.reset(token)


def field_input(name: str, key: str, value: Value = None, **options: Any) -> Value:
    """The widget for one ship field; empty gives None. `value` is where a new key starts.

    It sets no bounds, because the later checks explain a wrong value better. `options` go to the widget.
    """
    field = FIELDS[name]
    options = {"label": field.heading, "key": key, "help": field.meaning or None, **KEPT, **options}
    return _INPUTS["features" if name == "features" else field.kind](field, value, options)


def _text(field: Field, value: Any, options: dict[str, Any]) -> Value:
    return st.text_input(value=value or "", **options).strip() or None


def _choice(field: Field, value: Any, options: dict[str, Any]) -> Value:
    index = field.choices.index(value) if value in field.choices else None
    return st.selectbox(options=field.choices, index=index, format_func=choice_label, **options)


def _features(field: Field, value: Any, options: dict[str, Any]) -> Value:
    given = value.split(";") if value else []
    words = list(dict.fromkeys([*FEATURES, *given]))
    options = {"placeholder": "None"} | options | {"help": None}
    return (
        ";".join(st.multiselect(options=words, default=given, format_func=feature_label, **options)) or None
    )


def _number(field: Field, value: Any, options: dict[str, Any]) -> Value:
    return number_input(kind=number_kind(field.name), value=value, **options)


_INPUTS = {"text": _text, "choice": _choice, "features": _features, "integer": _number, "number": _number}


def field_columns(*names: str) -> dict[str, Any]:
    """A table's column_config for these ship fields: headings with units, and their rounding."""
    return {name: _column(FIELDS[name]) for name in names}


def number_column(heading: str, decimals: int = 0, **options: Any) -> Any:
    return st.column_config.NumberColumn(heading, format=f"%,.{decimals}f", **options)


def _column(field: Field) -> Any:
    if not field.numeric:
        return st.column_config.TextColumn(field.label)
    short = field.symbol if field.unit in ("m", "") and field.symbol else field.label
    heading = f"{short} ({field.unit})" if field.unit else short
    if field.name in ("imo", "year_built"):
        return st.column_config.NumberColumn(heading, format="%d")
    return number_column(heading, field.decimals, help=field.label if short != field.label else None)
