"""The published formulas: browse them, and evaluate one."""

from typing import Any

import polars as pl
import streamlit as st

from dashboard.calibration.words import coefficient_name, without_ids
from dashboard.components import blocks
from dashboard.components.grids import show_grid
from dashboard.components.inputs import KEPT, choice_label, number_input, refusals
from dashboard.components.messages import bullets, escaped
from dashboard.fleet.fits import show_latex
from lightship.present import formulas
from lightship.present.study_text import TextTable
from lightship.typed_values import number_kind
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.arguments import read_possible_values
from regressions.formulas.declaration import FORMULA_TARGETS
from regressions.formulas.quantities import FALLBACKS, QUANTITIES
from warehouse.errors import InputError
from warehouse.messages import in_sentence
from warehouse.ship_types import SHIP_TYPES

_HELPERS = "Helpers for other formulas"
_ACROSS = 3


def show() -> None:
    of_type, of_kind, of_formula = st.columns([2, 2, 5])
    ship_type = of_type.selectbox(
        "Ship type", list(SHIP_TYPES), None, choice_label, placeholder="Any", key="formula_type", **KEPT
    )
    kinds = list(dict.fromkeys(map(_kind, CATALOGUE.values())))
    kind = of_kind.selectbox("Gives", kinds, None, placeholder="Anything", key="formula_kind", **KEPT)
    listed = [
        formula
        for formula in CATALOGUE.values()
        if (not ship_type or formula.applies_to(ship_type)) and kind in (None, _kind(formula))
    ]
    if not listed:
        st.info("No formula gives this for that ship type. Choose another, or clear the type.")
        return
    formula_id = of_formula.selectbox(
        "Formula",
        [formula.id for formula in listed],
        format_func=lambda name: CATALOGUE[name].title,
        help="Type a word to search.",
        key="formula",
        **KEPT,
    )
    formula = CATALOGUE[formula_id]
    show_latex(formula.equation(formula.coefficients(ship_type), "latex"))
    left, right = st.columns(2, gap="medium")
    with left:
        _explain(formula, ship_type)
    with right.container(border=True):
        _evaluate(formula, ship_type)
    if rows := [[choice_label(name), *map(without_ids, rest)] for name, *rest in formulas.type_rows(formula)]:
        blocks.show_text_table(
            TextTable("By ship type", list(formulas.TYPE_HEADINGS), rows, left=len(rows[0]))
        )
    with st.expander(f"List these {len(listed)} formulas"):
        _show_list(listed)


def _kind(formula: Formula) -> str:
    return formula.gives.label if formula.target in FORMULA_TARGETS else _HELPERS


def _show_list(listed: list[Formula]) -> None:
    headings = ("Gives", "Ship types", "Range", "Source", "Judged")
    facts = [dict(formulas.facts(formula)) for formula in listed]
    rows = {"Formula": [formula.title for formula in listed]}
    rows |= {heading: [without_ids(one.get(heading, "")) for one in facts] for heading in headings}
    show_grid(pl.DataFrame(rows), {heading: heading for heading in rows})


def _explain(formula: Formula, ship_type: str | None) -> None:
    symbols = "; ".join(f"{QUANTITIES[name].symbol}: {_heading(name)}" for name in formula.inputs)
    facts = [("Symbols", symbols)] * bool(symbols) + formulas.facts(formula, ship_type)
    rows = [[label, without_ids(text)] for label, text in facts]
    blocks.show_text_table(TextTable("About the formula", ["About", ""], rows, left=2))


def _heading(name: str) -> str:
    quantity = QUANTITIES[name]
    return quantity.label + f" ({quantity.unit})" * bool(quantity.unit)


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
            hint = f"{published[name]:g}" if name in published else "Goes by ship type"
            typed[name] = _number(place, coefficient_name(name), f"coefficient_{formula.id}_{name}", hint)
    return {name: value for name, value in typed.items() if value is not None}


def _placed(names: list[str]) -> list[tuple[str, Any]]:
    places = [p for _ in names[::_ACROSS] for p in st.columns(_ACROSS, vertical_alignment="bottom")]
    return list(zip(names, places, strict=False))


def _input(formula: Formula, name: str, place: Any) -> Any:
    """Keyed by the quantity, so that one ship's figures serve every formula."""
    quantity, key = QUANTITIES[name], f"quantity_{name}"
    optional = name in FALLBACKS or name not in formula.inputs
    hint = f"{formula.defaults[name]:g}" if name in formula.defaults else "Optional" * optional
    if not quantity.words:
        return _number(place, _heading(name), key, hint)
    words = [word for word in quantity.words if word not in ("true", "false")]
    return place.selectbox(
        escaped(_heading(name)),
        words,
        None,
        lambda word: f"{choice_label(word)} ({quantity.words[word]:.4g})" if word in words else word,
        placeholder="Choose, or type a figure",
        accept_new_options=True,
        key=key,
        **KEPT,
    )


def _number(place: Any, label: str, key: str, hint: str) -> float | None:
    with place:
        return number_input(escaped(label), number_kind(key.removeprefix("quantity_")), key, placeholder=hint)


def _show_answer(formula: Formula, typed: dict[str, Any], ship_type: str | None) -> None:
    try:
        given = read_possible_values(formula, [*typed.items(), *[("ship_type", ship_type)] * bool(ship_type)])
        result = formula.calculate(given.values, given.ship_type)
    except InputError as error:
        _show_refusal(formula, error, typed)
        return
    value = f"{result.value:,.1f}" if result.value >= 1000 else f"{result.value:.5g}"
    st.metric(formula.gives.label, f"{value} {formula.unit}".strip())
    st.caption(escaped(f"Validity: {result.validity.state}. {result.validity.reason}"))
    if warnings := formula.warnings(result):
        st.warning(bullets(map(without_ids, warnings)))


def _show_refusal(formula: Formula, error: InputError, typed: dict[str, Any]) -> None:
    """An empty form is no mistake."""
    missing = [
        problem.field for problem in error.problems if not problem.place and problem.field not in typed
    ]
    if len(missing) < len(error.problems) or not all(missing):
        st.error(bullets(without_ids(problem) for problem in error.problems))
        return
    wanted = [in_sentence(QUANTITIES[name].label) for name in formula.inputs if name in missing]
    if len(wanted) < len(missing):
        wanted.append("a ship type that it is published for, or else its coefficients")
    st.info(escaped(f"To evaluate it, give: {'; '.join(wanted)}."))
