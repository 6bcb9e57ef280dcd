"""Calculates what a load would do to the stored ships. Frames in, frames out: nothing is stored here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import polars as pl

from warehouse.bulk import without_garbage_collection
from warehouse.checks import Placer, apply_checks, check_ships
from warehouse.checks.check import Check, RowValue
from warehouse.fields import FIELDS, Value
from warehouse.identity import IDENTITY, folded_name
from warehouse.messages import Message, Place
from warehouse.reading import Reading
from warehouse.reading.duplicates import message_value
from warehouse.reading.grid import Position
from warehouse.store import by_difference, keeping, matching, notices
from warehouse.store.versions import ITEM_SCHEMA, STATE_SCHEMA, STATE_TERMS, VALUE_SCHEMA, beside, differs

_GIVEN = [*VALUE_SCHEMA, "excluded_reason"]
_SAME_NAME = folded_name().eq_missing(pl.col("folded_old"))


def _label(suffix: str) -> RowValue:
    identity = pl.struct(pl.col(name + suffix).alias(name) for name in IDENTITY)
    return RowValue(identity, lambda values: matching.ShipLabel(**values))


_RENAMED = Check(
    "imo",
    pl.col("name_old").is_not_null() & (~_SAME_NAME | differs(["ship_type"], "old")),
    Message(
        "ship_renamed",
        "IMO number {imo} is stored as {old}. This row changes it to {new}. "
        "If they are two ships, correct the number.",
        imo=RowValue(pl.col("imo")),
        old=_label("_old"),
        new=_label(""),
    ),
)
_SEVERAL_NUMBERS = Message(
    "several_imo_numbers",
    "Several rows with different IMO numbers match one stored ship that has none. "
    "Give the stored ship its number first.",
)
_SEVERAL_SHIPS = Message(
    "needs_imo", "Several ships have this name, type and year. Add the IMO number to say which one this is."
)
_KEEP_ONE = Message("keep_one", "Keep one of them.")
_LATER_FILE = Message("later_file_used", "Wherever they differ, the later file is used.")


@dataclass
class Merge:
    """Ships that would be added or updated, each in its new state, and what was found on the way."""

    changed: pl.DataFrame  # ship_id, the state, the old state as *_old, and "new"
    unchanged: int
    errors: list[Message]
    warnings: list[Message]


@dataclass
class _Findings:
    """Problems are found by a row's position in the whole load, and reported by its file and row."""

    sources: list[str]
    rows: pl.DataFrame
    errors: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    @cached_property
    def _origins(self) -> list[tuple[int, int]]:
        return self.rows.select("file", "file_row").rows()

    def place(self, position: int, name: str = "") -> Place:
        file, row = self._origins[position]
        return Place(
            self.sources[file], tuple(filter(None, (Position(row) if row else None, STATE_TERMS.get(name))))
        )

    def problem(self, position: int, name: str, message: Message) -> Message:
        return message.replace(place=self.place(position, name), row=position, field=name)

    def without_refused(self, ships: pl.DataFrame) -> pl.DataFrame:
        refused = self.rows["ship_id"].gather([error.row or 0 for error in self.errors])
        return ships.filter(~pl.col("ship_id").is_in(refused.implode()))

    def by_file_row(self, problems: list[Message]) -> list[Message]:
        ordered = sorted(problems, key=lambda problem: problem.row or 0)
        return [p.replace(row=self._origins[p.row or 0][1] or None) for p in ordered]


