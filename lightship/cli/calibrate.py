"""Commands that make, show, compare and activate calibrations, and fit power laws."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lightship.cli import ship_choice as choice
from lightship.cli.common import DbOption, JsonOption, app, open_store, say, show_json
from lightship.cli.typed import typed_limits, typed_types
from warehouse.messages import plain_data

if TYPE_CHECKING:
    from regressions.settings import Settings

CalibrationId = Annotated[int, typer.Argument(metavar="ID", help="A number from `lightship calibrations`.")]


@app.command()
def calibrate(
    context: typer.Context,
    ship_types: choice.Types = None,
    alone: Annotated[bool, typer.Option("--alone", help="Let no other type lend its evidence.")] = False,
    least: choice.Least = None,
    most: choice.Most = None,
    with_features: choice.With = None,
    without_features: choice.Without = None,
    min_confidence: choice.MinConfidence = None,
    include_designs: choice.IncludeDesigns = False,
    formulas: Annotated[
        list[str] | None,
        typer.Option("--formula", metavar="ID", help="Fit only this formula. May be repeated."),
    ] = None,
    fix: Annotated[
        list[str] | None,
        typer.Option("--fix", metavar="ID.NAME[=X]", help="Hold a coefficient, as published or at X."),
    ] = None,
    free: Annotated[
        list[str] | None,
        typer.Option(
            "--free", metavar="ID.NAME", help="Refit this coefficient, and hold its formula's others."
        ),
    ] = None,
    shrinkage: Annotated[
        float, typer.Option(min=0, metavar="X", help="The pull toward the published values; 0 for none.")
    ] = 1.0,
    label: Annotated[str, typer.Option(metavar="TEXT", help="A name to remember it by.")] = "",
    db: DbOption = None,
    as_json: JsonOption = False,
) -> None:
    """Validate the formulas and models, refit them, store the result, and print the ranking.

    The filters apply to the types named by --type, or to all. Other types still lend their evidence.
    """
    from lightship import calibration
    from lightship.cli.calibrate_text import show_calibration
    from lightship.services import opening

    settings = _settings(context, fixed=dict(map(_fixed, fix or ())))
    store = opening.open_store(db, calibrated=False)
    with _progress_bar() as progress:
        made = calibration.calibrate(store, settings, label=label, progress=progress)
    say(f"Stored as calibration {made.id}, which is now the active one.")
    if as_json:
        show_json(made.to_dict(settings.ship_types))
    else:
        show_calibration(made, settings.ship_types)


@app.command()
def calibrations(db: DbOption = None, as_json: JsonOption = False) -> None:
    """List the stored calibrations."""
    from lightship.calibration import all_calibrations
    from lightship.cli.calibrate_text import show_list

    found = all_calibrations(open_store(db))
    if as_json:
        show_json([one.summary() for one in found])
    elif found:
        show_list(found)
    else:
        say("There is no calibration yet. Make one with `lightship calibrate`.")


@app.command()
def calibration(
    calibration_id: Annotated[
        int | None, typer.Argument(metavar="[ID]", help="Default: the active one.")
    ] = None,
    ship_types: choice.Types = None,
    model: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="With --type: this model's coefficients and each ship's residual."),
    ] = None,
    db: DbOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show a stored calibration: its ranking, or one model in detail."""
    from lightship.calibration import stored_calibration
    from lightship.cli.calibrate_text import show_calibration, show_model

    types = typed_types(ship_types)
    if model and len(types) != 1:
        raise typer.BadParameter("Name one ship type with --type.", param_hint="--model")
    found = stored_calibration(open_store(db), calibration_id)
    details = found.details(types[0], model) if model else []
    if as_json:
        show_json([one.to_dict() for one in details] if model else found.to_dict(types))
    elif model:
        for one in details:
            show_model(one)
    else:
        show_calibration(found, types)


@app.command()
def compare(
    first: CalibrationId, second: CalibrationId, db: DbOption = None, as_json: JsonOption = False
) -> None:
    """Set two calibrations' errors side by side."""
    from lightship import calibration
    from lightship.cli.calibrate_text import show_comparison

    store = open_store(db)
    pair = [calibration.stored_calibration(store, one) for one in (first, second)]
    differences = calibration.compare(*pair)
    if as_json:
        show_json(
            {
                "first": pair[0].summary(),
                "second": pair[1].summary(),
                "scores": list(map(plain_data, differences)),
            }
        )
    else:
        show_comparison(pair, differences)


@app.command()
def activate(calibration_id: CalibrationId, db: DbOption = None) -> None:
    """Make an earlier calibration the one that estimates use."""
    open_store(db).activate_calibration(calibration_id)
    say(f"Calibration {calibration_id} is now the active one.")


@app.command()
def fit(
    context: typer.Context,
    target: Annotated[str, typer.Argument(metavar="FIELD", help="The field to predict.")],
    predictors: Annotated[list[str], typer.Argument(metavar="ON...", help="The fields to predict it from.")],
    ship_types: choice.Types = None,
    least: choice.Least = None,
    most: choice.Most = None,
    with_features: choice.With = None,
    without_features: choice.Without = None,
    min_confidence: choice.MinConfidence = None,
    include_designs: choice.IncludeDesigns = False,
    db: DbOption = None,
    as_json: JsonOption = False,
) -> None:
    """Fit a power law of any field on any others. It is shown, and not stored."""
    from lightship.calibration import fit_power_law
    from lightship.cli.calibrate_text import show_power_law

    law = fit_power_law(open_store(db), target, predictors, _settings(context))
    if as_json:
        show_json(law.to_dict())
    else:
        show_power_law(law)


def _settings(context: typer.Context, **others: Any) -> "Settings":
    """From the command's options, which are named as the settings are."""
    from regressions.settings import Settings

    given = {name: value for name, value in context.params.items() if name in Settings.__dataclass_fields__}
    chosen: dict[str, Any] = {
        name: list(v) if isinstance(v, tuple) else v for name, v in given.items() if v is not None
    }
    chosen |= {name: typed_limits(chosen.get(name, ())) for name in ("least", "most")}
    chosen["ship_types"] = typed_types(chosen.get("ship_types"))
    return Settings(**chosen, **others)


def _fixed(text: str) -> tuple[str, float | None]:
    name, equals, value = text.partition("=")
    try:
        return name.strip(), float(value) if equals else None
    except ValueError:
        raise typer.BadParameter(
            f'"{value}" is not a number; write it like 1.36.', param_hint="--fix"
        ) from None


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
