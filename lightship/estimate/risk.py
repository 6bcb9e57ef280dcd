"""The margins that a weight and a KG need, and the probability that the ship is too heavy."""

from dataclasses import dataclass
from typing import Protocol

from lightship.design.schema import Design
from lightship.estimate.results import Prediction
from regressions.formulas import CATALOGUE


class Figures(Protocol):
    """An estimate, or the uncertainty that is rolled up from the items."""

    @property
    def lightship_t(self) -> Prediction: ...

    @property
    def kg_m(self) -> Prediction: ...


@dataclass(frozen=True)
class Risk:
    """From the intervals of the weight and the KG; None where there is none."""

    confidence_pct: float
    margin_pct: float | None  # the margin that this confidence needs
    own_margin_pct: float  # the design's
    chance_over_margin_pct: float | None  # that the lightship exceeds the estimate plus the design's margin
    allowed_lightship_t: float | None  # displacement minus contract deadweight, where both are given
    chance_of_missing_deadweight_pct: float | None
    kg_margin_m: float | None = None  # the margin that this confidence needs
    own_kg_margin_m: float | None = None
    chance_over_kg_margin_pct: float | None = None


def calculate_risk(figures: Figures, design: Design, confidence_pct: float) -> Risk:
    weight, allowed_t, margins = figures.lightship_t, _allowed_lightship_t(design), design.margins
    kg, kg_m = figures.kg_m, max(figures.kg_m.value or 0, 0)
    own_kg_margin_m = (margins.kg_m or 0) + kg_m * (margins.kg_pct or 0) / 100 if kg_m else None
    return Risk(
        confidence_pct=confidence_pct,
        margin_pct=weight.margin_pct(confidence_pct),
        own_margin_pct=margins.weight_pct,
        chance_over_margin_pct=_chance_pct(
            weight, weight.value and weight.value * (1 + margins.weight_pct / 100)
        ),
        allowed_lightship_t=allowed_t,
        chance_of_missing_deadweight_pct=_chance_pct(weight, allowed_t),
        kg_margin_m=kg_margin_m(kg, confidence_pct),
        own_kg_margin_m=own_kg_margin_m,
        chance_over_kg_margin_pct=_chance_pct(
            kg, None if own_kg_margin_m is None else kg_m + own_kg_margin_m
        ),
    )


def kg_margin_m(kg: Prediction, confidence_pct: float) -> float | None:
    """The margin that the true KG stays under with this confidence."""
    if kg.value is None or kg.value <= 0 or (margin_pct := kg.margin_pct(confidence_pct)) is None:
        return None
    return kg.value * margin_pct / 100


def _chance_pct(figure: Prediction, limit: float | None) -> float | None:
    probability = None if limit is None else figure.chance_above(limit)
    return None if probability is None else 100 * probability


def _allowed_lightship_t(design: Design) -> float | None:
    """From given values only. Proposed or assumed ones come from the same fleet as the estimate."""
    given = {name: value for name, value in design.ship.items() if name not in design.assumed}
    by_form = CATALOGUE["displacement"]
    has_hull_form = all(name in given for name in by_form.inputs)
    displacement_t = by_form.evaluate(given) if has_hull_form else given.get("displacement_t")
    deadweight_t = given.get("deadweight_t")
    return float(displacement_t) - float(deadweight_t) if displacement_t and deadweight_t else None
