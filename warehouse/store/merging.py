"""Works out what a load would do to the stored ships. Frames in, frames out: nothing is stored here."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import polars as pl

from warehouse.checks import Check, Placer, apply_rules, check_ships
from warehouse.errors import Problem
from warehouse.fields import FIELDS
from warehouse.identity import folded_name
from warehouse.messages import Message, Place, within
from warehouse.reading import Reading
from warehouse.reading.grid import Position
from warehouse.store import difference, matching
from warehouse.store.versions import ITEM_SCHEMA, STATE_SCHEMA, STATE_TERMS, VALUE_SCHEMA, beside, differs

_GIVEN = [*VALUE_SCHEMA, "excluded_reason"]
_SAME_NAME = folded_name().eq_missing(pl.col("folded_old"))

_RENAMED = Check(
    "imo",
    pl.col("name_old").is_not_null() & (~_SAME_NAME | differs(["ship_type"], "old")),
    "IMO number {imo} is stored as {old}, which this row turns into {new}. If they are two ships, "
    "correct the number.",
    {"old": matching.described("_old"), "new": matching.described()},
)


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

    def place(self, position: int, name: str = "") -> Place:
        source, row = self.sources[self.rows["file"][position]], self.rows["file_row"][position]
        return within(Place(source), Position(row) if row else "", STATE_TERMS.get(name, ""))

    def problem(self, position: int, column: str, message: str) -> Message:
        return Problem(message, self.place(position, column), position, column)

    def without_refused(self, ships: pl.DataFrame) -> pl.DataFrame:
        refused = self.rows["ship_id"].gather([error.row or 0 for error in self.errors])
        return ships.filter(~pl.col("ship_id").is_in(refused.implode()))

    def by_file_row(self, problems: list[Message]) -> list[Message]:
        ordered = sorted(problems, key=lambda problem: problem.row or 0)
        return [p.replace(row=self.rows["file_row"][p.row or 0] or None) for p in ordered]


def merge(stored: pl.DataFrame, readings: Sequence[Reading], first_new_id: int) -> Merge:
    """An empty cell keeps the stored value. A ship with any error here is left as it is."""
    stored = stored.filter(~pl.col("deleted"))
    rows = _rows(readings)
    rows = rows.with_columns(matching.match(stored, rows, first_new_id))
    found = _Findings([reading.source for reading in readings], rows)
    ships = _over_stored(_one_row_a_ship(rows, found), stored)
    changed = ships.filter(differs(STATE_SCHEMA, "old"))
    _check_merged(changed.filter(~pl.col("new") | pl.col("repeated")), found)
    _check_identities(changed, stored, found)

    changed = found.without_refused(changed)
    unchanged = found.without_refused(ships).height - changed.height
    found.warnings += apply_rules(changed, (_RENAMED, *difference.NOTICES), found.place)
    return Merge(
        changed,
        unchanged,
        [error for reading in readings for error in reading.errors] + found.by_file_row(found.errors),
        [warning for reading in readings for warning in reading.warnings] + found.by_file_row(found.warnings),
    )


def _rows(readings: Sequence[Reading]) -> pl.DataFrame:
    """Every row of every file, with its items. "row" is its position among them all."""
    frames = [pl.DataFrame(schema={**STATE_SCHEMA, "file": pl.Int32, "file_row": pl.Int64}).drop("deleted")]
    for number, reading in enumerate(readings):
        items = reading.items.group_by("row").agg(items=pl.struct(*ITEM_SCHEMA))
        ships = reading.ships.join(items, on="row", how="left", maintain_order="left")
        frames.append(ships.select(*_GIVEN, file=pl.lit(number, pl.Int32), file_row="row"))
    return difference.without_derived(pl.concat(frames).with_row_index("row"))


def _one_row_a_ship(rows: pl.DataFrame, found: _Findings) -> pl.DataFrame:
    """Rows of one ship fill each other's gaps; where they disagree, the later file wins."""
    for position, imo in rows.filter(pl.col("ship_id").is_null()).select("row", "imo").iter_rows():
        message = (
            "Several rows with different IMO numbers match one stored ship that has none. "
            "Give the stored ship its number first."
            if imo
            else "Several ships have this name, type and year. Add the IMO number to say which this is."
        )
        found.errors.append(found.problem(position, "imo", message))
    rows = rows.drop_nulls("ship_id").with_columns(repeated=pl.col("ship_id").is_duplicated())
    if not rows["repeated"].any():
        return rows
    repeated = rows.filter("repeated")
    _report_disagreements(repeated, found)
    joined = repeated.group_by("ship_id").agg(pl.exclude("row").drop_nulls().last(), pl.col("row").last())
    return pl.concat([rows.filter(~pl.col("repeated")), joined.select(rows.columns)]).sort("ship_id")


