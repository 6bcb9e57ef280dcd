"""Importing an existing weight table as items, with a preview of how it was read."""

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.layout import open_section
from dashboard.components.messages import bullets, escaped, guard
from dashboard.components.questions import unasked
from dashboard.components.upload import drop_upload, kept_upload
from dashboard.components.weight_table import read_with_questions
from dashboard.state.calculation import Calculation
from dashboard.state.open_design import open_design
from dashboard.weights.item_grid import PAGE
from lightship.editing.draft import Edit
from lightship.mass import AXES
from lightship.present.blocks import Line, Number, Table, numbers
from lightship.present.totals import GROUP_LABELS
from lightship.weight_table.table import WeightTable
from warehouse.messages import Count, Message

_SLOT = "weight-table"
_MOST_SHOWN = 300
_MORE_HEADINGS = {"from_m": "From (m)", "to_m": "To (m)", "uncertainty_pct": "± (%)"}


def import_table(result: Calculation) -> None:
    upload = kept_upload(_SLOT, "A weight table in Excel, ODS, CSV or Markdown")
    if upload is None:
        st.caption(
            "Its moments and subtotals are checked. You will see a preview before the design is changed."
        )
        return
    actions = st.container()
    table = read_with_questions(_SLOT, upload, result.valid.design.particulars if result.valid else {})
    if table:
        with actions, guard():
            _buttons(table, upload.name, result)
            if table.flags:
                st.warning(bullets(flag.message for flag in table.flags))
        if remarks := unasked(table.remarks):
            st.caption("  \n".join(map(escaped, remarks)))
        _preview(table)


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
