"""The DuckDB store: reference ships with their history, calibrations, designs and mappings."""

import os
from pathlib import Path

from warehouse.store.backups import Backups
from warehouse.store.calibrations import CalibrationRecord, Calibrations
from warehouse.store.designs import DesignRecord, Designs
from warehouse.store.editing import Editing, EditResult
from warehouse.store.failures import ConflictError
from warehouse.store.fleet import Fleet, ShipRecord
from warehouse.store.history import ChangeRecord, History
from warehouse.store.loading import Loading, LoadRefused, LoadResult
from warehouse.store.mappings import Mappings

__all__ = [
    "CalibrationRecord",
    "ChangeRecord",
    "ConflictError",
    "DesignRecord",
    "EditResult",
    "LoadRefused",
    "LoadResult",
    "ShipRecord",
    "Store",
    "default_path",
]


class Store(Fleet, Loading, Editing, History, Calibrations, Designs, Mappings, Backups):
    """One database file. Each call opens a short connection under a file lock; `session` shares one."""


def default_path() -> Path:
    if named := os.environ.get("LIGHTSHIP_DB"):
        return Path(named)
    from platformdirs import user_data_path

    return user_data_path("lightship", appauthor=False) / "lightship.duckdb"
