"""The coefficients of each final fit, beside the published ones, with their standard errors."""

from collections.abc import Iterable
from dataclasses import replace

import polars as pl

from regressions import model_ids
from regressions.calibrated_formula import FACTOR_PREFIX, SIZE, CalibratedFormula, CorrectionFactors
from regressions.fitting.candidates import Candidates
from regressions.fitting.correction_factors import size_name
from regressions.fitting.inference import FitStatistics, fit_statistics, most_influential
from regressions.fitting.training import Linearised
from regressions.formula_sums import FormulaModel
from regressions.scores import Coefficient, CoefficientReport, NamedShip


def coefficient_reports(ships: pl.DataFrame, candidates: Candidates) -> list[CoefficientReport]:
    """`ships` is in the order of the fits' rows."""
    target, reports = candidates.training.target, []
    known: dict[int, FitStatistics] = {}

    def statistics(linearised: Linearised) -> FitStatistics:
        """An offered stage shares its fit with another, and all types share the correction factors."""
        if id(linearised) not in known:
            known[id(linearised)] = fit_statistics(linearised)
        return known[id(linearised)]

    for (model, ship_type), (linearised, rows) in candidates.linearised.items():
        found, fitted = statistics(linearised), candidates.by_type[model][ship_type]
        coefficients = list(found.coefficients.values())
        if isinstance(fitted, CalibratedFormula):
            as_published = model_ids.staged(model_ids.split_stage(model)[0], model_ids.PUBLISHED)
            published = candidates.by_type[as_published][ship_type]
            assert isinstance(published, FormulaModel)
            coefficients = _beside_published(fitted, published, found.coefficients)
            if linearised.shared:
                coefficients += _factors(
                    fitted.factors, ship_type, statistics(linearised.shared).coefficients
                )
        worst = most_influential(found.influence)
        influential = [
            NamedShip(ships["ship_id"][row], ships["name"][row], target, ship_type, float(found.influence[i]))
            for i, row in zip(worst, rows[worst].tolist(), strict=True)
        ]
        reports.append(CoefficientReport(target, ship_type, model, coefficients, influential))
    return reports


def without_refused(
    predictions: pl.DataFrame, ships: pl.DataFrame, fits: Iterable[Candidates]
) -> pl.DataFrame:
    """A refit that is not stored has no score, even if it was kept in some folds."""
    refused = [
        (pl.col("model") == model_ids.staged(model_ids.split_stage(model)[0], model_ids.REFITTED))
        & pl.col("ship_id").is_in(ships.filter(ship_type=ship_type)["ship_id"].implode())
        for candidates in fits
        for model, by_type in candidates.by_type.items()
        for ship_type, fitted in by_type.items()
        if isinstance(fitted, CalibratedFormula) and fitted.refusal
    ]
    return predictions.filter(~pl.any_horizontal(refused)) if refused else predictions


def _beside_published(
    fitted: FormulaModel, published: FormulaModel, found: dict[str, Coefficient]
) -> list[Coefficient]:
    coefficients = []
    for part, original in zip(fitted.parts, published.parts, strict=True):
        for name, value in {"scale": part.scale, **part.coefficients}.items():
            if name in part.formula.fixed:
                continue
            full_name = f"{part.formula_id}.{name}"
            coefficient = found.get(full_name, Coefficient(full_name, value, state="held"))
            coefficients.append(replace(coefficient, published=original.coefficients.get(name, 1.0)))
    return coefficients


def _factors(factors: CorrectionFactors, ship_type: str, found: dict[str, Coefficient]) -> list[Coefficient]:
    size = replace(found[size_name(ship_type)], name=FACTOR_PREFIX + SIZE, published=0.0)
    features = [replace(found[FACTOR_PREFIX + name], published=1.0) for name in factors.features]
    return [size, *features] if factors.size_exponent else features
