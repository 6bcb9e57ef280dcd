"""Calibrations and fits as text for the terminal."""

from typing import TYPE_CHECKING

import polars as pl

from lightship.calibration import Calibration, ModelDetails, ScorePair, scope_label
from lightship.cli.common import show, show_table
from lightship.formatting import UNKNOWN, estimated, fixed
from lightship.present import sentences
from regressions import model_ids
from regressions.fitted_models import TARGETS
from regressions.formula_sums import GROUP_WEIGHTS
from regressions.formulas.declaration import LIGHTSHIP
from regressions.scores import ALL, SCOPES, Coefficient, Score, ValidationReport
from warehouse.fields import FIELDS
from warehouse.ship_types import SHIP_TYPES

if TYPE_CHECKING:
    from regressions.fitting.custom_power_law import PowerLawFit

_SCORE_HEADINGS = ["Ships", "Error (%)", "Bias (%)", "Worst (%)", "In 90 % interval (%)", "Half-width (%)"]


def show_calibration(calibration: Calibration, ship_types: list[str]) -> None:
    report = calibration.report
    show(sentences.calibration_used(calibration))
    if calibration.out_of_date:
        show("It is out of date: the reference ships have changed since.")
    show(
        f"Errors are mean absolute and out of sample, over {report.folds} folds that keep "
        "sister ships together."
    )
    for ship_type in ship_types or SHIP_TYPES:
        for target in (*TARGETS, *GROUP_WEIGHTS):
            _show_ranking(report, target, ship_type, asked=bool(ship_types))
    if not ship_types:
        _show_summary(report)


def _show_ranking(report: ValidationReport, target: str, ship_type: str, *, asked: bool) -> None:
    ranking, about = report.ranking(target, ship_type), report.of_type(target, ship_type)
    if not ranking and not (about and (asked or target == LIGHTSHIP)):
        return
    show(f"\n{SHIP_TYPES[ship_type].label}: {FIELDS[target].label}")
    if about:
        show(f"{about.depth} The default is {about.default or 'none'}.")
    if ranking:
        show_table(["Model", *_SCORE_HEADINGS], [[score.model, *_figures(score)] for score in ranking])
    outliers = [one for one in report.outliers if (one.target, one.ship_type) == (target, ship_type)]
    if outliers:
        show(
            "Outliers, kept in the fit: "
            + ", ".join(f"{one.name} ({one.figure:+.0f} %)" for one in outliers[:10])
        )


def _show_summary(report: ValidationReport) -> None:
    rows = [
        [FIELDS[target].label, SCOPES[scope], model, *_figures(score)]
        for target in TARGETS
        for scope in (SCOPES if target == LIGHTSHIP else [ALL])
        for model in (model_ids.DEFAULT, *model_ids.WITH_LESS.values(), model_ids.POWER_LAW)
        if (score := report.score(target, scope, model))
    ]
    if rows:
        show("\nThe whole fleet")
        show_table(["", "Ships scored", "Model", *_SCORE_HEADINGS], rows, left=3)


def _figures(score: Score) -> list[str]:
    errors = [fixed(score.error_pct), fixed(score.bias_pct, sign="+"), fixed(score.worst_pct)]
    return [str(score.ships), *errors, fixed(score.coverage_pct, 0), fixed(score.half_width_pct)]


def show_model(details: ModelDetails) -> None:
    show(f"{FIELDS[details.target].label}: {model_ids.model_label(details.model)}")
    for before, after in details.equations:
        show(f"\nPublished:  {before}" + f"\nCalibrated: {after}" * (after != before))
    if details.fit:
        _show_coefficients(details.fit.coefficients)
    if details.score:
        show()
        show_table(_SCORE_HEADINGS, [_figures(details.score)], left=0)
    if details.fit and details.fit.influential:
        named = ", ".join(f"{one.name} ({one.figure:.2f})" for one in details.fit.influential)
        show(f"\nMost influential, by Cook's distance: {named}")
    if not details.held_out.is_empty():
        show("\nEach ship, predicted without it and its sisters; largest error first")
        _show_ships(details.target, details.held_out)


def _show_coefficients(coefficients: list[Coefficient]) -> None:
    def plain(value: float | None) -> str:
        return UNKNOWN if value is None else f"{value:.5g}"

    rows = [
        [c.name, c.state, *map(plain, (c.published, c.value, c.standard_error, c.low, c.high))]
        for c in coefficients
    ]
    show()
    show_table(
        ["Coefficient", "", "Published", "Calibrated", "Standard error", "90 % from", "to"], rows, left=2
    )


def _show_ships(target: str, ships: pl.DataFrame) -> None:
    ordered = ships.sort(pl.col("error_pct").abs(), descending=True).select(
        "name", "actual", "predicted", "error_pct"
    )
    rows = [
        [name, *(estimated(target, x) for x in pair), fixed(error, sign="+")]
        for name, *pair, error in ordered.rows()
    ]
    show_table(["Ship", "Actual", "Predicted", "Error (%)"], rows)


def show_power_law(law: "PowerLawFit") -> None:
    show(law.equation())
    _show_coefficients(law.coefficients)
    show(
        f"\n{law.ships.height} ships ({law.lacking} more lack a field). Out of sample: mean absolute error "
        f"{law.error_pct:.1f} %, bias {law.bias_pct:+.1f} %. In sample, R² of the logarithm is "
        f"{law.r_squared:.3f}."
    )
    for column, title in (("outlier", "Outliers"), ("influential", "Most influential")):
        if law.ships[column].any():
            show(f"\n{title}")
            _show_ships(law.target, law.ships.filter(column))


def show_list(calibrations: list[Calibration]) -> None:
    rows = [
        [
            str(one.id),
            f"{one.record.created_at:%Y-%m-%d %H:%M}",
            ", ".join(["active"] * one.record.active + ["out of date"] * one.out_of_date),
            one.record.label,
            one.settings.describe(),
            f"{one.record.ships:,}",
        ]
        for one in calibrations
    ]
    show_table(["ID", "Made", "State", "Label", "Settings", "Ships"], rows, left=5)


def show_comparison(pair: list[Calibration], differences: list[ScorePair]) -> None:
    show("\n".join(map(sentences.calibration_used, pair)))
    show("Each is scored on its own ships, so a lower error may only mean easier ships.\n")
    columns = {"ships": ("Ships", 0), "error_pct": ("Error (%)", 1), "coverage_pct": ("In interval (%)", 0)}
    rows = [
        [FIELDS[row.target].label, scope_label(row.scope)]
        + [
            fixed(getattr(s, key, None), places)
            for key, (_, places) in columns.items()
            for s in (row.first, row.second)
        ]
        for row in differences
    ]
    show_table(
        ["", "", *(f"{title} in {one.id}" for title, _ in columns.values() for one in pair)], rows, left=2
    )
