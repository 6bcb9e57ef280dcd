"""Saved designs: the text of a design file, with every revision and its results."""

import json
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from warehouse.errors import InputError, spelling_hint
from warehouse.messages import Message
from warehouse.store import sql
from warehouse.store.database import DatabaseFile
from warehouse.store.failures import ConflictError


@dataclass(frozen=True)
class DesignRecord:
    name: str
    revision: int
    created_at: datetime
    note: str
    toml: str
    results: dict[str, Any] | None = None  # as calculated when it was saved; format 1 kept none


def _record(row: dict[str, Any]) -> DesignRecord:
    return DesignRecord(**row | {"results": json.loads(row["results"] or "null")})


class DesignStore(DatabaseFile):
    def save_design(
        self,
        name: str,
        toml: str,
        *,
        based_on: int | None,
        note: str = "",
        results: dict[str, Any] | None = None,
    ) -> int:
        """Store a new revision. `based_on` is the revision that was edited, or None for a new design."""
        name = name.strip()
        if not name:
            raise InputError(Message("no_design_name", "Give the design a name before you save it."))
        with self._writing() as connection:
            latest = sql.scalar(connection, "SELECT max(revision) FROM designs WHERE name = ?", [name])
            if latest != based_on:
                raise ConflictError(_conflict(name, latest, based_on))
            revision = (latest or 0) + 1
            sql.insert_row(
                connection,
                "stored_designs",
                name=name,
                revision=revision,
                note=note,
                toml=toml,
                results=results and json.dumps(results),
            )
        return revision

    def designs(self) -> list[DesignRecord]:
        """The latest revision of each, by name."""
        query = "SELECT DISTINCT ON (name) * FROM stored_designs ORDER BY name, revision DESC"
        with self._reading() as connection:
            return [_record(row) for row in sql.records(connection, query)]

    def design_revisions(self, name: str) -> list[DesignRecord]:
        """Oldest first."""
        query = "SELECT * FROM stored_designs WHERE name = ? ORDER BY revision"
        with self._reading() as connection:
            rows = sql.records(connection, query, [name.strip()])
            if not rows:
                hint = spelling_hint(name, (design.name for design in self.designs()))
                raise InputError(
                    Message(
                        "no_saved_design", 'There is no saved design called "{name}".', name=name, fix=hint
                    )
                )
        return [_record(row) for row in rows]

    def design(self, name: str, revision: int | None = None) -> DesignRecord:
        """The latest revision by default."""
        revisions = self.design_revisions(name)
        if revision is None:
            return revisions[-1]
        if not 1 <= revision <= len(revisions):
            raise InputError(
                Message(
                    "no_revision",
                    '"{name}" has no revision {revision}. Its latest is {latest}.',
                    name=name,
                    revision=revision,
                    latest=len(revisions),
                )
            )
        return revisions[revision - 1]


def _conflict(name: str, latest: int | None, based_on: int | None) -> Message:
    if latest is None:
        return Message(
            "nothing_to_revise",
            'There is no saved design called "{name}" to revise. Save it as a new design.',
            name=name,
        )
    if based_on is None:
        return Message(
            "design_exists",
            'A design called "{name}" is already saved. Open it, or save under another name.',
            name=name,
        )
    return Message(
        "design_changed",
        '"{name}" was saved elsewhere as revision {latest} while you were editing revision {based_on}. '
        "Open the latest revision, or save under another name.",
        name=name,
        latest=latest,
        based_on=based_on,
    )
