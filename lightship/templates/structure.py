"""The steel of a default breakdown: the hull, and the house as an item of its own."""

from lightship.design.formula_inputs import parent_inputs
from lightship.templates.arrangements import (
    DECKHOUSE,
    SUPERSTRUCTURE,
    arrangement_of,
    carries_passengers,
    house_height_m,
    hull_top_m,
    top_deck_m,
)
from lightship.templates.items import STEEL, Particulars, Written, at, at_height, item
from lightship.templates.ships import Assumption
from regressions.formulas import get_formula
from regressions.formulas.declaration import plural_term
from regressions.formulas.evaluation import PUBLISHED
from warehouse import ship_types as types
from warehouse.messages import Message

_WATSON = "steel_watson"
# For the types that the catalogue has no K for.
_SIMILAR = {
    types.GAS_CARRIER: types.CHEMICAL_TANKER,
    types.OFFSHORE: types.PSV,
    types.FISHING: types.PSV,
    types.CAR_CARRIER: types.RORO,
    types.OTHER: types.GENERAL_CARGO,
}
# Watson calls his data dated, and probably heavy. So a long cargo ship gets the low end of his range.
_LOW_K = {types.TANKER: 0.0334, types.BULK_CARRIER: 0.029, types.CONTAINER: 0.033, types.GENERAL_CARGO: 0.029}
_LONG_FROM_M = 120
_HIGH_SUPPLY_K = 0.05
# Lightship's own shares of the depth. A hull that is higher than _TALL beams has light upper decks.
_HULL_UP, _TALL_HULL_UP, _TALL = 0.6, 0.47, 0.8
_WORK_HULL_UP = 0.7  # with its forecastle, bulwarks and strong working deck
# For these types they are an item of their own: its share of the hull steel, and its centre along the ship.
_UPPERWORKS = {types.TUG: (0.3, 0.55), types.PSV: (0.15, 0.55)}
_UPPERWORKS_OVER_BEAM = 0.14  # above the deck
_PASSENGER_HULL_OVER_BEAM = 0.42
_HULL_ALONG = 0.48


def between_decks(ship: Particulars) -> Assumption:
    """Watson's numeral counts the side above the main deck as a superstructure."""
    side_m2 = round(ship["lpp_m"] * (hull_top_m(ship) - ship["depth_m"]))
    return Assumption(side_m2, "The side between the main deck and the upper deck")


def steel_items(ship: Particulars) -> list[Written]:
    """Watson's is the one method that can leave the house out. So the others are shown, and not counted."""
    ship_type, watson = ship["ship_type"], get_formula(_WATSON)
    reason = Message("hull_steel", "Watson's method, up to the top deck. The house is a separate item")
    inputs = {}
    if ship_type in _SIMILAR:
        inputs = {"k": watson.coefficients(_SIMILAR[ship_type])["k"]}
        similar = plural_term(_SIMILAR[ship_type])
        reason = Message("other_k", "{reason}. K is that of {ships}", reason=reason, ships=similar)
    elif watson.needs(ship_type):  # with K written out, the house may be a separate item
        inputs = {"k": watson.coefficients(ship_type)["k"]}
        reason = Message("table_k", "{reason}. K is his for ferries or passenger ships", reason=reason)
    elif ship_type == types.AHTS:
        inputs = {"k": _HIGH_SUPPLY_K}
        reason = Message(
            "high_k", "{reason}. K is the high end of his range for supply vessels", reason=reason
        )
    elif ship_type in _LOW_K and ship["lpp_m"] >= _LONG_FROM_M:
        inputs = {"k": _LOW_K[ship_type]}
        reason = Message("low_k", "{reason}. K is the low end of his range, for a modern hull", reason=reason)
    others = [
        {"formula": formula.id, "left_out": True}
        for formula in PUBLISHED.values()
        if formula.target == "steel_t" and ship_type in formula.ship_types and not parent_inputs(formula)
        if formula.id != _WATSON
    ]
    weight: Written = {"formula": _WATSON, "inputs": inputs}
    hull = item(
        STEEL, "steel", _hull_centre(ship), reason, **({"methods": [weight, *others]} if others else weight)
    )
    return [hull, _house(ship), *_upperworks(ship)]


def _hull_centre(ship: Particulars) -> Written:
    top_m, family = hull_top_m(ship), types.SHIP_TYPES[ship["ship_type"]].family
    if top_m == ship["depth_m"] and family in ("full", "cargo"):
        kg = "steel_kg_bulk" if family == "full" else "steel_kg_cargo"
        return {"lcg_m": {"formula": "steel_lcg_bulk"}, "kg_m": {"formula": kg}}
    up = _TALL_HULL_UP if top_m > _TALL * ship["beam_m"] else _HULL_UP
    if carries_passengers(ship):  # the decks of the hotel are light
        up = min(up, _PASSENGER_HULL_OVER_BEAM * ship["beam_m"] / top_m)
    if family == "work" and top_m == ship["depth_m"]:
        up = _HULL_UP if ship["ship_type"] in _UPPERWORKS else _WORK_HULL_UP
    return at(_HULL_ALONG, up * top_m / top_deck_m(ship))


def _upperworks(ship: Particulars) -> list[Written]:
    if ship["ship_type"] not in _UPPERWORKS or hull_top_m(ship) != ship["depth_m"]:
        return []
    share, along = _UPPERWORKS[ship["ship_type"]]
    place = at_height(ship, along, ship["depth_m"] + _UPPERWORKS_OVER_BEAM * ship["beam_m"])
    reason = "The steel above the main deck, without the house. Its share and position are Lightship's own"
    return [item("Forecastle and bulwarks", "steel", place, reason, share=share, of=STEEL)]


def _house(ship: Particulars) -> Written:
    """Its share of the hull is what its side adds to the steel by Watson's method."""
    house, height_m, watson = arrangement_of(ship).house, house_height_m(ship), get_formula(_WATSON)
    hull = {name: ship[name] for name in ("lpp_m", "beam_m", "depth_m", "draught_m", "block_coefficient")}
    hull |= {"k": 1, "superstructure_side_m2": between_decks(ship).value}
    side = "superstructure_side_m2" if carries_passengers(ship) else "deckhouse_side_m2"
    length_m = house.length * ship["lpp_m"]
    built_up = hull | {side: hull.get(side, 0) + length_m * height_m}
    share = watson.function(**built_up) / watson.function(**hull) - 1
    reason = Message(
        "house_steel",
        "What a house {length_m:.0f} m long and {height_m:.0f} m high adds by Watson's method. Its size and "
        "position are Lightship's own assumptions",
        length_m=length_m,
        height_m=height_m,
    )
    name = SUPERSTRUCTURE if carries_passengers(ship) else DECKHOUSE
    place = at_height(ship, house.along, hull_top_m(ship) + height_m / 2)
    return item(name, "steel", place, reason, share=float(f"{share:.3g}"), of=STEEL)
