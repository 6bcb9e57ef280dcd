"""The centre of an item or a load: a figure, or a rule."""

from typing import Any, get_args

import streamlit as st

from dashboard.design import controls
from dashboard.design.desk import desk
from lightship.design.schema import GROUPS, Dimension
from lightship.editing.draft import DesignData, KeyPath, value_at, with_value
from lightship.editing.items import item_names
from lightship.formatting import fixed
from lightship.mass import AXES, Axis
from regressions.formulas import CATALOGUE
from warehouse.fields import FIELDS

_GIVEN = "given"
_DIMENSIONS = {name: FIELDS[name].symbol for name in get_args(Dimension)}
_ORIGINS = {"lcg_m": "from the AP", "kg_m": "above the baseline", "tcg_m": "from the centreline"}


def followed_labels(path: KeyPath) -> dict[str, str]:
    """The groups and the other items, which this item may follow."""
    others = [name for index, name in enumerate(item_names(desk().data)) if name and index != path[1]]
    return {group: f"The {group} group" for group in GROUPS} | {name: name for name in others}


def centre_editor(owner: KeyPath, axis: Axis, present_m: float | None) -> None:
    """One list holds everything that the centre can follow. A load can only follow a dimension."""
    path, label = (*owner, axis), AXES[axis]
    centre = value_at(desk().data, path)
    rule = centre if isinstance(centre, dict) else {}
    follows = next((f"{key}:{rule[key]}" for key in ("of", "formula", "item") if key in rule), _GIVEN)

    def change(data: DesignData, chosen: str) -> DesignData:
        key, _, name = chosen.partition(":")
        share = _present_share(data, name, present_m) if key == "of" else {}
        return with_value(
            data, path, present_m and round(present_m, 3) if chosen == _GIVEN else share | {key: name}
        )

    basis, figures = st.columns([3, 2])
    with basis:
        heading = f"{label}: {fixed(present_m, 2)} m" if rule else label
        controls.select(heading, (*path, "follows"), _bases(owner, axis), change, value=follows)
    with figures, st.container(horizontal=True, wrap=False):
        if rule:
            controls.number("Times", (*path, "share"), placeholder="1")
            controls.number("Plus (m)", (*path, "plus_m"), placeholder="0")
        else:
            controls.number(f"{label} (m), {_ORIGINS[axis]}", path)


def _present_share(data: DesignData, dimension: str, present_m: float | None) -> dict[str, Any]:
    """The centre stays where it is."""
    known = present_m is not None and data.get(dimension)
    return {"share": round(present_m / data[dimension], 4) if present_m is not None and known else 0.5}


def _bases(owner: KeyPath, axis: Axis) -> dict[str, str]:
    bases = {_GIVEN: "Given"} | {f"of:{name}": f"Share of {symbol}" for name, symbol in _DIMENSIONS.items()}
    if owner[0] != "items":
        return bases
    formulas = {
        f"formula:{one.id}": one.title for one in CATALOGUE.values() if one.target.endswith(f"_{axis}")
    }
    return (
        bases | formulas | {f"item:{name}": f"As: {label}" for name, label in followed_labels(owner).items()}
    )
