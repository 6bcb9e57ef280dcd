"""A column's cells as values. Tidy cells are read all at once, and each distinct untidy one on its own."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from warehouse.fields import choice_term
from warehouse.messages import Amount, Count, Message, Text
from warehouse.reading import lcg
from warehouse.reading.advice import choose_unit
from warehouse.reading.cell_text import TYPED
from warehouse.reading.choices import find_choice, tidy_features, unknown_choice
from warehouse.reading.columns import SEPARATOR_OF_DIMENSIONS, Column, Layout
from warehouse.reading.grid import shown
from warehouse.reading.numbers import CellError, CellNumber, NumberFormat, is_placeholder, spreadsheet_error
from warehouse.units import TONS, Unit
from warehouse.words import compact

# Registers write 0 for "unknown". In these fields, which matter most, a zero is an error all the same.
_ZERO_IS_AN_ERROR = ("loa_m", "lpp_m", "beam_m", "depth_m", "draught_m", "displacement_t", "lightship_t")
_APOSTROPHE = re.compile(r"([0-9]+)['’´]([0-9]{1,2})")  # also a Spanish decimal mark
_FAILED_FORMULA = r"^#(REF!|DIV/0!|VALUE!|NAME\?|UNCALCULATED!)$"
_MOST_HINTS, _MOST_RENAMED = 200, 12
_IGNORE_COLUMN = Message(
    "ignore_column",
    'If the column holds something else, leave it out with --column "HEADER=ignore".',
    on_page="If the column holds something else, choose to ignore it in the reading options.",
)


@dataclass
class ColumnValues:
    """One column, read."""

    series: pl.Series
    errors: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    cell_units: set[Unit] = field(default_factory=set)
    bare: bool = False  # some figure has no unit of its own
    remark: Text = ""


@dataclass(frozen=True)
class ColumnReader:
    layout: Layout
    rows: pl.DataFrame
    column: Column
    numbers: NumberFormat
    exact: bool  # the file is an export, whose text is taken as it is

    def read(self) -> ColumnValues:
        readers = {
            "text": self._text,
            "choice": self._choice,
            "integer": self._number,
            "number": self._number,
        }
        return readers[self.column.field.kind](self.rows[str(self.column.index)])

    def _errors(self, cells: pl.Series, messages: dict[str, Message]) -> list[Message]:
        """One for each cell that has a message."""
        if not messages:
            return []
        faulty = pl.DataFrame({"row": self.rows["row"], "cell": cells}).filter(
            pl.col("cell").is_in(list(messages))
        )
        place, label, name = self.layout.table.grid.place, self.column.header.label, self.column.field.name
        return [
            messages[cell].replace(place=place(row, label), row=row, field=name)
            for row, cell in faulty.rows()
        ]

    def _text(self, cells: pl.Series) -> ColumnValues:
        cells, name = cells.str.strip_suffix(TYPED), self.column.field.name
        if self.exact:
            return ColumnValues(cells)
        cells = cells.str.normalize("NFC")
        if name == "name":
            cells = cells.str.replace_all(r"\s+", " ")
        failed = cells.filter(cells.str.contains(_FAILED_FORMULA)).unique()
        errors = self._errors(cells, {cell: spreadsheet_error(cell) for cell in failed})
        if name not in ("name", "item") and self.column.header.text != name:
            short = cells.filter(cells.str.len_bytes() < 16).unique()
            cells = cells.replace([cell for cell in short if is_placeholder(cell)], None)
        return ColumnValues(
            _each_distinct(cells, tidy_features, pl.String) if name == "features" else cells, errors
        )

    def _choice(self, cells: pl.Series) -> ColumnValues:
        kind = self.column.field
        found = {cell: find_choice(cell, kind) for cell in cells.drop_nulls().unique(maintain_order=True)}
        unknown = [cell for cell, choice in found.items() if not choice and not is_placeholder(cell)]
        # Looking for the nearest word is slow, and a column of thousands of unknown ones is the wrong column.
        messages = {cell: self._unknown_choice(shown(cell)) for cell in unknown[:_MOST_HINTS]}
        messages |= {
            cell: Message(
                "unknown_word", '"{text}" is not a known {kind:lower}.', text=shown(cell), kind=kind.term
            )
            for cell in unknown[_MOST_HINTS:]
        }
        remark = _renamed(
            [(cell, choice) for cell, choice in found.items() if choice and choice != cell.lower()]
        )
        return ColumnValues(
            _each_distinct(cells, found.get, pl.String), self._errors(cells, messages), remark=remark
        )

    def _unknown_choice(self, text: str) -> Message:
        message = unknown_choice(text, self.column.field)
        if self.column.field.name == "ship_type":
            return message
        return message.replace(fix=message.fix.replace(fix=_IGNORE_COLUMN) if message.fix else _IGNORE_COLUMN)

    def _number(self, cells: pl.Series) -> ColumnValues:
        column, kind = self.column, self.column.field
        cells, errors = self._own_figures(cells)
        plain = cells.to_frame("cell").select(self.numbers.plain(pl.col("cell"))).to_series()
        if kind.name in _SERIALS:  # these have no decimals, so a mark in them says nothing of the file's
            plain = plain.set(cells.str.contains(r"[.,]").fill_null(False), None)
        figures, messages = {}, {}
        for cell in cells.filter(plain.is_null()).drop_nulls().unique():
            try:
                if figure := self._figure(cell):
                    figures[cell] = figure
            except CellError as error:
                messages[cell] = error.message
        factor = column.unit.factor if column.unit else 1
        untidy = {c: _scaled(f.value, f.unit.factor if f.unit else factor) for c, f in figures.items()}
        series = (plain if factor == 1 else (plain * factor).round_sig_figs(12)).fill_null(
            _each_distinct(cells, untidy.get, pl.Float64) if untidy else plain
        )
        messages |= self._unusable(cells, series)
        series = series.set(cells.is_in(list(messages)).fill_null(False), None) if messages else series
        values = ColumnValues(series, errors + self._errors(cells, messages))
        values.cell_units = {figure.unit for figure in figures.values() if figure.unit}
        values.bare = bool(plain.count()) or any(figure.unit is None for figure in figures.values())
        if values.cell_units:
            units = sorted(unit.name or "numbers" for unit in values.cell_units)
            values.remark = Message("cell_units", "cells in {units}", units=units)
        values.warnings += self._empty_the_zeros(values)
        values.series = values.series.cast(pl.Int64) if kind.kind == "integer" else values.series
        return values

    def _figure(self, cell: str) -> CellNumber | None:
        serial = _SERIALS.get(self.column.field.name)
        if serial and not is_placeholder(cell):
            return CellNumber(serial(shown(cell)))
        stored, unit = self.column.field.unit, self.column.unit
        if stored == "m" and (marked := _APOSTROPHE.fullmatch(cell)) and not (unit and unit.imperial):
            if not unit:
                raise CellError(
                    Message(
                        "feet_or_metres",
                        '"{cell}" may be feet and inches, or {metres}.',
                        cell=cell,
                        metres=Amount(float(f"{marked[1]}.{marked[2]}"), "m"),
                        fix=choose_unit(self.column.header.label, "ft", "m"),
                    )
                )
            return CellNumber(float(f"{marked[1]}.{marked[2]}"))
        figure = self.numbers.figure(cell, stored)
        if figure and figure.unit is TONS and unit and unit.name in ("t", "long tons", "short tons"):
            return CellNumber(figure.value, unit)  # the header says which tons
        return figure

    def _own_figures(self, cells: pl.Series) -> tuple[pl.Series, list[Message]]:
        """The column's own text: its part of a cell of dimensions, with the unit that stands apart."""
        column, errors = self.column, []
        if column.only:
            cells = cells.set(~cells.str.contains(column.only).fill_null(True), None)
        if column.part:
            position, count = column.part
            parts = cells.str.replace_all(SEPARATOR_OF_DIMENSIONS, "\t").str.split("\t")
            wrong = (
                cell for cell in cells.filter(parts.list.len() != count).unique() if not is_placeholder(cell)
            )
            if position == 0:
                errors = self._errors(cells, {cell: _wrong_count(cell, count) for cell in wrong})
            own = parts.list.get(position, null_on_oob=True).set(
                (parts.list.len() != count).fill_null(False), None
            )
            cells = _with_unit(own, parts.list.last().str.extract(r"[0-9] ?([A-Za-z]+\.?|')$"))
        if column.unit_column is not None:
            cells = _with_unit(cells, self.rows[str(column.unit_column)])
        if compact(column.meaning.unit) in ("ftin", "feetandinches"):  # there, "41-8" is not a range
            cells = cells.str.replace(r"^([0-9]+) ?- ?([0-9])", "${1}'${2}")
        if "midship" in column.meaning.origin:
            cells = lcg.signed(cells, column.meaning.origin)
        return cells, errors

    def _unusable(self, cells: pl.Series, series: pl.Series) -> dict[str, Message]:
        fractions = cells.filter(series % 1 != 0).unique() if self.column.field.kind == "integer" else ()
        return {
            cell: Message("not_whole", '"{cell}" must be a whole number.', cell=shown(cell)[:80])
            for cell in fractions
        } | {
            cell: Message("number_too_large", '"{cell}" is too large for a ship.', cell=shown(cell)[:80])
            for cell in cells.filter(~(series.abs() < 1e15)).unique()
        }

    def _empty_the_zeros(self, values: ColumnValues) -> Iterator[Message]:
        kind, zero = self.column.field, (values.series == 0).fill_null(False)
        possible = not kind.bounds or kind.bounds[0] <= 0 or self.column.meaning.origin
        if (
            zero.any()
            and not possible
            and kind.name not in _ZERO_IS_AN_ERROR
            and kind.name != "item_quantity"
        ):
            values.series = values.series.set(zero, None)
            first = self.layout.table.grid.row_name(self.rows["row"].filter(zero)[0])
            yield Message(
                "zeros_as_unknown",
                "Zero is read as unknown in {cells}. The first is in {first}.",
                cells=Count(int(zero.sum()), "cell"),
                first=first,
                place=self.layout.column_place(self.column.header),
            )


