"""The items as an editable table. Only the cell that was typed in is changed."""

import copy
import math
from typing import Any

import polars as pl
import streamlit as st

from dashboard.components.layout import open_section
from dashboard.components.messages import escaped
from dashboard.editor.controls import action
from dashboard.state.calculation import Calculation
from dashboard.state.database import services
from dashboard.state.open_design import open_design
from dashboard.weights.item_calibration import item_calibration
from lightship.design.schema import GROUPS
from lightship.design.validation import design_from_dict
from lightship.editing.draft import DesignData, Edit, value_at
from lightship.editing.items import SOURCES, source_of, with_cell, with_new_item
from lightship.mass import AXES
from lightship.present.totals import GROUP_LABELS
from lightship.study.item_rows import ItemRow
from lightship.study.results import Study
from lightship.typed_values import number_kind
from warehouse.errors import InputError, first_few
from warehouse.messages import Count, Message, Surface, joined, render

PAGE, DETAILS = "weights", "Item details"
ITEM = "item"  # among the view choices
_ROW_PX, _MOST_ROWS = 28, 12

# Numbers are text cells, because the grid's number cells read 7,5 as 75.
_FIGURES = {  # heading, width and format
    "quantity": ("Qty", 58, ""),
    "weight_t": ("Each (t)", 84, ",.2f"),
    "total_t": ("Weight (t)", 96, ",.1f"),
    "published_t": ("Published (t)", 90, ",.1f"),
    **{str(axis): (f"{label} (m)", 82, ".2f") for axis, label in AXES.items()},
}
_SCHEMA = {
    **dict.fromkeys(("open", "name", "group", "basis", *_FIGURES), pl.String),
    **{"rules": pl.String, "assumed": pl.Boolean, "remark": pl.String},
}
_Rows = list[dict[str, Any]]
_Change = tuple[int, str, Any]  # row, column and value


def item_grid(result: Calculation) -> None:
    with st.container():
        item_calibration(result)
    if items := open_design().data.get("items"):
        _grid([_row(item, index, result.study) for index, item in enumerate(items)])
    else:
        st.info("No items yet. Use the default breakdown, add items, or import a weight table.")
    with st.container(horizontal=True, vertical_alignment="center"):
        add_button()
        if result.assessment:
            action(
                "Use the default breakdown",
                _with_default_breakdown,
                help="Replaces the items with the usual ones for this ship type. Every assumption is marked.",
                type="secondary" if items else "primary",
            )
        if items:
            hint = "Type in a cell to change it. Open an item to edit its rules, or to delete it."
            st.caption(f"Scroll to see all {len(items)} items. {hint}" if len(items) > _MOST_ROWS else hint)


def _with_default_breakdown(data: DesignData) -> Edit:
    design = design_from_dict(data | {"items": []})  # the old items may have errors
    count = len(data.get("items", []))
    notice = Message(
        "items_replaced", "The default breakdown replaced the design's {items}.", items=Count(count, "item")
    )
    return Edit(services().designs.with_default_breakdown(design).to_dict(), notice if count else None)


def add_button() -> None:
    if st.button("Add an item"):
        open_design().edit(with_new_item(open_design().data, "outfit"))
        _open(len(open_design().data["items"]) - 1)
        st.rerun()


def _open(index: int) -> None:
    open_design().choices[ITEM] = index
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
    remarks = {"See review": study.flags_of(index), "Corrected formula": row.judged}
    return typed | {
        "basis": _basis(row),
        "weight_t": row.unit_weight_t,
        "total_t": row.weight_t,
        "published_t": row.uncalibrated and row.uncalibrated.weight_t,
        **{str(axis): getattr(row, axis) for axis in AXES},
        "remark": next((remark for remark, holds in remarks.items() if holds), ""),
    }


def _basis(row: ItemRow) -> str:
    """A formula's title is too long for the column."""
    if row.basis.code != "formula":
        return render(row.basis, Surface.DASHBOARD)
    return "Formula, calibrated" if row.counted_methods[0].calibrated else "Formula"


