"""The calibration that brings the calculated items to the estimate: applying it, and finding it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from lightship.design.dependencies import Links
from lightship.design.schema import CentreRule, Design, Item, ItemCalibration
from lightship.mass import Axis, Mass, sum_masses
from lightship.study.item_centres import centre_finder
from lightship.study.item_rows import ItemRow

if TYPE_CHECKING:
    from lightship.estimate.results import Estimate

SHIFTED: tuple[Axis, ...] = ("lcg_m", "kg_m")
_CALCULATED = ("formula", "methods", "share", "spaces_m2")
_END = 0.15  # of the length. What lies so near an end is there for a reason, such as the propeller
_FACTORS = (0.05, 20)
_TRIALS, _LEAST_EFFECT = 5, 0.05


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
    links = Links(design.items)
    for axis in SHIFTED:
        before, after = centre_finder(links, rows, axis), centre_finder(links, found, axis)
        for index in links.calculation_order(axis):
            item, centre_m = design.items[index], getattr(rows[index], axis)
            rule = getattr(item, axis)
            if not (is_calculated(item) and isinstance(rule, CentreRule)) or centre_m is None:
                continue
            if (leader := links.leader(item, axis)) is not None:
                centre_m += rule.share * ((after(leader) or 0.0) - (before(leader) or 0.0))
            else:
                centre_m = _shifted(design, rule, axis, centre_m, getattr(calibration, axis))
            if axis == "lcg_m" and item.from_m is not None and item.to_m is not None:
                centre_m = min(max(centre_m, item.from_m), item.to_m)
            found[index] = replace(found[index], **{axis: centre_m})
    return found


def _shifted(design: Design, rule: CentreRule, axis: Axis, centre_m: float, shift_m: float) -> float:
    """The limits keep every item inside the ship, and the underwater gear under water."""
    if axis == "kg_m":
        return centre_m if rule.of == "draught_m" else max(centre_m + shift_m, centre_m / 2)
    if not (lpp_m := float(design.particulars.get("lpp_m") or 0)):
        return centre_m + shift_m
    if not _END < centre_m / lpp_m < 1 - _END:
        return centre_m
    return min(max(centre_m + shift_m, 0), lpp_m)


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
    found = ItemCalibration(name=name, weight_factor=round(factor, 4))

    def total_m(axis: Axis, shift_m: float) -> float | None:
        rows = calibrate_items(design, published, found.model_copy(update={axis: shift_m}))
        return getattr(sum_masses(rows), axis)

    for axis in SHIFTED:
        shift_m, wanted_m = 0.0, getattr(estimate, axis).value
        for _ in range(_TRIALS if wanted_m else 0):  # one is enough, unless an item reaches its limit
            now_m, higher_m = total_m(axis, shift_m), total_m(axis, shift_m + 0.01)
            if now_m is None or higher_m is None or abs(wanted_m - now_m) < 0.005:
                break
            if (effect := (higher_m - now_m) / 0.01) > _LEAST_EFFECT:
                shift_m = round(shift_m + (wanted_m - now_m) / effect, 2)
        found = found.model_copy(update={axis: shift_m})
    return found
