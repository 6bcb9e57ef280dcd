"""Commands that store designs in the database, and list them."""

from pathlib import Path
from typing import Annotated

import typer

from lightship.cli import options as opt
from lightship.cli.output import show, show_blocks, show_json
from lightship.cli.typer_app import app, services
from warehouse.messages import plain_data


@app.command()
def save(
    file: Annotated[Path, typer.Argument(help="A design file.")],
    name: Annotated[
        str | None,
        opt.option("--name", "NAME", "The name to save it under. Default: the file's, without .toml."),
    ] = None,
    note: Annotated[str, opt.option("--note", "TEXT", "What changed in this revision.")] = "",
    db: opt.DbOption = None,
) -> None:
    """Store a design file and its results in the database, as a new design or as its next revision."""
    saved = services(db).saved.save_latest(file, name, note)
    if saved.is_new:
        show(f'Saved "{saved.name}" as revision {saved.revision}.')
    else:
        show(f'"{saved.name}" is unchanged, at revision {saved.revision}.')


@app.command()
def designs(
    name: Annotated[
        str | None, typer.Argument(help="List its revisions, with their weights and remaining margins.")
    ] = None,
    baseline: opt.BaselineOption = None,
    as_json: opt.JsonOption = False,
    db: opt.DbOption = None,
) -> None:
    """List the example designs and the saved designs. Other commands take their names."""
    from lightship.present.blocks import Line, Table
    from lightship.present.revisions import revision_blocks
    from lightship.present.weight_history import history_blocks
    from warehouse.ship_types import SHIP_TYPES

    saved = services(db).saved
    listed = saved.listed(name, baseline)
    if as_json:
        show_json(plain_data(listed))
        return
    lines = [
        Line(
            [
                *(one.name, "Saved" if one.revision else "Example", one.title),
                SHIP_TYPES[one.ship_type].label if one.ship_type else "",
                *(str(one.revision or ""), one.saved_at or "", one.note),
            ]
        )
        for one in listed
    ]
    table = Table("", ["Name", "Kind", "Ship", "Type", "Revision", "Saved", "Note"], lines)
    history = history_blocks(saved.history(name, baseline)) if name and listed[0].revision else []
    # The latest revision's results are shown in full; the others only where today's differ.
    checks = [block for one in listed for block in revision_blocks(one.results, always=one is listed[-1])]
    show_blocks([table, *history, *checks])
