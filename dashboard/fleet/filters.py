"""The filters of the list of ships and of the plot."""

from collections.abc import Mapping
from typing import Any

import polars as pl
import streamlit as st

from dashboard.components.inputs import KEPT
from dashboard.components.ship_filters import (
    choose_features,
    choose_limits,
    choose_several,
    choose_types,
    heading,
)
from dashboard.state.session import clear_form, form_key
from warehouse.fields import FIELDS
from warehouse.filters import filter_ships
from warehouse.ship_types import SHIP_TYPES

_SHOWN: dict[str, dict[str, Any]] = {
    "All ships": {},
    "Built ships": {"status": "built"},
    "Design studies": {"status": "design"},
    "Excluded ships": {"excluded": True},
}


def choose_filters(fleet: pl.DataFrame) -> dict[str, Any]:
    """The arguments of `filter_ships`. The tabs that show these filters share their values."""
    key = form_key("filters")
    row = st.container(horizontal=True, vertical_alignment="bottom")
    search, types, shown = (row.container(width=px) for px in (290, 260, 150))
    chosen = {
        "search": search.text_input(
            "Search", placeholder="Name, IMO number, builder, source or note", key=f"{key}_search", **KEPT
        ).strip(),
        **_SHOWN[shown.selectbox("Show", list(_SHOWN), key=f"{key}_shown", **KEPT)],
    }
    with types:
        chosen["types"] = choose_types(f"{key}_types")
    in_use = sum(len(st.session_state.get(f"{key}_{name}", ())) for name in ("features", "has", "limits"))
    panel = row.popover(f"More filters ({in_use})" if in_use else "More filters", key="more_filters")
    with panel.container(width=520):
        chosen["features"] = choose_features("With the features", fleet, f"{key}_features")
        chosen["has"] = choose_several("Only where these are known", list(FIELDS), heading, f"{key}_has")
        chosen["least"], chosen["most"] = choose_limits(f"{key}_limits", {}, {})
    row.button("Clear filters", on_click=clear_form, args=["filters"])
    return chosen


def filtered(fleet: pl.DataFrame, filters: Mapping[str, Any]) -> pl.DataFrame | None:
    """The ships that match. If none does, the page says what to do, and the result is None."""
    ships = filter_ships(fleet, **filters)
    if ships.height:
        return ships
    types = filters["types"]
    if types and filter_ships(fleet, types=types).is_empty():
        kinds = " or ".join(SHIP_TYPES[name].plural for name in types)
        st.info(f"The fleet has no {kinds}. Add some under Add ships.")
    else:
        st.info("No ship matches these filters. Widen them, or press Clear filters.")
    return None
