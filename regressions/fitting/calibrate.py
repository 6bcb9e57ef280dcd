"""Calibrate: cross-validate, fit on all ships, and score."""

import os
from collections import deque
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from threading import Thread

import numpy as np
import polars as pl
from threadpoolctl import threadpool_limits

from regressions.fitted_models import FittedModels
from regressions.fitting.folds import in_fixed_order, rows_of_folds, sister_groups
from regressions.fitting.validation import FleetFit, fit_all, predictions, validate_fold
from regressions.fitting.worker import Worker, worker
from regressions.scores import ValidationReport
from regressions.settings import Settings
from regressions.ship_arrays import Array, ShipArrays

Progress = Callable[[int, int], None]  # steps done, of so many
_FEWEST_TO_SHARE = 200  # ships; fewer are done before a second process has started


@dataclass(frozen=True)
class CalibrationResult:
    calibrated: FittedModels
    report: ValidationReport
    predictions: pl.DataFrame  # cross-validated: ship_id, target, model, actual, predicted, low, high


def calibrate(
    frame: pl.DataFrame, settings: Settings, progress: Progress | None = None, fold_seed: int = 0
) -> CalibrationResult:
    """`frame` holds the chosen ships, with `ship_id` and every field."""
    progress = progress or (lambda done, steps: None)
    frame = in_fixed_order(frame)
    ships = ShipArrays.from_frame(frame)
    with ExitStack() as stack:
        shared = len(ships) >= _FEWEST_TO_SHARE and (os.cpu_count() or 1) > 1
        second = stack.enter_context(worker()) if shared else None  # it starts up while the folds are made
        sisters = sister_groups(ships)
        folds = rows_of_folds(sisters, fold_seed)
        stack.enter_context(threadpool_limits(1))
        fitted, found = _fit_and_validate(ships, sisters, folds, settings, second, progress)
    from regressions.fitting.coefficient_reports import without_refused
    from regressions.fitting.scoring import build_report  # imported late, so that fitting starts sooner

    found = found or [predictions(fitted.calibrated, ships, np.arange(0))]
    cross_validated = pl.concat(found).select(pl.lit(frame["ship_id"]).gather("row"), pl.exclude("row"))
    cross_validated = without_refused(cross_validated, frame, fitted.candidates.values())
    return CalibrationResult(
        fitted.calibrated, build_report(frame, fitted, cross_validated, len(folds)), cross_validated
    )


def _fit_and_validate(
    ships: ShipArrays,
    sisters: Array,
    folds: list[Array],
    settings: Settings,
    second: Worker | None,
    progress: Progress,
) -> tuple[FleetFit, list[pl.DataFrame]]:
    """The fit on all ships, and each fold's predictions. The worker starts from the last fold."""
    waiting = deque(range(len(folds)))
    found: dict[int, pl.DataFrame] = {}

    def delegate() -> None:
        while second and (fold := _taken(waiting.pop)) is not None:
            if (result := second.validate_fold(ships, sisters, folds[fold], settings)) is None:
                return
            found[fold] = result

    def validate(fold: int) -> None:
        found[fold] = validate_fold(ships, sisters, folds[fold], settings)
        progress(len(found), len(folds) + 1)

    helper = Thread(target=delegate, daemon=True)
    helper.start()
    while len(waiting) > bool(second) and (fold := _taken(waiting.popleft)) is not None:
        validate(fold)  # the worker does the last one while this process fits on all ships
    fitted = fit_all(ships, sisters, settings, final=True)
    helper.join()
    for undone in set(range(len(folds))) - found.keys():
        validate(undone)
    progress(len(folds) + 1, len(folds) + 1)
    return fitted, [found[fold] for fold in range(len(folds))]


def _taken(take: Callable[[], int]) -> int | None:
    try:
        return take()
    except IndexError:  # the other thread took the last one
        return None
