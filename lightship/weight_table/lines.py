"""The rows of a weight table as numbers, not yet separated into items and sums."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from lightship.design.base_types import InvalidTableError
from lightship.design.item_codes import checked_code
from lightship.design.schema import LARGEST, MOST_ITEMS, WeightGroup
from lightship.mass import AXES, Mass
from lightship.study.item_kinds import folded_words
from lightship.weight_table.columns import (
    CENTRE_UNCERTAINTIES,
    CODES,
    EXTENT,
    LENGTHS,
    MOMENTS,
    NUMERIC,
    UNCERTAINTIES,
    WEIGHTS,
    WeightColumn,
    header_problems,
    read_header,
)
from warehouse.errors import InputError
from warehouse.messages import Message, Place
from warehouse.reading.cell_text import TYPED
from warehouse.reading.grid import Grid, shown
from warehouse.reading.numbers import CellError, CellNumber, NumberFormat, find_decimal_clues
from warehouse.units import is_unit

MOST_ROWS = MOST_ITEMS + 10_000  # with room for headings and subtotals
_PLAIN = {".": re.compile(r"-?[0-9]+(\.[0-9]+)?"), ",": re.compile(r"-?[0-9]+(,[0-9]+)?")}
_YES = {"yes", "y", "x", "true", "1", "si", "weighed", "pesado"}
_MOMENT_UNIT = re.compile(r"(t|tn|tonne|kg) ?x? ?m2?")


class RawRow(NamedTuple):
    grid: Grid
    number: int
    name: str
    cells: dict[str, str]  # by role
    columns: Sequence[WeightColumn]


@dataclass(eq=False)
class WeightLine:
    place: Place
    name: str
    in_table: bool  # and not a title or a header
    group_cell: str = ""
    code: str = ""
    note: str = ""
    quantity: float = 1.0
    unit_weight_t: float | None = None  # where it is printed beside the total
    weight_t: float | None = None  # of the whole line
    centres: dict[str, float] = field(default_factory=dict)  # by axis
    moments: dict[str, float] = field(default_factory=dict)
    more_keys: dict[str, float] = field(default_factory=dict)  # its extent and uncertainties, as an item's
    group: WeightGroup | None = None
    is_item: bool = False  # although it has the name of a sum

    @property
    def mass(self) -> Mass:
        return Mass(weight_t=self.weight_t or 0.0, **self.centres)

    @property
    def label(self) -> Message:
        if self.name:
            return Message("row_name", '"{name}"', name=self.name)
        return Message("unnamed_total", "the total without a name")


def raw_rows(grid: Grid, chosen: Mapping[str, str]) -> Iterator[RawRow]:
    """A header may come again, with other columns. Text above the first one may still name a group."""
    columns: list[WeightColumn] = []
    header: list[str] = []
    for number, row in grid.rows():
        cells = [shown(cell) for cell in row]
        if header and _are_units(cells):
            cells = [
                f"{top} ({unit})" if top and unit else top for top, unit in zip(header, cells, strict=True)
            ]
            columns, header = read_header(cells, chosen), []
        elif not any(map(_is_figure, cells)) and (found := read_header(cells, chosen)):
            if problems := [problem.at(grid.place(number)) for problem in header_problems(found)]:
                raise InputError(problems)
            columns, header = found, cells
            if columns[0].position == 0 and columns[0].role in ("name", "ignore"):
                yield RawRow(grid, number, cells[0], {}, ())
        elif title := _title(cells, columns):
            header = []
            yield RawRow(grid, number, title, {}, ())
        else:
            header = []
            by_role = {c.role: cell for c in columns if c.role != "ignore" and (cell := row[c.position])}
            yield RawRow(grid, number, _name(cells, columns), by_role, columns)


def _title(cells: Sequence[str], columns: Sequence[WeightColumn]) -> str:
    """Words alone on a row, where the figures would be."""
    filled = {index: cell for index, cell in enumerate(cells) if cell}
    lone = [filled.get(c.position, "") for c in columns if c.role in NUMERIC and len(filled) == 1]
    return next((cell for cell in lone if cell[:1].isalpha()), "")


def _is_figure(cell: str) -> bool:
    return re.fullmatch(r"[-+−]?[\d.,\s]*\d[\d.,\s]*", cell) is not None


def _are_units(cells: Sequence[str]) -> bool:
    return all(
        is_unit(cell) or _MOMENT_UNIT.fullmatch(folded_words(cell)) or cell == "-" for cell in cells if cell
    )


def _name(cells: Sequence[str], columns: Sequence[WeightColumn]) -> str:
    """From the name's column; else the first text outside the columns that are known."""
    roles = {column.position: column.role for column in columns}
    named = [cell for index, cell in enumerate(cells) if roles.get(index) == "name" and cell]
    first_figure = min((index for index, role in roles.items() if role in WEIGHTS), default=len(cells))
    others = [
        cell for index, cell in enumerate(cells[:first_figure]) if roles.get(index, "ignore") == "ignore"
    ]
    texts = [cell for cell in (*reversed(named), *others) if cell and not _is_figure(cell)]
    codes = [cell for index, cell in enumerate(cells) if roles.get(index) in CODES and cell]
    return " ".join(next(iter(texts or named or codes), "").split())


