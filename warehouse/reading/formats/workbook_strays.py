"""Stray cells: a few that stand far from all others, as one typed by accident at the end of a sheet."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import polars as pl

from warehouse.messages import Message
from warehouse.reading import limits
from warehouse.reading.cell_text import column_letter
from warehouse.reading.grid import Grid, NumberedRow, check_size, grid_of, shown

_EMPTY_COLUMNS, _EMPTY_ROWS = 25, 1_000  # at least, between a stray cell and the others
_MOST_STRAYS = 20

Cells = dict[tuple[int, int], str]  # by row number and column index


def grid_without_strays(rows: Iterable[NumberedRow]) -> tuple[Grid, Cells]:
    """Rows that may have a stray cell are held back until the size of the rest is known."""
    held: list[NumberedRow] = []

    def others() -> Iterator[NumberedRow]:
        width = last = 0
        for number, cells in rows:
            far_down = last and number - last > _EMPTY_ROWS
            if (far_down or (len(cells) > width and _has_gap(cells, width))) and len(held) <= _MOST_STRAYS:
                held.append((number, cells))
            else:
                width, last = max(width, len(cells)), number
                yield number, cells

    grid = grid_of(others())
    if not held:
        return grid, {}
    cells = {(number, at): cell for number, row in held for at, cell in enumerate(row) if cell.strip()}
    strays = _far_right(cells, grid.cells.width)
    rest = {place: cell for place, cell in cells.items() if place not in strays}
    strays |= _far_down(rest, grid.row_numbers[-1] if grid.cells.height else 0)
    kept = (
        (n, [cell if (n, at) in cells and (n, at) not in strays else "" for at, cell in enumerate(row)])
        for n, row in held
    )
    return _joined(grid, grid_of((number, _trimmed(row)) for number, row in kept)), strays


def _has_gap(cells: Sequence[str], start: int) -> bool:
    return "." * _EMPTY_COLUMNS in "".join("x" if cell.strip() else "." for cell in cells[start:])


def _far_right(cells: Cells, width: int) -> Cells:
    """Cells below each other may be a column of the table, and are kept if the limit allows it."""
    for column in sorted({at for _, at in cells}):
        if width and column - width >= _EMPTY_COLUMNS:
            far = {place: cell for place, cell in cells.items() if place[1] >= column}
            is_column = column < limits.MOST_COLUMNS and any((row + 1, at) in far for row, at in far)
            if len(far) <= _MOST_STRAYS and not is_column:
                return far
        width = max(width, column + 1)
    return {}


def _far_down(cells: Cells, last: int) -> Cells:
    """A row of several cells may be a ship or an item."""
    rows = [row for row, _ in cells]
    last = max([last, *(row for row in rows if rows.count(row) > 1)])
    for row in sorted(rows):
        if last and row - last > _EMPTY_ROWS:
            return {place: cell for place, cell in cells.items() if place[0] >= row}
        last = max(last, row)
    return {}


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _joined(grid: Grid, other: Grid) -> Grid:
    if not other.cells.height or not grid.cells.height:
        return grid if grid.cells.height else other
    numbers = pl.concat([grid.row_numbers, other.row_numbers])
    check_size(len(numbers), max(grid.cells.width, other.cells.width))
    order = numbers.arg_sort()
    cells = pl.concat([grid.cells, other.cells], how="diagonal")
    return replace(grid, cells=cells[order], row_numbers=numbers.gather(order))


def stray_warning(strays: Cells) -> Message:
    return Message(
        "stray_cells",
        "These cells are far from all others, and are left out: {cells}. Move or delete them.",
        cells=[
            Message(
                "cell_with_text", '{cell} "{text}"', cell=f"{column_letter(at)}{row}", text=shown(text)[:40]
            )
            for (row, at), text in sorted(strays.items())
        ],
    )
