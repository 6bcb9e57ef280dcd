"""The general arrangement of each ship type: where its engine room, its house and its gear usually are.

The positions, the sizes and the division of the outfit are Lightship's own assumptions, except where a
comment names a source. None was fitted to the estimate or to the weights of the built ships.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from lightship.templates import ships
from warehouse import ship_types as types

TIER_M = 2.8
DECKHOUSE, SUPERSTRUCTURE = "Deckhouse", "Superstructure"


class House(NamedTuple):
    along: float  # its middle and its length, as shares of Lpp
    length: float
    height: float  # over the beam, above the top deck
    roof: float = 0  # over the beam, above the baseline: for a ship that is built up to a usual height


class Gear(NamedTuple):
    name: str
    share: float  # of the outfit with accommodation
    along: float
    up: float  # a share of the depth to the top deck


class TypeLayout(NamedTuple):
    engine_along: float
    house: House
    crew: tuple[float, float, float]  # the crew, at this Lpp, and the exponent of the length
    outfit_over_steel: float
    accommodation: float  # its share of the outfit
    gear: tuple[Gear, ...] = ()


# Outfit over steel, from the middles of the usual shares of the lightship (attributed to Papanikolaou).
_CARGO, _BULK, _TANKER, _CONTAINER = 26 / 59.5, 13.5 / 73.5, 8.5 / 78, 17 / 67
_RORO, _REEFER, _CRUISE, _TRAWLER, _TUG = 15.5 / 73, 24.5 / 56.5, 32 / 54, 38 / 44, 19 / 49

_AFT = House(0.1, 0.09, 0.55)
_FORWARD = House(0.79, 0.28, 0.9)
_HATCHES, _RAMPS = Gear("Hatch covers", 0.3, 0.55, 1.1), Gear("Stern ramp and doors", 0.15, 0.02, 0.7)
_PIPING = Gear("Cargo pumps and piping", 0.35, 0.52, 1.02)
_TOWING, _FISHING = Gear("Towing gear", 0.35, 0.45, 1.2), Gear("Fishing gear", 0.3, 0.3, 1.15)
_FREEZING = Gear("Fish handling and refrigeration", 0.2, 0.45, 0.7)
_TANKS = Gear("Cargo tanks, insulation and plant", 0.6, 0.54, 0.65)

# The crews are the medians of the bundled built ships, at their median length. The exponent is the slope
# of their logarithms, at most 1 except for passenger ships. A reefer has a general cargo ship's.
# The four types with an example design take its positions.
# fmt: off
ARRANGEMENTS = {
    types.TANKER: TypeLayout(
        ships.TANKER.engine_room_along, _AFT, (30, 264, 0.97), _TANKER, 0.2, (_PIPING,)),
    types.CHEMICAL_TANKER: TypeLayout(0.11, _AFT, (23.5, 174, 0.93), _CONTAINER, 0.18, (_PIPING,)),
    types.BULK_CARRIER: TypeLayout(
        ships.BULK.engine_room_along, _AFT, (24, 218, 0), _BULK, 0.18, (_HATCHES,)),
    types.GAS_CARRIER: TypeLayout(0.11, _AFT, (26, 220, 0.82), _CARGO, 0.08, (_TANKS,)),
    types.CONTAINER: TypeLayout(
        0.18, House(0.2, 0.06, 0.75), (28, 286, 0.5), _CONTAINER, 0.12,
        (_HATCHES, Gear("Cell guides and lashing bridges", 0.2, 0.52, 0.9))),
    types.GENERAL_CARGO: TypeLayout(
        0.13, House(0.09, 0.11, 0.7), (17.5, 133, 1), _CARGO, 0.15, (_HATCHES,)),
    types.REEFER: TypeLayout(
        0.16, House(0.16, 0.15, 0.6), (17.5, 133, 1), _REEFER, 0.15,
        (Gear("Hold insulation and refrigeration", 0.35, 0.55, 0.6), _HATCHES._replace(share=0.1),
         Gear("Cargo cranes", 0.1, 0.56, 1.4))),
    types.RORO: TypeLayout(
        0.22, House(0.75, 0.16, 0.4), (24, 190, 1), _RORO, 0.18,
        (_RAMPS, Gear("Internal ramps and lashing points", 0.15, 0.45, 0.7))),
    # The roofs are the fleet's median upper deck over beam: 1.03 for car carriers, 1.23 for cruise ships.
    types.CAR_CARRIER: TypeLayout(
        0.14, House(0.76, 0.22, 0.15, 1.03), (25.5, 190, 0.25), _RORO, 0.12,
        (_RAMPS, Gear("Movable decks and internal ramps", 0.3, 0.48, 0.6))),
    types.FERRY: TypeLayout(
        0.32, House(0.53, 0.75, 0.1, 0.95), (61, 154, 1.89), _CRUISE, 0.5,
        (_RAMPS._replace(share=0.06), Gear("Bow door and ramp", 0.04, 0.94, 0.7))),
    types.CRUISE: TypeLayout(0.33, House(0.47, 0.85, 0.1, 1.23), (586, 220, 2.67), _CRUISE, 0.6),
    types.AHTS: TypeLayout(0.55, _FORWARD, (18, 60, 0.5), _TUG, 0.25, (_TOWING,)),
    types.PSV: TypeLayout(
        0.65, _FORWARD, (12, 68, 1), _TUG, 0.25, (Gear("Bulk tanks and cargo systems", 0.3, 0.42, 0.5),)),
    types.OFFSHORE: TypeLayout(
        0.6, House(0.74, 0.35, 0.85), (43, 105, 1), _TUG, 0.3,
        (Gear("Cranes and mission equipment", 0.3, 0.33, 1.5),)),
    types.TUG: TypeLayout(0.45, House(0.6, 0.35, 0.5), (8, 33, 0.98), _TUG, 0.2, (_TOWING,)),
    types.FISHING: TypeLayout(
        0.25, House(0.62, 0.3, 0.42), (21.5, 39, 1), _TRAWLER, 0.15, (_FISHING, _FREEZING)),
    types.TUNA_SEINER: TypeLayout(
        ships.TUNA.engine_room_along, House(0.62, 0.35, 0.45), (30, 97, 0), _TRAWLER, 0.15,
        (_FISHING, _FREEZING)),
    types.OTHER: TypeLayout(0.35, House(0.55, 0.25, 0.55), (17.5, 133, 1), _CARGO, 0.25),
}
# fmt: on


def arrangement_of(ship: Mapping[str, Any]) -> TypeLayout:
    return ARRANGEMENTS[ship["ship_type"]]


def usual_crew(ship: Mapping[str, Any]) -> int:
    crew, lpp_m, exponent = arrangement_of(ship).crew
    return max(round(crew * (ship["lpp_m"] / lpp_m) ** exponent), 2)


def top_deck_m(ship: Mapping[str, Any]) -> float:
    return float(ship.get("upper_depth_m") or ship["depth_m"])


def carries_passengers(ship: Mapping[str, Any]) -> bool:
    return ship["ship_type"] in (types.FERRY, types.CRUISE)


def house_height_m(ship: Mapping[str, Any]) -> float:
    """Above the top deck. A cargo ship's house has seven tiers at most, and a container ship's ten."""
    house, beam_m = arrangement_of(ship).house, ship["beam_m"]
    if carries_passengers(ship):
        return float(max(house.roof * beam_m - top_deck_m(ship), house.height * beam_m))
    return float(min(house.height * beam_m, (10 if ship["ship_type"] == types.CONTAINER else 7) * TIER_M))


def hull_top_m(ship: Mapping[str, Any]) -> float:
    """A car carrier's garage is a part of her hull, even if only the main deck's depth is known."""
    if ship["ship_type"] == types.CAR_CARRIER and not ship.get("upper_depth_m"):
        return float(max(arrangement_of(ship).house.roof * ship["beam_m"], ship["depth_m"]))
    return top_deck_m(ship)


def living_height_m(ship: Mapping[str, Any]) -> float:
    """The centre of the accommodation, above the baseline."""
    roof_m = hull_top_m(ship) + house_height_m(ship)
    floor_m = hull_top_m(ship)
    if ship["ship_type"] == types.CRUISE:
        floor_m = ship["depth_m"]
    elif ship["ship_type"] == types.FERRY:  # above the vehicles: the fleet's median upper deck
        floor_m = max(0.55 * ship["beam_m"], ship["depth_m"])
    return float(floor_m + 0.45 * (roof_m - floor_m))
