"""The cells of one row as figures, in tonnes and metres."""

import re
from collections.abc import Iterable, Mapping

import polars as pl

from lightship.design.schema import LARGEST
from lightship.weight_table.doubts import Doubts
from lightship.weight_table.roles import MOMENTS, NUMERIC, STORED_UNITS, UNCERTAINTIES, WEIGHTS, WeightColumn
from lightship.weight_table.scales import moment_factor
from lightship.weight_table.sections import Cells, Section
from warehouse.messages import Message, Place
from warehouse.reading import lcg
from warehouse.reading.cell_text import TYPED
from warehouse.reading.grid import shown
from warehouse.reading.numbers import (
    CellError,
    CellNumber,
    NumberFormat,
    find_decimal_clues,
    is_placeholder,
    valid_units,
)
from warehouse.reading.options import CHOOSE_DECIMAL_MARK
from warehouse.units import Unit, find_unit

_PLAIN = {".": re.compile(r"-?[0-9]+(\.[0-9]+)?"), ",": re.compile(r"-?[0-9]+(,[0-9]+)?")}
_SIDE = re.compile(
    r"(?i)([0-9][0-9.,]* ?(?:m|mm|ft)?) ?\(?(?:(p|ps|port|br|babor)|s|sb|stbd|starboard|er|estribor)\)?"
)
_SHARES = (*UNCERTAINTIES, "margin_pct")


def settle_numbers(sections: Iterable[Section], decimal: str | None, doubts: Doubts) -> NumberFormat | None:
    """None if the file leaves its decimal mark open."""
    if decimal:
        return NumberFormat(decimal)
    sections = list(sections)
    figures = [cell for section in sections for column in section.of(*NUMERIC) for cell in column.cells]
    clues = find_decimal_clues([pl.Series(figures, dtype=pl.String)])
    if clues.decimal is None:
        doubts.errors.append(
            Message(
                "unclear_decimal_mark",
                'The mark in "{cell}" could be a decimal mark or a thousands separator. The other numbers '
                "do not show which.",
                cell=clues.ambiguous,
                place=Place(sections[0].grid.source),
                fix=CHOOSE_DECIMAL_MARK,
            )
        )
    return NumberFormat(clues.decimal) if clues.decimal else None


def row_figures(
    cells: Cells, columns: Iterable[WeightColumn], numbers: NumberFormat
) -> tuple[dict[str, float], dict[WeightColumn, Message]]:
    """By role; and what is wrong with each other cell. The moments must be the last of the columns."""
    figures: dict[str, float] = {}
    factors: dict[str, float] = {}
    faults: dict[WeightColumn, Message] = {}
    for column in columns:
        factors[column.role], cell = column.factor, cells[column.position]
        try:
            if not cell or (figure := _figure(cell, column, numbers)) is None:
                continue
            if unit := figure.unit or _unit_of_row(cells, column):
                factors[column.role] = unit.factor
                column.cell_units.add(unit)
            elif column.role in MOMENTS.values():
                factors[column.role] = moment_factor(column, factors)
            figures[column.role] = _checked(figure.value * factors[column.role], column.role, cell)
        except CellError as error:
            faults[column] = error.message
    return figures, faults


def _figure(cell: str, column: WeightColumn, numbers: NumberFormat) -> CellNumber | None:
    if _PLAIN[numbers.decimal].fullmatch(cell):  # most are, and this is ten times as quick
        return CellNumber(float(cell.replace(",", ".")))
    if column.role in _SHARES:
        if cell.endswith(f"%{TYPED}"):
            return CellNumber(float(cell.split()[0]))
        cell = re.sub(r"^(±|\+/-)\s*|\s*%$", "", cell)
    elif column.role == "tcg_m":
        if side := _SIDE.fullmatch(cell):
            cell = "-" * bool(side[2]) + side[1]
        cell = re.sub(r"(?i)^(c\.?/?l\.?|℄|cruj[ií]a)$", "0", cell)
    elif column.origin in lcg.ORIGINS and cell[-1] != TYPED and not cell[-1].isdigit():
        forward = column.origin == lcg.FORWARD_OF_MIDSHIP
        cell = lcg.signed_cell(cell, column.origin if forward else lcg.AFT_OF_MIDSHIP)
    elif column.role == "lcg_m" and not column.origin:
        cell = lcg.signed_cell(cell, lcg.FORWARD_OF_MIDSHIP)  # its origin is asked for, once
    return numbers.figure(cell, STORED_UNITS.get(column.role, ""))


def _unit_of_row(cells: Cells, column: WeightColumn) -> Unit | None:
    if not column.units_in:
        return None
    text, stored = cells[column.units_in.position], STORED_UNITS[column.role]
    if unit := find_unit(text, stored):
        return unit
    if is_placeholder(text):
        units = {find_unit(cell, stored) for cell in column.units_in.distinct} - {None}
        if column.unit or len(units) == 1:
            return None if column.unit else units.pop()
    template = 'Its unit is not known: "{header}" has "{cell}".'
    fix = valid_units(stored)
    raise CellError(Message("row_without_unit", template, header=column.units_in.header, cell=text, fix=fix))


def _checked(value: float, role: str, cell: str) -> float:
    if role == "uncertainty_fraction" and "%" not in cell:
        value = round(100 * value, 10)
    if role in UNCERTAINTIES and not 0 <= value <= 100:
        template = '"{cell}" is no uncertainty. Give the half-width of the weight, from 0 to 100 %.'
        raise CellError(Message("invalid_uncertainty", template, cell=shown(cell)))
    # A column of kilograms that is taken for tonnes must get as far as the question about its unit.
    if not abs(value) <= (LARGEST**2 if role in (*MOMENTS.values(), *WEIGHTS) else LARGEST):
        raise CellError(Message("too_large", '"{cell}" is much too large. Check its unit.', cell=shown(cell)))
    return value


def margin_on(weight_t: float, figures: Mapping[str, float], times: float) -> float:
    """The margin that a column adds to a row's weight. `times` makes a weight of one that of all."""
    if "weight_with_margin" in figures:
        gross_t = figures["weight_with_margin"]
        return min(gross_t - weight_t, gross_t * times - weight_t, key=abs)
    return figures.get("margin", weight_t * figures.get("margin_pct", 0.0) / 100)
