"""Copies of the user's data: exports of the fleet, and backups of the whole database."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

from warehouse.errors import InputError
from warehouse.export import export_files, export_fleet, items_file
from warehouse.messages import Message
from warehouse.store import Store


class BackupService:
    def __init__(self, store: Store) -> None:
        self._store = store

    def export(self, file: Path, *, overwrite: bool = False) -> list[Path]:
        """Write the fleet in the format of the file's extension. Returns the files that were written."""
        return export_fleet(self._store, file, overwrite=overwrite)

    def export_names(self, file: Path) -> list[Path]:
        """The files that an export under this name consists of. CSV and Parquet need one for the items."""
        second = file.suffix.lower() != ".xlsx" and self._store.ship_items().height
        return [file, items_file(file)] if second else [file]

    def export_content(self, file: Path) -> dict[Path, bytes]:
        """What `export` would write, for a download."""
        return export_files(self._store, file)

    def backup(self, target: Path | str | None = None, *, overwrite: bool = False) -> Path:
        """To a file, or under a dated name into a folder. The default is the database's own folder."""
        # A Path drops the final slash, and the backup would get the name that was meant for its folder.
        if isinstance(target, str) and target.endswith(("/", os.sep)) and not Path(target).is_dir():
            template = "There is no folder {folder}. Create it, or choose another."
            raise InputError(Message("no_folder", template, folder=target))
        return self._store.backup(Path(target) if target else None, overwrite=overwrite)

    def backup_content(self) -> bytes:
        """A backup, for a download."""
        with TemporaryDirectory() as folder:
            return self._store.backup(Path(folder)).read_bytes()

    def beside_database(self) -> list[Path]:
        """The backups in the database's own folder."""
        database = self._store.path
        return [
            path
            for path in sorted(database.parent.iterdir(), reverse=True)
            if path.name.startswith(f"{database.stem}.")
            and path.suffix == database.suffix
            and path != database
        ]

    def restore(self, backup: Path) -> Path | None:
        """Replace the database, even a damaged one. Returns the file in which the replaced one is kept."""
        return self._store.restore(backup)

    def restore_content(self, name: str, content: bytes) -> Path | None:
        """As `restore`, from an uploaded file."""
        with TemporaryDirectory() as folder:
            path = Path(folder) / "backup.duckdb"
            path.write_bytes(content)
            return self._store.restore(path, name=name)
