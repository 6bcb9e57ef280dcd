"""The options that settle how a table is read, shared by `load` and `estimate`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from warehouse.reading import ReadOptions

ColumnOption = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="HEADER=FIELD",
        help='What a column holds, such as "Length=lpp_m", or "Length=ignore". May be repeated.',
    ),
]
UnitOption = Annotated[
    list[str] | None,
    typer.Option(
        "--unit",
        metavar="HEADER=UNIT",
        help='The unit of a column, by header or field, such as "Beam=ft". May be repeated.',
    ),
]
DecimalOption = Annotated[
    str | None, typer.Option("--decimal", metavar="point|comma", help="The file's decimal mark.")
]
SheetOption = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The sheet of a workbook to read.")
]
TypeOption = Annotated[
    str | None, typer.Option("--type", metavar="TYPE", help="The ship type of all rows that give none.")
]
EncodingOption = Annotated[
    str | None, typer.Option("--encoding", metavar="NAME", help="The text encoding, such as cp1251.")
]
MappingOption = Annotated[
    str | None, typer.Option("--mapping", metavar="NAME", help="Read with saved options.")
]


def read_options(
    column: Sequence[str] | None = None,
    unit: Sequence[str] | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    ship_type: str | None = None,
    encoding: str | None = None,
) -> "ReadOptions":
    from warehouse.errors import InputError
    from warehouse.reading import ReadOptions

    columns, units = _pairs(column, "--column", "FIELD"), _pairs(unit, "--unit", "UNIT")
    try:
        return ReadOptions(columns, units, decimal, sheet, ship_type, encoding)
    except InputError as error:
        raise typer.BadParameter(str(error)) from None


def _pairs(given: Sequence[str] | None, option: str, right: str) -> dict[str, str]:
    pairs = {}
    for text in given or ():
        header, _, value = (part.strip() for part in text.rpartition("="))
        if not header or not value:
            raise typer.BadParameter(f'"{text}" should have the form HEADER={right}.', param_hint=option)
        pairs[header] = value
    return pairs
