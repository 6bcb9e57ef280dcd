"""An engine is used for one connection after another. Nothing may pass from one to the next."""

from contextlib import closing

import duckdb
import pytest

from tests.warehouse.store.helpers import ALDA, BREA, load, names
from tests.warehouse.store.test_files import execute
from tests.warehouse.store.test_format_1 import posix
from warehouse.store import Store, sql
from warehouse.store.sql import log_of


@pytest.fixture
def path(tmp_path):
    with closing(sql.connect(tmp_path / "it's.duckdb")) as connection:
        connection.execute("CREATE TABLE numbers AS SELECT 1 AS number")
    return tmp_path / "it's.duckdb"


def test_a_second_connection_starts_no_engine(path, monkeypatch):
    monkeypatch.delattr(duckdb, "connect")
    with closing(sql.connect(path, read_only=True)) as connection:
        assert sql.scalar(connection, "FROM numbers") == 1
        with pytest.raises(duckdb.Error, match="read-only"):
            connection.execute("DELETE FROM numbers")


def test_closing_rolls_back_and_releases_the_file(path):
    connection = sql.connect(path)
    connection.begin()
    connection.execute("INSERT INTO numbers VALUES (2)")
    unread = connection.sql("FROM numbers")
    connection.close()
    connection.close()
    assert execute(path, "UPDATE numbers SET number = 3") == [(1,)]
    assert [file.name for file in path.parent.iterdir()] == [path.name]
    with closing(sql.connect(path)) as connection:
        assert sql.scalar(connection, "FROM numbers") == 3
    del unread


def test_two_open_connections_keep_to_their_own_files(path):
    with closing(sql.connect(path)) as first, closing(sql.connect(path.with_name("other.duckdb"))) as second:
        second.execute("CREATE TABLE numbers AS SELECT 5")
        assert [sql.scalar(one, "FROM numbers") for one in (first, second)] == [1, 5]


@posix
def test_a_database_works_in_a_folder_with_a_question_mark(tmp_path):
    store = Store(tmp_path / "wh?t" / "ever" / "new.duckdb")
    store.create(bundled=False)
    load(store, ALDA)
    backup = store.backup()
    load(store, BREA)
    assert names(store) == ["Alda", "Brea"]
    store.restore(backup)
    assert names(store) == ["Alda"]


@posix
def test_the_log_of_a_file_with_a_question_mark_is_found(tmp_path):
    with closing(sql.connect(tmp_path / "wh?t.duckdb")) as connection:
        connection.execute("CREATE TABLE numbers AS SELECT 1")
        assert log_of(tmp_path / "wh?t.duckdb").exists()
