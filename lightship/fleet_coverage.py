"""What the fleet holds for each ship type, and what is missing."""

from collections.abc import Mapping

import polars as pl

from regressions.formula_sums import GROUP_WEIGHTS
from warehouse.messages import Message, joined
from warehouse.ship_types import SHIP_TYPES

_FEW = 10

_BUILT = (pl.col("status") == "built") & pl.col("excluded_reason").is_null()
_WEIGHED = _BUILT & pl.col("lightship_t").is_not_null()
_COUNTED = {
    "built": _BUILT,
    "weighed": _WEIGHED,
    "with_kg": _BUILT & pl.col("lightship_kg_m").is_not_null(),
    "with_lcg": _BUILT & pl.col("lightship_lcg_m").is_not_null(),
    "with_groups": _BUILT & pl.any_horizontal(pl.col(GROUP_WEIGHTS).is_not_null()),
    "designs": pl.col("status") == "design",
    "excluded": pl.col("excluded_reason").is_not_null(),
}
_WANTED = {"weighed": "lightship weight", "with_kg": "KG", "with_lcg": "LCG", "with_groups": "group weights"}


def coverage_by_type(fleet: pl.DataFrame) -> pl.DataFrame:
    """Counts for every type, even one without ships. An excluded ship does not count as built."""
    length_m = pl.coalesce("lpp_m", "loa_m").filter(_WEIGHED)
    counted = fleet.group_by("ship_type").agg(
        **{name: test.sum() for name, test in _COUNTED.items()},
        shortest_m=length_m.min(),
        longest_m=length_m.max(),
    )
    return (
        pl.DataFrame({"ship_type": list(SHIP_TYPES)})
        .join(counted, on="ship_type", how="left", maintain_order="left")
        .with_columns(pl.col(*_COUNTED).fill_null(0))
    )


def missing_data(counts: Mapping[str, int]) -> Message:
    """What one row of `coverage_by_type` lacks."""
    if not counts["built"]:
        return Message("no_built_ships", "No built ships.")
    none = [words for name, words in _WANTED.items() if not counts[name]]
    few = [words for name, words in _WANTED.items() if 0 < counts[name] < _FEW]
    return joined(
        Message("none_known", "No {data:or}.", data=none) if none else None,
        Message("few_known", "Few ships with {data:or}.", data=few) if few else None,
    )
