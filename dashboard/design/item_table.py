"""The items as an editable table. Only the cell that was typed in is changed."""

import copy
import math
import re
from typing import Any

import polars as pl
import streamlit as st

from dashboard.components.layout import open_section
from dashboard.components.messages import escaped
from dashboard.design.controls import action
from dashboard.design.desk import desk
from dashboard.design.working import Worked
from lightship.design.schema import GROUPS
from lightship.editing.breakdown import with_default_breakdown
from lightship.editing.draft import DesignData, Edit, value_at
from lightship.editing.items import SOURCES, source_of, with_cell, with_new_item
from lightship.mass import AXES
from lightship.study.results import Study
from lightship.typed_values import number_kind
from warehouse.errors import InputError

PAGE, DETAILS = "weights", "Item details"
ITEM = "item"  # among the desk's choices
_ROW_PX, _MOST_ROWS = 28, 12
_FORMULA_ID = re.compile(r"^Formula \w+")

# Figures are held as text, because the grid's number cells make 75 of 7,5.
_FIGURES = {  # heading, width and format
    "quantity": ("Qty", 58, ""),
    "weight_t": ("Each (t)", 84, ",.2f"),
    "total_t": ("Weight (t)", 96, ",.1f"),
    **{str(axis): (f"{label} (m)", 82, ".2f") for axis, label in AXES.items()},
}
_SCHEMA = {
    **dict.fromkeys(("open", "name", "group", "basis", *_FIGURES), pl.String),
    **{"rules": pl.String, "assumed": pl.Boolean, "remark": pl.String},
}
Rows = list[dict[str, Any]]
Cell = tuple[int, str, Any]  # row, column and value


def item_table(result: Worked) -> None:
    if items := desk().data.get("items"):
        _grid([_row(item, index, result.study) for index, item in enumerate(items)])
    else:
        st.info("No items yet. Use the default breakdown, add items, or bring in a weight table.")
    with st.container(horizontal=True, vertical_alignment="center"):
        add_button()
        if found := result.assessment:
            action(
                "Use the default breakdown",
                lambda data: with_default_breakdown(data, found.estimate),
                help="The usual items of this type, in place of these. Every assumption is marked.",
                type="secondary" if items else "primary",
            )
        if items:
            scroll = f"Scroll the table for all {len(items)} items. " * (len(items) > _MOST_ROWS)
            st.caption(
                f"{scroll}Type in a cell to change it. Open an item to edit its rules, or to delete it."
            )


def add_button() -> None:
    if st.button("Add an item"):
        desk().edit(with_new_item(desk().data, "outfit"))
        _open(len(desk().data["items"]) - 1)
        st.rerun()


def _open(index: int) -> None:
    desk().choices[ITEM] = index
    open_section(PAGE, DETAILS)


def _row(item: DesignData, index: int, study: Study | None) -> dict[str, Any]:
    ruled = [axis for axis in AXES if isinstance(item.get(axis), dict)]
    typed: dict[str, Any] = {
        "open": "Open",
        "name": item.get("name"),
        "group": item["group"],
        "basis": SOURCES[source_of(item)],
        "quantity": item.get("quantity", 1.0),
        "weight_t": item.get("weight_t"),
        **{str(axis): item.get(axis) for axis in AXES if axis not in ruled},
        "rules": ", ".join(AXES[axis] for axis in ruled),
        "assumed": bool(item.get("assumed")),
    }
    if study is None:
        return typed
    row = study.items[index]
    remarks = {"See review": study.flags_of(index), "Judged form": row.judged}
    return typed | {
        "basis": _FORMULA_ID.sub("Formula", row.basis),
        "weight_t": row.unit_weight_t,
        "total_t": row.weight_t,
        **{str(axis): getattr(row, axis) for axis in AXES},
        "remark": next((remark for remark, holds in remarks.items() if holds), ""),
    }


