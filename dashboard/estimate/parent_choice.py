"""Choosing the design's parent ship. The nearest one is suggested, and is never taken without a click."""

import polars as pl
import streamlit as st

from dashboard.components.messages import escaped
from dashboard.editor import controls
from dashboard.state.calculation import Calculation
from dashboard.state.database import fleet, services
from dashboard.state.open_design import open_design
from lightship.editing.draft import with_value
from lightship.estimate.parent_scaling import nearest_parent
from lightship.present.sentences import shortened
from lightship.services.fleet import usable, with_keys
from warehouse.ship_types import SHIP_TYPES

_PATH = ("parent",)
_SCALED = ("lightship_t", "steel_t", "lightship_kg_m", "lightship_lcg_m")
_HELP = (
    "Weight, KG and LCG are scaled from this ship. The list has the reference ships of this type and of "
    "related types with a known weight or centre. Add your own under Fleet > Add ships."
)


def parent_choice(result: Calculation) -> None:
    data, found = open_design().data, result.assessment
    ships = _candidates(data["ship_type"])
    labels, chosen = controls.ship_labels(ships, "parent"), data.get("parent")
    if found and (parent := found.estimate.parent):  # a file may name her in another way than the list does
        chosen = next(iter(ships.filter(ship_id=parent.id)["key"]), None)
        if chosen not in labels:
            chosen, labels = data["parent"], {data["parent"]: parent.name, **labels}
    with st.container(gap="xxsmall"):
        controls.select(
            "Parent ship", _PATH, labels, value=chosen, optional=True, placeholder="None", help=_HELP
        )
        if found and not chosen and (nearest := nearest_parent(found.similar)):
            controls.action(
                f"Use the nearest ship: {escaped(shortened(str(nearest.ship['name']), 24))}",
                lambda data: with_value(data, _PATH, services().fleet.key(nearest.ship_id)),
                width="stretch",
            )


def _candidates(ship_type: str) -> pl.DataFrame:
    related = [name for name, kind in SHIP_TYPES.items() if kind.family == SHIP_TYPES[ship_type].family]
    # The keys come first: a name is a key only if no other ship of the whole fleet has it.
    ships = usable(with_keys(fleet()))
    return ships.filter(pl.col("ship_type").is_in(related), pl.any_horizontal(pl.col(*_SCALED).is_not_null()))
