"""The models of one type and one figure, best first, and one of them against the ships."""

import streamlit as st

from dashboard.calibration import subject
from dashboard.calibration.accuracy import OUT_OF_SAMPLE
from dashboard.design.display import show_table
from dashboard.fleet import charts
from dashboard.messages import plain
from lightship.calibration import Calibration
from lightship.figures import fixed
from lightship.study.text import Table
from regressions import names
from regressions.recipes import recipes
from regressions.report import Score


def show(active: Calibration) -> None:
    shown = subject.choose(active)
    if not shown.ranking:
        return
    models = [score.model for score in shown.ranking]
    details = shown.choose_model("Model to plot", models, names.DEFAULT)
    left, right = st.columns([6, 5], gap="medium")
    with left:
        show_table(_table(shown.ranking), strong=[models.index(details.model)])
        st.markdown(plain(shown.depth()))
        st.caption(f"Error is mean absolute, and a positive bias is an overestimate. {OUT_OF_SAMPLE}")
        if any(len(recipe.published.parts) > 1 for recipe in recipes(shown.target, shown.ship_type)):
            st.caption("A steel formula is scored on the whole lightship, with machinery and outfit added.")
    with right:
        charts.show_predictions(details.held_out, shown.target, (st.container(), st.container()))
        st.caption("Point at a ship for its name.")


def _table(ranking: list[Score]) -> Table:
    headings = ["Model", "Ships", "Error (%)", "Bias (%)", "Worst (%)"]
    rows = [
        [
            *(f"{rank}. {names.model_label(score.model)}", f"{score.ships:,}"),
            *(fixed(score.error_pct), fixed(score.bias_pct, sign="+"), fixed(score.worst_pct)),
        ]
        for rank, score in enumerate(ranking, 1)
    ]
    if len({score.ships for score in ranking}) > 1:  # errors on different ships do not compare
        headings.append("Default, same ships (%)")
        rows = [[*row, fixed(score.default_error_pct)] for row, score in zip(rows, ranking, strict=True)]
    return Table("Ranking", headings, rows)
