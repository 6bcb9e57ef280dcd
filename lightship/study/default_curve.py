"""The weight curve of a design without items: that of the default breakdown of its type."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lightship.design.validation import design_from_dict
from lightship.estimate.results import Estimate
from lightship.mass import Mass, sum_masses
from lightship.study.item_calibration import SHIFTED, calibrate_items, matching_calibration
from lightship.study.item_centres import place_items
from lightship.study.item_rows import ItemRow
from lightship.study.item_weights import weigh_items
from lightship.study.reference_items import bundled_reference
from lightship.study.results import Study
from lightship.study.weight_curve import WeightCurve, weight_curve
from lightship.templates.new_design import with_default_items


def default_curve(
    study: Study, estimate: Estimate, adopted: Mass, particulars: Mapping[str, Any]
) -> WeightCurve:
    """It has the adopted weight and centres. An InputError says what the breakdown lacks."""
    itemised = design_from_dict(with_default_items(study.design.to_dict() | {"deadweight": {}}, estimate))
    keys = {item.reference_ship for item in itemised.items if item.reference_ship}
    references = {key: ship for key in keys if (ship := bundled_reference(key))}
    published = place_items(itemised, weigh_items(itemised, None, estimate, references))
    wanted = replace(
        estimate,
        lightship_t=replace(estimate.lightship_t, value=adopted.weight_t),
        kg_m=replace(estimate.kg_m, value=adopted.kg_m),
        lcg_m=replace(estimate.lcg_m, value=adopted.lcg_m),
    )
    rows = calibrate_items(itemised, published, matching_calibration(itemised, published, wanted))
    rows = _exactly(rows, adopted)
    design = study.design.model_copy(update={"items": itemised.items})
    curve = weight_curve(replace(study, design=design, items=rows, total=sum_masses(rows)), particulars)
    return replace(curve, of_default_items=True)


def _exactly(rows: list[ItemRow], wanted: Mass) -> list[ItemRow]:
    """An item calibration is rounded, and does not move every item. All of them share what it leaves."""
    total = sum_masses(rows)
    shifts_m = {
        axis: to_m - from_m
        for axis in SHIFTED
        if (to_m := getattr(wanted, axis)) is not None and (from_m := getattr(total, axis)) is not None
    }
    return [
        replace(
            row,
            weight_t=row.weight_t * wanted.weight_t / total.weight_t,
            **{axis: getattr(row, axis) + shift_m for axis, shift_m in shifts_m.items()},
        )
        if row.weight_t
        else row
        for row in rows
    ]