def settle_numbers(rows: Sequence[RawRow], decimal: str | None) -> NumberFormat:
    if decimal:
        return NumberFormat(decimal)
    figures = [cell for row in rows for role, cell in row.cells.items() if role in NUMERIC]
    clues = find_decimal_clues([pl.Series(figures, dtype=pl.String)])
    if clues.decimal is None:
        fix = Message(
            "choose_decimal",
            "Give --decimal point or --decimal comma.",
            on_page="Choose the decimal mark in the reading options.",
        )
        raise InputError(
            Message(
                "unclear_decimal_mark",
                'The mark in "{cell}" could be a decimal mark or a thousands separator. The other numbers '
                "do not show which.",
                cell=clues.ambiguous,
                place=Place(rows[0].grid.source),
                fix=fix,
            )
        )
    return NumberFormat(clues.decimal)


def read_lines(rows: Sequence[RawRow], numbers: NumberFormat, *, weight_is_of_one: bool) -> list[WeightLine]:
    problems: list[Message] = []
    lines = [
        _line(row, _code(row, problems), _figures(row, numbers, problems), weight_is_of_one) for row in rows
    ]
    if problems:
        raise InputError(problems)
    return lines


def _code(row: RawRow, problems: list[Message]) -> str:
    cell = next((shown(row.cells[role]) for role in CODES if role in row.cells), "")
    if row.cells.get("sfi", "").endswith(TYPED):
        cell = f"{float(cell):.3f}"  # a spreadsheet stores 601.010 as 601.01
    if cell in ("-", "–") or (cell == row.name and (" " in cell or not re.search(r"\d", cell))):
        return ""  # the words of a heading or of a total may stand in this column
    try:
        return str(checked_code(cell))
    except InvalidTableError as error:
        header = next(column.header for column in row.columns if column.role in CODES)
        fix = Message(
            "ignore_codes",
            'If the column is no weight tree, give --column "{header}=ignore".',
            on_page="If the column is no weight tree, ignore it in the reading options.",
            header=header,
        )
        problems.append(
            error.message.replace(place=row.grid.place(row.number, header), row=row.number, fix=fix)
        )
        return ""


def _figure(cell: str, role: str, numbers: NumberFormat) -> CellNumber | None:
    if role in UNCERTAINTIES:
        cell = re.sub(r"^(±|\+/-)\s*|\s*%$", "", cell)
    if _PLAIN[numbers.decimal].fullmatch(cell):  # most are, and this is ten times as quick
        return CellNumber(float(cell.replace(",", ".")))
    return numbers.figure(cell, "t" if role in WEIGHTS else "m" if role in LENGTHS else "")


def _figures(row: RawRow, numbers: NumberFormat, problems: list[Message]) -> dict[str, float]:
    """By role, in tonnes and metres."""
    figures, factors = {}, {column.role: column.factor for column in row.columns}
    for column in row.columns:
        if column.role not in NUMERIC or not (cell := row.cells.get(column.role)):
            continue
        try:
            figure = _figure(cell, column.role, numbers)
            if figure is None:
                continue
            value = figure.value * (figure.unit.factor if figure.unit else _factor(column, factors))
            if column.role == "uncertainty_fraction" and "%" not in cell:
                value = round(100 * value, 10)
            if column.role in UNCERTAINTIES and not 0 <= value <= 100:
                template = '"{cell}" is no uncertainty. Give the half-width of the weight, from 0 to 100 %.'
                raise CellError(Message("invalid_uncertainty", template, cell=shown(cell)))
            if not abs(value) <= (LARGEST**2 if column.role in MOMENTS.values() else LARGEST):
                raise CellError(
                    Message("too_large", '"{cell}" is much too large. Check its unit.', cell=shown(cell))
                )
            figures[column.role] = value
        except CellError as error:
            place = row.grid.place(row.number, column.header)
            problems.append(error.message.replace(place=place, row=row.number))
    return figures


def _factor(column: WeightColumn, factors: Mapping[str, float]) -> float:
    """A moment is in the units of its weight and its arm, unless its header says tonne-metres."""
    axis = next((axis for axis, moment in MOMENTS.items() if moment == column.role), None)
    if axis is None or re.search(r"\b(t ?m|tn m)$", folded_words(column.header)):
        return column.factor
    return next(factors[role] for role in WEIGHTS if role in factors) * factors.get(axis, 1.0)


def _line(row: RawRow, code: str, figures: dict[str, float], weight_is_of_one: bool) -> WeightLine:
    if "weight" in figures:
        figures["unit_weight" if weight_is_of_one else "total_weight"] = figures["weight"]
    quantity, unit_t = figures.get("quantity", 1.0), figures.get("unit_weight")
    weight_t = figures.get("total_weight", None if unit_t is None else quantity * unit_t)
    moments: dict[str, float] = {axis: figures[role] for axis, role in MOMENTS.items() if role in figures}
    from_moments = {axis: moment / weight_t for axis, moment in moments.items() if moment} if weight_t else {}
    more_keys = {key: figures[key] for key in (*EXTENT, *CENTRE_UNCERTAINTIES) if key in figures}
    if role := next((role for role in UNCERTAINTIES if role in figures), None):
        more_keys["uncertainty_pct"] = figures[role]
    if "weighed" in row.cells and folded_words(row.cells["weighed"]) in _YES:
        more_keys["weighed"] = True
    if quantity < 0:  # a removal, which a design gives by its weight
        quantity, unit_t, weight_t = -quantity, unit_t and -abs(unit_t), weight_t and -abs(weight_t)
    return WeightLine(
        place=row.grid.place(row.number),
        name=row.name or shown(row.cells.get("group")),
        code=code,
        more_keys=more_keys,
        in_table=bool(row.columns),
        group_cell=shown(row.cells.get("group")),
        note=shown(row.cells.get("note")),
        quantity=quantity,
        unit_weight_t=unit_t if "total_weight" in figures else None,
        weight_t=weight_t,
        centres=from_moments | {axis: figures[axis] for axis in AXES if axis in figures},
        moments=moments,
    )
