"""The error of a figure that is scaled from a parent ship. docs/parent.md has the measurements."""

import math
from typing import NamedTuple

from regressions.formulas.declaration import LIGHTSHIP
from regressions.scores import Score
from warehouse.fields import Ship
from warehouse.words import words

PARENT = "parent"  # the model and the evidence of such a figure
_TRUST = ("inclined", "high", "medium", "low", "estimated")


class Widths(NamedTuple):
    """Parts of the half-width of the 90 % interval of the log weight. They add as squares."""

    other_builder: float
    per_distance: float  # times the square root of the distance: the error grows fastest near her
    high: float  # the doubt about a weight that is stated with high confidence
    medium: float  # the further doubt about one of medium confidence
    low: float  # and the further doubt again


# True sisters, from one yard and one set of plans, may differ by 1 to 2 % (MSC/Circ.1158).
SISTERS = 0.02
# Fitted on pairs of built ships by `python -m benchmarks.parents`.
WIDTHS = Widths(other_builder=0.168, per_distance=0.471, high=0.037, medium=0.02, low=0.098)
# From the same run: the greatest distance of a band, whether the builder is shared, and the pairs, mean
# error, bias, root mean square, worst error, coverage and median half-width, in per cent.
MEASURED: tuple[tuple[float, bool, int, float, float, float, float, float, float], ...] = (
    (0.01, False, 161, 7.3, 0.6, 11.2, 57.1, 93.2, 22.8),
    (0.03, False, 475, 9.5, 0.8, 12.8, 79.8, 89.3, 23.8),
    (0.06, False, 947, 12.1, 1.3, 16.7, 116.1, 83.0, 25.1),
    (0.1, False, 1534, 13.6, 1.5, 17.9, 80.5, 78.8, 26.6),
    (0.2, False, 4919, 14.5, 1.8, 19.8, 185.4, 84.3, 29.7),
    (0.3, False, 5330, 16.8, 2.4, 22.6, 244.8, 84.2, 34.8),
    (0.01, True, 16, 1.9, 0.0, 3.0, 10.0, 90.6, 6.2),
    (0.03, True, 18, 4.6, 0.3, 8.7, 37.8, 88.9, 8.9),
    (0.06, True, 21, 5.7, 0.4, 9.6, 42.1, 92.9, 11.1),
    (0.1, True, 54, 9.3, 0.6, 11.3, 33.3, 65.7, 14.6),
    (0.2, True, 60, 6.4, 0.2, 9.3, 33.0, 89.2, 19.5),
    (0.3, True, 58, 6.6, -0.4, 9.2, 28.9, 94.8, 26.2),
)

# Lightship's own assumptions: the fleet has no pair to measure them on.
_ESTIMATED = 0.10  # the doubt about an estimated weight, beyond that about one of low confidence
_CENTRE_DOUBT = {"inclined": 0.0, "high": 0.01, "medium": 0.02, "low": 0.03, "estimated": 0.05}
_CENTRE_PER_DISTANCE, _CENTRE_OTHER_BUILDER = 0.3, 0.03
# A sister may differ by 1 % in KG (MSC.429(98)) and 0.5 % of Lpp in LCG (MSC/Circ.1158) without a new
# inclining experiment. The LCG is about half of Lpp, so both are about 1 % of the figure itself.
_CENTRE_SISTERS = 0.01
DIFFERENCE_DOUBT = 0.1  # of the weight of each known difference; assumed

_COMMON_WORDS = frozenset(
    words(
        "shipyard shipyards shipbuilding shipbuilders heavy industries industry marine engineering offshore "
        "construction dockyard astillero astilleros co ltd inc sa s a corporation company group and"
    )
)


def reliability(ship: Ship) -> str:
    """How far her figures can be trusted: inclined, high, medium, low or estimated."""
    basis, confidence = ship.get("lightship_basis"), ship.get("confidence")
    if basis == "estimated" or ship.get("status") == "design":
        return "estimated"
    if confidence == "low":
        return "low"
    if basis == "inclined":
        return "inclined"
    return "high" if confidence == "high" and basis != "by_difference" else "medium"


def same_builder(one: Ship, other: Ship) -> bool | None:
    """None if either does not name it. "Hyundai Samho" is "Hyundai Samho Heavy Industries"."""
    names = [words(str(ship.get("builder") or "")) for ship in (one, other)]
    first, second = (set(name) - _COMMON_WORDS or set(name) for name in names)
    return first == second if first and second else None


def weight_doubt(trust: str, widths: Widths = WIDTHS) -> float:
    """Each step down from an inclined weight adds to the doubt."""
    return math.hypot(*(widths.high, widths.medium, widths.low, _ESTIMATED)[: _TRUST.index(trust)])


def weight_half_width(distance: float, shared_builder: bool, trust: str) -> float:
    builder = 0.0 if shared_builder else WIDTHS.other_builder
    return math.hypot(SISTERS, builder, WIDTHS.per_distance * math.sqrt(distance), weight_doubt(trust))


def centre_half_width(distance: float, shared_builder: bool, trust: str) -> float:
    builder = 0.0 if shared_builder else _CENTRE_OTHER_BUILDER
    return math.hypot(_CENTRE_SISTERS, builder, _CENTRE_PER_DISTANCE * distance, _CENTRE_DOUBT[trust])


def measured_score(distance: float, shared_builder: bool) -> Score | None:
    """Of the pairs, of all types, that are about as far apart. Its `ships` counts pairs."""
    for limit, shared, pairs, *figures in MEASURED:
        if distance <= limit and shared == shared_builder:
            error, bias, rms, worst, coverage, half_width = figures
            return Score(
                LIGHTSHIP, PARENT, PARENT, pairs, error, bias, rms, worst, coverage, half_width, None
            )
    return None
