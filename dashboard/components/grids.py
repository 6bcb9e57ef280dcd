"""Long tables that the user can sort and scroll."""

from collections.abc import Mapping
from typing import Any

import polars as pl
import streamlit as st

from dashboard.components.inputs import choice_label, field_columns
from warehouse.fields import FIELDS

MOST_ROWS = 2_000
_ROW_PX = 30
_CHOICE_FIELDS = [name for name, field in FIELDS.items() if field.choices]


def show_grid(rows: pl.DataFrame, columns: Mapping[str, Any], tallest: int = 12, **options: Any) -> None:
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