def _report_disagreements(rows: pl.DataFrame, found: _Findings) -> None:
    """Within a file this is an error. Between files a row gets one warning, however many values differ."""
    told: set[int] = set()
    for name in [name for name in _GIVEN if name != "name"]:
        pairs = rows.select("ship_id", "row", "file", value=name).drop_nulls("value").sort("ship_id", "row")
        pairs = pairs.with_columns(pl.all().shift().name.suffix("_old"))
        pairs = pairs.filter(~differs(["ship_id"], "old"), differs(["value"], "old"))
        same_file = pl.col("file") == pl.col("file_old")
        for pair in pairs.filter(same_file | ~pl.col("row").is_in(list(told))).iter_rows(named=True):
            told.add(pair["row"])
            values = f"{pair['value_old']}, not {pair['value']}" if name != "items" else "other items"
            message = f"This is the same ship as {found.place(pair['row_old'])}, which gives {values}."
            if pair["file"] == pair["file_old"]:
                found.errors.append(found.problem(pair["row"], name, f"{message} Keep one of them."))
            else:
                later = "Wherever they differ, the later file is used."
                found.warnings.append(found.problem(pair["row"], name, f"{message} {later}"))


def _over_stored(rows: pl.DataFrame, stored: pl.DataFrame) -> pl.DataFrame:
    old = stored.with_columns(folded=folded_name())
    ships = beside(rows, old=old).with_columns(
        # "ALBATUN DOS" in a register is no reason to lose the spelling "Albatún Dos".
        name=pl.when(~_SAME_NAME).then("name"),
        weight_given=pl.col("lightship_t").is_not_null(),
        basis_given=pl.col("lightship_basis").is_not_null(),
        new=pl.col("deleted_old").is_null(),
        deleted=False,
    )
    ships = ships.with_columns(pl.coalesce(name, f"{name}_old") for name in _GIVEN)
    return difference.settled(
        ships.with_columns(pl.col("status").fill_null("built")),
        weight_given=pl.col("weight_given"),
        basis_given=pl.col("basis_given"),
    )


def _check_merged(ships: pl.DataFrame, found: _Findings) -> None:
    """The reader checked each row alone. Here is what shows only together with the stored values."""
    if ships.is_empty():
        return
    errors, warnings = new_problems(ships, found.place)
    own_rows = found.rows.join(ships.select("row"), on="row", how="semi").select("row", *FIELDS)
    told = {(p.row, p.field) for p in check_ships(own_rows, found.place)[1]} if warnings else set()
    prefix = "Together with the values known already for this ship: "
    for problems, kept in ((errors, found.errors), (warnings, found.warnings)):
        fresh = (p for p in problems if problems is errors or (p.row, p.field) not in told)
        kept += [Problem(prefix + p.sentences(), p.place, p.row, p.field) for p in fresh]


def new_problems(ships: pl.DataFrame, place: Placer) -> tuple[list[Message], list[Message]]:
    """Errors and warnings that the ships have, and their old versions beside them had not."""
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
    # A refused ship keeps its old name, which another row may have counted on being free.
    while clashing := matching.clashes(
        found.without_refused(named) if found.errors else named.filter(~pl.col("new")), stored
    ):
        for ship_id, other in clashing.items():
            message = f"This would give the ship the name, type and year of {other}. Delete or rename one."
            found.errors.append(found.problem(positions[ship_id], "name", message))
    new = found.without_refused(changed.filter("new"))
    for ship_id, other in matching.probable_duplicates(new, stored).items():
        message = (
            f"Probably a duplicate of {other}, but it is taken as a new ship. "
            "If they are one, give both the same year or IMO number."
        )
        found.warnings.append(found.problem(positions[ship_id], "name", message))
