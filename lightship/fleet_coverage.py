"""How much evidence the fleet holds for each ship type, and what is missing."""

import polars as pl

from regressions.formula_sums import GROUP_WEIGHTS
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
_GAPS = {"weighed": "weight", "with_kg": "KG", "with_lcg": "LCG", "with_groups": "group weights"}


def coverage_by_type(fleet: pl.DataFrame) -> pl.DataFrame:
    """A row for every type, even one without ships. Only built ships that are not excluded are evidence."""
    length_m = pl.coalesce("lpp_m", "loa_m").filter(_WEIGHED)
    counted = fleet.group_by("ship_type").agg(
        **{name: test.sum() for name, test in _COUNTED.items()},
        shortest_m=length_m.min(),
        longest_m=length_m.max(),
    )
    table = (
        pl.DataFrame({"ship_type": list(SHIP_TYPES)})
        .join(counted, on="ship_type", how="left", maintain_order="left")
        .with_columns(pl.col(*_COUNTED).fill_null(0))
    )
    return table.with_columns(missing=pl.Series([_missing(row) for row in table.iter_rows(named=True)]))


def _missing(counts: dict[str, int]) -> str:
    if not counts["built"]:
        return "No built ships"
    kinds = {
        "no": [words for name, words in _GAPS.items() if not counts[name]],
        "few with": [words for name, words in _GAPS.items() if 0 < counts[name] < _FEW],
    }
    sentence = "; ".join(f"{kind} {_either(words)}" for kind, words in kinds.items() if words)
    return sentence[:1].upper() + sentence[1:]


def _either(words: list[str]) -> str:
    return " or ".join(filter(None, (", ".join(words[:-1]), words[-1])))
