"""A model's equations and coefficients, as published and as calibrated."""

from functools import partial

import streamlit as st

from dashboard.calibration import selection
from dashboard.components.blocks import show_table
from dashboard.components.fits import show_latex
from dashboard.components.messages import escaped
from dashboard.editor.download_menu import XLSX
from dashboard.state.database import services
from lightship.calibration import Calibration, ModelDetails
from lightship.present.calibrated_formulas import offer_sentence, without_single_stages
from lightship.present.calibration import TOO_FEW, fit_tables, influence_sentence
from lightship.present.fits import model_power_law
from regressions import model_ids
from regressions.formula_sums import GROUP_WEIGHTS, FormulaSum, formula_sums
from regressions.formulas.notation import NOTATIONS
from regressions.model_ids import first_stage, split_stage
from regressions.used_equations import used_equation

_NEW_LINE = NOTATIONS["latex"].between_lines
_CARD_PX, _LONG_LINE = 560, 140  # a line of more letters of LaTeX needs the whole width


def show(active: Calibration) -> None:
    shown = selection.choose(active)
    with shown.calibration.its_formulas():  # an own formula may have been changed or removed since
        _show(shown)


def _show(shown: selection.Selection) -> None:
    report, target, ship_type = shown.calibration.report, shown.target, shown.ship_type
    published = {one.id: one for one in formula_sums(target, ship_type)}
    if target in GROUP_WEIGHTS:
        st.info(
            "The formula of a weight group is calibrated as a part of the whole lightship. Choose "
            "Lightship weight to see it."
        )
        return
    if not shown.ranking:
        _show_untested(published)
        if published:
            _offer_workbook(shown)
        return
    models = [score.model for score in shown.ranking]
    with_equation = [one for one in models if split_stage(one)[1] or report.fit(target, ship_type, one)]
    if not with_equation:
        st.info(f"No formula or power law was fitted for this quantity. {escaped(shown.explanation)}")
        return
    offered = [score.model for score in without_single_stages(shown.ranking)]
    calibrated = [one for one in offered if split_stage(one)[1] not in ("", model_ids.PUBLISHED)]
    details = shown.choose_model("Formula, best first", with_equation, (calibrated or with_equation)[0])
    _say_scores(shown, details.model)
    if details.offered_stage:
        st.markdown(escaped(offer_sentence(details.offered_stage, details.refusal)))
    if formulas := published.get(split_stage(details.model)[0]):
        _offer_workbook(shown)
        _show_equations(details, formulas)
    if power_law := model_power_law(details):
        show_latex(power_law)
    if details.fit:
        for table in fit_tables(details.fit):
            show_table(table)
        if details.fit.influential:
            st.markdown(escaped(influence_sentence(details.fit.influential)))
    st.caption(escaped(shown.explanation))


def _offer_workbook(shown: selection.Selection) -> None:
    st.download_button(
        "Download this type's equations (xlsx)",
        partial(services().calibrations.workbook, shown.calibration.id, [shown.ship_type]),
        f"equations-{shown.ship_type}.xlsx",
        XLSX,
        help="A workbook of live formulas, with the coefficients and the correction factors.",
        on_click="ignore",
    )


def _say_scores(shown: selection.Selection, model: str) -> None:
    errors = {score.model: score.error_pct for score in shown.ranking if score.quotable}
    name, stage = split_stage(model)
    stages = {
        model_ids.staged(name, model_ids.PUBLISHED): f"as {first_stage([name])}",
        model: f"as {first_stage([name]) if stage == model_ids.PUBLISHED else stage or model_ids.CALIBRATED}",
        model_ids.DEFAULT: "for Lightship's default",
    }
    texts = [f"**{errors[one]:.1f} %** {words}" for one, words in stages.items() if one in errors]
    st.markdown(f"Cross-validated mean error: {', '.join(texts)}." if texts else escaped(TOO_FEW))


def _show_equations(details: ModelDetails, formulas: FormulaSum) -> None:
    """Each formula as published and as calibrated. A lightship may be the sum of several formulas."""
    parts = formulas.published.parts
    for part, (before, after) in zip(parts, details.equations, strict=False):
        versions = {first_stage([part.formula_id]): before} | (
            {"calibrated": after} if after != before else {}
        )
        lines = f"{before}{_NEW_LINE}{after}".split(_NEW_LINE)
        long = max(map(len, lines)) > _LONG_LINE
        with st.container(horizontal=not long):  # side by side where the window is wide enough
            for words, latex in versions.items():
                _show_card(f"{part.formula.title}, as {words}", latex, long=long)
    for _, of_factors in details.equations[len(parts) :]:
        _show_card("Correction factor", of_factors)
    _say_borrowed(formulas)


def _show_card(title: str, latex: str, *, long: bool = False) -> None:
    with st.container(border=True, gap=None, width="stretch" if long else _CARD_PX, height="stretch"):
        st.caption(escaped(title))
        show_latex(rf"\footnotesize {latex}" if long else latex)


def _say_borrowed(formulas: FormulaSum) -> None:
    for sentence in formulas.borrowed:
        st.caption(escaped(sentence))


def _show_untested(published: dict[str, FormulaSum]) -> None:
    for number, (model, formulas) in enumerate(published.items()):
        title = f"{model_ids.model_label(model)}: as {first_stage([model])}, not validated"
        with st.expander(title, expanded=not number):
            for part in formulas.published.parts:
                show_latex(used_equation(part, "latex"))
            _say_borrowed(formulas)
