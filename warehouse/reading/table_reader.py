"""One table, from its cells to checked values."""

from collections.abc import Iterator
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
from warehouse.reading.choices import find_ship_type, unknown_choice
from warehouse.reading.column_doubts import doubt_columns
from warehouse.reading.columns import Column, Layout, lay_out
from warehouse.reading.limits import MOST_FAULTY_CELLS
from warehouse.reading.meanings import COLUMNS, SHIP_COLUMNS
from warehouse.reading.numbers import NumberFormat
from warehouse.reading.options import IGNORE, ReadOptions
from warehouse.reading.result import ColumnNote
from warehouse.reading.rows import ragged_rows, ship_rows, types_from_headings
from warehouse.reading.summaries import find_summaries
from warehouse.reading.tables import SheetTable
from warehouse.reading.unit_doubts import doubts_about_units, units_in_notes
from warehouse.reading.values import ColumnReader, ColumnValues


@dataclass
class TableReading:
    layout: Layout
    values: pl.DataFrame  # every row, with or without errors
    notes: list[ColumnNote]
    errors: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    fallback_rows: list[int] = field(default_factory=list)

    def valid_rows(self) -> pl.DataFrame:
        return self.values.filter(~pl.col("row").is_in([error.row for error in self.errors]))


class TableReader:
    """Decides a table's columns and rows once; `read` may then be tried with either decimal mark."""

    def __init__(self, table: SheetTable, options: ReadOptions, *, designs: bool) -> None:
        self.options, self.designs = options, designs
        body = table.rows()
        self.layout = lay_out(table, body, options, designs=designs)
        doubt_columns(self.layout)
        self.exact = FIELDS.keys() <= {header.text for header in table.headers.values()}
        self._require_names()
        self.rows, self.left_out = ship_rows(self.layout, body, designs=designs)

    def _require_names(self) -> None:
        layout = self.layout
        if layout.of("name") or (
            layout.columns and (self.designs or (layout.table.items and layout.of("imo")))
        ):
            return
        fix = Message(
            "choose_name_column",
            'Choose one of {headers:quoted} with --column "HEADER=name".',
            on_page="Choose one of {headers:quoted} in the reading options.",
            headers=[header.text for header in layout.table.headers.values() if header.text],
        )
        raise InputError(
            Message(
                "no_name_column",
                "No column gives the names of the ships.",
                fix=fix,
                place=layout.table.grid.place(),
            )
        )

    def numeric_cells(self) -> Iterator[tuple[Column, pl.Series]]:
        """The cells that can show which decimal mark the file uses."""
        for column in self.layout.columns:
            if column.field.numeric and column.field.name not in ("imo", "year_built"):
                yield column, self.rows[str(column.index)]

    def read(self, numbers: NumberFormat) -> TableReading:
        layout = self.layout
        columns = self._read_columns(numbers)
        doubts = doubts_about_units(layout, columns, units_in_notes(layout, self.rows["row"]), self.options)
        values = self.rows.select("row", *(self._one_field(name, columns) for name in COLUMNS))
        gone, summaries = (
            (set(), []) if self.exact else find_summaries(layout, self.rows, values, self.designs)
        )
        errors, warnings = ragged_rows(layout, self.rows)
        errors += [error for read in columns.values() for error in read.errors]
        warnings += [warning for read in columns.values() for warning in read.warnings]
        warnings = [warning for warning in warnings if warning.row not in gone]
        reading = TableReading(
            layout,
            values.filter(~pl.col("row").is_in(list(gone))),
            layout.notes({column: read.remark for column, read in columns.items()}),
            [error for error in errors if error.row not in gone],
            [*layout.warnings, *doubts, *self.left_out, *summaries, *warnings],
        )
        self._fill_types(reading)
        self._move_lcg(reading)
        self._check(reading)
        return reading

    def _read_columns(self, numbers: NumberFormat) -> dict[Column, ColumnValues]:
        columns: dict[Column, ColumnValues] = {}
        for column in self.layout.columns:
            columns[column] = ColumnReader(self.layout, self.rows, column, numbers, self.exact).read()
            if sum(len(read.errors) for read in columns.values()) > MOST_FAULTY_CELLS:
                message = Message(
                    "too_many_errors",
                    "More than {most:,} cells cannot be read. These are the first of each column:",
                    most=MOST_FAULTY_CELLS,
                    place=self.layout.table.grid.place(),
                )
                raise InputError(
                    [message, *(error for read in columns.values() for error in read.errors[:5])]
                )
        return columns

    def _one_field(self, name: str, columns: dict[Column, ColumnValues]) -> pl.Expr:
        """A field from its columns. Several must agree, as they do when they differ only in unit."""
        own = sorted(self.layout.of(name), key=lambda column: bool(column.unit and column.unit.factor != 1))
        if not own:
            return pl.lit(
                None, SHIP_SCHEMA.get(name, pl.Float64 if COLUMNS[name].numeric else pl.String)
            ).alias(name)
        merged = columns[own[0]].series
        for column in own[1:]:
            other = columns[column].series
            differ = (merged - other).abs() > 0.015 * merged.abs() if COLUMNS[name].unit else merged != other
            if differ.any() or column.meaning.origin != own[0].meaning.origin:
                first, second = own[0].header, column.header
                keys = [h.position if first.text == second.text else h.label for h in (first, second)]
                fix = Message(
                    "ignore_one",
                    "Leave one out with {options:or}.",
                    on_page="Choose to ignore one of them in the reading options.",
                    options=[column_option(key, IGNORE) for key in keys],
                )
                raise InputError(
                    Message(
                        "columns_differ",
                        'This column and "{other}" both give the {quantity:lower}, and they differ.',
                        other=second.label,
                        quantity=COLUMNS[name].term,
                        fix=fix,
                        place=self.layout.column_place(first),
                    )
                )
            merged = merged.fill_null(other)
        return pl.lit(merged).alias(name)

    def _fill_types(self, reading: TableReading) -> None:
        grid, given = self.layout.table.grid, self.options.ship_type
        if given is not None:
            ship_type = find_ship_type(given)
            if not ship_type:
                option = Message("type_option", "--type", on_page="Type for rows that give none")
                raise InputError(unknown_choice(given, FIELDS["ship_type"]).at(option))
            reading.fallback_rows = reading.values.filter(pl.col("ship_type").is_null())["row"].to_list()
            reading.values = reading.values.with_columns(pl.col("ship_type").fill_null(ship_type))
        elif not self.layout.of("ship_type") and not self.layout.table.items:
            types = types_from_headings(grid, reading.values["row"])
            if types is None:
                fix = Message(
                    "give_type",
                    "Give one type for all rows, such as --type tanker, or name the column with --column "
                    '"HEADER=ship_type".',
                    on_page="In the reading options, choose one type for all rows, or the column that has "
                    "it.",
                )
                raise InputError(
                    Message("no_type_column", "No column gives the ship type.", fix=fix, place=grid.place())
                )
            reading.values = reading.values.with_columns(types)
            reading.notes.append(ColumnNote("headings between the rows", "ship_type"))

    def _move_lcg(self, reading: TableReading) -> None:
        """Convert an LCG that is measured from midship or from the forward perpendicular."""
        name = "lightship_lcg_m"
        column = next((column for column in self.layout.of(name) if column.meaning.origin), None)
        if not column:
            return
        if column.meaning.origin == lcg.FROM_MIDSHIP:
            reading.warnings += self._doubt_the_sign(column, reading.values[name].drop_nulls())
        message = Message(
            "lcg_needs_lpp",
            "Lpp is needed to convert this LCG to a distance from the aft perpendicular. Give the Lpp.",
        )
        no_length = Check(name, pl.col(name).is_not_null() & pl.col("lpp_m").is_null(), message)
        reading.errors += apply_checks(reading.values, [no_length], self.layout.placer())
        moved = lcg.from_aft_perpendicular(pl.col(name), column.meaning.origin)
        reading.values = reading.values.with_columns(moved.alias(name))

    def _doubt_the_sign(self, column: Column, figures: pl.Series) -> Iterator[Message]:
        """A lightship's LCG is usually aft of midship, so mostly negative figures mean positive forward."""
        cells = self.rows[str(column.index)]
        if (lcg.signed(cells, lcg.FROM_MIDSHIP) != cells).sum() >= len(figures):  # each says "aft" or "fwd"
            return
        place = self.layout.column_place(column.header)
        fix = choose_meaning(column.header.label, lcg.FORWARD_OF_MIDSHIP, lcg.AFT_OF_MIDSHIP)
        if (figures < 0).sum() <= (figures > 0).sum():
            raise InputError(
                Message(
                    "lcg_direction_unknown",
                    "The header does not say whether forward or aft of midship is positive.",
                    place=place,
                    fix=fix,
                )
            )
        yield Message(
            "lcg_direction_assumed",
            "Forward of midship is read as positive, but the header does not say whether forward or aft is.",
            place=place,
            fix=fix,
        )

    def _check(self, reading: TableReading) -> None:
        items, place = self.layout.table.items, self.layout.placer()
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
            needed["name"] = Message("no_name", "The ship has no name. Give it one, or remove the row.")
            reading.values = _with_lightship_by_difference(reading.values)
        checks = [Check(name, pl.col(name).is_null(), message) for name, message in needed.items()]
        checks += [bounds_check(kind) for kind in ITEM_FIELDS.values() if items and kind.bounds]
        errors, warnings = check_ships(reading.values.select("row", *SHIP_COLUMNS), place)
        reported = {(error.row, error.field) for error in reading.errors}
        errors = [*apply_checks(reading.values, checks, place), *errors]
        reading.errors += [error for error in errors if (error.row, error.field) not in reported]
        refused = {error.row for error in reading.errors}
        reading.warnings += [warning for warning in warnings if warning.row not in refused and not items]


def _with_lightship_by_difference(ships: pl.DataFrame) -> pl.DataFrame:
    difference = (pl.col("displacement_t") - pl.col("deadweight_t")).round(6)
    derived = pl.col("lightship_t").is_null() & (difference > 0) & (pl.col("deadweight_t") > 0)
    return ships.with_columns(
        lightship_t=pl.when(derived).then(difference).otherwise("lightship_t"),
        lightship_basis=pl.when(derived).then(pl.lit("by_difference")).otherwise("lightship_basis"),
    )
