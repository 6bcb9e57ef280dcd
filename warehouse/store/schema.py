"""The version of a database, and the migrations that raise it. A released migration is never edited."""

from pathlib import Path

from warehouse.errors import StoreError
from warehouse.store.failures import DAMAGED, NEWER, DamagedError
from warehouse.store.sql import Connection, set_setting

MIGRATIONS: list[Path] = sorted((Path(__file__).parent / "migrations").glob("*.sql"))


def checked_settings(connection: Connection, file: Path | str) -> dict[str, str]:
    """The database's settings. Refuses a database that this release must not change."""
    settings = dict(connection.execute("SELECT key, value FROM lightship_meta").fetchall())
    if not settings.get("schema_version", "").isdecimal():
        raise DamagedError(DAMAGED.replace(file=str(file)))
    if int(settings["schema_version"]) > len(MIGRATIONS):
        raise StoreError(NEWER.replace(file=str(file)))
    return settings


def migrate(connection: Connection, version: int) -> None:
    """Apply every migration after `version`, in the caller's transaction."""
    for migration in MIGRATIONS[version:]:
        connection.execute(migration.read_text(encoding="utf-8"))
    set_setting(connection, "schema_version", len(MIGRATIONS))
