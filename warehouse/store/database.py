"""Opening the database: short connections, one at a time, under a file lock.

A DuckDB writer locks out every other process, so Lightship's processes and threads queue on a lock of
their own. The file is always opened read-only first, so that a file that is refused stays unchanged.
"""

import atexit
import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from filelock import FileLock, Timeout

from warehouse.errors import StoreError
from warehouse.messages import Message
from warehouse.store import bundled as bundled_fleet
from warehouse.store import schema
from warehouse.store.failures import explained
from warehouse.store.files import copy_database, dated_name, draft_of, put_in_place
from warehouse.store.sql import Connection, connect, log_of, transaction

LONGEST_WAIT_S = 300.0


class _Session:
    """One thread's use of a database, while it holds the lock."""

    def __init__(self, path: Path, no_lock: OSError | None) -> None:
        self.path = path
        self.no_lock = no_lock  # why the lock could not be taken; reading is still safe without it
        self.checked = False
        # For an old database that cannot be written: the migrated copy that is read, and the reason.
        self.stand_in: tuple[Path, StoreError] | None = None
        self._connection: Connection | None = None
        self._writable = False

    def connection(self, *, write: bool = False) -> Connection:
        if write and not self._writable:
            self.require_lock()
            if self.stand_in:
                raise self.stand_in[1]
            self.close()
        if self._connection is None:
            self._connection = connect(self.stand_in[0] if self.stand_in else self.path, read_only=not write)
            self._writable = write
        return self._connection

    def require_lock(self) -> None:
        if self.no_lock:
            raise self.no_lock

    def close(self) -> None:
        connection, self._connection, self._writable = self._connection, None, False
        if connection:
            connection.close()


class _Sessions(threading.local):
    def __init__(self) -> None:
        self.by_path: dict[Path, _Session] = {}


_sessions = _Sessions()


@cache
def _migrated_copy(path: Path, version: int, _state: object) -> "TemporaryDirectory[str]":
    """A folder with the copy, made once for each state of the file. It is removed when the process ends."""
    folder = TemporaryDirectory(prefix="lightship-")
    atexit.register(folder.cleanup)
    copy_database(path, Path(folder.name, path.name))
    with closing(connect(Path(folder.name, path.name))) as connection, transaction(connection):
        schema.migrate(connection, version)
    return folder


class DatabaseFile:
    """A database file. It holds no connection, so threads can share it."""

    def __init__(self, path: Path) -> None:
        self.path = Path(os.path.realpath(os.path.expanduser(path)))

    def exists(self) -> bool:
        with explained(self.path):
            return self.path.exists() and (self.path.is_dir() or self.path.stat().st_size > 0)

    def create(self, *, bundled: bool = True) -> bool:
        """Create the database, completely or not at all. False if it exists already."""
        if self.exists():
            return False
        with self._replacing() as session:
            if self.exists():
                return False
            with draft_of(session.path) as draft:
                with closing(connect(draft)) as connection:
                    with transaction(connection):
                        schema.migrate(connection, 0)
                        if bundled:
                            bundled_fleet.sync(connection)
                    connection.execute("CHECKPOINT")  # closing would hide a failure to empty the log
                put_in_place(draft, self.path)
        return True

    @contextmanager
    def session(self) -> Iterator[None]:
        """Calls inside share one connection and one consistent view. Everyone else waits, so be brief."""
        with self._opened():
            yield

    @contextmanager
    def _reading(self) -> Iterator[Connection]:
        with self._opened() as session, explained(self.path):
            yield session.connection()

    @contextmanager
    def _writing(self) -> Iterator[Connection]:
        """One transaction."""
        with self._opened() as session, explained(self.path):
            try:
                with transaction(session.connection(write=True)) as connection:
                    yield connection
            except BaseException:
                session.close()  # DuckDB refuses any further use of a connection whose write failed
                raise

    @contextmanager
    def _replacing(self) -> Iterator[_Session]:
        """The lock with no connection open, for putting a new file in place."""
        with explained(self.path):
            self._refuse_folder()
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self._locked() as session:
                session.require_lock()
                session.close()
                session.checked, session.stand_in = False, None
                yield session

    @contextmanager
    def _opened(self) -> Iterator[_Session]:
        if not self.exists():
            fix = Message(
                "check_database_path",
                "Check the path. To create a new database there, run `lightship init`.",
                on_page="Check that the file was not moved or deleted.",
            )
            raise StoreError(
                Message("no_database", "There is no database at {file}.", file=str(self.path), fix=fix)
            )
        self._refuse_folder()
        with self._locked() as session:
            if not session.checked:
                self._bring_up_to_date(session)
                session.checked = True
            yield session

    def _refuse_folder(self) -> None:
        if self.path.is_dir():
            raise StoreError(
                Message(
                    "is_a_folder",
                    "{file} is a folder. Name a file, such as {example}.",
                    file=str(self.path),
                    example=str(self.path / "fleet.duckdb"),
                )
            )

    @contextmanager
    def _locked(self) -> Iterator[_Session]:
        if self.path in _sessions.by_path:
            yield _sessions.by_path[self.path]
            return
        with ExitStack() as stack:
            session = _Session(self.path, self._take_lock(stack))
            _sessions.by_path[self.path] = session
            try:
                yield session
            finally:
                del _sessions.by_path[self.path]
                with explained(self.path):
                    session.close()

    def _take_lock(self, stack: ExitStack) -> OSError | None:
        try:
            stack.enter_context(FileLock(f"{self.path}.lock").acquire(LONGEST_WAIT_S, poll_interval=0.01))
        except Timeout:
            raise StoreError(
                Message(
                    "database_busy",
                    "Another Lightship command has been using {file} for {seconds:g} s. "
                    "Wait for it to finish, or stop it, and try again.",
                    file=str(self.path),
                    seconds=LONGEST_WAIT_S,
                )
            ) from None
        except OSError as error:
            return error
        return None

    def _bring_up_to_date(self, session: _Session) -> None:
        with explained(self.path):
            settings = schema.checked_settings(session.connection(), self.path)
            if (version := int(settings["schema_version"])) < len(schema.MIGRATIONS):
                self._migrate(session, version)
        if bundled_fleet.is_due(settings):
            # A database that cannot be written just now can still be read. The new ships are added later.
            with (
                suppress(StoreError),
                explained(self.path),
                closing(session),
                transaction(session.connection(write=True)) as connection,
            ):
                bundled_fleet.sync(connection)

    def _migrate(self, session: _Session, version: int) -> None:
        """Back the file up and migrate it. If it cannot be written, a migrated copy is read in its place."""
        try:
            with explained(self.path), closing(session):
                session.connection(write=True)  # tried first, so that failures do not leave a backup each
                session.close()
                self._copy_to(dated_name(self.path, f"schema-{version}"))
        except StoreError as error:
            if error.problems[0].code not in ("access_denied", "held", "disk_full"):
                raise
            stats = [file.stat() for file in (self.path, log_of(self.path)) if file.exists()]
            state = tuple((one.st_ino, one.st_size, one.st_mtime_ns) for one in stats)
            session.stand_in = Path(_migrated_copy(self.path, version, state).name, self.path.name), error
            return
        with transaction(session.connection(write=True)) as connection:
            schema.migrate(connection, version)

    def _copy_to(self, target: Path) -> None:
        with draft_of(target) as draft:
            copy_database(self.path, draft)
            put_in_place(draft, target)
