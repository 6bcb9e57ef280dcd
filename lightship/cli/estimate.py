"""`lightship estimate`."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lightship.cli import read_options as reading
from lightship.cli.common import DbOption, JsonOption, app, open_store, say, show_json

if TYPE_CHECKING:
    from warehouse.reading import Reading
    from warehouse.store import Store

CalibrationOption = Annotated[
    int | None, typer.Option("--calibration", metavar="ID", help="Use this calibration, not the active one.")
]
ConfidenceOption = Annotated[
    float,
    typer.Option("--confidence", min=50, max=99, metavar="PCT", help="Give the margin for this confidence."),
]


@app.command()
def estimate(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="A design file, a worked or saved design, a table of designs, or - to read one.",
        ),
    ],
    calibration: CalibrationOption = None,
    confidence: ConfidenceOption = 90,
    column: reading.ColumnOption = None,
    unit: reading.UnitOption = None,
    decimal: reading.DecimalOption = None,
    sheet: reading.SheetOption = None,
    ship_type: reading.TypeOption = None,
    encoding: reading.EncodingOption = None,
    mapping: reading.MappingOption = None,
    db: DbOption = None,
    as_json: JsonOption = False,
) -> None:
    """Estimate the weight, KG and LCG of one design, or of each row of a table. Stores no ship."""
    is_table = file == "-" or (Path(file).is_file() and Path(file).suffix.lower() != ".toml")
    if not is_table:
        if any((column, unit, decimal, sheet, ship_type, encoding, mapping)):
            raise typer.BadParameter(f'"{file}" is not a table, and the reading options are for tables only.')
        _estimate_design(open_store(db), file, calibration, confidence, as_json)
        return

    from warehouse.reading import limits, read_ships

    options = reading.read_options(column, unit, decimal, sheet, ship_type, encoding)
    store = open_store(db)
    options = options.over(store.mapping(mapping)) if mapping else options
    source = sys.stdin.buffer.read(limits.MOST_FILE_BYTES + 1) if file == "-" else Path(file)
    _estimate_table(store, read_ships(source, options, designs=True), calibration, as_json)


def _estimate_design(
    store: "Store", name: str, calibration_id: int | None, confidence: float, as_json: bool
) -> None:
    from lightship.assessment import assess
    from lightship.design.sources import read_design

    with store.session():
        design = read_design(name, store)
        result = assess(store, design, calibration_id, confidence)
    if as_json:
        show_json([result.to_dict()])
    else:
        from lightship.cli.estimate_text import show_assessment

        show_assessment(result)


def _estimate_table(store: "Store", table: "Reading", calibration_id: int | None, as_json: bool) -> None:
    from lightship.cli.estimate_text import show_estimates
    from lightship.estimate.estimator import Estimator

    for note in table.columns:
        say(str(note))
    for warning in table.warnings:
        if warning.row is None:
            say(str(warning))
    estimates = Estimator.of(store, calibration_id).rows(table)
    if as_json:
        _stream_json(one.to_dict() for one in estimates)
    else:
        show_estimates(list(estimates))


def _stream_json(objects: Iterator[dict[str, Any]]) -> None:
    """A list, written one object at a time so that a long one need not be held twice."""
    from pydantic_core import to_json  # several times quicker than json, on floats

    separator = "["
    for one in objects:
        sys.stdout.write(separator + to_json(one, ensure_ascii=True).decode())
        separator = ",\n"
    print("[]" if separator == "[" else "]")
