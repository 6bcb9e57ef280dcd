"""The margin that an estimate needs, and the probability that the ship is too heavy."""

from dataclasses import dataclass

from lightship.design.schema import Design
from lightship.estimate.results import Estimate
from regressions.formulas import CATALOGUE


@dataclass(frozen=True)
class Risk:
    """From the weight's interval; all None where it has none."""

    confidence_pct: float
    margin_pct: float | None  # the margin that this confidence needs
    own_margin_pct: float  # the design's
    chance_over_margin_pct: float | None  # that the lightship exceeds the estimate plus the design's margin
    allowed_lightship_t: float | None  # displacement minus contract deadweight, where both are given
    chance_of_missing_deadweight_pct: float | None


def calculate_risk(estimate: Estimate, design: Design, confidence_pct: float) -> Risk:
    weight, allowed_t = estimate.lightship_t, _allowed_lightship_t(design)
    own_margin_pct = design.margins.weight_pct

    def probability_pct(limit_t: float | None) -> float | None:
        probability = None if limit_t is None else weight.chance_above(limit_t)
        return None if probability is None else 100 * probability

    return Risk(
        confidence_pct=confidence_pct,
        margin_pct=weight.margin_pct(confidence_pct),
        own_margin_pct=own_margin_pct,
        chance_over_margin_pct=probability_pct(weight.value and weight.value * (1 + own_margin_pct / 100)),
        allowed_lightship_t=allowed_t,
        chance_of_missing_deadweight_pct=probability_pct(allowed_t),
    )


def _allowed_lightship_t(design: Design) -> float | None:
    """From given values only. Proposed or assumed ones come from the same fleet as the estimate."""
    given = {name: value for name, value in design.ship.items() if name not in design.assumed}
    by_form = CATALOGUE["displacement"]
    has_hull_form = all(name in given for name in by_form.inputs)
    displacement_t = by_form.evaluate(given) if has_hull_form else given.get("displacement_t")
    deadweight_t = given.get("deadweight_t")
    return float(displacement_t) - float(deadweight_t) if displacement_t and deadweight_t else None
