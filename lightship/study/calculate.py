"""The weight study of a design: itemised lightship, margins, deadweight, balance and review."""

from dataclasses import replace
from typing import TYPE_CHECKING

from lightship.design.schema import Design
from lightship.mass import Mass, sum_masses
from lightship.study.item_calibration import calibrate_items
from lightship.study.item_centres import place_items
from lightship.study.item_rows import ItemRow
from lightship.study.item_weights import weigh_items
from lightship.study.results import Study
from lightship.study.review.all_checks import review
from lightship.study.totals import check_removals, compare, lightship_before_margins, sum_groups, with_margins
from lightship.study.uncertainty import Uncertainty, adopted_kg_interval, roll_up
from warehouse.errors import InputError
from warehouse.messages import Message, Place, Text

if TYPE_CHECKING:
    from lightship.deadweight.calculate import DeadweightResult
    from lightship.estimate.results import Estimate
    from warehouse.store import Store

_DEADWEIGHT_BASES = {
    "itemised": Message("itemised", "The itemised lightship, with margins"),
    "stated": Message("stated", "The stated lightship, with margins"),
    "estimated": Message("estimated", "The estimated lightship, with margins"),
}


def calculate_study(
    design: Design,
    *,
    store: "Store | None" = None,
    estimate: "Estimate | None" = None,
    before: Study | None = None,
) -> Study:
    """Items from reference ships need the store; calibrated methods and the comparison need the estimate.

    `before` is a study on the same database. The reference ships that it used are not read again.
    """
    references = dict(before.references) if before else {}
    published = place_items(design, weigh_items(design, store, estimate, references))
    items = calibrate_items(design, published, design.item_calibration)
    total = sum_masses(items) if items else None
    check_removals(design, items, total)
    uncertainty = roll_up(design, items, total, estimate)
    deadweight, basis = _deadweight(design, total, estimate, uncertainty)
    study = Study(
        design=design,
        items=items,
        groups=sum_groups(items),
        total=total,
        with_margin=total and with_margins(total, design.margins),
        comparisons=compare(total, estimate) if total and estimate else [],
        estimate_warnings=list(estimate.warnings) if estimate else [],
        deadweight=deadweight,
        deadweight_basis=basis,
        flags=[],
        uncertainty=uncertainty,
        references=references,
    )
    return replace(study, flags=review(study, estimate))


def published_items(design: Design, store: "Store | None", estimate: "Estimate | None") -> list[ItemRow]:
    """The items before the design's item calibration."""
    return place_items(design, weigh_items(design, store, estimate, {}))


def _deadweight(
    design: Design, total: Mass | None, estimate: "Estimate | None", uncertainty: Uncertainty | None
) -> tuple["DeadweightResult | None", Text]:
    if design.deadweight is None:
        return None, ""
    # Imported here, so that a design without a deadweight plan starts faster.
    from lightship.deadweight.calculate import calculate_deadweight

    found = lightship_before_margins(design, total, estimate)
    if found is None:
        fix = Message(
            "give_lightship",
            "Add items, or give lightship_t.",
            on_page="Add items, or give the lightship weight.",
        )
        raise InputError(
            Message(
                "no_lightship",
                "The deadweight calculation needs a lightship weight.",
                place=Place(design.source),
                fix=fix,
            )
        )
    lightship, origin = found
    weight_t, lcg_m, kg_m, tcg_m = with_margins(lightship, design.margins).figures
    try:
        result = calculate_deadweight(
            design.deadweight,
            design.ship,
            weight_t,
            lcg_m=lcg_m,
            kg_m=kg_m,
            tcg_m=tcg_m,
            kg_interval=adopted_kg_interval(design, uncertainty, estimate),
            assumed=design.assumed,
        )
    except InputError as error:
        raise InputError(error.at(Place(design.source))) from None
    return result, _DEADWEIGHT_BASES[origin]
