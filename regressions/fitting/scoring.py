"""Turn the cross-validated predictions and the final fits into a report."""

import numpy as np
import polars as pl

from regressions import model_ids
from regressions.fitting.candidates import Candidates
from regressions.fitting.coefficient_reports import coefficient_reports
from regressions.fitting.formula_refit import FEWEST_TO_REFIT, FEWEST_TO_SCALE
from regressions.fitting.validation import FleetFit
from regressions.scores import (
    ALL,
    DECKED,
    ERA,
    LARGE_FULL,
    MAIN_TYPES,
    SOURCE,
    NamedShip,
    Score,
    TypeReport,
    ValidationReport,
    explain_depth,
    split_left_out_scope,
)
from regressions.ship_arrays import by_value
from warehouse.ship_types import BULK_CARRIER, SHIP_TYPES, TANKER

_OUTLIER_HALF_WIDTHS = 1.8  # the 99 % interval, in half-widths of the 90 % one
_MOST_OUTLIERS = 500

_IS_DECKED = pl.col("ship_type").is_in([name for name, t in SHIP_TYPES.items() if t.family == "decked"])
_SCOPES = {
    ALL: pl.lit(True),
    MAIN_TYPES: ~_IS_DECKED,
    LARGE_FULL: pl.col("ship_type").is_in([TANKER, BULK_CARRIER]) & (pl.coalesce("lpp_m", "loa_m") > 150),
    DECKED: _IS_DECKED,
}
_ERROR_PCT = 100 * (pl.col("predicted") / pl.col("actual") - 1)


def build_report(
    ships: pl.DataFrame,
    fitted: FleetFit,
    predictions: pl.DataFrame,
    fold_errors_pct: list[float],
    left_out: dict[str, pl.DataFrame],
) -> ValidationReport:
    """`ships` is in the order of the fits' rows. `left_out` has the predictions by source or era."""
    fits = [
        fit for candidates in fitted.candidates.values() for fit in coefficient_reports(ships, candidates)
    ]
    return ValidationReport(
        len(fold_errors_pct),
        _types(fitted),
        scores(ships, predictions),
        fits,
        _outliers(ships, predictions),
        left_out_scores(left_out),
        [round(error, 4) for error in fold_errors_pct if np.isfinite(error)],
    )


def scores(ships: pl.DataFrame, predictions: pl.DataFrame) -> list[Score]:
    default = (
        predictions.lazy()
        .filter(model=model_ids.DEFAULT)
        .select("ship_id", "target", default_pct=_ERROR_PCT.abs())
    )
    errors = (
        predictions.lazy()
        .join(ships.lazy().select("ship_id", "ship_type", **_SCOPES), on="ship_id")
        .join(default, on=["ship_id", "target"], how="left")
    )
    scoped = [errors.with_columns(scope="ship_type")]
    scoped += [errors.filter(scope).with_columns(scope=pl.lit(scope)) for scope in _SCOPES]
    return _aggregated(scoped)


def left_out_scores(left_out: dict[str, pl.DataFrame]) -> list[Score]:
    """All sources together, then each of them; and likewise the eras."""
    found = []
    for kind in (SOURCE, ERA):
        own = {scope: frame for scope, frame in left_out.items() if split_left_out_scope(scope)[0] == kind}
        together = {kind: pl.concat(own.values())} if len(own) > 1 else {}
        for scope, frame in (together | own).items():
            none = pl.lit(None, pl.Float64)
            found += _aggregated([frame.lazy().with_columns(scope=pl.lit(scope), default_pct=none)])
    return found


def _aggregated(scoped: list[pl.LazyFrame]) -> list[Score]:
    """The same error as scikit-learn's, but for a thousand groups in one pass."""
    figures = {
        "ships": pl.len(),
        "error_pct": _ERROR_PCT.abs().mean(),
        "bias_pct": _ERROR_PCT.mean(),
        "rms_pct": (_ERROR_PCT**2).mean().sqrt(),
        "worst_pct": _ERROR_PCT.abs().max(),
        "coverage_pct": 100 * pl.col("actual").is_between("low", "high").mean(),
        "half_width_pct": (50 * (pl.col("high") - pl.col("low")) / pl.col("predicted")).median(),
        "default_error_pct": pl.col("default_pct").mean(),
    }
    keys = ["target", "scope", "model"]
    table = pl.concat([frame.group_by(keys).agg(**figures).collect() for frame in scoped]).sort(keys)
    # Rounded, so that the order of summation cannot tell two runs apart.
    return [Score(**row) for row in table.with_columns(pl.col(pl.Float64).round(4)).iter_rows(named=True)]


def _outliers(ships: pl.DataFrame, predictions: pl.DataFrame) -> list[NamedShip]:
    half_widths = (pl.col("predicted") / pl.col("actual")).log().abs() / (
        pl.col("high") / pl.col("predicted")
    ).log()
    table = (
        predictions.filter(pl.col("model") == model_ids.DEFAULT, half_widths > _OUTLIER_HALF_WIDTHS)
        .join(ships, on="ship_id")
        .sort(half_widths, "ship_id", descending=True)
        .select("ship_id", "name", "target", "ship_type", figure=_ERROR_PCT)
    )
    return [NamedShip(**row) for row in table.head(_MOST_OUTLIERS).iter_rows(named=True)]


def _types(fitted: FleetFit) -> list[TypeReport]:
    reports = []
    for target, candidates in fitted.candidates.items():
        training, models = candidates.training, fitted.calibrated.targets[target]
        for ship_type, rows in by_value(training.inputs.ships.types):
            measured = training.take(rows[training.inputs.ships.knows(target)[rows]])
            inputs = measured.inputs if len(measured) else training.inputs.take(rows)
            forecast = models.predict(inputs.take(np.arange(min(len(inputs), 20))))
            used = forecast.choice[forecast.choice >= 0]
            default = forecast.choices[np.bincount(used).argmax()].model if len(used) else None
            code, values = _depth(candidates, ship_type, measured.independent)
            sentence = str(explain_depth(code, **values))
            reports.append(TypeReport(target, ship_type, len(measured), default, sentence, code, values))
    return reports


def _depth(candidates: Candidates, ship_type: str, count: int) -> tuple[str, dict[str, int]]:
    """The code and the values for `explain_depth`."""
    models = [model for model, by_type in candidates.by_type.items() if ship_type in by_type]
    stages = {model_ids.split_stage(model)[1] for model in models}
    if model_ids.PUBLISHED not in stages:
        return "no_formula", {}
    if model_ids.REFITTED in stages:
        return "formulas_refitted", {"ships": count}
    if model_ids.SCALED in stages:
        return "formulas_scaled", {"ships": count, "needed": FEWEST_TO_REFIT}
    if count >= FEWEST_TO_SCALE:
        return "formulas_not_fitted", {}
    if count:
        return "formulas_validated", {"ships": count, "needed": FEWEST_TO_SCALE}
    return "formulas_not_validated", {}
