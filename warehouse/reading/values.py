"""A column's cells as values. Tidy cells are read all at once, and each distinct untidy one on its own."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from warehouse.checks import apply_checks
from warehouse.checks.impossible import bounds_check
from warehouse.fields import choice_term, not_a_choice
from warehouse.messages import Amount, Count, Message, Text
from warehouse.reading import lcg
from warehouse.reading.advice import choose_unit, column_option
from warehouse.reading.cell_text import FAILED_FORMULA, TYPED
from warehouse.reading.choices import find_choice, tidy_features
from warehouse.reading.columns import SEPARATOR_OF_DIMENSIONS
from warehouse.reading.grid import shown
from warehouse.reading.layout import Column, Layout
from warehouse.reading.numbers import (
    CellError,
    CellNumber,
    NumberFormat,
    is_placeholder,
    spreadsheet_error,
    valid_units,
)
from warehouse.reading.options import IGNORE
from warehouse.reading.serials import imo_of, serial_years, short_years, year_of
from warehouse.reading.type_words import TypeWords, unknown_type_words
from warehouse.reading.unit_columns import unit_of_cell
from warehouse.units import TONS, Unit
from warehouse.words import compact

# Registers write 0 for "unknown". In these fields, which matter most, a zero is an error all the same.
_ZERO_IS_AN_ERROR = ("loa_m", "lpp_m", "beam_m", "depth_m", "draught_m", "displacement_t", "lightship_t")
_APOSTROPHE = re.compile(r"([0-9]+)['’´]([0-9]{1,2})")  # also a Spanish decimal mark
_MOST_RENAMED = 12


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
    types: TypeWords

    def read(self) -> ColumnValues:
        readers = {
            "text": self._text,
            "choice": self._choice,
            "integer": self._number,
            "number": self._number,
        }
        return readers[self.column.field.kind](self.rows[str(self.column.index)])

    @property
    def _lenient(self) -> bool:
        return self.column.minor and not self.exact

    def _errors(self, cells: pl.Series, messages: dict[str, Message]) -> list[Message]:
        """One for each cell that has a message. In a minor column, equal cells share one."""
        if not messages:
            return []
        faulty = pl.DataFrame({"row": self.rows["row"], "cell": cells}).filter(
            pl.col("cell").is_in(list(messages))
        )
        place, label, name = self.layout.table.grid.place, self.column.header.label, self.column.field.name
        if self._lenient:
            return [
                messages[cell].replace(place=place(rows[0], label), row=rows[0], rows=tuple(rows), field=name)
                for cell, rows in faulty.group_by("cell", maintain_order=True).agg("row").rows()
            ]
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
        failed = cells.filter(cells.str.contains(FAILED_FORMULA)).unique()
        errors = self._errors(cells, {cell: spreadsheet_error(cell) for cell in failed})
        cells = cells.replace(list(failed), None) if errors else cells
        if name not in ("name", "item") and self.column.header.text != name:
            short = cells.filter(cells.str.len_bytes() < 16).unique()
            cells = cells.replace([cell for cell in short if is_placeholder(cell)], None)
        return ColumnValues(
            _each_distinct(cells, tidy_features, pl.String) if name == "features" else cells, errors
        )

    def _choice(self, cells: pl.Series) -> ColumnValues:
        kind, key = self.column.field, self.layout.key(self.column.header)
        is_type = kind.name == "ship_type"
        found = {
            cell: self.types.find(cell) if is_type else find_choice(cell, kind)
            for cell in cells.drop_nulls().unique(maintain_order=True)
        }
        found = {cell: choice for cell, choice in found.items() if choice != IGNORE}  # in a row that is kept
        unknown = [cell for cell, choice in found.items() if not choice and not is_placeholder(cell)]
        if is_type:
            messages = unknown_type_words(unknown, key, none_known=not any(found.values()))
        else:
            messages = {
                cell: self._unknown_choice(shown(cell), key, hint=cell is unknown[0]) for cell in unknown
            }
        remark = _renamed(
            [(cell, choice) for cell, choice in found.items() if choice and choice != cell.lower()]
        )
        return ColumnValues(
            _each_distinct(cells, found.get, pl.String), self._errors(cells, messages), remark=remark
        )

    def _unknown_choice(self, text: str, key: str, *, hint: bool) -> Message:
        """Only the first has a hint, for looking for the nearest word is slow."""
        kind = self.column.field
        if not hint:
            return Message("unknown_word", '"{text}" is not a known {kind:lower}.', text=text, kind=kind.term)
        message = not_a_choice(text, kind)
        ignore = Message(
            "ignore_column",
            "If the column holds something else, leave it out with {option}.",
            on_page="If the column holds something else, choose to ignore it in the reading options.",
            option=column_option(key, IGNORE),
        )
        return message.replace(fix=message.fix.replace(fix=ignore) if message.fix else ignore)

    def _number(self, cells: pl.Series) -> ColumnValues:
        column, kind = self.column, self.column.field
        cells, errors = self._own_figures(cells)
        cells, warnings = self._with_whole_years(cells) if kind.name == "year_built" else (cells, [])
        plain = cells.to_frame("cell").select(self.numbers.plain(pl.col("cell"))).to_series()
        if kind.name in _SERIALS:  # these have no decimals, so a mark in them says nothing of the file's
            untidy_serial = r"[.,]|^[0-9]{5}" if kind.name == "year_built" else r"[.,]"
            plain = plain.set(cells.str.contains(untidy_serial).fill_null(False), None)
        formatted, figures = self._with_formatted_units(cells.set(plain.is_not_null(), None))
        messages = {}
        for cell in cells.filter(plain.is_null() & formatted.is_null()).drop_nulls().unique():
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
        series = series.fill_null(formatted)
        messages |= self._unusable(cells, series)
        series = series.set(cells.is_in(list(messages)).fill_null(False), None) if messages else series
        values = ColumnValues(series, errors + self._errors(cells, messages), warnings)
        values.cell_units = {figure.unit for figure in figures.values() if figure.unit}
        values.bare = bool(plain.count()) or any(figure.unit is None for figure in figures.values())
        if values.cell_units:
            units = sorted(unit.name or "numbers" for unit in values.cell_units)
            values.remark = Message("cell_units", "cells in {units}", units=units)
        values.warnings += self._empty_the_zeros(values)
        values.series = values.series.cast(pl.Int64) if kind.kind == "integer" else values.series
        if self._lenient:
            self._empty_the_impossible(values)
        return values

    def _with_whole_years(self, cells: pl.Series) -> tuple[pl.Series, list[Message]]:
        years = short_years(cells.filter(~cells.str.contains("[0-9]{3}")).unique(maintain_order=True))
        if len(five := cells.filter(cells.str.len_bytes() == 5)) * 2 > cells.count():
            years |= serial_years(five.unique())
        if not years:
            return cells, []
        first = next(cell for cell in cells if cell in years)
        warning = Message(
            "short_years",
            'Cells such as "{cell}" are read as a year, here {year}. If that is wrong, write four digits.',
            cell=shown(first),
            year=years[first],
            place=self.layout.column_place(self.column.header),
        )
        return cells.replace({cell: str(year) for cell, year in years.items()}), [warning]

    def _empty_the_impossible(self, values: ColumnValues) -> None:
        """If most figures are impossible, the column has another unit or meaning, so all are wrong."""
        kind = self.column.field
        check, frame = bounds_check(kind), pl.DataFrame({"row": self.rows["row"], kind.name: values.series})
        outside = frame.select(check.when.fill_null(False)).to_series()
        if not outside.any():
            return
        (first,) = apply_checks(frame.filter(outside).head(1), [check], self.layout.placer())
        if kind.unit and outside.sum() * 2 > values.series.count():
            outside = values.series.is_not_null()
        values.series = values.series.set(outside, None)
        values.errors.append(first.replace(rows=tuple(frame["row"].filter(outside))))

    def _with_formatted_units(self, cells: pl.Series) -> tuple[pl.Series, dict[str, CellNumber]]:
        """The stored numbers whose format shows a unit, all at once; and the figure 1 in each such unit."""
        parts = cells.str.extract_groups(f"^(?<digits>[^ ]+)(?<unit> .+{TYPED})$").struct.unnest()
        ones = {}
        for unit in parts["unit"].drop_nulls().unique():
            with suppress(CellError):  # it is reported for each cell
                if (one := self._figure(f"1{unit}")) and one.unit:
                    ones[f"1{unit}"] = one
        factors = {cell[1:]: one.stored for cell, one in ones.items()}
        factor = _each_distinct(parts["unit"], factors.get, pl.Float64)
        return (parts["digits"].cast(pl.Float64, strict=False) * factor).round_sig_figs(12), ones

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
            telling = cells if column.only_by is None else self.rows[str(column.only_by)]
            cells = cells.set(~telling.str.contains(column.only).fill_null(True), None)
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
            cells, unknown = self._with_units_beside(cells, self.rows[str(column.unit_column)])
            errors += unknown
        if compact(column.meaning.unit) in ("ftin", "feetandinches"):  # there, "41-8" is not a range
            cells = cells.str.replace(r"^([0-9]+) ?- ?([0-9])", "${1}'${2}")
        if "midship" in column.meaning.origin:
            cells = lcg.signed(cells, column.meaning.origin)
        return cells, errors

    def _with_units_beside(self, cells: pl.Series, units: pl.Series) -> tuple[pl.Series, list[Message]]:
        kind = self.column.field
        units = units.set(~cells.str.contains("^[^1-9]*[1-9]").fill_null(False), None)  # a zero needs no unit
        found = {
            cell: unit_of_cell(cell, kind.unit)
            for cell in units.drop_nulls().unique()
            if not is_placeholder(cell)
        }
        unknown = {
            cell: Message(
                "wrong_unit",
                '"{unit}" is not a unit of {quantity:lower}.',
                unit=shown(cell)[:80],
                quantity=kind.term,
                fix=valid_units(kind.unit),
            )
            for cell, unit in found.items()
            if not unit
        }
        names = {cell: unit.name for cell, unit in found.items() if unit and unit.name}
        cells = cells.set(units.is_in(list(unknown)).fill_null(False), None)
        return _with_unit(cells, _each_distinct(units, names.get, pl.String)), self._errors(units, unknown)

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


_SERIALS = {"imo": imo_of, "year_built": year_of}
