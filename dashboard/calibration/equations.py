"""A model's equations and coefficients, as published and as calibrated."""

import streamlit as st

from dashboard.calibration import subject
from dashboard.calibration.words import coefficient_name, without_ids
from dashboard.components.messages import escaped
from dashboard.fleet import fits
from lightship.calibration import Calibration, ModelDetails
from regressions import model_ids
from regressions.formula_sums import GROUP_WEIGHTS, FormulaSum, formula_sums
from regressions.formulas import CATALOGUE

_POWER_LAW = {"k": "Factor", "a": "Exponent of Lpp", "b": "Exponent of B", "c": "Exponent of D"}
_DIMENSIONS = ("lpp_m", "beam_m", "depth_m")
_CALIBRATED = (f":{model_ids.SCALED}", f":{model_ids.REFITTED}")


def show(active: Calibration) -> None:
    shown = subject.choose(active)
    report, target, ship_type = shown.calibration.report, shown.target, shown.ship_type
    published = {recipe.id: recipe for recipe in formula_sums(target, ship_type)}
    if target in GROUP_WEIGHTS:
        st.info(
            "A group's formula is calibrated as a part of the lightship. Choose Lightship weight to see it."
        )
        return
    if not shown.ranking:
        _show_untested(published)
        return
    written = [s.model for s in shown.ranking if ":" in s.model or report.fit(target, ship_type, s.model)]
    if not written:
        st.info(escaped(f"No formula or power law was fitted for this figure. {shown.depth()}"))
        return
    best = next((model for model in written if model.endswith(_CALIBRATED)), written[0])
    details = shown.choose_model("Formula, best first", written, best)
    _say_scores(shown, details.model)
    if recipe := published.get(details.model.partition(":")[0]):
        _show_equations(details, recipe)
    if details.fit:
        coefficients = details.fit.coefficients
        if [one.name for one in coefficients] == list(_POWER_LAW):
            factor, *exponents = (one.value for one in coefficients)
            fits.show_latex(
                fits.power_law_latex(target, factor, dict(zip(_DIMENSIONS, exponents, strict=True)))
            )
        fits.show_coefficients(coefficients, [_label(one.name) for one in coefficients])
        if details.fit.influential:
            named = ", ".join(f"{one.name} ({one.figure:.2f})" for one in details.fit.influential)
            st.markdown(escaped(f"Most influential in this fit, by Cook's distance: {named}."))
    st.caption(escaped(shown.depth()))


def _say_scores(shown: subject.Subject, model: str) -> None:
    errors = {score.model: score.error_pct for score in shown.ranking}
    stages = {
        model_ids.staged(model.partition(":")[0], model_ids.PUBLISHED): "as published",
        model: "as published" if model.endswith(model_ids.PUBLISHED) else "as calibrated",
        model_ids.DEFAULT: "for Lightship's default",
    }
    said = [f"**{errors[name]:.1f} %** {words}" for name, words in stages.items() if name in errors]
    st.markdown(f"Mean error on unseen ships: {', '.join(said)}.")


def _show_equations(details: ModelDetails, recipe: FormulaSum) -> None:
    """Each formula beside its calibrated form. A lightship may be the sum of several."""
    titles = [part.formula.title for part in recipe.published.parts]
    for title, (before, after) in zip(titles, details.equations, strict=False):
        forms = {"as published": before} | ({"as calibrated": after} if after != before else {})
        with st.container(horizontal=len(titles) > 1):  # a whole-ship formula may need the full width
            for words, latex in forms.items():
                with st.container(border=True, gap=None, height="stretch" if len(titles) > 1 else "content"):
                    st.caption(escaped(f"{title}, {words}"))
                    fits.show_latex(latex)
    _say_borrowed(recipe)


def _say_borrowed(recipe: FormulaSum) -> None:
    for sentence in recipe.borrowed:
        st.caption(escaped(without_ids(sentence)))


def _label(name: str) -> str:
    formula_id, dot, own = name.partition(".")
    return f"{CATALOGUE[formula_id].title}: {coefficient_name(own)}" if dot else _POWER_LAW.get(name, name)


def _show_untested(published: dict[str, FormulaSum]) -> None:
    for number, (model, recipe) in enumerate(published.items()):
        with st.expander(f"{model_ids.model_label(model)}: as published, unvalidated", expanded=not number):
            for part in recipe.published.parts:
                fits.show_latex(part.equation("latex"))
            _say_borrowed(recipe)
