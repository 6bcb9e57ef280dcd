"""Backup and restore."""

import shutil
from contextlib import closing
from pathlib import Path

from warehouse.errors import InputError, StoreError
from warehouse.store import schema
from warehouse.store.database import DatabaseFile
from warehouse.store.failures import DAMAGED, DamagedError, HeldError, explained
from warehouse.store.files import beside, check_target, copy_database, draft_of, log_of, put_in_place
from warehouse.store.sql import connect


class Backups(DatabaseFile):
    def backup(self, target: Path | None = None, *, overwrite: bool = False) -> Path:
        """Copy the database to a file, or under a dated name into a folder: by default, its own."""
        target = DatabaseFile(target or self.path.parent).path
        with explained(target):
            if target.is_dir():
                target = beside(target / self.path.name, "backup")
            check_target(target, self.path, overwrite=overwrite)
        with self._opened() as session:
            session.close()
            try:
                with explained(target):
                    self._copy_to(target)
            except DamagedError as error:
                raise DamagedError(f"{self.path} {DAMAGED}") from error
        return target

    def restore(self, backup: Path) -> Path | None:
        """Replace the database, even a damaged one, with a backup. Returns where the replaced one is kept."""
        source = DatabaseFile(backup)
        if source.path == self.path:
            raise InputError(f"{backup} is the database itself. Name a backup of it.")
        if not source.exists() or source.path.is_dir():
            raise InputError(f"There is no backup at {backup}.")
        with self._vacancy(), draft_of(self.path) as draft:
            try:
                with explained(source.path), closing(connect(source.path, read_only=True)) as connection:
                    schema.checked_settings(connection, source.path)
                with explained(self.path):
                    copy_database(source.path, draft)
            except DamagedError as error:
                raise InputError(
                    f"{backup} is damaged, or is not a Lightship database. Nothing was changed."
                ) from error
            kept = self._keep_replaced() if self.exists() else None
            put_in_place(draft, self.path)
        return kept

    def _keep_replaced(self) -> Path:
        """Byte for byte, since it may be past reading. It stays in place until the new one takes over."""
        try:
            with explained(self.path), closing(connect(self.path, read_only=True)):
                pass
        except HeldError:
            raise
        except StoreError:
            pass
        kept = beside(self.path, "replaced")
        with draft_of(kept) as draft:
            shutil.copyfile(self.path, draft)
            draft.replace(kept)
        if log_of(self.path).exists():
            log_of(self.path).replace(log_of(kept))
        return kept
