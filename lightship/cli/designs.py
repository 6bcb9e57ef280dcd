"""Commands that write design files."""

import sys
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lightship.cli import options as opt
from lightship.cli.output import say, show_json
from lightship.cli.typer_app import app, services
from warehouse.messages import Count

if TYPE_CHECKING:
    from lightship.services.designs import DesignService, ImportedItems

OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", help="Write the design to this file, not to standard output.")
]


@app.command()
def new(
    words: Annotated[
        opt.Words,
        typer.Argument(metavar="[TYPE] [FIELD=VALUE]...", help="Such as: tanker deadweight_t=148000"),
    ] = None,
    from_design: Annotated[
        str | None, opt.option("--from", "DESIGN", "Copy a design file, a saved design or an example design.")
    ] = None,
    like: Annotated[
        str | None, opt.option("--like", "SHIP", "Start from this parent ship, with her particulars.")
    ] = None,
    match: Annotated[
        bool, opt.option("--match", None, "With --from: match the calculated items to the estimate again.")
    ] = False,
    revision: opt.RevisionOption = None,
    output: OutputOption = None,
    overwrite: opt.OverwriteOption = False,
    db: opt.DbOption = None,
) -> None:
    """Write a design file with a default breakdown, in which every assumption is marked."""
    from lightship.design.sources import design_toml

    type_words = list(takewhile(lambda word: "=" not in word, words or ()))
    pairs = (words or [])[len(type_words) :]
    parents = [pair for pair in pairs if pair.partition("=")[0].strip().lower() == "parent"]
    pairs = [pair for pair in pairs if pair not in parents]
    fields = opt.fields([f"ship_type={' '.join(type_words)}", *pairs] if type_words else pairs)
    if len(parents) + bool(like) > 1:
        raise typer.BadParameter("Give one parent ship, with --like or with parent=NAME.")
    if parents:
        fields["parent"] = parent = parents[0].partition("=")[2].strip()
        like = None if from_design or "ship_type" in fields else parent
    if match and not from_design:
        raise typer.BadParameter("It needs --from. A new design is matched already.", param_hint="--match")
    if from_design and like:
        raise typer.BadParameter("Give --from or --like, not both.")
    if not (from_design or like or "ship_type" in fields):
        raise typer.BadParameter("Give a ship type, such as tanker; or --from a design, or --like a ship.")
    if revision is not None and not from_design:
        raise typer.BadParameter("It needs --from.", param_hint="--revision")
    designs = services(db).designs
    if from_design:
        text = designs.copy_text(from_design, fields, revision, match=match)
    else:
        text = design_toml(designs.new(fields, like=like))
    _write(designs, text, output, overwrite)


@app.command()
def items(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="A weight table: CSV, xlsx, xls, ods or Markdown.")
    ],
    words: Annotated[
        opt.Words, typer.Argument(metavar="[FIELD=VALUE]...", help="The ship's particulars, for the review.")
    ] = None,
    design: Annotated[
        str | None, opt.option("--design", "FILE|NAME", "Add the items to this design.")
    ] = None,
    replace: Annotated[bool, opt.option("--replace", None, "Remove the design's own items.")] = False,
    column: Annotated[
        opt.Words, opt.option("--column", "HEADER=ROLE", 'What a column holds, such as "W=unit_weight".')
    ] = None,
    unit: opt.UnitOption = None,
    row: opt.RowOption = None,
    decimal: opt.DecimalOption = None,
    sheet: opt.SheetOption = None,
    encoding: opt.EncodingOption = None,
    output: OutputOption = None,
    overwrite: opt.OverwriteOption = False,
    as_json: opt.JsonOption = False,
    db: opt.DbOption = None,
) -> None:
    """Check the moments and subtotals of a weight table, review it, and write it as a design's items."""
    from lightship.design.sources import design_toml

    options = opt.read_options(column, unit, decimal, sheet, encoding=encoding, row=row)
    fields, designs = opt.fields(words), services(db).designs
    imported = designs.import_items(table, options, design, fields, replace=replace)
    if output or not as_json:
        _write(designs, design_toml(imported.study.design), output, overwrite)
    if as_json:
        show_json(imported.to_dict())
    else:
        _say_imported(table, imported)


@app.command()
def hydrostatics(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="A hydrostatic table: CSV or a workbook.")],
    design: Annotated[str, opt.option("--design", "FILE|NAME", "The design whose hull it describes.")],
    output: OutputOption = None,
    overwrite: opt.OverwriteOption = False,
    db: opt.DbOption = None,
) -> None:
    """Check a hydrostatic table, and write the design with it, for its draught, trim and GM."""
    from lightship.design.sources import design_toml
    from lightship.services.hydrostatics import import_hydrostatics

    designs = services(db).designs
    changed, remarks = import_hydrostatics(designs.read(design), table)
    for remark in remarks:
        say(str(remark))
    _write(designs, design_toml(changed), output, overwrite)


def _write(designs: "DesignService", text: str, output: Path | None, overwrite: bool) -> None:
    if output is None:
        # As UTF-8 whatever the console's code page, so that a redirected file loses nothing.
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())
        return
    designs.write(text, output, overwrite=overwrite)
    say(f"Wrote {output}. `lightship study {output}` calculates it.")


def _say_imported(table: Path, imported: "ImportedItems") -> None:
    say(f"{table}: {Count(len(imported.table.items), 'item')}.")
    for line in (*imported.table.columns, *imported.table.remarks):
        say(f"  {line}")
    say("Review:" if imported.flags else "The review found nothing.")
    for flag in imported.flags:
        say(f"- {flag.message}")
