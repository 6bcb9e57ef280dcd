"""Tables, charts and panels as the pages show them."""

from collections.abc import Collection
from html import escape
from typing import Any

import streamlit as st

from lightship.present.study_text import TextTable


def show_table(table: TextTable, strong: Collection[int] = ()) -> None:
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
