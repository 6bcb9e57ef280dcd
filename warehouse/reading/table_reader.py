"""One table, from its cells to checked values. A doubt does not stop the reading, so that all are found."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import polars as pl

from warehouse.checks import apply_checks, check_ships
from warehouse.checks.check import Check
from warehouse.checks.impossible import bounds_check
from warehouse.errors import InputError
from warehouse.fields import FIELDS, ITEM_FIELDS
from warehouse.frames import SHIP_SCHEMA
from warehouse.messages import Message
from warehouse.reading import lcg
from warehouse.reading.advice import choose_meaning, column_option
from warehouse.reading.causes import cells_left_out
from warehouse.reading.column_doubts import doubt_columns
from warehouse.reading.columns import lay_out
from warehouse.reading.layout import Column, Layout
from warehouse.reading.limits import MOST_FAULTY_CELLS
from warehouse.reading.lost_columns import column_of_names, column_of_types, map_if_meant
from warehouse.reading.meanings import COLUMNS, SHIP_COLUMNS, Meaning
from warehouse.reading.numbers import NumberFormat
from warehouse.reading.options import IGNORE, ReadOptions
from warehouse.reading.ragged import ragged_rows
from warehouse.reading.result import ColumnNote
from warehouse.reading.row_choices import ignore_rows
from warehouse.reading.rows import ship_rows
from warehouse.reading.summaries import find_summaries
from warehouse.reading.tables import SheetTable
from warehouse.reading.type_words import TypeWords
from warehouse.reading.unit_doubts import doubt_units, telling_notes
from warehouse.reading.values import ColumnReader, ColumnValues

_SAMPLE_ROWS = 3_000


@dataclass
class TableReading:
    """Its errors and warnings are still one for each cell."""

    layout: Layout
    values: pl.DataFrame  # every row, with or without errors
    notes: list[ColumnNote]
    faults: list[Message]  # errors that hold whatever the open questions' answers are
    warnings: list[Message]
    impossible: list[Message] = field(default_factory=list)  # what the checks make of the values as read
    unlikely: list[Message] = field(default_factory=list)
    fallback_rows: list[int] = field(default_factory=list)

    @property
    def errors(self) -> list[Message]:
        return self.faults + self.impossible

    def valid_rows(self) -> pl.DataFrame:
        return self.values.filter(~pl.col("row").is_in([error.row for error in self.errors]))


class TableReader:
    """Decides a table's columns and rows once; `read` may then be tried with either decimal mark."""

    def __init__(self, table: SheetTable, options: ReadOptions, *, designs: bool) -> None:
        self.options, self.designs, self.types = options, designs, TypeWords(options)
        body = table.rows()
        self.layout = lay_out(table, body, options, designs=designs)
        doubt_columns(self.layout)
        self.exact = FIELDS.keys() <= {header.text for header in table.headers.values()}
        self._require_names(body)
        self.rows, self.left_out = ship_rows(self.layout, body, options, self.types, designs=designs)

    def _require_names(self, body: pl.DataFrame) -> None:
        layout = self.layout
        if layout.of("name") or (
            layout.columns and (self.designs or (layout.table.items and layout.of("imo")))
        ):
            return
        keys = [layout.key(header) for header in column_of_names(layout, body)]
        fix = Message(
            "choose_name_column",
            'Choose one of {headers:quoted}, as with --column "{first}=name".',
            on_page="Choose one of {headers:quoted} in the reading options.",
            headers=keys,
            first=keys[0] if keys else "",
        )
        layout.refusals.append(
            Message(
                "no_name_column",
                "No column gives the names of the ships.",
                fix=fix if keys else Message("add_names", 'Add the names, with the header "Name".'),
                place=layout.table.grid.place(),
            )
        )
        if not layout.columns:
            raise InputError(layout.refusals)

    def numeric_cells(self) -> Iterator[tuple[Column, pl.Series]]:
        """The cells that can show which decimal mark the file uses."""
        for column in self.layout.columns:
            if column.field.numeric and column.field.name not in ("imo", "year_built"):
                yield column, self.rows[str(column.index)]

    def read(self, numbers: NumberFormat) -> TableReading:
        layout = self.layout.copy()
        columns = self._read_columns(numbers)
        doubt_units(layout, columns, telling_notes(layout, self.rows["row"]), self.options)
        values = self.rows.select("row", *(_one_field(layout, name, columns) for name in COLUMNS))
        gone, summaries = (
            (set(), []) if self.exact else find_summaries(self.layout, self.rows, values, self.designs)
        )
        errors, warnings = ragged_rows(self.layout, self.rows.filter(~pl.col("row").is_in(list(gone))))
        for column in layout.columns:
            faults = [error for error in columns[column].errors if not gone.issuperset(error.all_rows)]
            warnings += columns[column].warnings
            if faults and column.minor and not self.exact:
                rows = sorted({row for fault in faults for row in fault.all_rows} - gone)
                warnings.append(cells_left_out(faults, rows, column, layout.table.grid))
            else:
                errors += faults
        notes = layout.notes({column: read.remark for column, read in columns.items()})
        reading = TableReading(layout, values.filter(~pl.col("row").is_in(list(gone))), notes, errors, [])
        self._fill_types(reading)
        self._move_lcg(reading)
        self._check(reading)
        of_columns = [warning for warning in layout.warnings if warning.row not in gone]
        reading.warnings = [*of_columns, *self.left_out, *summaries, *warnings]
        return reading

    def _read_columns(self, numbers: NumberFormat) -> dict[Column, ColumnValues]:
        columns: dict[Column, ColumnValues] = {}
        if self._is_far_over_the_limit(numbers):
            first = self.rows.head(_SAMPLE_ROWS)
            raise self._too_many_errors(self._column(one, first, numbers) for one in self.layout.columns)
        faulty = 0
        for column in self.layout.columns:
            columns[column] = self._column(column, self.rows, numbers)
            faulty += len(columns[column].errors)
            if faulty > MOST_FAULTY_CELLS:
                raise self._too_many_errors(columns.values())
        return columns

    def _column(self, column: Column, rows: pl.DataFrame, numbers: NumberFormat) -> ColumnValues:
        return ColumnReader(self.layout, rows, column, numbers, self.exact, self.types).read()

    def _is_far_over_the_limit(self, numbers: NumberFormat) -> bool:
        """Whether the first rows, and a sample of all, show the refusal that would take long to reach.

        Half as many faults again as the limit is many times the error of the sample.
        """
        main = [column for column in self.layout.columns if column.field.numeric and not column.minor]
        height, too_many = self.rows.height, 1.5 * MOST_FAULTY_CELLS
        if height <= _SAMPLE_ROWS or height * len(main) <= too_many:
            return False

        def shows_it(rows: pl.DataFrame) -> bool:
            faulty = sum(len(self._column(column, rows, numbers).errors) for column in main)
            return faulty / rows.height * height > too_many

        return shows_it(self.rows.head(_SAMPLE_ROWS)) and shows_it(self.rows.sample(_SAMPLE_ROWS, seed=0))

    def _too_many_errors(self, columns: Iterable[ColumnValues]) -> InputError:
        message = Message(
            "too_many_errors",
            "More than {most:,} cells cannot be read. These are the first of each column:",
            most=MOST_FAULTY_CELLS,
            place=self.layout.table.grid.place(),
        )
        return InputError([message, *(error for read in columns for error in read.errors[:5])])

    def _fill_types(self, reading: TableReading) -> None:
        """From a column, or else from headings. The fallback is only for the rows that are still without."""
        layout, grid, fallback = reading.layout, self.layout.table.grid, self.types.fallback
        if not layout.of("ship_type") and not layout.table.items:
            if (types := self.types.from_headings(grid, reading.values["row"])) is not None:
                reading.values = reading.values.with_columns(types)
                reading.notes.append(ColumnNote("headings between the rows", "ship_type"))
            else:
                self._ask_for_types(reading)
        if fallback:
            reading.fallback_rows = reading.values.filter(pl.col("ship_type").is_null())["row"].to_list()
            reading.values = reading.values.with_columns(pl.col("ship_type").fill_null(fallback))

    def _ask_for_types(self, reading: TableReading) -> None:
        layout = reading.layout
        index = column_of_types(layout, self.rows, self.types.mapped)
        if self.types.fallback:
            if index is not None:
                key = layout.key(layout.table.headers[index])
                layout.ignore(index, layout.ignored[index], map_if_meant(key, ["ship_type"]))
            return
        fix = Message(
            "give_type",
            'Give one type for all rows with --type, or name the column with --column "HEADER=ship_type".',
            on_page="In the reading options, choose one type for all rows, or the column that has it.",
        )
        if index is not None:
            header = layout.table.headers[index]
            column = Column(index, header, Meaning(("ship_type",)))  # its unknown words are asked about now
            words = ColumnReader(layout, self.rows, column, NumberFormat(), self.exact, self.types).read()
            reading.faults += words.errors
            fix = Message(
                "types_in_column",
                '"{header}" seems to hold the types. If it does, give {option}.',
                on_page='"{header}" seems to hold the types. If it does, say so in the reading options.',
                header=header.label,
                option=column_option(layout.key(header), "ship_type"),
            )
        place = layout.table.grid.place()
        layout.refusals.append(
            Message("no_type_column", "No column gives the ship type.", fix=fix, place=place)
        )

    def _move_lcg(self, reading: TableReading) -> None:
        """Convert an LCG that is measured from midship or from the forward perpendicular."""
        name, layout = "lightship_lcg_m", reading.layout
        column = next((column for column in layout.of(name) if column.meaning.origin), None)
        if not column:
            return
        if column.meaning.origin == lcg.FROM_MIDSHIP:
            self._doubt_the_sign(layout, column, reading.values[name].drop_nulls())
        message = Message(
            "lcg_needs_lpp",
            "Lpp is needed to convert this LCG to a distance from the aft perpendicular. Give the Lpp.",
        )
        no_length = Check(name, pl.col(name).is_not_null() & pl.col("lpp_m").is_null(), message)
        reading.impossible += apply_checks(reading.values, [no_length], layout.placer())
        moved = lcg.from_aft_perpendicular(pl.col(name), column.meaning.origin)
        reading.values = reading.values.with_columns(moved.alias(name))

    def _doubt_the_sign(self, layout: Layout, column: Column, figures: pl.Series) -> None:
        """A lightship's LCG is usually aft of midship, so mostly negative figures mean positive forward."""
        cells = self.rows[str(column.index)]
        if (lcg.signed(cells, lcg.FROM_MIDSHIP) != cells).sum() >= len(figures):  # each says "aft" or "fwd"
            return
        fix = choose_meaning(layout.key(column.header), lcg.FORWARD_OF_MIDSHIP, lcg.AFT_OF_MIDSHIP)
        if (figures < 0).sum() <= (figures > 0).sum():
            problem = Message(
                "lcg_direction_unknown",
                "The header does not say whether forward or aft of midship is positive.",
                fix=fix,
            )
            layout.doubt([column], problem)
            return
        layout.warnings.append(
            Message(
                "lcg_direction_assumed",
                "Forward of midship is read as positive, but the header does not say which way is.",
                place=layout.column_place(column.header),
                fix=fix,
            )
        )

    def _check(self, reading: TableReading) -> None:
        layout, items, place = reading.layout, self.layout.table.items, reading.layout.placer()
        fix = Message(
            "give_type",
            "Fill it in, or give --type for the rows that have none.",
            on_page="Fill it in, or choose a type for such rows in the reading options.",
        )
        needed = {"ship_type": Message("no_ship_type", "The ship type is missing.", fix=fix)}
        if items:
            needed = dict.fromkeys(
                ("item", "item_weight_t"), Message("missing_value", "This is missing. Fill it in.")
            )
        elif not self.designs:
            nameless = reading.values["row"].filter(reading.values["name"].is_null()).to_list()
            ignore = ignore_rows(layout, nameless) if nameless else None
            needed["name"] = Message("no_name", "The ship has no name. Give it one.", fix=ignore)
            reading.values = _with_lightship_by_difference(reading.values)
        asked = {"no_type_column": "ship_type", "no_name_column": "name"}
        for refusal in layout.refusals:
            needed.pop(asked.get(refusal.code, ""), None)
        missing = [Check(name, pl.col(name).is_null(), message) for name, message in needed.items()]
        bounds = [bounds_check(kind) for kind in ITEM_FIELDS.values() if items and kind.bounds]
        errors, warnings = check_ships(reading.values.select("row", *SHIP_COLUMNS), place)
        reported = {(error.row, error.field) for error in reading.errors}
        for checks, kept in ((missing, reading.faults), (bounds, reading.impossible)):
            found = apply_checks(reading.values, checks, place) if checks else []
            kept += [error for error in found if (error.row, error.field) not in reported]
        reading.impossible += [error for error in errors if (error.row, error.field) not in reported]
        refused = {error.row for error in reading.errors}
        reading.unlikely = [warning for warning in warnings if warning.row not in refused and not items]


