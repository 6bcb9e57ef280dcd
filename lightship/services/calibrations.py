"""Making, listing, comparing and activating calibrations, and fitting a power law of the user's choice."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import polars as pl

from lightship import calibration
from lightship.calibration import Calibration, ScorePair
from regressions.settings import Settings
from warehouse.messages import plain_data
from warehouse.store import Store

if TYPE_CHECKING:
    from regressions.fitting.custom_power_law import PowerLawFit


class CalibrationComparison(NamedTuple):
    first: Calibration
    second: Calibration
    scores: list[ScorePair]

    def to_dict(self) -> dict[str, Any]:
        return {
            "first": self.first.summary(),
            "second": self.second.summary(),
            "scores": plain_data(self.scores),
        }


class CalibrationService:
    def __init__(self, store: Store) -> None:
        self._store = store

    def calibrate(
        self, settings: Settings, *, label: str = "", progress: Callable[[int, int], None] | None = None
    ) -> Calibration:
        """Validate, refit and store. The result becomes the active calibration."""
        return calibration.calibrate(self._store, settings, label=label, progress=progress)

    def calibrate_if_none(self) -> None:
        """Make the first calibration of a database that has built ships."""
        calibration.first_calibration(self._store)

    def all(self) -> list[Calibration]:
        """Oldest first."""
        return calibration.all_calibrations(self._store)

    def active(self) -> Calibration | None:
        return calibration.find_calibration(self._store)

    def get(self, calibration_id: int | None = None) -> Calibration:
        """That calibration, or the active one. It is an error if there is none."""
        return calibration.stored_calibration(self._store, calibration_id)

    def ships(self, calibration_id: int) -> pl.DataFrame:
        """The ships as they were when that calibration was made."""
        return self._store.calibration_ships(calibration_id)

    def activate(self, calibration_id: int) -> None:
        self._store.activate_calibration(calibration_id)

    def compare(self, first_id: int, second_id: int) -> CalibrationComparison:
        first, second = self.get(first_id), self.get(second_id)
        return CalibrationComparison(first, second, calibration.compare(first, second))

    def fit_power_law(
        self, target: str, predictors: Sequence[str], settings: Settings, ships: pl.DataFrame | None = None
    ) -> "PowerLawFit":
        """Of any field on any others. It is not stored.

        The settings choose among `ships`, or among the whole fleet. If they name types, only those are used.
        """
        from regressions.fitting.custom_power_law import fit_power_law

        fleet = self._store.ships() if ships is None else ships
        chosen = calibration.chosen_ships(fleet, replace(settings, alone=bool(settings.ship_types)))
        return fit_power_law(chosen, target, predictors)
