"""A model's equations and coefficients, as published and as calibrated."""

import streamlit as st

from dashboard.calibration.words import coefficient_name
from dashboard.fleet import fits
from dashboard.messages import plain
from lightship.calibration import ModelDetails
from regressions import names
from regressions.formulas import CATALOGUE
from regressions.recipes import recipes
from regressions.report import Report

_POWER_LAW = {"k": "Factor", "a": "Exponent of Lpp", "b": "Exponent of B", "c": "Exponent of D"}
_DIMENSIONS = ("lpp_m", "beam_m", "depth_m")


def model_to_show(report: Report, target: str, ship_type: str, chosen: str) -> str | None:
    """The chosen model if it has an equation; else the best of the calibrated formulas, or of the others."""
    written = [
        score.model
        for score in report.ranking(target, ship_type)
        if ":" in score.model or report.fit(target, ship_type, score.model)
    ]
    calibrated = [model for model in written if model.endswith((f":{names.SCALED}", f":{names.REFITTED}"))]
    return chosen if chosen in written else next(iter(calibrated + written), None)


def show(details: ModelDetails, *, instead: bool) -> None:
    st.subheader(f"{names.model_label(details.model)}: equation and coefficients")
    if instead:
        st.caption(
            "The model above has no short equation, so this is the best formula. Choose any at the top."
        )
    for pair in details.equations:
        titles = ("As published", "As calibrated")
        for place, title, latex in zip(st.columns(2, border=True), titles, pair, strict=True):
            place.caption(title)
            place.latex(latex)
    if details.fit is None:
        return
    coefficients = details.fit.coefficients
    if [one.name for one in coefficients] == list(_POWER_LAW):
        factor, *exponents = (one.value for one in coefficients)
        st.latex(fits.power_law_latex(details.target, factor, dict(zip(_DIMENSIONS, exponents, strict=True))))
    fits.show_coefficients(coefficients, [_label(one.name) for one in coefficients])
    if details.fit.influential:
        named = ", ".join(f"{one.name} ({one.figure:.2f})" for one in details.fit.influential)
        st.markdown(plain(f"Most influential in this fit, by Cook's distance: {named}."))


def _label(name: str) -> str:
    formula_id, dot, own = name.partition(".")
    return f"{CATALOGUE[formula_id].title}: {coefficient_name(own)}" if dot else _POWER_LAW.get(name, name)


def show_published(target: str, ship_type: str) -> None:
    """Where no ship could test them, the formulas stand as they are."""
    for recipe in recipes(target, ship_type):
        with st.expander(f"{names.model_label(recipe.id)}: as published, unvalidated"):
            for part in recipe.published.parts:
                st.latex(part.equation("latex"))
