"""Whole files: written under another name and then renamed, so that none is ever incomplete."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path

from warehouse.errors import InputError, StoreError
from warehouse.messages import Message
from warehouse.store.failures import explained
from warehouse.store.sql import attaching, connect, log_of


def dated_name(path: Path, word: str) -> Path:
    """An unused name such as fleet.backup-20260131-120000.duckdb."""
    stem = f"{path.stem}.{word}-{datetime.now():%Y%m%d-%H%M%S}"
    names = (path.with_name(f"{stem}{f'-{n}' if n > 1 else ''}{path.suffix}") for n in count(1))
    return next(name for name in names if not name.exists() and not log_of(name).exists())


def check_target(target: Path, database: Path, *, overwrite: bool) -> None:
    """Refuse a place that a backup or an export must not be written to."""
    if not target.parent.is_dir():
        raise InputError(
            Message(
                "no_folder",
                "There is no folder {folder}. Create it, or choose another.",
                folder=str(target.parent),
            )
        )
    if target.exists() and database.exists() and target.samefile(database):
        raise InputError(
            Message(
                "target_is_database", "{file} is the database itself. Choose another name.", file=str(target)
            )
        )
    if target.exists() and not overwrite:
        fix = Message("overwrite", "Choose another name, or add --overwrite.", on_page="Choose another name.")
        raise InputError(Message("file_exists", "{file} already exists.", file=str(target), fix=fix))


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """A scratch name in the same folder. Whatever is still there at the end is removed."""
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}.part")
    try:
        yield draft
    finally:
        for leftover in (draft, log_of(draft)):
            if leftover.exists():
                leftover.unlink()


def write_together(contents: Mapping[Path, bytes | None]) -> None:
    """Write all the files, or leave all as they were. A file whose content is None is removed."""
    with ExitStack() as scratch:
        drafts, earlier = {}, {}
        for path, content in contents.items():
            with explained(path):
                if content is not None:
                    drafts[path] = scratch.enter_context(draft_of(path))
                    drafts[path].write_bytes(content)
                if path.exists():
                    with _closed_elsewhere(path):
                        earlier[path] = scratch.enter_context(draft_of(path))
                        shutil.copyfile(path, earlier[path])
        with ExitStack() as undo:
            for path in contents:
                with explained(path), _closed_elsewhere(path):
                    _replace(path, drafts.get(path))
                undo.callback(_replace, path, earlier.get(path))
            undo.pop_all()


def _replace(path: Path, source: Path | None) -> None:
    if source:
        source.replace(path)
    else:
        path.unlink(missing_ok=True)


@contextmanager
def _closed_elsewhere(path: Path) -> Iterator[None]:
    """Windows denies access to a file that is open, with the same code as to one that is read-only."""
    try:
        yield
    except PermissionError as error:
        if not os.access(path, os.W_OK):
            raise
        template = (
            "{file} is open in another program, such as Excel or a PDF reader. Close it there and try again. "
            "No file was changed."
        )
        raise StoreError(Message("file_open_elsewhere", template, file=str(path))) from error


def put_in_place(draft: Path, path: Path) -> None:
    if log_of(path).exists():  # it belongs to an earlier file, and must not be replayed into this one
        log_of(path).replace(log_of(dated_name(path, "replaced")))
    draft.replace(path)


def copy_database(source: Path, target: Path) -> None:
    """Copy through DuckDB: that includes the log, verifies every block's checksum and keeps the lock."""
    with closing(connect()) as connection:
        connection.execute(attaching(source, "original", read_only=True))
        connection.execute(attaching(target, "duplicate"))
        connection.execute("COPY FROM DATABASE original TO duplicate")
        connection.execute("CHECKPOINT duplicate")
