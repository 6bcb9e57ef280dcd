"""Where each type usually carries its loads, as rules that follow the dimensions.

All are Lightship's own assumptions. They describe a ship that her designer has arranged to float level, so a
small trim with these positions is no evidence about a real arrangement.
"""

from typing import Any, Literal, NamedTuple

from lightship.templates.arrangements import arrangement_of, hull_top_m, living_height_m, top_deck_m
from warehouse import ship_types as types
from warehouse.fields import Ship

Written = dict[str, Any]
Space = Literal["tanks", "house", "hold", "bottom", "stern_deck"]


class Stowage(NamedTuple):
    hold_along: float  # positions are shares of Lpp, and of the depth to the main deck
    hold_up: float
    tanks_along: float
    tanks_up: float = 0.35
    hold_plus_m: float = 0  # added to the positions along the ship
    tanks_plus_m: float = 0
    ballast_pct: float = 0  # of the deadweight, when loaded


# The holds run from an engine room and aft peak of 0.14 L + 4 m to about 0.94 L. So their middle is at
# 0.54 L + 2 m: a short ship's engine room takes a larger share of her length. The fuel is beside it.
_ENGINE_AFT = Stowage(0.54, 0.55, 0.12, 0.6, hold_plus_m=2, tanks_plus_m=3)
# Partly on the aft deck, and partly in tanks. The house forward takes a larger share of a short ship.
_SUPPLY = Stowage(0.47, 0.75, 0.52, 0.45, hold_plus_m=-4)
STOWAGE = {
    types.TANKER: _ENGINE_AFT,
    types.CHEMICAL_TANKER: _ENGINE_AFT,
    types.GAS_CARRIER: _ENGINE_AFT._replace(hold_along=0.535),
    types.BULK_CARRIER: _ENGINE_AFT._replace(hold_along=0.535),
    types.GENERAL_CARGO: Stowage(0.53, 0.52, 0.3, 0.3, hold_plus_m=1),  # with fuel in the double bottom
    types.REEFER: Stowage(0.535, 0.58, 0.4, 0.2, ballast_pct=10),
    types.CONTAINER: Stowage(0.515, 0.85, 0.4, ballast_pct=15),
    types.RORO: Stowage(0.505, 1.35, 0.5, ballast_pct=15),
    types.CAR_CARRIER: Stowage(0.53, 1.2, 0.5, ballast_pct=35),
    types.FERRY: Stowage(0.51, 1.3, 0.52, ballast_pct=10),
    types.CRUISE: Stowage(0.56, 0.2, 0.54, 0.25),  # her tanks are in and just above the double bottom
    types.AHTS: Stowage(0.42, 0.6, 0.48, 0.45, hold_plus_m=-4),
    types.PSV: _SUPPLY,
    types.OFFSHORE: _SUPPLY._replace(hold_along=0.48, hold_plus_m=-5.5),
    types.TUG: Stowage(0.46, 0.35, 0.47),
    types.FISHING: Stowage(0.58, 0.45, 0.5, 0.25, hold_plus_m=-3.5),
    types.TUNA_SEINER: Stowage(0.505, 0.55, 0.47, 0.25),
    types.OTHER: Stowage(0.5, 0.5, 0.43),
}
_SPACES: dict[str, Space] = {
    **dict.fromkeys(("provisions", "crew", "passengers", "stores"), "house"),
    "special_loads": "bottom",
    "cargo": "hold",
}
_BOTTOM_OVER_DRAUGHT = 0.2  # double-bottom and low wing tanks


def stowage_of(ship: Ship) -> Stowage:
    return STOWAGE[str(ship["ship_type"])]


def space_of(kind: str) -> Space:
    """For a load's key in the plan."""
    return _SPACES.get(kind, "tanks")


def usual_position(ship: Ship, space: Space) -> Written:
    """The centres of a load. Empty for a ship without a length, a beam and a depth."""
    if not all(ship.get(name) for name in ("lpp_m", "beam_m", "depth_m")):
        return {}
    usual, top_m = stowage_of(ship), top_deck_m(ship)
    match space:
        case "tanks":
            return _rules(usual.tanks_along, usual.tanks_plus_m, _rule(usual.tanks_up, "depth_m"))
        case "house":
            along = arrangement_of(ship).house.along
            return _rules(along, 0, _rule(living_height_m(ship) / top_m, "upper_depth_m"))
        case "stern_deck":
            return _rules(0.1, 0, _rule(1, "upper_depth_m", 1.5))
        case "bottom":
            low = (
                _rule(_BOTTOM_OVER_DRAUGHT, "draught_m") if ship.get("draught_m") else _rule(0.12, "depth_m")
            )
            return _rules(usual.hold_along, usual.hold_plus_m, low)
    up = _rule(usual.hold_up, "depth_m")
    if ship["ship_type"] in (types.RORO, types.CAR_CARRIER):
        up = _rule(_vehicles_m(ship) / top_m, "upper_depth_m")
    elif ship["ship_type"] == types.FISHING and ship.get("draught_m"):
        up = _rule(0.6, "draught_m")  # her hold is under the waterline, whichever deck her depth is to
    return _rules(usual.hold_along, usual.hold_plus_m, up)


def _vehicles_m(ship: Ship) -> float:
    """Cars fill every deck, with the heavy units low. Trailers stand below, on and above the main deck."""
    if ship["ship_type"] == types.CAR_CARRIER:
        return 0.48 * hull_top_m(ship)
    return min(0.8 * top_deck_m(ship), stowage_of(ship).hold_up * float(ship["depth_m"] or 0))


def _rule(share: float, of: str, plus_m: float = 0) -> Written:
    return {"share": round(share, 3), "of": of} | ({"plus_m": plus_m} if plus_m else {})


def _rules(along: float, plus_m: float, kg_m: Written) -> Written:
    return {"lcg_m": _rule(along, "lpp_m", plus_m), "kg_m": kg_m}
