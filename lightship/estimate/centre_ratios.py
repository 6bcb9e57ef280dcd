"""A design's centre-of-gravity ratios, compared with those of the reference ships."""

from dataclasses import dataclass

import polars as pl

from lightship.estimate.results import Estimate
from lightship.formatting import built_ships
from regressions.formulas.declaration import KG, LCG
from regressions.simple_models import centre_family
from warehouse.messages import Message, Text, joined
from warehouse.ship_types import SHIP_TYPES

_FEWEST_OF_TYPE = 3
_CLOSE = 0.03  # a ratio this near to the reference ships' agrees with them

RATIOS = {"KG/D": (KG, "depth_m"), "KG/Du": (KG, "upper_depth_m"), "LCG/Lpp": (LCG, "lpp_m")}
RATIO_LABELS = {
    "KG/D": "KG over main-deck depth",
    "KG/Du": "KG over upper-deck depth",
    "LCG/Lpp": "LCG over Lpp",
}
_NOT_INDEPENDENT = Message(
    "not_independent", "The estimate is based on the same data, so this is not an independent check."
)


@dataclass(frozen=True)
class ReferenceRatio:
    name: str
    ship_type: str
    status: str
    ratio: float
    compared: bool  # the verdict is based on it


@dataclass(frozen=True)
class RatioComparison:
    name: str  # a key of RATIOS
    ratio: float | None  # the design's
    origin: str  # itemised, given or estimated
    verdict: Message
    references: list[ReferenceRatio]  # the ones compared with first
    adopted: bool = True  # else it is a cross-check, shown because some item lacks this centre


def ratios_of(fleet: pl.DataFrame) -> pl.DataFrame:
    """The ships that have a centre, with a column for each ratio."""
    ratios = {name: pl.col(centre) / pl.col(dimension) for name, (centre, dimension) in RATIOS.items()}
    table = fleet.select("ship_id", "name", "ship_type", "status", **ratios)
    return table.filter(pl.any_horizontal(pl.col(*RATIOS).is_not_null()))


def compare_centres(
    estimate: Estimate,
    fleet: pl.DataFrame,
    itemised: dict[str, float | None] | None = None,
    *,
    matched: bool = False,
) -> list[RatioComparison]:
    """The adopted centres, before margins: those in `itemised`, by ship field; else given, else estimated.

    `matched` says that the items follow the estimate.
    """
    table, comparisons = ratios_of(fleet), []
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
        compared = {ship.name for ship in references if ship.compared}
        if estimate.parent and estimate.predictions[target].evidence == "parent":
            compared &= {estimate.parent.name}
        estimated = origin == "estimated" or (origin == "itemised" and matched)
        if ratio and estimated and compared and estimate.predictions[target].evidence != "published":
            verdict = joined(verdict, _NOT_INDEPENDENT)
        adopted = itemised is None or origin == "itemised"
        comparisons.append(RatioComparison(name, ratio, origin, verdict, references, adopted))
    return comparisons


def _references(table: pl.DataFrame, name: str, ship_type: str) -> tuple[list[ReferenceRatio], Text]:
    """All ships with the ratio, and words for those to compare with: the type's, else its centre family's."""
    built = pl.col("status") == "built"
    own = built & (pl.col("ship_type") == ship_type)
    related = built & pl.col("ship_type").is_in(
        [other for other in SHIP_TYPES if centre_family(other) == centre_family(ship_type)]
    )
    of_type, of_family = table.filter(own).height, table.filter(related).height
    compared = related
    among: Text = Message("related_ships", "{ships} of this and related types", ships=built_ships(of_family))
    if of_type >= _FEWEST_OF_TYPE or 0 < of_type == of_family:
        compared, among = own, built_ships(of_type, ship_type)
    rows = table.sort(~compared, pl.col("ship_type") != ship_type, "status", name)
    return [
        ReferenceRatio(*row)
        for row in rows.select("name", "ship_type", "status", name, compared.alias("in")).rows()
    ], among


def _verdict(name: str, ratio: float | None, compared: list[ReferenceRatio], among: Text) -> Message:
    if ratio is None:
        return Message("ratio_unknown", "{name} is not known for this design.", name=name)
    if not compared:
        return Message(
            "ratio_unchecked",
            "{name} is {ratio:.3f}. It cannot be checked, because it is not known for any built ship of this "
            "type or a related type.",
            name=name,
            ratio=ratio,
        )
    lowest, highest = min(compared, key=lambda ship: ship.ratio), max(compared, key=lambda ship: ship.ratio)
    if len(compared) > 1 and lowest.ratio <= ratio <= highest.ratio:
        return Message(
            "ratio_within_range",
            "{name} is {ratio:.3f}. That is inside the range of {ships}: {lowest:.3f} to {highest:.3f}.",
            name=name,
            ratio=ratio,
            ships=among,
            lowest=lowest.ratio,
            highest=highest.ratio,
        )
    nearest = highest if ratio > highest.ratio else lowest
    which: Text = "the only built ship to compare with"
    if len(compared) > 1:
        which = Message("nearest_of", "the nearest of {ships}", ships=among)
    other = Message(
        "ship_ratio", "{ship} ({ratio:.3f}), {which}", ship=nearest.name, ratio=nearest.ratio, which=which
    )
    gap = ratio / nearest.ratio - 1
    if abs(gap) <= _CLOSE:
        return Message(
            "ratio_agrees",
            "{name} is {ratio:.3f}. That agrees with {other}.",
            name=name,
            ratio=ratio,
            other=other,
        )
    sides = ("further forward", "further aft") if name == "LCG/Lpp" else ("higher", "lower")
    return Message(
        "ratio_differs",
        "{name} is {ratio:.3f}. That is {gap_pct:.0f} % {side} than on {other}.",
        name=name,
        ratio=ratio,
        gap_pct=100 * abs(gap),
        side=sides[gap < 0],
        other=other,
    )
