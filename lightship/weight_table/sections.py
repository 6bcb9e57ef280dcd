"""Finding the headers in a sheet, and the rows that stand under each."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lightship.weight_table.roles import NUMERIC, WEIGHTS, WeightColumn
from warehouse.reading.cell_text import TYPED
from warehouse.reading.grid import Grid
from warehouse.reading.headers import Header, option_key
from warehouse.reading.item_headers import item_role
from warehouse.reading.lcg import split_origin
from warehouse.reading.meanings import without_unit
from warehouse.reading.numbers import is_placeholder
from warehouse.units import is_unit
from warehouse.words import words

Cells = Sequence[str]
_FIGURE = re.compile(r"[-+−]?[\d.,\s]*\d[\d.,\s]*(?:[eE][-+]?\d+)?(?: ?(?:t|kg|lbs?|LT|m|mm|ft|%))?")
_MOMENT_UNIT = re.compile(r"(t|tn|tonne|kg|mt|lt) ?x? ?(m2?|ft)|(m|ft) (t|mt|lt|tons?)|units?|unidad(es)?")


@dataclass(eq=False)
class Section:
    """The rows under a header. A header that comes again, as on each page, goes on with the same section."""

    grid: Grid
    number: int  # of the header's row
    header: tuple[str, ...]
    rows: list[Cells] = field(default_factory=list)
    columns: list[WeightColumn] = field(default_factory=list)

    def of(self, *roles: str) -> list[WeightColumn]:
        return [column for column in self.columns if column.role in roles]


class SheetRow(NamedTuple):
    grid: Grid
    number: int
    cells: Cells  # as the grid has them, but never None
    section: Section | None  # None for a title, or a row above the first header


def is_figure(cell: str) -> bool:
    return cell.endswith(TYPED) or _FIGURE.fullmatch(cell) is not None


def sheet_rows(grid: Grid, chosen: Mapping[str, str], *, by_shape: bool = False) -> list[SheetRow]:
    """`by_shape` takes the last line of words above the figures for the header, whatever it says."""
    rows = [(number, [cell or "" for cell in row]) for number, row in grid.rows()]
    if by_shape:
        return _under_any_header(grid, rows)
    found: list[SheetRow] = []
    sections: dict[tuple[str, ...], Section] = {}
    section, index = None, 0
    while index < len(rows):
        number, cells = rows[index]
        index += 1
        if any(map(is_figure, cells)) or not _is_header(cells, chosen):
            found.append(SheetRow(grid, number, cells, section))
            continue
        title, header = cells[0], [" ".join(cell.split()) for cell in cells]
        if found and found[-1].number == number - 1 and _heads(found[-1].cells, header):
            header = _joined(found.pop().cells, header)
        while index < len(rows) and _continues(header, rows[index][1]):
            header, index = _joined(header, rows[index][1]), index + 1
        section = sections.setdefault(tuple(header), Section(grid, number, tuple(header)))
        found.append(SheetRow(grid, number, [title], None))  # such as "MACHINERY" above the names
    for row in found:
        if row.section:
            row.section.rows.append(row.cells)
    return found


def _under_any_header(grid: Grid, rows: list[tuple[int, list[str]]]) -> list[SheetRow]:
    filled = [index for index, (_, cells) in enumerate(rows) if sum(map(bool, cells)) > 1]
    first = next((index for index in filled if any(map(is_figure, rows[index][1]))), None)
    if first is None:
        return []
    above = [index for index in filled if index < first][-2:]
    if above[1:] and not _are_units(rows[above[1]][1]):
        del above[0]
    header = [""] * grid.cells.width
    for index in above:
        header = _joined(header, rows[index][1]) if any(header) else rows[index][1]
    start = above[-1] + 1 if above else first
    section = Section(
        grid, rows[above[0] if above else first][0], tuple(header), [c for _, c in rows[start:]]
    )
    return [
        SheetRow(grid, number, cells, section if index >= start else None)
        for index, (number, cells) in enumerate(rows)
        if index not in above
    ]


def _is_header(cells: Cells, chosen: Mapping[str, str]) -> bool:
    if sum(map(bool, cells)) < 2:
        return False
    keys = (option_key(Header(cell, "", None), chosen) if cell else None for cell in cells)
    roles = [chosen[key] if key else item_role(cell) for cell, key in zip(cells, keys, strict=True)]
    # A title such as "Weight estimate, Rev B" or a row such as "Total, n/a" has no other known column.
    others = [cell for cell in cells[1:] if cell]
    if roles[0] in WEIGHTS and not any(roles[1:]) and all(map(is_placeholder, others)):
        return False
    return any(role in (*WEIGHTS, "weight_with_margin") for role in roles)


def _known(cells: Cells) -> int:
    return len({item_role(cell) for cell in cells if cell} & {*NUMERIC, "name"})


def _is_unit(cell: str) -> bool:
    return is_unit(cell) or is_placeholder(cell) or bool(_MOMENT_UNIT.fullmatch(" ".join(words(cell))))


def _are_units(cells: Cells) -> bool:
    return all(_is_unit(cell) for cell in cells if cell)


def _gives_scale(cell: str) -> bool:
    """Whether it names a unit or an origin."""
    return split_origin(cell)[1] != "" or any(words(unit) and is_unit(unit) for _, unit in without_unit(cell))


def _heads(above: Cells, header: Cells) -> bool:
    """Whether the line above a header is its upper line, such as "Centre of gravity (mm)" above X, Y, Z."""
    if len(above) != len(header) or any(map(is_figure, above)) or not any(above[1:]):
        return False
    both = _joined(above, header)
    same = all(item_role(one) == item_role(low) for one, low in zip(both, header, strict=True))
    return _known(both) > _known(header) or (same and any(map(_gives_scale, filter(None, above[1:]))))


def _continues(header: Cells, below: Cells) -> bool:
    if any(map(is_figure, below)):
        return False
    if _are_units(below):
        return True
    if below[0] and not _is_unit(below[0]) and item_role(header[0]) not in NUMERIC:
        return _known(_joined(header, below)) > max(_known(header), _known(below))
    if any(cell and item_role(top) == "name" for top, cell in zip(header[1:], below[1:], strict=True)):
        return False
    filled = list(filter(None, below))
    better = _known(_joined(header, below)) >= _known(below)
    return better and (len(filled) > 1 or _gives_scale(filled[0]))


def _joined(upper: Cells, lower: Cells) -> list[str]:
    """An upper cell that is merged over several columns is saved only in the first of them."""
    joined, over = [], ""
    for position, (top, low) in enumerate(zip(upper, lower, strict=True)):
        spans = (
            low and not _is_unit(low) and (item_role(over) not in WEIGHTS or item_role(low) not in NUMERIC)
        )
        top = top or (over if spans else "")
        over = top if position else ""
        if not low or low == top or (is_placeholder(low) and low not in ("%", "x", "X")):
            joined.append(top)
        elif _is_unit(low) and low not in ("x", "X"):
            joined.append(top and f"{top} ({low.strip('[]() ')})")
        else:
            joined.append(" ".join(f"{top} {low}".split()))
    return joined
