"""A first plan for any ship, with the values of the example designs, each marked as assumed."""

from typing import Any, NamedTuple

from lightship.deadweight.loads import weigh_loads
from lightship.deadweight.voyage import Voyage
from lightship.design.deadweight_schema import DeadweightPlan
from lightship.design.labels import table_key_term
from lightship.templates.arrangements import usual_crew
from lightship.templates.positions import Space, stowage_of, usual_position
from warehouse import ship_types as types
from warehouse.fields import Ship
from warehouse.messages import Message
from warehouse.ship_types import SHIP_TYPES, TUNA_SEINER

Written = dict[str, Any]  # a table of the design file


class PlanTemplate(NamedTuple):
    """The figures for one kind of ship."""

    source: str  # the example designs that its values come from
    voyage: Written  # its first key is the endurance
    engine: Written
    generators: Written
    generator_share: float  # of the installed power
    oil_pct: float
    water: Written
    kg_per_person: float
    stores_t: float
    conditions: dict[str, tuple[float, float]]  # consumables and cargo, in per cent
    cargo: str = "Cargo"
    most_consumables: float = 0.38  # of the deadweight: the tuna seiner's share, the largest of the examples


_ENGINE_G_KWH = 171  # the AHTS's; the larger bulk carrier's 140 is far below every other figure
_GENERATOR_G_KWH = 195.6  # the tuna seiner's

_MERCHANT = PlanTemplate(
    source="the example designs, mainly the bulk carriers",
    voyage={"range_nm": 12_000, "speed_kn": 15, "persons": 20},
    engine={"load_pct": 85, "consumption_g_kwh": _ENGINE_G_KWH, "reserve_pct": 5},
    generators={},
    generator_share=0,
    oil_pct=3,
    water={"litres_per_person_day": 125},
    kg_per_person=125,
    stores_t=40,
    conditions={"Full load departure": (100, 100), "Full load arrival": (10, 100)},
)
_WORK = _MERCHANT._replace(
    source="the example designs, mainly the AHTS",
    voyage={"range_nm": 4500, "speed_kn": 15, "persons": 30},
    engine={"load_pct": round(100 * 10_808 / 14_640), "consumption_g_kwh": _ENGINE_G_KWH},
    generators={"consumption_g_kwh": _GENERATOR_G_KWH, "runs": "always"},
    generator_share=300e6 / (300 * _GENERATOR_G_KWH) / 14_640,  # 300 t in 300 h
    oil_pct=4,
    water={"litres_per_person_day": 175},
    stores_t=10,
)
_FISHING = PlanTemplate(
    source="the example design of a tuna seiner",
    voyage={"endurance_days": 60, "under_way_pct": 65, "persons": 30},
    engine={"load_pct": 75, "consumption_g_kwh": 177.9},
    generators=_WORK.generators | {"reserve_pct": 15},
    generator_share=1731.7 / 7200,  # the mean of its four modes
    oil_pct=4,
    water={"litres_per_person_day": 150, "carried_pct": 40},
    kg_per_person=200,
    stores_t=0,
    conditions={"Leaving port": (100, 0), "Leaving the grounds": (35, 100), "Arriving in port": (10, 100)},
)
_BY_FAMILY = {"work": _WORK, "fishing": _FISHING}
_OWN = "Lightship's own assumptions and the example designs"
_NO_CARGO = "Ballast and other loads"
_BY_TYPE = {
    types.FERRY: _WORK._replace(
        source=_OWN,
        voyage={"range_nm": 1500, "speed_kn": 20, "persons": 61},
        engine=_MERCHANT.engine,
        generator_share=0.08,
        cargo="Vehicles",
    ),
    types.CRUISE: _WORK._replace(
        source=_OWN,
        voyage={"range_nm": 4500, "speed_kn": 21, "persons": 586},
        generators={},  # her installed power also supplies the hotel
        water=_WORK.water | {"carried_pct": 40},
        cargo=_NO_CARGO,
        most_consumables=0.75,
    ),
    types.TUG: _WORK._replace(
        source=_OWN,
        voyage={"range_nm": 2000, "speed_kn": 12.5, "persons": 8},
        generator_share=0.03,
        cargo=_NO_CARGO,
        most_consumables=0.75,
    ),
    types.RORO: _MERCHANT._replace(cargo="Vehicles"),
    types.CAR_CARRIER: _MERCHANT._replace(cargo="Vehicles"),
}

