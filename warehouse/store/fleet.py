"""Looking up the stored ships."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

import polars as pl

from warehouse.errors import InputError
from warehouse.fields import FIELDS, Ship
from warehouse.identity import folded_name
from warehouse.messages import Message
from warehouse.store import sql, versions
from warehouse.store.database import DatabaseFile
from warehouse.store.matching import labels

_MOST_CANDIDATES = 12


@dataclass(frozen=True)
class ShipRecord:
    id: int
    version: int  # the last change that touched it; pass it to an edit, to detect a conflict
    values: Ship
    excluded_reason: str | None
    deleted: bool


class FleetStore(DatabaseFile):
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
        key = sql.storable(key).strip()
        query = "SELECT ship_id, name, imo, ship_type, year_built, deleted FROM stored_latest_ships"
        with self._reading() as connection:
            ships = sql.frame(connection, f"{query} ORDER BY ship_id").with_columns(folded=folded_name())
        if (number := re.fullmatch(r"#([0-9]{1,15})", key)) and int(number[1]) in ships["ship_id"]:
            return int(number[1])
        fits = pl.col("folded") == folded(key)
        if number := re.fullmatch(r"(?:imo ?)?([0-9]{7})", folded(key)):
            fits |= pl.col("imo") == int(number[1])
        found = ships.filter(fits, ~pl.col("deleted"))
        if found.height != 1:
            raise InputError(_not_found(key, ships.filter(fits), ships.filter(~pl.col("deleted"))))
        return found["ship_id"].item()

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
        raise InputError(Message("no_ship_id", "There is no ship #{id}.", id=ship_id))
    return ship


def folded(text: str) -> str:
    return pl.DataFrame({"name": [sql.storable(text)]}).select(folded_name()).item()


def _not_found(key: str, fitting: pl.DataFrame, live: pl.DataFrame) -> Message:
    if (several := fitting.filter(~pl.col("deleted"))).height:
        return Message(
            "several_ships",
            'Several ships are called "{key}". Give the IMO number or the #number of one:\n{ships:lines}',
            key=key,
            ships=_listed(several),
        )
    if fitting.height:
        return Message(
            "deleted_ship",
            '"{key}" was deleted. Use its #number to see its history:\n{ships:lines}',
            key=key,
            ships=_listed(fitting),
        )
    word = folded(key)
    near = live.filter(pl.col("folded").str.contains(word, literal=True))
    if near.is_empty():
        near = live.filter(
            pl.col("folded").is_in(get_close_matches(word, live["folded"].drop_nulls(), 3, 0.7))
        )
    if word and near.height:
        fix = Message("similar_names", "These have a similar name:\n{ships:lines}", ships=_listed(near))
    else:
        fix = Message(
            "list_ships", "`lightship ships` lists the ships.", on_page="The Fleet page lists the ships."
        )
    return Message("no_ship", 'There is no ship "{key}".', key=key, fix=fix)


def _listed(ships: pl.DataFrame) -> list[Message]:
    shown = labels(ships.head(_MOST_CANDIDATES))
    lines = [
        Message("candidate", "  #{id}  {ship}", id=ship_id, ship=ship) for ship_id, ship in shown.items()
    ]
    if more := ships.height - len(shown):
        lines.append(Message("more", "  ... and {count:,} more.", count=more))
    return lines
