"""The calibration as a scikit-learn estimator, so that scikit-learn fits and tests each fold.

X is a column of row numbers, because a ship is more than a row of numbers: she has gaps, words and sisters.
"""

from typing import NamedTuple, Self

import numpy as np
import polars as pl
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.metrics import mean_absolute_percentage_error
from sklearn.model_selection import cross_validate

from regressions import model_ids
from regressions.fitting.gaussian_process import fit_process
from regressions.fitting.own_formulas import formulas_of_fold
from regressions.fitting.selection import half_width
from regressions.fitting.training import TrainingSet
from regressions.fitting.validation import PredictionTable, fit_all, imputed, predictions
from regressions.formulas.declaration import LIGHTSHIP
from regressions.imputation import LEVELS, ModelInputs
from regressions.settings import Settings
from regressions.ship_arrays import Array, ShipArrays


class Calibrator(RegressorMixin, BaseEstimator):
    """Fitting it makes a whole calibration. It predicts the lightship weight."""

    model = model_ids.DEFAULT

    def __init__(self, ships: ShipArrays, sisters: Array, settings: Settings) -> None:
        self.ships, self.sisters, self.settings = ships, sisters, settings

    def __sklearn_clone__(self) -> Self:
        return type(self)(self.ships, self.sisters, self.settings)  # without a copy of the ships

    def fit(self, X: Array, y: Array | None = None) -> Self:
        self._fit(X[:, 0])
        self._tables: dict[bytes, pl.DataFrame] = {}
        return self

    def predict(self, X: Array) -> Array:
        """NaN for a ship that has no weight to be tested against."""
        found = self.table(X).filter(target=LIGHTSHIP, model=self.model)
        weights_t = np.full(len(self.ships), np.nan)
        weights_t[found["row"].to_numpy()] = found["predicted"].to_numpy()
        return weights_t[X[:, 0]]

    def table(self, X: Array) -> pl.DataFrame:
        """Every model's predictions of every target, with their intervals."""
        if (key := X.tobytes()) not in self._tables:
            self._tables[key] = self._table(X[:, 0])
        return self._tables[key]

    def _fit(self, rows: Array) -> None:
        with formulas_of_fold(self.ships, self.sisters, np.setdiff1d(np.arange(len(self.ships)), rows)):
            self.calibrated_ = fit_all(self.ships.take(rows), self.sisters[rows], self.settings).calibrated

    def _table(self, rows: Array) -> pl.DataFrame:
        return predictions(self.calibrated_, self.ships, rows)


class ProcessCalibrator(Calibrator):
    """The Gaussian process alone, on all and on early particulars: a third of the work."""

    model = model_ids.PROCESS["all"]

    def _fit(self, rows: Array) -> None:
        inputs = imputed(self.ships.take(rows), self.sisters[rows])
        weighed = np.flatnonzero(inputs.ships.knows(LIGHTSHIP))
        training = TrainingSet(inputs, self.sisters[rows], LIGHTSHIP).take(weighed)
        self.imputer_, self.processes_ = inputs.imputer, {}
        for level in ("all", "early") if inputs.imputer.shapes else ():
            fit = fit_process(training, level)
            standard = (fit.cross_validated - training.log_target) / fit.cross_validated_sd
            self.processes_[level] = fit.model, half_width(standard[~np.isnan(standard)])

    def _table(self, rows: Array) -> pl.DataFrame:
        ships, table = self.ships.take(rows), PredictionTable()
        for level, (process, multiple) in self.processes_.items():
            inputs = ModelInputs(ships if level == "all" else ships.only(LEVELS[level]), self.imputer_)
            log_value, reach = process.predict(inputs), multiple * process.log_sd(inputs)
            figures = np.exp([log_value, log_value - reach, log_value + reach])
            table.add(LIGHTSHIP, model_ids.PROCESS[level], rows, ships.values[LIGHTSHIP], *figures)
        return table.frame()


class Tested(NamedTuple):
    predictions: pl.DataFrame
    error_pct: float  # of the weight; NaN if no tested ship has one


def validate_fold(
    ships: ShipArrays,
    sisters: Array,
    test_rows: Array,
    settings: Settings,
    kind: type[Calibrator] = Calibrator,
) -> Tested:
    """The predictions for some ships, from a calibration without them and their sisters.

    It takes one split at a time, because two processes share the splits.
    """
    X, training_rows = np.arange(len(ships))[:, None], np.flatnonzero(~np.isin(sisters, sisters[test_rows]))
    found = cross_validate(
        kind(ships, sisters, settings),
        X,
        ships.values[LIGHTSHIP],
        cv=[(training_rows, test_rows)],
        scoring=_error_pct,
        return_estimator=True,
        error_score="raise",
    )
    return Tested(found["estimator"][0].table(X[test_rows]), float(found["test_score"][0]))


def _error_pct(estimator: Calibrator, X: Array, actual: Array) -> float:
    predicted = estimator.predict(X)
    both = np.isfinite(actual + predicted)
    return 100 * mean_absolute_percentage_error(actual[both], predicted[both]) if both.any() else np.nan
