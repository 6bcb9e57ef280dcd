"""Nested cross-validation: the whole calibration, choices included, is made again without each fold."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from regressions import model_ids
from regressions.fitted_models import TARGETS, FittedModels, TargetModels, range_quantities
from regressions.fitting.candidates import Candidates, fit_candidates
from regressions.fitting.folds import stratified_sample
from regressions.fitting.imputation import fit_imputer
from regressions.fitting.selection import BLENDED, choose
from regressions.fitting.training import TrainingSet
from regressions.formula_sums import GROUP_WEIGHTS, FormulaModel
from regressions.formulas.declaration import LIGHTSHIP
from regressions.imputation import LEVELS, ModelInputs
from regressions.settings import Settings
from regressions.ship_arrays import Array, ShipArrays, by_value
from regressions.simple_models import ByType
from warehouse.ship_types import SHIP_TYPES

_MOST_FOR_IMPUTER = 3000
_FEWEST_FOR_RANGE = 3
_MOST_TRIED_WITH_LESS = 500  # of each fold

PREDICTION_SCHEMA = pl.Schema(
    {"row": pl.Int64(), "target": pl.String(), "model": pl.String()}
    | dict.fromkeys(("actual", "predicted", "low", "high"), pl.Float64())
)


@dataclass(frozen=True)
class FleetFit:
    calibrated: FittedModels
    candidates: dict[str, Candidates]  # by target


def fit_all(ships: ShipArrays, sisters: Array, settings: Settings, *, final: bool = False) -> FleetFit:
    """All that is learnt from ships: imputation, models, their tuning, the choice and the intervals.

    A `final` fit is the one that is stored. statsmodels and scikit-learn give its linear coefficients.
    """
    inputs = imputed(ships, sisters)
    candidates = {
        target: fit_candidates(TrainingSet(inputs, sisters, target, final), settings) for target in TARGETS
    }
    targets = {target: TargetModels(found.models, choose(found)) for target, found in candidates.items()}
    return FleetFit(FittedModels(inputs.imputer, targets, _ranges(ships)), candidates)


def imputed(ships: ShipArrays, sisters: Array) -> ModelInputs:
    """The ships, with an imputation that is fitted on them."""
    imputer = fit_imputer(ships.take(stratified_sample(ships.types, sisters, _MOST_FOR_IMPUTER)))
    inputs = ModelInputs(ships, imputer)
    inputs.at("all")  # imputed once, for every subset that is taken from it
    return inputs


def _ranges(ships: ShipArrays) -> dict[str, dict[str, list[float]]]:
    """Of each type's ships that have a weight, or of all its ships if none has."""
    ranges = {}
    for ship_type, rows in by_value(ships.types):
        weighed = rows[ships.knows(LIGHTSHIP)[rows]]
        used = ships.take(weighed if len(weighed) else rows)
        quantities, fewest = range_quantities(used.values), min(len(used), _FEWEST_FOR_RANGE)
        known = {name: values[~np.isnan(values)] for name, values in quantities.items()}
        ranges[ship_type] = {
            name: [float(v.min()), float(v.max())] for name, v in known.items() if len(v) >= fewest
        }
    return ranges


class PredictionTable:
    """Collects predictions, and makes one frame of them at the end."""

    def __init__(self) -> None:
        self._names: list[tuple[str, str]] = []
        self._figures = [np.empty((5, 0))]

    def add(self, target: str, model: str, rows: Array, actual: Array, *columns: Array) -> None:
        """`columns` are the predictions, then the ends of their intervals if there are any."""
        blank = np.full(len(actual), np.nan)
        figures = np.array((rows, actual, *columns, blank, blank)[:5])
        self._names.append((target, model))
        self._figures.append(figures[:, np.isfinite(actual + columns[0])])

    def frame(self) -> pl.DataFrame:
        rows, *figures = np.hstack(self._figures)
        which = np.repeat(np.arange(len(self._names)), [one.shape[1] for one in self._figures[1:]])
        names = [pl.Series([name[i] for name in self._names], dtype=pl.String).gather(which) for i in (0, 1)]
        columns = dict(zip(PREDICTION_SCHEMA, [rows.astype(int), *names, *figures], strict=True))
        return pl.DataFrame(columns, schema=PREDICTION_SCHEMA).fill_nan(None)


