"""The options that choose ships, shared by `calibrate` and `fit`."""

from typing import Annotated, Any

import typer


def _option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


Types = Annotated[list[str] | None, _option("--type", "TYPE", "A ship type. May be repeated.")]
Least = Annotated[list[str] | None, _option("--min", "FIELD=VALUE", "At least, such as lpp_m=150.")]
Most = Annotated[list[str] | None, _option("--max", "FIELD=VALUE", "At most, such as year_built=2015.")]
With = Annotated[
    list[str] | None, _option("--feature", "WORD", "Only ships with this feature. May be repeated.")
]
Without = Annotated[list[str] | None, _option("--without", "WORD", "Only ships without it. May be repeated.")]
MinConfidence = Annotated[
    str | None,
    _option("--min-confidence", "high|medium|low", "Only ships whose source is at least this good."),
]
IncludeDesigns = Annotated[bool, typer.Option("--include-designs", help="Fit on design studies too.")]
