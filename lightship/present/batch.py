"""The estimates of many designs as one table, and as a workbook."""

from collections.abc import Iterable

import polars as pl

from lightship.estimate.results import Estimate
from lightship.formatting import estimated
from regressions.model_ids import model_label
from warehouse.export import workbook_bytes
from warehouse.ship_types import SHIP_TYPES

FIGURES = {  # headings, with their decimals
    f"{name}{end} ({unit})": decimals
    for name, unit, decimals in (("Lightship", "t", 0), ("KG", "m", 2), ("LCG", "m", 2))
    for end in ("", ", low", ", high")
}
_SCHEMA = {
    **dict.fromkeys(("Design", "Type"), pl.String),
    **dict.fromkeys(FIGURES, pl.Float64),
    **{"Weight model": pl.String, "Ships": pl.Int64, "Warnings": pl.String},
}


def estimate_table(estimates: Iterable[Estimate]) -> pl.DataFrame:
    """Rounded as everywhere else. Low to high is the 90 % interval."""
    rows = [
        (
            one.name or f"Design {position}",
            SHIP_TYPES[one.ship_type].label,
            *(
                figure and float(estimated(target, figure).replace(",", ""))
                for target, prediction in one.predictions.items()
                for figure in (prediction.value, prediction.low, prediction.high)
            ),
            model_label(one.lightship_t.model),
            one.lightship_t.ships,
            " ".join(one.warnings),
        )
        for position, one in enumerate(estimates, 1)
    ]
    return pl.DataFrame(rows, _SCHEMA, orient="row")


def estimate_workbook(table: pl.DataFrame) -> bytes:
    """Names stay text, as in the fleet's export."""
    return workbook_bytes({"Estimates": table})
