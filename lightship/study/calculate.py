"""The weight study of a design: itemised lightship, margins, deadweight, balance and review."""

from dataclasses import replace
from typing import TYPE_CHECKING

from lightship.design.formula_inputs import placed
from lightship.design.schema import Design
from lightship.mass import Mass, sum_masses
from lightship.study.item_centres import place_items
from lightship.study.item_weights import weigh_items
from lightship.study.results import Study
from lightship.study.review import review
from lightship.study.totals import compare, sum_groups, with_margins
from warehouse.errors import InputError, Problem

if TYPE_CHECKING:
    from lightship.deadweight.calculate import DeadweightResult
    from lightship.estimate.results import Estimate
    from warehouse.store import Store


def calculate_study(
    design: Design, *, store: "Store | None" = None, estimate: "Estimate | None" = None
) -> Study:
    """Items from reference ships need the store; calibrated methods and the comparison need the estimate."""
    items = place_items(design, weigh_items(design, store, estimate))
    total = sum_masses(items) if items else None
    deadweight, basis = _deadweight(design, total, estimate)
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
    )
    return replace(study, flags=review(study, estimate))


def _deadweight(
    design: Design, total: Mass | None, estimate: "Estimate | None"
) -> tuple["DeadweightResult | None", str]:
    if design.deadweight is None:
        return None, ""
    from lightship.deadweight.calculate import (
        calculate_deadweight,  # a design without a plan is spared its import
    )

    lightship, basis = (total, "itemised") if total else _unitemised(design, estimate)
    weight_t, lcg_m, kg_m, tcg_m = with_margins(lightship, design.margins).figures
    try:
        worked = calculate_deadweight(
            design.deadweight,
            design.ship,
            weight_t,
            lcg_m=lcg_m,
            kg_m=kg_m,
            tcg_m=tcg_m,
            filled_in=design.assumed,
        )
    except InputError as error:
        raise InputError(placed(error, design.source)) from None
    return worked, f"The {basis} lightship, with margins"


def _unitemised(design: Design, estimate: "Estimate | None") -> tuple[Mass, str]:
    stated: dict = design.ship
    if weight_t := stated.get("lightship_t"):
        centres = {axis: stated.get(f"lightship_{axis}") for axis in ("lcg_m", "kg_m")}
        return Mass(weight_t=weight_t, **centres), "stated"
    if estimate and (weight_t := estimate.lightship_t.value):
        return Mass(weight_t=weight_t, lcg_m=estimate.lcg_m.value, kg_m=estimate.kg_m.value), "estimated"
    raise InputError(
        Problem("the deadweight needs a lightship to balance. Add items, or lightship_t.", design.source)
    )
