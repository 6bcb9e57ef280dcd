"""The record of changes to the fleet, and undoing one."""

from dataclasses import dataclass, replace
from datetime import datetime

import polars as pl

from warehouse.errors import InputError
from warehouse.messages import Message, within
from warehouse.store import matching, sql, versions
from warehouse.store.database import DatabaseFile
from warehouse.store.versions import STATE_SCHEMA, STATE_TERMS, beside, differs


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


class HistoryStore(DatabaseFile):
    def changes(self, ship_id: int | None = None) -> list[ChangeRecord]:
        """Every change, or those that touched one ship; oldest first."""
        with self._reading() as connection:
            query = "SELECT change_id AS id, * EXCLUDE (change_id) FROM changes ORDER BY id DESC"
            undone_by: dict[int | None, int] = {}
            changes = []
            for row in sql.records(connection, query):
                changes.append(replace(ChangeRecord(**row), undone_by=undone_by.get(row["id"])))
                if row["id"] not in undone_by:  # an undo that was itself undone has no effect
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
        fix = Message(
            "list_changes",
            "`lightship history` lists the changes.",
            on_page="The changes are listed under History and backup.",
        )
        raise InputError(Message("no_change", "There is no change {change}.", change=change_id, fix=fix))

    def change_details(self, change_id: int, ship_id: int | None = None) -> pl.DataFrame:
        """What a change did, as text: ship_id, name, action, field, old, new.

        An updated ship has a row for each value; one that was added, deleted or restored has one row.
        """
        with self._reading() as connection:
            self.change(change_id)
            after, before = _after_and_before(connection, change_id, ship_id)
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
        """Reverse a change, by default the user's latest that is not undone. Returns the undo's record.

        Later changes to other values are kept. If one changed the same value, nothing is undone.
        """
        with self._writing() as connection:
            change = self._latest_undoable() if change_id is None else self.change(change_id)
            if change.undone_by:
                fix = Message(
                    "redo",
                    "To redo it, run `lightship undo {undo}`.",
                    on_page="To redo it, undo change {undo}.",
                    undo=change.undone_by,
                )
                raise InputError(
                    Message("already_undone", "Change {change} is already undone.", change=change.id, fix=fix)
                )
            ships = _reverted(connection, change.id)
            if ships.is_empty():
                raise InputError(
                    Message("nothing_left", "Nothing is left of change {change} to undo.", change=change.id)
                )
            subject = f"Change {change.id}: {change.kind}, {change.subject}"
            return self.change(versions.record(connection, "undo", subject, ships, undoes=change.id))

    def _latest_undoable(self) -> ChangeRecord:
        for change in reversed(self.changes()):
            if change.touched and not change.undone_by and change.kind not in ("undo", "bundled"):
                return change
        raise InputError(Message("nothing_to_undo", "You have no changes left to undo."))


def _after_and_before(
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
    after, before = _after_and_before(connection, change_id)
    never_there = after.join(before, on="ship_id", how="anti").with_columns(deleted=True)
    stored = versions.latest(connection)
    now = stored.join(after, on="ship_id", how="semi")
    ships = beside(now, old=now, base=after, target=pl.concat([before, never_there]))
    problems = _later_changes(ships)
    ships = ships.with_columns(versions.three_way(STATE_SCHEMA)).filter(differs(STATE_SCHEMA, "old"))
    if problems := problems or _invalid_results(ships, stored):
        raise InputError(
            [Message("not_undone", "Change {change} was not undone.", change=change_id), *problems]
        )
    return ships


def _later_changes(ships: pl.DataFrame) -> list[Message]:
    """Later changes that the undo would destroy: to a value that it resets, or to a ship that it removes."""
    removes = pl.col("deleted_target") & ~pl.col("deleted")
    contested = [
        pl.when(
            differs([name], "base"),
            removes
            | (differs([name], "target") & pl.col(f"{name}_base").ne_missing(pl.col(f"{name}_target"))),
        ).then(pl.lit(name))
        for name in STATE_SCHEMA
    ]
    found = ships.with_columns(fields=pl.concat_list(contested).list.drop_nulls())
    found = found.filter(pl.col("fields").list.len() > 0)
    labels = matching.labels(found)
    return [
        Message(
            "later_change",
            "A later change set its {fields:lower and}. Undo that change first.",
            fields=[STATE_TERMS[name] for name in names],
            place=labels[ship_id],
            fix=Message(
                "see_ship_history",
                '`lightship ship "#{id}"` shows it.',
                on_page="The ship's history shows it.",
                id=ship_id,
            ),
        )
        for ship_id, names in found.select("ship_id", "fields").iter_rows()
    ]


def _invalid_results(ships: pl.DataFrame, stored: pl.DataFrame) -> list[Message]:
    """The old values may be impossible together with later ones, or may duplicate another ship."""
    from warehouse.store.merging import new_problems

    labels = matching.labels(ships)
    mixed = ships.filter(~pl.col("deleted"), differs(STATE_SCHEMA, "target")).with_columns(row="ship_id")
    later = Message("with_later_changes", "with its later changes")
    impossible, _ = new_problems(mixed, lambda ship_id, _: within(labels[ship_id], later))
    return impossible + [
        Message(
            "would_duplicate",
            "It would be the same ship as {other}. Delete or rename that one first.",
            other=other,
            place=labels[ship_id],
        )
        for ship_id, other in matching.clashes(ships, stored).items()
    ]
