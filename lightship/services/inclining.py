"""Entering the inclining result of a finished ship, which makes its design a reference ship."""

from typing import Any, NamedTuple

from lightship.assessment import Assessment
from lightship.deviation_limits import LimitCheck
from lightship.inclining import (
    MeasuredResult,
    as_reference_ship,
    deviation_from_limits,
    left_out,
    measured_results,
)
from lightship.services.fleet import edit_to_dict
from warehouse.checks import check_ship
from warehouse.errors import InputError
from warehouse.fields import Ship
from warehouse.messages import plain_data
from warehouse.store import EditResult, Store


class IncliningResult(NamedTuple):
    ship: Ship  # as it joins the fleet
    results: list[MeasuredResult]  # what was measured, against the estimate and the items
    left_out: list[str]  # particulars that were only assumed
    added: EditResult | None  # None in a dry run
    limits: LimitCheck | None = None  # for sister ships and alterations

    def to_dict(self) -> dict[str, Any]:
        added = (
            edit_to_dict(self.added) if self.added else {"ship_id": None, "change_id": None, "warnings": []}
        )
        checks = {"results": plain_data(self.results), "limits": plain_data(self.limits)}
        return {"ship": self.ship, **checks, "left_out": self.left_out, **added}


class IncliningService:
    def __init__(self, store: Store) -> None:
        self._store = store

    def limits(self, assessment: Assessment, measured: Ship, against: str | None = None) -> LimitCheck | None:
        """`against` names the lead ship, or the ship before her alteration."""
        known = self._store.ship(self._store.find_ship(against)).values if against else None
        return deviation_from_limits(assessment, measured, known)

    def enter(
        self, assessment: Assessment, measured: Ship, *, dry_run: bool = False, against: str | None = None
    ) -> IncliningResult:
        """`measured` holds the lightship weight, and any other fields of the ship as she was built."""
        ship = as_reference_ship(assessment, measured)
        if dry_run and (errors := check_ship(ship)[0]):
            raise InputError(errors)
        limits = self.limits(assessment, measured, against)  # first, so that a wrong name stores nothing
        added = None if dry_run else self._store.add_ship(ship)
        assumed = [name for name in left_out(assessment.design) if name not in ship]
        return IncliningResult(ship, measured_results(assessment, measured), assumed, added, limits)
