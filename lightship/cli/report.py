"""`lightship report`."""

from pathlib import Path
from typing import Annotated

import typer

from lightship.cli.common import DbOption, app, open_store, show
from lightship.cli.estimate import CalibrationOption, ConfidenceOption


@app.command()
def report(
    design: Annotated[
        str, typer.Argument(metavar="FILE|NAME", help="A design file, or a worked or saved design.")
    ],
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            help="A .pdf or .xlsx to write; may be repeated. Default: both, here, under the design's name.",
        ),
    ] = None,
    calibration: CalibrationOption = None,
    confidence: ConfidenceOption = 90,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace files that exist.")] = False,
    db: DbOption = None,
) -> None:
    """Write a design's weight study as a typeset PDF, and as a workbook with live formulas."""
    from lightship.services.reports import default_paths, write_reports

    paths = output or default_paths(design)
    for path in write_reports(open_store(db), design, paths, calibration, confidence, overwrite=overwrite):
        show(str(path))
