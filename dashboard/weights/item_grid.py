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
from dashboard.weights.item_calibration import calibration_buttons
from dashboard.weights.item_finder import Found, chosen_place, find_items, show_subtotals
from lightship.design.schema import GROUPS
from lightship.design.validation import design_from_dict
from lightship.editing.draft import DesignData, Edit, value_at
from lightship.editing.items import SOURCES, source_of, with_cell, with_new_item
from lightship.mass import AXES
from lightship.present import sentences
from lightship.present.items import LONG_FROM_ITEMS
from lightship.present.totals import GROUP_LABELS
from lightship.study.item_rows import ItemRow
from lightship.study.results import Study
from lightship.typed_values import number_kind
from warehouse.errors import InputError, first_few
from warehouse.messages import Count, Message, Surface, joined, render

PAGE, ITEMS, DETAILS = "weights", "Items", "Item details"
IMPORT, FILE = "Import a weight table", "Design file"  # each takes the place of the tabs while it is open
ITEM = "item"  # among the view choices
_ROW_PX, _HEADER_PX = 28, 38
_LEAST_ROWS = 12  # Streamlit does not make a stretched table lower than this
_AROUND_PX = 450  # the table takes the height of the window that the rest of the page leaves

# Numbers are text cells, because the grid's number cells read 7,5 as 75.
_FIGURES = {  # heading, width and format
    "total_t": ("Weight (t)", 92, ",.1f"),
    "lcg_m": ("LCG (m)", 78, ".2f"),
    "kg_m": ("KG (m)", 74, ".2f"),
    "tcg_m": ("TCG (m)", 78, ".2f"),
    "from_m": ("From (m)", 82, ".2f"),
    "to_m": ("To (m)", 74, ".2f"),
    "uncertainty_pct": ("± (%)", 64, ""),
    "quantity": ("Qty", 58, ""),
    "weight_t": ("Each (t)", 84, ",.2f"),
    "published_t": ("Published (t)", 90, ",.1f"),
}
_CONTROL_KEYS = ("code", "from_m", "to_m", "uncertainty_pct")  # their columns can be hidden
_SCHEMA = {  # the first columns, up to the KG, fit a narrow window
    **dict.fromkeys(("open", "code", "name", "group", *_FIGURES, "basis"), pl.String),
    **{"rules": pl.String, "assumed": pl.Boolean, "remark": pl.String},
}
_Rows = list[dict[str, Any]]
_Change = tuple[int, str, Any]  # row, column and value


def item_grid(result: Calculation) -> None:
    with st.container(key="item-calibration"):  # also when it is empty, so that the table keeps its place
        if result.study and (calibrated := sentences.item_calibration(result.study)):
            st.caption(escaped(calibrated))
    if items := open_design().data.get("items"):
        _browser(items, result.study)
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
        calibration_buttons(result)
        if items:
            st.caption("Type in a cell to change it. Open an item to edit its rules, or to delete it.")
        else:
            _tool_buttons()


def _tool_buttons() -> None:
    for title in (IMPORT, FILE):
        st.button(title, on_click=open_section, args=(PAGE, title))


def _browser(items: list[DesignData], study: Study | None) -> None:
    opened = open_design()
    used = [key for key in _CONTROL_KEYS if any(key in item for item in items)]
    with st.container(horizontal=True, vertical_alignment="center"):
        found = find_items(study)
        subtotals = st.toggle("Subtotals", **opened.choice("item-subtotals", False))
        every = st.toggle(
            "All columns",
            help="With the code, the extent and the uncertainty.",
            **opened.choice("item-columns", False),
        )
        st.caption(_count(found, len(items), study), width="content")
        _tool_buttons()
    if subtotals:
        show_subtotals(study, found)
    elif found.page:
        hidden = [] if every else [key for key in _CONTROL_KEYS if key not in used]
        long = {"in_long_list": len(items) > LONG_FROM_ITEMS}
        _grid([_row(items[index], index, study) | long for index in found.page], hidden)
    else:
        st.info("No item was found. The search reads the codes, the names and the notes.")


