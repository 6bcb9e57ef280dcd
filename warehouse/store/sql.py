"""Connections, and frames in and out of them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import duckdb
import polars as pl

Connection = duckdb.DuckDBPyConnection

_CONFIG: dict[str, Any] = {
    "storage_compatibility_version": "v1.0.0",  # so that 1.x clients can query the file
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
}


class _Stream:
    """A frame seen only as an Arrow stream, which DuckDB reads without importing pyarrow."""

    def __init__(self, rows: pl.DataFrame) -> None:
        self.rows = rows

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.rows.__arrow_c_stream__(requested_schema)


def connect(path: Path | None = None, *, read_only: bool = False) -> Connection:
    """A connection to a file, or to nothing but memory."""
    # Without the prefix, DuckDB chooses a reader by the file's name and content.
    name = f"duckdb:{path}" if path else ":memory:"
    connection = duckdb.connect(name, read_only=read_only, config=_CONFIG)
    connection.execute("SET enable_progress_bar = false")  # it would be drawn on standard output
    return connection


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
