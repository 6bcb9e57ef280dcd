"""Commands that calculate designs: estimate, study, curve, compare, report, and enter an inclining result."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lightship.cli import options as opt
from lightship.cli.output import (
    say,
    say_all,
    say_changed,
    say_problems,
    say_questions,
    show,
    show_blocks,
    show_json,
    show_json_list,
    warn,
)
from lightship.cli.spacing import FrameSpacingOption, FrameZeroOption, StationsOption, chosen_spacing
from warehouse.messages import plain_data, render

if TYPE_CHECKING:
    from lightship.present.blocks import Block
    from lightship.revisions import RevisionCheck
    from lightship.services.opening import Services
    from warehouse.reading import Reading, ReadOptions
from lightship.cli.typer_app import app, services


@app.command()
def estimate(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="A design file, a saved or example design, or a table of designs; - for standard input.",
        ),
    ],
    calibration: opt.CalibrationOption = None,
    confidence: opt.ConfidenceOption = 90,
    column: opt.ColumnOption = None,
    unit: opt.UnitOption = None,
    decimal: opt.DecimalOption = None,
    sheet: opt.SheetOption = None,
    ship_type: opt.TypeOption = None,
    type_word: opt.TypeWordOption = None,
    row: opt.RowOption = None,
    encoding: opt.EncodingOption = None,
    mapping: opt.MappingOption = None,
    db: opt.DbOption = None,
    as_json: opt.JsonOption = False,
) -> None:
    """Estimate the weight, KG and LCG of one design, or of each row of a table. No ship is stored."""
    reading_options = column, unit, decimal, sheet, ship_type, encoding, type_word, row
    if not (file == "-" or (Path(file).is_file() and Path(file).suffix.lower() != ".toml")):
        if any((*reading_options, mapping)):
            raise typer.BadParameter(f'"{file}" is not a table, and the reading options are for tables only.')
        _estimate_design(db, file, calibration, confidence, as_json)
        return

    options, opened = opt.read_options(*reading_options), services(db)
    table = _read_table(opened, file, opened.loading.with_mapping(options, mapping))
    estimates = opened.estimates.estimate_table(table, calibration)
    if as_json:
        from lightship.adopted import row_dict

        show_json_list(map(row_dict, estimates))
    else:
        from lightship.present.batch import estimates_table

        show_blocks([estimates_table(list(estimates))])


def _read_table(opened: "Services", file: str, options: "ReadOptions") -> "Reading":
    """A warning on a row that is estimated is left for that row's estimate."""
    from lightship.load_preview import table_warnings
    from warehouse.reading import RefusedFile

    try:
        table = opened.estimates.read_table(opt.table_source(file), options)
        if table.errors:
            raise RefusedFile(table.errors, table.warnings, table.columns)
    except RefusedFile as refusal:
        for note in refusal.columns:
            say(note)
        say_problems(refusal.problems, refusal.warnings)
        say_questions(refusal.questions)
        raise typer.Exit(1) from refusal
    for note in table.columns:
        say(note)
    say_problems([], table_warnings(table))
    return table


def _estimate_design(
    db: Path | None, name: str, calibration_id: int | None, confidence_pct: float, as_json: bool
) -> None:
    opened = services(db)
    with opened.session():
        assessment = opened.estimates.assess(opened.designs.read(name), calibration_id, confidence_pct)
        saved = opened.saved.check_source(name, None, calibration_id, assessment)
    if as_json:
        show_json([assessment.to_dict() | {"saved_results": plain_data(saved)}])
    else:
        from lightship.present.overview import estimate_overview

        show_blocks([*_changes_since_saving(saved), *estimate_overview(assessment)])


def _changes_since_saving(saved: "RevisionCheck | None") -> list["Block"]:
    """The saved results beside today's, if the design is a saved one and they differ."""
    if saved is None:
        return []
    from lightship.present.revisions import revision_blocks

    return list(revision_blocks(saved))


@app.command()
def study(
    design: opt.DesignArgument,
    revision: opt.RevisionOption = None,
    calibration: opt.CalibrationOption = None,
    confidence: opt.ConfidenceOption = 90,
    as_json: opt.JsonOption = False,
    db: opt.DbOption = None,
) -> None:
    """Calculate a design's items, totals, margins, deadweight and balance, and review them."""
    from lightship.present.overview import study_overview

    opened = services(db)
    result = opened.estimates.assess(opened.designs.read(design, revision), calibration, confidence)
    saved = opened.saved.check_source(design, revision, calibration, result)
    if not result.design.items:
        say("The design has no items. `lightship new` writes a breakdown; `lightship estimate` needs none.")
    if as_json:
        show_json(result.study_dict() | {"saved_results": plain_data(saved)})
    else:
        show_blocks([*_changes_since_saving(saved), *study_overview(result)])