def _count(found: Found, count: int, study: Study | None) -> str:
    if len(found.indices) == count:
        return str(Count(count, "item"))
    words = f"{len(found.indices):,} of {Count(count, 'item')}"
    return f"{words}, {sum(study.items[n].weight_t for n in found.indices):,.1f} t" if study else words


def _with_default_breakdown(data: DesignData) -> Edit:
    design = design_from_dict(data | {"items": []})  # the old items may have errors
    count = len(data.get("items", []))
    notice = Message(
        "items_replaced", "The default breakdown replaced the design's {items}.", items=Count(count, "item")
    )
    return Edit(services().designs.with_default_breakdown(design).to_dict(), notice if count else None)


def add_button() -> None:
    if st.button("Add an item"):
        group, code = chosen_place()
        open_design().edit(with_new_item(open_design().data, group or "outfit", code))
        _open(len(open_design().data["items"]) - 1)
        st.rerun()


def _open(index: int) -> None:
    open_design().choices[ITEM] = index
    open_section(PAGE, DETAILS)


def _row(item: DesignData, index: int, study: Study | None) -> dict[str, Any]:
    ruled = [axis for axis in AXES if isinstance(item.get(axis), dict)]
    typed: dict[str, Any] = {
        "index": index,
        "open": "Open",
        **{key: item.get(key) for key in _CONTROL_KEYS},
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


def _columns(rows: _Rows, hidden: list[str]) -> dict[str, Any]:
    kinds, indices = st.column_config, [row["index"] for row in rows]
    if all(row.get("published_t") is None for row in rows):
        hidden = [*hidden, "published_t"]
    elif hidden and all(row.get("tcg_m") is None for row in rows):  # an empty TCG column makes room for it
        hidden = [*hidden, "tcg_m"]
    return {
        "open": kinds.ButtonColumn(
            " ",
            width=56,
            type="tertiary",
            key="item-opened",
            on_click=lambda: _open(indices[st.session_state["item-opened"].row]),
        ),
        "code": kinds.TextColumn("Code", width=76),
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
        "rules": kinds.TextColumn("By rule", width=70, help="The centres that follow a rule."),
        "assumed": kinds.CheckboxColumn(
            "Assumed", width=90, help="Clear the box when you have confirmed the item."
        ),
        "remark": kinds.TextColumn("Remark", width=118),
    } | dict.fromkeys(hidden)


def _grid(rows: _Rows, hidden: list[str]) -> None:
    choices, indices = open_design().choices, [row["index"] for row in rows]
    # The grid shows its own edits on top of the data. When they differ, as after Undo, it needs a new key.
    typed = st.session_state.get(f"items-{choices.setdefault('grid', 0)}", {})
    if choices.setdefault("grid-items", indices) != indices or _read(typed, rows)[0]:
        choices |= {"grid": choices["grid"] + 1, "grid-items": indices}
    key = f"items-{choices['grid']}"
    with st.container():
        for refusal in _read(st.session_state.get(key, {}), rows)[1]:
            st.error(escaped(refusal))
    whole_px, least_px = (min(len(rows), most) * _ROW_PX + _HEADER_PX for most in (len(rows), _LEAST_ROWS))
    height = f"clamp({least_px}px, 100vh - {_AROUND_PX}px, {whole_px}px)"
    st.html(f"<style>div:has(> .st-key-item-table) {{ height: {height}; flex: none }}</style>")
    st.container(key="item-table", height="stretch").data_editor(
        _frame(rows),
        key=key,
        column_config=_columns(rows, hidden),
        disabled=("basis", "published_t", "rules", "remark"),
        row_height=_ROW_PX,
        height="stretch",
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
    if column.endswith("_t") and row.get("in_long_list"):
        spec = ",.3f"  # a yard counts kilograms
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
    if column == "code":
        return (cell or "").strip() or None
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
        data, notice = with_cell(data, rows[index]["index"], column, value)
        if notice:
            notices.append(notice)
    open_design().edit(Edit(data, joined(*first_few(notices, 2))) if notices else data)
