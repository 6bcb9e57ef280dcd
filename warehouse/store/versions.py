"""Versions of ships. A change only ever appends rows, so history and undo need nothing else."""

from collections.abc import Iterable, Sequence
from typing import Literal

import polars as pl

from warehouse.fields import FIELDS
from warehouse.frames import SHIP_SCHEMA
from warehouse.messages import Term
from warehouse.store import sql

Kind = Literal["load", "add", "edit", "exclude", "include", "delete", "undo", "bundled"]

ITEM_SCHEMA = pl.Schema(
    {"name": pl.String(), "group": pl.String()}
    | dict.fromkeys(("quantity", "weight_t", "lcg_m", "kg_m", "tcg_m"), pl.Float64())
)
# The values that a file can give for a ship; and everything that a stored version has.
VALUE_SCHEMA = pl.Schema({**SHIP_SCHEMA, "items": pl.List(pl.Struct(ITEM_SCHEMA))})
STATE_SCHEMA = pl.Schema({**VALUE_SCHEMA, "excluded_reason": pl.String(), "deleted": pl.Boolean()})
STATE_TERMS = {name: field.term for name, field in FIELDS.items()} | {
    "items": Term("items", "Itemised weights"),
    "excluded_reason": Term("excluded_reason", "Exclusion"),
    "deleted": Term("deleted", "Deletion"),
}

# Empty fields leave no trace, so declaring a new field does not make old calibrations look stale.
_FINGERPRINT = "md5_number_lower(concat({}))".format(
    ", ".join(f"chr(31) || '{name}=' || {name}" for name in (*FIELDS, "excluded_reason"))
)


def latest(
    connection: sql.Connection, where: str = "true", parameters: Sequence[object] = ()
) -> pl.DataFrame:
    """Ships as they are now, deleted ones too: ship_id, the state, and the change that left it so."""
    query = f"SELECT * EXCLUDE (fingerprint) FROM stored_latest_ships WHERE {where} ORDER BY ship_id"
    return sql.frame(connection, query, parameters)


def digest(connection: sql.Connection) -> str:
    query = "SELECT md5(count(*) || ':' || coalesce(sum(fingerprint), 0)) FROM stored_latest_ships"
    return sql.scalar(connection, f"{query} WHERE NOT deleted")


def next_ship_id(connection: sql.Connection) -> int:
    return sql.next_id(connection, "stored_ship_versions", "ship_id")


def record(
    connection: sql.Connection, kind: Kind, subject: str, ships: pl.DataFrame, undoes: int | None = None
) -> int:
    """Store a change with the new state of each ship that it touches, and return its id."""
    live = sql.frame(connection, "SELECT ship_id FROM ships")["ship_id"]
    was_there, is_there = ships["ship_id"].is_in(live.implode()), ~ships["deleted"]
    change_id = sql.next_id(connection, "stored_changes", "change_id")
    sql.insert_row(
        connection,
        "stored_changes",
        change_id=change_id,
        kind=kind,
        subject=subject,
        added=(~was_there & is_there).sum(),
        updated=(was_there & is_there).sum(),
        deleted=(was_there & ~is_there).sum(),
        undoes=undoes,
    )
    select = f"*, {change_id} AS change_id, {_FINGERPRINT} AS fingerprint"
    sql.insert(connection, "stored_ship_versions", ships.select("ship_id", *STATE_SCHEMA), select)
    return change_id


def beside(ships: pl.DataFrame, **others: pl.DataFrame) -> pl.DataFrame:
    """Other versions of the same ships as further columns: `old=...` gives beam_m_old and so on."""
    for suffix, other in others.items():
        renamed = other.select("ship_id", pl.exclude("ship_id").name.suffix(f"_{suffix}"))
        ships = ships.join(renamed, on="ship_id", how="left", maintain_order="left")
    return ships


def differs(columns: Iterable[str], suffix: str) -> pl.Expr:
    """Whether a ship differs from the version beside it."""
    return pl.any_horizontal(pl.col(name).ne_missing(pl.col(f"{name}_{suffix}")) for name in columns)


def three_way(columns: Iterable[str]) -> list[pl.Expr]:
    """Move each value from `base` to `target`, except one that has been changed since `base`."""
    return [
        pl.when(differs([name], "base")).then(name).otherwise(f"{name}_target").alias(name)
        for name in columns
    ]


def differences(ships: pl.DataFrame) -> pl.DataFrame:
    """One row for each value that differs from the old version beside it: ship_id, name, field, old, new."""
    ships = ships.with_row_index("position")
    parts = [
        ships.lazy()
        .filter(differs([name], "old"))
        .select("position", "ship_id", "name", field=pl.lit(name), old=_text(name, "_old"), new=_text(name))
        for name in STATE_SCHEMA
        if name != "deleted"
    ]
    return pl.concat(parts).sort("position", maintain_order=True).drop("position").collect()


def _text(name: str, suffix: str = "") -> pl.Expr:
    value = pl.col(name + suffix)
    if name == "items":
        weight_t = value.list.eval(pl.element().struct["quantity"] * pl.element().struct["weight_t"])
        return pl.format("{} listed, {} t", value.list.len(), weight_t.list.sum().round(3))
    text = value.cast(pl.String)
    return text.str.strip_suffix(".0") if STATE_SCHEMA[name] == pl.Float64 else text
