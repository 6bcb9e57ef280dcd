"""The database as a file: foreign and damaged ones, backups, migrations, and the public views."""

import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import duckdb
import pytest

from tests.warehouse.found import refused
from tests.warehouse.store.helpers import ALDA, BREA, csv_text, load, names, save_calibration
from warehouse.errors import StoreError
from warehouse.fields import FIELDS
from warehouse.frames import SHIP_SCHEMA
from warehouse.store import Store, default_path, schema


def execute(path, query):
    with duckdb.connect(str(path)) as connection:
        return connection.execute(query).fetchall()


def sqlite_file(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE ships (name)")


def scramble(path):
    content = path.read_bytes()
    path.write_bytes(content[:12_288] + bytes(b ^ 1 for b in content[12_288:20_000]) + content[20_000:])


SPOILERS = {
    "text": lambda path: path.write_text(csv_text(ALDA)),
    "sqlite": sqlite_file,
    "another program's": lambda path: execute(path, "DROP TABLE lightship_meta"),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:20_000]),
    "scrambled": scramble,
}


@pytest.mark.parametrize("spoil", SPOILERS.values(), ids=SPOILERS)
def test_a_damaged_or_foreign_file_is_refused_untouched_and_can_be_restored_over(store, spoil):
    store.add_ship(ALDA)
    backup = store.backup()
    spoil(store.path)
    spoilt = store.path.read_bytes()
    for job in (store.ships, store.backup, lambda: store.add_ship(BREA)):
        with refused("damaged_database", StoreError, file=str(store.path)):
            job()
    with refused("damaged_backup"):
        Store(backup).restore(store.path)
    assert store.restore(backup).read_bytes() == spoilt
    assert names(store) == ["Alda"]


def test_a_backup_that_is_damaged_deep_inside_is_not_restored(store):
    store.add_ship(ALDA | {"note": "A needle to find"})
    backup = store.backup()
    content = backup.read_bytes()
    assert b"A needle" in content
    backup.write_bytes(content.replace(b"A needle", b"A noodle"))
    with refused("damaged_backup", file=str(backup)):
        store.restore(backup)


@pytest.mark.parametrize(
    "name", ["it's a.b.csv", "main.db", "memory", "ships.duckdb", "original.db", "añ?#*.db"]
)
def test_any_file_name_will_do(tmp_path, name):
    store = Store(tmp_path / "new folder" / name)
    store.create(bundled=False)
    store.add_ship(ALDA)
    assert names(Store(store.backup())) == ["Alda"]


def test_paths_that_cannot_be_a_database(store, tmp_path):
    for job, code in (
        (Store(tmp_path).ships, "is_a_folder"),
        (Store(tmp_path / "missing.duckdb").ships, "no_database"),
        (Store(store.path / "inner.duckdb").create, "path_not_a_folder"),
    ):
        with refused(code, StoreError):
            job()


def test_a_newer_database_is_refused_byte_for_byte_untouched(store, tmp_path):
    execute(store.path, "UPDATE lightship_meta SET value = '999' WHERE key = 'schema_version'")
    before = store.path.read_bytes()
    for job in (store.ships, lambda: load(store, ALDA), lambda: Store(tmp_path / "b.db").restore(store.path)):
        with refused("newer_database", StoreError):
            job()
    assert not store.create()
    assert store.path.read_bytes() == before


def test_messages_call_a_backup_by_the_given_name(store, tmp_path):
    upload = store.backup(tmp_path / "upload")
    execute(upload, "UPDATE lightship_meta SET value = '999' WHERE key = 'schema_version'")
    with refused("newer_database", StoreError, file="office.duckdb"):
        store.restore(upload, name="office.duckdb")
    upload.write_text("Not a database")
    with refused("damaged_backup", file="office.duckdb"):
        store.restore(upload, name="office.duckdb")


def test_restore_brings_back_everything_and_keeps_what_it_replaces(store, tmp_path):
    load(store, ALDA)
    save_calibration(store)
    store.save_design("Hull", "a", based_on=None)
    backup = store.backup(tmp_path / "copy.duckdb")
    load(store, BREA)
    kept = store.restore(backup)
    assert (names(store), names(Store(kept))) == (["Alda"], ["Alda", "Brea"])
    assert (store.calibration().label, store.design("Hull").toml) == ("first", "a")
    assert store.undo().deleted == 1


def test_a_backup_overwrites_nothing_unasked(store, tmp_path):
    first, second = store.backup(), store.backup(tmp_path)
    assert first != second
    for target, code in ((first, "file_exists"), (tmp_path / "no" / "b.db", "no_folder")):
        with refused(code):
            store.backup(target)
    with refused("target_is_database"):
        store.backup(store.path, overwrite=True)
    assert store.backup(first, overwrite=True) == first


