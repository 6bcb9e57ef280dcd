"""How well the default model does on ships that it has not seen: in all, by type, and with less known."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import polars as pl
import streamlit as st

from dashboard.components.grids import show_grid
from dashboard.components.inputs import KEPT, number_column
from dashboard.fleet import charts
from dashboard.fleet.fits import signed_column
from dashboard.state.database import dark
from dashboard.state.session import remembered
from lightship.calibration import Calibration, scope_label
from lightship.formatting import UNKNOWN
from lightship.present.charts import palette
from regressions import model_ids
from regressions.fitted_models import COVERAGE, TARGETS
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.scores import ALL, SCOPES, Score, ValidationReport
from warehouse.fields import FIELDS
from warehouse.messages import Count
from warehouse.ship_types import SHIP_TYPES

OUT_OF_SAMPLE = "Out of sample: each ship is predicted without itself and its sisters."
_SCORE_COLUMNS = {
    "ships": number_column("Ships"),
    "error_pct": number_column("Error (%)", 1, help=f"Mean absolute. {OUT_OF_SAMPLE}"),
    "bias_pct": signed_column("Bias (%)"),
    "worst_pct": number_column("Worst (%)", 1),
    "coverage_pct": number_column("In interval (%)", help="The share of ships inside their 90 % interval"),
    "half_width_pct": number_column("Interval (± %)", 1, help="The median half-width of the 90 % interval"),
}


def show_headline(report: ValidationReport) -> None:
    weight, kg, lcg = (report.score(target, ALL) for target in (LIGHTSHIP, KG, LCG))
    figures = {
        "Weight, mean error": (weight, "error_pct", "{:.1f} %"),
        "Inside the 90 % interval": (weight, "coverage_pct", "{:.0f} %"),
        "Typical interval": (weight, "half_width_pct", "± {:.0f} %"),
        "KG, mean error": (kg, "error_pct", "{:.1f} %"),
        "LCG, mean error": (lcg, "error_pct", "{:.1f} %"),
    }
    for place, (label, (score, name, form)) in zip(st.columns(len(figures)), figures.items(), strict=True):
        value = getattr(score, name, None)
        place.metric(
            label,
            UNKNOWN if value is None else form.format(value),
            delta_description=f"on {Count(score.ships, 'unseen ship')}" if score else "no ship to test on",
            help=f"{OUT_OF_SAMPLE} All its recorded particulars are used; Accuracy by type shows "
            "the errors with fewer.",
        )


def _score_rows(scores: Sequence[Score], labels: Sequence[str]) -> pl.DataFrame:
    rows = [vars(score) | {"label": label} for score, label in zip(scores, labels, strict=True)]
    return pl.DataFrame(rows, infer_schema_length=None)


def choose_target(key: str, targets: Sequence[str] = TARGETS, **options: Any) -> str:
    return st.selectbox("Figure", targets, format_func=lambda n: FIELDS[n].label, key=key, **KEPT, **options)


def show(calibration: Calibration) -> None:
    report, target = calibration.report, choose_target("accuracy_target", width=300)
    by_type = [score for name in SHIP_TYPES if (score := report.score(target, name))]
    if not by_type:
        st.info("No ship could be tested for this figure. Load built ships that give it, and recalibrate.")
        return
    rows = _score_rows(by_type, [scope_label(score.scope) for score in by_type])
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show_grid(rows, {"label": "Ship type", **_SCORE_COLUMNS}, len(SHIP_TYPES))
    with right:
        _show_coverage(rows.drop_nulls("coverage_pct"))
    if untested := [kind.plural for name, kind in SHIP_TYPES.items() if name not in rows["scope"]]:
        st.caption(f"Not tested, for want of ships: {', '.join(untested)}.")
    st.subheader("The whole fleet")
    held_out = remembered("accuracy", (calibration.record, target), lambda: calibration.held_out(target))
    charts.show_predictions(held_out, target, st.columns(2), 380)
    _show_scopes(report, target)


def _show_coverage(rows: pl.DataFrame) -> None:
    if rows.is_empty():
        return
    x = alt.X(
        "coverage_pct:Q", title="Ships inside their 90 % interval (%)", scale=alt.Scale(domain=[0, 100])
    )
    tips = [palette.tip("label", "Type"), palette.tip("ships", "Ships", 0)]
    bars = (
        alt.Chart(rows.select("label", "ships", "coverage_pct"))
        .mark_bar(color=palette.BUILT, height=alt.RelativeBandSize(0.6))
        .encode(x, alt.Y("label:N", sort=None, title=None))
        .encode(tooltip=[*tips, palette.tip("coverage_pct", "Inside (%)", 0)])
    )
    aim = alt.Chart(pl.DataFrame({"coverage_pct": [100 * COVERAGE]}))
    rule = aim.mark_rule(color=palette.ink(dark()).text, strokeDash=[4, 3]).encode(x)
    charts.show_chart([bars, rule], 50 + 29 * rows.height)


def _show_scopes(report: ValidationReport, target: str) -> None:
    scopes = [scope for scope in SCOPES if report.score(target, scope)]
    scope = st.selectbox(
        "Ships scored", scopes, format_func=scope_label, key="accuracy_scope", width=460, **KEPT
    )
    models = (model_ids.DEFAULT, *model_ids.WITH_LESS.values(), model_ids.POWER_LAW)
    scores = [score for model in models if (score := report.score(target, scope, model))]
    rows = _score_rows(scores, [model_ids.model_label(score.model) for score in scores])
    show_grid(rows, {"label": "Model", **_SCORE_COLUMNS})
    st.caption(f"Validated over {report.folds} folds that keep sister ships together.")
