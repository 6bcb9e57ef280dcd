"""A new release's bundled fleet reaches an existing database."""

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import seeds
from tests.warehouse.store.helpers import ALDA, BREA, IMO, OTHER_IMO, csv_text, load, names, stored
from warehouse.frames import SHIP_SCHEMA
from warehouse.reading import read_ships
from warehouse.store import Store, bundled
from warehouse.store.merging import merge
from warehouse.store.versions import STATE_SCHEMA, VALUE_SCHEMA

CORA = ALDA | {"name": "Cora", "lpp_m": 178.0}


def as_loaded(*files):
    """Through the same reader and the same merge as a user's files."""
    nothing = pl.DataFrame(schema={"ship_id": pl.Int64, **STATE_SCHEMA})
    merged = merge(nothing, [read_ships(file) for file in files], 1)
    assert merged.errors == []
    return merged.changed.select(*VALUE_SCHEMA)


@pytest.fixture
def release(tmp_path, monkeypatch):
    file = tmp_path / "bundled.csv"
    monkeypatch.setattr(bundled, "FILES", [file, bundled.FILES[1]])

    def write(*ships):
        file.write_text(csv_text(*ships))
        as_loaded(file).drop("items").write_csv(file)

    return write


@pytest.fixture
def bundled_store(release, tmp_path):
    release(ALDA | {"imo": IMO}, BREA)
    store = Store(tmp_path / "bundled.duckdb")
    store.create()
    return store


def test_the_real_fleet_arrives_whole(tmp_path):
    store = Store(tmp_path / "fleet.duckdb")
    assert (store.create(), store.create()) == (True, False)
    assert store.ships().select(*SHIP_SCHEMA).equals(pl.read_csv(seeds.FLEET_CSV, schema=SHIP_SCHEMA))
    assert "Fishing gear: main winch" in store.ship_items(store.find_ship("Jocay"))["name"]


def test_the_files_are_just_as_the_reader_and_its_checks_would_leave_them():
    assert_frame_equal(bundled._read(), as_loaded(*bundled.FILES), check_exact=True)


def test_a_release_adds_corrects_and_withdraws(bundled_store, release):
    release(ALDA | {"imo": IMO, "beam_m": 32.26, "depth_m": None}, CORA)
    assert bundled_store.ships().select("name", "beam_m", "depth_m").rows() == [
        ("Alda", 32.26, None),
        ("Cora", 32.2, 19),
    ]
    assert [(c.kind, c.added, c.updated, c.deleted) for c in bundled_store.changes()] == [
        ("bundled", 2, 0, 0),
        ("bundled", 1, 1, 1),
    ]


def test_a_users_values_outlast_every_release(bundled_store, release):
    bundled_store.edit_ship(1, {"name": "Mine", "lightship_t": 10_000, "depth_m": None})
    bundled_store.exclude_ship(1, "Odd")
    for crew in (20, 21):
        release(ALDA | {"imo": IMO, "lightship_t": 11_000 + crew, "depth_m": 19.1, "crew": crew}, BREA)
        ship = stored(bundled_store, "Mine")
        assert [ship[n] for n in ("lightship_t", "depth_m", "excluded_reason", "crew")] == [
            10_000,
            None,
            "Odd",
            crew,
        ]


@pytest.mark.parametrize("correction", [{"crew": 20}, {"imo": OTHER_IMO}, {"name": "Brea II"}])
def test_a_deleted_ship_stays_deleted(bundled_store, release, correction):
    bundled_store.delete_ship(2)
    release(ALDA | {"imo": IMO}, BREA | correction)
    assert names(bundled_store) == ["Alda"]


def test_a_withdrawn_ship_stays_if_the_user_edited_it(bundled_store, release):
    bundled_store.edit_ship(2, {"crew": 20})
    release(ALDA | {"imo": IMO})
    assert names(bundled_store) == ["Alda", "Brea"]


def test_a_ship_that_the_user_had_first_only_has_its_gaps_filled_and_is_never_withdrawn(
    bundled_store, release
):
    load(bundled_store, CORA | {"lightship_t": 9_900})
    release(ALDA | {"imo": IMO}, BREA, CORA | {"crew": 20})
    assert bundled_store.ships().select("name", "lightship_t", "crew").rows()[2:] == [("Cora", 9_900, 20)]
    release(ALDA | {"imo": IMO}, BREA)
    assert "Cora" in names(bundled_store)


def test_a_value_of_the_users_stays_even_if_a_release_once_agreed_with_it(bundled_store, release):
    bundled_store.edit_ship(2, {"crew": 20})
    for crew in (20, 25):
        release(ALDA | {"imo": IMO}, BREA | {"crew": crew})
        assert stored(bundled_store, "Brea")["crew"] == 20


def test_a_correction_that_does_not_fit_the_users_values_is_left_out(bundled_store, release):
    bundled_store.edit_ship(2, {"draught_m": 15})
    release(ALDA | {"imo": IMO}, BREA | {"depth_m": 12})
    assert stored(bundled_store, "Brea")["depth_m"] == 19


def test_a_difference_follows_the_users_deadweight_and_the_releases_displacement(release, tmp_path):
    ship = ALDA | {"lightship_t": None, "deadweight_t": 46_000, "displacement_t": 56_500}
    release(ship)
    store = Store(tmp_path / "bundled.duckdb")
    store.create()
    store.edit_ship(1, {"deadweight_t": 45_900})
    for more in ({"displacement_t": 56_600}, {"displacement_t": 56_600, "crew": 20}):
        release(ship | more)
        assert stored(store, "Alda")["lightship_t"] == 10_700


def test_a_new_ship_that_would_duplicate_a_renamed_one_is_left_out(bundled_store, release):
    bundled_store.edit_ship(2, {"name": "Cora"})
    release(ALDA | {"imo": IMO}, BREA, CORA)
    load(bundled_store, ALDA | {"name": "Dora"})
    release(ALDA | {"imo": IMO}, BREA, CORA | {"crew": 20})
    assert bundled_store.ships().select("name", "crew").rows() == [
        (n, None) for n in ("Alda", "Cora", "Dora")
    ]


def test_an_empty_database_stays_empty(store, release):
    release(ALDA)
    assert names(store) == []


def test_an_older_release_leaves_the_fleet_alone(bundled_store, release, monkeypatch):
    monkeypatch.setattr(bundled, "_release", lambda: "0.0.9")
    release(CORA)
    assert names(bundled_store) == ["Alda", "Brea"]


def test_reading_an_up_to_date_database_writes_nothing(bundled_store):
    before = bundled_store.path.read_bytes()
    bundled_store.ships()
    assert bundled_store.path.read_bytes() == before
