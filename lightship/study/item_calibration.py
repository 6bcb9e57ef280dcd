"""The calibration that brings the calculated items to the estimate: applying it, and finding it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from lightship.design.dependencies import calculation_order, followed
from lightship.design.schema import CentreRule, Design, Item, ItemCalibration
from lightship.mass import Axis, Mass, sum_masses
from lightship.study.results import ItemRow

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate

SHIFTED: tuple[Axis, ...] = ("lcg_m", "kg_m")
_CALCULATED = ("formula", "methods", "share", "spaces_m2")
_END = 0.1  # of the length. What lies so near an end is there for a reason, such as the propeller
_FACTORS = (0.05, 20)


def is_calculated(item: Item) -> bool:
    return item.source in _CALCULATED


def calibrate_items(
    design: Design, rows: Sequence[ItemRow], calibration: ItemCalibration | None
) -> list[ItemRow]:
    """The rows with the calibration. Each row that it applies to keeps its published figures."""
    if calibration is None:
        return list(rows)
    factor = calibration.weight_factor
    found = [
        replace(
            row,
            weight_t=factor * row.weight_t,
            unit_weight_t=factor * row.unit_weight_t,
            uncalibrated=Mass(*row.figures),
        )
        if is_calculated(item)
        else row
        for item, row in zip(design.items, rows, strict=True)
    ]
    for axis in SHIFTED:
        for index in calculation_order(design.items, axis):
            item, centre_m = design.items[index], getattr(rows[index], axis)
            rule = getattr(item, axis)
            if not (is_calculated(item) and isinstance(rule, CentreRule)) or centre_m is None:
                continue
            if leaders := followed(design.items, item, axis):
                old, new = (_centre([table[i] for i in leaders], axis) for table in (rows, found))
                centre_m += rule.share * (new - old)
            elif _may_move(design, rule, axis, centre_m):
                centre_m += getattr(calibration, axis)
            found[index] = replace(found[index], **{axis: centre_m})
    return found


def _centre(rows: Sequence[ItemRow], axis: Axis) -> float:
    return getattr(rows[0] if len(rows) == 1 else sum_masses(rows), axis) or 0.0


def _may_move(design: Design, rule: CentreRule, axis: Axis, centre_m: float) -> bool:
    if axis == "kg_m":
        return rule.of != "draught_m"
    lpp_m = float(design.particulars.get("lpp_m") or 0)
    return not lpp_m or _END < centre_m / lpp_m < 1 - _END


def matching_calibration(
    design: Design, published: Sequence[ItemRow], estimate: "Estimate"
) -> ItemCalibration | None:
    """None if there is no estimate, nothing calculated, or if the given weights leave no room."""
    calculated_t = sum(r.weight_t for i, r in zip(design.items, published, strict=True) if is_calculated(i))
    if not (estimate.lightship_t.value and calculated_t):
        return None
    factor = 1 + (estimate.lightship_t.value - sum_masses(published).weight_t) / calculated_t
    if not _FACTORS[0] <= factor <= _FACTORS[1]:
        return None
    name = "Matched to the estimate from the " + ("parent ship" if design.parent else "reference fleet")
    weighed = ItemCalibration(name=name, weight_factor=round(factor, 4))
    # The total is linear in each shift, so a trial of one metre gives it.
    still, moved = (
        sum_masses(calibrate_items(design, published, one))
        for one in (weighed, weighed.model_copy(update={"lcg_m": 1.0, "kg_m": 1.0}))
    )
    shifts: dict[str, float] = {}
    for axis in SHIFTED:
        wanted_m, still_m, moved_m = getattr(estimate, axis).value, getattr(still, axis), getattr(moved, axis)
        if wanted_m and still_m is not None and moved_m - still_m > _FACTORS[0]:
            shifts[axis] = round((wanted_m - still_m) / (moved_m - still_m), 2)
    return weighed.model_copy(update=shifts)
