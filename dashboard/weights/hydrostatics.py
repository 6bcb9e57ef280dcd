"""The hull of the deadweight plan: what the approximations take, or the user's own hydrostatic table."""

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.messages import escaped
from dashboard.editor import controls
from dashboard.state.open_design import open_design
from dashboard.state.session import clear_form, form_key
from lightship.deadweight.calculate import DeadweightResult
from lightship.deadweight.hull import ApproximateHull
from lightship.deadweight.table_reader import read_hydrostatics
from lightship.design.labels import HULL_LABELS
from lightship.editing.draft import Edit, value_at, with_value
from lightship.editing.loads import PLAN, with_hydrostatics
from lightship.present.stability import hull_table
from warehouse.messages import Count, Message, joined

_TABLE, _FORM = (PLAN, "hydrostatics"), "hydrostatics"
_EXAMPLE = "Draught (m); Displacement (t); KM (m); LCB (m); MCT (t·m/cm)\n2.1; 3385; 10.142; 66.73; 125.3"


def hull_inputs(calculated: DeadweightResult | None) -> None:
    if rows := value_at(open_design().data, _TABLE):
        st.markdown(escaped(f"The design has its own hydrostatic table, with {Count(len(rows), 'row')}."))
        removed = Message("table_removed", "The hydrostatic table was removed.")
        controls.action("Remove the table", lambda data: Edit(with_value(data, _TABLE, None), removed))
    else:
        _approximated(calculated)
        _new_table()
    if calculated and (table := hull_table(calculated)):
        with st.container(height=400 if rows and len(rows) > 10 else "content", border=False):
            show_table(table)


def _approximated(calculated: DeadweightResult | None) -> None:
    hull = calculated.hull if calculated else None
    hints = {}
    if isinstance(hull, ApproximateHull):
        hints = {"waterplane_coefficient": f"{hull.waterplane:.3f}", "lcb_m": f"{hull.lcb_m:.2f}"}
    with st.grid(2, vertical_alignment="bottom"):
        for key, label in HULL_LABELS.items():
            controls.number(label, (PLAN, key), placeholder=hints.get(key))


def _new_table() -> None:
    form = form_key(_FORM)
    pasted = st.text_area(
        "Paste a hydrostatic table, with its headers",
        key=f"{form}-text",
        placeholder=_EXAMPLE,
        help="On an even keel, in sea water. LCB and LCF are forward of the aft perpendicular.",
    )
    file = st.file_uploader("Or load it from a CSV file or a workbook", key=f"{form}-file")
    if st.button("Use this table"):
        opened = open_design()
        content, name = (file.getvalue(), file.name) if file else (pasted.encode(), None)
        table = read_hydrostatics(content, opened.data, name=name)
        read = Message("table_read", "The hydrostatic table has {size}.", size=Count(len(table.rows), "row"))
        opened.edit(Edit(with_hydrostatics(opened.data, table.rows), joined(read, *table.remarks)))
        clear_form(_FORM)
        st.rerun()
