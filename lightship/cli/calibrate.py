"""Commands that make, show, compare and activate calibrations, and fit power laws."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lightship.cli import options as opt
from lightship.cli.output import say, show, show_blocks, show_json
from lightship.cli.typer_app import app, services

if TYPE_CHECKING:
    from lightship.calibration import Calibration
    from regressions.settings import Settings

CalibrationId = Annotated[int, typer.Argument(metavar="ID", help="A number from `lightship calibrations`.")]


def _shrinkage(typed: str | float) -> float:
    if (shrinkage := opt.number(typed)) < 0:
        raise typer.BadParameter("Give zero or more.")
    return shrinkage


@app.command()
def calibrate(
    ship_types: opt.TypesOption = None,
    alone: Annotated[bool, opt.option("--alone", None, "Use no ships of other types.")] = False,
    least: opt.LeastOption = None,
    most: opt.MostOption = None,
    with_features: opt.WithOption = None,
    without_features: opt.WithoutOption = None,
    min_confidence: opt.MinConfidenceOption = None,
    include_designs: opt.IncludeDesignsOption = False,
    formulas: Annotated[
        opt.Words, opt.option("--formula", "ID", "Fit only this formula. May be repeated.")
    ] = None,
    fix: Annotated[
        opt.Words, opt.option("--fix", "ID.NAME[=X]", "Keep a coefficient at its published value, or at X.")
    ] = None,
    free: Annotated[
        opt.Words, opt.option("--free", "ID.NAME", "Refit this coefficient, and no other of its formula.")
    ] = None,
    shrinkage: Annotated[
        float,
        opt.option(
            "--shrinkage", "X", "The pull toward the published values; 0 for none.", parser=_shrinkage
        ),
    ] = 1.0,
    label: Annotated[str, opt.option("--label", "TEXT", "A name for this calibration.")] = "",
    db: opt.DbOption = None,
    as_json: opt.JsonOption = False,
) -> None:
    """Validate the formulas and models, refit them, store the result, and print the ranking.

    The filters apply to the types named by --type, or to all. Ships of other types are still used.
    """
    from lightship.services.opening import open_services

    ships = _chosen_ships(
        ship_types, least, most, with_features, without_features, min_confidence, include_designs
    )
    settings = replace(
        ships, alone=alone, formulas=formulas or [], fixed=_fixed(fix), free=free or [], shrinkage=shrinkage
    )
    calibrations = open_services(db, calibrated=False).calibrations
    with _progress_bar() as progress:
        made = calibrations.calibrate(settings, label=label, progress=progress)
    say(f"Stored as calibration {made.id}, which is now the active one.")
    _show_calibration(made, settings.ship_types, as_json)


@app.command()
def calibrations(db: opt.DbOption = None, as_json: opt.JsonOption = False) -> None:
    """List the stored calibrations."""
    from lightship.calibration import NO_CALIBRATION
    from lightship.present.calibration import calibration_list

    found = services(db).calibrations.all()
    if as_json:
        show_json([one.summary() for one in found])
    elif found:
        show_blocks([calibration_list(found)])
    else:
        say(NO_CALIBRATION)


@app.command()
def calibration(
    calibration_id: Annotated[
        int | None, typer.Argument(metavar="[ID]", help="Default: the active one.")
    ] = None,
    ship_types: opt.TypesOption = None,
    model: Annotated[
        str | None,
        opt.option("--model", "NAME", "With --type: this model's coefficients, and each ship's error."),
    ] = None,
    db: opt.DbOption = None,
    as_json: opt.JsonOption = False,
) -> None:
    """Show a stored calibration: its ranking, or one model in detail."""
    from lightship.present.calibration import model_overview

    types = opt.ship_types(ship_types)
    if model and len(types) != 1:
        raise typer.BadParameter("Name one ship type with --type.", param_hint="--model")
    found = services(db).calibrations.get(calibration_id)
    if not model:
        _show_calibration(found, types, as_json)
    elif as_json:
        show_json([one.to_dict() for one in found.details(types[0], model)])
    else:
        show_blocks(block for one in found.details(types[0], model) for block in model_overview(one))


@app.command()
def equations(
    ship_types: opt.TypesOption = None,
    design: Annotated[
        str | None, opt.option("--design", "DESIGN", "Start from this design's particulars and type.")
    ] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="PATH", help="The .xlsx to write.")
    ] = Path("equations.xlsx"),
    calibration: opt.CalibrationOption = None,
    overwrite: opt.OverwriteOption = False,
    db: opt.DbOption = None,
) -> None:
    """Write the calibrated equations and their coefficients to a workbook of live formulas."""
    types, opened = opt.ship_types(ship_types), services(db)
    read = None if design is None else opened.designs.read(design)
    opened.calibrations.write_workbook(output, calibration, types, read, overwrite=overwrite)
    show(str(output))


@app.command()
def compare(
    first: CalibrationId, second: CalibrationId, db: opt.DbOption = None, as_json: opt.JsonOption = False
) -> None:
    """Show the errors of two calibrations side by side."""
    from lightship.present.calibration import calibration_comparison

    comparison = services(db).calibrations.compare(first, second)
    if as_json:
        show_json(comparison.to_dict())
    else:
        show_blocks([calibration_comparison(*comparison)])


@app.command()
def activate(calibration_id: CalibrationId, db: opt.DbOption = None) -> None:
    """Choose the calibration that estimates use."""
    services(db).calibrations.activate(calibration_id)
    say(f"Calibration {calibration_id} is now the active one.")


@app.command()
def fit(
    target: Annotated[str, typer.Argument(metavar="FIELD", help="The field to predict.")],
    predictors: Annotated[list[str], typer.Argument(metavar="ON...", help="The fields to predict it from.")],
    ship_types: opt.TypesOption = None,
    least: opt.LeastOption = None,
    most: opt.MostOption = None,
    with_features: opt.WithOption = None,
    without_features: opt.WithoutOption = None,
    min_confidence: opt.MinConfidenceOption = None,
    include_designs: opt.IncludeDesignsOption = False,
    keep: Annotated[
        str | None, opt.option("--keep", "ID", "Store it as an own formula with this id.")
    ] = None,
    db: opt.DbOption = None,
    as_json: opt.JsonOption = False,
) -> None:
    """Fit a power law of any field on any others. It is stored only with --keep."""
    from lightship.cli.define import say_change
    from lightship.present.fits import power_law_overview

    ships = _chosen_ships(
        ship_types, least, most, with_features, without_features, min_confidence, include_designs
    )
    opened = services(db)
    law = opened.calibrations.fit_power_law(target, predictors, ships)
    kept = None if keep is None else opened.formulas.keep(law, keep)
    if as_json:
        show_json(law.to_dict() | {"kept": kept and kept.to_dict()})
    else:
        show_blocks(power_law_overview(law))
    if kept:
        say_change(kept)


def _chosen_ships(
    ship_types: opt.Words,
    least: opt.Words,
    most: opt.Words,
    with_features: opt.Words,
    without_features: opt.Words,
    min_confidence: str | None,
    include_designs: bool,
) -> "Settings":
    from regressions.settings import Settings

    return Settings(
        ship_types=opt.ship_types(ship_types),
        least=opt.limits(least),
        most=opt.limits(most),
        with_features=with_features or [],
        without_features=without_features or [],
        min_confidence=min_confidence,
        include_designs=include_designs,
    )


def _fixed(words: opt.Words) -> dict[str, float | None]:
    """A coefficient without a value is kept as published."""
    split = [word.partition("=") for word in words or ()]
    return {name.strip(): opt.number(value) if equals else None for name, equals, value in split}


def _show_calibration(shown: "Calibration", ship_types: list[str], as_json: bool) -> None:
    from lightship.present.calibration import calibration_overview

    if as_json:
        show_json(shown.to_dict(ship_types))
    else:
        show_blocks(calibration_overview(shown, ship_types))


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None]]:
    from rich.console import Console
    from rich.progress import Progress

    if not sys.stderr.isatty():
        yield lambda done, steps: say(f"Calibrating [{'#' * done}{'.' * (steps - done)}] {done}/{steps}")
        return
    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Calibrating", total=None)
        yield lambda done, steps: bar.update(task, completed=done, total=steps)