_TUNA_LOADS: dict[str, tuple[float, Space]] = {
    "Brine": (750, "hold"),
    "Net, skiff and boats": (159, "stern_deck"),
    "Stabiliser tanks": (200, "tanks"),
}
_TUNA_WELLS_M3 = 3700
_FISH_T_M3 = 0.72
_BALLAST = "Ballast"
# Lightship's own assumptions: no source gives these.
_PASSENGER_KG = 100  # with luggage
_FERRY_PASSENGERS_M2, _CRUISE_PASSENGERS_PER_CREW = 0.25, 2.3  # the area is L·B
_OUTWARD_BALLAST = 0.2  # of the catch
_WASTE, _WASTE_PCT = "Waste water and ballast on arrival", 20  # of the deadweight
_MOST_STORES = 0.02  # of the deadweight
_FULL_TRIP_FROM_M = 70  # a shorter fishing vessel makes shorter trips
_FULL_RANGE_FROM_M = 170  # and a shorter merchant ship shorter voyages


def default_plan(ship: Ship) -> DeadweightPlan:
    """A plan for these particulars. A load that cannot be calculated from them is left out."""
    kind = SHIP_TYPES[str(ship["ship_type"])]
    template = _BY_TYPE.get(kind.name) or _BY_FAMILY.get(kind.family, _MERCHANT)
    own = {"speed_kn": ship.get("speed_kn"), "persons": ship.get("crew")}
    voyage = {key: value for key, value in template.voyage.items() if not own.get(key)}
    if lpp_m := _number(ship, "lpp_m"):
        if "persons" in voyage:
            voyage["persons"] = usual_crew(ship)
        if "endurance_days" in voyage:
            voyage["endurance_days"] = (
                round(voyage["endurance_days"] * min(lpp_m / _FULL_TRIP_FROM_M, 1) ** 2) or 1
            )
        elif template.voyage is _MERCHANT.voyage:
            voyage["range_nm"] = round(voyage["range_nm"] * min(lpp_m / _FULL_RANGE_FROM_M, 1), -2) or 100
    assumed = Message(
        "typical_voyage",
        "Typical values, from {source}: {keys:lower} and loading conditions",
        source=template.source,
        keys=[table_key_term(key) for key in voyage],
    )
    conditions: list[Written] = [
        {"name": name, "consumables_pct": consumables, "cargo_pct": cargo}
        for name, (consumables, cargo) in template.conditions.items()
    ]
    loads = _loads(template, ship)
    if template is _FISHING and "cargo" in loads:
        loads.setdefault("special_loads", []).append(_outward_ballast(ship))
        conditions = [one | ({"loads_pct": {_BALLAST: 0}} if one["cargo_pct"] else {}) for one in conditions]
    elif kind.name == types.CRUISE and "cargo" in loads:
        why = "Lightship's own assumption: it replaces the fuel and water that were used, to keep her stable"
        waste = {"name": _WASTE, "deadweight_pct": _WASTE_PCT, "assumed": why}
        loads["special_loads"] = [waste | usual_position(ship, "bottom")]
        conditions[0]["loads_pct"] = {_WASTE: 0}
    written = {**voyage, "assumed": str(assumed), **loads, "conditions": conditions}
    plan = DeadweightPlan.model_validate(written)
    consumables_t = sum(x.weight_t for x in weigh_loads(Voyage(plan, ship)) if x.group == "consumables")
    room = template.most_consumables * _number(ship, "deadweight_t") / consumables_t
    if 0 < room < 1:
        endurance = next(iter(voyage))
        written[endurance] = float(f"{voyage[endurance] * room:.2g}")
        reduced = Message(
            "reduced",
            "{reason}. The {key:lower} is reduced to suit the deadweight",
            reason=assumed,
            key=table_key_term(endurance),
        )
        written["assumed"] = str(reduced)
    return DeadweightPlan.model_validate(written)


