"""The command line: a thin shell over the library."""

import atexit
import gc
import io
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from lightship import __version__
from lightship.cli.common import DbOption, app, say, show
from warehouse.errors import LightshipError

# Each module adds its commands to the app; this is their order in the help.
for _module in ("serve", "fleet", "calibrate", "estimate", "study", "report", "formulas", "keeping"):
    import_module(f"lightship.cli.{_module}")


def _version(asked: bool) -> None:
    if asked:
        show(f"lightship {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    db: DbOption = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Lightship weight and centre of gravity: load reference ships, recalibrate, estimate a new design."""
    if db:
        os.environ["LIGHTSHIP_DB"] = str(db)


def main() -> None:
    # Sweeping the libraries' objects for garbage, as they load and at exit, slows every short command.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # so does looking for plugins
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console without Δ is no reason to fail
    try:
        app(prog_name="lightship")
    except LightshipError as error:
        say(str(error))
        sys.exit(1)