@without_garbage_collection()
def merge(
    stored: pl.DataFrame, readings: Sequence[Reading], first_new_id: int, *, overwrite: bool = False
) -> Merge:
    """An empty cell keeps the stored value, and so does a poorer one unless `overwrite`.

    A ship with any error here is left as it is.
    """
    stored = stored.filter(~pl.col("deleted"))
    rows = matching.with_known_types(stored, _rows(readings))
    rows = rows.with_columns(matching.match(stored, rows, first_new_id))
    rows, kept = keeping.without_poorer_values(rows, stored, readings, overwrite=overwrite)
    found = _Findings([reading.source for reading in readings], rows)
    ships = _over_stored(_one_row_a_ship(rows, found), stored)
    changed = ships.filter(differs(STATE_SCHEMA, "old"))
    _check_merged(changed.filter(~pl.col("new") | pl.col("repeated")), found)
    _check_identities(changed, stored, found)

    changed = found.without_refused(changed)
    unchanged = found.without_refused(ships).height - changed.height
    found.warnings += apply_checks(changed, (_RENAMED, *by_difference.NOTICES), found.place)
    found.warnings += apply_checks(changed.filter(~pl.col("new")), notices.NOTICES, found.place)
    return Merge(
        changed,
        unchanged,
        [error for reading in readings for error in reading.errors] + found.by_file_row(found.errors),
        [
            *(one for reading in readings for one in reading.warnings),
            *kept,
            *found.by_file_row(found.warnings),
        ],
    )


def _rows(readings: Sequence[Reading]) -> pl.DataFrame:
    """Every row of every file, with its items. "row" is its position among them all."""
    origin = pl.Schema({"file": pl.Int32(), "file_row": pl.Int64(), "fallback": pl.Boolean()})
    frames = [pl.DataFrame(schema={**STATE_SCHEMA, **origin}).drop("deleted")]
    for number, reading in enumerate(readings):
        items = reading.items.group_by("row").agg(items=pl.struct(*ITEM_SCHEMA))
        ships = reading.ships.join(items, on="row", how="left", maintain_order="left")
        fallback = pl.col("row").is_in(reading.fallback_rows)
        frames.append(ships.select(*_GIVEN, file=pl.lit(number, pl.Int32), file_row="row", fallback=fallback))
    return by_difference.without_derived(pl.concat(frames).with_row_index("row"))


def _one_row_a_ship(rows: pl.DataFrame, found: _Findings) -> pl.DataFrame:
    """Rows of one ship fill each other's gaps; where they disagree, the later file wins."""
    for position, imo in rows.filter(pl.col("ship_id").is_null()).select("row", "imo").iter_rows():
        found.errors.append(found.problem(position, "imo", _SEVERAL_NUMBERS if imo else _SEVERAL_SHIPS))
    rows = rows.drop_nulls("ship_id").with_columns(repeated=pl.col("ship_id").is_duplicated())
    if not rows["repeated"].any():
        return rows
    repeated = rows.filter("repeated")
    _report_disagreements(repeated, found)
    joined = repeated.group_by("ship_id").agg(pl.exclude("row").drop_nulls().last(), pl.col("row").last())
    return pl.concat([rows.filter(~pl.col("repeated")), joined.select(rows.columns)]).sort("ship_id")


def _report_disagreements(rows: pl.DataFrame, found: _Findings) -> None:
    """Within a file this is an error. Between files a row gets one warning, however many values differ."""
    reported: set[int] = set()
    for name in [name for name in _GIVEN if name != "name"]:
        pairs = rows.select("ship_id", "row", "file", value=name).drop_nulls("value").sort("ship_id", "row")
        pairs = pairs.with_columns(pl.all().shift().name.suffix("_old"))
        pairs = pairs.filter(~differs(["ship_id"], "old"), differs(["value"], "old"))
        same_file = pl.col("file") == pl.col("file_old")
        for pair in pairs.filter(same_file | ~pl.col("row").is_in(list(reported))).iter_rows(named=True):
            reported.add(pair["row"])
            message = _disagreement(name, pair["value_old"], pair["value"], found.place(pair["row_old"]))
            if pair["file"] == pair["file_old"]:
                found.errors.append(found.problem(pair["row"], name, message.replace(fix=_KEEP_ONE)))
            else:
                found.warnings.append(found.problem(pair["row"], name, message.replace(fix=_LATER_FILE)))


