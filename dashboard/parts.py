"""What the pages share: tabs, notices, tables and kept results."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from typing import Any, NoReturn, TypeVar
from uuid import uuid4

import polars as pl
import streamlit as st

from dashboard.messages import bullets, guard, plain
from dashboard.widgets import choice_label, field_columns
from warehouse.errors import Problem
from warehouse.fields import FIELDS

MOST_ROWS = 2_000
_MOST_PROBLEMS, _UNSCROLLED_PROBLEMS = 100, 6
_ROW_PX = 30
_TO_THE_TOP = "document.querySelector('[data-testid=stMain]').scrollTo(0, 0)"
_CHOICE_FIELDS = [name for name, field in FIELDS.items() if field.choices]

Result = TypeVar("Result")


def show_sections(page: str, sections: Mapping[str, Callable[[], None]], always: str = "") -> None:
    """Tabs, of which only the open one and `always` are worked out. The choice outlasts a change of page."""
    state, key, kept = st.session_state, f"{page}_tabs", f"{page}_section"
    state[key] = state.setdefault(kept, next(iter(sections)))
    tabs = st.tabs(list(sections), key=key, on_change=lambda: open_section(page, state[key]))
    for tab, (title, show) in zip(tabs, sections.items(), strict=True):
        if title in (state[kept], always):
            with tab, guard():
                show()


def open_section(page: str, title: str) -> None:
    st.session_state[f"{page}_section"] = title


def done(message: str, warnings: Sequence[Problem] = ()) -> NoReturn:
    """Draw the page anew after a change, and say what it was."""
    st.session_state["notice"] = message, warnings
    st.rerun()


def show_notice() -> None:
    with st.container():  # always there, so that what follows keeps its place
        if notice := st.session_state.pop("notice", None):
            st.success(plain(notice[0]))
            show_problems(st.warning, notice[1])
            # The button may have been far down the page. The comment makes the browser run this each time.
            st.html(f"<script>{_TO_THE_TOP} // {uuid4()}</script>", unsafe_allow_javascript=True)


def show_problems(alert: Callable[[str], Any], problems: Sequence[Problem]) -> None:
    if not problems:
        return
    lines = [str(problem) for problem in problems[:_MOST_PROBLEMS]]
    more = len(problems) - len(lines)
    with st.container(height=240 if len(lines) > _UNSCROLLED_PROBLEMS else "content", border=False):
        alert(bullets(lines + [f"... and {more:,} more."] * (more > 0)))


def remembered(slot: str, inputs: object, work: Callable[[], Result]) -> Result:
    """The slot's last result in this tab, for as long as its inputs stay the same."""
    results = st.session_state.setdefault("remembered", {})
    if slot not in results or results[slot][0] != inputs:
        results[slot] = inputs, work()
    return results[slot][1]


def forget(prefix: str) -> None:
    results = st.session_state.get("remembered", {})
    for slot in [slot for slot in results if slot.startswith(prefix)]:
        del results[slot]


def form_key(form: str) -> str:
    """The prefix of a form's widget keys, until `clear_form` gives it new and empty widgets."""
    return f"{form}_{st.session_state.get(f'{form}_round', 0)}"


def clear_form(form: str) -> None:
    st.session_state[f"{form}_round"] = st.session_state.get(f"{form}_round", 0) + 1


def show_table(rows: pl.DataFrame, columns: Mapping[str, Any], tallest: int = 12, **options: Any) -> None:
    """These columns of the first rows. A heading stands for a text column. Cells are never read as markup."""
    shown = rows.head(MOST_ROWS).select(*columns)
    st.dataframe(
        shown.with_columns(_in_words(name) for name in _CHOICE_FIELDS if name in columns),
        column_config=dict(columns),
        hide_index=True,
        placeholder="",
        row_height=_ROW_PX,
        height=35 + _ROW_PX * max(1, min(shown.height, tallest)),
        **options,
    )
    if rows.height > MOST_ROWS:
        st.caption(f"The table shows the first {MOST_ROWS:,} of {rows.height:,} rows.")


def _in_words(name: str) -> pl.Expr:
    return pl.col(name).replace({choice: choice_label(choice) for choice in FIELDS[name].choices})


def ship_columns(*names: str, pinned: bool = False) -> dict[str, Any]:
    return {"name": st.column_config.TextColumn("Ship", pinned=pinned, width=190), **field_columns(*names)}


def local_time(moment: datetime) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M}"
