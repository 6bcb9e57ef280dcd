"""Any series of loads, with every mixture of names, years and numbers."""

import shutil
import tempfile
from pathlib import Path

import polars as pl
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.simulate import simulated_fleet
from tests.warehouse.store.helpers import IMO, OTHER_IMO
from warehouse.checks import check_ships
from warehouse.frames import ship_frame
from warehouse.reading import Reading
from warehouse.reading.result import ITEM_ROW_SCHEMA
from warehouse.store import Store

ROWS = st.fixed_dictionaries(
    {
        "name": st.sampled_from(["Alda", "Brea"]),
        "ship_type": st.just("tanker"),
        "imo": st.sampled_from([None, IMO, OTHER_IMO]),
        "year_built": st.sampled_from([None, 2010]),
        "deadweight_t": st.sampled_from([None, 46_000, 45_000]),
        "displacement_t": st.sampled_from([None, 56_500]),
    }
)


def as_file(ship):
    rows = ship_frame([ship]).with_columns(excluded_reason=pl.lit(None, pl.String), row=pl.lit(2, pl.Int64))
    return Reading("fleet.csv", rows, pl.DataFrame(schema=ITEM_ROW_SCHEMA), [], [], [])


@settings(max_examples=6, deadline=None, derandomize=True, database=None)
@given(st.lists(st.lists(ROWS, min_size=1, max_size=4), min_size=2, max_size=2))
def test_a_load_repeats_without_effect_and_undoes_exactly(empty_database, loads):
    with tempfile.TemporaryDirectory() as folder:
        store = Store(shutil.copyfile(empty_database, Path(folder, "fleet.duckdb")))
        with store.session():
            for rows in loads:
                before, files = store.ships(), list(map(as_file, rows))
                result = store.load(files, skip_invalid=True)
                again = store.load(files, dry_run=True)
                assert result.rejected or (again.added, again.updated, again.rejected) == (0, 0, [])
            ships = store.ships()
            assert ships["imo"].drop_nulls().is_unique().all()
            namesake = pl.struct("name", "year_built").is_duplicated()
            assert ships.filter(namesake, pl.col("imo").is_null()).is_empty()
            if result.added + result.updated:
                store.undo()
            assert store.ships().equals(before)


def test_the_simulated_fleet_is_valid_distinct_and_repeatable():
    fleet = simulated_fleet(1000, seed=1)
    errors, warnings = check_ships(fleet.with_row_index("row"), lambda row, field: field)
    assert errors == []
    assert "imo" not in {warning.field for warning in warnings}
    assert fleet["imo"].is_unique().all()
    assert fleet.equals(simulated_fleet(1000, seed=1))
