"""Units that a file leaves open. A figure without a unit is metric, unless there is cause to doubt it."""

import re
from collections.abc import Iterator, Mapping

import polars as pl

from warehouse.errors import InputError, Problem
from warehouse.reading.columns import Column, Layout, unit_key
from warehouse.reading.options import ReadOptions
from warehouse.reading.values import Values
from warehouse.units import TONS, Unit, find_unit

# A title or a note may give a unit for the whole table: "All dimensions in feet".
_STATED = (
    r"(?i)\b(?:in|en|units?:?|unidades:?|are) +"
    r"(feet|ft|pies|mm|cm|long tons|short tons|LT|kg|kilos|kilogram\w*|lbs?|pounds|b?hp|CV|MW)\b"
    r"|\b(long tons|short tons|imperial units)\b"
)


def units_in_notes(layout: Layout, ship_rows: pl.Series) -> str:
    """The titles and notes above, below and beside a table that name a unit."""
    grid, header_rows = layout.table.grid, list(layout.table.header_rows)
    outside = ~grid.row_numbers.is_in(ship_rows.implode())
    texts = list(grid.cells.filter(outside.scatter(header_rows, False)).head(500))
    for index, header in layout.table.headers.items():
        column = grid.cells[str(index)].head(50)
        if not header.meaning and (not header.text or column.count() <= len(header_rows)):
            texts.append(column)
    return "\n".join(text for column in texts for text in column.filter(column.str.contains(_STATED)))


def doubts_about_units(
    layout: Layout, values: Mapping[Column, Values], notes: str, options: ReadOptions
) -> list[Problem]:
    """Warnings; and a refusal where a unit would have to be guessed."""
    units = {
        column: read.cell_units | ({column.unit} if column.unit else set()) for column, read in values.items()
    }
    imperial = any(unit.imperial for found in units.values() for unit in found)
    refusals, warnings = [], []
    for column, read in values.items():
        if unit_key(column, options) is not None or not column.field.unit:
            continue
        label, stored = column.header.label, column.field.unit
        noted = next(_noted(notes, stored), None)
        if stored == "%" and column.header.text != column.field.name and _all_fractions(read):
            message = (
                f'No figure is above 1. Say which they are with --unit "{label}=fraction" or "{label}=%".'
            )
            refusals.append(layout.problem(column.header, message))
        elif TONS in units[column]:
            message = f'"Tons" may be metric, long or short. Say which with --unit "{label}=t" (or =LT, =ST).'
            if imperial or noted:
                refusals.append(layout.problem(column.header, message))
            else:
                warnings.append(layout.problem(column.header, f"Read as tonnes. {message}"))
        elif read.bare and not column.unit:
            fix = f'Say which with --unit "{label}={stored}", or another unit.'
            same_kind = (
                unit for other, found in units.items() if other.field.unit == stored for unit in found
            )
            if noted:
                message = f'It gives no unit, and a note in the file says "{noted}". {fix}'
                refusals.append(layout.problem(column.header, message))
            elif other := _other_than_stored(set(same_kind)):
                message = (
                    f"Figures without a unit are read as {stored}, though others are in {other.name}. {fix}"
                )
                warnings.append(layout.problem(column.header, message))
    if refusals:
        raise InputError(refusals)
    return warnings


def _all_fractions(read: Values) -> bool:
    """A spreadsheet stores 35 % as 0.35."""
    return not read.cell_units and bool((read.series > 0).any() and (read.series <= 1).all())


def _noted(notes: str, stored: str) -> Iterator[str]:
    for found in re.finditer(_STATED, notes):
        if find_unit(found[1] or found[2], stored) or (
            stored in ("m", "t") and "imperial" in found[0].lower()
        ):
            yield found[0]


def _other_than_stored(units: set[Unit]) -> Unit | None:
    return min((unit for unit in units if unit.factor != 1), key=lambda unit: unit.name, default=None)
