"""Finding the tables in a sheet: their headers, and the rows below them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import polars as pl

from warehouse.reading import limits
from warehouse.reading.choices import find_ship_type
from warehouse.reading.grid import Grid, shown
from warehouse.reading.headers import Header, read_header
from warehouse.reading.meanings import PARENT, Meaning, understand
from warehouse.reading.numbers import FIGURE_START, is_placeholder
from warehouse.reading.options import IGNORE, ReadOptions, span_of
from warehouse.reading.particulars import turned
from warehouse.reading.stray_headers import continued, in_unit
from warehouse.units import is_unit
from warehouse.words import compact, listed, words

_HULL = frozenset(
    listed(
        "loa_m, lpp_m, beam_m, depth_m, upper_depth_m, draught_m, deadweight_t, displacement_t, lightship_t"
    )
)
# What stands in the name column of a line of units or symbols, and in the corner of a transposed table.
_LINE_NAMES = frozenset(listed("unit, units, unidad, unidades, ud, uds, unidade, symbol, simbolo"))
_CORNERS = frozenset(
    listed(
        "parameter, parametro, particular, particulars, item, field, caracteristica, concepto, dato, magnitud"
    )
)
_FIRST_ROWS = 30
_MOST_CANDIDATE_ROWS = 5_000
_MOST_CELLS_TRIED = 10_000  # as headers, which is slow
_MOST_CELLS_TRIED_IN_VAIN = 15_000  # in all sheets, before the first header of each
_MOST_SHEETS_TURNED = 20  # without a sign of one ship a column; turning is slow
_MOST_TABLES = 50
_ROWS_COMPARED = 3

RowTexts = Sequence[str]


@dataclass(frozen=True)
class SheetTable:
    grid: Grid
    headers: Mapping[int, Header]  # by column
    header_rows: range  # positions in the grid, as are those of the body
    items: bool  # of itemised weights, not of ships
    body: Sequence[range] = ()  # several where the header is repeated
    stray_rows: Sequence[int] = ()  # the numbers of the body's rows that hold a piece of a header

    @cached_property
    def fields(self) -> set[str]:
        """Those that the headers name or may name."""
        meanings = [header.meaning for header in self.headers.values() if header.meaning]
        return {part.fields[0] for meaning in meanings for part in meaning.parts or (meaning,)}

    @property
    def is_list(self) -> bool:
        """Whether this is clearly a list of ships or of their items."""
        if PARENT.name in self.fields:  # such designs need no particulars
            return True
        return bool(self.fields & {"name", "imo"}) and (self.items or len(self.fields & _HULL) >= 2)

    def column_of(self, field: str) -> int | None:
        return next((i for i, h in self.headers.items() if h.meaning and h.meaning.field == field), None)

    def field_at(self, index: int) -> str:
        meaning = self.headers[index].meaning
        return (meaning and meaning.field) or ""

    def rows(self) -> pl.DataFrame:
        """The body's cells, with "row" and, for a text file, "width"."""
        cells = self.grid.cells.with_columns(row=self.grid.row_numbers, width=self.grid.widths)
        return pl.concat(cells[part.start : part.stop] for part in self.body)


def find_tables(
    grid: Grid, options: ReadOptions, *, designs: bool = False, sheets: int = 1
) -> list[SheetTable]:
    """The lists of a sheet, with one ship a row or one a column. If it has none, what is most like one."""
    patience = _MOST_CELLS_TRIED_IN_VAIN // sheets
    upright = _tables(grid, options, designs, patience)
    if any(table.is_list for table in upright) or grid.cells.height > limits.MOST_COLUMNS:
        return upright
    if sheets > _MOST_SHEETS_TURNED and not _has_labels(grid):
        return upright
    sideways = _tables(turned(grid), options, designs, patience)
    return max(upright, sideways, key=lambda tables: [(t.is_list, len(t.fields)) for t in tables[:1]])


def _has_labels(grid: Grid) -> bool:
    """Whether one of the first columns names particulars."""
    columns = [column for column in grid.cells if column.count()][:4]
    return any(sum(bool(understand(shown(cell))) for cell in one.drop_nulls()[:30]) > 1 for one in columns)


