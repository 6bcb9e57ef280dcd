"""Commands that keep the fleet safe: history, undo, export, backup and restore; and saved mappings."""

import json
import os
from pathlib import Path
from typing import Annotated

import typer

from lightship.cli import fleet_output as output
from lightship.cli.common import DbOption, JsonOption, app, open_store, say, show, show_json, show_table
from warehouse.errors import InputError

OverwriteOption = Annotated[bool, typer.Option("--overwrite", help="Replace the file if it exists.")]


@app.command()
def history(
    change_id: Annotated[
        int | None, typer.Argument(metavar="[CHANGE]", help="Show what this one change did.")
    ] = None,
    as_json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """List every load and edit of the fleet, or show one in full."""
    store = open_store(db)
    if change_id is None:
        if as_json:
            show_json(list(map(output.change_json, store.changes())))
        else:
            output.show_changes(store.changes())
        return
    change, details = store.change(change_id), store.change_details(change_id)
    if as_json:
        show_json(output.change_json(change) | {"details": details.to_dicts()})
    else:
        output.show_changes([change])
        show()
        output.show_details(details)


@app.command()
def undo(
    change_id: Annotated[
        int | None, typer.Argument(metavar="[CHANGE]", help="From the history. Default: your latest.")
    ] = None,
    db: DbOption = None,
) -> None:
    """Reverse a load or an edit. Later changes are never lost to it."""
    change = open_store(db).undo(change_id)
    show(f"Undone: {change.subject}")
    show(f"{change.added:,} restored, {change.updated:,} updated, {change.deleted:,} removed.")
    output.say_changed(change.id)


@app.command()
def export(
    file: Annotated[Path, typer.Argument(help="Its extension chooses the format: .csv, .xlsx or .parquet.")],
    overwrite: OverwriteOption = False,
    db: DbOption = None,
) -> None:
    """Write the fleet to a file that loads back unchanged."""
    from warehouse.export import export_fleet

    written = export_fleet(open_store(db), file, overwrite=overwrite)
    for path in written:
        show(str(path))
    if len(written) > 1:
        say("The second file holds the itemised weights. Keep the two together, and load finds it.")


@app.command()
def backup(
    file: Annotated[
        str | None, typer.Argument(help="A file or a folder. Default: a dated name beside the database.")
    ] = None,
    overwrite: OverwriteOption = False,
    db: DbOption = None,
) -> None:
    """Copy the whole database: ships, history, calibrations, designs and mappings."""
    if file and file.endswith(("/", os.sep)) and not Path(file).is_dir():  # a Path would drop the slash
        raise InputError(f"There is no folder {file}. Create it, or choose another.")
    show(str(open_store(db).backup(Path(file) if file else None, overwrite=overwrite)))


@app.command()
def restore(file: Annotated[Path, typer.Argument(help="A backup.")], db: DbOption = None) -> None:
    """Replace the database with a backup. The replaced one is kept beside it."""
    from warehouse.store import Store, default_path

    store = Store(db or default_path())  # not opened: it may be damaged
    kept = store.restore(file)
    show(f"Restored {store.path} from {file}.")
    if kept:
        show(f"The database that it replaced is kept as {kept}.")


@app.command()
def mappings(
    delete: Annotated[str | None, typer.Option("--delete", metavar="NAME", help="Forget this one.")] = None,
    as_json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """List the reading options that were saved with load --save-mapping."""
    store = open_store(db)
    if delete is not None:
        store.delete_mapping(delete)
        say(f'Deleted the mapping "{delete}".')
    saved = {name: options.to_dict() for name, options in store.mappings().items()}
    if as_json:
        show_json(saved)
    elif saved:
        rows = ([name, json.dumps(options, ensure_ascii=False)] for name, options in saved.items())
        show_table(["Name", "Options"], rows, left=2)
    else:
        say("No mappings are saved. Save one with `lightship load FILE --save-mapping NAME`.")
