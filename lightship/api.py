"""The Python interface: the three jobs, on one database."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import polars as pl

from lightship import calibration
from lightship.assessment import Assessment, assess
from lightship.design.sources import read_design
from lightship.design.validation import design_from_dict
from lightship.estimate.estimator import Estimator
from lightship.services.opening import open_store
from regressions.formulas import get_formula
from regressions.formulas.arguments import read_possible_values
from regressions.settings import Settings
from warehouse.errors import InputError, did_you_mean
from warehouse.export import read_with_items
from warehouse.reading import ReadOptions, read_ships

DesignSource = Mapping[str, Any] | Path | str


class Database:
    """Results are plain data, with the keys that the same command prints with --json."""

    def __init__(self, path: Path | str | None = None, *, empty: bool = False) -> None:
        """Opens the database. A new one gets the bundled fleet and is calibrated, unless `empty`."""
        self._store = open_store(path, empty=empty)

    @property
    def path(self) -> Path:
        return self._store.path

    def load(
        self, *files: Path | str, dry_run: bool = False, skip_invalid: bool = False, **reading: Any
    ) -> dict[str, Any]:
        """Add or update reference ships. `reading`: columns, units, decimal, sheet, ship_type, encoding."""
        readings = [read_with_items(Path(file), ReadOptions.from_dict(reading)) for file in files]
        return self._store.load(readings, dry_run=dry_run, skip_invalid=skip_invalid).to_dict()

    def ships(self, ship_type: str | None = None) -> pl.DataFrame:
        return self._store.ships(ship_type)

    def calibrate(self, *, label: str = "", **settings: Any) -> dict[str, Any]:
        """Validate, refit and store; the result becomes the active calibration."""
        for name in settings.keys() - Settings.__dataclass_fields__.keys():
            raise InputError(f'"{name}" is no setting.{did_you_mean(name, Settings.__dataclass_fields__)}')
        return calibration.calibrate(self._store, Settings(**settings), label=label).to_dict()

    def estimate(
        self, design: DesignSource, *, calibration: int | None = None, confidence_pct: float = 90
    ) -> dict[str, Any]:
        """One design: the keys of a design file as a mapping, a file, or a worked or saved design's name."""
        return self._assess(design, calibration, confidence_pct).to_dict()

    def estimate_table(
        self, file: Path | str, *, calibration: int | None = None, **reading: Any
    ) -> list[dict[str, Any]]:
        """Each row of any table that `load` could read."""
        table = read_ships(Path(file), ReadOptions.from_dict(reading), designs=True)
        return [one.to_dict() for one in Estimator.of(self._store, calibration).rows(table)]

    def study(self, design: DesignSource) -> dict[str, Any]:
        """A design's items, groups, margins, deadweight, balance and review."""
        from lightship.study.calculate import calculate_study

        result = self._assess(design, None, 90)
        return (result.study or calculate_study(result.design, estimate=result.estimate)).to_dict()

    def _assess(self, design: DesignSource, calibration_id: int | None, confidence_pct: float) -> Assessment:
        store = self._store
        checked = (
            design_from_dict(dict(design), "design")
            if isinstance(design, Mapping)
            else read_design(design, store)
        )
        return assess(store, checked, calibration_id, confidence_pct)


def formula(formula_id: str, /, **values: float | str) -> float:
    """A formula of the catalogue, with its published coefficients unless `values` overrides them."""
    declared = get_formula(formula_id)
    given = read_possible_values(declared, values.items())
    return declared.evaluate(given.values, given.ship_type)