def _renamed(choices: list[tuple[str, str]]) -> Text:
    """Which words of a file were read as which choices."""
    pairs = [
        Message("read_as", '"{cell}" as {choice:lower}', cell=cell, choice=choice_term(choice))
        for cell, choice in choices[:_MOST_RENAMED]
    ]
    if len(choices) > _MOST_RENAMED:
        return Message("choices_read", "{pairs} and more", pairs=pairs)
    return Message("choices_read", "{pairs}", pairs=pairs) if pairs else ""


def _wrong_count(cell: str, count: int) -> Message:
    return Message(
        "wrong_count_of_figures",
        '"{cell}" must have {count} figures, like its header. Write - for one that is unknown.',
        cell=shown(cell)[:80],
        count=count,
    )


def _with_unit(cells: pl.Series, units: pl.Series) -> pl.Series:
    cell, unit = pl.col("cell"), pl.col("unit")
    # A stored fraction, once it is text again, gets a fourth decimal so that it cannot be read as thousands.
    number = cell.str.replace(rf"(\.[0-9]{{3}}){TYPED}$", "${1}0").str.strip_suffix(TYPED)
    joined = (
        pl.when(unit.is_not_null() & number.str.contains("[0-9]$")).then(number + " " + unit).otherwise(cell)
    )
    return pl.DataFrame({"cell": cells, "unit": units}).select(joined).to_series()


