"""The weight study: start a design, work it, bring in a weight table, and keep designs."""

import sys
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lightship.cli import read_options as reading
from lightship.cli.common import DbOption, JsonOption, app, open_store, say, show, show_json, show_table
from warehouse.errors import InputError

if TYPE_CHECKING:
    from lightship.study.results import Flag
    from warehouse.store import Store

OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", help="Write the design to this file, not to standard output.")
]
OverwriteOption = Annotated[bool, typer.Option("--overwrite", help="Replace the file if it exists.")]
RevisionOption = Annotated[
    int | None, typer.Option("--revision", help="An earlier revision of a saved design.")
]


@app.command()
def new(
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[TYPE] [FIELD=VALUE]...", help="Such as: tanker deadweight_t=148000"),
    ] = None,
    from_design: Annotated[
        str | None, typer.Option("--from", metavar="DESIGN", help="Copy a worked or saved design, or a file.")
    ] = None,
    like: Annotated[
        str | None, typer.Option("--like", metavar="SHIP", help="Take the particulars of a reference ship.")
    ] = None,
    revision: RevisionOption = None,
    output: OutputOption = None,
    overwrite: OverwriteOption = False,
    db: DbOption = None,
) -> None:
    """Write a design file with a default breakdown, every assumption marked."""
    from lightship.design.sources import design_text, design_toml
    from lightship.design.validation import parse_design, typed_fields
    from lightship.services.designs import new_design, with_fields
    from lightship.templates.new_design import particulars_like

    type_words = list(takewhile(lambda word: "=" not in word, words or ()))
    pairs = (words or [])[len(type_words) :]
    fields = typed_fields([f"ship_type={' '.join(type_words)}", *pairs] if type_words else pairs)
    if from_design and like:
        raise typer.BadParameter("Give --from or --like, not both.")
    if not (from_design or like or "ship_type" in fields):
        raise typer.BadParameter("Give a ship type, such as tanker; or --from a design, or --like a ship.")
    if revision is not None and not from_design:
        raise typer.BadParameter("It needs --from.", param_hint="--revision")
    store = open_store(db)
    if from_design:
        text = design_text(from_design, store, revision)
        text = design_toml(with_fields(parse_design(text, from_design), fields)) if fields else text
    else:
        text = design_toml(new_design(store, (particulars_like(store, like) if like else {}) | fields))
    _write(text, output, store, overwrite)


@app.command()
def study(
    design: Annotated[
        str, typer.Argument(metavar="FILE|NAME", help="A design file, or a worked or saved design.")
    ],
    revision: RevisionOption = None,
    as_json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """Work a design's items, totals, margins, deadweight and balance, and review them."""
    from lightship.design.sources import read_design
    from lightship.present.study_text import remarks, tables
    from lightship.services.designs import study_design

    store = open_store(db)
    worked = study_design(store, read_design(design, store, revision))
    if not worked.items:
        say("The design lists no items. `lightship new` writes a breakdown; `lightship estimate` needs none.")
    if as_json:
        show_json(worked.to_dict())
        return
    show(worked.design.name or design)
    for table in tables(worked):
        show(f"\n{table.title}")
        show_table(table.headings, table.rows, table.left)
    _show_list("Notes", remarks(worked))
    _show_list("Warnings", [*map(str, worked.design.warnings), *worked.estimate_warnings])
    _show_list("Review", [flag.message for flag in worked.flags] or ["Nothing to flag."])


@app.command()
def items(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="A weight table: CSV, xlsx, xls or ods.")],
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FIELD=VALUE]...", help="The ship's particulars, for the review."),
    ] = None,
    design: Annotated[
        str | None, typer.Option("--design", metavar="FILE|NAME", help="Add the items to this design's.")
    ] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Drop the design's own items.")] = False,
    column: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="HEADER=ROLE", help='What a column holds, such as "W=unit_weight".'),
    ] = None,
    decimal: reading.DecimalOption = None,
    sheet: reading.SheetOption = None,
    encoding: reading.EncodingOption = None,
    output: OutputOption = None,
    overwrite: OverwriteOption = False,
    as_json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """Check a weight table's moments and subtotals, review it, and write it as a design's items."""
    from lightship.design.sources import design_toml, read_design
    from lightship.design.validation import design_from_dict, typed_fields
    from lightship.services.designs import study_design, with_fields
    from lightship.weight_table.reader import UNTYPED, read_weight_table

    options = reading.read_options(column, decimal=decimal, sheet=sheet, encoding=encoding)
    fields, read = typed_fields(words or ()), read_weight_table(table, options)
    store = open_store(db)
    base = read_design(design, store) if design else design_from_dict(UNTYPED)
    worked = study_design(store, read.added_to(with_fields(base, fields), replace=replace))
    flags = [*read.flags, *worked.flags]
    if output or not as_json:
        _write(design_toml(worked.design), output, store, overwrite)
    if as_json:
        found = [flag.to_dict() for flag in flags]
        show_json(worked.to_dict() | {"columns": read.columns, "remarks": read.remarks, "flags": found})
    else:
        _say_table(table, [*read.columns, *read.remarks], len(read.items), flags)


@app.command()
def designs(
    name: Annotated[str | None, typer.Argument(help="List the revisions of this saved design.")] = None,
    as_json: JsonOption = False,
    db: DbOption = None,
) -> None:
    """List the worked and the saved designs, which run by name."""
    from lightship.services.designs import list_designs

    listed = list_designs(open_store(db), name)
    if as_json:
        show_json([design._asdict() for design in listed])
        return
    headings = ["Name", "Kind", "Ship", "Type", "Revision", "Saved", "Note"]
    show_table(headings, ([str(cell or "") for cell in design] for design in listed), left=len(headings))


@app.command()
def save(
    file: Annotated[Path, typer.Argument(help="A design file.")],
    name: Annotated[
        str | None, typer.Option("--name", help="The name to run it by. Default: the file's, without .toml.")
    ] = None,
    note: Annotated[str, typer.Option("--note", help="What changed in this revision.")] = "",
    db: DbOption = None,
) -> None:
    """Keep a design file in the database, as a new design or as its next revision."""
    from lightship.design.toml_reading import read_text
    from lightship.design.validation import parse_design
    from lightship.services.designs import save_design

    text, name = read_text(file), file.stem if name is None else name
    parse_design(text, str(file))
    revision, is_new = save_design(open_store(db), name, text, note)
    show(
        f'Saved "{name}" as revision {revision}.'
        if is_new
        else f'"{name}" is unchanged, at revision {revision}.'
    )


def _write(text: str, output: Path | None, store: "Store", overwrite: bool) -> None:
    if output is None:
        # As UTF-8 whatever the console's code page, so that a redirected file loses nothing.
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())
        return
    from warehouse.store.files import check_target, draft_of

    try:
        check_target(output, store.path, overwrite=overwrite)
        with draft_of(output) as draft:
            draft.write_bytes(text.encode())
            draft.replace(output)
    except OSError as error:
        raise InputError(f"{output} cannot be written: {error.strerror}.") from None
    say(f"Wrote {output}. `lightship study {output}` works it.")


def _show_list(title: str, lines: Sequence[str]) -> None:
    if lines:
        show(f"\n{title}")
    for line in lines:
        show(f"- {' '.join(line.split())}")


def _say_table(table: Path, understood: Sequence[str], count: int, flags: Sequence["Flag"]) -> None:
    say(f"{table}: {count:,} items.")
    for line in understood:
        say(f"  {line}")
    say("Review:" if flags else "Review: nothing to flag.")
    for flag in flags:
        say(f"- {flag.message}")
