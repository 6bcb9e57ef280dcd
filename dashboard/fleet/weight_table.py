"""The weight table in a ship's form."""

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.messages import show_problems
from dashboard.components.questions import unasked
from dashboard.components.upload import kept_upload
from dashboard.components.weight_table import read_with_questions
from lightship.present.fleet import table_sums
from lightship.weight_table.of_ship import ship_table
from lightship.weight_table.table import WeightTable
from warehouse.errors import InputError
from warehouse.fields import Ship
from warehouse.messages import Message


def choose(slot: str, ship: Ship) -> WeightTable | None:
    """The uploaded table. Its sums are shown beside the ship's figures before anything is stored."""
    upload = kept_upload(slot, "Her weight table (optional): Excel, ODS, CSV or Markdown")
    if upload is None:
        st.caption(
            "Its rows are stored as her items, in place of any that she has. Its sums fill a missing weight, "
            "centre or group weight."
        )
        return None
    preview = st.container()
    if (table := read_with_questions(slot, upload, ship)) is None:
        raise InputError(
            Message("table_not_read", "The weight table is not read yet. Settle it, or remove it.")
        )
    read = ship_table(table, ship)
    with preview:
        show_table(table_sums(read, ship))
        show_problems(st.warning, unasked(read.warnings))
    return table
