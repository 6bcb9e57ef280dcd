"""The centre of an item or a load: a given value, or a rule."""

from heapq import nlargest
from math import inf
from typing import get_args

import streamlit as st

from dashboard.editor import controls
from dashboard.state.open_design import open_design
from lightship.design.schema import GROUPS, Dimension
from lightship.editing.draft import DesignData, KeyPath, value_at
from lightship.editing.items import LINKS
from lightship.editing.switching import with_centre_rule, with_given_centre
from lightship.formatting import fixed
from lightship.mass import AXES, Axis
from regressions.formulas import CATALOGUE
from warehouse.fields import FIELDS

_GIVEN = "given"
_MOST_LISTED = 300
_DIMENSIONS = {name: FIELDS[name].symbol for name in get_args(Dimension)}
_ORIGINS = {"lcg_m": "from the AP", "kg_m": "above the baseline", "tcg_m": "from the centreline"}


def followed_labels(path: KeyPath) -> dict[str, str]:
    """The weight groups and the other items, on which this item can be based.

    Of a long list, they are the calculated items, the heaviest, and those that it follows already.
    """
    items = open_design().data["items"]
    indices = [index for index in range(len(items)) if index != path[1]]
    if len(indices) > _MOST_LISTED:
        indices = nlargest(_MOST_LISTED, indices, key=lambda n: abs(items[n].get("weight_t", inf)))
    own = [value_at(items, (path[1], *link)) for link in LINKS]
    others = [
        name for name in (*(items[n].get("name") for n in indices), *own) if name and name not in GROUPS
    ]
    return {group: f"The {group} group" for group in GROUPS} | {name: name for name in others}


def centre_editor(owner: KeyPath, axis: Axis, present_m: float | None) -> None:
    """An item's centre can follow a dimension, a formula, an item or a group; a load's only a dimension."""
    path, label = (*owner, axis), AXES[axis]
    centre = value_at(open_design().data, path)
    rule = centre if isinstance(centre, dict) else {}
    follows = next((f"{key}:{rule[key]}" for key in ("of", "formula", "item") if key in rule), _GIVEN)

    def change(data: DesignData, chosen: str) -> DesignData:
        if chosen == _GIVEN:
            return with_given_centre(data, path, present_m)
        key, _, name = chosen.partition(":")
        return with_centre_rule(data, path, key, name, present_m)

    basis, figures = st.columns([3, 2])
    with basis:
        heading = f"{label}: {fixed(present_m, 2)} m" if rule else label
        controls.select(heading, (*path, "follows"), _bases(owner, axis), change, value=follows)
    with figures, st.container(horizontal=True, wrap=False):
        if rule:
            controls.number("Factor", (*path, "share"), placeholder="1")
            controls.number("Plus (m)", (*path, "plus_m"), placeholder="0")
        else:
            from_parent = value_at(open_design().data, (*owner, "from_parent"))
            origin = "from the parent" if from_parent else "the middle"
            hint = None if present_m is None else f"{fixed(present_m, 2)}, {origin}"
            controls.number(f"{label} (m), {_ORIGINS[axis]}", path, placeholder=hint)


def _bases(owner: KeyPath, axis: Axis) -> dict[str, str]:
    bases = {_GIVEN: "Given"} | {f"of:{name}": f"Share of {symbol}" for name, symbol in _DIMENSIONS.items()}
    if owner[0] != "items":
        return bases
    formulas = {
        f"formula:{one.id}": one.title for one in CATALOGUE.values() if one.target.endswith(f"_{axis}")
    }
    return (
        bases
        | formulas
        | {f"item:{name}": f"Same as: {label}" for name, label in followed_labels(owner).items()}
    )
