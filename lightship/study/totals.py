"""Sums by weight group, margins, and the comparison of the totals with the calibrated estimate."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, Literal

from lightship.design.schema import GROUPS, Design, Margins
from lightship.mass import Mass, sum_masses
from lightship.study.item_rows import ItemRow
from lightship.study.results import EstimateComparison, GroupRow
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from warehouse.errors import InputError
from warehouse.messages import Message, Place

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate


def sum_groups(items: Sequence[ItemRow]) -> list[GroupRow]:
    whole_t = sum_masses(items).weight_t
    members = {group: [item for item in items if item.group == group] for group in GROUPS}
    sums = {group: sum_masses(rows) for group, rows in members.items() if rows}
    return [
        GroupRow(group=group, share_pct=100 * row.weight_t / whole_t if whole_t else 0.0, **asdict(row))
        for group, row in sums.items()
    ]


def check_removals(design: Design, items: Sequence[ItemRow], total: Mass | None) -> None:
    """Removals cannot take away the whole ship."""
    if total and total.weight_t <= 0 and (removals := [item for item in items if item.weight_t < 0]):
        largest = min(removals, key=lambda item: item.weight_t)
        raise InputError(
            Message(
                "no_weight_left",
                "The items add up to {total_t:,.1f} t, but a lightship must weigh more than zero. A negative "
                'weight is a removal, and the largest is "{name}" ({weight_t:,.1f} t). Check its sign, or '
                "add the ship that it is removed from as an item.",
                total_t=total.weight_t,
                name=largest.name,
                weight_t=largest.weight_t,
                place=Place(design.source),
            )
        )


def lightship_before_margins(
    design: Design, itemised_total: Mass | None, estimate: "Estimate | None"
) -> tuple[Mass, Literal["itemised", "stated", "estimated"]] | None:
    """The lightship that the margins and the balance use, and where its weight comes from."""
    if itemised_total:
        return itemised_total, "itemised"
    stated: dict[str, Any] = design.ship
    estimated = {target: one.value for target, one in estimate.predictions.items()} if estimate else {}
    weight_t, lcg_m, kg_m = (stated.get(target) or estimated.get(target) for target in (LIGHTSHIP, LCG, KG))
    if not weight_t:
        return None
    return Mass(weight_t, lcg_m, kg_m), "stated" if stated.get(LIGHTSHIP) else "estimated"


def with_margins(row: Mass, margins: Margins) -> Mass:
    kg_m, lcg_m = row.kg_m, row.lcg_m
    return Mass(
        weight_t=row.weight_t * (1 + margins.weight_pct / 100),
        kg_m=None if kg_m is None else kg_m * (1 + (margins.kg_pct or 0) / 100) + (margins.kg_m or 0),
        lcg_m=None if lcg_m is None else lcg_m + margins.lcg_m,
        tcg_m=row.tcg_m,
    )


def compare(row: Mass, estimate: "Estimate") -> list[EstimateComparison]:
    found = []
    for key, label, unit, prediction in (
        ("weight_t", "Lightship weight", "t", estimate.lightship_t),
        ("kg_m", "KG", "m", estimate.kg_m),
        ("lcg_m", "LCG", "m", estimate.lcg_m),
    ):
        if not prediction.value:
            continue
        itemised, low, high = getattr(row, key), prediction.low, prediction.high
        difference_pct = None if itemised is None else 100 * (itemised / prediction.value - 1)
        inside = None if itemised is None or low is None or high is None else bool(low <= itemised <= high)
        found.append(
            EstimateComparison(
                key, label, unit, itemised, prediction.value, low, high, difference_pct, inside
            )
        )
    return found
