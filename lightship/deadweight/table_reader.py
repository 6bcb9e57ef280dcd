"""A hydrostatic table from a CSV file, a workbook or pasted text, as the rows of a design file."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import polars as pl

from lightship.deadweight.hull import SEA_WATER_T_M3
from lightship.deadweight.table_checks import misfits
from lightship.design.diagnostics import validated
from lightship.design.hydrostatics_schema import MOST_TABLE_ROWS, HydrostaticRow, length_problem, row_problems
from lightship.design.labels import table_key_term
from warehouse.errors import InputError, first_few
from warehouse.fields import Ship
from warehouse.messages import Message
from warehouse.reading.files import read_grids
from warehouse.reading.grid import Grid, shown
from warehouse.reading.lcg import FROM_MIDSHIP, ORIGINS, split_origin
from warehouse.reading.numbers import CellError, NumberFormat, find_decimal_clues
from warehouse.units import find_unit
from warehouse.words import compact, listed, words

Row = tuple[int, Sequence[str | None]]  # its number in the file, and its cells

# The stored unit and the headers of each column, in English and Spanish.
_COLUMNS = {
    "draught_m": (
        "m",
        "draught, draft, t, d, mean draught, mean draft, draft amidships, calado, calado medio",
    ),
    "displacement_t": ("t", "displacement, displ, disp, displt, δ, desplazamiento"),
    "volume_m3": ("m³", "volume, displaced volume, vol, volumen"),
    "km_m": ("m", "km, kmt, tkm, km transverse, transverse km"),
    "kb_m": ("m", "kb, vcb, kc"),
    "bm_m": ("m", "bm, bmt"),
    "lcb_m": ("m", "lcb, xb, xc"),
    "lcf_m": ("m", "lcf, xf"),
    "mct_tm_cm": (
        "",
        "mct, mtc, mctc, mct1cm, mtcm, mct1, mt1cm, moment to trim, moment to change trim, mau",
    ),
}
_BY_NAME = {compact(name): key for key, (_, names) in _COLUMNS.items() for name in listed(names)}
_MOMENT_UNITS = {**dict.fromkeys(("tmcm", "tm", "tonnem", "tonnemcm", "mtcm", "tmpercm"), 1.0), "tmm": 0.01}
_MOST_TITLE_ROWS, _MOST_PROBLEMS = 20, 8


class _Column(NamedTuple):
    place: int
    header: str
    key: str
    unit: str  # as written
    origin: str


class ReadTable(NamedTuple):
    rows: list[dict[str, float]]
    remarks: list[Message]


def read_hydrostatics(source: Path | bytes, ship: Ship, *, name: str | None = None) -> ReadTable:
    """Raises InputError, which names the file's own rows."""
    grids = read_grids(source, name=name)
    headed = ((grid, *found) for grid in grids if (found := _header(grid)))
    if (table := next(headed, None)) is None:
        message = Message(
            "no_hydrostatic_table",
            'No hydrostatic table was found. It needs headers such as "Draught (m), Displacement (t), '
            'KM (m), LCB (m), MCT (t·m/cm)".',
        )
        raise InputError(message.at(grids[0].place()))
    grid, header_index, columns = table
    if (count := grid.cells.height - header_index - 1) > MOST_TABLE_ROWS + 1:  # one may hold the units
        raise InputError(_at(grid, length_problem(count)))
    (header_number, header), *rows = list(grid.rows())[header_index:]
    if rows and not any(re.match(r"[-+−.,]?\d", cell or "") for cell in rows[0][1]):
        columns = [one._replace(unit=one.unit or shown(rows[0][1][one.place])) for one in columns]
        rows = rows[1:]
    used = _used(grid, header_number, columns)
    if problem := length_problem(len(rows)) if rows else Message("no_rows", "The table has no rows."):
        raise InputError(_at(grid, problem))
    read = _read(grid, header_number, rows, used, ship)
    remarks = list(grid.warnings)
    places = {one.place for one in used}
    if others := [shown(cell) for place, cell in enumerate(header) if cell and place not in places]:
        remarks.append(Message("columns_unused", "These columns are not used: {names:quoted}.", names=others))
    return ReadTable([row.model_dump(exclude_none=True) for row in read], remarks)


def _at(grid: Grid, problem: Message | None) -> list[Message]:
    return [problem.at(grid.place())] if problem else []


def _header(grid: Grid) -> tuple[int, list[_Column]] | None:
    for index, cells in enumerate(grid.cells.head(_MOST_TITLE_ROWS).iter_rows()):
        columns = [one for place, cell in enumerate(cells) if cell and (one := _column(place, cell))]
        if len({one.key for one in columns}) > 1:
            return index, columns
    return None


def _column(place: int, header: str) -> _Column | None:
    """A header is a known name, and then its unit. A longitudinal centre may also give its origin."""
    text, origin = header, ""
    if _BY_NAME.get("".join(words(header)[:1])) in ("lcb_m", "lcf_m"):
        text, found = split_origin(header)
        origin = FROM_MIDSHIP if found is None else found
    name, bracket, unit = re.sub(r"[\[(]", "(", text).partition("(")
    said = words(name)
    for end in range(len(said), 0, -1):
        if key := _BY_NAME.get("".join(said[:end])):
            one = _Column(place, header, key, unit.strip(" )]") if bracket else " ".join(said[end:]), origin)
            # Other words make it another quantity, such as "KM long" or "Displacement FW".
            if end == len(said) or (not bracket and _factor(one)):
                return one
    return None


