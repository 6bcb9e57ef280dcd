"""The real fleet reaches a database that was made when it was smaller, and the user is told."""

import polars as pl
import pytest

import seeds
from lightship.calibration import stored_calibration
from lightship.estimate.warnings import calibration_warnings
from tests import bundled_fleet
from tests.warehouse.store.test_files import execute
from tests.warehouse.store.test_format_1 import old_store
from warehouse.frames import SHIP_SCHEMA
from warehouse.store import Store, bundled

EARLIER_SHIPS = 585  # the first rows of the file
FLEET = pl.read_csv(seeds.FLEET_CSV, schema=SHIP_SCHEMA)


@pytest.fixture
def earlier_store(tmp_path, monkeypatch):
    """With an edit, an exclusion and a deletion. Two of those ships have namesakes among the later ones."""
    FLEET.head(EARLIER_SHIPS).write_csv(tmp_path / "earlier.csv")
    with monkeypatch.context() as earlier:
        earlier.setattr(bundled, "FILES", [tmp_path / "earlier.csv", *bundled.FILES[1:]])
        store = Store(tmp_path / "earlier.duckdb")
        store.create()
        with store.session():
            store.edit_ship(store.find_ship("Germes"), {"lightship_t": 2000})
            store.exclude_ship(store.find_ship("9657961"), "Converted")
            store.delete_ship(store.find_ship("Phoenix I"))
            before = store.ships()
    return store, before


def test_the_later_ships_are_added_and_the_users_work_stays(earlier_store):
    store, before = earlier_store
    after = store.ships()
    assert after.head(before.height).equals(before)
    assert after.slice(before.height).select(*SHIP_SCHEMA).equals(FLEET.slice(EARLIER_SHIPS))


def test_a_database_of_format_1_gets_them_and_its_estimates_say_so(tmp_path):
    store = old_store(tmp_path)
    own = execute(store.path, "SELECT ship_id, lightship_t, excluded_reason FROM ships ORDER BY ship_id")
    # The sample was made empty and then loaded. These settings mark one that started with a bundled fleet.
    execute(
        store.path, "INSERT INTO lightship_meta VALUES ('bundled_hash', ''), ('bundled_release', '0.1.0')"
    )
    execute(store.path, "UPDATE stored_calibrations SET created_at = '2020-01-01'")
    with store.session():
        ships, calibration = store.ships(), stored_calibration(store)
        warning = next(calibration_warnings(calibration))
    assert ships.select("ship_id", "lightship_t", "excluded_reason").rows()[: len(own)] == own
    assert set(FLEET["imo"]) <= set(ships["imo"])
    assert bundled_fleet.SHIPS <= ships.height < bundled_fleet.SHIPS + len(own)
    assert (calibration.id, warning.code) == (1, "calibration_out_of_date")
    assert warning.values["count"] == ships.height - len(own)


def test_the_doubtful_centres_are_kept_and_marked():
    high = FLEET.filter(pl.col("lightship_kg_m") > 0.8 * pl.col("depth_m"), ship_type="bulk_carrier")
    assert high.select(pl.col("note").str.contains("doubtful"), "confidence").rows() == [(True, "low")] * 2
