"""The entry point of the `lightship` command."""

import atexit
import gc
import io
import os
import sys
from copy import copy
from importlib import import_module
from typing import Annotated

import typer

from lightship.cli.options import DbOption
from lightship.cli.output import say, show
from lightship.cli.typer_app import app
from lightship.version import __version__
from warehouse.errors import LightshipError

# Each module adds its commands to the app; this is their order in the help.
for _module in (
    "serve",
    "load",
    "fleet",
    "calibrate",
    "estimate",
    "designs",
    "saved_designs",
    "formulas",
    "define",
    "backup",
):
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


def _app_for(arguments: list[str]) -> typer.Typer:
    """The app with only the command that is asked for, because Typer is slow to build them all."""
    asked = [
        one for one in app.registered_commands if one.callback and [one.callback.__name__] == arguments[:1]
    ]
    reduced = copy(app)
    reduced.registered_commands = asked or app.registered_commands
    return reduced


def main() -> None:
    # Collecting garbage while the libraries load, and at exit, would slow every short command.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # looking for plugins is slow too
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a file or a pipe its code page, which has no Δ. Some consoles have none either.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        _app_for(sys.argv[1:])(prog_name="lightship")
    except LightshipError as error:
        say(str(error))
        sys.exit(1)
