"""One decimal mark for a file. Where no cell shows it, the file is read with each mark in turn."""

from collections.abc import Sequence
from itertools import permutations

import polars as pl

from warehouse.fields import MINOR
from warehouse.messages import Message, Place
from warehouse.reading.meanings import COLUMNS
from warehouse.reading.numbers import MARK_NAMES, NumberFormat, find_decimal_clues
from warehouse.reading.options import CHOOSE_DECIMAL_MARK, ReadOptions
from warehouse.reading.table_reader import TableReader, TableReading


def read_with_one_mark(readers: Sequence[TableReader], options: ReadOptions) -> list[TableReading]:
    """What there is to say of the mark is among the first table's warnings or refusals."""

    def read(numbers: NumberFormat) -> list[TableReading]:
        return [reader.read(numbers) for reader in readers]

    if options.decimal:
        return read(NumberFormat(options.decimal, strict=True))
    clues = find_decimal_clues(cells for reader in readers for _, cells in reader.numeric_cells())
    exported = all(reader.exact for reader in readers) and not clues.examples
    if clues.decimal or exported:
        parts = read(NumberFormat(clues.decimal or "."))
    else:
        tries = {mark: read(NumberFormat(mark)) for mark in MARK_NAMES}
        parts = _only_possible(tries, clues.ambiguous or "", readers)
    if len(clues.examples) > 1:
        mixed = Message(
            "mixed_decimal_marks",
            'The file has both decimal points ("{point}") and decimal commas ("{comma}"). Check them.',
            point=clues.examples["."],
            comma=clues.examples[","],
            place=readers[0].layout.table.grid.place(),
        )
        parts[0].warnings.insert(0, mixed)
    return parts


def _only_possible(
    tries: dict[str, list[TableReading]], example: str, readers: Sequence[TableReader]
) -> list[TableReading]:
    """Choose the decimal mark that gives fewer impossible rows, if it adds none of its own. Else ask."""
    pairs = list(zip(*tries.values(), strict=True))
    if all(a.values.equals(b.values) for a, b in pairs):
        return tries["."]
    place = _place_of(example, readers)
    for minor_too in (False, True):
        failed = {mark: _failed_rows(parts, minor_too) for mark, parts in tries.items()}
        for mark in (mark for mark, other in permutations(tries) if failed[mark] < failed[other]):
            message = Message(
                "decimal_mark_inferred",
                '"{example}" is read with a decimal {mark}, because the other mark gives an impossible ship.',
                example=example,
                mark=MARK_NAMES[mark],
                place=place,
            )
            tries[mark][0].warnings.insert(0, message)
            return tries[mark]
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
    names = [name for name in COLUMNS if any(not a.values[name].equals(b.values[name]) for a, b in pairs)]
    if MINOR.issuperset(names) and all(a.values.height == b.values.height for a, b in pairs):
        _leave_out_unsure(pairs, names, message)
    else:
        for point, comma in pairs:
            either_way = set(comma.faults)
            point.faults = [fault for fault in point.faults if fault in either_way]
        tries["."][0].layout.refusals.append(message)
    return tries["."]


def _failed_rows(parts: Sequence[TableReading], minor_too: bool) -> set[tuple[int, int, str | None]]:
    failed: set[tuple[int, int, str | None]] = set()
    for i, part in enumerate(parts):
        failed |= {(i, error.row or 0, None) for error in part.errors}
        emptied = (warning for warning in part.warnings if minor_too and warning.code == "cells_left_out")
        failed |= {(i, row, warning.field) for warning in emptied for row in warning.all_rows}
    return failed


def _leave_out_unsure(
    pairs: Sequence[tuple[TableReading, ...]], names: Sequence[str], problem: Message
) -> None:
    for point, comma in pairs:
        agreed = (pl.when(pl.col(name) == comma.values[name]).then(pl.col(name)) for name in names)
        point.values = point.values.with_columns(agreed)
        point.unlikely = [warning for warning in point.unlikely if warning.field not in names]
    fix = Message(
        "unsure_left_out",
        "Such figures are left out of the {quantities:lower and}.",
        quantities=[COLUMNS[name].term for name in names],
        fix=problem.fix,
    )
    pairs[0][0].warnings.insert(0, problem.replace(fix=fix))


def _place_of(figure: str, readers: Sequence[TableReader]) -> Place:
    return next(
        reader.layout.table.grid.place(row, column.header.label)
        for reader in readers
        for column, cells in reader.numeric_cells()
        for row in reader.rows["row"].filter(cells.str.contains(figure, literal=True))
    )
