"""Importing an existing weight table as items, with a preview of how it was read."""

from contextlib import suppress

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.inputs import KEPT
from dashboard.components.layout import open_section
from dashboard.components.messages import bullets, escaped, guard
from dashboard.components.upload import drop_upload, kept_upload
from dashboard.state.calculation import Calculation
from dashboard.state.open_design import open_design
from dashboard.state.session import remembered
from dashboard.weights.item_grid import PAGE
from lightship.editing.draft import Edit
from lightship.load_preview import Upload
from lightship.mass import AXES
from lightship.present.blocks import Line, Number, Table, numbers
from lightship.present.totals import GROUP_LABELS
from lightship.weight_table.columns import ROLE_LABELS, ROLES
from lightship.weight_table.reader import WeightTable, read_weight_table
from warehouse.errors import InputError
from warehouse.messages import Count, Message, Surface, render
from warehouse.reading import ReadOptions
from warehouse.reading.files import read_grids
from warehouse.reading.grid import shown

_SLOT = "weight-table"
_HEADER_ROWS, _MOST_SHOWN = 30, 300
_MORE_HEADINGS = {"from_m": "From (m)", "to_m": "To (m)", "uncertainty_pct": "± (%)"}
_DECIMALS = {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}


def import_table(result: Calculation) -> None:
    upload = kept_upload(_SLOT, "A weight table in Excel, ODS or CSV, with English or Spanish headers")
    if upload is None:
        st.caption(
            "Its moments and subtotals are checked. You will see a preview before the design is changed."
        )
        return
    read, settings = st.columns([7, 3], gap="medium")
    with settings:
        options = choose_options(upload)
    with read, guard():
        table = remembered(
            _SLOT, (upload, options), lambda: read_weight_table(upload.content, options, name=upload.name)
        )
        _buttons(table, upload.name, result)
        _preview(table)


def choose_options(upload: Upload) -> ReadOptions:
    st.markdown("**Reading options**")
    key = f"{_SLOT}-{upload.name}"
    automatic = {"index": None, "placeholder": "Automatic", **KEPT}
    decimal = st.selectbox(
        "Decimal mark", _DECIMALS, format_func=_DECIMALS.__getitem__, key=f"{key}-mark", **automatic
    )
    encoding = (
        st.text_input("Encoding", placeholder="Automatic", key=f"{key}-encoding", **KEPT).strip() or None
    )
    sheets, words = remembered(f"{_SLOT}-words", (upload, encoding), lambda: _contents(upload, encoding))
    sheet = st.selectbox("Sheet", sheets, key=f"{key}-sheet", **automatic) if len(sheets) > 1 else None
    headers = st.multiselect(
        "Set a column's meaning", words, placeholder="Choose its header", key=f"{key}-set", **KEPT
    )
    roles = {
        header: st.selectbox(
            escaped(f'Meaning of "{header}"'),
            ROLES,
            format_func=ROLE_LABELS.__getitem__,
            key=f"{key}:{header}",
            **automatic,
        )
        for header in headers
    }
    columns = {header: role for header, role in roles.items() if role}
    return ReadOptions(columns=columns, decimal=decimal, sheet=sheet, encoding=encoding)


def _contents(upload: Upload, encoding: str | None) -> tuple[list[str], list[str]]:
    """The sheets' names, and the texts of their first rows, which include the headers."""
    grids = []
    with suppress(InputError):  # the preview reports it
        grids = read_grids(upload.content, name=upload.name, encoding=encoding)
    cells = (
        shown(cell) for grid in grids for row in grid.cells.head(_HEADER_ROWS).rows() for cell in row if cell
    )
    words = dict.fromkeys(cell for cell in cells if any(letter.isalpha() for letter in cell))
    return [grid.sheet for grid in grids if grid.sheet], list(words)


def _buttons(table: WeightTable, name: str, result: Calculation) -> None:
    if not (valid := result.valid):
        st.warning("Correct the design's errors before you import items.")
        return
    count, own = Count(len(table.items), "item"), len(valid.design.items)
    with st.container(horizontal=True):
        add = st.button(f"Add {count} to the design", type="primary")
        replace = bool(own) and st.button(f"Replace the design's {Count(own, 'item')}")
    if add or replace:
        design = table.added_to(valid.design, replace=replace)
        notice = Message("items_imported", "Imported {items} from {file}.", items=count, file=name)
        open_design().edit(Edit(design.to_dict(), notice))
        drop_upload(_SLOT)
        open_section(PAGE, "Items")
        st.rerun()


def _preview(table: WeightTable) -> None:
    if table.flags:
        st.warning(bullets(flag.message for flag in table.flags))
    columns = f"Columns: {render(table.columns, Surface.DASHBOARD, 'semicolons')}."
    st.caption("  \n".join(map(escaped, [columns, *table.remarks])))
    more = [key for key in _MORE_HEADINGS if any(key in item for item in table.items)]
    lines = [
        Line(
            [
                f"{item.get('code', '')} {item['name']}".strip(),
                GROUP_LABELS[item["group"]],
                Number(item["quantity"], f"{item['quantity']:g}"),
                *numbers((item.get(key) for key in ("weight_t", *AXES, *more)), 2),
            ]
        )
        for item in table.items[:_MOST_SHOWN]
    ]
    headings = ["Item", "Group", "Quantity", "Each (t)", *(f"{label} (m)" for label in AXES.values())]
    headings += [_MORE_HEADINGS[key] for key in more]
    show_table(Table("Items of the file", headings, lines))
    if len(table.items) > _MOST_SHOWN:
        st.caption(f"The first {_MOST_SHOWN} of {len(table.items):,} items.")