def _each_distinct(cells: pl.Series, read: Callable[[str], Any], dtype: type[pl.DataType]) -> pl.Series:
    distinct = cells.drop_nulls().unique()
    if distinct.is_empty():
        return cells.cast(dtype)
    return cells.replace_strict(
        distinct, pl.Series([read(cell) for cell in distinct], dtype=dtype), default=None
    )


def _scaled(value: float, factor: float) -> float:
    """Rounded, so that 600 ft is 182.88 m and not 182.88000000000002."""
    return value if factor == 1 else float(f"{value * factor:.12g}")


def _imo(cell: str) -> int:
    found = re.fullmatch(
        r"(?i)'?(?:imo|omi)?[ .:#-]*(?:n[oº°.]+)? *(\d[.,\s]?\d{3}[.,\s]?\d{3}|0)(?:[.,]0+)?", cell
    )
    if not found:
        raise CellError(
            Message(
                "not_an_imo",
                '"{cell}" is not an IMO number, which has seven digits. Type it again, or leave it empty.',
                cell=cell[:80],
            )
        )
    return int(re.sub(r"\D", "", found[1]))


def _year(cell: str) -> int:
    """The year of "2010", "2.010", "May 2010" or a date."""
    years = re.findall(r"(?<!\d)(?:18|19|20)\d\d(?!\d)", re.sub(r"^([12])[.,\s](\d{3})(?!\d)", r"\1\2", cell))
    if len(years) != 1 or re.search(r"\d{4}\s*[-/–]\s*(1[3-9]|[2-9]\d)$", cell):
        raise CellError(Message("not_a_year", '"{cell}" must be one year, with four digits.', cell=cell[:80]))
    return int(years[0])


_SERIALS = {"imo": _imo, "year_built": _year}
