"""The DuckDB store: reference ships with their history, calibrations, designs, mappings and formulas."""

from warehouse.store.calibrations import CalibrationRecord
from warehouse.store.designs import DesignRecord
from warehouse.store.drafts import MOST_DRAFTS, DraftFolder, DraftRecord
from warehouse.store.editing import EditResult
from warehouse.store.failures import ConflictError
from warehouse.store.fleet import ShipRecord
from warehouse.store.history import ChangeRecord
from warehouse.store.loading import LoadRefused, LoadResult
from warehouse.store.store import Store, default_path

__all__ = [
    "MOST_DRAFTS",
    "CalibrationRecord",
    "ChangeRecord",
    "ConflictError",
    "DesignRecord",
    "DraftFolder",
    "DraftRecord",
    "EditResult",
    "LoadRefused",
    "LoadResult",
    "ShipRecord",
    "Store",
    "default_path",
]
