"""Turns what DuckDB and the file system raise into a plain message with the fix."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from warehouse.errors import LightshipError, StoreError
from warehouse.messages import Message


class ConflictError(LightshipError):
    """Someone else changed the same thing in the meantime. Nothing was stored."""


class HeldError(StoreError):
    """Another program has the database open."""


class DamagedError(StoreError):
    """The file is damaged, or was never a Lightship database."""


# The file is filled in where each of these is raised.
_HELD = Message(
    "held",
    "{file} is open in another program, such as a SQL client or a notebook. Close it there and try again.",
    file="",
)
_FULL = Message(
    "disk_full", "{file} could not be written: the disk is full. Free some space and try again.", file=""
)
_DENIED = Message(
    "access_denied",
    "{file} cannot be used: the file or its folder is read-only, or belongs to another user. "
    "Change its permissions, or choose another place.",
    file="",
)
_NO_FOLDER = Message(
    "path_not_a_folder",
    "{file} cannot be used: a part of its path is not a folder. Choose another place.",
    file="",
)
_FOLDER = Message("is_a_folder", "{file} is a folder. Give the name of a file in it.", file="")
_MEMORY = Message(
    "out_of_memory",
    "{file} could not be used: there is not enough memory. Close other programs and try again.",
    file="",
)
NEWER = Message(
    "newer_database",
    "{file} was written by a newer release of Lightship, and was not changed. Upgrade Lightship to open it.",
    file="",
)
DAMAGED = Message(
    "damaged_database",
    "{file} is damaged, or is not a Lightship database.",
    file="",
    fix=Message(
        "restore_backup",
        "Check the path, or restore a backup with `lightship restore`.",
        on_page="Check the path, or restore a backup on the Fleet page, under History and backup.",
    ),
)

# DuckDB raises one class for most of these, so they are told apart by the words of the cause.
_CAUSES: tuple[tuple[tuple[str, ...], type[StoreError], Message], ...] = (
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


def explain(error: Exception, path: Path, name: str | None = None) -> StoreError:
    cause = str(error).replace(str(path), "").lower()
    for words, kind, message in _CAUSES:
        if any(word in cause for word in words):
            return kind(message.replace(file=name or str(path)))
    return StoreError(
        Message(
            "system_error",
            "{file} could not be used: {cause}",
            file=name or str(path),
            cause=str(error).splitlines()[0],
        )
    )


@contextmanager
def explained(path: Path, name: str | None = None) -> Iterator[None]:
    """Raise a StoreError for a failure with this file. Its message calls the file `name`, if given."""
    try:
        yield
    except (duckdb.Error, OSError) as error:
        raise explain(error, path, name) from error
