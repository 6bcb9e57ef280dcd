"""Everything known of one design: its estimate, the ships like it, its weight study and its risk."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import polars as pl

from lightship.adopted import (
    Adopted,
    DeadweightVerdict,
    adopt,
    figures_at_risk,
    items_follow_estimate,
    judge_deadweight,
)
from lightship.calibration import usable_ships
from lightship.design.schema import Design
from lightship.estimate.centre_ratios import RatioComparison, compare_centres
from lightship.estimate.estimator import estimate_design
from lightship.estimate.explanation import Explanation, explain
from lightship.estimate.methods import MethodResult, methods
from lightship.estimate.results import Estimate
from lightship.estimate.risk import Figures, Risk, calculate_risk
from lightship.estimate.similar_ships import SimilarShip, similar_ships
from regressions.formulas.declaration import KG, LCG
from warehouse.errors import InputError
from warehouse.fields import Ship
from warehouse.messages import Message, plain_data
from warehouse.store import Store

if TYPE_CHECKING:
    from lightship.study.results import Study
    from lightship.study.weight_curve import WeightCurve

_MOST_REFERENCES = 50  # in JSON


@dataclass(frozen=True)
class Assessment:
    design: Design
    estimate: Estimate
    study: "Study | None"  # None for a design with neither items nor a deadweight plan
    methods: list[MethodResult]
    similar: list[SimilarShip]
    centres: list[RatioComparison]
    risk: Risk  # of the estimate, whether or not that is adopted
    fleet: pl.DataFrame = field(repr=False, compare=False)  # the ships that it was assessed with

    @cached_property
    def explanation(self) -> Explanation | None:
        """The steps to the estimated weight. They are calculated only if they are shown."""
        return explain(self.estimate, self.fleet)

    @property
    def adopted(self) -> Adopted:
        """The figures to hand in. All others are cross-checks."""
        return adopt(self.estimate, self.design, self.study)

    @property
    def figures_at_risk(self) -> Figures:
        return figures_at_risk(self.estimate, self.study)

    @property
    def adopted_risk(self) -> Risk:
        """Of the items, if there are any. A stated weight has no interval, and gets the estimate's risk."""
        return calculate_risk(self.figures_at_risk, self.design, self.risk.confidence_pct)

    @cached_property
    def weight_curve(self) -> "WeightCurve":
        """Calculated when it is first needed. An InputError says why a design has none."""
        from lightship.study.weight_curve import weight_curve

        if self.design.items or (adopted := self.adopted.before_margins) is None:
            return weight_curve(self.study, self.particulars)
        from lightship.study.default_curve import default_curve

        return default_curve(self.weight_study(), self.estimate, adopted, self.particulars)

    @property
    def deadweight_verdict(self) -> DeadweightVerdict:
        return judge_deadweight(self.adopted, self.estimate, self.design, self.study)

    @property
    def particulars(self) -> Ship:
        """The design's own, and for the others those that the estimate used."""
        return {**self.estimate.particulars, **self.design.ship}

    @property
    def warnings(self) -> list[Message]:
        flags = [flag.message for flag in self.study.flags] if self.study else []
        return [*self.design.warnings, *self.estimate.warnings, *flags]

    def weight_study(self) -> "Study":
        """The study; of a design with neither items nor a plan, that is only its review."""
        from lightship.study.calculate import calculate_study

        return self.study or calculate_study(self.design, estimate=self.estimate)

    def study_dict(self) -> dict[str, Any]:
        study = self.weight_study()
        uncertainty = study.uncertainty and study.uncertainty.to_dict() | {
            "risk": plain_data(self.adopted_risk)
        }
        try:
            curve = self.weight_curve.to_dict()
        except InputError:
            curve = dict.fromkeys(("distribution", "gyradii_m", "curve_basis"))
        return study.to_dict() | self._answer() | {"uncertainty": uncertainty} | curve

    def _answer(self) -> dict[str, Any]:
        return {"adopted": self.adopted.to_dict(), "deadweight_verdict": plain_data(self.deadweight_verdict)}

    def to_dict(self) -> dict[str, Any]:
        accuracy = self.estimate.accuracy()
        centres = [plain_data(one) for one in self.centres]
        return self.estimate.to_dict() | {
            **self._answer(),
            "itemised": self.study and self.study.itemised(),
            "warnings": plain_data(self.warnings),
            "warning_codes": [warning.code for warning in self.warnings],
            "accuracy": accuracy and plain_data(accuracy),
            "explanation": plain_data(self.explanation),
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
    before: Assessment | None = None,
) -> Assessment:
    """With a calibration named, the ships shown are its own, so that the whole result can be reproduced.

    `fleet` saves reading the usable ships again. `before` saves estimating again: it must be of the same
    database and calibration, and of a design that differs only in its items.
    """
    estimate = before.estimate if before else estimate_design(store, design, calibration_id)
    if calibration_id is not None:
        fleet = store.calibration_ships(calibration_id)
    elif fleet is None:
        fleet = usable_ships(store)
    study = None
    if design.items or design.deadweight is not None:
        from lightship.study.calculate import calculate_study

        study = calculate_study(
            design, store=store, estimate=estimate, before=before.study if before else None
        )
    itemised = {KG: study.total.kg_m, LCG: study.total.lcg_m} if study and study.total else None
    matched = bool(study and items_follow_estimate(study))
    return Assessment(
        design=design,
        estimate=estimate,
        study=study,
        methods=before.methods if before else methods(estimate),
        similar=before.similar if before else similar_ships(estimate, fleet),
        centres=compare_centres(estimate, fleet, itemised, matched=matched),
        risk=calculate_risk(estimate, design, confidence_pct),
        fleet=fleet,
    )
