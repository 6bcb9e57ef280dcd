"""Tabs, folds and menus that run their content only while they are open."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from dashboard.components.inputs import KEPT
from dashboard.components.messages import guard
from dashboard.state.session import clear_form, form_key


def show_sections(page: str, sections: Mapping[str, Callable[[], None]], always: str = "") -> None:
    """Tabs. Only the open one and `always` are run. The open tab is remembered across pages."""
    state, key, kept = st.session_state, f"{page}_tabs", f"{page}_section"
    state[key] = state.setdefault(kept, next(iter(sections)))
    tabs = st.tabs(list(sections), key=key, on_change=lambda: open_section(page, state[key]))
    for tab, (title, show) in zip(tabs, sections.items(), strict=True):
        if title in (state[kept], always):
            with tab, guard():
                show()


def open_section(page: str, title: str) -> None:
    st.session_state[f"{page}_section"] = title


def show_one_of(label: str, parts: Mapping[str, Callable[[], None]], key: str) -> None:
    """The parts of a tab, of which the user chooses one. `label` is for screen readers."""
    parts[st.radio(label, list(parts), key=key, horizontal=True, label_visibility="collapsed", **KEPT)]()


def fold(label: str, show: Callable[[], None]) -> None:
    """A part of a page that opens on a click. `show` is run only while it is open."""
    state, key, kept = st.session_state, f"fold_{label}", f"{label}_open"
    state[key] = state.setdefault(kept, False)
    part = st.expander(label, key=key, on_change=lambda: state.update({kept: state[key]}))
    if state[kept]:
        with part, guard():
            show()


MENUS = "menus"


def menu(label: str, show: Callable[[], None], **options: Any) -> None:
    """A button that opens a panel. `show` is run only while the panel is open."""
    key = f"{form_key(MENUS)}-{label}"
    panel = st.popover(label, key=key, on_change="rerun", **options)
    if panel.open:
        with panel, st.container(width=430), guard():
            show()


def close_menu() -> None:
    """Close the open panel, and draw the page again."""
    clear_form(MENUS)
    st.rerun()
