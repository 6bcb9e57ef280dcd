"""The design's particulars as a form."""

from typing import Any

import streamlit as st

from dashboard.components.inputs import field_input
from dashboard.editor.controls import action, assumed_mark, bind_number, bound, confirming, key_of
from dashboard.estimate.parent_choice import parent_choice
from dashboard.state.calculation import CALIBRATION, Calculation
from dashboard.state.open_design import open_design
from lightship.design.schema import PROPOSED
from lightship.editing.draft import DesignData, confirmed, refreshed, value_at, with_proposals, with_value
from lightship.formatting import number
from lightship.typed_values import number_kind
from warehouse.fields import FIELDS
from warehouse.ship_types import SHIP_TYPES

_MAIN = ("lpp_m", "beam_m", "depth_m", "upper_depth_m", "draught_m", "deadweight_t", "power_kw", "speed_kn")
_MORE = (
    *("block_coefficient", "loa_m", "engine_rpm", "crew", "displacement_t", "gross_tonnage"),
    *("cargo_volume_m3", "teu", "bollard_pull_t", "high_tensile_pct", "year_built", "builder"),
)
_SHORT = {
    "lpp_m": "Length, Lpp (m)",
    "depth_m": "Depth, main deck (m)",
    "upper_depth_m": "Depth, upper deck (m)",
}


def particulars_form(result: Calculation) -> None:
    data = open_design().data
    proposed = dict(result.assessment.estimate.proposed) if result.assessment else {}
    proposed = {name: value for name, value in proposed.items() if name not in data}
    followed = _followed(result)
    grey = proposed | followed
    capacity = SHIP_TYPES[data["ship_type"]].capacity
    main = list(dict.fromkeys([*_MAIN, "block_coefficient", "loa_m" if capacity in _MAIN else capacity]))
    # A design file may give any other field. Show it too, because it affects the estimate.
    others = [name for name in FIELDS if name in data and FIELDS[name].numeric]
    _inputs(["name", "ship_type"], grey)
    parent_choice(result)
    _inputs(main, grey)
    _input("features", grey)
    with st.expander("More particulars"):
        _inputs([name for name in dict.fromkeys([*_MORE, *others]) if name not in main], grey)
    with st.container():
        _proposals(proposed)
        _assumptions(data, followed)
    _calibration(result)


def _followed(result: Calculation) -> dict[str, Any]:
    """The values that Lightship assumed, as they now are. None for one that gave way to the typed values.

    They are shown in grey, in an empty input. As its text, they would change while the user types the next
    value, and the browser would send the old text back as if it had been typed.
    """
    data = open_design().data
    ship = result.assessment.design.ship if result.assessment else data
    own = value_at(data, ("made_for", "assumed"), {})
    marks = {name: why for name, why in data.get("assumed", {}).items() if name in FIELDS}
    return {n: ship.get(n) for n, why in marks.items() if FIELDS[n].numeric and (n in own or why == PROPOSED)}


def _inputs(names: list[str], grey: dict[str, Any]) -> None:
    with st.grid(min(len(names), 4), min_column_width=160, gap=("xsmall", "small")):
        for name in names:
            _input(name, grey)


def _input(name: str, grey: dict[str, Any]) -> None:
    field = FIELDS[name]
    typed: Any = None if name in grey else open_design().data.get(name)
    mark, hint = assumed_mark(name)
    value, change = (typed or "") if field.kind == "text" else typed, confirming((name,), name)
    if name == "features":
        value, change = value.split(";") if value else [], _with_features
    if field.numeric:
        bind_number((name,), number_kind(name), value, change)
    else:
        bound((name,), value, change)
    options: dict[str, Any] = {"label": _SHORT.get(name, field.heading) + mark}
    options["help"] = hint or (field.meaning if field.meaning not in ("", "Moulded") else None)
    if grey.get(name):
        options["placeholder"] = f"about {number(name, grey[name])}"
    field_input(name, key_of((name,)), typed, **options)


def _with_features(data: DesignData, words: list[str]) -> DesignData:
    return with_value(data, ("features",), ";".join(words))


def _proposals(proposed: dict[str, float]) -> None:
    if proposed:
        action(
            "Adopt the proposed particulars",
            lambda data: with_proposals(data, proposed),
            help="Copies the grey values, which are proposed from the fleet, and marks them as assumed.",
            width="stretch",
        )


def _assumptions(data: DesignData, followed: dict[str, Any]) -> None:
    if assumed := [name for name in data.get("assumed", {}) if name in FIELDS]:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("∗ Assumed. Type a value, or confirm it.")
            action("Confirm all", lambda data: _confirmed(data, assumed, followed), type="tertiary")


def _confirmed(data: DesignData, names: list[str], followed: dict[str, Any]) -> DesignData:
    for name, value in followed.items():
        data = with_value(data, (name,), value)
    return refreshed(confirmed(data, *names))


def _calibration(result: Calculation) -> None:
    labels = {0: "The active calibration"} | {
        one.id: " · ".join(filter(None, (str(one.id), one.record.label, f"{one.record.created_at:%Y-%m-%d}")))
        for one in reversed(result.references.calibrations)
    }
    if len(labels) > 2:
        st.selectbox(
            "Calibration",
            labels,
            format_func=labels.__getitem__,
            **open_design().choice(CALIBRATION, 0, labels),
        )
