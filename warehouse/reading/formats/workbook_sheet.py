"""What the readers of all workbook formats share. Rows and columns are counted from 0."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Protocol

from warehouse.reading.cell_text import NOT_FOUND, cell_text
from warehouse.reading.formats.workbook_units import CellFormat

Row = tuple[int, list[str]]
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}  # the others show no unit
# As xls and xlsb store them.
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


class TooLargeError(MemoryError):
    """Raised before the memory is taken."""


@dataclass
class SheetCells:
    rows: Iterable[Row] = ()  # in order; empty ones may be missing
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # column, top row and bottom row
    unclear: dict[int, tuple[int, str]] = field(default_factory=dict)  # by column: first row, and its format

    def number(self, value: float, shown_as: CellFormat, row: int, column: int) -> str:
        """The text of a number that has a format."""
        text = shown_as.text(value)
        if text is None and value and shown_as.unclear:
            self.unclear.setdefault(column, (row, shown_as.code))
        return text or cell_text(value)

    def numbered_rows(self) -> Iterator[Row]:
        """The rows that hold anything, from 1. A cell that is merged downward stands for each of its rows."""
        starts: dict[int, list[tuple[int, int]]] = {}
        for column, top, bottom in self.merged:
            if bottom > top:
                starts.setdefault(top, []).append((column, bottom))
        carried: dict[int, tuple[int, str]] = {}
        for row, cells in self.rows:
            if not any(cells):
                continue
            while not cells[-1]:
                cells.pop()
            if carried:
                carried = {column: until for column, until in carried.items() if until[0] >= row}
                fill(cells, {column: text for column, (_, text) in carried.items()})
            if row in starts:
                carried |= {at: (end, cells[at]) for at, end in starts[row] if at < len(cells) and cells[at]}
            yield row + 1, cells


class Book(Protocol):
    hidden_by_name: dict[str, bool]

    def sheet(self, name: str) -> SheetCells: ...


def fill(cells: list[str], texts: dict[int, str]) -> list[str]:
    """Puts these texts, by column, into the cells that are empty."""
    for column, text in texts.items():
        cells += [""] * (column + 1 - len(cells))
        cells[column] = cells[column] or text
    return cells


def error_text(error: str, *, of_formula: bool) -> str:
    return NOT_FOUND if of_formula and error in ("#N/A", "#N/D", "#NV") else error