def leave_in_the_log(store):
    """As after a crash: a commit that is in the write-ahead log alone."""
    with duckdb.connect(str(store.path)) as connection:
        connection.execute("PRAGMA disable_checkpoint_on_shutdown")
        connection.execute("INSERT INTO stored_designs VALUES ('Late', 1, now(), '', 'a', NULL)")
    assert Path(f"{store.path}.wal").exists()


def test_commits_in_the_log_reach_a_backup_and_stay_with_a_replaced_database(store):
    early = store.backup()
    leave_in_the_log(store)
    assert len(Store(store.backup()).designs()) == 1
    kept = store.restore(early)
    assert (len(store.designs()), len(Store(kept).designs())) == (0, 1)


def test_the_log_of_a_removed_database_does_not_enter_a_new_one(store):
    leave_in_the_log(store)
    store.path.unlink()
    store.create(bundled=False)
    assert store.designs() == []


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    def add_migration(text):
        (tmp_path / "next.sql").write_text(text)
        monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, tmp_path / "next.sql"])

    return add_migration


def test_a_migration_takes_a_backup_first(store, next_release):
    load(store, ALDA)
    next_release("ALTER TABLE stored_designs ADD COLUMN author VARCHAR;")
    assert names(store) == names(store) == ["Alda"]
    (backup,) = store.path.parent.glob("fleet.schema-*.duckdb")
    assert execute(backup, "SELECT name FROM ships") == [("Alda",)]
    query = "SELECT count(*) FROM duckdb_columns() WHERE column_name = 'author'"
    assert (execute(backup, query), execute(store.path, query)) == ([(0,)], [(1,)])


def test_a_migration_that_fails_changes_nothing(store, next_release, monkeypatch):
    load(store, ALDA)
    next_release("DELETE FROM stored_ship_versions; SELECT error('halfway');")
    with refused("system_error", StoreError) as problems:
        store.ships()
    assert "halfway" in problems[0].values["cause"]
    monkeypatch.undo()
    assert names(store) == ["Alda"]


@pytest.mark.parametrize(
    "table", ["stored_ship_versions", "stored_bundled_ships", "stored_calibration_ships"]
)
def test_the_migrations_give_every_declared_field_its_column(store, table):
    bookkeeping = {
        "ship_id",
        "calibration_id",
        "change_id",
        "items",
        "excluded_reason",
        "deleted",
        "fingerprint",
    }
    with duckdb.connect(str(store.path)) as connection:
        columns = connection.table(table).pl().schema
    assert {name: kind for name, kind in columns.items() if name not in bookkeeping} == dict(SHIP_SCHEMA)


def test_the_views_are_as_documented(store):
    page = (Path(__file__).parents[3] / "docs" / "database.md").read_text(encoding="utf-8")
    documented = {
        view: set(re.findall(r"`(\w+)`", columns)) | (set(FIELDS) if "the fields" in columns else set())
        for view, columns in re.findall(r"^\| `(\w+)` \| [^|]+ \| (.+) \|$", page, re.MULTILINE)
    }
    query = """SELECT view_name, list(column_name) FROM duckdb_views() v
        JOIN duckdb_columns() ON view_oid = table_oid
        WHERE NOT v.internal AND view_name NOT LIKE 'stored%' GROUP BY view_name"""
    assert {view: set(columns) for view, columns in execute(store.path, query)} == documented
    load(store, ALDA)
    (example,) = re.findall(r"```sql\n(.*?)```", page, re.DOTALL)
    assert execute(store.path, example) == [("tanker", 1, round(10_500 / (174 * 32.2 * 19), 3))]


def test_older_duckdb_clients_can_open_a_database_and_its_backup(store):
    for path in (store.path, store.backup()):
        assert int.from_bytes(path.read_bytes()[12:20], "little") == 64  # the oldest storage version


def test_a_moved_database_still_works(store, tmp_path):
    load(store, ALDA)
    assert names(Store(shutil.move(store.path, tmp_path / "other.duckdb"))) == ["Alda"]


def test_the_default_path(monkeypatch):
    monkeypatch.setenv("LIGHTSHIP_DB", "office.duckdb")
    assert default_path() == Path("office.duckdb")
    monkeypatch.delenv("LIGHTSHIP_DB")
    assert default_path().parts[-2:] == ("lightship", "lightship.duckdb")


def test_reading_imports_nothing_slow(store):
    save_calibration(store)
    script = """import sys; from warehouse.store import Store
store = Store(sys.argv[1]); store.ships("tug"); store.calibration(); store.calibration_ships(1)
print({"pandas", "pyarrow", "warehouse.reading"} & set(sys.modules))"""
    assert subprocess.check_output([sys.executable, "-c", script, store.path], text=True) == "set()\n"