@app.command()
def curve(
    design: opt.DesignArgument,
    stations: StationsOption = None,
    frame_spacing: FrameSpacingOption = None,
    frame_zero: FrameZeroOption = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="PATH", help="A .csv or .xlsx to write.")
    ] = None,
    revision: opt.RevisionOption = None,
    calibration: opt.CalibrationOption = None,
    overwrite: opt.OverwriteOption = False,
    as_json: opt.JsonOption = False,
    db: opt.DbOption = None,
) -> None:
    """Give the lightship's weight curve by station or by frame, and its radii of gyration."""
    from lightship.present.weight_curve import curve_blocks, curve_notes

    spacing, opened = chosen_spacing(stations, frame_spacing, frame_zero), services(db)
    assessment = opened.estimates.assess(opened.designs.read(design, revision), calibration)
    found = assessment.weight_curve
    if output:
        opened.reports.write_curve(found, spacing, output, overwrite=overwrite)
    if as_json:
        show_json(found.to_dict(spacing))
    elif output:
        show(str(output))
    else:
        show_blocks(curve_blocks(assessment, spacing))
    for note in curve_notes(found, found.distribution(spacing)) if output or as_json else ():
        say(note)


@app.command()
def compare_designs(
    designs: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE|NAME...", help="Two or more designs. NAME@2 is revision 2 of a saved one."
        ),
    ],
    every_row: Annotated[
        bool, opt.option("--all", None, "Show every item, and the rows that are equal too.")
    ] = False,
    calibration: opt.CalibrationOption = None,
    as_json: opt.JsonOption = False,
    db: opt.DbOption = None,
) -> None:
    """Show designs or revisions side by side: their figures, and the effect of each change of an item."""
    from lightship.present.comparison import MOST_ITEMS, comparison_tables

    if len(set(designs)) < 2:
        raise typer.BadParameter("Name two or more different designs.")
    opened = services(db)
    comparison = opened.estimates.compare({name: opened.designs.read(name) for name in designs}, calibration)
    if as_json:
        show_json(comparison.to_dict())
    elif tables := comparison_tables(
        comparison, differences_only=not every_row, most_items=None if every_row else MOST_ITEMS
    ):
        show_blocks(tables)
    else:
        show("No figure differs.")


@app.command()
def report(
    design: opt.DesignArgument,
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            help="A .pdf or .xlsx to write. May be repeated. Default: both, here, under the design's name.",
        ),
    ] = None,
    revision: opt.RevisionOption = None,
    calibration: opt.CalibrationOption = None,
    confidence: opt.ConfidenceOption = 90,
    short: Annotated[
        bool, opt.option("--short", None, "Write the short form of the PDF, of about four pages.")
    ] = False,
    baseline: opt.BaselineOption = None,
    stations: StationsOption = None,
    frame_spacing: FrameSpacingOption = None,
    frame_zero: FrameZeroOption = None,
    overwrite: opt.OverwriteOption = False,
    db: opt.DbOption = None,
) -> None:
    """Write a design's weight study as a PDF, and as a workbook with live formulas."""
    from lightship.services.reports import default_paths

    spacing = chosen_spacing(stations, frame_spacing, frame_zero)
    opened, paths = services(db), output or default_paths(design)
    read, saved = opened.designs.read(design, revision), opened.reports.saved_revision(design, revision)
    written = opened.reports.write(
        read,
        paths,
        calibration,
        confidence,
        overwrite=overwrite,
        short=short,
        revision=saved,
        warn=warn,
        spacing=spacing,
        history=opened.saved.history_of_source(design, revision, baseline),
    )
    for path in written:
        show(str(path))
    if changes := _changes_since_saving(opened.saved.check_source(design, revision, calibration)):
        from lightship.render.terminal import terminal_text

        say(f"{terminal_text(changes)}\nThe report shows today's results.")


@app.command()
def inclining(
    design: opt.DesignArgument,
    values: Annotated[
        list[str],
        typer.Argument(
            metavar="FIELD=VALUE...",
            help="As measured: lightship_t, lightship_kg_m, lightship_lcg_m. Other fields may follow.",
        ),
    ],
    revision: opt.RevisionOption = None,
    calibration: opt.CalibrationOption = None,
    against: Annotated[
        str | None,
        opt.option(
            "--against", "SHIP", "Check the limits against this lead ship, or ship before alteration."
        ),
    ] = None,
    dry_run: opt.DryRunOption = False,
    as_json: opt.JsonOption = False,
    db: opt.DbOption = None,
) -> None:
    """Compare an inclining result with its design, and add the ship to the reference fleet."""
    from lightship.present.inclining import inclining_table, limit_blocks
    from warehouse.fields import FIELDS

    measured, opened = opt.fields(values), services(db)
    assessment = opened.estimates.assess(opened.designs.read(design, revision), calibration)
    entered = opened.inclining.enter(assessment, measured, dry_run=dry_run, against=against)
    if as_json:
        show_json(entered.to_dict())
    else:
        show_blocks([inclining_table(assessment, entered.results), *limit_blocks(entered.limits)])
    if entered.left_out:
        labels = render([FIELDS[name].term for name in entered.left_out], style="lower")
        say(f"These values are only assumed in the design, so the ship does not get them: {labels}.")
    if entered.added and entered.added.change_id:
        say_all("Warning", entered.added.warnings)
        say(f'"{entered.ship["name"]}" is now reference ship #{entered.added.ship_id}.')
        say_changed(entered.added.change_id)
    else:
        say("Dry run, nothing stored.")
