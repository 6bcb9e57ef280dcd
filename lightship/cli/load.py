"""Commands that create the database and load ships into it."""

import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lightship.cli import options as opt
from lightship.cli.output import say, say_changed, say_problems, say_questions, show, show_blocks, show_json
from lightship.cli.typer_app import app, services
from warehouse.messages import Count

if TYPE_CHECKING:
    from lightship.services.loading import LoadResult
    from warehouse.reading import Reading

_MOST_UPDATES = 30


@app.command()
def init(
    empty: Annotated[bool, opt.option("--empty", None, "Leave out the bundled fleet.")] = False,
    db: opt.DbOption = None,
) -> None:
    """Create the database. Most other commands do this too, on first use."""
    from lightship.services.opening import Services, open_services

    if Services(db).exists():
        say("The database exists already, and is kept as it is.")
    opened = open_services(db, empty=empty)
    show(f"{opened.path}: {Count(opened.fleet.ships().height, 'ship')}")


@app.command()
def load(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...", help="CSV, TSV, xlsx, xls, ods, Parquet or JSON; - for standard input."
        ),
    ],
    dry_run: opt.DryRunOption = False,
    skip_invalid: Annotated[
        bool, opt.option("--skip-invalid", None, "Load the valid rows even if others have errors.")
    ] = False,
    overwrite: Annotated[
        bool,
        opt.option("--overwrite", None, "Take the file's values even where the stored ones look better."),
    ] = False,
    column: opt.ColumnOption = None,
    unit: opt.UnitOption = None,
    decimal: opt.DecimalOption = None,
    sheet: opt.SheetOption = None,
    ship_type: opt.TypeOption = None,
    type_word: opt.TypeWordOption = None,
    row: opt.RowOption = None,
    encoding: opt.EncodingOption = None,
    mapping: opt.MappingOption = None,
    save_mapping: Annotated[
        str | None, opt.option("--save-mapping", "NAME", "Save the reading options for the next time.")
    ] = None,
    as_json: opt.JsonOption = False,
    db: opt.DbOption = None,
) -> None:
    """Add or update reference ships. Either all the files are loaded, or none."""
    from lightship.services.loading import LoadRefused, UnreadableFiles

    options = opt.read_options(column, unit, decimal, sheet, ship_type, encoding, type_word, row)
    if save_mapping is not None and not save_mapping.strip():
        raise typer.BadParameter("A mapping needs a name.", param_hint="--save-mapping")
    loading = services(db).loading
    options, sources = (
        loading.with_mapping(options, mapping),
        list(map(opt.table_source, dict.fromkeys(files))),
    )
    announce = partial(_announce, as_json=as_json)
    try:
        result = loading.load_files(
            sources,
            options,
            dry_run=dry_run,
            skip_invalid=skip_invalid,
            overwrite=overwrite,
            on_read=_say_columns,
            before_storing=announce,
        )
        if result.rejected and not skip_invalid:  # a dry run ends as the real load would
            raise LoadRefused(result)
    except LoadRefused as refusal:
        _show_refusal(refusal.result, can_skip=not isinstance(refusal, UnreadableFiles), as_json=as_json)
        raise typer.Exit(1) from None
    if dry_run:
        announce(result)
        say_questions(result.questions)
    _show_load(result, as_json=as_json)
    if save_mapping and dry_run:
        say("A dry run saves no mapping.")
    elif save_mapping:
        say(loading.save_mapping(save_mapping, options))
    if result.change_id and result.added + result.updated:
        say_changed(result.change_id)


@app.command()
def mappings(
    delete: Annotated[str | None, opt.option("--delete", "NAME", "Delete this mapping.")] = None,
    as_json: opt.JsonOption = False,
    db: opt.DbOption = None,
) -> None:
    """List the reading options that were saved with load --save-mapping."""
    from lightship.present.fleet import mapping_list

    loading = services(db).loading
    if delete is not None:
        loading.delete_mapping(delete)
        say(f'Deleted the mapping "{delete}".')
    saved = loading.mappings()
    if as_json:
        show_json({name: options.to_dict() for name, options in saved.items()})
    elif saved:
        show_blocks([mapping_list(saved)])
    else:
        say("No mappings are saved. Save one with `lightship load FILE --save-mapping NAME`.")


def _say_columns(reading: "Reading") -> None:
    say(f"{reading.source}:")
    for note in reading.columns:
        say(f"  {note}")


def _announce(result: "LoadResult", *, as_json: bool) -> None:
    """All that the user should know before the load is stored."""
    say_problems(result.rejected, result.warnings, "Skipped")
    if not result.updated:
        return
    from lightship.present.loading import changes_by_field, some_changes
    from lightship.render.terminal import terminal_text

    if as_json:
        say(terminal_text([changes_by_field(result)]))
    else:
        show_blocks([changes_by_field(result), some_changes(result, _MOST_UPDATES)])
        sys.stdout.flush()


def _show_load(result: "LoadResult", *, as_json: bool) -> None:
    if as_json:
        show_json(result.to_dict())
        return
    summary = f"{result.added:,} added, {result.updated:,} updated, {result.unchanged:,} unchanged"
    if result.rejected:
        summary += f"; {Count(len(result.rejected), 'error')} skipped"
    show(f"{summary}." if result.change_id else f"Dry run, nothing stored: {summary}.")


def _show_refusal(result: "LoadResult", *, can_skip: bool, as_json: bool) -> None:
    say_problems(result.rejected, result.warnings)
    say(f"Nothing was loaded: {Count(len(result.rejected), 'error')}.")
    if can_skip:
        say("Correct the file, or load the other rows with --skip-invalid.")
    say_questions(result.questions)
    if as_json:
        nothing = result.differences.clear()
        show_json(replace(result, added=0, updated=0, unchanged=0, differences=nothing).to_dict())
