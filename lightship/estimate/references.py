"""A design among the reference ships: the most similar ones, and their centre-of-gravity ratios."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from lightship.estimate.results import Estimate
from lightship.formatting import built_ships
from regressions.formulas.declaration import KG, LCG
from regressions.simple_models import centre_family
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
_CLOSE = 0.03  # a ratio this near to the reference ships' agrees with them

RATIOS = {"KG/D": (KG, "depth_m"), "KG/Du": (KG, "upper_depth_m"), "LCG/Lpp": (LCG, "lpp_m")}
RATIO_LABELS = {
    "KG/D": "KG over main-deck depth",
    "KG/Du": "KG over upper-deck depth",
    "LCG/Lpp": "LCG over Lpp",
}


@dataclass(frozen=True)
class SimilarShip:
    ship_id: int
    ship: Ship
    difference_pct: float  # root mean square, over the dimensions that both give
    scaled_t: float | None  # its lightship, scaled to the design by L·B·D to the same deck


@dataclass(frozen=True)
class ReferenceRatio:
    name: str
    ship_type: str
    status: str
    ratio: float
    compared: bool  # the verdict rests on it


@dataclass(frozen=True)
class RatioComparison:
    name: str  # a key of RATIOS
    ratio: float | None  # the design's
    origin: str  # itemised, given or estimated
    verdict: str
    references: list[ReferenceRatio]  # the ones compared with first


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
    chosen = ranked.filter(own).head(count)
    if ranked.filter(own, weighed, built).height < _FEWEST_OF_TYPE:
        chosen = pl.concat([chosen, ranked.filter(~own, weighed, built).head(_FEWEST_OF_TYPE)])
    return [
        SimilarShip(row.pop("ship_id"), row, 100 * row.pop("difference"), scaled_from(design, row))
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


def centre_ratios(fleet: pl.DataFrame) -> pl.DataFrame:
    """The ships that have a centre, with a column for each ratio."""
    ratios = {name: pl.col(centre) / pl.col(dimension) for name, (centre, dimension) in RATIOS.items()}
    table = fleet.select("ship_id", "name", "ship_type", "status", **ratios)
    return table.filter(pl.any_horizontal(pl.col(*RATIOS).is_not_null()))


def compare_centres(
    estimate: Estimate, fleet: pl.DataFrame, itemised: dict[str, float | None] | None = None
) -> list[RatioComparison]:
    """The design's own centres where it has them, by ship field in `itemised`; else the estimated ones."""
    table, comparisons = centre_ratios(fleet), []
    for name, (target, dimension) in RATIOS.items():
        length = estimate.particulars.get(dimension)
        if dimension == "upper_depth_m" and not length:
            continue
        centres = {
            "itemised": (itemised or {}).get(target),
            "given": estimate.given.get(target),
            "estimated": estimate.predictions[target].value,
        }
        origin = next((origin for origin, centre in centres.items() if centre is not None), "estimated")
        ratio = float(centre) / float(length) if (centre := centres[origin]) and length else None
        references, among = _references(table.drop_nulls(name), name, estimate.ship_type)
        verdict = _verdict(name, ratio, [ship for ship in references if ship.compared], among)
        if ratio and origin == "estimated" and estimate.predictions[target].evidence != "published":
            verdict += " The estimate comes from these same ships, so this is no independent check." * bool(
                among
            )
        comparisons.append(RatioComparison(name, ratio, origin, verdict, references))
    return comparisons


def _references(table: pl.DataFrame, name: str, ship_type: str) -> tuple[list[ReferenceRatio], str]:
    """All ships with the ratio, and in words those that the verdict rests on: the type's, else its kin's."""
    built = pl.col("status") == "built"
    own = built & (pl.col("ship_type") == ship_type)
    related = built & pl.col("ship_type").is_in(
        [other for other in SHIP_TYPES if centre_family(other) == centre_family(ship_type)]
    )
    of_type, of_kin = table.filter(own).height, table.filter(related).height
    compared, among = related, f"{built_ships(of_kin)} of this and related types" * bool(of_kin)
    if of_type >= _FEWEST_OF_TYPE or 0 < of_type == of_kin:
        compared, among = own, built_ships(of_type, ship_type)
    rows = table.sort(~compared, pl.col("ship_type") != ship_type, "status", name)
    return [
        ReferenceRatio(*row)
        for row in rows.select("name", "ship_type", "status", name, compared.alias("in")).rows()
    ], among


def _verdict(name: str, ratio: float | None, compared: list[ReferenceRatio], among: str) -> str:
    if ratio is None:
        return f"{name} is not known for this design."
    if not compared:
        return (
            f"{name} is {ratio:.3f}. No built ship of this or a related type gives that ratio, so "
            "it cannot be checked."
        )
    lowest, highest = min(compared, key=lambda ship: ship.ratio), max(compared, key=lambda ship: ship.ratio)
    nearest = highest if ratio > highest.ratio else lowest
    gap = ratio / nearest.ratio - 1
    if len(compared) > 1 and lowest.ratio <= ratio <= highest.ratio:
        return (
            f"{name} of {ratio:.3f} is within the range of {among}, {lowest.ratio:.3f} to "
            f"{highest.ratio:.3f}."
        )
    side = ("above", "below") if name != "LCG/Lpp" else ("forward of", "aft of")
    judgement = "agrees with" if abs(gap) <= _CLOSE else f"is {100 * abs(gap):.0f} % {side[gap < 0]}"
    whom = "the only built ship to compare with" if len(compared) == 1 else f"the nearest of {among}"
    return f"{name} of {ratio:.3f} {judgement} {nearest.name}'s {nearest.ratio:.3f}, {whom}."
