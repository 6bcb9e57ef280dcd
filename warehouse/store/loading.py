"""Loading: every file of a load goes in as one change, in one transaction."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import polars as pl

from warehouse.errors import InputError
from warehouse.messages import Message
from warehouse.store import versions
from warehouse.store.database import DatabaseFile

if TYPE_CHECKING:
    from warehouse.reading import Reading


@dataclass(frozen=True)
class LoadResult:
    """The counts are of the ships without errors, whether or not they were stored."""

    added: int
    updated: int
    unchanged: int
    rejected: list[Message]
    warnings: list[Message]
    differences: pl.DataFrame = field(compare=False)  # of updated ships: ship_id, name, field, old, new
    change_id: int | None = None  # None: a dry run, or refused

    def to_dict(self) -> dict[str, Any]:
        counts = {"added": self.added, "updated": self.updated, "unchanged": self.unchanged}
        problems = {
            "rejected": [one.to_dict() for one in self.rejected],
            "warnings": [one.to_dict() for one in self.warnings],
        }
        return {**counts, **problems, "change_id": self.change_id}


class LoadRefused(InputError):
    """Some rows have errors, so nothing was loaded."""

    def __init__(self, result: LoadResult) -> None:
        super().__init__(result.rejected)
        self.result = result


class LoadStore(DatabaseFile):
    def load(
        self, readings: Sequence["Reading"], *, dry_run: bool = False, skip_invalid: bool = False
    ) -> LoadResult:
        """Add or update ships. Errors raise LoadRefused, unless they are skipped or this is a dry run."""
        from warehouse.store.merging import merge

        with self._reading() if dry_run else self._writing() as connection:
            merged = merge(versions.latest(connection), readings, versions.next_ship_id(connection))
            updated = merged.changed.filter(~pl.col("new"))
            refused = bool(merged.errors) and not skip_invalid
            sources = ", ".join(reading.source for reading in readings)
            result = LoadResult(
                added=merged.changed.height - updated.height,
                updated=updated.height,
                unchanged=merged.unchanged,
                rejected=merged.errors,
                warnings=merged.warnings,
                differences=versions.differences(updated),
                change_id=None
                if dry_run or refused
                else versions.record(connection, "load", sources, merged.changed),
            )
        if refused and not dry_run:
            raise LoadRefused(result)
        return result
