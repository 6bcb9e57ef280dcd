"""Units that a file leaves open. A figure without a unit is metric, unless the file suggests otherwise."""

import re
from collections.abc import Iterator, Mapping

import polars as pl

from warehouse.errors import InputError
from warehouse.messages import Message
from warehouse.reading import lcg
from warehouse.reading.advice import choose_meaning, choose_unit
from warehouse.reading.columns import UNIT_WORDS, UNKNOWN_HEADER, Column, Layout, unit_key
from warehouse.reading.options import ReadOptions
from warehouse.reading.values import ColumnValues
from warehouse.units import TONS, Unit, find_unit
from warehouse.words import words

# A title or a note may give a unit for the whole table: "All dimensions in feet".
_STATED = (
    r"(?i)(?:\b(?:in|en|units?:?|uom:|unidad(?:es)?:?|are) +|^(?:weights|pesos|dimensions|dimensiones)\W+)"
    r"(feet|ft|pies|mm|cm|long tons|short tons|L\.?T|kg|kilos|kilogram\w*|lbs?|pounds"
    r"|[bs]?hp|horsepower|C\.?V|PS|caballos|MW)\b\)?"
    r"|\b(long tons|short tons|imperial units)\b"
)
_DIMENSIONS = ("loa_m", "lpp_m", "beam_m", "depth_m", "upper_depth_m", "draught_m")


def units_in_notes(layout: Layout, ship_rows: pl.Series) -> str:
    """The titles and notes above, below and beside a table that name a unit or the LCG's origin."""
    grid, header_rows = layout.table.grid, list(layout.table.header_rows)
    outside = ~grid.row_numbers.is_in(ship_rows.implode())
    texts = list(grid.cells.filter(outside.scatter(header_rows, False)).head(500))
    for index, header in layout.table.headers.items():
        column = grid.cells[str(index)].head(50)
        if not header.meaning and (not header.text or column.count() <= len(header_rows)):
            texts.append(column)
        elif layout.ignored.get(index) is UNKNOWN_HEADER and not UNIT_WORDS.isdisjoint(words(header.text)):
            texts.append("unit: " + grid.cells[str(index)].unique(maintain_order=True).head(50))
    telling = f"{_STATED}|{lcg.NOTE_OF_ORIGIN}"
    return "\n".join(text for column in texts for text in column.filter(column.str.contains(telling)))


def doubts_about_units(
    layout: Layout, values: Mapping[Column, ColumnValues], notes: str, options: ReadOptions
) -> list[Message]:
    """Warnings; and a refusal where a unit would have to be guessed."""
    units = {
        column: read.cell_units | ({column.unit} if column.unit else set()) for column, read in values.items()
    }
    stated = {unit for found in units.values() for unit in found}
    imperial = min((unit for unit in stated if unit.imperial), key=lambda unit: unit.name, default=None)
    dimensions = (c for c in units if c.field.name in _DIMENSIONS and unit_key(c, options) is None)
    hull = {unit.name for column in dimensions for unit in units[column]}  # as the file itself states them
    refusals, warnings = list(_origin_in_notes(layout, notes)), []
    for column, read in values.items():
        if unit_key(column, options) is not None or not column.field.unit:
            continue
        label, stored, place = column.header.label, column.field.unit, layout.column_place(column.header)
        noted = next(_noted(notes, stored), None)
        if stored == "%" and column.header.text != column.field.name and _all_fractions(read):
            refusals.append(
                Message(
                    "fraction_or_percent",
                    "No figure is above 1, so they may be fractions or percentages.",
                    place=place,
                    fix=choose_unit(label, "fraction", "%"),
                )
            )
        elif TONS in units[column]:
            fix = choose_unit(label, "t", "LT", "ST")
            if imperial or noted:
                refusals.append(
                    Message(
                        "ambiguous_tons", '"Tons" may be metric, long or short tons.', place=place, fix=fix
                    )
                )
            else:
                warnings.append(
                    Message(
                        "tons_as_tonnes",
                        '"Tons" are read as tonnes, but may be long or short tons.',
                        place=place,
                        fix=fix,
                    )
                )
        elif read.bare and not column.unit:
            fix = choose_unit(label, stored)
            same_kind = {
                unit for other, found in units.items() if other.field.unit == stored for unit in found
            }
            # An office that measures in feet may well weigh in long tons, and only 1.6 % would show it.
            foreign = imperial if stored in ("m", "t") and not same_kind else None
            if noted:
                refusals.append(
                    Message(
                        "unit_in_note",
                        'The column has no unit, and a note in the file says "{note}".',
                        note=noted,
                        place=place,
                        fix=fix,
                    )
                )
            elif stored == "m" and not read.cell_units and hull == {"ft"}:
                refusals.append(
                    Message(
                        "others_in_feet",
                        "The column has no unit, and the other lengths are in feet.",
                        place=place,
                        fix=fix,
                    )
                )
            elif other := _other_than_stored(same_kind) or foreign:
                warnings.append(
                    Message(
                        "unit_assumed",
                        "Figures without a unit are read as {unit}, but other figures are in {other}.",
                        unit=stored,
                        other=other.name,
                        place=place,
                        fix=fix,
                    )
                )
    if refusals:
        raise InputError(refusals)
    return warnings


def _origin_in_notes(layout: Layout, notes: str) -> Iterator[Message]:
    noted = re.search(lcg.NOTE_OF_ORIGIN, notes)
    for column in layout.of("lightship_lcg_m"):
        if noted and not column.meaning.origin and column.header.chosen is None:
            yield Message(
                "lcg_origin_in_note",
                'A note in the file says "{note}". It is not clear where this LCG is measured from.',
                note=noted[0][:80],
                place=layout.column_place(column.header),
                fix=choose_meaning(column.header.label, *lcg.ORIGINS, column.field.name),
            )


def _all_fractions(read: ColumnValues) -> bool:
    """A spreadsheet stores 35 % as 0.35."""
    return not read.cell_units and bool((read.series > 0).any() and (read.series <= 1).all())


def _noted(notes: str, stored: str) -> Iterator[str]:
    for found in re.finditer(_STATED, notes, re.MULTILINE):
        if find_unit(found[1] or found[2], stored) or (
            stored in ("m", "t") and "imperial" in found[0].lower()
        ):
            yield found[0]


def _other_than_stored(units: set[Unit]) -> Unit | None:
    return min((unit for unit in units if unit.factor != 1), key=lambda unit: unit.name, default=None)
