import numpy as np
import polars as pl
import pytest

from lightship.present.left_out import left_out_label
from regressions.fitting.estimator import ProcessCalibrator, validate_fold
from regressions.fitting.folds import sister_groups
from regressions.fitting.left_out import left_out_rows
from regressions.fitting.scoring import left_out_scores
from regressions.settings import Settings
from regressions.ship_arrays import ShipArrays
from tests.regressions.fleets import power_law_fleet

SOURCES = ["Yard: A, list 1"] * 20 + ["Yard: A; list 2"] * 20 + [None] * 40 + ["Few"] * 10 + ["Most"] * 130


def fleet():
    """The ships of Yard A are 20 % heavier than the others."""
    return power_law_fleet(220, spread=0.02).with_columns(
        pl.col("lightship_t") * pl.when(pl.col("ship_id") <= 40).then(1.2).otherwise(1),
        source=pl.Series(SOURCES),
        year_built=pl.Series([1989, 1990, 1999, 2010, None] * 44),
    )


def test_the_sources_and_eras_that_are_large_enough_and_leave_enough():
    found = left_out_rows(fleet(), np.arange(220))
    assert {str(left_out_label(scope)): len(rows) for scope, rows in found.items()} == {
        "Ships without a source": 40,
        "Yard: A": 40,
        "Built until 1989": 44,
        "Built 1990 to 1999": 88,
        "Built from 2010": 44,
    }


def test_a_source_that_is_left_out_shows_its_whole_bias():
    ships = ShipArrays.from_frame(fleet())
    tested = validate_fold(ships, sister_groups(ships), np.arange(40), Settings(), ProcessCalibrator)
    scores = left_out_scores({"source:Yard: A": tested.predictions})
    assert [(one.model, one.ships) for one in scores] == [
        ("gaussian_process", 40),
        ("gaussian_process_early", 40),
    ]
    assert scores[0].bias_pct == pytest.approx(100 * (1 / 1.2 - 1), abs=1.5)
    assert scores[0].error_pct == pytest.approx(tested.error_pct, abs=1e-3)


def test_the_sisters_of_the_ships_that_are_left_out_are_left_out_too():
    twins = pl.concat([fleet(), fleet().head(40).with_columns(pl.col("lightship_t") * 3)])
    found = [
        validate_fold(ships, sister_groups(ships), np.arange(40), Settings(), ProcessCalibrator).error_pct
        for ships in map(ShipArrays.from_frame, (fleet(), twins))
    ]
    assert found[0] == pytest.approx(found[1])
