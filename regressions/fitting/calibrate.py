"""Calibrate: validate on folds, fit on all, and report."""

import os
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from threadpoolctl import threadpool_limits

from regressions.calibrated import Calibrated
from regressions.fitting.folds import held_out_rows, in_fixed_order, sister_groups
from regressions.fitting.reporting import build_report
from regressions.fitting.validation import fit_all, predictions, validate_fold
from regressions.report import Report
from regressions.settings import Settings
from regressions.ships import Ships

Progress = Callable[[int, int], None]  # steps done, of so many
_MOST_WORKERS = 2  # each holds a copy of the fleet


@dataclass(frozen=True)
class Outcome:
    calibrated: Calibrated
    report: Report
    predictions: pl.DataFrame  # out of sample: ship_id, target, model, actual, predicted, low, high


def calibrate(
    frame: pl.DataFrame, settings: Settings, progress: Progress | None = None, fold_seed: int = 0
) -> Outcome:
    """`frame` holds the chosen ships, with `ship_id` and every field."""
    frame = in_fixed_order(frame)
    ships = Ships.from_frame(frame)
    groups = sister_groups(ships)
    folds = held_out_rows(groups, fold_seed)
    workers = min(_MOST_WORKERS, os.cpu_count() or 1)
    with threadpool_limits(1), ThreadPoolExecutor(workers) as pool:
        final = pool.submit(fit_all, ships, groups, settings)
        tests = [pool.submit(validate_fold, ships, groups, rows, settings) for rows in folds]
        jobs: list[Future[Any]] = [final, *tests]
        try:
            for done, _ in enumerate(as_completed(jobs), 1):
                if progress:
                    progress(done, len(jobs))
        finally:
            pool.shutdown(cancel_futures=True)
    fitted = final.result()
    found = [test.result() for test in tests] or [predictions(fitted.calibrated, ships, np.arange(0))]
    held_out = pl.concat(found).select(pl.lit(frame["ship_id"]).gather("row"), pl.exclude("row"))
    return Outcome(fitted.calibrated, build_report(frame, fitted, held_out, len(folds)), held_out)
