"""The options and arguments that several commands share, and the reading of NAME=VALUE words."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lightship.cli.output import warn
from warehouse.errors import InputError

if TYPE_CHECKING:
    from warehouse.fields import Ship
    from warehouse.reading import ReadOptions


def option(name: str, metavar: str | None, text: str, **more: Any) -> Any:
    return typer.Option(name, metavar=metavar, help=text, **more)


def number(typed: str | float) -> float:
    """The parser of an option that takes a plain number. Its default arrives as a float."""
    if not isinstance(typed, str):
        return typed
    from lightship.typed_values import COEFFICIENT

    with wrong_usage():
        value = COEFFICIENT.read(typed)
    if value is None:
        raise typer.BadParameter("Give a number.")
    return value


def _confidence_pct(typed: str | float) -> float:
    if not 50 <= (confidence_pct := float(number(typed))) <= 99:
        raise typer.BadParameter("Give a number from 50 to 99.")
    return confidence_pct


def _with_own_formulas(context: typer.Context, db: Path | None) -> Path | None:
    """Until the command ends, the catalogue has the own formulas of its database."""
    if context.parent:  # a command, and not the options before it
        from lightship.services.formulas import formulas_of

        context.with_resource(formulas_of(db))
    return db


Words = list[str] | None

_DB_HELP = "The database file. Default: LIGHTSHIP_DB, or the user data folder."
DbOption = Annotated[Path | None, option("--db", None, _DB_HELP, callback=_with_own_formulas)]
JsonOption = Annotated[bool, option("--json", None, "Print the result as JSON.")]
OverwriteOption = Annotated[bool, option("--overwrite", None, "Replace a file that exists.")]
DryRunOption = Annotated[bool, option("--dry-run", None, "Show the result, and store nothing.")]

DesignArgument = Annotated[
    str, typer.Argument(metavar="FILE|NAME", help="A design file, a saved design or an example design.")
]
BaselineOption = Annotated[
    int | None,
    option("--baseline", "N", "The revision that sets the weight budget. Default: the first with a margin."),
]
RevisionOption = Annotated[int | None, option("--revision", "N", "An earlier revision of a saved design.")]
CalibrationOption = Annotated[
    int | None, option("--calibration", "ID", "Use this calibration, not the active one.")
]
ConfidenceOption = Annotated[
    float,
    option("--confidence", "PCT", "Give the margin for this confidence: 50 to 99.", parser=_confidence_pct),
]

# Choosing ships
TypesOption = Annotated[Words, option("--type", "TYPE", "Only this ship type. May be repeated.")]
LeastOption = Annotated[Words, option("--min", "FIELD=VALUE", "At least this value, such as lpp_m=150.")]
MostOption = Annotated[Words, option("--max", "FIELD=VALUE", "At most this value, such as year_built=2015.")]
WithOption = Annotated[Words, option("--feature", "WORD", "Only ships with this feature, such as ice_class.")]
WithoutOption = Annotated[Words, option("--without", "WORD", "Only ships without this feature.")]
MinConfidenceOption = Annotated[
    str | None,
    option("--min-confidence", "high|medium|low", "Only ships whose source is at least this good."),
]
IncludeDesignsOption = Annotated[bool, option("--include-designs", None, "Use the design studies too.")]

# Reading a table
ColumnOption = Annotated[
    Words,
    option(
        "--column", "HEADER=FIELD", 'What a column holds: "Length=lpp_m", "Length=ignore". May be repeated.'
    ),
]
UnitOption = Annotated[
    Words,
    option("--unit", "HEADER=UNIT", 'The unit of a column or a field, such as "Beam=ft". May be repeated.'),
]
DecimalOption = Annotated[str | None, option("--decimal", "point|comma", "The file's decimal mark.")]
SheetOption = Annotated[str | None, option("--sheet", "NAME", "The sheet of a workbook to read.")]
TypeOption = Annotated[str | None, option("--type", "TYPE", "The ship type of all rows that give none.")]
TypeWordOption = Annotated[
    Words,
    option(
        "--type-word",
        "WORD=TYPE",
        'The ship type that a word means: "Gabarra=other", "Yacht=ignore". May be repeated.',
    ),
]
RowOption = Annotated[
    Words,
    option(
        "--row",
        "ROW=keep|ignore",
        'Read or leave out a row, by its name or number: "Total=keep", "7-12=ignore". May be repeated.',
    ),
]
EncodingOption = Annotated[str | None, option("--encoding", "NAME", "The text encoding, such as cp1251.")]
MappingOption = Annotated[str | None, option("--mapping", "NAME", "Read the file with these saved options.")]


@contextmanager
def wrong_usage(option_name: str | None = None) -> Iterator[None]:
    """Input that is refused inside is a mistake in the command itself, which exits with 2."""
    try:
        yield
    except InputError as error:
        raise typer.BadParameter(str(error), param_hint=option_name) from None


def pairs(words: Iterable[str] | None, shape: str, *, at_last: bool = False) -> dict[str, str]:
    """NAME=VALUE words. `at_last` splits at the last equals sign, for names that may contain one."""
    found: dict[str, str] = {}
    for word in words or ():
        name, equals, value = (part.strip() for part in (word.rpartition if at_last else word.partition)("="))
        if not (name and equals) or (at_last and not value):
            raise typer.BadParameter(f'Write "{word}" as {shape}, without spaces around the equals sign.')
        if name in found and not at_last:
            raise typer.BadParameter(f"{name} is given twice. Keep one.")
        found[name] = value
    return found


def fields(words: Iterable[str] | None) -> "Ship":
    from lightship.typed_values import read_fields

    return read_fields(pairs(words, "FIELD=VALUE"), warn)


def limits(words: Iterable[str] | None) -> dict[str, float]:
    from lightship.typed_values import read_limits

    return read_limits(pairs(words, "FIELD=VALUE"), warn)


def ship_types(words: Iterable[str] | None) -> list[str]:
    from lightship.typed_values import read_ship_types

    return read_ship_types(words or ())


def read_options(
    column: Sequence[str] | None = None,
    unit: Sequence[str] | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    ship_type: str | None = None,
    encoding: str | None = None,
    type_word: Sequence[str] | None = None,
    row: Sequence[str] | None = None,
) -> "ReadOptions":
    from warehouse.reading import ReadOptions

    columns, units = pairs(column, "HEADER=FIELD", at_last=True), pairs(unit, "HEADER=UNIT", at_last=True)
    words, rows = pairs(type_word, "WORD=TYPE", at_last=True), pairs(row, "ROW=keep|ignore", at_last=True)
    with wrong_usage():
        return ReadOptions(columns, units, decimal, sheet, ship_type, encoding, words, rows)


def table_source(file: Path | str) -> Path | bytes:
    """The path of a table, or for "-" the bytes of standard input."""
    from warehouse.reading.limits import MOST_FILE_BYTES

    return sys.stdin.buffer.read(MOST_FILE_BYTES + 1) if str(file) == "-" else Path(file)
