"""How far a lightship may differ from a known one before the ship must be inclined.

The limits are those of the IMO for a sister ship and for an alteration. docs/weight-control.md lists them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from regressions.formulas.declaration import KG, LCG, LIGHTSHIP

Figures = Mapping[str, float | None]  # by ship field
Rule = Literal["sister_ship", "alteration", "smaller_alteration"]

SOURCES: dict[Rule, str] = {
    "sister_ship": "MSC/Circ.1158",
    "alteration": "SOLAS II-1/5.4 and 5.5, and MSC.429(98)",
    "smaller_alteration": "MSC.429(98)",
}
_LEAST_ALTERATION_T = 2.0  # MSC/Circ.1158 allows this where it is more than 2 %


class Deviation(NamedTuple):
    """In the unit of its figure. The percentages of the LCG are of the length."""

    target: str
    deviation: float | None  # measured minus known; None if either is missing
    deviation_pct: float | None
    limit: float | None  # None without the length or the figure that it is a share of
    limit_pct: float | None
    within: bool | None


class RuleCheck(NamedTuple):
    rule: Rule
    source: str
    within: bool | None  # None if nothing is beyond its limit, but something could not be checked
    deviations: list[Deviation]


@dataclass(frozen=True)
class LimitCheck:
    against: str | None  # the name of a reference ship; None for the design's own figures with margins
    known: Figures
    length_m: float | None
    rules: list[RuleCheck]
    sister_kg_m: float | None  # the KG that a sister within the limits takes, if she is not inclined


def sister_weight_limit_pct(length_m: float) -> float:
    """2 % up to 50 m and 1 % from 160 m, and linear between them."""
    return 2 - min(max((length_m - 50) / (160 - 50), 0), 1)


def check_limits(
    measured: Figures,
    known: Figures,
    length_m: float | None,
    against: str | None = None,
    calculated_kg_m: float | None = None,
) -> LimitCheck:
    weight_t = known.get(LIGHTSHIP)
    limits_pct: dict[Rule, dict[str, float | None]] = {
        "sister_ship": {LIGHTSHIP: length_m and sister_weight_limit_pct(length_m), LCG: 0.5},
        "alteration": {LIGHTSHIP: weight_t and max(2, 100 * _LEAST_ALTERATION_T / weight_t), LCG: 1, KG: 1},
        "smaller_alteration": {LIGHTSHIP: 1, LCG: 0.5},
    }
    rules = []
    for rule, limits in limits_pct.items():
        found = [
            _deviation(target, measured, known, length_m if target == LCG else known.get(target), limit_pct)
            for target, limit_pct in limits.items()
        ]
        states = [one.within for one in found]
        within = False if False in states else None if None in states else True
        rules.append(RuleCheck(rule, SOURCES[rule], within, found))
    lead_kg_m, takes_kg = known.get(KG), against and rules[0].within and not measured.get(KG)
    sister_kg_m = max(lead_kg_m, calculated_kg_m or 0) if takes_kg and lead_kg_m else None
    return LimitCheck(against, known, length_m, rules, sister_kg_m)


def _deviation(
    target: str, measured: Figures, known: Figures, whole: float | None, limit_pct: float | None
) -> Deviation:
    new, old = measured.get(target), known.get(target)
    deviation = new - old if new and old else None
    deviation_pct = 100 * deviation / whole if deviation is not None and whole else None
    limit = whole * limit_pct / 100 if whole and limit_pct else None
    within = None if deviation is None or limit is None else round(abs(deviation) - limit, 9) <= 0
    return Deviation(target, deviation, deviation_pct, limit, limit_pct, within)
