"""A check as data, and the measures of a hull that checks share."""

from collections.abc import Mapping
from dataclasses import dataclass
from dataclasses import field as dataclass_field

import polars as pl

from warehouse.fields import FIELDS
from warehouse.ship_types import SHIP_TYPES

SEA_WATER_T_M3 = 1.025
_LPP_OVER_LOA = 0.94  # about the median of the bundled fleet; stands in where only LOA is known


@dataclass(frozen=True, eq=False)
class Check:
    field: str  # the field that is blamed
    when: pl.Expr
    message: str  # a format string, over the frame's columns and `figures`
    figures: Mapping[str, pl.Expr] = dataclass_field(default_factory=dict)


def sound(name: str) -> pl.Expr:
    """A field's value where it is within its bounds, so that one bad cell gives one error."""
    return pl.col(f"sound_{name}")


LENGTH = pl.col("length")
BEAM, DRAUGHT = sound("beam_m"), sound("draught_m")
TOP_DEPTH = pl.col("top_depth")  # to the highest deck that is given
FAMILY = pl.col("family")


def with_measures(ships: pl.DataFrame) -> pl.DataFrame:
    """The ships, with the columns that the expressions above refer to."""
    families = {name: ship_type.family for name, ship_type in SHIP_TYPES.items()}
    return ships.with_columns(
        pl.when(pl.col(name).is_between(*field.bounds)).then(name).alias(f"sound_{name}")
        for name, field in FIELDS.items()
        if field.bounds
    ).with_columns(
        length=pl.coalesce(sound("lpp_m"), sound("loa_m") * _LPP_OVER_LOA),
        top_depth=pl.max_horizontal(sound("depth_m"), sound("upper_depth_m")),
        family=pl.col("ship_type").replace_strict(families, default=None, return_dtype=pl.String),
    )
