"""A file, from its sheets to its ships."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from pathlib import Path

import polars as pl

from warehouse.bulk import without_garbage_collection
from warehouse.errors import InputError, spelling_hint
from warehouse.messages import Message, Place
from warehouse.reading.advice import choose_sheet
from warehouse.reading.column_doubts import at_design_draught
from warehouse.reading.columns import unit_key
from warehouse.reading.duplicates import merge_repeats, probable_duplicates
from warehouse.reading.files import read_grids
from warehouse.reading.grid import Grid, shown
from warehouse.reading.items import join_items, ships_of_items
from warehouse.reading.meanings import COLUMNS, PARENT, SHIP_COLUMNS, understand
from warehouse.reading.numbers import MARK_NAMES, NumberFormat, find_decimal_clues
from warehouse.reading.options import CHOOSE_DECIMAL_MARK, ReadOptions
from warehouse.reading.result import ITEM_ROW_SCHEMA, Reading, RefusedFile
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
    warnings = [*tables[0].grid.warnings, *_unused_options(readers, options)]
    parts, doubts = _read_with_one_decimal_mark(readers, options)
    reading = _assembled(parts, designs)
    reading.warnings = warnings + doubts + reading.warnings
    if reading.ships.is_empty() and not reading.errors:
        raise InputError(_NO_SHIPS.at(tables[0].grid.place()))
    return reading


def _chosen_tables(grids: Sequence[Grid], options: ReadOptions, designs: bool) -> list[SheetTable]:
    """The tables of the one sheet that lists ships, and then any tables of their items."""
    tables = [table for grid in grids for table in find_tables(grid, options, designs=designs)]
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


def _read_with_one_decimal_mark(
    readers: Sequence[TableReader], options: ReadOptions
) -> tuple[list[TableReading], list[Message]]:
    def read(numbers: NumberFormat) -> list[TableReading]:
        return [reader.read(numbers) for reader in readers]

    if options.decimal:
        return read(NumberFormat(options.decimal, strict=True)), []
    clues = find_decimal_clues(cells for reader in readers for _, cells in reader.numeric_cells())
    warnings = []
    if len(clues.examples) > 1:
        point, comma = clues.examples["."], clues.examples[","]
        warnings.append(
            Message(
                "mixed_decimal_marks",
                'The file has both decimal points ("{point}") and decimal commas ("{comma}"). Check them.',
                point=point,
                comma=comma,
                place=readers[0].layout.table.grid.place(),
            )
        )
    exported = all(reader.exact for reader in readers) and not clues.examples
    if clues.decimal or exported:
        return read(NumberFormat(clues.decimal or ".")), warnings
    tries = {mark: read(NumberFormat(mark)) for mark in MARK_NAMES}
    parts, doubts = _only_possible(tries, clues.ambiguous or "", readers)
    return parts, warnings + doubts


def _only_possible(
    tries: dict[str, list[TableReading]], example: str, readers: Sequence[TableReader]
) -> tuple[list[TableReading], list[Message]]:
    """Choose the decimal mark that gives fewer impossible rows, if it adds none of its own. Else refuse."""
    if all(a.values.equals(b.values) for a, b in zip(*tries.values(), strict=True)):
        return tries["."], []
    failed = {mark: {(i, e.row) for i, part in enumerate(tries[mark]) for e in part.errors} for mark in tries}
    place = _place_of(example, readers)
    for mark, other in permutations(tries):
        if failed[mark] < failed[other]:
            message = Message(
                "decimal_mark_inferred",
                '"{example}" is read with a decimal {mark}, because the other mark gives an impossible ship.',
                example=example,
                mark=MARK_NAMES[mark],
                place=place,
            )
            return tries[mark], [message]
    whole, fraction = example.replace(",", ".").split(".")
    message = Message(
        "ambiguous_number",
        '"{example}" may be {large} or {small:g}, and the file does not show which.',
        example=example,
        large=int(whole + fraction),
        small=float(f"{whole}.{fraction}"),
        fix=CHOOSE_DECIMAL_MARK,
        place=place,
    )
    either_way = set(_errors_of(tries[","]))
    raise InputError([message, *(e for e in _errors_of(tries["."]) if e in either_way)])


def _errors_of(parts: Sequence[TableReading]) -> list[Message]:
    return [error for part in parts for error in part.errors]


def _place_of(figure: str, readers: Sequence[TableReader]) -> Place:
    return next(
        reader.layout.table.grid.place(row, column.header.label)
        for reader in readers
        for column, cells in reader.numeric_cells()
        for row in reader.rows["row"].filter(cells.str.contains(figure, literal=True))
    )


def _assembled(parts: Sequence[TableReading], designs: bool) -> Reading:
    grid = parts[0].layout.table.grid
    lists = [part for part in parts if not part.layout.table.items]
    errors = _errors_of(lists)
    warnings = [warning for part in parts for warning in part.warnings]
    kept = [*SHIP_COLUMNS, "row", *({PARENT.name} if any(p.layout.of(PARENT.name) for p in lists) else ())]
    frames = [part.valid_rows().select(kept) for part in lists] or [ships_of_items(parts[0])]
    ships = pl.concat(frames).sort("row")
    if not designs:
        ships, conflicts, repeats = merge_repeats(ships, grid)
        errors += conflicts
        warnings += repeats + probable_duplicates(ships, grid)
    errors.sort(key=lambda problem: problem.row or 0)
    items = [pl.DataFrame(schema=ITEM_ROW_SCHEMA)]
    for part in parts[len(lists) :]:
        joined, orphans = join_items(part, ships)
        items.append(joined)
        errors += sorted(part.errors + orphans, key=lambda problem: problem.row or 0)
    notes = list(dict.fromkeys(note for part in parts for note in part.notes))
    warnings.sort(key=lambda problem: problem.row or 0)
    reading = Reading(grid.source, ships, pl.concat(items), notes, errors, warnings)
    for part in lists:
        own = ships.filter(pl.col("row").is_in(part.values["row"].implode()))
        reading.fallback_rows += own["row"].filter(own["row"].is_in(part.fallback_rows)).to_list()
        for field in at_design_draught(part.layout):
            reading.design_rows.setdefault(field, []).extend(own.drop_nulls(field)["row"])
    if PARENT.name in ships.columns:
        place = next(part.layout.placer() for part in lists if part.layout.of(PARENT.name))
        named = (
            ships.select(PARENT.name, "row")
            .drop_nulls()
            .unique(PARENT.name, keep="first", maintain_order=True)
        )
        reading.parents = {key: (row, place(row, PARENT.name)) for key, row in named.rows()}
    return reading
