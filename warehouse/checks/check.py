"""A check as data, and the measures of a hull that checks share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import polars as pl

from warehouse.fields import FIELDS
from warehouse.messages import Amount, Message
from warehouse.ship_types import SHIP_TYPES

SEA_WATER_T_M3 = 1.025
_LPP_OVER_LOA = 0.94  # about the median of the bundled fleet; used where only LOA is known


@dataclass(frozen=True, eq=False)
class Check:
    field: str  # the field that the message is about
    when: pl.Expr
    message: Message  # each RowValue in it is filled from the row that fails


class RowValue:
    """A value of a check's message that differs from row to row. `typed` gives it its unit or label."""

    def __init__(self, column: pl.Expr, typed: Callable[[Any], object] = lambda value: value) -> None:
        self.column, self.typed = column, typed


def amount(value: pl.Expr | str, unit: str = "", decimals: int | None = None) -> RowValue:
    """Rounded as it is shown, so that two messages are equal when they read the same."""
    column = pl.col(value) if isinstance(value, str) else value
    rounded = column.round_sig_figs(10) if decimals is None else column.round(decimals)
    return RowValue(rounded, lambda number: Amount(number, unit, decimals))


def metres(value: pl.Expr | str, digits: int = 6) -> RowValue:
    return amount((pl.col(value) if isinstance(value, str) else value).round_sig_figs(digits), "m")


def bounded(name: str) -> pl.Expr:
    """A field's value where it is within its bounds, so that one bad cell gives one error."""
    return pl.col(f"bounded_{name}")


LENGTH = pl.col("length")
BEAM, DRAUGHT = bounded("beam_m"), bounded("draught_m")
TOP_DEPTH = pl.col("top_depth")  # to the highest deck that is given
FAMILY = pl.col("family")


def with_measures(ships: pl.DataFrame) -> pl.DataFrame:
    """The ships, with the columns that the expressions above refer to."""
    families = {name: ship_type.family for name, ship_type in SHIP_TYPES.items()}
    return ships.with_columns(
        pl.when(pl.col(name).is_between(*field.bounds)).then(name).alias(f"bounded_{name}")
        for name, field in FIELDS.items()
        if field.bounds
    ).with_columns(
        length=pl.coalesce(bounded("lpp_m"), bounded("loa_m") * _LPP_OVER_LOA),
        top_depth=pl.max_horizontal(bounded("depth_m"), bounded("upper_depth_m")),
        family=pl.col("ship_type").replace_strict(families, default=None, return_dtype=pl.String),
    )