def _number(ship: Ship, name: str) -> float:
    return float(ship.get(name) or 0)


def _loads(template: PlanTemplate, ship: Ship) -> Written:
    stowage = stowage_of(ship)
    assumed = Message("typical_load", "Typical value, from {source}", source=template.source)
    if usual_position(ship, "hold"):
        assumed = Message(
            "usual_position", "{reason}, in a position that is usual for the type", reason=assumed
        )
    spaces: tuple[Space, ...] = ("tanks", "house", "hold")
    tanks, house, hold = (usual_position(ship, space) | {"assumed": str(assumed)} for space in spaces)
    loads: Written = {
        "fresh_water": template.water | tanks,
        "provisions": {"kg_per_person_day": 5} | house,
        "crew": {"kg_per_person": template.kg_per_person} | house,
    }
    if power_kw := _number(ship, "power_kw"):
        loads["fuel"] = [{"name": "Main engine fuel"} | template.engine | tanks]
        loads["lubricating_oil"] = {"fuel_pct": template.oil_pct} | tanks
        if template.generators:
            rating = {"name": "Generator fuel", "power_kw": round(template.generator_share * power_kw)}
            loads["fuel"].append(rating | template.generators | tanks)
    if template.stores_t:
        stores_t = min(template.stores_t, _MOST_STORES * _number(ship, "deadweight_t") or template.stores_t)
        loads["stores"] = [{"name": "Stores", "weight_t": round(stores_t, 1)} | house]
    if passengers := _passengers(ship):
        own = {"assumed": "Lightship's own assumption, from the size of the ship. Give the number"}
        loads["passengers"] = {"number": passengers, "kg_per_person": _PASSENGER_KG} | house | own
    wells_m3 = _number(ship, "cargo_volume_m3") if template is _FISHING else 0
    if wells_m3:
        loads["cargo"] = [{"name": "Catch", "density_t_m3": _FISH_T_M3} | hold]
    elif ship.get("deadweight_t"):
        loads["cargo"] = [{"name": template.cargo, "remainder": True} | hold]
        if stowage.ballast_pct:
            why = "Lightship's own assumption: with her cargo so high, this type sails with ballast"
            ballast = {"name": _BALLAST, "deadweight_pct": stowage.ballast_pct, "assumed": why}
            loads["special_loads"] = [ballast | usual_position(ship, "bottom")]
    if wells_m3 and ship["ship_type"] == TUNA_SEINER:
        by_wells = Message("by_wells", "{reason}, scaled by the volume of the fish wells", reason=assumed)
        loads["special_loads"] = [
            {"name": name, "weight_t": round(weight_t * wells_m3 / _TUNA_WELLS_M3), "assumed": str(by_wells)}
            | usual_position(ship, space)
            | ({"tanks_across": 1} if space == "tanks" else {})  # they work by their free surface
            for name, (weight_t, space) in _TUNA_LOADS.items()
        ]
    return loads


def _outward_ballast(ship: Ship) -> Written:
    catch_t = _FISH_T_M3 * _number(ship, "cargo_volume_m3") or _number(ship, "deadweight_t")
    why = "Lightship's own assumption: with empty holds, a fishing vessel sails with ballast or ice"
    ballast = {"name": _BALLAST, "weight_t": round(_OUTWARD_BALLAST * catch_t, 1), "assumed": why}
    return ballast | usual_position(ship, "bottom")


def _passengers(ship: Ship) -> int:
    if ship["ship_type"] == types.FERRY:
        return int(round(_FERRY_PASSENGERS_M2 * _number(ship, "lpp_m") * _number(ship, "beam_m"), -1))
    if ship["ship_type"] == types.CRUISE:
        crew = _number(ship, "crew") or (usual_crew(ship) if ship.get("lpp_m") else 0)
        return min(int(round(_CRUISE_PASSENGERS_PER_CREW * crew, -1)), 15_000)
    return 0
