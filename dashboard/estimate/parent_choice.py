"""Choosing the design's parent ship. The nearest one is suggested, and is never taken without a click."""

import polars as pl
import streamlit as st

from dashboard.components.messages import escaped
from dashboard.editor import controls
from dashboard.state.calculation import Calculation
from dashboard.state.database import fleet
from dashboard.state.open_design import open_design
from lightship.editing.draft import with_value
from lightship.estimate.parent_scaling import nearest_parent
from lightship.services.fleet import usable, with_keys
from warehouse.ship_types import SHIP_TYPES

_PATH = ("parent",)
_HELP = (
    "Weight, KG and LCG are scaled from this ship. The list has the reference ships of this type and of "
    "related types whose weight is known. Add your own under Fleet > Add a ship."
)


def parent_choice(result: Calculation) -> None:
    data, found = open_design().data, result.assessment
    ships = _candidates(data["ship_type"])
    labels = controls.ship_labels(ships, "parent")
    with st.container(gap=None):
        controls.select("Parent ship", _PATH, labels, optional=True, placeholder="None", help=_HELP)
        nearest = nearest_parent(found.similar) if found and "parent" not in data else None
        for key, name in (
            ships.filter(ship_id=nearest.ship_id).select("key", "name").rows() if nearest else ()
        ):
            controls.action(
                f"Use the nearest ship, {escaped(name)}",
                lambda data, key=key: with_value(data, _PATH, key),
                type="tertiary",
                key="nearest-parent",
            )


def _candidates(ship_type: str) -> pl.DataFrame:
    related = [name for name, kind in SHIP_TYPES.items() if kind.family == SHIP_TYPES[ship_type].family]
    # The keys come first: a name is a key only if no other ship of the whole fleet has it.
    ships = usable(with_keys(fleet()))
    return ships.filter(pl.col("ship_type").is_in(related), pl.col("lightship_t").is_not_null())
