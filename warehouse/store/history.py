"""The record of changes to the fleet, and undoing one."""

from dataclasses import dataclass, replace
from datetime import datetime

import polars as pl

from warehouse.errors import InputError, Problem
from warehouse.messages import Message
from warehouse.store import matching, sql, versions
from warehouse.store.database import DatabaseFile
from warehouse.store.versions import STATE_SCHEMA, beside, differs


@dataclass(frozen=True)
class ChangeRecord:
    id: int
    created_at: datetime
    kind: versions.Kind
    subject: str  # the files of a load, or the ship
    added: int
    updated: int
    deleted: int
    undoes: int | None
    undone_by: int | None = None

    @property
    def touched(self) -> int:
        return self.added + self.updated + self.deleted


class History(DatabaseFile):
    def changes(self, ship_id: int | None = None) -> list[ChangeRecord]:
        """Every change, or those that touched one ship; oldest first."""
        with self._reading() as connection:
            query = "SELECT change_id AS id, * EXCLUDE (change_id) FROM changes ORDER BY id DESC"
            undone_by: dict[int | None, int] = {}
            changes = []
            for row in sql.records(connection, query):
                changes.append(replace(ChangeRecord(**row), undone_by=undone_by.get(row["id"])))
                if row["id"] not in undone_by:  # an undo that was itself undone counts for nothing
                    undone_by[row["undoes"]] = row["id"]
            if ship_id is not None:
                query = "SELECT change_id FROM ship_history WHERE ship_id = ?"
                own = set(sql.frame(connection, query, [ship_id])["change_id"])
                changes = [change for change in changes if change.id in own]
        return changes[::-1]

    def change(self, change_id: int) -> ChangeRecord:
        for change in self.changes():
            if change.id == change_id:
                return change
        raise InputError(f"There is no change {change_id}. `lightship history` lists them.")

    def change_details(self, change_id: int, ship_id: int | None = None) -> pl.DataFrame:
        """What a change did, as text: ship_id, name, action, field, old, new.

        An updated ship has a row for each value; one that was added, deleted or restored has one row.
        """
        with self._reading() as connection:
            self.change(change_id)
            after, before = _around(connection, change_id, ship_id)
        ships = beside(after, old=before)
        action = (
            pl.when(pl.col("deleted_old").is_null())
            .then(pl.lit("added"))
            .when(differs(["deleted"], "old"))
            .then(pl.when("deleted").then(pl.lit("deleted")).otherwise(pl.lit("restored")))
        )
        whole = ships.select("ship_id", "name", action=action).drop_nulls("action")
        values = versions.differences(ships.filter(action.is_null())).with_columns(action=pl.lit("updated"))
        return pl.concat([whole, values], how="diagonal").sort("ship_id", maintain_order=True)

    def undo(self, change_id: int | None = None) -> ChangeRecord:
        """Reverse a change, by default the user's latest that still stands, and return the undo's record.

        Later changes to other values are kept. If one stands on the same value, nothing is undone.
        """
        with self._writing() as connection:
            change = self._latest_undoable() if change_id is None else self.change(change_id)
            if change.undone_by:
                raise InputError(
                    f"Change {change.id} was undone already. `lightship undo {change.undone_by}` redoes it."
                )
            ships = _reverted(connection, change.id)
            if ships.is_empty():
                raise InputError(f"Nothing is left of change {change.id} to undo.")
            subject = f"Change {change.id}: {change.kind}, {change.subject}"
            return self.change(versions.record(connection, "undo", subject, ships, undoes=change.id))

    def _latest_undoable(self) -> ChangeRecord:
        for change in reversed(self.changes()):
            if change.touched and not change.undone_by and change.kind not in ("undo", "bundled"):
                return change
        raise InputError("There is no change of yours left to undo.")


def _around(
    connection: sql.Connection, change_id: int, ship_id: int | None = None
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The ships of a change as it left them, and as it found those that existed."""
    touched = "FROM stored_ship_versions WHERE change_id = $1 AND ship_id = coalesce($2, ship_id)"
    earlier = (
        "SELECT ship_id, max(change_id) AS change_id FROM stored_ship_versions "
        f"WHERE change_id < $1 AND ship_id IN (SELECT ship_id {touched}) GROUP BY ship_id"
    )
    before = f"FROM stored_ship_versions SEMI JOIN ({earlier}) USING (ship_id, change_id)"
    parameters = [change_id, ship_id]
    return sql.frame(connection, f"{touched} ORDER BY ship_id", parameters), sql.frame(
        connection, before, parameters
    )


def _reverted(connection: sql.Connection, change_id: int) -> pl.DataFrame:
    after, before = _around(connection, change_id)
    never_there = after.join(before, on="ship_id", how="anti").with_columns(deleted=True)
    stored = versions.latest(connection)
    now = stored.join(after, on="ship_id", how="semi")
    ships = beside(now, old=now, base=after, target=pl.concat([before, never_there]))
    problems = _later_changes(ships)
    ships = ships.with_columns(versions.three_way(STATE_SCHEMA)).filter(differs(STATE_SCHEMA, "old"))
    if problems := problems or _spoilt(ships, stored):
        raise InputError([Problem(f"Change {change_id} was not undone."), *problems])
    return ships


def _later_changes(ships: pl.DataFrame) -> list[Message]:
    """Later work that the undo would destroy: on a value that it resets, or on a ship that it removes."""
    removes = pl.col("deleted_target") & ~pl.col("deleted")
    contested = [
        pl.when(
            differs([name], "base"),
            removes
            | (differs([name], "target") & pl.col(f"{name}_base").ne_missing(pl.col(f"{name}_target"))),
        ).then(pl.lit(name))
        for name in STATE_SCHEMA
    ]
    fields = pl.concat_str(contested, separator=", ", ignore_nulls=True).alias("fields")
    found = ships.select(matching.described(), fields, "ship_id").filter(pl.col("fields") != "")
    return [
        Problem(
            f'A later change set {names}. Undo that first; `lightship ship "#{ship_id}"` shows it.', words
        )
        for words, names, ship_id in found.iter_rows()
    ]


def _spoilt(ships: pl.DataFrame, stored: pl.DataFrame) -> list[Message]:
    """Old values may not go with the ones that came after them."""
    from warehouse.store.merging import new_problems

    words = dict(ships.select("ship_id", matching.described()).iter_rows())
    mixed = ships.filter(~pl.col("deleted"), differs(STATE_SCHEMA, "target")).with_columns(row="ship_id")
    impossible, _ = new_problems(mixed, lambda ship_id, _: f"{words[ship_id]}, with its later changes")
    return impossible + [
        Problem(f"It would be the same ship as {other}. Delete or rename that one first.", words[ship_id])
        for ship_id, other in matching.clashes(ships, stored).items()
    ]
