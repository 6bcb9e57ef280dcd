"""Long tables, which the user can scroll or sort."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import polars as pl
import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.inputs import choice_label, field_columns
from lightship.present.blocks import Number, Table, cell_text
from warehouse.fields import FIELDS
from warehouse.messages import Surface

MOST_ROWS = 2_000
_ROW_PX = 30
_CHOICE_FIELDS = [name for name, field in FIELDS.items() if field.choices]


def show_grid(rows: pl.DataFrame, columns: Mapping[str, Any], tallest: int = 12, **options: Any) -> None:
    """The first rows. `columns` gives each column its heading or its configuration. Cells are plain text."""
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
    say_if_cut(rows.height)


def say_if_cut(rows: int) -> None:
    if rows > MOST_ROWS:
        st.caption(f"The table shows the first {MOST_ROWS:,} of {rows:,} rows.")


def show_as_grid(table: Table, tallest: int = 8) -> None:
    """A table of `lightship.present` that the user can sort. Its numbers must be whole."""
    cells = (
        [
            cell.value if isinstance(cell, Number) else cell_text(cell, Surface.DASHBOARD)
            for cell in line.cells
        ]
        for line in table.lines
    )
    headings = [cell_text(heading, Surface.DASHBOARD) for heading in table.headings]
    schema = {
        h: pl.Int64 if numeric else pl.String for h, numeric in zip(headings, table.numeric, strict=True)
    }
    whole = partial(st.column_config.NumberColumn, format="%d")
    columns = {h: whole(h) if kind is pl.Int64 else h for h, kind in schema.items()}
    show_grid(pl.DataFrame(list(cells), schema, orient="row"), columns, tallest)


def show_scrolled(table: Table, tallest: int) -> None:
    """A printed table, which scrolls if it has more lines than `tallest`."""
    height = 35 + _ROW_PX * tallest
    with st.container(height=height if len(table.lines) > tallest else "content", border=False):
        show_table(table)


def _in_words(name: str) -> pl.Expr:
    return pl.col(name).replace({choice: choice_label(choice) for choice in FIELDS[name].choices})


def ship_columns(*names: str, pinned: bool = False) -> dict[str, Any]:
    return {"name": st.column_config.TextColumn("Ship", pinned=pinned, width=190), **field_columns(*names)}
