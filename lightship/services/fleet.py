"""The reference ships: finding, changing, and undoing a change."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import polars as pl

from lightship.calibration import usable
from lightship.fleet_coverage import coverage_by_type
from warehouse.fields import FIELDS, Ship, Value
from warehouse.filters import filter_ships
from warehouse.messages import plain_data
from warehouse.store import ChangeRecord, EditResult, ShipRecord, Store

if TYPE_CHECKING:
    from lightship.weight_table.reader import WeightTable
    from warehouse.reading import ReadOptions

__all__ = [
    "ChangeDetails",
    "ChangeRecord",
    "EditResult",
    "FleetService",
    "ShipDetails",
    "ShipRecord",
    "usable",
]


class ChangeDetails(NamedTuple):
    change: ChangeRecord
    details: pl.DataFrame  # a row for each value that changed, or each ship that was added or removed

    def to_dict(self) -> dict[str, Any]:
        return change_to_dict(self.change) | {"details": self.details.to_dicts()}


class ShipDetails(NamedTuple):
    ship: ShipRecord
    items: pl.DataFrame
    history: list[ChangeDetails]  # oldest first

    def to_dict(self) -> dict[str, Any]:
        ship = self.ship
        state = {"ship_id": ship.id, "excluded_reason": ship.excluded_reason, "deleted": ship.deleted}
        history = [one.to_dict() for one in self.history]
        return {**ship.values, **state, "items": self.items.to_dicts(), "history": history}


class FleetService:
    """`expected_version` is that of the ship that the user saw. An edit of a newer one is refused."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def ships(self, **filters: Any) -> pl.DataFrame:
        """ship_id, the fields and excluded_reason. `filters` are those of `filter_ships`."""
        return filter_ships(self._store.ships(), **filters)

    def digest(self) -> str:
        """It changes whenever a ship does, so it tells when a kept result is out of date."""
        return self._store.fleet_digest()

    def coverage(self) -> pl.DataFrame:
        """For each ship type, how many built ships have a weight, centres and group weights."""
        return coverage_by_type(self._store.ships())

    def find(self, key: str) -> int:
        """The id of the ship with this name, IMO number or "#id"."""
        return self._store.find_ship(key)

    def ship(self, ship_id: int) -> ShipRecord:
        return self._store.ship(ship_id)

    def details(self, ship_id: int) -> ShipDetails:
        store = self._store
        with store.session():
            history = [
                ChangeDetails(one, store.change_details(one.id, ship_id)) for one in store.changes(ship_id)
            ]
            return ShipDetails(store.ship(ship_id), store.ship_items(ship_id).drop("ship_id"), history)

    def items(self) -> pl.DataFrame:
        """The itemised weights of all ships."""
        return self._store.ship_items()

    def key(self, ship_id: int) -> str:
        """How a design file names this ship."""
        keys = with_keys(self._store.ships()).filter(ship_id=ship_id)["key"]
        return keys.item() if keys.len() else f"#{ship_id}"

    def read_table(
        self,
        source: Path,
        options: "ReadOptions",
        values: Mapping[str, Value] | None = None,
        ship_id: int | None = None,
    ) -> "WeightTable":
        """A ship's weight table, for `add` or `edit` with these values."""
        from lightship.weight_table.reader import read_weight_table

        stored = {} if ship_id is None else self._store.ship(ship_id).values
        return read_weight_table(source, options, ship={**stored, **(values or {})})

    def add(self, values: Mapping[str, Value], table: "WeightTable | None" = None) -> EditResult:
        """A weight table is stored as her items, in the same change. Its sums fill what she lacks."""
        return _with_table(self._store.add_ship, {}, values, table)

    def edit(
        self,
        ship_id: int,
        values: Mapping[str, Value],
        table: "WeightTable | None" = None,
        *,
        expected_version: int | None = None,
    ) -> EditResult:
        """A weight table replaces her items."""
        edit = partial(self._store.edit_ship, ship_id, expected_version=expected_version)
        with self._store.session():
            return _with_table(edit, self._store.ship(ship_id).values if table else {}, values, table)

    def exclude(self, ship_id: int, reason: str, *, expected_version: int | None = None) -> EditResult:
        return self._store.exclude_ship(ship_id, reason, expected_version=expected_version)

    def include(self, ship_id: int, *, expected_version: int | None = None) -> EditResult:
        return self._store.include_ship(ship_id, expected_version=expected_version)

    def delete(self, ship_id: int, *, expected_version: int | None = None) -> EditResult:
        return self._store.delete_ship(ship_id, expected_version=expected_version)

    def changes(self) -> list[ChangeRecord]:
        """Oldest first."""
        return self._store.changes()

    def change(self, change_id: int) -> ChangeDetails:
        with self._store.session():
            return ChangeDetails(self._store.change(change_id), self._store.change_details(change_id))

    def undo(self, change_id: int | None = None) -> ChangeRecord:
        """Reverse a change, by default the user's latest. Returns the change that reversed it."""
        return self._store.undo(change_id)


def _with_table(
    store: Callable[..., EditResult], old: Ship, values: Mapping[str, Value], table: "WeightTable | None"
) -> EditResult:
    if table is None:
        return store(values)
    from lightship.weight_table.of_ship import ship_table

    read = ship_table(table, {**old, **values})
    result = store({**values, **read.filled}, read.items or None)
    return replace(result, warnings=[*read.warnings, *result.warnings])


def with_keys(ships: pl.DataFrame) -> pl.DataFrame:
    """With the column "key", by which a design file names each ship: its IMO number, its name or its id."""
    name = pl.when(pl.col("name").is_unique()).then("name").otherwise(pl.format("#{}", "ship_id"))
    return ships.with_columns(key=pl.coalesce(pl.col("imo").cast(pl.String), name))


def ships_to_dicts(ships: pl.DataFrame) -> list[dict[str, Any]]:
    return ships.select(*FIELDS, "excluded_reason").to_dicts()


def change_to_dict(change: ChangeRecord) -> dict[str, Any]:
    values = plain_data(change) | {"created_at": change.created_at.isoformat()}
    return {"change_id": values.pop("id"), **values}


def edit_to_dict(result: EditResult) -> dict[str, Any]:
    warnings = [one.to_dict() for one in result.warnings]
    return {"ship_id": result.ship_id, "change_id": result.change_id, "warnings": warnings}
