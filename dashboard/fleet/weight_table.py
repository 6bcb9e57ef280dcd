"""The weight table in a ship's form."""

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.messages import escaped, show_problems
from dashboard.components.upload import kept_upload
from dashboard.state.session import remembered
from dashboard.weights.import_table import choose_options as reading_options
from lightship.present.fleet import table_sums
from lightship.weight_table.of_ship import ship_table
from lightship.weight_table.reader import WeightTable, read_weight_table
from warehouse.fields import Ship
from warehouse.messages import Surface, render


def choose(slot: str, ship: Ship) -> WeightTable | None:
    """The uploaded table. Its sums are shown beside the ship's figures before anything is stored."""
    upload = kept_upload(slot, "Her weight table (optional): Excel, ODS or CSV")
    if upload is None:
        st.caption(
            "Its rows are stored as her items, in place of any that she has. Its sums fill a missing weight, "
            "centre or group weight. LCG is from the aft perpendicular, and KG from the baseline."
        )
        return None
    preview = st.container()
    with st.expander("How the table is read"):
        options = reading_options(upload)
        table = remembered(
            "ship_table",
            (upload, options),
            lambda: read_weight_table(upload.content, options, name=upload.name),
        )
        st.caption(escaped(f"Columns: {render(table.columns, Surface.DASHBOARD, 'semicolons')}."))
    read = ship_table(table, ship)
    with preview:
        show_table(table_sums(read, ship))
        show_problems(st.warning, read.warnings)
    return table
