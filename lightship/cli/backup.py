"""Commands that copy the user's data: export, backup and restore."""

from pathlib import Path
from typing import Annotated

import typer

from lightship.cli.options import DbOption, OverwriteOption
from lightship.cli.output import say, show
from lightship.cli.typer_app import app, existing_services


@app.command()
def export(
    file: Annotated[Path, typer.Argument(help="Its extension chooses the format: .csv, .xlsx or .parquet.")],
    overwrite: OverwriteOption = False,
    db: DbOption = None,
) -> None:
    """Write the fleet to a file that can be loaded again."""
    written = existing_services(db).backups.export(file, overwrite=overwrite)
    for path in written:
        show(str(path))
    if len(written) > 1:
        say("The second file holds the itemised weights. Keep both in one folder, so that `load` finds it.")


@app.command()
def backup(
    file: Annotated[
        str | None, typer.Argument(help="A file or a folder. Default: a dated name beside the database.")
    ] = None,
    overwrite: OverwriteOption = False,
    db: DbOption = None,
) -> None:
    """Copy the whole database: ships, history, calibrations, designs and mappings."""
    show(str(existing_services(db).backups.backup(file, overwrite=overwrite)))


@app.command()
def restore(file: Annotated[Path, typer.Argument(help="A backup.")], db: DbOption = None) -> None:
    """Replace the database with a backup. The replaced one is kept beside it."""
    from lightship.services.opening import Services

    unopened = Services(db)  # it may be damaged
    kept = unopened.backups.restore(file)
    show(f"Restored {unopened.path} from {file}.")
    if kept:
        show(f"The database that it replaced is kept as {kept}.")
