"""Connections, and frames in and out of them."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import duckdb
import polars as pl

_CONFIG: dict[str, Any] = {
    "storage_compatibility_version": "v1.0.0",  # so that 1.x clients can query the file
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
}


# Starting DuckDB takes several times as long as opening a file in it, so an engine is used again. An idle one
# has no file open. They are kept by process id, because an engine's threads do not survive a fork.
_idle_engines: dict[int, list[duckdb.DuckDBPyConnection]] = {}
_MOST_IDLE = 2
_NO_PROGRESS_BAR = "SET enable_progress_bar = false"  # it would be drawn on standard output


class Connection:
    """One file, in an engine that nothing else uses until the connection is closed."""

    def __init__(self, engine: duckdb.DuckDBPyConnection, *, reusable: bool) -> None:
        self._engine: duckdb.DuckDBPyConnection | None = engine
        self._reusable = reusable
        self._cursor = cursor = engine.cursor()
        self.execute, self.sql = cursor.execute, cursor.sql
        self.register, self.unregister = cursor.register, cursor.unregister
        self.begin, self.commit, self.rollback = cursor.begin, cursor.commit, cursor.rollback

    def close(self) -> None:
        """Release the file. What was not committed is rolled back."""
        self._cursor.close()
        engine, self._engine = self._engine, None
        if engine is None:
            return
        idle = _idle_engines.setdefault(os.getpid(), [])
        if self._reusable and len(idle) < _MOST_IDLE:
            with suppress(duckdb.Error):  # after a failed write; the commits are safe in the log
                engine.execute("DETACH store")
                idle.append(engine)
                return
        engine.close()


class _Stream:
    """A frame seen only as an Arrow stream, which DuckDB reads without importing pyarrow."""

    def __init__(self, rows: pl.DataFrame) -> None:
        self.rows = rows

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.rows.__arrow_c_stream__(requested_schema)


def connect(path: Path | None = None, *, read_only: bool = False) -> Connection:
    """A connection to a file, or to nothing but memory."""
    try:
        engine = _idle_engines[os.getpid()].pop()
    except LookupError:
        engine = duckdb.connect(":memory:", config=_CONFIG)
        engine.execute(_NO_PROGRESS_BAR)
    try:
        if path:
            engine.execute(attaching(path, "store", read_only=read_only))
        connection = Connection(engine, reusable=path is not None)
        connection.execute(f"{_NO_PROGRESS_BAR}; USE {'store' if path else 'memory'}")
    except BaseException:
        engine.close()
        raise
    return connection


def log_of(path: Path) -> Path:
    """DuckDB's write-ahead log, which holds the latest commits after a crash.

    DuckDB takes a "?" for the start of a URL's query, so the log of a?b/c is a.wal?b/c, in another folder.
    """
    start, mark, rest = str(path).removeprefix(path.anchor).partition("?")  # Windows's anchor may have one
    return Path(f"{path.anchor}{start}.wal{mark}{rest}")


def attaching(path: Path, name: str, *, read_only: bool = False) -> str:
    """The statement that opens a file under a name."""
    if not read_only and path.parent.is_dir():
        log_of(Path(os.path.realpath(path))).parent.mkdir(parents=True, exist_ok=True)
    quoted = str(path).replace("'", "''")  # ATTACH takes no parameters
    # Without the type, DuckDB chooses a reader by the file's name and content.
    return f"ATTACH '{quoted}' AS {name} (TYPE duckdb, READ_ONLY {read_only})"


@contextmanager
def transaction(connection: Connection) -> Iterator[Connection]:
    connection.begin()
    try:
        yield connection
        connection.commit()
    except BaseException:
        with suppress(duckdb.Error):  # a failed commit has rolled back already
            connection.rollback()
        raise


def storable(text: str) -> str:
    """Undecodable bytes in a file name or an argument arrive as surrogates, which no database takes."""
    return text.encode(errors="replace").decode()


def _bound(parameters: Iterable[object]) -> list[object]:
    return [storable(value) if isinstance(value, str) else value for value in parameters]


def frame(connection: Connection, query: str, parameters: Sequence[object] = ()) -> pl.DataFrame:
    """The result of a query. Unlike `.pl()`, this does not import pyarrow."""
    return pl.DataFrame(connection.sql(query, params=_bound(parameters) or None))


def scalar(connection: Connection, query: str, parameters: Sequence[object] = ()) -> Any:
    """The first value of the result, or None where there is no row."""
    rows = connection.execute(query, _bound(parameters)).fetchall()
    return rows[0][0] if rows else None


def insert(connection: Connection, table: str, rows: pl.DataFrame, select: str = "*") -> None:
    connection.register("incoming", _Stream(rows))
    connection.execute(f"INSERT INTO {table} BY NAME SELECT {select} FROM incoming")
    connection.unregister("incoming")


def insert_row(connection: Connection, table: str, **values: object) -> None:
    """One row, stamped with the time in UTC."""
    values["created_at"] = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    marks = ", ".join("?" * len(values))
    connection.execute(f"INSERT INTO {table} ({', '.join(values)}) VALUES ({marks})", _bound(values.values()))


def records(connection: Connection, query: str, parameters: Sequence[object] = ()) -> list[dict[str, Any]]:
    """Rows by column name, with their times marked as UTC."""
    rows = frame(connection, query, parameters)
    return [
        {name: v.replace(tzinfo=UTC) if isinstance(v, datetime) else v for name, v in row.items()}
        for row in rows.iter_rows(named=True)
    ]


def next_id(connection: Connection, table: str, column: str) -> int:
    return scalar(connection, f"SELECT coalesce(max({column}), 0) + 1 FROM {table}")


def set_setting(connection: Connection, key: str, value: object) -> None:
    connection.execute("INSERT OR REPLACE INTO lightship_meta VALUES (?, ?)", [key, str(value)])
