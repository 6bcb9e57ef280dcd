"""A design's weight and centres, scaled from one parent ship."""

from collections.abc import Iterable
from typing import NamedTuple

from lightship.estimate.similar_ships import SimilarShip, common_depth, scaled_from
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.parent_error import reliability, weight_half_width
from warehouse.fields import FIELDS, Ship


class Scaled(NamedTuple):
    target: str
    basis: str  # the symbols of the dimensions that it is scaled by
    parent: float | None  # the parent's own figure
    scaled: float | None  # None where either ship lacks a value that is needed


def nearest_parent(similar: Iterable[SimilarShip]) -> SimilarShip | None:
    """The built ship of the type, with a weight, that would give the narrowest interval.

    An inclined ship is taken to be the office's own, and any other to be from another builder.
    """

    def half_width(one: SimilarShip) -> float:
        trust = reliability(one.ship)
        return weight_half_width(one.difference_pct / 100, trust == "inclined", trust)

    usable = [one for one in similar if one.of_type and one.ship[LIGHTSHIP] and one.ship["status"] == "built"]
    return min(usable, key=half_width, default=None)


def scaled_figures(design: Ship, parent: Ship) -> list[Scaled]:
    """Both ships' depths are to the same deck."""
    depth = common_depth(design, parent)
    found = [
        Scaled(LIGHTSHIP, f"L·B·{FIELDS[depth].symbol}", _of(parent, LIGHTSHIP), scaled_from(design, parent))
    ]
    for target, dimension in ((KG, depth), (LCG, "lpp_m")):
        centre, own, theirs = _of(parent, target), _of(design, dimension), _of(parent, dimension)
        scaled = centre * own / theirs if centre and own and theirs else None
        found.append(Scaled(target, FIELDS[dimension].symbol, centre, scaled))
    return found


def _of(ship: Ship, name: str) -> float | None:
    return float(ship.get(name) or 0) or None
