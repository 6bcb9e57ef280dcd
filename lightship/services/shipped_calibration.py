"""The bundled fleet's calibration, which is shipped so that the first start need not calibrate.

Write it again after a change to the bundled ships, the formulas or the models:
python -m lightship.services.shipped_calibration
"""

import gzip
import hashlib
import json
import zlib
from dataclasses import fields
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl

import seeds
from lightship.calibration import chosen_ships, first_calibration, stored_calibration
from lightship.version import __version__
from regressions.formulas.evaluation import PUBLISHED
from regressions.settings import Settings
from regressions.storage import STORED_CLASSES
from warehouse.store import Store

_DOCUMENTS = ("models", "report")


def install(store: Store) -> bool:
    """Store it in a new database. False if it is missing, or was made for other ships or other models."""
    try:
        shipped = read()
    except (OSError, EOFError, ValueError, zlib.error):
        return False
    with store.session():
        ships = store.ships()
        if shipped["made_for"] != _made_for(ships):
            return False
        if store.calibration() is None:  # another process may have been quicker
            store.save_calibration(
                label=shipped["label"],
                version=__version__,
                settings=Settings().to_json(),
                fleet_digest=store.fleet_digest(),
                documents=shipped["documents"],
                ships=chosen_ships(ships, Settings()),
                predictions=pl.DataFrame(shipped["predictions"]),
            )
    return True


def read() -> dict[str, Any]:
    return json.loads(gzip.decompress(seeds.CALIBRATION.read_bytes()))


def contents(store: Store) -> dict[str, Any]:
    """The active calibration of a database, as the file holds it."""
    with store.session():
        record = stored_calibration(store).record
        return {
            "made_for": _made_for(store.ships()),
            "label": record.label,
            "documents": {name: store.calibration_document(record.id, name) for name in _DOCUMENTS},
            "predictions": store.calibration_predictions(record.id).to_dict(as_series=False),
        }


def calibrated_afresh() -> dict[str, Any]:
    with TemporaryDirectory() as folder:
        store = Store(Path(folder, "bundled.duckdb"))
        store.create()
        first_calibration(store)
        return contents(store)


def write(shipped: dict[str, Any]) -> None:
    seeds.CALIBRATION.write_bytes(gzip.compress(json.dumps(shipped, separators=(",", ":")).encode(), mtime=0))


def _made_for(ships: pl.DataFrame) -> dict[str, str]:
    """A change within a model's arithmetic does not show here. The test that recalibrates finds that."""
    classes = {key: [field.name for field in fields(kind)] for key, kind in STORED_CLASSES.items()}
    formulas = {
        id: [(ship_type, formula.coefficients(ship_type)) for ship_type in formula.ship_types or [None]]
        for id, formula in PUBLISHED.items()
    }
    models = [__version__, Settings().to_json(), classes, formulas]
    return {"ships": _digest(ships.rows()), "models": _digest(models)}


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


if __name__ == "__main__":
    write(calibrated_afresh())
