"""Backup and restore."""

import shutil
from contextlib import closing
from pathlib import Path

from warehouse.errors import InputError, StoreError
from warehouse.messages import Message
from warehouse.store import schema
from warehouse.store.database import DatabaseFile
from warehouse.store.failures import DAMAGED, DamagedError, HeldError, explained
from warehouse.store.files import check_target, copy_database, dated_name, draft_of, put_in_place
from warehouse.store.sql import connect, log_of


class BackupStore(DatabaseFile):
    def backup(self, target: Path | None = None, *, overwrite: bool = False) -> Path:
        """Copy the database to a file, or under a dated name into a folder: by default, its own."""
        target = DatabaseFile(target or self.path.parent).path
        with explained(target):
            if target.is_dir():
                target = dated_name(target / self.path.name, "backup")
            check_target(target, self.path, overwrite=overwrite)
        with self._opened() as session:
            session.close()
            try:
                with explained(target):
                    self._copy_to(target)
            except DamagedError as error:
                raise DamagedError(DAMAGED.replace(file=str(self.path))) from error
        return target

    def restore(self, backup: Path, *, name: str | None = None) -> Path | None:
        """Replace the database, even a damaged one, with a backup. Returns where the replaced one is kept.

        Messages call the backup by `name`, if it has a better one than its path, as an upload does.
        """
        source, name = DatabaseFile(backup), name or str(backup)
        if source.path == self.path:
            raise InputError(
                Message("restore_itself", "{file} is the database itself. Name a backup of it.", file=name)
            )
        if not source.exists() or source.path.is_dir():
            raise InputError(Message("no_backup", "There is no backup at {file}.", file=name))
        with self._replacing(), draft_of(self.path) as draft:
            try:
                with (
                    explained(source.path, name),
                    closing(connect(source.path, read_only=True)) as connection,
                ):
                    schema.checked_settings(connection, name)
                with explained(self.path):
                    copy_database(source.path, draft)
            except DamagedError as error:
                raise InputError(
                    Message(
                        "damaged_backup",
                        "{file} is damaged, or is not a Lightship database. Nothing was changed.",
                        file=name,
                    )
                ) from error
            kept = self._keep_replaced() if self.exists() else None
            put_in_place(draft, self.path)
        return kept

    def _keep_replaced(self) -> Path:
        """Copy it byte for byte, since it may be unreadable. It stays in place until it is replaced."""
        try:
            with explained(self.path), closing(connect(self.path, read_only=True)):
                pass
        except HeldError:
            raise
        except StoreError:
            pass
        kept = dated_name(self.path, "replaced")
        with draft_of(kept) as draft:
            shutil.copyfile(self.path, draft)
            draft.replace(kept)
        if log_of(self.path).exists():
            log_of(self.path).replace(log_of(kept))
        return kept
