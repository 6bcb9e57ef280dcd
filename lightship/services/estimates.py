"""Estimating and studying designs, comparing them, and entering the inclining result of a finished ship."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from lightship.assessment import Assessment, assess
from lightship.design.schema import Design
from lightship.estimate.estimator import Estimator, estimate_design, estimate_ship
from lightship.estimate.results import Estimate
from warehouse.fields import Ship
from warehouse.store import Store

if TYPE_CHECKING:
    from lightship.comparison import DesignComparison
    from lightship.study.results import Study
    from warehouse.reading import Reading, ReadOptions


class EstimateService:
    """Without a `calibration_id`, the active calibration is used."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def estimate(
        self, ship: Ship, calibration_id: int | None = None, assumed: Collection[str] = ()
    ) -> Estimate:
        """Only the weight, KG and LCG. It is quicker than `assess`."""
        return estimate_ship(self._store, ship, calibration_id, assumed)

    def estimate_design(self, design: Design, calibration_id: int | None = None) -> Estimate:
        return estimate_design(self._store, design, calibration_id)

    def assess(
        self,
        design: Design,
        calibration_id: int | None = None,
        confidence_pct: float = 90,
        *,
        fleet: pl.DataFrame | None = None,
        before: Assessment | None = None,
    ) -> Assessment:
        """The estimate with its cross-checks, and the weight study. `fleet` is the usable ships."""
        with self._store.session():
            return assess(self._store, design, calibration_id, confidence_pct, fleet=fleet, before=before)

    def study(self, design: Design, calibration_id: int | None = None) -> "Study":
        """The items, totals, deadweight and review, beside the estimate."""
        from lightship.study.calculate import calculate_study

        with self._store.session():
            estimate = self.estimate_design(design, calibration_id)
            return calculate_study(design, store=self._store, estimate=estimate)

    def sensitivity(self, design: Design, calibration_id: int | None = None) -> pl.DataFrame:
        """How the estimated weight changes with each main dimension."""
        from lightship.estimate.sensitivity import weight_sensitivity

        return weight_sensitivity(self.estimate_design(design, calibration_id))

    def read_table(self, source: Path | bytes, options: "ReadOptions") -> "Reading":
        """A table with one design in each row."""
        from warehouse.reading import read_ships

        return read_ships(source, options, designs=True)

    def estimate_table(self, table: "Reading", calibration_id: int | None = None) -> Iterator[Estimate]:
        """In the table's order. One row with an error refuses the whole table."""
        return Estimator.of(self._store, calibration_id).rows(table, self._store)

    def compare(self, designs: Mapping[str, Design], calibration_id: int | None = None) -> "DesignComparison":
        """Designs side by side, by the labels that they are shown under."""
        from lightship.comparison import compare_designs

        return compare_designs({label: self.assess(one, calibration_id) for label, one in designs.items()})
