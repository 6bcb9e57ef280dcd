"""Defining, changing and removing an own formula, and keeping a fitted power law as one."""

from typing import TYPE_CHECKING, NoReturn

import streamlit as st

from dashboard.components.fits import show_latex
from dashboard.components.inputs import KEPT, number_input, refusals
from dashboard.components.messages import bullets, done, escaped, guard, show_error
from dashboard.components.ship_filters import choose_limits, choose_types
from dashboard.state.database import services
from dashboard.state.session import clear_form, form_key, remembered
from lightship.services.own_formulas import FormulaChange, read_definition, used_by
from lightship.typed_values import COEFFICIENT
from regressions.formulas import Formula
from regressions.formulas.declaration import FORMULA_TARGETS, LIGHTSHIP, describe_target
from regressions.formulas.definition import Definition
from regressions.formulas.names import SYMBOLS, nearest_input
from regressions.formulas.parser import coefficient_words
from regressions.formulas.quantities import QUANTITIES
from warehouse.errors import InputError
from warehouse.messages import in_sentence

if TYPE_CHECKING:
    from lightship.services.calibrations import PowerLawFit

JUST_STORED = "own_formula_stored"  # the id, for the catalogue to show next
_FORM, _EDITED = "own_formula", "own_formula_edited"
_NEW = Definition("", "", LIGHTSHIP)
_ACROSS, _MOST_COEFFICIENTS = 4, 24
_LEGEND = ", ".join(
    f"{symbol} {in_sentence(QUANTITIES[SYMBOLS[symbol]].label)}"
    for symbol in ("L", "B", "D", "T", "Cb", "DWT", "P", "v", "GT", "V")
)
_SYNTAX = (
    f"Use + - * / ^, brackets, sqrt, exp, ln, log10, min and max. The symbols are: {_LEGEND}. The name of "
    "any field works too, such as crew. Other names are coefficients. Units are m, t, kW and knots."
)


def is_editing() -> bool:
    return _EDITED in st.session_state


def buttons(formula: Formula | None) -> None:
    """`formula` is the one that the catalogue shows."""
    with st.container(horizontal=True):
        st.button("Define a formula", on_click=_edit, args=[_NEW])
        if formula and formula.definition:
            st.button("Change", on_click=_edit, args=[Definition.from_json(formula.definition)])
            with st.popover("Remove"), guard():
                _removal(formula.id)


def _edit(start: Definition) -> None:
    clear_form(_FORM)
    st.session_state[_EDITED] = start


def _removal(formula_id: str) -> None:
    own = services().formulas
    if designs := own.designs_using(formula_id):
        st.warning(escaped(used_by(designs)))
    st.caption("Stored calibrations keep their own copy of it.")
    if st.button("Remove the formula", type="primary"):
        _report(own.remove(formula_id, force=bool(designs)))


def show_form() -> None:
    start: Definition = st.session_state[_EDITED]
    st.subheader(escaped(f"Change {start.id}") if start.id else "Define a formula")
    left, right = st.columns([3, 2], gap="medium")
    definition = None
    with right:
        preview = st.container(border=True)
        actions = st.container(horizontal=True)
    try:
        with left:
            typed = _typed(start, form_key(_FORM))
        with preview:
            definition = _previewed(typed)
    except InputError as error:
        with preview:
            show_error(error)
    store = actions.button("Store the formula", type="primary")
    actions.button("Cancel", on_click=st.session_state.pop, args=[_EDITED, None])
    if store and definition:
        with right, guard():
            change = services().formulas.define(definition, replacing=bool(start.id))
            del st.session_state[_EDITED]
            _report(change)


def _typed(start: Definition, key: str) -> Definition | str:
    """The checked definition, or a sentence that says what is still to be typed."""
    of_id, of_gives = st.columns(2)
    formula_id = of_id.text_input(
        "Id", start.id, key=f"{key}_id", placeholder="office_steel", disabled=bool(start.id), **KEPT
    )
    targets = list(dict.fromkeys([*FORMULA_TARGETS, start.gives]))
    gives = of_gives.selectbox(
        "Gives", targets, targets.index(start.gives), _heading, key=f"{key}_gives", **KEPT
    )
    expression = st.text_input(
        "Expression", start.expression, key=f"{key}_expression", placeholder="k * (L * B * D)^a", **KEPT
    )
    st.caption(escaped(_SYNTAX))
    with refusals() as refused:
        values = _coefficients(coefficient_words(expression)[:_MOST_COEFFICIENTS], start, key)
        ship_types = choose_types(f"{key}_types", start.ship_types)
        least, most = (
            {name: end for name, ends in start.valid.items() if (end := ends[side]) is not None}
            for side in (0, 1)
        )
        least, most = choose_limits(f"{key}_range", least, most, "Range of validity")
    title = st.text_input("Title", start.title, key=f"{key}_title", placeholder="Optional", **KEPT)
    source = st.text_input("Source", start.source, key=f"{key}_source", placeholder="Optional", **KEPT)
    fitted = st.checkbox(
        "Its coefficients were fitted on the reference ships",
        start.fitted,
        key=f"{key}_fitted",
        help="A calibration then fits them again without the ships that it tests.",
        **KEPT,
    )
    if refused:
        return "Correct the numbers that are marked."
    if not expression.strip():
        return "Type an expression, and its equation is shown here."
    if lacking := [name for name, value in values.items() if value is None]:
        return f"Give a value for: {', '.join(lacking)}."
    if not formula_id.strip():
        return "Give it an id. Design files name the formula by it."
    return read_definition(
        formula_id,
        expression,
        gives,
        values,
        ship_types=ship_types,
        least=least,
        most=most,
        title=title,
        source=source,
        fitted=fitted,
    )


def _heading(target: str) -> str:
    gives = describe_target(target)
    return f"{gives.label} ({gives.unit})" if gives.unit else gives.label


def _coefficients(names: list[str], start: Definition, key: str) -> dict[str, float | None]:
    """A misspelt field would pass for a coefficient, so the field is named until a value is typed."""
    values = {}
    places = [place for _ in names[::_ACROSS] for place in st.columns(_ACROSS)]
    for name, place in zip(names, places, strict=False):
        with place:
            label = escaped(f"Coefficient {name}")
            values[name] = number_input(
                label, COEFFICIENT, f"{key}_value_{name}", start.coefficients.get(name)
            )
            if values[name] is None and name[1:] and (hint := nearest_input(name)):
                st.caption(escaped(hint))
    return values


def _previewed(typed: Definition | str) -> Definition | None:
    if isinstance(typed, str):
        st.info(escaped(typed))
        return None
    database = services()
    show_latex(typed.formula().equation(style="latex"))
    asked = typed, database.fleet.digest()
    if warnings := remembered(_FORM, asked, lambda: database.formulas.try_out(typed)):
        st.warning(bullets(warnings))
    return typed


def keep_power_law(law: "PowerLawFit") -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        formula_id = st.text_input(
            "Keep it as an own formula, with this id",
            key=f"{form_key(_FORM)}_kept",
            placeholder="office_law",
            help="It joins the catalogue on the Calibration page, for these ship types and this range.",
            width=320,
        )
        keep = st.button("Keep")
    if keep:
        with guard():
            _report(services().formulas.keep(law, formula_id, replacing=False))


def _report(change: FormulaChange) -> NoReturn:
    clear_form(_FORM)
    if change.now:
        st.session_state[JUST_STORED] = change.id
    done(change.summary, [*change.warnings, *filter(None, [change.way_back])])
