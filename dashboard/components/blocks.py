"""The tables, sentences and charts of `lightship.present`, drawn on a page."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

import streamlit as st

from dashboard.components.messages import bullets, escaped
from lightship.present.blocks import (
    Block,
    Bullets,
    Cell,
    Heading,
    Headline,
    Line,
    Paragraph,
    Table,
    cell_text,
)
from warehouse.messages import Surface, render

_SHORT_LETTERS = 18  # such a cell stays on one line, like the interval "22,670 to 33,600 t"


def show_blocks(blocks: Iterable[Block]) -> None:
    for block in blocks:
        match block:
            case Heading(text):
                st.markdown(f"##### {escaped(text)}")
            case Paragraph(text):
                st.markdown(escaped(text))
            case Bullets(title, texts, alert):
                if title:
                    st.markdown(f"**{escaped(title)}**")
                (st.warning if alert else st.markdown)(bullets(texts))
            case Table():
                show_table(block, titled=bool(block.title))


def show_headline(headline: Headline, key: str, hints: Mapping[str, str] | None = None) -> None:
    """The cards side by side. `key` starts each card's CSS class, and `hints` are tooltips by card."""
    for column, card in zip(st.columns(len(headline.cards)), headline.cards, strict=True):
        with column.container(border=True, height="stretch", gap="xxsmall", key=f"{key}-{card.key}"):
            label = " ".join([escaped(card.label), *(f":orange-badge[{escaped(m)}]" for m in card.marks)])
            st.metric(label, render(card.value, Surface.DASHBOARD), help=(hints or {}).get(card.key))
            if card.basis:
                st.markdown(escaped(card.beneath))
            st.caption(escaped(card.basis or card.beneath))


def show_table(table: Table, *, titled: bool = False) -> None:
    """Words are aligned left and figures right. Every cell is plain text."""
    kinds = ["figure" if numeric else "words" for numeric in table.numeric]
    kinds = [f"{kind} wide" if column in table.wide else kind for column, kind in enumerate(kinds)]
    head = "".join(
        f'<th class="{k}">{_html(text)}</th>' for k, text in zip(kinds, table.headings, strict=True)
    )
    body = "".join(_row(line, kinds) for line in table.lines)
    rows = f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>"
    html = f'<table aria-label="{_html(table.title)}">{rows}</table>'
    if titled:
        st.markdown(f"##### {escaped(table.title)}")
    st.html(f'<div class="plain-table">{html}</div>')
    if table.notes:
        st.caption("  \n".join(map(escaped, table.notes)))


def _row(line: Line, kinds: list[str]) -> str:
    cells = [_html(cell) for cell in line.cells]
    if line.style == "heading":
        return f'<tr class="strong"><td class="words" colspan="{len(kinds)}">{cells[0]}</td></tr>'
    if line.detail:
        cells[0] += f"<small>{_html(line.detail)}</small>"
    if line.indent:
        cells[0] = f'<div style="padding-left: {line.indent}rem">{cells[0]}</div>'
    row = "".join(
        f'<td class="{kind}{" short" if len(cell) <= _SHORT_LETTERS else ""}">{cell}</td>'
        for kind, cell in zip(kinds, cells, strict=True)
    )
    return f'<tr class="{"" if line.style == "plain" else "strong"}">{row}</tr>'


def _html(cell: Cell) -> str:
    return escape(cell_text(cell, Surface.DASHBOARD))


def show_chart(chart: Any, height_px: int | None = None) -> None:
    st.altair_chart(chart.properties(height=height_px) if height_px else chart, theme=None, width="stretch")
