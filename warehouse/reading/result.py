"""What the reader returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import polars as pl

from warehouse.errors import InputError
from warehouse.messages import Message, Phrase, Place, Surface, Text, render
from warehouse.reading.meanings import COLUMNS
from warehouse.reading.questions import Question, open_questions

ITEM_ROW_SCHEMA = pl.Schema(
    {"row": pl.Int64(), "name": pl.String(), "group": pl.String()}
    | dict.fromkeys(("quantity", "weight_t", "lcg_m", "kg_m", "tcg_m"), pl.Float64())
)


@dataclass(frozen=True)
class ColumnNote(Phrase):
    """How one column was understood."""

    header: str
    field: str | None  # None: ignored
    unit: str = ""  # as in the file
    how: Text = ""  # why it is ignored, or what was done to its values

    def words(self, surface: Surface, style: str) -> str:
        meaning = COLUMNS[self.field].label if self.field else "ignored"
        with_unit = f"{meaning} ({self.unit})" if self.unit else meaning
        return f'"{self.header}": {render([with_unit, self.how], surface)}'


@dataclass
class Reading:
    source: str  # the file's name, for messages
    ships: pl.DataFrame  # the rows without errors, in file order: the fields, "excluded_reason" and "row"
    items: pl.DataFrame  # ITEM_ROW_SCHEMA; "row" is that of the item's ship in `ships`
    columns: list[ColumnNote]
    errors: list[Message]
    warnings: list[Message]
    # Of a table of designs: each parent ship that it names, with the first row and cell that name her.
    parents: dict[str, tuple[int, Place]] = field(default_factory=dict)
    fallback_rows: list[int] = field(default_factory=list)  # whose type is only `ReadOptions.ship_type`
    # For a field that depends on the draught, the rows whose header says that it is for the design draught.
    design_rows: dict[str, list[int]] = field(default_factory=dict)
    second_best: set[str] = field(default_factory=set)  # fields read from a header such as GRT or "Max speed"

    @property
    def questions(self) -> list[Question]:
        return open_questions(self.errors, self.warnings)


class RefusedFile(InputError):
    """A file that was understood in part. `problems` refuse it, and `questions` has all that is open."""

    def __init__(
        self,
        problems: Iterable[Message],
        warnings: Iterable[Message] = (),
        columns: Iterable[ColumnNote] = (),
    ) -> None:
        super().__init__(problems)
        self.warnings, self.columns = list(warnings), list(columns)

    @property
    def questions(self) -> list[Question]:
        return open_questions(self.problems, self.warnings)
