"""A design's weight and centres, scaled from one parent ship."""

from collections.abc import Iterable
from typing import NamedTuple

from lightship.estimate.similar_ships import SimilarShip, common_depth, scaled_from
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from warehouse.fields import FIELDS, Ship


class Scaled(NamedTuple):
    target: str
    basis: str  # the symbols of the dimensions that it is scaled by
    parent: float | None  # the parent's own figure
    scaled: float | None  # None where either ship lacks a value that is needed


def nearest_parent(similar: Iterable[SimilarShip]) -> SimilarShip | None:
    """The default parent: the most similar built ship whose weight can be scaled to the design."""
    return next((one for one in similar if one.scaled_t and one.ship["status"] == "built"), None)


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
