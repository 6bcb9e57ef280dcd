"""What all commands share: the app, the common options, and plain output.

Every command module is imported at start-up, so each imports its heavy dependencies inside its functions.
"""

import json
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from warehouse.store import Store

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)

DbOption = Annotated[
    Path | None,
    typer.Option("--db", help="The database file. Default: LIGHTSHIP_DB, else the user data folder."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def open_store(db: Path | None) -> "Store":
    """The user's database, created with the bundled fleet and calibrated on first use."""
    from lightship.services.opening import open_store

    return open_store(db, say=say)


def show(text: str = "") -> None:
    """A result, on standard output. Control characters in users' text never reach the terminal."""
    print(_CONTROL.sub("�", text))


def say(text: str) -> None:
    """Progress or a message, on standard error."""
    print(_CONTROL.sub("�", text), file=sys.stderr)


def show_json(value: object) -> None:
    print(json.dumps(value, allow_nan=False, default=str))


def show_table(headings: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1) -> None:
    """Aligned columns: the first `left` flush left, the rest flush right. Nothing is read as markup."""
    lines = [list(headings), *([" ".join(cell.split()) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        cells = [c.ljust(widths[i]) if i < left else c.rjust(widths[i]) for i, c in enumerate(line)]
        show("  ".join(cells).rstrip())
