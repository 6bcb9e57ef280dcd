"""The reference ships that are most like a design, with their weights scaled to it."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from lightship.estimate.results import Estimate
from warehouse.fields import Ship
from warehouse.ship_types import SHIP_TYPES

# How ships are compared: each field, and the power that makes it a length.
_AS_LENGTH = {
    **dict.fromkeys(("lpp_m", "loa_m", "beam_m", "depth_m", "upper_depth_m", "draught_m"), 1.0),
    **dict.fromkeys(("deadweight_t", "cargo_volume_m3", "teu"), 1 / 3),
    **dict.fromkeys(("power_kw", "bollard_pull_t"), 1 / 4),
}
_FEATURE_DISTANCE = 0.02  # of each feature that only one of two ships has
_FEWEST_SHARED = 3
_FEWEST_OF_TYPE = 3


@dataclass(frozen=True)
class SimilarShip:
    ship_id: int
    ship: Ship
    difference_pct: float  # root mean square, over the dimensions that both give
    scaled_t: float | None  # its lightship, scaled to the design by L·B·D to the same deck
    of_type: bool = True  # and not only of the design's family


def similar_ships(estimate: Estimate, fleet: pl.DataFrame, count: int = 8) -> list[SimilarShip]:
    """Of the design's type, nearest first; then of its family, if its type has too few weights."""
    design, family = estimate.particulars, SHIP_TYPES[estimate.ship_type].family
    gaps = [power * (pl.col(n) / float(v)).log() for n, power in _AS_LENGTH.items() if (v := design.get(n))]
    if not gaps:
        return []
    words = [word for word in str(design.get("features") or "").split(";") if word]
    features = pl.col("features").str.split(";").fill_null([])
    unlike = features.list.set_symmetric_difference(pl.lit(words, pl.List(pl.String))).list.len()
    ranked = (
        fleet.filter(
            pl.col("ship_type").is_in([name for name, kind in SHIP_TYPES.items() if kind.family == family]),
            pl.sum_horizontal(gap.is_not_null() for gap in gaps) >= min(_FEWEST_SHARED, len(gaps)),
        )
        .with_columns(difference=pl.mean_horizontal(gap**2 for gap in gaps).sqrt())
        .sort(pl.col("difference") + _FEATURE_DISTANCE * unlike, "ship_id")
    )
    own, weighed = pl.col("ship_type") == estimate.ship_type, pl.col("lightship_t").is_not_null()
    built = pl.col("status") == "built"
    # The nearest ship that can be a parent, and the nearest inclined one, are shown however far they are.
    parents = ranked.filter(own, weighed, built)
    kept = [
        ranked.filter(own).head(count),
        parents.head(1),
        parents.filter(lightship_basis="inclined").head(1),
    ]
    chosen = pl.concat(kept).unique("ship_id", keep="first", maintain_order=True)
    if parents.height < _FEWEST_OF_TYPE:
        chosen = pl.concat([chosen, ranked.filter(~own, weighed, built).head(_FEWEST_OF_TYPE)])
    return [
        SimilarShip(
            row.pop("ship_id"),
            row,
            100 * row.pop("difference"),
            scaled_from(design, row),
            row["ship_type"] == estimate.ship_type,
        )
        for row in chosen.drop("excluded_reason", strict=False).iter_rows(named=True)
    ]


def common_depth(design: Ship, parent: Ship) -> str:
    """The depth by which two ships are compared, so that decks are never mixed."""
    return "upper_depth_m" if design.get("upper_depth_m") and parent.get("upper_depth_m") else "depth_m"


def scaled_from(design: Ship, parent: Ship) -> float | None:
    """A parent's lightship in proportion to L·B·D. Both depths are to the same deck."""
    depth = common_depth(design, parent)
    length = "lpp_m" if parent.get("lpp_m") else "loa_m"
    own, theirs = (
        np.array([ship.get(n) for n in (length, "beam_m", depth)], float) for ship in (design, parent)
    )
    scaled_t = float(np.prod(own / theirs)) * float(parent.get("lightship_t") or np.nan)
    return scaled_t if np.isfinite(scaled_t) else None
