"""Looking up the stored ships."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from warehouse.errors import InputError, did_you_mean
from warehouse.fields import FIELDS, Ship
from warehouse.identity import folded_name
from warehouse.store import sql, versions
from warehouse.store.database import Database
from warehouse.store.matching import described

_MOST_CANDIDATES = 12


@dataclass(frozen=True)
class ShipRecord:
    id: int
    version: int  # the last change that touched it; give it back with an edit to detect another's
    values: Ship
    excluded_reason: str | None
    deleted: bool


class Fleet(Database):
    def ships(self, ship_type: str | None = None) -> pl.DataFrame:
        """ship_id, the fields and excluded_reason of every ship that is not deleted."""
        columns = ", ".join(("ship_id", *FIELDS, "excluded_reason"))
        return self._select(f"SELECT {columns} FROM ships", "ship_type", ship_type, "ship_id")

    def ship_items(self, ship_id: int | None = None) -> pl.DataFrame:
        query = 'SELECT * EXCLUDE (position) RENAME (item_group AS "group") FROM ship_items'
        return self._select(query, "ship_id", ship_id, "ship_id, position")

    def ship(self, ship_id: int) -> ShipRecord:
        """One ship, even a deleted one."""
        with self._reading() as connection:
            row = latest_of(connection, ship_id).row(0, named=True)
        values = {name: row[name] for name in FIELDS}
        return ShipRecord(ship_id, row["change_id"], values, row["excluded_reason"], row["deleted"])

    def find_ship(self, key: str) -> int:
        """The id of the one ship with this IMO number, "#id" or name. Only "#id" finds a deleted ship."""
        key = key.strip().encode(errors="replace").decode()
        with self._reading() as connection:
            ships = sql.frame(
                connection,
                "SELECT ship_id, name, imo, ship_type, year_built, deleted FROM stored_latest_ships "
                "ORDER BY ship_id",
            )
        folded = pl.DataFrame({"name": [key]}).select(folded_name()).item()
        fits = folded_name() == folded
        if number := re.fullmatch(r"(?:imo\s*)?(\d{7})", folded, re.ASCII):
            fits |= pl.col("imo") == int(number[1])
        if number := re.fullmatch(r"#(\d{1,15})", key, re.ASCII):
            by_id = ships.filter(pl.col("ship_id") == int(number[1]))
            if by_id.height:
                return by_id["ship_id"].item()
        live = ships.filter(~pl.col("deleted"))
        found = live.filter(fits)
        if found.height == 1:
            return found["ship_id"].item()
        if found.height:
            raise InputError(f'Several ships are called "{key}". Give its IMO number or #id:{_listed(found)}')
        if (deleted := ships.filter(fits)).height:
            raise InputError(f'"{key}" was deleted. Its history is under its #id:{_listed(deleted)}')
        if folded and (near := live.filter(folded_name().str.contains(folded, literal=True))).height:
            raise InputError(f'No ship is called "{key}". These come close:{_listed(near)}')
        hint = did_you_mean(key, live["name"].drop_nulls()) or " `lightship ships` lists them."
        raise InputError(f'There is no ship "{key}".{hint}')

    def fleet_digest(self) -> str:
        """Equal whenever the ships and exclusions are equal."""
        with self._reading() as connection:
            return versions.digest(connection)

    def _select(self, query: str, column: str, value: object, order: str) -> pl.DataFrame:
        parameters: Sequence[object] = () if value is None else [value]
        where = f"WHERE {column} = ?" if parameters else ""
        with self._reading() as connection:
            return sql.frame(connection, f"{query} {where} ORDER BY {order}", parameters)


def latest_of(connection: sql.Connection, ship_id: int) -> pl.DataFrame:
    ship = versions.latest(connection, "ship_id = ?", [ship_id])
    if ship.is_empty():
        raise InputError(f"There is no ship #{ship_id}.")
    return ship


def _listed(ships: pl.DataFrame) -> str:
    shown = ships.head(_MOST_CANDIDATES).select("ship_id", described())
    lines = [f"\n  #{ship_id}  {words}" for ship_id, words in shown.iter_rows()]
    more = ships.height - shown.height
    return "".join(lines) + (f"\n  ... and {more:,} more." if more else "")
