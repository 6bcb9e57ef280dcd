"""The Typer app, to which each command module adds its commands.

Every command module is imported at start-up, so each imports the services inside its functions.
"""

from pathlib import Path
from typing import TYPE_CHECKING

import typer

from lightship.cli.output import say

if TYPE_CHECKING:
    from lightship.services.opening import Services

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)


def services(db: Path | None) -> "Services":
    """The user's database. On first use it is created with the bundled fleet, and calibrated."""
    from lightship.services.opening import open_services

    return open_services(db, say=say)


def existing_services(db: Path | None) -> "Services":
    """As `services`, but a named database that does not exist is refused."""
    from lightship.services.opening import open_existing

    return open_existing(db, say=say)
