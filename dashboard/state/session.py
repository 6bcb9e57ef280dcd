"""Results and forms that one browser tab keeps."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

Result = TypeVar("Result")


def remembered(slot: str, inputs: object, calculate: Callable[[], Result]) -> Result:
    """The result of `calculate`, which is called again only when `inputs` have changed."""
    results = st.session_state.setdefault("remembered", {})
    if slot not in results or results[slot][0] != inputs:
        results[slot] = inputs, calculate()
    return results[slot][1]


def forget(prefix: str) -> None:
    results = st.session_state.get("remembered", {})
    for slot in [slot for slot in results if slot.startswith(prefix)]:
        del results[slot]


def form_key(form: str) -> str:
    """The prefix of a form's widget keys. `clear_form` changes it, which gives new, empty widgets."""
    return f"{form}_{st.session_state.get(f'{form}_round', 0)}"


def clear_form(form: str) -> None:
    st.session_state[f"{form}_round"] = st.session_state.get(f"{form}_round", 0) + 1
