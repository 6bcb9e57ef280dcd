"""The raw cells of a sheet. Nothing is guessed here about what a cell means."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

import polars as pl

from warehouse.messages import Message, Phrase, Place, Surface
from warehouse.reading import limits
from warehouse.reading.cell_text import TYPED, column_letter

NumberedRow = tuple[int, Sequence[str]]  # a row's number, as the user would count it, and its cells
USUAL_WIDTH = 100  # a longer row is searched for empty cells at its end
_SHORT_COLUMN = 1_000
_BATCH_CELLS = 60_000
_BATCH_ROWS = 500  # at least, for each column of a batch takes time of its own


@dataclass(unsafe_hash=True)  # quicker to make than a frozen one, and each of 100,000 rows may need one
class Position(Phrase):
    """A row or a column as a spreadsheet names it."""

    number: int  # from 1
    is_column: bool = False

    def words(self, surface: Surface, style: str) -> str:
        return f"column {column_letter(self.number - 1)}" if self.is_column else f"row {self.number}"


@dataclass(frozen=True)
class Grid:
    """One sheet, without its empty rows."""

    # Trimmed text, null where empty, in columns "0", "1", ... A fraction that the file stored as a number,
    # and not as text, ends with TYPED: its decimal mark is a point whatever the rest of the file uses.
    cells: pl.DataFrame
    row_numbers: pl.Series
    source: str = ""
    sheet: str | None = None
    hidden: bool = False
    widths: pl.Series | None = None  # of a text file: how many cells each line has
    column_numbers: Sequence[int] | None = None  # of a transposed grid: the row that each column was
    warnings: list[Message] = field(default_factory=list)

    def rows(self) -> Iterator[tuple[int, tuple[str | None, ...]]]:
        """Each row's number and cells. `NumberFormat.parse` reads a cell as a number, and `shown` as text."""
        return zip(self.row_numbers, self.cells.iter_rows(), strict=True)

    def place(self, row: int | None = None, header: str | None = None) -> Place:
        """Such as: fleet.xlsx, sheet "Buques", row 14, "Calado"."""
        parts = self._sheet_name if row is None else (*self._sheet_name, self.row_name(row))
        return Place(self.source, parts, header or "")

    @cached_property
    def _sheet_name(self) -> tuple[Message, ...]:
        return (Message("sheet", 'sheet "{name}"', name=self.sheet),) if self.sheet else ()

    def row_name(self, row: int) -> Position:
        return Position(row, bool(self.column_numbers))

    def column_name(self, index: int) -> str:
        """The key by which an option names a column without its header."""
        return str(Position(self.column_numbers[index]) if self.column_numbers else Position(index + 1, True))

    def transposed(self) -> "Grid":
        turned = grid_of(enumerate(self.cells.fill_null("").to_dict(as_series=False).values(), 1))
        return replace(turned, source=self.source, sheet=self.sheet, column_numbers=list(self.row_numbers))


def grid_of(rows: Iterable[NumberedRow]) -> Grid:
    """A grid from rows of text, within the limits. It is built in batches, to save memory."""
    frames, numbers, widths = [], [], []
    width = characters = 0
    for batch in _batches(rows):
        numbers += [number for number, _ in batch]
        widths += [len(cells) for _, cells in batch]
        frame = _frame([_without_empty_end(cells) for _, cells in batch])
        width, characters = max(width, frame.width), characters + check_text(frame)
        check_size(len(numbers), width)
        limits.check(characters, limits.MOST_CHARACTERS, "characters")
        frames.append(frame)
    cells = pl.concat(frames, how="diagonal", rechunk=True) if frames else pl.DataFrame()
    return tidy_grid(cells, pl.Series(numbers, dtype=pl.Int64), pl.Series(widths, dtype=pl.Int64))


def _batches(rows: Iterable[NumberedRow]) -> Iterator[list[NumberedRow]]:
    batch, cells = [], 0
    for row in rows:
        if any(row[1]):
            batch.append(row)
            cells += len(row[1])
        if cells > _BATCH_CELLS and (len(batch) >= _BATCH_ROWS or _is_long_text(row[1])):
            yield batch
            batch, cells = [], 0
    if batch:
        yield batch


def _is_long_text(cells: Sequence[str]) -> bool:
    return sum(map(len, cells)) > 50_000


def _frame(rows: Sequence[Sequence[str]]) -> pl.DataFrame:
    width = max(map(len, rows))
    check_size(len(rows), width)
    padded = (row if len(row) == width else [*row, *[""] * (width - len(row))] for row in rows)
    height = len(rows)
    by_row = pl.Series(list(chain.from_iterable(padded)), dtype=pl.String)
    position = pl.int_range(pl.len())
    cells = by_row.to_frame().select(pl.first().gather(position % height * width + position // height))
    return _side_by_side(cells.to_series(), height)


def _side_by_side(columns: pl.Series, height: int) -> pl.DataFrame:
    """From columns that stand end to end. Work on short columns is far quicker in that form."""
    return pl.DataFrame({str(i): columns.slice(i * height, height) for i in range(len(columns) // height)})


def _without_empty_end(cells: Sequence[str]) -> Sequence[str]:
    """A spreadsheet may save thousands of empty cells at the end of each line."""
    if len(cells) <= USUAL_WIDTH:
        return cells
    if any(cells[limits.MOST_COLUMNS :]):
        check_size(1, len(cells))
    end = min(len(cells), limits.MOST_COLUMNS)
    while not cells[end - 1]:
        end -= 1
    return cells[:end]


def check_size(rows: int, columns: int) -> None:
    limits.check(rows, limits.MOST_ROWS, "rows")
    limits.check(columns, limits.MOST_COLUMNS, "columns")
    limits.check(rows * columns, limits.MOST_CELLS, "cells")


def check_text(cells: pl.DataFrame) -> int:
    """The size of a frame's text, if none of its cells is too long."""
    if cells.is_empty():
        return 0
    texts = pl.concat(cells.get_columns(), rechunk=False)
    lengths = texts.str.len_bytes().cast(pl.Int64)
    for length in texts.filter(lengths > limits.MOST_CELL_CHARACTERS).str.len_chars():
        limits.check(length, limits.MOST_CELL_CHARACTERS, "characters in a cell")
    return int(lengths.sum())


def tidy_grid(cells: pl.DataFrame, row_numbers: pl.Series, widths: pl.Series | None = None) -> Grid:
    """Cells trimmed, empty ones null, and empty rows gone."""
    if cells.is_empty():
        return Grid(pl.DataFrame(), row_numbers.clear())
    if cells.height > _SHORT_COLUMN:
        cells = pl.DataFrame([_tidy(column) for column in cells])
        filled = cells.select(pl.any_horizontal(pl.all().is_not_null())).to_series()
    else:
        end_to_end = _tidy(pl.concat(cells.get_columns(), rechunk=True))
        positions = end_to_end.is_not_null().arg_true() % cells.height
        filled = pl.repeat(False, cells.height, eager=True).scatter(positions.unique(), True)
        cells = _side_by_side(end_to_end, cells.height)
    if filled.all():
        return Grid(cells, row_numbers, widths=widths)
    widths = None if widths is None else widths.filter(filled)
    return Grid(cells.filter(filled), row_numbers.filter(filled), widths=widths)


def _tidy(cells: pl.Series) -> pl.Series:
    trimmed = cells.str.strip_chars(" \t\r\n\xa0\u2009\u202f\u3000\u200b\ufeff")
    return trimmed.set(trimmed == "", None)


def shown(cell: str | None) -> str:
    """A cell as the user sees it."""
    return (cell or "").removesuffix(TYPED)
