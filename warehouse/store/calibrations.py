"""Calibrations, kept for ever: plain JSON documents beside a snapshot of their ships."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

import polars as pl

from warehouse.errors import InputError
from warehouse.fixes import RECALIBRATE
from warehouse.frames import SHIP_SCHEMA
from warehouse.messages import Message
from warehouse.store import sql
from warehouse.store.database import DatabaseFile

_PREDICTION_SCHEMA = pl.Schema(
    {"ship_id": pl.Int64(), "target": pl.String(), "model": pl.String()}
    | dict.fromkeys(("actual", "predicted", "low", "high"), pl.Float64())
)


@dataclass(frozen=True)
class CalibrationRecord:
    id: int
    created_at: datetime
    label: str
    version: str
    settings: str
    fleet_digest: str
    ships: int
    active: bool
    own_formulas: str = "[]"  # a JSON list of the definitions that it was made with


class CalibrationStore(DatabaseFile):
    def save_calibration(
        self,
        *,
        label: str,
        version: str,
        settings: str,
        fleet_digest: str,
        documents: Mapping[str, str],
        ships: pl.DataFrame,
        predictions: pl.DataFrame,
        own_formulas: str = "[]",
    ) -> int:
        """Store a calibration in one transaction, make it the active one, and return its id."""
        texts = pl.DataFrame(
            list(documents.items()), {"name": pl.String, "document": pl.String}, orient="row"
        )
        with self._writing() as connection:
            calibration_id = sql.next_id(connection, "stored_calibrations", "calibration_id")
            sql.insert_row(
                connection,
                "stored_calibrations",
                calibration_id=calibration_id,
                label=label,
                version=version,
                settings=settings,
                fleet_digest=fleet_digest,
                ships=ships.height,
                own_formulas=own_formulas,
            )
            for table, rows in (
                ("stored_calibration_documents", texts),
                ("stored_calibration_ships", ships.select("ship_id", *SHIP_SCHEMA).cast(SHIP_SCHEMA)),
                ("stored_predictions", predictions.select(*_PREDICTION_SCHEMA).cast(_PREDICTION_SCHEMA)),
            ):
                sql.insert(connection, table, rows, f"{calibration_id} AS calibration_id, *")
            sql.set_setting(connection, "active_calibration", calibration_id)
        return calibration_id

    def calibrations(self) -> list[CalibrationRecord]:
        """Oldest first."""
        query = """
            SELECT calibration_id AS id, stored.* EXCLUDE (calibration_id), active
            FROM stored_calibrations stored JOIN calibrations USING (calibration_id) ORDER BY id
        """
        with self._reading() as connection:
            return [CalibrationRecord(**row) for row in sql.records(connection, query)]

    def calibration(self, calibration_id: int | None = None) -> CalibrationRecord | None:
        """The active one by default, or None if there is none."""
        records = self.calibrations()
        if calibration_id is None:
            return next((record for record in records if record.active), None)
        for record in records:
            if record.id == calibration_id:
                return record
        fix = (
            Message("latest_calibration", "The latest is {id}.", id=records[-1].id)
            if records
            else RECALIBRATE
        )
        raise InputError(
            Message("no_such_calibration", "There is no calibration {id}.", id=calibration_id, fix=fix)
        )

    def calibration_document(self, calibration_id: int, name: str) -> str:
        query = "SELECT document FROM stored_calibration_documents WHERE calibration_id = ? AND name = ?"
        with self._reading() as connection:
            document = sql.scalar(connection, query, [calibration_id, name])
            if document is None:
                self.calibration(calibration_id)
                raise InputError(
                    Message(
                        "no_document",
                        'Calibration {id} has nothing stored as "{name}".',
                        id=calibration_id,
                        name=name,
                    )
                )
        return document

    def calibration_ships(self, calibration_id: int) -> pl.DataFrame:
        """The ships as they were when it was made, in the order in which they were given."""
        return self._rows_of(calibration_id, "stored_calibration_ships")

    def calibration_predictions(
        self, calibration_id: int, target: str | None = None, model: str | None = None
    ) -> pl.DataFrame:
        return self._rows_of(calibration_id, "stored_predictions", target=target, model=model)

    def activate_calibration(self, calibration_id: int) -> None:
        with self._writing() as connection:
            self.calibration(calibration_id)
            sql.set_setting(connection, "active_calibration", calibration_id)

    def _rows_of(self, calibration_id: int, table: str, **filters: str | None) -> pl.DataFrame:
        wanted = {"calibration_id": calibration_id} | {k: v for k, v in filters.items() if v is not None}
        condition = " AND ".join(f"{column} = ?" for column in wanted)
        with self._reading() as connection:
            query = f"SELECT * EXCLUDE (calibration_id) FROM {table} WHERE {condition}"
            rows = sql.frame(connection, query, list(wanted.values()))
            if rows.is_empty():
                self.calibration(calibration_id)
        return rows
