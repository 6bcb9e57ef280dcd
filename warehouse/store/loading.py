"""Loading: every file of a load goes in as one change, in one transaction."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import polars as pl

from warehouse.errors import InputError
from warehouse.messages import Message
from warehouse.store import versions
from warehouse.store.database import DatabaseFile

if TYPE_CHECKING:
    from warehouse.reading import Question, Reading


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

    @property
    def changed_fields(self) -> dict[str, dict[str, int]]:
        """For each field, in how many stored ships its value is "replaced", and in how many "filled"."""
        gap = pl.col("old").is_null()
        counts = self.differences.group_by("field").agg(replaced=(~gap).sum(), filled=gap.sum())
        ordered = counts.sort("replaced", "filled", "field", descending=[True, True, False])
        return {name: {"replaced": replaced, "filled": filled} for name, replaced, filled in ordered.rows()}

    @property
    def questions(self) -> list["Question"]:
        from warehouse.reading.questions import open_questions

        return open_questions(self.rejected, self.warnings)

    def to_dict(self) -> dict[str, Any]:
        counts = {"added": self.added, "updated": self.updated, "unchanged": self.unchanged}
        problems = {
            "rejected": [one.to_dict() for one in self.rejected],
            "warnings": [one.to_dict() for one in self.warnings],
        }
        more = {"changed_fields": self.changed_fields, "questions": [one.to_dict() for one in self.questions]}
        return {**counts, **problems, "change_id": self.change_id, **more}


class LoadRefused(InputError):
    """Some rows have errors, so nothing was loaded."""

    def __init__(self, result: LoadResult) -> None:
        super().__init__(result.rejected)
        self.result = result

    @property
    def questions(self) -> list["Question"]:
        return self.result.questions


class LoadStore(DatabaseFile):
    def load(
        self,
        readings: Sequence["Reading"],
        *,
        dry_run: bool = False,
        skip_invalid: bool = False,
        overwrite: bool = False,
        before_storing: Callable[[LoadResult], None] = lambda _: None,
    ) -> LoadResult:
        """Add or update ships. Errors raise LoadRefused, unless they are skipped or this is a dry run."""
        from warehouse.store.merging import merge

        with self._reading() if dry_run else self._writing() as connection:
            stored, first_new_id = versions.latest(connection), versions.next_ship_id(connection)
            merged = merge(stored, readings, first_new_id, overwrite=overwrite)
            del stored  # a large fleet would stay in memory while the change is written
            updated = merged.changed.filter(~pl.col("new"))
            refused = bool(merged.errors) and not skip_invalid
            result = LoadResult(
                added=merged.changed.height - updated.height,
                updated=updated.height,
                unchanged=merged.unchanged,
                rejected=merged.errors,
                warnings=merged.warnings,
                differences=versions.differences(updated),
            )
            if not (dry_run or refused):
                before_storing(result)
                sources = ", ".join(reading.source for reading in readings)
                return replace(result, change_id=versions.record(connection, "load", sources, merged.changed))
        if not dry_run:
            raise LoadRefused(result)
        return result