def _headers(grid: Grid, options: ReadOptions, designs: bool, patience: int) -> list[SheetTable]:
    """Every header in a sheet, as a table that has no body yet."""
    found: list[SheetTable] = []
    tries_left = max(10, _MOST_CELLS_TRIED // grid.cells.width)
    ignored = [span for key, choice in options.rows.items() if choice == IGNORE and (span := span_of(key))]
    for position in _candidate_rows(grid):
        last = found[-1] if found else None
        if last and any(first <= grid.row_numbers[position] <= end for first, end in ignored):
            continue
        if last and (position < last.header_rows.stop or _is_data(_line(grid, position), last)):
            continue
        if last and (other := _in_other_units(last, position)):
            found.append(other)
        elif table := _table_at(grid, position, options, designs):
            _place(table, found)
        patience -= 0 if found else sum(map(bool, _line(grid, position)))
        if not (tries_left := tries_left - 1) or patience < 0:
            break
    return found


def _in_other_units(table: SheetTable, position: int) -> SheetTable | None:
    """A line of units in the middle of a list holds for the rows below it."""
    grid, line = table.grid, _line(table.grid, position)
    if grid.column_numbers or position + 1 == grid.cells.height or not _is_line_of_units(line):
        return None
    headers = {i: in_unit(header, line[i]) for i, header in table.headers.items()}
    if headers == table.headers:
        return None
    return SheetTable(grid, headers, range(position, position + 1), table.items)


def _place(table: SheetTable, found: list[SheetTable]) -> None:
    """Add a header to those above it, unless it belongs to the list that it stands in."""
    grid, rows = table.grid, table.header_rows
    at = next((i for i in reversed(range(len(found))) if found[i].is_list), None)
    if at is None:
        found.append(table)
        return
    above = found[at]
    below = [_line(grid, i) for i in range(rows.stop, min(rows.stop + _ROWS_COMPARED, grid.cells.height))]
    headers = continued(above.headers, table.headers, below) if table.items == above.items else None
    if headers == above.headers:
        numbers = grid.row_numbers[rows.start : rows.stop]
        found[at] = replace(above, stray_rows=(*above.stray_rows, *numbers))
    elif headers:
        found.append(replace(table, headers=headers))
    elif _names_its_ships(table) or not _names_its_ships(above):
        found.append(table)


def _names_its_ships(table: SheetTable) -> bool:
    """A table of results below a list has labels too, but no header over them, and no types."""
    named = (understand(h.text) or h.chosen for i, h in table.headers.items() if table.field_at(i) == "name")
    return any(named) or not table.fields.isdisjoint(("ship_type", "imo", "item"))


def _tables(grid: Grid, options: ReadOptions, designs: bool, patience: int) -> list[SheetTable]:
    found = _headers(grid, options, designs, patience)
    heads = [t for t in found if t.is_list] or sorted(found, key=lambda table: -len(table.fields))[:1]
    ends = [table.header_rows.start for table in heads[1:]] + [grid.cells.height]
    tables: dict[tuple[str, ...], SheetTable] = {}
    for table, end in zip(heads, ends, strict=False):
        if body := range(table.header_rows.stop, end):
            key = tuple(header.text for header in table.headers.values())
            first = tables.get(key, table)
            strays = tuple(dict.fromkeys((*first.stray_rows, *table.stray_rows)))
            tables[key] = replace(first, body=(*first.body, body), stray_rows=strays)
    limits.check(len(tables), _MOST_TABLES, "tables in a sheet")
    return [_with_parent(_with_last_line_of_units(t, options), designs) for t in tables.values()] or heads[:1]


def _candidate_rows(grid: Grid) -> Iterator[int]:
    """The first rows, and later ones that hold mostly words."""
    yield from range(min(_FIRST_ROWS, grid.cells.height))
    figures = pl.sum_horizontal(pl.all().str.contains(FIGURE_START))
    filled = pl.sum_horizontal(pl.all().is_not_null())
    wordy = (pl.int_range(pl.len()) >= _FIRST_ROWS) & (filled >= 2) & (figures * 4 <= filled)
    positions = grid.cells.select(wordy).to_series().arg_true()
    yield from positions.head(_MOST_CANDIDATE_ROWS - _FIRST_ROWS).to_list()


def _line(grid: Grid, position: int) -> RowTexts:
    return [shown(cell) for cell in grid.cells.row(position)]


def _is_figure(cell: str) -> bool:
    return bool(re.match(FIGURE_START, cell)) and not is_unit(cell)


def _is_data(line: RowTexts, table: SheetTable) -> bool:
    """Whether a line has a ship type, or a figure, where the table has them."""
    fields = {i: header.meaning.fields for i, header in table.headers.items() if header.meaning}
    return any(
        find_ship_type(line[i]) if names == ("ship_type",) else _is_figure(line[i]) and names != ("name",)
        for i, names in fields.items()
    )


def _table_at(grid: Grid, position: int, options: ReadOptions, designs: bool) -> SheetTable | None:
    line = _line(grid, position)
    if sum(bool(cell) and not _is_figure(cell) for cell in line) < min(2, grid.cells.width):
        return None
    for items in (True, False):
        table = _with_parent(_headed(grid, range(position, position + 1), [line], options, items), designs)
        if {"item", "item_weight_t"} <= table.fields if items else len(table.fields) >= min(2, len(line)):
            table = _with_name_column(_with_parent(_with_other_lines(table, line, options), designs))
            if not items or not any(m.field in _HULL for cell in line if (m := understand(cell))):
                return table
    return None


def _headed(
    grid: Grid, rows: range, lines: Sequence[RowTexts], options: ReadOptions, items: bool
) -> SheetTable:
    units = [line for line in lines if _is_line_of_units(line)] if len(lines) > 1 else []
    names = _spread([line for line in lines if line not in units])
    headers = {
        i: read_header(
            [line[i] for line in names], [line[i] for line in units], grid.column_name(i), options, items
        )
        for i in range(grid.cells.width)
    }
    return SheetTable(grid, headers, rows, items)


def _is_line_of_units(line: RowTexts) -> bool:
    cells = [cell for cell in line if not is_placeholder(cell) and compact(cell) not in _LINE_NAMES]
    symbols = ("T", "KG")  # of the draught and the centre, more often than of tonnes and kilograms
    units = [c for c in cells if c not in symbols and (is_unit(c) or re.fullmatch(r"\[.*\]", c))]
    return len(units) * 3 >= len(cells) * 2 and any(line)


def _spread(lines: Sequence[RowTexts]) -> list[RowTexts]:
    """A heading over several columns stands only in the first; give it to each."""
    spread = [list(line) for line in lines]
    for upper, lower in pairwise(spread):
        for i in range(1, len(upper)):
            if not upper[i] and lower[i] and lower[i - 1] and lower[i - 1] != upper[i - 1]:
                upper[i] = upper[i - 1]
    return list(spread)


def _with_other_lines(table: SheetTable, line: RowTexts, options: ReadOptions) -> SheetTable:
    """A header may have a line of headings above it, and lines of parts, symbols or units below."""
    grid, (start, stop), lines = table.grid, (table.header_rows.start, table.header_rows.stop), [line]
    if start and grid.row_numbers[start] - grid.row_numbers[start - 1] == 1:
        above = _line(grid, start - 1)
        first_column = next(i for i, cell in enumerate(line) if cell)
        title = not any(above[first_column + 1 :])
        if not title and not any(map(_is_figure, above)):
            start, lines = start - 1, [above, line]
            table = _headed(grid, range(start, stop), lines, options, table.items)
    while stop < grid.cells.height and len(lines) < 4:
        below = _line(grid, stop)
        name = table.column_of("name")
        label = "" if name is None or below[name] == line[name] else below[name]
        nameless = is_placeholder(label) or compact(label) in _LINE_NAMES or is_unit(label)
        # With one ship a column, any caption may stand over the units.
        nameless |= bool(grid.column_numbers) and _is_line_of_units(below) and sum(map(is_unit, below)) > 1
        if _is_data(below, table) or not nameless:
            break
        longer = _headed(grid, range(start, stop + 1), [*lines, below], options, table.items)
        if not (_is_line_of_units(below) or _continues(line, below, longer)):
            break
        table, stop, lines = longer, stop + 1, [*lines, below]
    return table


def _continues(line: RowTexts, below: RowTexts, together: SheetTable) -> bool:
    """Whether a line below a header is part of it. Short words may be units that are not known."""
    added = {i: cell for i, cell in enumerate(below) if cell and cell != line[i]}
    meanings = [together.headers[i].meaning for i in added]
    understood = sum(1 for meaning in meanings if meaning and not meaning.remark)
    short = all(meanings) and all(len(cell) <= 12 for cell in added.values())
    return (short or understood * 2 >= len(added)) and not any(map(_is_figure, below))


def _with_parent(table: SheetTable, designs: bool) -> SheetTable:
    """A table of designs, with its column of parent ships understood."""
    if not designs:
        return table
    names = [PARENT.name, PARENT.label, PARENT.spanish, *PARENT.aliases]
    named = [one for one in table.headers.values() if one.meaning and one.meaning.field == "name"]
    if {compact(one.text) for one in named} - set(map(compact, PARENT.second_best)):
        names += PARENT.second_best
    keys = set(map(compact, names))
    parents = {
        index: replace(header, meaning=Meaning((PARENT.name,)))
        for index, header in table.headers.items()
        if header.chosen is None and compact(header.text.partition("(")[0]) in keys
    }
    return replace(table, headers={**table.headers, **parents}) if parents else table


def _with_name_column(table: SheetTable) -> SheetTable:
    """The names often stand in a first column that has no header."""
    grid, stop = table.grid, table.header_rows.stop
    if stop >= grid.cells.height:
        return table
    first_row = _line(grid, stop)
    names = {i: h.meaning for i, h in table.headers.items() if h.meaning and "name" in h.meaning.fields}
    if any(meaning.rank < 2 or not _is_figure(first_row[i]) for i, meaning in names.items()):
        return table  # figures under "Design" may be draughts
    for i, header in table.headers.items():
        if header.meaning or header.chosen:
            break
        blank = not header.text or not _CORNERS.isdisjoint(words(header.text))
        if blank and first_row[i] and not _is_figure(first_row[i]) and not find_ship_type(first_row[i]):
            named = replace(header, meaning=understand("name"))
            return replace(table, headers={**table.headers, i: named})
    return table


def _with_last_line_of_units(table: SheetTable, options: ReadOptions) -> SheetTable:
    """With one ship a column, the units may stand to the right of the ships."""
    *body, last = table.body
    line = _line(table.grid, last[-1])
    if _is_data(line, table) or not _is_line_of_units(line) or not any(map(is_unit, filter(compact, line))):
        return table
    lines = [*(_line(table.grid, position) for position in table.header_rows), line]
    headed = _headed(table.grid, table.header_rows, lines, options, table.items)
    return replace(_with_name_column(headed), body=(*body, last[:-1]))
