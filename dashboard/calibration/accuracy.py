"""The cross-validated errors of the default model: for all ships, by type, and with fewer particulars."""

from dataclasses import replace

import streamlit as st

from dashboard.calibration.selection import choose_target
from dashboard.components.blocks import show_table
from dashboard.components.fits import show_plot, show_predictions
from dashboard.components.inputs import KEPT
from dashboard.state.database import dark
from dashboard.state.session import remembered
from lightship.calibration import Calibration, scope_label
from lightship.formatting import UNKNOWN
from lightship.present.calibration import CROSS_VALIDATED, default_scores, score_table, validation_note
from lightship.present.charts.fleet import interval_coverage
from lightship.present.left_out import LEFT_OUT_NOTE, LEFT_OUT_TITLE, left_out_scores
from regressions import model_ids
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.scores import ALL, SCOPES, ValidationReport
from warehouse.messages import Count
from warehouse.ship_types import SHIP_TYPES

_WEIGHT_HELP = (
    "Only what a new design has is used: dimensions, draught, deadweight, power and speed. The tab Accuracy "
    "and outliers also shows the errors with more and with fewer particulars."
)
_CENTRE_HELP = "All its recorded particulars are used."


def show_headline(report: ValidationReport) -> None:
    """The weight's figures are for the particulars that a new design has."""
    weight = report.score(LIGHTSHIP, ALL, model_ids.WITH_LESS["early"])
    kg, lcg = report.score(KG, ALL), report.score(LCG, ALL)
    figures = {
        "Weight, mean error": (weight, "error_pct", "{:.1f} %"),
        "Ships in 90 % interval": (weight, "coverage_pct", "{:.0f} %"),
        "Typical interval": (weight, "half_width_pct", "± {:.0f} %"),
        "KG, mean error": (kg, "error_pct", "{:.1f} %"),
        "LCG, mean error": (lcg, "error_pct", "{:.1f} %"),
    }
    cards = st.container(horizontal=True, gap="medium")
    for label, (score, name, style) in figures.items():
        value = getattr(score, name) if score and score.quotable else None
        cards.metric(
            label,
            UNKNOWN if value is None else style.format(value),
            delta_description=f"tested on {Count(score.ships, 'ship')}" if score else "no ship to test on",
            help=f"Cross-validated. {CROSS_VALIDATED} {_WEIGHT_HELP if score is weight else _CENTRE_HELP}",
            width="content",
        )


def show(calibration: Calibration) -> None:
    report, target = calibration.report, choose_target("accuracy_target", width=300)
    by_type = {name: score for name in SHIP_TYPES if (score := report.score(target, name))}
    if not by_type:
        st.info("No ship could be tested for this quantity. Load built ships that give it, and recalibrate.")
        return
    scores = [(SHIP_TYPES[name].term, score) for name, score in by_type.items()]
    table = score_table("Errors by ship type", scores, "Ship type")
    show_table(replace(table, notes=["All recorded particulars of each ship are used.", *table.notes]))
    if untested := [kind.plural for name, kind in SHIP_TYPES.items() if name not in by_type]:
        st.caption(f"Not tested, because there are too few ships with this quantity: {', '.join(untested)}.")
    if with_intervals := [one for one in by_type.values() if one.quotable and one.coverage_pct is not None]:
        show_plot(interval_coverage(with_intervals, dark=dark()))
    st.subheader("The whole fleet")
    _show_scopes(report, target)
    if target == LIGHTSHIP and (left_out := left_out_scores(report)):
        show_table(
            replace(score_table(LEFT_OUT_TITLE, left_out, "Left out"), notes=[LEFT_OUT_NOTE]), titled=True
        )
    ships = remembered("accuracy", (calibration.record, target), lambda: calibration.held_out(target))
    show_predictions(ships, target, [st.container(), st.container()], 380)


def _show_scopes(report: ValidationReport, target: str) -> None:
    scopes = [scope for scope in SCOPES if report.score(target, scope)]
    scope = st.selectbox(
        "Ships scored", scopes, format_func=scope_label, key="accuracy_scope", width=460, **KEPT
    )
    table = score_table("Errors with fewer particulars", default_scores(report, target, scope), "Model")
    show_table(replace(table, notes=[validation_note(report)]), titled=True)
