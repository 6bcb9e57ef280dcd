"""The default breakdown of a type that has no example design: from its arrangement and its usual shares."""

from lightship.templates.arrangements import Gear, arrangement_of, hull_top_m, top_deck_m
from lightship.templates.items import HOUSE, Particulars, Written, at, has, in_house, item, propulsion
from lightship.templates.structure import steel_items
from warehouse import ship_types as types

_BY_SHARE = "From the usual ratio of outfit to steel. Its part of that and its position are Lightship's own"
_TUG_KM = 0.3  # half of a tanker's, which gives the machinery about its usual share of a tug
_CRANES = Gear("Cargo cranes", 0.15, 0.55, 1.6)
# Lightship's own shares of the main engines' weight, with their positions.
_SUPPLY = {"Stern thrusters": (0.8, 0.03), "Bow thrusters": (0.3, 0.92)}
_THRUSTERS = {
    types.TUG: {"Stern thrusters": (1.0, 0.09)},
    types.AHTS: _SUPPLY,
    types.PSV: _SUPPLY,
    types.OFFSHORE: _SUPPLY,
}


def items_by_arrangement(ship: Particulars) -> list[Written]:
    plan, plant = arrangement_of(ship), propulsion(ship)
    if ship["ship_type"] == types.TUG and plant[1:]:  # a tanker's coefficient gives a tug far too much
        reason = "Includes generators, piping and pumps. The coefficient is Lightship's own, for a tug"
        plant[1] |= {"inputs": {"km": _TUG_KM}, "assumed": reason}
    gear = list(plan.gear)
    if has(ship, "geared") and all(one.name != _CRANES.name for one in gear):
        gear.append(_CRANES)

    def outfit(name: str, group: str, share: float, place: Written) -> Written:
        return item(name, group, place, _BY_SHARE, share=round(share * plan.outfit_over_steel, 4), of="steel")

    high = hull_top_m(ship) / top_deck_m(ship)
    if ship["ship_type"] == types.FERRY:  # her vehicle deck is the main deck, however high the top deck is
        high = 1.15 / 0.7 * ship["depth_m"] / top_deck_m(ship)
    rest = 1 - plan.accommodation - sum(one.share for one in plan.gear)
    return [
        *steel_items(ship),
        *plant,
        *_thrusters(ship, plant[0]),
        *(outfit(one.name, "outfit", one.share, at(one.along, one.up * high)) for one in gear),
        outfit("Other outfit", "outfit", rest, _other_outfit(ship)),
        outfit(HOUSE, "accommodation", plan.accommodation, in_house(ship)),
    ]


def _thrusters(ship: Particulars, engines: Written) -> list[Written]:
    if has(ship, "diesel_electric"):  # the formula of the whole plant includes them
        return []
    reason = "Lightship's own assumption. Give the maker's weight if you know it"
    return [
        item(name, "machinery", at(along, 0.45, depth="draught_m"), reason, share=share, of=engines["name"])
        for name, (share, along) in _THRUSTERS.get(ship["ship_type"], {}).items()
    ]


def _other_outfit(ship: Particulars) -> Written:
    """Along the ship by Watson's rule. It is near the deck, or in a ship of many decks among them."""
    plan = arrangement_of(ship)
    along = 0.25 * plan.engine_along + 0.375 * plan.house.along + 0.375 * 0.5
    if not plan.house.roof:
        return at(along, 0.95)
    return at(along, 0.5 * plan.house.roof, depth="beam_m")
