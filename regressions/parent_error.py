"""The error of a figure that is scaled from a parent ship. docs/parent.md has the measurements."""

import math
from typing import NamedTuple

from regressions.formulas.declaration import LIGHTSHIP
from regressions.scores import Score
from warehouse.fields import Ship
from warehouse.words import words

PARENT = "parent"  # the model and the evidence of such a figure


class Widths(NamedTuple):
    """Parts of the half-width of the 90 % interval of the log weight. They add as squares."""

    sisters: float
    other_builder: float
    per_distance: float
    medium: float  # doubt about her weight
    low: float


# Fitted on pairs of built ships by `python -m benchmarks.parents`.
WIDTHS = Widths(sisters=0.02, other_builder=0.1, per_distance=1.0, medium=0.03, low=0.06)
# From the same run: the greatest distance of a band, whether the builder is shared, and the pairs, mean
# error, bias, root mean square, worst error, coverage and median half-width, in per cent.
MEASURED: tuple[tuple[float, bool, int, float, float, float, float, float, float], ...] = ()

# Lightship's own assumptions: the fleet has no pair to measure them on.
_STATED, _ESTIMATED = 0.01, 0.10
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


def weight_half_width(distance: float, shared_builder: bool, trust: str, widths: Widths = WIDTHS) -> float:
    doubts = {"inclined": 0.0, "high": _STATED, "medium": widths.medium, "low": widths.low}
    builder = 0.0 if shared_builder else widths.other_builder
    return math.hypot(widths.sisters, builder, widths.per_distance * distance, doubts.get(trust, _ESTIMATED))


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
