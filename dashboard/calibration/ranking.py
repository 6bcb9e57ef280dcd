"""The models of one type and one figure, best first, and one of them against the ships."""

import streamlit as st

from dashboard.calibration import subject
from dashboard.calibration.accuracy import OUT_OF_SAMPLE
from dashboard.components.blocks import show_text_table
from dashboard.components.messages import escaped
from dashboard.fleet import charts
from lightship.calibration import Calibration
from lightship.formatting import fixed
from lightship.present.study_text import TextTable
from regressions import model_ids
from regressions.formula_sums import formula_sums
from regressions.scores import Score


def show(active: Calibration) -> None:
    shown = subject.choose(active)
    if not shown.ranking:
        return
    models = [score.model for score in shown.ranking]
    details = shown.choose_model("Model to plot", models, model_ids.DEFAULT)
    left, right = st.columns([6, 5], gap="medium")
    with left:
        show_text_table(_table(shown.ranking), strong=[models.index(details.model)])
        st.markdown(escaped(shown.depth()))
        st.caption(f"Error is mean absolute, and a positive bias is an overestimate. {OUT_OF_SAMPLE}")
        if _on_different_ships(shown.ranking):
            st.caption(
                "Not every model applies to every ship: Default is the default's error on the same ships."
            )
        if any(len(recipe.published.parts) > 1 for recipe in formula_sums(shown.target, shown.ship_type)):
            st.caption("A steel formula is scored on the whole lightship, with machinery and outfit added.")
    with right:
        charts.show_predictions(details.held_out, shown.target, (st.container(), st.container()))
        st.caption("Point at a ship for its name.")


def _on_different_ships(ranking: list[Score]) -> bool:
    return len({score.ships for score in ranking}) > 1 and any(s.default_error_pct for s in ranking)


def _table(ranking: list[Score]) -> TextTable:
    headings = ["Model", "Ships", "Error (%)", "Bias (%)", "Worst (%)"]
    rows = [
        [
            *(f"{rank}. {model_ids.model_label(score.model)}", f"{score.ships:,}"),
            *(fixed(score.error_pct), fixed(score.bias_pct, sign="+"), fixed(score.worst_pct)),
        ]
        for rank, score in enumerate(ranking, 1)
    ]
    if _on_different_ships(ranking):
        headings.append("Default (%)")
        rows = [[*row, fixed(score.default_error_pct)] for row, score in zip(rows, ranking, strict=True)]
    return TextTable("Ranking", headings, rows)