def predictions(calibrated: FittedModels, ships: ShipArrays, rows: Array) -> pl.DataFrame:
    inputs = calibrated.inputs(ships.take(rows))
    for level in LEVELS:
        inputs.at(level)
    table = PredictionTable()

    def record(target: str, model: str, within: Array, *columns: Array) -> None:
        table.add(target, model, rows[within], inputs.ships.values[target][within], *columns)

    for target, models in calibrated.targets.items():
        measured = np.flatnonzero(inputs.ships.knows(target))
        if not len(measured):
            continue
        tested = inputs.take(measured)
        forecast = models.predict(tested)
        record(target, model_ids.DEFAULT, measured, forecast.value, forecast.low, forecast.high)
        logs = {
            model: fitted.predict(tested)
            for model, fitted in models.models.items()
            if model_ids.BORROWED not in model
        }
        if all(member in logs for member in BLENDED):
            logs[model_ids.BLEND] = np.mean([logs[member] for member in BLENDED], axis=0)
        for model, log_value in logs.items():
            record(target, model, measured, np.exp(log_value))

    weights = calibrated.targets[LIGHTSHIP]
    weighed = np.flatnonzero(inputs.ships.knows(LIGHTSHIP))
    tried = weighed[:: 1 + len(weighed) // _MOST_TRIED_WITH_LESS]
    for known, model in model_ids.WITH_LESS.items():
        within, less = _with_less(inputs.ships, tried, known)
        forecast = weights.predict(calibrated.inputs(less))
        record(LIGHTSHIP, model, within, forecast.value, forecast.low, forecast.high)
    for (group, model), predicted in _group_weights(weights, inputs).items():
        record(group, model, np.arange(len(inputs)), predicted)
    return table.frame()


def _with_less(ships: ShipArrays, rows: Array, known: str) -> tuple[Array, ShipArrays]:
    """The ships as they would be known earlier in a design. By capacity, only those that give theirs."""
    if known in LEVELS:
        return rows, ships.take(rows).only(LEVELS[known])
    capacity = np.array([SHIP_TYPES[name].capacity for name in ships.types.tolist()])
    values = {name: np.where(capacity == name, column, np.nan) for name, column in ships.values.items()}
    rows = rows[np.isfinite(list(values.values())).sum(0)[rows] > 0]
    return rows, replace(ships.only(()), values=values).take(rows)


def _group_weights(models: TargetModels, inputs: ModelInputs) -> dict[tuple[str, str], Array]:
    """Each formula's own group, for the ships that have group weights to score it on."""
    found: dict[tuple[str, str], Array] = {}
    having = np.flatnonzero(np.any([inputs.ships.knows(group) for group in GROUP_WEIGHTS], axis=0))
    for ship_type, within in by_value(inputs.ships.types[having]):
        of_type = inputs.take(having[within])
        values = of_type.at("all").values
        for model, by_type in models.models.items():
            fitted = by_type.models.get(ship_type) if isinstance(by_type, ByType) else None
            if isinstance(fitted, FormulaModel) and len(fitted.parts) > 1:
                factor = np.exp(fitted.predict(of_type)) / fitted.value(values)  # NaN outside the range
                for group, part in zip(GROUP_WEIGHTS, fitted.parts, strict=True):
                    key = group, model_ids.staged(part.formula_id, model_ids.split_stage(model)[1])
                    column = found.setdefault(key, np.full(len(inputs), np.nan))
                    if np.isnan(column[having[within]]).all():  # a formula is scored in its first sum
                        column[having[within]] = part.value(values) * factor
    return found