def _columns() -> dict[str, Any]:
    kinds = st.column_config
    return {
        "open": kinds.ButtonColumn(
            " ",
            width=56,
            type="tertiary",
            key="item-opened",
            on_click=lambda: _open(st.session_state["item-opened"].row),
        ),
        "name": kinds.TextColumn("Item", width=205, required=True),
        "group": kinds.SelectboxColumn(
            "Group",
            options=GROUPS,
            format_func=lambda group: str(group).capitalize(),
            width=112,
            required=True,
        ),
        "basis": kinds.TextColumn("Weight from", width=190),
        **{
            column: kinds.TextColumn(heading, width=width_px, alignment="right")
            for column, (heading, width_px, _) in _FIGURES.items()
        },
        "rules": kinds.TextColumn("By rule", width=70, help="The centres that follow a rule."),
        "assumed": kinds.CheckboxColumn(
            "Assumed", width=90, help="Untick it once you have confirmed the item."
        ),
        "remark": kinds.TextColumn("Remark", width=92),
    }


def _grid(rows: Rows) -> None:
    choices = desk().choices
    # The grid lays what was typed over its data. Once the two differ, as after Undo, it must start afresh.
    if _read(st.session_state.get(f"items-{choices.setdefault('grid', 0)}", {}), rows)[0]:
        choices["grid"] += 1
    key = f"items-{choices['grid']}"
    with st.container():
        for refusal in _read(st.session_state.get(key, {}), rows)[1]:
            st.error(escaped(refusal))
    st.data_editor(
        _frame(rows),
        key=key,
        column_config=_columns(),
        disabled=("basis", "rules", "remark"),
        row_height=_ROW_PX,
        height=min(len(rows), _MOST_ROWS) * _ROW_PX + 38,
        placeholder="",
        alt="Items",
    )
    desk().watched[key] = (copy.deepcopy(st.session_state[key]), lambda typed: _apply(typed, rows))


def _frame(rows: Rows) -> pl.DataFrame:
    """Figures are padded to one length, so that a column of them sorts by size."""
    shown = [row | {column: _shown(row, column) for column in _FIGURES} for row in rows]
    return pl.DataFrame(shown, _SCHEMA).with_columns(
        pl.col(column).str.pad_start(pl.col(column).str.len_chars().max()) for column in _FIGURES
    )


def _shown(row: dict[str, Any], column: str) -> str | None:
    value, form = row.get(column), _FIGURES[column][2]
    if value is None:
        return None
    return format(value, form) if form else number_kind(column).text(value)


def _read(typed: dict[str, Any], rows: Rows) -> tuple[list[Cell], list[str]]:
    """The cells whose typing differs from their rows, and the reasons for those that are refused."""
    changes, refusals = [], []
    for index, cells in typed.get("edited_rows", {}).items():
        row = value_at(rows, (int(index),), {})
        for column, cell in cells.items():
            try:
                value = _value(cell, row, column)
            except InputError as error:
                refusals.append(f'Not taken, for {_FIGURES[column][0]} of "{row.get("name")}": {error}')
            else:
                changes += [(int(index), column, value)] * (not _same(value, row.get(column)))
    return changes, refusals


def _value(cell: Any, row: dict[str, Any], column: str) -> Any:
    if column not in _FIGURES:
        return cell
    # A cell that was opened and left as it was keeps its formula, and the digits that are not shown.
    text = (cell or "").strip()
    return row.get(column) if text == _shown(row, column) else number_kind(column).read(text)


def _same(first: Any, second: Any) -> bool:
    numbers = isinstance(first, int | float) and isinstance(second, int | float)
    return math.isclose(first, second) if numbers else first == second


def _apply(typed: dict[str, Any], rows: Rows) -> None:
    """A paste of many cells is one step to undo."""
    data, said = desk().data, []
    for index, column, value in _read(typed, rows)[0]:
        rows[index][column] = value
        data, words = with_cell(
            data, index, column, "Not yet confirmed" * bool(value) if column == "assumed" else value
        )
        said += [words] * bool(words)
    more = f" And {len(said) - 2} more such changes." * (len(said) > 2)
    desk().edit(Edit(data, " ".join(said[:2]) + more))
