"""A design's weight and centres, scaled from one parent ship."""

from collections.abc import Iterable

from lightship.estimate.similar_ships import SimilarShip
from regressions.formulas.declaration import LIGHTSHIP
from regressions.parent_error import reliability, weight_half_width


def nearest_parent(similar: Iterable[SimilarShip]) -> SimilarShip | None:
    """The built ship of the type, with a weight, that would give the narrowest interval.

    An inclined ship is taken to be the office's own, and any other to be from another builder.
    """

    def half_width(one: SimilarShip) -> float:
        trust = reliability(one.ship)
        return weight_half_width(one.difference_pct / 100, trust == "inclined", trust)

    usable = [one for one in similar if one.of_type and one.ship[LIGHTSHIP] and one.ship["status"] == "built"]
    return min(usable, key=half_width, default=None)
