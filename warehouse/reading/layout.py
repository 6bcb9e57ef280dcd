"""The columns of a table that are read, why the others are not, and what is in doubt."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from warehouse.checks import Placer
from warehouse.fields import MINOR, Field
from warehouse.messages import Message, Place, Text
from warehouse.reading.headers import Header, option_key
from warehouse.reading.lcg import ORIGIN_TERMS
from warehouse.reading.meanings import COLUMNS, Meaning, understand
from warehouse.reading.options import ReadOptions
from warehouse.reading.result import ColumnNote
from warehouse.reading.tables import SheetTable
from warehouse.units import Unit

AFTER_GAP = (pl.col("row").diff() > 1).fill_null(False)
UNKNOWN_HEADER = Message("unknown_header", "its header is not known")
AS_MAPPED = Message("as_mapped", "as you chose")
_IN_DOUBT = Message("in_doubt", "it is in doubt")
_LEFT_OUT = Message("left_out_meanwhile", "The ships are read without these figures.")


@dataclass(frozen=True)
class Column:
    index: int
    header: Header
    meaning: Meaning
    unit: Unit | None = None  # None: not stated
    part: tuple[int, int] | None = None  # which of how many figures in its cell
    unit_column: int | None = None  # where another column gives each row's unit
    only: str = ""  # a pattern of the cells that are this field's, where the column holds several
    only_by: int | None = None  # the column in which that pattern is sought, if it is not this one

    @property
    def field(self) -> Field:
        return COLUMNS[self.meaning.fields[0]]

    @property
    def minor(self) -> bool:
        return self.field.name in MINOR


@dataclass
class Layout:
    """A column in doubt stays in `columns` under a likely meaning, so that its other doubts are found too."""

    table: SheetTable
    columns: list[Column] = field(default_factory=list)
    ignored: dict[int, Message] = field(default_factory=dict)
    warnings: list[Message] = field(default_factory=list)
    refusals: list[Message] = field(default_factory=list)

    def copy(self) -> "Layout":
        return Layout(self.table, [*self.columns], {**self.ignored}, [*self.warnings], [*self.refusals])

    def of(self, name: str) -> list[Column]:
        return [column for column in self.columns if column.meaning.field == name]

    def change(self, column: Column, *into: Column) -> None:
        position = self.columns.index(column)
        self.columns[position : position + 1] = into

    def key(self, header: Header) -> str:
        """How an option names a column: by its position, if its header does not tell it from another."""
        alike = sum(other.label == header.label for other in self.table.headers.values())
        return header.position if alike > 1 else header.label

    def column_place(self, header: Header) -> Place:
        return self.table.grid.place(header=header.label)

    def placer(self) -> Placer:
        """Gives the place of a field in a row."""
        headers = {column.meaning.field: column.header.label for column in reversed(self.columns)}
        return lambda row, name: self.table.grid.place(row, headers.get(name))

    def ignore(self, index: int, reason: Message, fix: Message | None = None) -> None:
        """Leave a column out. With a fix, the user is also warned."""
        self.columns = [column for column in self.columns if column.index != index]
        self.ignored[index] = reason
        if fix:
            place = self.column_place(self.table.headers[index])
            self.warnings.append(
                Message(
                    "column_ignored",
                    "The column is ignored because {reason}.",
                    reason=reason,
                    fix=fix,
                    place=place,
                )
            )

    def drop(self, column: Column, reason: Message) -> None:
        """Leave out one field, though its cells may hold others too."""
        self.columns.remove(column)
        if all(other.index != column.index for other in self.columns):
            self.ignored[column.index] = reason

    def doubt(self, columns: Sequence[Column], problem: Message) -> None:
        """Refuse the file; but if only minor columns are in doubt, leave them out with a warning."""
        one = len({column.index for column in columns}) == 1
        problem = problem.at(self.column_place(columns[0].header) if one else self.table.grid.place())
        if not all(column.minor for column in columns):
            self.refusals.append(problem)
            return
        for column in columns:
            self.drop(column, _IN_DOUBT)
        self.warnings.append(problem.replace(fix=_LEFT_OUT.replace(fix=problem.fix)))

    def notes(self, remarks: dict[Column, Text]) -> list[ColumnNote]:
        notes = [
            (i, ColumnNote(self.table.headers[i].label, None, how=why)) for i, why in self.ignored.items()
        ]
        for column in self.columns:
            unit = column.unit.name if column.unit else column.field.unit
            steps = [step for step in (*_how(column), remarks.get(column)) if step]
            how = Message("how_read", "{steps}", steps=steps) if steps else ""
            notes.append((column.index, ColumnNote(column.header.label, column.field.name, unit, how)))
        return [note for _, note in sorted(notes, key=lambda pair: pair[0])]


def _how(column: Column) -> Iterator[Message]:
    if column.header.chosen is not None:
        yield AS_MAPPED
    if column.part:
        yield Message(
            "part_of_cell", "figure {number} of {count}", number=column.part[0] + 1, count=column.part[1]
        )
    if column.meaning.origin:
        yield Message("lcg_origin", "measured {origin}", origin=ORIGIN_TERMS[column.meaning.origin])
    if column.unit and column.unit.factor != 1:
        yield Message("converted", "converted to {unit}", unit=column.field.unit)


def as_field(column: Column, *names: str) -> Column:
    return replace(column, meaning=replace(column.meaning, fields=names))


def unit_key(column: Column, options: ReadOptions) -> str | None:
    """The key of --unit that names a column, by its header or by its field."""
    by_field = (
        key for key in options.units if column.field.name in (key, getattr(understand(key), "field", None))
    )
    return option_key(column.header, options.units) or next(by_field, None)