def _one_field(layout: Layout, name: str, columns: dict[Column, ColumnValues]) -> pl.Expr:
    """A field from its columns. Several must agree, as they do when they differ only in unit."""
    own = sorted(layout.of(name), key=lambda column: bool(column.unit and column.unit.factor != 1))
    empty = pl.lit(None, SHIP_SCHEMA.get(name, pl.Float64 if COLUMNS[name].numeric else pl.String)).alias(
        name
    )
    if not own:
        return empty
    merged = columns[own[0]].series
    for column in own[1:]:
        other = columns[column].series
        differ = (merged - other).abs() > 0.015 * merged.abs() if COLUMNS[name].unit else merged != other
        if differ.any() or column.meaning.origin != own[0].meaning.origin:
            fix = Message(
                "ignore_one",
                "Leave one out with {options:or}.",
                on_page="Choose to ignore one of them in the reading options.",
                options=[column_option(layout.key(one.header), IGNORE) for one in (own[0], column)],
            )
            problem = Message(
                "columns_differ",
                '"{first}" and "{other}" both give the {quantity:lower}, and they differ.',
                first=own[0].header.label,
                other=column.header.label,
                quantity=COLUMNS[name].term,
                fix=fix,
            )
            layout.doubt(own, problem)
            return empty if column.minor else pl.lit(merged).alias(name)
        merged = merged.fill_null(other)
    return pl.lit(merged).alias(name)


def _with_lightship_by_difference(ships: pl.DataFrame) -> pl.DataFrame:
    difference = (pl.col("displacement_t") - pl.col("deadweight_t")).round(6)
    derived = pl.col("lightship_t").is_null() & (difference > 0) & (pl.col("deadweight_t") > 0)
    return ships.with_columns(
        lightship_t=pl.when(derived).then(difference).otherwise("lightship_t"),
        lightship_basis=pl.when(derived).then(pl.lit("by_difference")).otherwise("lightship_basis"),
    )
