"""Calibrate: cross-validate, fit on all ships, and score."""

import os
from collections import deque
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from threading import Thread
from typing import TYPE_CHECKING

import numpy as np
import polars as pl
from threadpoolctl import threadpool_limits

from regressions.fitted_models import FittedModels
from regressions.fitting.folds import in_fixed_order, rows_of_folds, sister_groups
from regressions.fitting.left_out import left_out_rows
from regressions.fitting.validation import FleetFit, fit_all, predictions
from regressions.fitting.worker import Worker, worker
from regressions.scores import ValidationReport
from regressions.settings import Settings
from regressions.ship_arrays import Array, ShipArrays

if TYPE_CHECKING:
    from regressions.fitting.estimator import Tested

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
        left_out = left_out_rows(frame, sisters)
        stack.enter_context(threadpool_limits(1))
        fitted, tested = _fit_and_validate(
            ships, sisters, folds, [*left_out.values()], settings, second, progress
        )
    from regressions.fitting.coefficient_reports import without_refused
    from regressions.fitting.scoring import build_report  # imported late, so that fitting starts sooner

    def with_ids(found: pl.DataFrame) -> pl.DataFrame:
        return found.select(pl.lit(frame["ship_id"]).gather("row"), pl.exclude("row"))

    of_folds, of_left_out = tested[: len(folds)], tested[len(folds) :]
    found = [one.predictions for one in of_folds] or [predictions(fitted.calibrated, ships, np.arange(0))]
    cross_validated = without_refused(with_ids(pl.concat(found)), frame, fitted.candidates.values())
    by_scope = {scope: one.predictions for scope, one in zip(left_out, of_left_out, strict=True)}
    report = build_report(frame, fitted, cross_validated, [one.error_pct for one in of_folds], by_scope)
    return CalibrationResult(fitted.calibrated, report, cross_validated)


def _fit_and_validate(
    ships: ShipArrays,
    sisters: Array,
    folds: list[Array],
    left_out: list[Array],
    settings: Settings,
    second: Worker | None,
    progress: Progress,
) -> tuple[FleetFit, list["Tested"]]:
    """The fit on all ships; and the test of each fold, then of each set that is left out.

    The short tests come last, so that both processes end together.
    """
    from regressions.fitting.estimator import Calibrator, ProcessCalibrator, validate_fold  # slow to import

    tests = [(rows, settings, Calibrator) for rows in folds]
    tests += [(rows, settings, ProcessCalibrator) for rows in left_out]
    waiting = deque(range(len(tests)))
    found: dict[int, Tested] = {}

    def delegate() -> None:
        while second and (test := _taken(waiting.popleft)) is not None:
            if (result := second.validate_fold(ships, sisters, *tests[test])) is None:
                return
            found[test] = result

    def validate(test: int) -> None:
        found[test] = validate_fold(ships, sisters, *tests[test])
        progress(len(found) + 1, len(tests) + 1)

    helper = Thread(target=delegate, daemon=True)
    helper.start()
    fitted = fit_all(ships, sisters, settings, final=True)
    progress(len(found) + 1, len(tests) + 1)
    while (test := _taken(waiting.popleft)) is not None:
        validate(test)
    helper.join()
    for undone in set(range(len(tests))) - found.keys():
        validate(undone)
    progress(len(tests) + 1, len(tests) + 1)
    return fitted, [found[test] for test in range(len(tests))]


def _taken(take: Callable[[], int]) -> int | None:
    try:
        return take()
    except IndexError:  # the other thread took the last one
        return None
