"""The list of ships, or the one that was opened from it."""

import re

import polars as pl
import streamlit as st

from dashboard.components.grids import MOST_ROWS, ship_columns, show_grid
from dashboard.components.inputs import KEPT
from dashboard.components.layout import fold
from dashboard.fleet import gaps, ship
from dashboard.fleet.filters import choose_filters, filtered
from dashboard.state.database import fleet
from warehouse.fields import FIELDS
from warehouse.messages import Count
from warehouse.ship_types import FEATURES

_MAIN = (  # the weight is among the first, which a narrow window shows without scrolling
    *("ship_type", "year_built", "lightship_t", "lpp_m", "beam_m", "depth_m", "upper_depth_m", "draught_m"),
    *("loa_m", "deadweight_t", "lightship_kg_m", "lightship_lcg_m"),
)
_REMARK = pl.concat_str(
    pl.when(pl.col("status") == "design").then(pl.lit("Design study")),
    pl.format("Excluded: {}", "excluded_reason"),
    separator=". ",
    ignore_nulls=True,
)


def show() -> None:
    if ship_id := st.session_state.get(ship.OPENED):
        ship.show(f"#{ship_id}", with_way_back=True)
        return
    everything = fleet()
    filters = choose_filters(everything)
    if re.fullmatch(r"#[0-9]+", filters["search"]):  # the only way to a deleted ship
        ship.show(filters["search"])
    elif (ships := filtered(everything, filters)) is not None:
        _show_list(ships, everything)
    fold("Gaps and sources", gaps.show)


def _show_list(ships: pl.DataFrame, everything: pl.DataFrame) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        count = f"{ships.height:,} of {Count(everything.height, 'ship')}."
        if ships.height > MOST_ROWS:
            count += f" The first {MOST_ROWS:,} are listed. Search or filter to find others."
        st.caption(count, width="content")
        every_field = st.toggle("Show every field", key="list_every_field", **KEPT)
    features = pl.col("features").str.split(";").list.eval(pl.element().replace(FEATURES)).list.join("; ")
    ships = ships.head(MOST_ROWS).with_columns(features, remark=_REMARK, open=pl.lit("Open"))
    opener = st.column_config.ButtonColumn(
        "",
        width=70,
        pinned=True,
        type="secondary",
        key="list_open",
        on_click=lambda: ship.open_ship(ships["ship_id"][st.session_state["list_open"].row]),
    )
    names = [name for name in FIELDS if name != "name"] if every_field else _MAIN
    show_grid(
        ships, {"open": opener, **ship_columns(*names, pinned=every_field), "remark": "Remark"}, tallest=13
    )