def _columns(rows: _Rows) -> dict[str, Any]:
    kinds, hidden = st.column_config, ["published_t"]
    if any(row.get("published_t") is not None for row in rows):  # an empty TCG column makes room for it
        hidden = [] if any(row.get("tcg_m") is not None for row in rows) else ["tcg_m"]
    return {
        "open": kinds.ButtonColumn(
            " ",
            width=56,
            type="tertiary",
            key="item-opened",
            on_click=lambda: _open(st.session_state["item-opened"].row),
        ),
        "name": kinds.TextColumn("Item", width=195, required=True),
        "group": kinds.SelectboxColumn(
            "Group",
            options=GROUPS,
            format_func=lambda group: GROUP_LABELS[str(group)],
            width=112,
            required=True,
        ),
        "basis": kinds.TextColumn("Weight from", width=178),
        **{
            column: kinds.TextColumn(heading, width=width_px, alignment="right")
            for column, (heading, width_px, _) in _FIGURES.items()
        },
        **dict.fromkeys(hidden),
        "rules": kinds.TextColumn("By rule", width=70, help="The centres that follow a rule."),
        "assumed": kinds.CheckboxColumn(
            "Assumed", width=90, help="Clear the box when you have confirmed the item."
        ),
        "remark": kinds.TextColumn("Remark", width=118),
    }


def _grid(rows: _Rows) -> None:
    choices = open_design().choices
    # The grid shows its own edits on top of the data. When they differ, as after Undo, it needs a new key.
    if _read(st.session_state.get(f"items-{choices.setdefault('grid', 0)}", {}), rows)[0]:
        choices["grid"] += 1
    key = f"items-{choices['grid']}"
    with st.container():
        for refusal in _read(st.session_state.get(key, {}), rows)[1]:
            st.error(escaped(refusal))
    st.data_editor(
        _frame(rows),
        key=key,
        column_config=_columns(rows),
        disabled=("basis", "published_t", "rules", "remark"),
        row_height=_ROW_PX,
        height=min(len(rows), _MOST_ROWS) * _ROW_PX + 38,
        placeholder="",
        alt="Items",
    )
    open_design().watched[key] = (copy.deepcopy(st.session_state[key]), lambda typed: _apply(typed, rows))


def _frame(rows: _Rows) -> pl.DataFrame:
    """Numbers are padded to the same length, so that sorting them as text sorts them by size."""
    shown = [row | {column: _shown(row, column) for column in _FIGURES} for row in rows]
    return pl.DataFrame(shown, _SCHEMA).with_columns(
        pl.col(column).str.pad_start(pl.col(column).str.len_chars().max()) for column in _FIGURES
    )


def _shown(row: dict[str, Any], column: str) -> str | None:
    value, spec = row.get(column), _FIGURES[column][2]
    if value is None:
        return None
    return format(value, spec) if spec else number_kind(column).text(value)


def _read(typed: dict[str, Any], rows: _Rows) -> tuple[list[_Change], list[Message]]:
    """The edited cells that differ from their rows, and the errors of the cells that are refused."""
    changes, refusals = [], []
    for index, cells in typed.get("edited_rows", {}).items():
        row = value_at(rows, (int(index),), {})
        for column, cell in cells.items():
            try:
                value = _value(cell, row, column)
            except InputError as error:
                refusals += error.at(f'Item "{row.get("name")}"', _FIGURES[column][0])
                continue
            if not _same(value, row.get(column)):
                changes.append((int(index), column, value))
    return changes, refusals


def _value(cell: Any, row: dict[str, Any], column: str) -> Any:
    if column not in _FIGURES:
        return cell
    # A cell that was opened but not changed keeps its formula and all its digits.
    text = (cell or "").strip()
    return row.get(column) if text == _shown(row, column) else number_kind(column).read(text)


def _same(first: Any, second: Any) -> bool:
    numbers = isinstance(first, int | float) and isinstance(second, int | float)
    return math.isclose(first, second) if numbers else first == second


def _apply(typed: dict[str, Any], rows: _Rows) -> None:
    """A paste of many cells is one step to undo."""
    data, notices = open_design().data, []
    for index, column, value in _read(typed, rows)[0]:
        rows[index][column] = value
        if column == "assumed":
            value = "Not yet confirmed" if value else None
        data, notice = with_cell(data, index, column, value)
        if notice:
            notices.append(notice)
    open_design().edit(Edit(data, joined(*first_few(notices, 2))) if notices else data)
