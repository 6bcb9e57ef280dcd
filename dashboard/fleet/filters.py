"""Choosing ships: the filters of the list and the plot, and the pieces that a calibration's choice shares."""

from collections.abc import Mapping, Sequence
from typing import Any

import polars as pl
import streamlit as st

from dashboard.components.inputs import KEPT, choice_label, feature_label, field_input
from dashboard.state.session import clear_form, form_key
from warehouse.fields import FIELDS
from warehouse.filters import filter_ships
from warehouse.ship_types import FEATURES, SHIP_TYPES

NUMERIC = [name for name, field in FIELDS.items() if field.numeric and name != "imo"]
_SHOWN: dict[str, dict[str, Any]] = {
    "All ships": {},
    "Built ships": {"status": "built"},
    "Design studies": {"status": "design"},
    "Excluded ships": {"excluded": True},
}
_CONFIDENCES = {"Any": None, "Any that is stated": "low", "Medium or high": "medium", "High": "high"}
_MOST_FEATURES = 200


def heading(name: str) -> str:
    return FIELDS[name].heading


def choose_filters(fleet: pl.DataFrame) -> dict[str, Any]:
    """The arguments of `filter_ships`. Every section that shows them shares their values."""
    key = form_key("filters")
    search, types, shown, more, clear = st.columns([3, 3, 2, 1.6, 1.3], vertical_alignment="bottom")
    chosen = {
        "search": search.text_input(
            "Search", placeholder="Name, IMO number, builder, source or note", key=f"{key}_search", **KEPT
        ).strip(),
        **_SHOWN[shown.selectbox("Show", list(_SHOWN), key=f"{key}_shown", **KEPT)],
    }
    with types:
        chosen["types"] = choose_types(f"{key}_types")
    in_use = sum(len(st.session_state.get(f"{key}_{name}", ())) for name in ("features", "has", "limits"))
    panel = more.popover("More filters" + f" ({in_use})" * bool(in_use), width="stretch", key="more_filters")
    with panel.container(width=520):
        chosen["features"] = choose_features("With the features", fleet, f"{key}_features")
        chosen["has"] = choose_several("Only where these are known", list(FIELDS), heading, f"{key}_has")
        chosen["least"], chosen["most"] = choose_limits(f"{key}_limits", {}, {})
    clear.button("Clear filters", on_click=clear_form, args=["filters"], width="stretch")
    return chosen


def filtered(fleet: pl.DataFrame, filters: Mapping[str, Any]) -> pl.DataFrame | None:
    """The ships that pass; or None, with guidance on the page."""
    ships = filter_ships(fleet, **filters)
    if ships.height:
        return ships
    types = filters["types"]
    if types and filter_ships(fleet, types=types).is_empty():
        kinds = " or ".join(SHIP_TYPES[name].plural for name in types)
        st.info(f"The fleet has no {kinds}. Bring some in under Load files, or Add a ship.")
    else:
        st.info("No ship passes these filters. Widen them, or press Clear filters.")
    return None


def choose_several(
    label: str, choices: Sequence[str], words: Any, key: str, start: Sequence[str] = (), **options: Any
) -> list[str]:
    options = {"placeholder": "Any", "select_all": False, **KEPT, **options}
    known = list(dict.fromkeys([*choices, *start]))
    return st.multiselect(label, known, list(start), format_func=words, key=key, **options)


def choose_types(key: str, start: Sequence[str] = ()) -> list[str]:
    return choose_several("Ship types", list(SHIP_TYPES), choice_label, key, start, placeholder="All types")


def choose_features(label: str, fleet: pl.DataFrame, key: str, start: Sequence[str] = ()) -> list[str]:
    own = fleet["features"].unique().str.split(";").explode().drop_nulls().unique().sort()
    return choose_several(label, [*FEATURES, *own.head(_MOST_FEATURES)], feature_label, key, start)


def choose_limits(
    key: str, least: Mapping[str, float], most: Mapping[str, float]
) -> tuple[dict[str, float], dict[str, float]]:
    """The least and the most of any numeric fields, starting from these."""
    start = list({**least, **most})
    names = choose_several("Limit size, year or any figure", NUMERIC, heading, key, start, placeholder="None")
    limits: tuple[dict[str, Any], dict[str, Any]] = {}, {}
    for name in names:
        places, labels = st.columns(2, vertical_alignment="bottom"), (f"{heading(name)}, from", "up to")
        for place, label, given, found in zip(places, labels, (least, most), limits, strict=True):
            with place:
                first = given.get(name)
                first = round(first) if first is not None and FIELDS[name].kind == "integer" else first
                value = field_input(name, f"{key}_{label}_{name}", first, label=label, help=None)
            if value is not None:
                found[name] = value
    return limits


def choose_confidence(key: str, start: str | None = None) -> str | None:
    """The least confidence that a ship's source must have."""
    index, meaning = list(_CONFIDENCES.values()).index(start), FIELDS["confidence"].meaning
    return _CONFIDENCES[st.selectbox("Confidence", list(_CONFIDENCES), index, key=key, help=meaning, **KEPT)]
