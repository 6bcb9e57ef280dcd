"""A file, from its sheets to its ships."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import polars as pl

from warehouse.bulk import without_garbage_collection
from warehouse.errors import InputError, spelling_hint
from warehouse.messages import Message, Place
from warehouse.reading.advice import choose_sheet
from warehouse.reading.causes import by_cause
from warehouse.reading.column_doubts import at_design_draught
from warehouse.reading.decimal_marks import read_with_one_mark
from warehouse.reading.duplicates import merge_repeats, probable_duplicates
from warehouse.reading.files import read_grids
from warehouse.reading.grid import Grid, shown
from warehouse.reading.items import join_items, ships_of_items
from warehouse.reading.layout import unit_key
from warehouse.reading.meanings import COLUMNS, PARENT, SHIP_COLUMNS, understand
from warehouse.reading.options import ReadOptions
from warehouse.reading.result import ITEM_ROW_SCHEMA, Reading, RefusedFile
from warehouse.reading.row_choices import unused_row_options
from warehouse.reading.table_reader import TableReader, TableReading
from warehouse.reading.tables import SheetTable, find_tables

_NO_SHIPS = Message("no_ships", "There are no ships under the header.")


@without_garbage_collection()
def read_ships(
    source: Path | bytes,
    options: ReadOptions | None = None,
    *,
    name: str | None = None,
    designs: bool = False,
) -> Reading:
    """The ships of any supported file. Raises RefusedFile when the file as a whole is refused.

    With `designs`, a row needs only a type, and rows that repeat a name are all kept. If a column names
    parent ships, the result has a column "parent".
    """
    try:
        return _read(source, options or ReadOptions(), name, designs)
    except RefusedFile:
        raise
    except InputError as error:
        raise RefusedFile(error.problems) from None


def _read(source: Path | bytes, options: ReadOptions, name: str | None, designs: bool) -> Reading:
    grids = read_grids(source, name=name, sheet=options.sheet, encoding=options.encoding)
    tables = _chosen_tables(grids, options, designs)
    readers = [TableReader(table, options, designs=designs) for table in tables]
    of_sheets = dict.fromkeys(warning for table in tables for warning in table.grid.warnings)
    warnings = [*of_sheets, *_unused_options(readers, options)]
    warnings += unused_row_options([reader.layout for reader in readers], options)
    parts = read_with_one_mark(readers, options)
    if any(part.layout.refusals for part in parts):
        raise _refusal(parts, warnings)
    reading = _assembled(parts, designs)
    reading.warnings = warnings + reading.warnings
    if reading.ships.is_empty() and not reading.errors:
        raise RefusedFile([_NO_SHIPS.at(tables[0].grid.place())], reading.warnings, reading.columns)
    return reading


def _chosen_tables(grids: Sequence[Grid], options: ReadOptions, designs: bool) -> list[SheetTable]:
    """The tables of the one sheet that lists ships, and then any tables of their items."""
    tables = [
        table for grid in grids for table in find_tables(grid, options, designs=designs, sheets=len(grids))
    ]
    if not tables:
        fix = Message(
            "map_headers",
            'For other headers, give --column "HEADER=FIELD".',
            on_page="For other headers, choose what each column holds in the reading options.",
        )
        raise InputError(
            Message(
                "no_header",
                "No header was found. The first row has {cells:quoted}. "
                "A table needs headers such as Name, Type and Lpp, separated by commas, semicolons or tabs.",
                cells=[shown(cell)[:30] for cell in grids[0].cells.row(0)[:12] if cell],
                fix=fix,
                place=Place(grids[0].source),
            )
        )
    tables = [table for table in tables if table.body]
    items = [table for table in tables if table.items and table.is_list and not designs]
    lists = [table for table in tables if not table.items]
    if not lists and not items:
        raise InputError(_NO_SHIPS.at(Place(grids[0].source)))

    def preference(table: SheetTable) -> tuple[bool, ...]:
        return table.is_list, not table.grid.hidden, table.is_list or "ship_type" in table.fields

    best = [table for table in lists if preference(table) == max(map(preference, lists))]
    sheets = list(dict.fromkeys(table.grid.sheet for table in best))
    if len(sheets) > 1:
        raise InputError(
            Message(
                "several_sheets",
                "Several sheets list ships, and only one can be read at a time.",
                fix=choose_sheet(sheets),
                place=Place(grids[0].source),
            )
        )
    return best + items


def _unused_options(readers: Sequence[TableReader], options: ReadOptions) -> Iterator[Message]:
    """An option may serve several files. But a misspelt --unit would leave a column in the wrong unit."""
    headers = [header for reader in readers for header in reader.layout.table.headers.values()]
    labels, place = [header.label for header in headers], readers[0].layout.table.grid.place()
    for key in sorted(options.columns.keys() - {header.chosen for header in headers}):
        yield Message(
            "unused_column_option",
            '--column names "{key}", but no column has that header.',
            on_page='The reading options name "{key}", but no column has that header.',
            key=key,
            fix=spelling_hint(key, labels),
            place=place,
        )
    used = {unit_key(column, options) for reader in readers for column in reader.layout.columns}
    for key in sorted(options.units.keys() - used):
        problem = Message(
            "unused_unit_option",
            '--unit names "{key}", but no such column is read.',
            on_page='The reading options give a unit for "{key}", but no such column is read.',
            key=key,
            fix=spelling_hint(key, labels),
            place=place,
        )
        if key not in COLUMNS and key not in labels and not understand(key):
            raise InputError(problem)
        yield problem


def _refusal(parts: Sequence[TableReading], warnings: Sequence[Message]) -> RefusedFile:
    """With all that is open. What the checks find is left out, for it may be only the result of a doubt."""
    refusals = [refusal for part in parts for refusal in part.layout.refusals]
    faults = [fault for part in parts for fault in _by_row(_merged(part.faults, part))]
    doubts = [warning for part in parts for warning in _merged(part.warnings, part)]
    notes = [note for part in parts for note in part.notes]
    return RefusedFile(dict.fromkeys(refusals + faults), [*warnings, *_by_row(doubts)], dict.fromkeys(notes))


def _merged(messages: Sequence[Message], part: TableReading) -> list[Message]:
    return by_cause(messages, part.layout, part.values.height)


def _by_row(messages: Iterable[Message]) -> list[Message]:
    return sorted(messages, key=lambda message: message.row or 0)


def _warnings(part: TableReading, designs: bool) -> list[Message]:
    if not designs:
        return _merged(part.warnings + part.unlikely, part)
    # An estimate shows the warnings of its own row. The others are shown once, for the file.
    rows = set(part.values["row"]) if part.warnings else set()
    merged = _merged(part.warnings, part)
    return [
        one if one.row in rows and not one.rows else one.replace(row=None) for one in merged
    ] + part.unlikely


def _assembled(parts: Sequence[TableReading], designs: bool) -> Reading:
    grid = parts[0].layout.table.grid
    lists = [part for part in parts if not part.layout.table.items]
    errors = [error for part in lists for error in _merged(part.errors, part)]
    warnings = [warning for part in parts for warning in _warnings(part, designs)]
    kept = [*SHIP_COLUMNS, "row", *({PARENT.name} if any(p.layout.of(PARENT.name) for p in lists) else ())]
    frames = [part.valid_rows().select(kept) for part in lists] or [ships_of_items(parts[0])]
    ships = pl.concat(frames).sort("row")
    if not designs:
        ships, conflicts, repeats = merge_repeats(ships, grid)
        errors += _merged(conflicts, parts[0])
        warnings += _merged(repeats + probable_duplicates(ships, grid), parts[0])
    errors = _by_row(errors)
    items = [pl.DataFrame(schema=ITEM_ROW_SCHEMA)]
    for part in parts[len(lists) :]:
        joined, orphans = join_items(part, ships)
        items.append(joined)
        errors += _by_row(_merged(part.errors + orphans, part))
    notes = list(dict.fromkeys(note for part in parts for note in part.notes))
    reading = Reading(grid.source, ships, pl.concat(items), notes, errors, _by_row(warnings))
    for part in (part for part in lists if part.fallback_rows or at_design_draught(part.layout)):
        own = ships.filter(pl.col("row").is_in(part.values["row"].implode()))
        reading.fallback_rows += own["row"].filter(own["row"].is_in(part.fallback_rows)).to_list()
        for field in at_design_draught(part.layout):
            reading.design_rows.setdefault(field, []).extend(own.drop_nulls(field)["row"])
    columns = (column for part in lists for column in part.layout.columns)
    reading.second_best = {column.field.name for column in columns if column.meaning.rank > 0}
    if PARENT.name in ships.columns:
        place = next(part.layout.placer() for part in lists if part.layout.of(PARENT.name))
        named = (
            ships.select(PARENT.name, "row")
            .drop_nulls()
            .unique(PARENT.name, keep="first", maintain_order=True)
        )
        reading.parents = {key: (row, place(row, PARENT.name)) for key, row in named.rows()}
    return reading
