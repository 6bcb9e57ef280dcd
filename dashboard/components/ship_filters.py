"""Inputs that choose ships by type, feature, size or confidence."""

from collections.abc import Mapping, Sequence
from typing import Any

import polars as pl
import streamlit as st

from dashboard.components.inputs import KEPT, choice_label, feature_label, field_input
from warehouse.fields import FIELDS
from warehouse.ship_types import FEATURES, SHIP_TYPES

NUMERIC = [name for name, field in FIELDS.items() if field.numeric and name != "imo"]
_CONFIDENCES = {"Any": None, "Any that is stated": "low", "Medium or high": "medium", "High": "high"}
_MOST_FEATURES = 200


def heading(name: str) -> str:
    return FIELDS[name].heading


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
    key: str,
    least: Mapping[str, float],
    most: Mapping[str, float],
    title: str = "Limit size, year or any figure",
) -> tuple[dict[str, float], dict[str, float]]:
    """Lower and upper limits of any numeric fields. `least` and `most` are the starting values."""
    start = list({**least, **most})
    names = choose_several(title, NUMERIC, heading, key, start, placeholder="None")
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
    """The lowest confidence that a ship's source must have."""
    index, meaning = list(_CONFIDENCES.values()).index(start), FIELDS["confidence"].meaning
    return _CONFIDENCES[st.selectbox("Confidence", list(_CONFIDENCES), index, key=key, help=meaning, **KEPT)]
