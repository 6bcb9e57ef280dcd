"""Turns what DuckDB and the file system raise into a plain message with the fix."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from warehouse.errors import LightshipError, StoreError


class ConflictError(LightshipError):
    """Someone else changed the same thing meanwhile. Nothing was stored."""


class HeldError(StoreError):
    """Another program has the database open."""


class DamagedError(StoreError):
    """The file is damaged, or was never a Lightship database."""


_HELD = "is held by another program, such as a SQL client or a notebook. Close it there and try again."
_FULL = "could not be written: the disk is full. Free some space and try again."
_DENIED = (
    "cannot be used: the file or its folder is read-only, or not yours. "
    "Change its permissions, or choose another place."
)
_NO_FOLDER = "cannot be used: a part of its path is not a folder. Choose another place."
_FOLDER = "is a folder. Give the name of a file in it."
_MEMORY = "could not be used: there is not enough memory. Close other programs and try again."
NEWER = "was written by a newer release of Lightship, and was left untouched. Upgrade Lightship to open it."
DAMAGED = (
    "is damaged, or is not a Lightship database. "
    "Check the path, or bring back a backup with `lightship restore`."
)

# DuckDB raises one class for most of these, so they are told apart by the words of the cause.
_CAUSES: tuple[tuple[tuple[str, ...], type[StoreError], str], ...] = (
    (("could not set lock", "used by another process", "different configuration", "file handle conflict"),
     HeldError, _HELD),
    (("no space left", "quota exceeded", "file too large", "not enough space"), StoreError, _FULL),
    (("permission denied", "read-only file system", "access is denied", "not permitted"),
     StoreError, _DENIED),
    (("not a directory", "file exists"), StoreError, _NO_FOLDER),
    (("is a directory",), StoreError, _FOLDER),
    (("out of memory",), StoreError, _MEMORY),
    (("newer version of duckdb",), StoreError, NEWER),
    (("not a valid duckdb", "corrupt", "could not read", "serializ", "replaying wal", "catalog error"),
     DamagedError, DAMAGED),
)  # fmt: skip


def explain(error: Exception, path: Path) -> StoreError:
    cause = str(error).replace(str(path), "").lower()
    for words, kind, message in _CAUSES:
        if any(word in cause for word in words):
            return kind(f"{path} {message}")
    return StoreError(f"{path} could not be used: {str(error).splitlines()[0]}")


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (duckdb.Error, OSError) as error:
        raise explain(error, path) from error
