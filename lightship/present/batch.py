"""The estimates of many designs, with the same columns in the terminal, a grid and a workbook."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

import polars as pl

from lightship.estimate.results import Estimate
from lightship.formatting import rounded_estimate
from lightship.present.blocks import Line, Table, number
from lightship.present.estimate import footnote, quoted_pct
from regressions.model_ids import model_label
from warehouse.messages import Message, Surface, render
from warehouse.ship_types import SHIP_TYPES

FIGURES = {  # headings, with their decimals
    f"{name}{end} ({unit})": decimals
    for name, unit, decimals in (("Lightship", "t", 0), ("KG", "m", 2), ("LCG", "m", 2))
    for end in ("", ", low", ", high")
} | {"Weight, mean error (%)": 1}
INTERVAL_NOTE = "Low to high is the 90 % interval. The mean error allows for what each design does not give."

_SCHEMA = {
    **dict.fromkeys(("Design", "Type"), pl.String),
    **dict.fromkeys(FIGURES, pl.Float64),
    **{"Weight model": pl.String, "Ships": pl.Int64, "Warnings": pl.String},
}
_Figure = tuple[float | None, int]  # rounded, and its decimals
_Row = tuple[str, str, list[_Figure], str, int, str]


def estimates_table(estimates: Iterable[Estimate]) -> Table:
    """A line for each design. Each distinct warning is written once, as a footnote."""
    indices: dict[Message, int] = {}

    def mark(warning: Message) -> str:
        return f"({indices.setdefault(warning, len(indices) + 1)})"

    lines = [
        Line([name, kind, *(number(*figure) for figure in figures), model, number(ships, 0), marks])
        for name, kind, figures, model, ships, marks in _rows(estimates, mark)
    ]
    notes = [footnote(index, warning) for warning, index in indices.items()]
    return Table("", list(_SCHEMA), lines, notes=[INTERVAL_NOTE, *notes])


def estimates_frame(estimates: Iterable[Estimate]) -> pl.DataFrame:
    """The columns of `estimates_table` as a frame, with the warnings in full."""
    in_full = cache(lambda warning: render(warning, Surface.REPORT))
    rows = [
        (name, kind, *(value for value, _ in figures), *rest)
        for name, kind, figures, *rest in _rows(estimates, in_full)
    ]
    return pl.DataFrame(rows, _SCHEMA, orient="row")


def estimates_workbook(table: pl.DataFrame) -> bytes:
    """The frame as an xlsx file. Names stay text, as in the fleet's export."""
    from warehouse.export import workbook_bytes

    return workbook_bytes({"Estimates": table})


def _rows(estimates: Iterable[Estimate], worded: Callable[[Message], str]) -> Iterator[_Row]:
    label = cache(model_label)
    for position, one in enumerate(estimates, 1):
        figures: list[_Figure] = [
            (None, 0) if value is None else rounded_estimate(target, value)
            for target, prediction in one.predictions.items()
            for value in (prediction.value, prediction.low, prediction.high)
        ]
        error_pct = quoted_pct(one.accuracy())
        figures.append((error_pct and round(error_pct, 1), 1))
        name, kind, weight = (
            one.name or f"Design {position}",
            SHIP_TYPES[one.ship_type].label,
            one.lightship_t,
        )
        scaled = one.parent and weight.evidence == "parent"
        model = f"Scaled from {one.parent.name}" if one.parent and scaled else label(weight.model)
        yield name, kind, figures, model, weight.ships, " ".join(map(worded, one.warnings))
