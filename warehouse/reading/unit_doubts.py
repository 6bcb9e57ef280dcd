"""Units that a file leaves open. A figure without a unit is metric, unless the file suggests otherwise."""

from collections.abc import Mapping, Sequence

import polars as pl

from warehouse.messages import Message
from warehouse.reading import lcg
from warehouse.reading.advice import choose_meaning, choose_unit, give_units
from warehouse.reading.formats.workbook_units import other_units_in_cells
from warehouse.reading.layout import Column, Layout, unit_key
from warehouse.reading.notes import TELLING, noted_origin, noted_unit
from warehouse.reading.options import ReadOptions
from warehouse.reading.unit_columns import same_unit_column
from warehouse.reading.values import ColumnValues
from warehouse.units import TONS, Unit

_DIMENSIONS = ("loa_m", "lpp_m", "beam_m", "depth_m", "upper_depth_m", "draught_m")


def telling_notes(layout: Layout, ship_rows: pl.Series) -> list[str]:
    """The titles and notes above, below and beside a table that name a unit or the LCG's origin."""
    grid, header_rows = layout.table.grid, list(layout.table.header_rows)
    outside = ~grid.row_numbers.is_in(ship_rows.implode())
    texts = list(grid.cells.filter(outside.scatter(header_rows, False)).head(500))
    for index, header in layout.table.headers.items():
        column = grid.cells[str(index)].head(50)
        if not header.meaning and (not header.text or column.count() <= len(header_rows)):
            texts.append(column)
    cells = pl.concat(texts).drop_nulls()
    return cells.filter(cells.str.contains(TELLING)).to_list() if len(cells) else []


def doubt_units(
    layout: Layout, values: Mapping[Column, ColumnValues], notes: Sequence[str], options: ReadOptions
) -> None:
    """Note each unit that would have to be guessed. Columns that share a cause share a message."""
    units = {
        column: read.cell_units | ({column.unit} if column.unit else set()) for column, read in values.items()
    }
    stated = {unit for found in units.values() for unit in found}
    imperial = min((unit for unit in stated if unit.imperial), key=lambda unit: unit.name, default=None)
    unsaid = [column for column in values if column.field.unit and unit_key(column, options) is None]
    hull = {unit.name for column in unsaid if column.field.name in _DIMENSIONS for unit in units[column]}
    _doubt_origin(layout, notes)
    for column, read in values.items():
        place = layout.column_place(column.header)
        layout.warnings += (one.at(place) for one in other_units_in_cells(column.unit, read.cell_units))
    for stored in dict.fromkeys(column.field.unit for column in unsaid):
        alike, noted = [column for column in unsaid if column.field.unit == stored], noted_unit(notes, stored)
        if fractions := [c for c in alike if stored == "%" and _all_fractions(c, values[c])]:
            problem = Message(
                "fraction_or_percent",
                "No figure is above 1, so they may be fractions or percentages.",
                fix=choose_unit(layout.key(fractions[0].header), "fraction", "%"),
            )
            layout.doubt(fractions, problem)
        if tons := [column for column in alike if TONS in units[column]]:
            likely = (noted and noted.meaning) or ("long tons" if imperial or noted else "")
            _doubt_tons(layout, tons, likely)
        bare = [c for c in alike if values[c].bare and not c.unit and c not in (*tons, *fractions)]
        same_kind = {unit for other, found in units.items() if other.field.unit == stored for unit in found}
        # An office that measures in feet may well weigh in long tons, and only 1.6 % would show it.
        other = _other_than_stored(same_kind) or (
            imperial if stored in ("m", "t") and not same_kind else None
        )
        unitless = [column for column in bare if not values[column].cell_units]
        if bare and noted:
            problem = Message(
                "unit_in_note",
                'No unit is given for {headers:quoted and}, and a note in the file says "{note}".',
                headers=(),
                note=noted.words,
            )
            layout.doubt(bare, _about(layout, bare, problem, noted.meaning or "long tons"))
        elif unitless and stored == "m" and hull == {"ft"}:
            problem = Message(
                "others_in_feet",
                "No unit is given for {headers:quoted and}, and the other lengths are in feet.",
                headers=(),
            )
            layout.doubt(unitless, _about(layout, unitless, problem, "ft"))
        elif bare and other:
            problem = Message(
                "unit_assumed",
                "In {headers:quoted and}, figures without a unit are read as {unit}, "
                "but other figures are in {other}.",
                headers=(),
                unit=stored,
                other=other.name,
                place=layout.table.grid.place(),
            )
            likely = other.name if same_kind else {"m": "ft", "t": "long tons"}[stored]
            problem = _about(layout, bare, problem, likely)
            beside = next((c.unit_column for c in alike if c.unit_column is not None), None)
            if beside is not None and all(column.unit_column is None for column in bare):
                problem = problem.replace(fix=same_unit_column(layout, beside, bare))
            layout.warnings.append(problem)


def _about(layout: Layout, columns: Sequence[Column], problem: Message, likely: str) -> Message:
    keys = list(dict.fromkeys(layout.key(column.header) for column in columns))
    headers = list(dict.fromkeys(column.header.label for column in columns))
    return problem.replace(headers=headers, fix=give_units(keys, likely, columns[0].field.unit))


def _doubt_tons(layout: Layout, columns: Sequence[Column], likely: str) -> None:
    if likely:
        problem = Message(
            "ambiguous_tons", 'In {headers:quoted and}, "tons" may be metric, long or short tons.', headers=()
        )
        layout.doubt(columns, _about(layout, columns, problem, likely))
        return
    problem = Message(
        "tons_as_tonnes",
        'In {headers:quoted and}, "tons" are read as tonnes, but may be long or short tons.',
        headers=(),
        place=layout.table.grid.place(),
    )
    layout.warnings.append(_about(layout, columns, problem, "long tons"))


def _doubt_origin(layout: Layout, notes: Sequence[str]) -> None:
    noted = noted_origin(notes)
    for column in layout.of("lightship_lcg_m"):
        if noted and not column.meaning.origin and column.header.chosen is None:
            origins = dict.fromkeys((*([noted.meaning] if noted.meaning else lcg.ORIGINS), column.field.name))
            problem = Message(
                "lcg_origin_in_note",
                'A note in the file says "{note}". The header does not say where this LCG is measured from.',
                note=noted.words,
                fix=choose_meaning(layout.key(column.header), *origins),
            )
            layout.doubt([column], problem)


def _all_fractions(column: Column, read: ColumnValues) -> bool:
    """A spreadsheet stores 35 % as 0.35."""
    if read.cell_units or column.header.text == column.field.name:
        return False
    return bool((read.series > 0).any() and (read.series <= 1).all())


def _other_than_stored(units: set[Unit]) -> Unit | None:
    return min((unit for unit in units if unit.factor != 1), key=lambda unit: unit.name, default=None)
