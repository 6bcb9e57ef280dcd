"""Items that every type starts with, and the three main groups for types without a breakdown of their own."""

from collections.abc import Mapping
from typing import Any

from lightship.design.formula_inputs import parent_inputs
from lightship.templates.ships import template_for
from regressions.formulas import CATALOGUE, get_formula
from warehouse import ship_types as types

Written = dict[str, Any]  # an item, or a part of one, as in a design file
Particulars = Mapping[str, Any]

STEEL = "Hull steel"
_ANY_TYPE = "steel_osorio"  # runs well above the others on cargo ships
_TOO_LOW = {types.AHTS: "steel_garcia_garces_cargo"}  # as the AHTS study finds


def item(name: str, group: str, place: Written, assumed: str, **weight: Any) -> Written:
    return {"name": name, "group": group, **weight, **place, "assumed": assumed}


def has(ship: Particulars, feature: str) -> bool:
    return feature in [word.strip() for word in (ship.get("features") or "").split(";")]


def at(along: float, up: float = 1, plus_m: float = 0, depth: str = "upper_depth_m") -> Written:
    """Centres as shares of the length and of the depth, and so many metres higher."""
    return {
        "lcg_m": {"share": round(along, 3), "of": "lpp_m"},
        "kg_m": {"share": round(up, 3), "of": depth, "plus_m": plus_m},
    }


def beside(name: str) -> Written:
    return {"lcg_m": {"item": name}, "kg_m": {"item": name}}


def in_engine_room(ship: Particulars) -> Written:
    return at(template_for(ship["ship_type"]).engine_room_along) | {"kg_m": {"formula": "machinery_kg"}}


def steel(ship: Particulars) -> Written:
    """The mean of the methods published for the type, but for those that leave out a ship of its size."""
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
    """The formula published for the type; else that of the study most like it; else a cargo ship's."""
    formulas = [formula for formula in CATALOGUE.values() if formula.target == target]
    lenders = {"full": types.BULK_CARRIER, "fishing": types.TUNA_SEINER}
    lender = lenders.get(types.SHIP_TYPES[ship_type].family, types.GENERAL_CARGO)
    return next(f.id for kind in (ship_type, lender) for f in formulas if f.applies_to(kind))


def borrowed(formula_id: str, ship_type: str, lender: str) -> tuple[Written, str]:
    """A formula with another type's coefficients where none are published for this one, and a remark."""
    formula = get_formula(formula_id)
    own = formula.coefficients(ship_type)
    lent = {name: value for name, value in formula.coefficients(lender).items() if name not in own}
    remark = f", with the coefficients of {types.SHIP_TYPES[lender].plural}" if lent else ""
    return {"formula": formula_id, "inputs": lent}, remark


def whole_plant(ship: Particulars) -> Written:
    if has(ship, "diesel_electric"):
        weight, reason = {"formula": "machinery_diesel_electric"}, "The whole diesel-electric plant"
    else:
        weight, remark = borrowed("machinery_diesel", ship["ship_type"], types.TANKER)
        reason = f"The whole diesel plant{remark}; a diesel-electric one takes machinery_diesel_electric"
    return item("Machinery", "machinery", in_engine_room(ship), reason, **weight)


def main_groups(ship: Particulars) -> list[Written]:
    ship_type = ship["ship_type"]
    lender = types.TANKER if ship_type == types.CHEMICAL_TANKER else types.GENERAL_CARGO
    weight, remark = borrowed("outfit_area", ship_type, lender)
    place = at(*template_for(ship_type).outfit_at)
    outfit = item("Outfit and accommodation", "outfit", place, f"By deck area{remark}", **weight)
    return [steel(ship), whole_plant(ship), outfit]
