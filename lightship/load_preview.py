"""Ship lists held in memory: their columns, even where the reader refuses them, and what a load would do."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product

import polars as pl

from warehouse.errors import InputError
from warehouse.messages import Message
from warehouse.reading import ColumnNote, Question, Reading, ReadOptions, RefusedFile, read_ships
from warehouse.reading.files import read_grids
from warehouse.reading.grid import Grid, shown
from warehouse.reading.headers import Header
from warehouse.reading.meanings import COLUMNS
from warehouse.reading.tables import SheetTable, find_tables
from warehouse.store import LoadResult, Store, matching

ADDED, UPDATED, UNCHANGED, REJECTED = "added", "updated", "unchanged", "rejected"
_ROWS_FOR_EXAMPLES = 200


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes = field(repr=False)
    options: ReadOptions = field(default_factory=ReadOptions)


@dataclass(frozen=True)
class FileColumn:
    key: str  # by which the options name it: its header, or its position where the header is repeated
    header: str
    example: str
    # What its header may mean, as the options would say it. Several fields in one cell have commas between.
    meanings: list[str]
    notes: list[ColumnNote]  # how it was read; none in a refused file


@dataclass(frozen=True)
class Inspection:
    reading: Reading | None
    refusal: list[Message]  # why there is no reading
    sheets: list[str]
    columns: list[FileColumn]
    warnings: list[Message]
    questions: list[Question]


@dataclass(frozen=True)
class LoadPreview:
    result: LoadResult
    ships: pl.DataFrame  # as read, with "file", "row" and "outcome"


def inspect(upload: Upload, *, designs: bool = False) -> Inspection:
    """Read a file, and find the sheets and columns that its options can name."""
    found: Reading | RefusedFile
    try:
        found = reading = read_ships(upload.content, upload.options, name=upload.name, designs=designs)
        refusal = []
    except RefusedFile as error:
        found, reading, refusal = error, None, error.problems
    grids, columns = [], []
    with suppress(InputError):  # the refusal says it already
        grids = read_grids(upload.content, name=upload.name, encoding=upload.options.encoding)
        chosen = [grid for grid in grids if grid.sheet == upload.options.sheet] or grids
        columns = _columns(chosen, upload.options, reading.columns if reading else [], designs)
    sheets = [grid.sheet for grid in grids if grid.sheet]
    return Inspection(reading, refusal, sheets, columns, found.warnings, found.questions)


def table_warnings(table: Reading) -> list[Message]:
    """Of a table of designs, the warnings that are not about one row with an estimate."""
    estimated = set(table.ships["row"].to_list()) if table.warnings else set()
    return [one for one in table.warnings if one.rows or one.row not in estimated]


def _columns(
    grids: Sequence[Grid], options: ReadOptions, notes: Sequence[ColumnNote], designs: bool
) -> list[FileColumn]:
    tables = [table for grid in grids for table in find_tables(grid, options, designs=designs)]
    tables = tables or [_by_first_row(grids[0])]
    found: dict[str, FileColumn] = {}
    for table in sorted(tables, key=lambda table: (table.items, not table.is_list, table.grid.hidden)):
        for column in _table_columns(table, notes):
            if column.notes or not notes:
                found.setdefault(column.key, column)
    return list(found.values())


def _by_first_row(grid: Grid) -> SheetTable:
    """Where no header is understood, the user can still say what the first row's cells mean."""
    cells = enumerate(grid.cells.row(0))
    headers = {i: Header(" ".join(shown(cell).split()), grid.column_name(i), None) for i, cell in cells}
    return SheetTable(grid, headers, range(1), items=False)


def _table_columns(table: SheetTable, notes: Sequence[ColumnNote]) -> Iterator[FileColumn]:
    body = table.grid.cells.slice(table.header_rows.stop, _ROWS_FOR_EXAMPLES)
    positions = defaultdict(list)
    for index, header in table.headers.items():
        positions[header.label].append(index)
    for index, header in table.headers.items():
        example, alike = shown(next(iter(body[str(index)].drop_nulls()), None)), positions[header.label]
        own = [note for note in notes if note.header == header.label]
        if len(own) == len(alike):  # a note each, in the columns' order
            own = [own[alike.index(index)]]
        if header.text or example or own:
            key = header.position if len(alike) > 1 else header.label
            yield FileColumn(key, header.label, example, _meanings(header), own)


def _meanings(header: Header) -> list[str]:
    if header.meaning is None:
        return []
    parts = header.meaning.parts or (header.meaning,)
    choices = product(*(part.fields for part in parts))
    return [",".join(names) for names in choices if len(COLUMNS.keys() & set(names)) == len(names)]


def preview(store: Store, readings: Sequence[Reading], *, overwrite: bool = False) -> LoadPreview:
    """What loading these would do to each ship. Nothing is stored."""
    with store.session():
        result, stored = store.load(readings, dry_run=True, overwrite=overwrite), store.ships()
    in_merge = result.rejected[sum(len(reading.errors) for reading in readings) :]  # the reader's come first
    rows = pl.concat(_rows(reading, in_merge) for reading in readings)
    first_new_id = max(stored["ship_id"], default=0) + 1
    rows = matching.with_known_types(stored, rows)
    ship_id = matching.match(stored, rows.drop("row").with_row_index("row"), first_new_id)
    outcome = (
        pl.when("rejected")
        .then(pl.lit(REJECTED))
        .when(pl.col("ship_id") >= first_new_id)
        .then(pl.lit(ADDED))
        .when(pl.col("ship_id").is_in(result.differences["ship_id"].implode()))
        .then(pl.lit(UPDATED))
        .otherwise(pl.lit(UNCHANGED))
    )
    ships = rows.with_columns(ship_id).with_columns(outcome=outcome)
    return LoadPreview(result, ships.drop("ship_id", "rejected", "fallback"))


def _rows(reading: Reading, rejected: Sequence[Message]) -> pl.DataFrame:
    """A row that reads well may still be impossible together with the ship's stored values."""
    rows = [error.row for error in rejected if error.place.source == reading.source]
    return reading.ships.with_columns(
        file=pl.lit(reading.source),
        rejected=pl.col("row").is_in(rows),
        fallback=pl.col("row").is_in(reading.fallback_rows),
    )
