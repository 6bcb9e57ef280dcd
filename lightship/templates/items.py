"""Items that every type starts with, and the three main groups for types without a breakdown of their own."""

from collections.abc import Mapping
from typing import Any

from lightship.design.formula_inputs import parent_inputs
from lightship.templates.ships import template_for
from regressions.formulas import CATALOGUE, get_formula
from regressions.formulas.declaration import plural_term
from warehouse import ship_types as types
from warehouse.messages import Message, Text

Written = dict[str, Any]  # an item, or a part of one, as in a design file
Particulars = Mapping[str, Any]

STEEL = "Hull steel"
_ANY_TYPE = "steel_osorio"  # gives much more than the others for cargo ships
_TOO_LOW = {types.AHTS: "steel_garcia_garces_cargo"}  # according to the source of the AHTS example design


def item(name: str, group: str, place: Written, assumed: Text, **weight: Any) -> Written:
    return {"name": name, "group": group, **weight, **place, "assumed": str(assumed)}


def has(ship: Particulars, feature: str) -> bool:
    return feature in [word.strip() for word in (ship.get("features") or "").split(";")]


def at(along: float, up: float = 1, plus_m: float = 0, depth: str = "upper_depth_m") -> Written:
    """Centres as shares of the length and of the depth, with `plus_m` added to the height."""
    return {
        "lcg_m": {"share": round(along, 3), "of": "lpp_m"},
        "kg_m": {"share": round(up, 3), "of": depth, "plus_m": plus_m},
    }


def beside(name: str) -> Written:
    return {"lcg_m": {"item": name}, "kg_m": {"item": name}}


def in_engine_room(ship: Particulars) -> Written:
    return at(template_for(ship["ship_type"]).engine_room_along) | {"kg_m": {"formula": "machinery_kg"}}


def steel(ship: Particulars) -> Written:
    """The mean of the methods published for the type, except those that are not valid for its size."""
    ship_type = ship["ship_type"]
    formulas = [
        formula
        for formula in CATALOGUE.values()
        if formula.target == "steel_t" and formula.applies_to(ship_type) and not parent_inputs(formula)
        if formula.id not in (_ANY_TYPE, _TOO_LOW.get(ship_type))
        if not formula.valid or formula.validity(ship).state != "outside"
    ]
    ids = [formula.id for formula in formulas]
    if not ids or ship_type == types.TUNA_SEINER:
        ids.append(_ANY_TYPE)
    centres = {axis: {"formula": _for_type(f"steel_{axis}", ship_type)} for axis in ("lcg_m", "kg_m")}
    return item(
        STEEL,
        "steel",
        centres,
        "Published methods, which include the superstructure, bulwarks, coamings and seatings",
        methods=[{"formula": formula_id} for formula_id in ids],
        mean="geometric" if ship_type == types.TUNA_SEINER else "arithmetic",
    )


def _for_type(target: str, ship_type: str) -> str:
    """The formula published for the type; else that of the most similar example; else a cargo ship's."""
    formulas = [formula for formula in CATALOGUE.values() if formula.target == target]
    similar_types = {"full": types.BULK_CARRIER, "fishing": types.TUNA_SEINER}
    similar = similar_types.get(types.SHIP_TYPES[ship_type].family, types.GENERAL_CARGO)
    return next(f.id for kind in (ship_type, similar) for f in formulas if f.applies_to(kind))


def _by_formula_of_type(
    formula_id: str, ship_type: str, other_type: str, reason: Message
) -> tuple[Written, Message]:
    """Coefficients that are not published for this type are those of the other. The reason then says so."""
    formula = get_formula(formula_id)
    own = formula.coefficients(ship_type)
    others = {name: value for name, value in formula.coefficients(other_type).items() if name not in own}
    if others:
        reason = Message(
            "other_type",
            "{reason}, with the coefficients of {ships}",
            reason=reason,
            ships=plural_term(other_type),
        )
    return {"formula": formula_id, "inputs": others}, reason


def whole_plant(ship: Particulars) -> Written:
    place = in_engine_room(ship)
    if has(ship, "diesel_electric"):
        return item(
            "Machinery",
            "machinery",
            place,
            "The whole diesel-electric plant",
            formula="machinery_diesel_electric",
        )
    plant = Message("diesel_plant", "The whole diesel plant")
    weight, plant = _by_formula_of_type("machinery_diesel", ship["ship_type"], types.TANKER, plant)
    reason = Message(
        "or_diesel_electric",
        "{plant}. For a diesel-electric plant, use the formula {formula:quoted}",
        plant=plant,
        formula=get_formula("machinery_diesel_electric").term,
    )
    return item("Machinery", "machinery", place, reason, **weight)


def main_groups(ship: Particulars) -> list[Written]:
    ship_type = ship["ship_type"]
    similar = types.TANKER if ship_type == types.CHEMICAL_TANKER else types.GENERAL_CARGO
    by_area = Message("by_deck_area", "Estimated from the deck area")
    weight, reason = _by_formula_of_type("outfit_area", ship_type, similar, by_area)
    outfit = item(
        "Outfit and accommodation", "outfit", at(*template_for(ship_type).outfit_at), reason, **weight
    )
    return [steel(ship), whole_plant(ship), outfit]
