"""Everything known of one design: its estimate, the evidence around it, its weight study and its risks."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import polars as pl

from lightship.calibration import usable_ships
from lightship.design.schema import Design
from lightship.estimate.estimator import Estimator
from lightship.estimate.methods import MethodResult, methods
from lightship.estimate.references import RatioComparison, SimilarShip, compare_centres, similar_ships
from lightship.estimate.results import Estimate
from regressions.formulas import CATALOGUE
from regressions.formulas.declaration import KG, LCG
from warehouse.messages import plain_data
from warehouse.store import Store

if TYPE_CHECKING:
    from lightship.study.results import Study

_MOST_REFERENCES = 50  # in JSON


@dataclass(frozen=True)
class Risk:
    """From the weight's interval; all None where it has none."""

    confidence_pct: float
    margin_pct: float | None  # the margin that this confidence needs
    own_margin_pct: float  # the design's
    chance_over_margin_pct: float | None  # that the lightship exceeds the estimate plus the design's margin
    allowed_lightship_t: float | None  # displacement less contract deadweight, where both are given
    chance_of_missing_deadweight_pct: float | None


@dataclass(frozen=True)
class Assessment:
    design: Design
    estimate: Estimate
    study: "Study | None"  # None for a design with neither items nor a deadweight plan
    methods: list[MethodResult]
    similar: list[SimilarShip]
    centres: list[RatioComparison]
    risk: Risk

    @property
    def warnings(self) -> list[str]:
        flags = [flag.message for flag in self.study.flags] if self.study else []
        return [*map(str, self.design.warnings), *self.estimate.warnings, *flags]

    def to_dict(self) -> dict[str, Any]:
        accuracy = self.estimate.accuracy()
        centres = [plain_data(one) for one in self.centres]
        return self.estimate.to_dict() | {
            "itemised": self.study and self.study.itemised(),
            "warnings": self.warnings,
            "accuracy": accuracy and plain_data(accuracy),
            "risk": plain_data(self.risk),
            "methods": [plain_data(method) for method in self.methods],
            "similar_ships": [
                {**one.ship, "difference_pct": one.difference_pct, "scaled_t": one.scaled_t}
                for one in self.similar
            ],
            "centre_ratios": [one | {"references": one["references"][:_MOST_REFERENCES]} for one in centres],
        }


def assess(
    store: Store,
    design: Design,
    calibration_id: int | None = None,
    confidence_pct: float = 90,
    *,
    fleet: pl.DataFrame | None = None,
) -> Assessment:
    """With a calibration named, the ships shown are its own, so that the whole result can be reproduced.

    `fleet` saves reading the usable ships again.
    """
    estimate = Estimator.of(store, calibration_id).one(design.ship, design.assumed)
    if calibration_id is not None:
        fleet = store.calibration_ships(calibration_id)
    elif fleet is None:
        fleet = usable_ships(store)
    study = None
    if design.items or design.deadweight is not None:
        from lightship.study.calculate import calculate_study

        study = calculate_study(design, store=store, estimate=estimate)
    total = study.total if study else None
    return Assessment(
        design=design,
        estimate=estimate,
        study=study,
        methods=methods(estimate),
        similar=similar_ships(estimate, fleet),
        centres=compare_centres(estimate, fleet, {KG: total.kg_m, LCG: total.lcg_m} if total else None),
        risk=risk(estimate, design, confidence_pct),
    )


def risk(estimate: Estimate, design: Design, confidence_pct: float) -> Risk:
    weight, allowed_t = estimate.lightship_t, _allowed_lightship_t(design)
    own_margin_pct = design.margins.weight_pct

    def chance_pct(limit_t: float | None) -> float | None:
        chance = None if limit_t is None else weight.chance_above(limit_t)
        return None if chance is None else 100 * chance

    return Risk(
        confidence_pct=confidence_pct,
        margin_pct=weight.margin_pct(confidence_pct),
        own_margin_pct=own_margin_pct,
        chance_over_margin_pct=chance_pct(weight.value and weight.value * (1 + own_margin_pct / 100)),
        allowed_lightship_t=allowed_t,
        chance_of_missing_deadweight_pct=chance_pct(allowed_t),
    )


def _allowed_lightship_t(design: Design) -> float | None:
    """From the design's own form only: a proposed or assumed one would make the answer circular."""
    given = {name: value for name, value in design.ship.items() if name not in design.assumed}
    by_form = CATALOGUE["displacement"]
    formed = all(name in given for name in by_form.inputs)
    displacement_t = by_form.evaluate(given) if formed else given.get("displacement_t")
    deadweight_t = given.get("deadweight_t")
    return float(displacement_t) - float(deadweight_t) if displacement_t and deadweight_t else None
