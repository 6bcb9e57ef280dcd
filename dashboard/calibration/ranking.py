"""The models of one type and one figure, best first, and one of them against the ships."""

import streamlit as st

from dashboard.calibration import subject
from dashboard.calibration.accuracy import OUT_OF_SAMPLE
from dashboard.display import show_table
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
        if _on_different_ships(shown.ranking):
            st.caption(
                "Not every model applies to every ship: Default is the default's error on the same ships."
            )
        if any(len(recipe.published.parts) > 1 for recipe in recipes(shown.target, shown.ship_type)):
            st.caption("A steel formula is scored on the whole lightship, with machinery and outfit added.")
    with right:
        charts.show_predictions(details.held_out, shown.target, (st.container(), st.container()))
        st.caption("Point at a ship for its name.")


def _on_different_ships(ranking: list[Score]) -> bool:
    return len({score.ships for score in ranking}) > 1 and any(s.default_error_pct for s in ranking)


def _table(ranking: list[Score]) -> Table:
    headings = ["Model", "Ships", "Error (%)", "Bias (%)", "Worst (%)"]
    rows = [
        [
            *(f"{rank}. {names.model_label(score.model)}", f"{score.ships:,}"),
            *(fixed(score.error_pct), fixed(score.bias_pct, sign="+"), fixed(score.worst_pct)),
        ]
        for rank, score in enumerate(ranking, 1)
    ]
    if _on_different_ships(ranking):
        headings.append("Default (%)")
        rows = [[*row, fixed(score.default_error_pct)] for row, score in zip(rows, ranking, strict=True)]
    return Table("Ranking", headings, rows)