def _disagreement(name: str, first: Value, second: Value, other: Place) -> Message:
    if name == "items":
        return Message(
            "items_differ", "This is the same ship as {other}, which gives other items.", other=other
        )
    return Message(
        "rows_differ",
        "This is the same ship as {other}, which gives {first}, not {second}.",
        other=other,
        first=message_value(name, first),
        second=message_value(name, second),
    )


def _over_stored(rows: pl.DataFrame, stored: pl.DataFrame) -> pl.DataFrame:
    old = stored.with_columns(folded=folded_name())
    ships = by_difference.over_inclined(beside(rows, old=old)).with_columns(
        # Keep the stored spelling "Albatún Dos" when a register writes "ALBATUN DOS".
        name=pl.when(~_SAME_NAME).then("name"),
        weight_given=pl.col("lightship_t").is_not_null(),
        basis_given=pl.col("lightship_basis").is_not_null(),
        source_given=pl.col("source").is_not_null(),
        draught_given=pl.col("draught_m").is_not_null(),
        load_given=pl.col("deadweight_t").is_not_null() | pl.col("displacement_t").is_not_null(),
        new=pl.col("deleted_old").is_null(),
        deleted=False,
    )
    ships = ships.with_columns(pl.coalesce(name, f"{name}_old") for name in _GIVEN)
    return by_difference.recalculated(
        ships.with_columns(pl.col("status").fill_null("built")),
        weight_given=pl.col("weight_given"),
        basis_given=pl.col("basis_given"),
    )


def _check_merged(ships: pl.DataFrame, found: _Findings) -> None:
    """The reader checked each row alone. This finds what is wrong only together with the stored values."""
    if ships.is_empty():
        return
    errors, warnings = new_problems(ships, found.place)
    own_rows = found.rows.join(ships.select("row"), on="row", how="semi").select("row", *FIELDS)
    reported = {(p.row, p.field) for p in check_ships(own_rows, found.place)[1]} if warnings else set()
    for problems, kept in ((errors, found.errors), (warnings, found.warnings)):
        fresh = (p for p in problems if problems is errors or (p.row, p.field) not in reported)
        kept += [_with_known_values(problem) for problem in fresh]


def _with_known_values(problem: Message) -> Message:
    return Message(
        "with_known_values",
        "Together with the values already known for this ship: {problem}",
        problem=problem.replace(place=""),
        place=problem.place,
        row=problem.row,
        field=problem.field,
    )


def new_problems(ships: pl.DataFrame, place: Placer) -> tuple[list[Message], list[Message]]:
    """Errors and warnings that the ships have now, and did not have with their old values."""
    errors, warnings = check_ships(ships.select("row", *FIELDS), place)
    flagged = ships.filter(pl.col("row").is_in([problem.row for problem in errors + warnings]))
    if flagged.is_empty():
        return [], []
    old = flagged.select("row", *(pl.col(f"{name}_old").alias(name) for name in FIELDS))
    known = {problem for problems in check_ships(old, place) for problem in problems}
    return [p for p in errors if p not in known], [p for p in warnings if p not in known]


def _check_identities(changed: pl.DataFrame, stored: pl.DataFrame, found: _Findings) -> None:
    positions = dict(changed.select("ship_id", "row").iter_rows())
    named = changed.filter(differs(["name", "ship_type", "year_built"], "old"))
    # A refused ship keeps its old name, which another row may be about to take.
    while clashing := matching.clashes(
        found.without_refused(named) if found.errors else named.filter(~pl.col("new")), stored
    ):
        for ship_id, other in clashing.items():
            message = Message(
                "would_duplicate",
                "This would give the ship the name, type and year of {other}. Delete or rename one.",
                other=other,
            )
            found.errors.append(found.problem(positions[ship_id], "name", message))
    new = found.without_refused(changed.filter("new"))
    for ship_id, other in matching.probable_duplicates(new, stored).items():
        message = Message(
            "probable_duplicate",
            "This is probably a duplicate of {other}, but it is loaded as a new ship. "
            "If they are the same ship, give both the same IMO number, or the same type and year.",
            other=other,
        )
        found.warnings.append(found.problem(positions[ship_id], "name", message))
