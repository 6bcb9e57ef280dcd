"""Items that every type starts with."""

from collections.abc import Mapping
from typing import Any

from lightship.templates.arrangements import arrangement_of, living_height_m, top_deck_m
from regressions.formulas import get_formula
from regressions.formulas.declaration import plural_term
from warehouse import ship_types as types
from warehouse.messages import Message, Text

Written = dict[str, Any]  # an item, or a part of one, as in a design file
Particulars = Mapping[str, Any]

STEEL = "Hull steel"
ENGINE, HOUSE = "Main engine", "Accommodation"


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


def at_height(ship: Particulars, along: float, height_m: float) -> Written:
    """So high above the baseline, as a rule that follows the top deck."""
    if (above_m := height_m - top_deck_m(ship)) > 0:
        return at(along, plus_m=round(above_m, 1))
    return at(along, height_m / top_deck_m(ship))


def in_house(ship: Particulars) -> Written:
    return at_height(ship, arrangement_of(ship).house.along, living_height_m(ship))


def in_engine_room(ship: Particulars) -> Written:
    return at(arrangement_of(ship).engine_along) | {"kg_m": {"formula": "machinery_kg"}}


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
            "{reason}. The coefficients are those of {ships}",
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


def propulsion(ship: Particulars) -> list[Written]:
    """Generators, piping and spares have no items: a general item includes them."""
    if has(ship, "diesel_electric"):
        return [whole_plant(ship)]
    by_power = "From the power. Give the maker's weight if you know it"
    engine = item(ENGINE, "machinery", in_engine_room(ship), by_power, formula="main_engine_specific")
    includes = Message("remainder", "Includes generators, piping, pumps and spares. Do not add them again")
    weight, includes = _by_formula_of_type("machinery_remainder", ship["ship_type"], types.TANKER, includes)
    return [engine, item("Remaining machinery", "machinery", beside(ENGINE), includes, **weight)]
