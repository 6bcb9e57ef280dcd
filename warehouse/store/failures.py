"""Turns what DuckDB and the file system raise into a plain message with the fix."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import NamedTuple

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
_UNREACHABLE = Message(
    "unreachable",
    "{file} cannot be reached: its network share or its disk does not answer. Connect it, and try again.",
    file="",
)


class _Cause(NamedTuple):
    kind: type[StoreError]
    message: Message
    errors: tuple[str, ...] = ()  # names in `errno`
    windows_errors: tuple[int, ...] = ()
    words: tuple[str, ...] = ()  # DuckDB's own, which are English on every system


_CAUSES = (
    _Cause(HeldError, _HELD, (), (32, 33),
           ("could not set lock", "already open in", "different configuration", "file handle conflict")),
    _Cause(StoreError, _FULL, ("ENOSPC", "EDQUOT", "EFBIG"), (39, 112, 1295)),
    _Cause(StoreError, _UNREACHABLE,
           ("EIO", "ESTALE", "ENODEV", "ENOTCONN", "ENETUNREACH", "EHOSTDOWN", "EHOSTUNREACH", "ETIMEDOUT"),
           (21, 51, 53, 55, 59, 64, 67, 121, 1167, 1231),
           ("could not read from file", "could not read file")),
    _Cause(StoreError, _DENIED, ("EACCES", "EPERM", "EROFS"), (5, 19)),
    _Cause(StoreError, _NO_FOLDER, ("ENOTDIR", "EEXIST"), (183, 267)),
    _Cause(StoreError, _FOLDER, ("EISDIR",)),
    _Cause(StoreError, _MEMORY, ("ENOMEM",), (8, 14), ("out of memory",)),
    _Cause(StoreError, NEWER, words=("newer version of duckdb",)),
    _Cause(DamagedError, DAMAGED,
           words=("not a valid duckdb", "corrupt", "could not read enough bytes", "could not read all bytes",
                  "serializ", "replaying wal", "catalog error")),
)  # fmt: skip


def _cause_of(error: Exception, path: Path) -> _Cause | None:
    """By the system's code. DuckDB passes on only the system's text, which is in the user's language."""
    if isinstance(error, OSError):
        # Python turns many Windows codes into one errno, so the Windows code is tried first.
        by_windows = (one for one in _CAUSES if getattr(error, "winerror", None) in one.windows_errors)
        return next(chain(by_windows, (one for one in _CAUSES if error.errno in _numbers(one))), None)
    text = str(error).replace(str(path), "").lower()
    by_system = (one for one in _CAUSES if any(words in text for words in _system_texts(one)))
    by_duckdb = (one for one in _CAUSES if any(words in text for words in one.words))
    return next(chain(by_system, by_duckdb), None)


def _numbers(cause: _Cause) -> list[int]:
    return [getattr(errno, name) for name in cause.errors if hasattr(errno, name)]


def _system_texts(cause: _Cause) -> list[str]:
    import ctypes

    texts = list(map(os.strerror, _numbers(cause)))
    if windows_text := getattr(ctypes, "FormatError", None):
        texts += map(windows_text, cause.windows_errors)
    return [text.strip(" .\r\n").lower() for text in texts]


def explain(error: Exception, path: Path, name: str | None = None) -> StoreError:
    if cause := _cause_of(error, path):
        return cause.kind(cause.message.replace(file=name or str(path)))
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
