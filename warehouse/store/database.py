"""Opening the database: short connections, one at a time, under a file lock.

A DuckDB writer locks out every other process, so Lightship's processes and threads queue on a lock of
their own. The file is always opened read-only first, which leaves one that is refused untouched.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from warehouse.errors import StoreError
from warehouse.store import bundled as bundled_fleet
from warehouse.store import schema
from warehouse.store.failures import explained
from warehouse.store.files import beside, copy_database, draft_of, put_in_place
from warehouse.store.sql import Connection, connect, transaction

LONGEST_WAIT_S = 300.0


class _Session:
    """One thread's turn at a database."""

    def __init__(self, path: Path, no_lock: OSError | None) -> None:
        self.path = path
        self.no_lock = no_lock  # why the lock could not be taken; reading is still safe without it
        self.checked = False
        self._connection: Connection | None = None
        self._writable = False

    def connection(self, *, write: bool = False) -> Connection:
        if write and not self._writable:
            self.require_lock()
            self.close()
        if self._connection is None:
            self._connection = connect(self.path, read_only=not write)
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


class DatabaseFile:
    """A database file. It holds no connection, so threads can share it."""

    def __init__(self, path: Path) -> None:
        self.path = Path(os.path.realpath(os.path.expanduser(path)))

    def exists(self) -> bool:
        with explained(self.path):
            return self.path.exists() and (self.path.is_dir() or self.path.stat().st_size > 0)

    def create(self, *, bundled: bool = True) -> bool:
        """Create the database, whole or not at all. False if it was there already."""
        if self.exists():
            return False
        with self._vacancy() as session:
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
                session.close()  # DuckDB refuses all further work on a connection whose write failed
                raise

    @contextmanager
    def _vacancy(self) -> Iterator[_Session]:
        """The lock with no connection open, for putting a new file in place."""
        with explained(self.path):
            self._refuse_folder()
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self._locked() as session:
                session.require_lock()
                session.close()
                session.checked = False
                yield session

    @contextmanager
    def _opened(self) -> Iterator[_Session]:
        if not self.exists():
            raise StoreError(f"There is no database at {self.path}. Create it with `lightship init`.")
        self._refuse_folder()
        with self._locked() as session:
            if not session.checked:
                self._bring_up_to_date(session)
                session.checked = True
            yield session

    def _refuse_folder(self) -> None:
        if self.path.is_dir():
            raise StoreError(f"{self.path} is a folder. Name a file, such as {self.path / 'fleet.duckdb'}.")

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
                f"{self.path} has been busy with another Lightship command for {LONGEST_WAIT_S:g} s. "
                "Let that finish, or stop it, and try again."
            ) from None
        except OSError as error:
            return error
        return None

    def _bring_up_to_date(self, session: _Session) -> None:
        with explained(self.path):
            settings = schema.checked_settings(session.connection(), self.path)
            if (version := int(settings["schema_version"])) < len(schema.MIGRATIONS):
                session.close()
                self._copy_to(beside(self.path, f"schema-{version}"))
                with transaction(session.connection(write=True)) as connection:
                    schema.migrate(connection, version)
        if bundled_fleet.is_due(settings):
            # A database that cannot be written just now can still be read; the new ships wait.
            with (
                suppress(StoreError),
                explained(self.path),
                closing(session),
                transaction(session.connection(write=True)) as connection,
            ):
                bundled_fleet.sync(connection)

    def _copy_to(self, target: Path) -> None:
        with draft_of(target) as draft:
            copy_database(self.path, draft)
            put_in_place(draft, target)
