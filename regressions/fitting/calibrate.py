"""Calibrate: validate on folds, fit on all, and report."""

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
from regressions.fitting.folds import held_out_rows, in_fixed_order, sister_groups
from regressions.fitting.validation import Fitted, fit_all, predictions, validate_fold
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
    predictions: pl.DataFrame  # out of sample: ship_id, target, model, actual, predicted, low, high


def calibrate(
    frame: pl.DataFrame, settings: Settings, progress: Progress | None = None, fold_seed: int = 0
) -> CalibrationResult:
    """`frame` holds the chosen ships, with `ship_id` and every field."""
    progress = progress or (lambda done, steps: None)
    frame = in_fixed_order(frame)
    ships = ShipArrays.from_frame(frame)
    with ExitStack() as stack:
        shared = len(ships) >= _FEWEST_TO_SHARE and (os.cpu_count() or 1) > 1
        second = stack.enter_context(worker()) if shared else None  # it starts up while the folds are dealt
        groups = sister_groups(ships)
        folds = held_out_rows(groups, fold_seed)
        stack.enter_context(threadpool_limits(1))
        fitted, found = _fit_and_validate(ships, groups, folds, settings, second, progress)
    from regressions.fitting.scoring import build_report  # its libraries would have held up the start

    found = found or [predictions(fitted.calibrated, ships, np.arange(0))]
    held_out = pl.concat(found).select(pl.lit(frame["ship_id"]).gather("row"), pl.exclude("row"))
    return CalibrationResult(fitted.calibrated, build_report(frame, fitted, held_out, len(folds)), held_out)


def _fit_and_validate(
    ships: ShipArrays,
    groups: Array,
    folds: list[Array],
    settings: Settings,
    second: Worker | None,
    progress: Progress,
) -> tuple[Fitted, list[pl.DataFrame]]:
    """The fit on all ships, and each fold's predictions. The worker takes folds from the far end."""
    waiting = deque(range(len(folds)))
    found: dict[int, pl.DataFrame] = {}

    def delegate() -> None:
        while second and (fold := _taken(waiting.pop)) is not None:
            if (result := second.validate_fold(ships, groups, folds[fold], settings)) is None:
                return
            found[fold] = result

    def validate(fold: int) -> None:
        found[fold] = validate_fold(ships, groups, folds[fold], settings)
        progress(len(found), len(folds) + 1)

    helper = Thread(target=delegate, daemon=True)
    helper.start()
    while len(waiting) > bool(second) and (fold := _taken(waiting.popleft)) is not None:
        validate(fold)  # the last is left to the worker, beside the fit on all
    fitted = fit_all(ships, groups, settings)
    helper.join()
    for undone in set(range(len(folds))) - found.keys():
        validate(undone)
    progress(len(folds) + 1, len(folds) + 1)
    return fitted, [found[fold] for fold in range(len(folds))]


def _taken(take: Callable[[], int]) -> int | None:
    try:
        return take()
    except IndexError:  # the other side took the last
        return None
