"""Tables, charts and panels as the pages show them."""

from collections.abc import Callable, Collection
from html import escape
from typing import Any

import streamlit as st

from dashboard.messages import guard
from dashboard.parts import clear_form, form_key
from lightship.study.text import Table

MENUS = "menus"


def show_table(table: Table, strong: Collection[int] = ()) -> None:
    """Words flush left and figures flush right; the `strong` rows in bold. Every cell is plain text."""

    def row(cells: list[str], tag: str, style: str = "") -> str:
        kinds = ["words" if index < table.left else "figure" for index in range(len(cells))]
        line = "".join(
            f'<{tag} class="{k}">{escape(cell)}</{tag}>' for k, cell in zip(kinds, cells, strict=True)
        )
        return f'<tr class="{style}">{line}</tr>'

    body = "".join(row(cells, "td", "strong" * (index in strong)) for index, cells in enumerate(table.rows))
    head, name = row(table.headings, "th"), escape(table.title)
    sheet = f'<table aria-label="{name}"><thead>{head}</thead><tbody>{body}</tbody></table>'
    st.html(f'<div class="sheet">{sheet}</div>')


def show_chart(chart: Any, height_px: int | None = None) -> None:
    st.altair_chart(chart.properties(height=height_px) if height_px else chart, theme=None, width="stretch")


def menu(label: str, show: Callable[[], None], **options: Any) -> None:
    """A button that opens a panel, which is only worked out while it is open."""
    key = f"{form_key(MENUS)}-{label}"
    panel = st.popover(label, key=key, on_change="rerun", **options)
    if panel.open:
        with panel, st.container(width=430), guard():
            show()


def close_menu() -> None:
    """Close any panel, and show the page afresh."""
    clear_form(MENUS)
    st.rerun()
