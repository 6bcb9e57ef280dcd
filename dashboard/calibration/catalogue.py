"""The formulas: browse them, evaluate one, and define your own."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.calibration import own_formulas
from dashboard.components.blocks import show_blocks, show_table
from dashboard.components.fits import show_latex
from dashboard.components.inputs import KEPT, choice_label, number_input, refusals
from dashboard.components.messages import bullets, escaped, show_error
from lightship.present.formulas import formula_description, formula_list
from lightship.services.formulas import evaluate_formula, list_formulas
from lightship.typed_values import COEFFICIENT, number_kind
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.declaration import FORMULA_TARGETS, coefficient_term
from regressions.formulas.quantities import FALLBACKS, QUANTITIES, word_term
from warehouse.errors import InputError
from warehouse.messages import in_sentence
from warehouse.ship_types import SHIP_TYPES

_HELPERS = "Helpers for other formulas"
_OWN = "Own formulas"
_ACROSS = 3
_MISSING = ("missing_input", "missing_coefficient", "no_coefficient_for_type")


def show() -> None:
    if own_formulas.is_editing():
        own_formulas.show_form()
        return
    _follow_changes()
    row = st.container(horizontal=True)
    of_type, of_kind, of_formula = (row.container(width=px) for px in (210, 300, 620))
    ship_type = of_type.selectbox(
        "Ship type", list(SHIP_TYPES), None, choice_label, placeholder="Any", key="formula_type", **KEPT
    )
    kinds = _all_kinds()
    kind = of_kind.selectbox("Quantity", kinds, None, placeholder="Any", key="formula_kind", **KEPT)
    listed = [formula for formula in list_formulas(ship_type) if kind in (None, *_kinds(formula))]
    if not listed:
        st.info(
            "No formula gives this quantity for that ship type. Choose another quantity, or clear the type."
        )
        own_formulas.buttons(None)
        return
    titles = {formula.id: formula.title for formula in listed}
    formula_id = of_formula.selectbox(
        "Formula",
        list(titles),
        format_func=titles.__getitem__,
        help="Type a word to search.",
        key="formula",
        **KEPT,
    )
    formula = CATALOGUE[formula_id]
    own_formulas.buttons(formula)
    show_latex(formula.equation(formula.coefficients(ship_type), "latex"))
    left, right = st.columns(2, gap="medium")
    with left:
        show_blocks(formula_description(formula, ship_type))
    with right.container(border=True):
        _evaluate(formula, ship_type)
    with st.expander(f"List these {len(listed)} formulas"):
        show_table(replace(formula_list(listed, detailed=True), title="Formulas"))


def _follow_changes() -> None:
    """Show the formula that was just stored, and forget a choice that was removed with its formula."""
    state = st.session_state
    if stored := state.pop(own_formulas.JUST_STORED, None):
        state.update(formula_type=None, formula_kind=_OWN, formula=stored)
    if state.get("formula_kind") not in (None, *_all_kinds()):
        state["formula_kind"] = None
    if "formula" in state and state["formula"] not in CATALOGUE:
        del state["formula"]


def _all_kinds() -> list[str]:
    kinds = dict.fromkeys(kind for formula in CATALOGUE.values() for kind in _kinds(formula))
    return sorted(kinds, key=lambda kind: kind != _OWN)


def _kinds(formula: Formula) -> list[str]:
    own = [_OWN] if formula.definition else []
    return [formula.gives.label, *own] if formula.target in FORMULA_TARGETS else own or [_HELPERS]


def _heading(name: str) -> str:
    quantity = QUANTITIES[name]
    return f"{quantity.label} ({quantity.unit})" if quantity.unit else quantity.label


def _evaluate(formula: Formula, ship_type: str | None) -> None:
    answer = st.container()
    with refusals() as refused:
        typed = _form(formula, ship_type)
    if not refused:
        with answer:
            _show_answer(formula, typed, ship_type)


def _form(formula: Formula, ship_type: str | None) -> dict[str, Any]:
    typed = {name: _input(formula, name, place) for name, place in _placed(formula.reads())}
    published = formula.coefficients(ship_type)
    lacking = len(published) < len(formula.coefficient_names)
    with st.expander("Try other coefficients", expanded=lacking):
        for name, place in _placed(list(formula.coefficient_names)):
            hint = f"{published[name]:g}" if name in published else "Depends on ship type"
            label, key = escaped(coefficient_term(name)), f"coefficient_{formula.id}_{name}"
            with place:
                typed[name] = number_input(label, COEFFICIENT, key, placeholder=hint)
    return {name: value for name, value in typed.items() if value is not None}


def _placed(names: list[str]) -> list[tuple[str, Any]]:
    places = [p for _ in names[::_ACROSS] for p in st.columns(_ACROSS, vertical_alignment="bottom")]
    return list(zip(names, places, strict=False))


def _input(formula: Formula, name: str, place: Any) -> Any:
    """The key is that of the quantity, so that a typed value stays when the user changes the formula."""
    quantity, key = QUANTITIES[name], f"quantity_{name}"
    optional = name in FALLBACKS or name not in formula.inputs
    hint = "Optional" if optional else ""
    if name in formula.defaults:
        hint = f"{formula.defaults[name]:g}"
    if not quantity.words:
        with place:
            return number_input(escaped(_heading(name)), number_kind(name), key, placeholder=hint)
    words = [word for word in quantity.words if word not in ("true", "false")]
    return place.selectbox(
        escaped(_heading(name)),
        words,
        None,
        lambda word: f"{word_term(word)} ({quantity.words[word]:.4g})" if word in words else word,
        placeholder="Choose, or type a number",
        accept_new_options=True,
        key=key,
        **KEPT,
    )


def _show_answer(formula: Formula, typed: dict[str, Any], ship_type: str | None) -> None:
    try:
        found = evaluate_formula(formula, (typed | ({"ship_type": ship_type} if ship_type else {})).items())
    except InputError as error:
        _show_refusal(formula, error)
        return
    result = found.evaluation
    value = f"{result.value:,.1f}" if result.value >= 1000 else f"{result.value:.5g}"
    st.metric(formula.gives.label, f"{value} {formula.unit}".strip())
    if result.validity.state != "outside":  # that is among the warnings
        st.caption(f"Validity: {result.validity.state}. {escaped(result.validity.reason)}")
    if found.warnings:
        st.warning(bullets(found.warnings))


def _show_refusal(formula: Formula, error: InputError) -> None:
    """Values that are only missing are asked for, and not shown as errors."""
    missing = [problem.field for problem in error.problems if problem.code in _MISSING]
    if len(missing) < len(error.problems):
        show_error(error)
        return
    wanted = [in_sentence(QUANTITIES[name].label) for name in formula.inputs if name in missing]
    if len(wanted) < len(missing):
        wanted.append("a ship type that it is published for, or its coefficients")
    st.info(escaped(f"To evaluate it, give: {'; '.join(wanted)}."))
