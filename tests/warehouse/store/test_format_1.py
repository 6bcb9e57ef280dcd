"""A database of the first released format, whose designs have no results."""

import gzip
import sys
import tempfile
from pathlib import Path

import pytest

from tests.warehouse.found import refused
from tests.warehouse.store.test_files import execute
from tests.warehouse.store.test_processes import child
from warehouse.errors import StoreError
from warehouse.store import Store

RELEASED = min((Path(__file__).parents[2] / "formats" / "data").iterdir()) / "lightship.duckdb.gz"
VERSION = "SELECT value FROM lightship_meta WHERE key = 'schema_version'"
VIEWS = ("designs", "calibrations", "calibration_ships", "predictions")
posix = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX locks and permissions")


def old_store(folder, name="old.duckdb"):
    Path(folder, name).write_bytes(gzip.decompress(RELEASED.read_bytes()))
    return Store(Path(folder, name))


def contents(path):
    return [
        execute(path, f"SELECT md5(list(t::VARCHAR ORDER BY t::VARCHAR)::VARCHAR) FROM {v} t") for v in VIEWS
    ]


def test_it_is_backed_up_once_and_migrated_whole(tmp_path):
    store = old_store(tmp_path)
    before = contents(store.path)
    assert {record.results for record in store.design_revisions("coaster")} == {None}
    assert contents(store.path) == before
    store.save_design("New", "", based_on=None, results={"calibration": 1})
    assert store.design("New").results == {"calibration": 1}
    (backup,) = tmp_path.glob("old.schema-1-*.duckdb")
    assert (execute(backup, VERSION), contents(backup)) == ([("1",)], before)


def test_a_backup_of_it_is_restored_and_stays_unchanged(store, tmp_path):
    backup = old_store(tmp_path, "monday.duckdb").path
    store.restore(backup)
    latest = store.design("coaster").revision
    assert store.save_design("coaster", "", based_on=latest, results={"calibration": 1}) == latest + 1
    assert backup.read_bytes() == gzip.decompress(RELEASED.read_bytes())


@posix
def test_in_a_read_only_folder_it_is_read_but_not_changed():
    with tempfile.TemporaryDirectory() as folder:  # pytest's own folders are closed to other users
        store = old_store(folder)
        with child("old_without_rights", store) as process:
            assert process.stdout.read().split() == ["None", "access_denied", "access_denied"]
        assert [file.name for file in Path(folder).iterdir()] == ["old.duckdb"]
        assert store.path.read_bytes() == gzip.decompress(RELEASED.read_bytes())


@posix
def test_while_a_client_reads_it_the_migration_waits(tmp_path):
    store = old_store(tmp_path)
    with child("hold", store, True):
        assert store.design("coaster").results is None
        with refused("held", StoreError):
            store.save_design("New", "", based_on=None)
        assert not list(tmp_path.glob("*.schema-*"))
    assert store.save_design("New", "", based_on=None) == 1
