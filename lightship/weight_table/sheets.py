"""Which sheets of a file hold the weight table, and the notes that stand around it."""

import re
from collections.abc import Mapping, Sequence

import polars as pl

from lightship.weight_table.grouping import group_in
from lightship.weight_table.lines import MOST_ROWS
from lightship.weight_table.roles import UNKNOWN
from lightship.weight_table.scales import NOTE_OF_KG
from lightship.weight_table.sections import SheetRow, is_figure, sheet_rows
from warehouse.errors import InputError
from warehouse.messages import Message, Place
from warehouse.reading.advice import choose_sheet
from warehouse.reading.grid import Grid
from warehouse.reading.notes import TELLING
from warehouse.reading.options import IGNORE

_OWN_WORKBOOK = {"Summary", "Items", "Particulars"}  # some sheets of Lightship's report
_MOST_NOTES = 200
_OF_ALL_ROWS = re.compile(r"(?i)(all|tod[oa]s|note|nota|lcgs? (is|are)|weights|dimensions|pesos)\b")


def visible(grids: Sequence[Grid]) -> list[Grid]:
    if {grid.sheet for grid in grids} >= _OWN_WORKBOOK:
        return [grid for grid in grids if grid.sheet == "Items"]
    return [grid for grid in grids if not grid.hidden] or list(grids)


def no_weight_table(grids: Sequence[Grid]) -> Message:
    return Message(
        "no_weight_table",
        'No weights were found. A weight table has rows under headers such as "Item, Weight (t), LCG, KG".',
        place=Place(grids[0].source),
    )


def table_rows(grids: Sequence[Grid], chosen: Mapping[str, str]) -> list[SheetRow]:
    """The rows of the one sheet with a weight table; or of one sheet for each group, and their summary."""
    place = Place(grids[0].source)
    if sum(grid.cells.height for grid in grids) > MOST_ROWS:
        fix = Message(
            "use_fewer_rows",
            "Choose one sheet with --sheet, or combine small items.",
            on_page="Choose one sheet in the reading options, or combine small items.",
        )
        template = "A weight table can have at most {most:,} rows."
        raise InputError(Message("too_many_rows", template, most=MOST_ROWS, place=place, fix=fix))
    tables = _tables(grids, chosen, by_shape=False) or _tables(grids, chosen, by_shape=True)
    if not tables:
        raise InputError(no_weight_table(grids))
    groups = [rows for rows in tables if group_in(rows[0].grid.sheet or "")]
    others = [rows for rows in tables if not group_in(rows[0].grid.sheet or "")]
    if len(others) > 1:
        sheets = [rows[0].grid.sheet for rows in tables]
        template = "Several sheets have a table."
        raise InputError(
            Message("several_tables", template, sheets=sheets, place=place, fix=choose_sheet(sheets))
        )
    found = []
    for rows in (*groups, *others):
        grid = rows[0].grid
        # The heading "Lightship" ends the last group.
        title = grid.sheet if grid.sheet and group_in(grid.sheet) else "Lightship"
        found += [SheetRow(grid, 0, [title], None), *rows]
    return found


def _tables(grids: Sequence[Grid], chosen: Mapping[str, str], *, by_shape: bool) -> list[list[SheetRow]]:
    sheets = [sheet_rows(grid, chosen, by_shape=by_shape) for grid in grids]
    return [rows for rows in sheets if any(row.section for row in rows)]


def notes_of(grid: Grid, rows: Sequence[SheetRow], grids: Sequence[Grid]) -> list[str]:
    """The texts that may give a unit or an origin: titles, footnotes, and sheets without a table."""
    texts, with_tables = [], {id(row.grid) for row in rows}
    for row in rows:
        if row.grid is grid and not (row.section and any(map(is_figure, row.cells))):
            texts.append(" ".join(filter(None, row.cells)))  # "Origin:" and "midship" may be two cells
    for section in dict.fromkeys(row.section for row in rows if row.section and row.grid is grid):
        for column in section.of(UNKNOWN, IGNORE, "name", "note"):
            texts += [column.text] if column.role != IGNORE and len(column.text.split()) > 2 else []
            if column.role == "note":  # most remarks are about their own row
                texts += filter(_OF_ALL_ROWS.match, column.distinct)
            elif column.role == UNKNOWN and not column.text:
                texts += column.cells
    for other in grids:
        if id(other) not in with_tables:
            texts += [" ".join(filter(None, cells)) for cells in other.cells.head(_MOST_NOTES).rows()]
    series = pl.Series(texts, dtype=pl.String).unique(maintain_order=True)
    series = series.str.replace(r"(?i)[(\[](kg|lbs?|mm|ft)[)\]]", "(in $1)")  # "Weight list [kg]"
    return series.filter(series.str.contains(f"{TELLING}|{NOTE_OF_KG}")).head(_MOST_NOTES).to_list()
