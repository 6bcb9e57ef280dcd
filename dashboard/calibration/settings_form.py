"""The settings of the next calibration: its ships, formulas and coefficients."""

from dataclasses import replace

import polars as pl
import streamlit as st

from dashboard.components.inputs import KEPT, number_input, refusals
from dashboard.components.messages import escaped
from dashboard.components.ship_filters import (
    choose_confidence,
    choose_features,
    choose_limits,
    choose_several,
    choose_types,
)
from dashboard.state.database import usable_fleet
from dashboard.state.session import clear_form, form_key
from lightship.typed_values import COEFFICIENT
from regressions.formulas import CATALOGUE
from regressions.formulas.catalogue import cached_by_catalogue, with_this_catalogue
from regressions.formulas.declaration import coefficient_term
from regressions.model_ids import model_label
from regressions.settings import Settings, fittable_coefficients, fittable_formulas
from warehouse.errors import InputError
from warehouse.messages import Count

SECTION = "Settings"
_START, _CHOSEN, _ACTIVE = "settings_start", "settings_chosen", "settings_active"
_REFUSED = "settings_refused"


def follow(active: Settings) -> None:
    """The form shows the settings of the active calibration until the user changes it."""
    state = st.session_state
    if _START not in state or state[_CHOSEN] == state[_ACTIVE] != active:
        start_from(active)
    state[_ACTIVE] = active


def start_from(settings: Settings) -> None:
    st.session_state[_START] = st.session_state[_CHOSEN] = settings
    st.session_state[_REFUSED] = []
    clear_form("settings")


def chosen() -> Settings:
    return st.session_state[_CHOSEN]


def label() -> str:
    return st.session_state.get(form_key("calibration_label"), "").strip()


def check() -> None:
    """Raise what is wrong in the form. The features were chosen from the fleet's own, so they are valid."""
    if refused := st.session_state[_REFUSED]:
        raise InputError(refused[0].at(SECTION))
    chosen().check([*chosen().with_features, *chosen().without_features])


def show() -> None:
    fleet, key = usable_fleet(), form_key("settings")
    ships, formulas = st.columns(2, border=True)
    with ships, refusals() as of_ships:
        settings = _choose_ships(fleet, st.session_state[_START], key)
        st.caption(_count(settings.select(fleet), settings))
    with formulas, refusals() as of_formulas:
        st.session_state[_CHOSEN] = _choose_formulas(settings, key)
    st.session_state[_REFUSED] = of_ships + of_formulas
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(
            "Label of the next calibration",
            placeholder="A name to remember it by",
            key=form_key("calibration_label"),
            width=420,
            **KEPT,
        )
        st.button("Reset the settings", on_click=start_from, args=[Settings()])
    st.caption("Nothing changes until you press Recalibrate. Published coefficients are never overwritten.")


def _choose_ships(fleet: pl.DataFrame, start: Settings, key: str) -> Settings:
    st.subheader("Ships")
    types = choose_types(f"{key}_types", start.ship_types)
    alone = st.checkbox(
        "Leave the other types out",
        start.alone,
        disabled=not types,
        help="The filters apply to the chosen types. Other types are still used, unless left out.",
        key=f"{key}_alone",
        **KEPT,
    )
    least, most = choose_limits(f"{key}_limits", start.least, start.most)
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        having = choose_features("With the features", fleet, f"{key}_with", start.with_features)
    with right:
        lacking = choose_features("Without the features", fleet, f"{key}_without", start.without_features)
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        confidence = choose_confidence(f"{key}_confidence", start.min_confidence)
    with right:
        designs = st.checkbox(
            "Fit on design studies too",
            start.include_designs,
            help="They were calculated with the same formulas, so they make the formulas look better.",
            key=f"{key}_designs",
            **KEPT,
        )
    return replace(
        start,
        ship_types=types,
        alone=alone and bool(types),
        least=least,
        most=most,
        with_features=having,
        without_features=lacking,
        min_confidence=confidence,
        include_designs=designs,
    )


def _count(ships: pl.DataFrame, settings: Settings) -> str:
    named = ships.filter(pl.col("ship_type").is_in(settings.ship_types)) if settings.ship_types else ships
    if named.is_empty():
        return "No ship is chosen. Widen the choice, or load more on the Fleet page."
    count = f"{Count(named.height, 'ship')} chosen, {named['lightship_t'].count():,} with a weight."
    others = ships.height - named.height
    return f"{count} Also used: {Count(others, 'ship')} of other types." if others else count


def _choose_formulas(start: Settings, key: str) -> Settings:
    st.subheader("Formulas")
    formulas = choose_several(
        "Formulas to fit",
        fittable_formulas(),
        with_this_catalogue(model_label),
        f"{key}_formulas",
        start.formulas,
        placeholder="All that apply",
        help="The others are still validated as published.",
    )
    labels = _coefficient_labels()

    def label_of(name: str) -> str:
        return labels.get(name, name)  # stored settings may name an own formula that was removed

    names = choose_several(
        "Coefficients to fix", list(labels), label_of, f"{key}_fixed", list(start.fixed), placeholder="None"
    )
    fixed = {name: _fixed_at(name, start.fixed.get(name), key) for name in names}
    free = choose_several(
        "Coefficients to free",
        list(labels),
        label_of,
        f"{key}_free",
        start.free,
        placeholder="As many as the ships allow",
        help="Only these are refitted. The other coefficients of their formula stay as published.",
    )
    shrinkage = number_input(
        "Shrinkage toward the published values",
        COEFFICIENT,
        f"{key}_shrinkage",
        start.shrinkage,
        placeholder=f"{Settings().shrinkage:g}",
        help="How firmly the coefficients are kept near their published values. 1 is usual, and 0 is plain "
        "least squares. It matters most when there are few ships.",
    )
    shrinkage = Settings().shrinkage if shrinkage is None else shrinkage
    return replace(start, formulas=formulas, fixed=fixed, free=free, shrinkage=shrinkage)


def _fixed_at(name: str, start: float | None, key: str) -> float | None:
    label = escaped(f'Fix "{coefficient_term(name)}" at')
    return number_input(label, COEFFICIENT, f"{key}_at_{name}", start, placeholder="As published")


@cached_by_catalogue
def _coefficient_labels() -> dict[str, str]:
    labels = {}
    for full_name in fittable_coefficients():
        formula_id, _, name = full_name.partition(".")
        formula = CATALOGUE[formula_id]
        published = f"{formula.published[name]:g}" if name in formula.published else "by type"
        labels[full_name] = f"{coefficient_term(full_name)} ({published})"
    return labels
