"""Making, listing, comparing and activating calibrations, and fitting a power law of the user's choice."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import polars as pl

from lightship import calibration
from lightship.calibration import Calibration, ScorePair
from regressions.formulas.declaration import LIGHTSHIP
from regressions.imputation import LEVELS, MAIN_DIMENSIONS
from regressions.settings import Settings
from warehouse.errors import InputError
from warehouse.fields import Ship
from warehouse.frames import ship_frame
from warehouse.messages import Message, plain_data
from warehouse.ship_types import SHIP_TYPES
from warehouse.store import Store

if TYPE_CHECKING:
    from lightship.design.schema import Design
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

    def workbook(
        self,
        calibration_id: int | None = None,
        ship_types: Sequence[str] = (),
        design: "Design | None" = None,
    ) -> bytes:
        """Live formulas for these types, or for all; or for one design, with its particulars."""
        from lightship.estimate.estimator import Estimator, estimate_design
        from lightship.render.workbook.formulas import formula_workbook

        if design and ship_types:
            template = "A design has its own ship type. Give a design or ship types, but not both."
            raise InputError(Message("design_and_types", template))
        stored = replace(self.get(calibration_id), changed_formulas=())
        with stored.its_formulas():  # an own formula may have been changed or removed since
            if design:
                estimates = [replace(estimate_design(self._store, design, stored.id), calibration=stored)]
            else:
                fleet, estimator = self.ships(stored.id), Estimator(stored, stored.models)
                types = dict.fromkeys(ship_types or SHIP_TYPES)
                estimates = list(estimator.each(ship_frame([_middle_ship(fleet, name) for name in types])))
            return formula_workbook(stored, estimates)

    def write_workbook(
        self,
        path: Path,
        calibration_id: int | None = None,
        ship_types: Sequence[str] = (),
        design: "Design | None" = None,
        *,
        overwrite: bool = False,
    ) -> None:
        from lightship.services.files import write_files

        if path.suffix.lower() != ".xlsx":
            raise InputError(Message("not_a_workbook", "The name must end in .xlsx.", place=str(path)))
        content = partial(self.workbook, calibration_id, ship_types, design)
        write_files(self._store, {path: content}, overwrite=overwrite)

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


def _middle_ship(fleet: pl.DataFrame, ship_type: str) -> Ship:
    """The particulars of the type's ship of median weight; or the type alone, if it has none."""
    ships = (
        fleet.filter(ship_type=ship_type).drop_nulls([LIGHTSHIP, *MAIN_DIMENSIONS]).sort(LIGHTSHIP, "name")
    )
    if ships.is_empty():
        return {"ship_type": ship_type}
    return ships.select("name", "ship_type", "features", *LEVELS["all"]).row(ships.height // 2, named=True)
