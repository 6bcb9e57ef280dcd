"""Brings a release's bundled fleet into a database, value by value, and keeps the user's own changes."""

import hashlib
from collections.abc import Mapping

import polars as pl

import seeds
from warehouse.frames import SHIP_SCHEMA
from warehouse.identity import IDENTITY, name_key
from warehouse.messages import Place
from warehouse.store import sql, versions
from warehouse.store.versions import ITEM_SCHEMA, STATE_SCHEMA, VALUE_SCHEMA, beside, differs

FILES = [seeds.FLEET_CSV, seeds.FOLDER / "reference_items.csv"]

_HULL = ("ship_type", "loa_m", "lpp_m", "beam_m", "deadweight_t", "lightship_t")


def is_due(settings: Mapping[str, str]) -> bool:
    """A database made empty has no hash, and stays empty. An older release leaves a newer fleet alone."""
    if settings.get("bundled_hash") in (None, _hash()):
        return False
    return _numbers(_release()) >= _numbers(settings["bundled_release"])


def sync(connection: sql.Connection) -> None:
    """Merge the bundled fleet in, as one change in the caller's transaction."""
    last = sql.frame(connection, "SELECT * FROM stored_bundled_ships")
    stored = versions.latest(connection)
    target = _identified(_read(), last, stored, versions.next_ship_id(connection))
    added = target.join(stored, on="ship_id", how="anti").with_columns(
        excluded_reason=pl.lit(None, pl.String), deleted=False
    )
    changed = added
    if not stored.is_empty():
        base = _as_released(connection)
        dropped = stored.join(last.join(target, on="ship_id", how="anti"), on="ship_id", how="semi")
        parts = (added, _updated(stored, base, target), _withdrawn(dropped, base))
        changed = _distinct(pl.concat(part.select("ship_id", *STATE_SCHEMA) for part in parts), stored)
    if not changed.is_empty():
        versions.record(connection, "bundled", f"Bundled fleet of release {_release()}", changed)
    connection.execute("DELETE FROM stored_bundled_ships")
    ids = pl.concat([stored.select("ship_id"), changed.select("ship_id")])  # a ship left out has none yet
    sql.insert(connection, "stored_bundled_ships", target.join(ids, on="ship_id", how="semi"))
    sql.set_setting(connection, "bundled_hash", _hash())
    sql.set_setting(connection, "bundled_release", _release())


def _hash() -> str:
    return hashlib.sha256(b"".join(file.read_bytes() for file in FILES)).hexdigest()


def _release() -> str:
    from importlib.metadata import version

    return version("lightship")


def _numbers(release: str) -> list[int]:
    return [int(part) for part in release.split(".") if part.isdecimal()]


def _read() -> pl.DataFrame:
    """The files as they stand, for a quick first start. A test passes them through the reader's checks."""
    fleet_file, items_file = FILES
    columns = {name: "item" if name == "name" else f"item_{name}" for name in ITEM_SCHEMA}
    schema = {name: SHIP_SCHEMA[name] for name in IDENTITY} | {columns[n]: t for n, t in ITEM_SCHEMA.items()}
    item = pl.struct(pl.col(column).alias(name) for name, column in columns.items())
    items = pl.read_csv(items_file, schema=schema).group_by(IDENTITY).agg(items=item)
    ships = pl.read_csv(fleet_file, schema=SHIP_SCHEMA)
    return ships.join(items, on=IDENTITY, how="left", nulls_equal=True, maintain_order="left")


