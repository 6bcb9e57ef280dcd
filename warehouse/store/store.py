"""The store, put together from one class for each subject."""

import os
from pathlib import Path

from warehouse.store.backups import BackupStore
from warehouse.store.calibrations import CalibrationStore
from warehouse.store.designs import DesignStore
from warehouse.store.editing import EditStore
from warehouse.store.fleet import FleetStore
from warehouse.store.formulas import FormulaStore
from warehouse.store.history import HistoryStore
from warehouse.store.loading import LoadStore
from warehouse.store.mappings import MappingStore


class Store(
    FleetStore,
    LoadStore,
    EditStore,
    HistoryStore,
    CalibrationStore,
    DesignStore,
    MappingStore,
    FormulaStore,
    BackupStore,
):
    """One database file. Each call opens a short connection under a file lock; `session` shares one."""


def default_path() -> Path:
    if named := os.environ.get("LIGHTSHIP_DB"):
        return Path(named)
    from platformdirs import user_data_path

    return user_data_path("lightship", appauthor=False) / "lightship.duckdb"
