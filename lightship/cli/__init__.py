"""The command line. It reads arguments, calls the services, and prints what `present` builds."""

from lightship.cli.entry import app, main

__all__ = ["app", "main"]