def _factor(column: _Column) -> float | None:
    if not compact(column.unit):
        return 1.0
    if column.key == "mct_tm_cm":
        return _MOMENT_UNITS.get(compact(column.unit))
    unit = find_unit(column.unit, _COLUMNS[column.key][0])
    return unit.factor if unit else None


def _used(grid: Grid, number: int, columns: Sequence[_Column]) -> list[_Column]:
    """The columns that the table needs. A volume stands in for the displacement, and KB with BM for KM."""
    keys = {one.key for one in columns}
    wanted = {"draught_m", "lcb_m", "lcf_m", "mct_tm_cm"}
    wanted |= {"volume_m3"} if "volume_m3" in keys and "displacement_t" not in keys else {"displacement_t"}
    wanted |= {"kb_m", "bm_m"} if keys >= {"kb_m", "bm_m"} and "km_m" not in keys else {"km_m"}
    optional = {"lcf_m"} if keys & {"lcb_m", "mct_tm_cm"} else {"lcf_m", "lcb_m", "mct_tm_cm"}
    used = [one for one in columns if one.key in wanted]
    problems = [
        Message(
            "table_column_missing",
            "There is no column {key:quoted}. A table needs draught, displacement and KM. For the trim it "
            "needs both LCB and MCT.",
            key=table_key_term(key),
            place=grid.place(number),
        )
        for key in _COLUMNS
        if key in wanted - optional - keys
    ]
    problems += [problem.at(grid.place(number, one.header)) for one in used for problem in _doubts(one, used)]
    if problems:
        raise InputError(problems)
    return used


def _doubts(column: _Column, columns: Sequence[_Column]) -> Iterator[Message]:
    if (first := next(one for one in columns if one.key == column.key)) is not column:
        yield Message("column_twice", 'It is the same quantity as "{other}". Keep one.', other=first.header)
    if _factor(column) is None:
        yield Message(
            "table_unit",
            '"{unit}" is not a known unit of this column. Use metres, tonnes, and t·m/cm.',
            unit=column.unit,
        )
    if column.origin == FROM_MIDSHIP:
        yield Message(
            "origin_unclear",
            'It does not say which way is positive, or from where. Write "LCB forward of midship".',
        )


def _number_format(grid: Grid, rows: Sequence[Row], columns: Sequence[_Column]) -> NumberFormat:
    """A draught or a KM is never in thousands, so a mark in one of them is the decimal mark."""

    def cells(chosen: Sequence[_Column]) -> list[str]:
        return [cell for _, row in rows for one in chosen if (cell := row[one.place])]

    clues = find_decimal_clues([pl.Series(cells(columns), dtype=pl.String)])
    small = cells([one for one in columns if one.key in ("draught_m", "km_m", "kb_m") and _factor(one) == 1])
    marks = {mark for mark in ".," if any(mark in cell for cell in small)}
    if decimal := clues.decimal or (marks.pop() if len(marks) == 1 else None):
        return NumberFormat(decimal, strict=True)
    message = Message(
        "unclear_decimal_mark",
        'The mark in "{cell}" could be a decimal mark or a thousands separator. Use one decimal mark, and no '
        "thousands separators.",
        cell=clues.ambiguous,
    )
    raise InputError(_at(grid, message))


def _read(
    grid: Grid, header_number: int, rows: Sequence[Row], columns: Sequence[_Column], ship: Ship
) -> list[HydrostaticRow]:
    lpp_m, numbers = float(ship.get("lpp_m") or 0), _number_format(grid, rows, columns)
    if not lpp_m and (moved := next((one for one in columns if one.origin), None)):
        message = Message(
            "origin_needs_length", "This origin needs the ship's length between perpendiculars."
        )
        raise InputError(message.at(grid.place(header_number, moved.header)))
    problems: list[Message] = []
    found: list[tuple[int, HydrostaticRow]] = []
    for number, cells in rows:
        values, known = {}, len(problems)
        for one in columns:
            try:
                values[one.key] = _value(cells[one.place], one, numbers, lpp_m)
            except CellError as error:
                problems.append(error.message.at(grid.place(number, one.header)))
        if len(problems) == known and (
            row := validated(HydrostaticRow, _stored(values), grid.place(number), problems)
        ):
            found.append((number, row))
        if len(problems) > _MOST_PROBLEMS:
            break
    if not problems:
        if found[0][1].draught_m > found[-1][1].draught_m:  # a deadweight scale starts at the top
            found.reverse()
        read = [row for _, row in found]
        wrong = [*row_problems(read)] or [*misfits(read, ship)]
        problems = [problem.at(grid.place(found[index][0])) for index, problem in wrong]
    if problems:
        raise InputError(first_few(problems, _MOST_PROBLEMS))
    return [row for _, row in found]


def _value(cell: str | None, column: _Column, numbers: NumberFormat, lpp_m: float) -> float:
    figure = numbers.figure(cell, _COLUMNS[column.key][0]) if cell else None
    if figure is None:
        raise CellError(Message("empty_cell", "It has no value. Fill it in, or delete the row."))
    value = figure.stored if figure.unit else figure.value * (_factor(column) or 1)
    share, sign = ORIGINS.get(column.origin, (0, 1))
    return share * lpp_m + sign * (abs(value) if share == 1 else value)


def _stored(values: dict[str, float]) -> dict[str, float]:
    if "volume_m3" in values:
        values["displacement_t"] = SEA_WATER_T_M3 * values.pop("volume_m3")
    if "kb_m" in values:
        values["km_m"] = values.pop("kb_m") + values.pop("bm_m")
    return {key: round(value, 6) for key, value in values.items()}