def _identified(target: pl.DataFrame, last: pl.DataFrame, stored: pl.DataFrame, new_id: int) -> pl.DataFrame:
    """Find each ship in the last release, where the user cannot have renamed it; else among the user's."""
    hull = pl.concat_str([pl.col(name).cast(pl.String).fill_null("") for name in _HULL], separator="|")
    own = stored.join(last, on="ship_id", how="anti")
    live, deleted = own.filter(~pl.col("deleted")), own.filter("deleted")
    searches = [(last, pl.col("imo")), (last, name_key()), (last, pl.when(pl.col("beam_m") > 0).then(hull))]
    searches += [(ships, key) for ships in (live, deleted) for key in (pl.col("imo"), name_key())]
    target = target.with_columns(ship_id=pl.lit(None, pl.Int64))
    for ships, key in searches:
        free = ships.join(target, on="ship_id", how="anti").select(key=key, found="ship_id", found_imo="imo")
        target = target.with_columns(key=pl.when(pl.col("ship_id").is_null()).then(key))
        target = target.join(free.unique("key", keep="none"), on="key", how="left", maintain_order="left")
        # Different IMO numbers mean different ships, unless the release is correcting its own number.
        fits = pl.col("key").is_unique() & (
            (pl.col("imo") == pl.col("found_imo")).fill_null(True) | (ships is last)
        )
        target = target.select(*VALUE_SCHEMA, ship_id=pl.coalesce("ship_id", pl.when(fits).then("found")))
    return target.with_columns(
        pl.col("ship_id").fill_null(pl.col("ship_id").is_null().cum_sum() + new_id - 1)
    )


def _as_released(connection: sql.Connection) -> pl.DataFrame:
    """Each value as a release last wrote it. A stored value that is anything else is the user's."""
    history = sql.frame(
        connection,
        "SELECT *, kind = 'bundled' AS released FROM stored_ship_versions "
        "JOIN (SELECT change_id, kind FROM stored_changes) USING (change_id) "
        "SEMI JOIN stored_bundled_ships USING (ship_id) ORDER BY change_id",
    )
    values = [pl.col(name) for name in VALUE_SCHEMA]
    return history.group_by("ship_id").agg(
        value.filter(pl.col("released") & value.ne_missing(value.shift())).last() for value in values
    )


def _updated(stored: pl.DataFrame, base: pl.DataFrame, target: pl.DataFrame) -> pl.DataFrame:
    """A ship that the user loaded first has no base, so only its gaps are filled."""
    from warehouse.store.by_difference import WAS_INCLINED, recalculated
    from warehouse.store.merging import new_problems

    ships = stored.filter(~pl.col("deleted")).join(target, on="ship_id", how="semi")
    ships = beside(ships, old=ships, base=base, target=target).with_columns(versions.three_way(VALUE_SCHEMA))
    # The user's weight keeps its basis, and a difference follows the displacement and deadweight as merged.
    mixed = differs(["displacement_t", "deadweight_t"], "target")
    own = pl.col("lightship_t_old").ne_missing(pl.col("lightship_t_base")) | WAS_INCLINED
    own |= mixed & pl.col("lightship_basis").eq_missing("by_difference")
    ships = ships.with_columns(
        pl.when(own).then(f"{name}_old").otherwise(name).alias(name)
        for name in ("lightship_t", "lightship_basis")
    )
    ships = recalculated(ships, weight_given=~own, basis_given=pl.lit(True))
    ships = ships.filter(differs(VALUE_SCHEMA, "old")).with_columns(row="ship_id")
    impossible, _ = new_problems(ships, lambda _row, _field: Place())
    return ships.filter(~pl.col("ship_id").is_in([problem.row for problem in impossible]))


def _withdrawn(dropped: pl.DataFrame, base: pl.DataFrame) -> pl.DataFrame:
    """Delete the ships that the release dropped, unless the user has edited or excluded them."""
    ships = beside(dropped, base=base)
    untouched = ~differs(VALUE_SCHEMA, "base") & pl.col("excluded_reason").is_null() & ~pl.col("deleted")
    return ships.filter(untouched).with_columns(deleted=True)


def _distinct(changed: pl.DataFrame, stored: pl.DataFrame) -> pl.DataFrame:
    """Leave out whatever would take the identity of one of the user's ships."""
    from warehouse.store.matching import clashes

    return changed.filter(~pl.col("ship_id").is_in(list(clashes(changed, stored))))
