"""A first plan for any ship, with the values of the example designs, each marked as assumed."""

from typing import Any, NamedTuple

from lightship.deadweight.loads import weigh_loads
from lightship.deadweight.voyage import Voyage
from lightship.design.deadweight_schema import DeadweightPlan
from lightship.design.labels import table_key_term
from lightship.templates.arrangements import ARRANGEMENTS, living_height_m, top_deck_m, usual_crew
from warehouse import ship_types as types
from warehouse.fields import Ship
from warehouse.messages import Message
from warehouse.ship_types import AHTS, BULK_CARRIER, SHIP_TYPES, TANKER, TUNA_SEINER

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

# LCG/Lpp and KG/depth of the consumables, the accommodation and the cargo, from each example design.
# Only the AHTS has centres for its loads. In the others the consumables are put at the machinery's centre,
# and the cargo at half depth under the hatches, the cargo pumps or the conveyors.
_PLACES = {
    BULK_CARRIER: ((20 / 170.4, 8.14 / 17.14), (15 / 170.4, 25 / 17.14), (90 / 170.4, 0.5)),
    TANKER: ((24.5 / 273.5, 14.6 / 24), (28 / 273.5, 33 / 24), (150.35 / 273.5, 0.5)),
    AHTS: ((31.363 / 77.56, 5.619 / 9.27), (62 / 77.56, 18.68 / 9.27), (17.13 / 77.56, 4.838 / 9.27)),
    TUNA_SEINER: ((19 / 96.7, 4.4 / 8.2), (60 / 96.7, 14 / 8.2), (54 / 96.7, 0.5)),
}
_TUNA_LOADS_T = {"Brine": 750, "Net, skiff and boats": 159, "Stabiliser tanks": 200}
_TUNA_WELLS_M3 = 3700
_FISH_T_M3 = 0.72
# Lightship's own assumptions: no source gives these.
_PASSENGER_KG = 100  # with luggage
_FERRY_PASSENGERS_M2, _CRUISE_PASSENGERS_PER_CREW = 0.25, 2.3  # the area is L·B
_MOST_STORES = 0.02  # of the deadweight
_FULL_TRIP_FROM_M = 70  # a shorter fishing vessel makes shorter trips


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
    assumed = Message(
        "typical_voyage",
        "Typical values, from {source}: {keys:lower} and loading conditions",
        source=template.source,
        keys=[table_key_term(key) for key in voyage],
    )
    conditions = [
        {"name": name, "consumables_pct": consumables, "cargo_pct": cargo}
        for name, (consumables, cargo) in template.conditions.items()
    ]
    written = {**voyage, "assumed": str(assumed), **_loads(template, ship), "conditions": conditions}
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
    centres = _centres(ship)
    assumed = Message("typical_load", "Typical value, from {source}", source=template.source)
    if centres[0]:
        assumed = Message("rough_centres", "{reason}, with an approximate centre", reason=assumed)
    tanks, house, hold = (centre | {"assumed": str(assumed)} for centre in centres)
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
    if wells_m3 and ship["ship_type"] == TUNA_SEINER:
        by_wells = Message("by_wells", "{reason}, scaled by the volume of the fish wells", reason=assumed)
        scaled = hold | {"assumed": str(by_wells)}
        loads["special_loads"] = [
            {"name": name, "weight_t": round(weight_t * wells_m3 / _TUNA_WELLS_M3)} | scaled
            for name, weight_t in _TUNA_LOADS_T.items()
        ]
    return loads


def _passengers(ship: Ship) -> int:
    if ship["ship_type"] == types.FERRY:
        return int(round(_FERRY_PASSENGERS_M2 * _number(ship, "lpp_m") * _number(ship, "beam_m"), -1))
    if ship["ship_type"] == types.CRUISE:
        crew = _number(ship, "crew") or (usual_crew(ship) if ship.get("lpp_m") else 0)
        return min(int(round(_CRUISE_PASSENGERS_PER_CREW * crew, -1)), 15_000)
    return 0


def _usual_places(ship: Ship) -> tuple[tuple[float, float], ...]:
    """As `_PLACES`, from the arrangement of the type. These are Lightship's own assumptions."""
    kind, depth_m = SHIP_TYPES[str(ship["ship_type"])], _number(ship, "depth_m")
    plan, top = ARRANGEMENTS[kind.name], top_deck_m(ship) / depth_m
    cargo = {
        types.CONTAINER: (0.52, 0.8),
        types.RORO: (0.46, (1 + top) / 2),
        types.CAR_CARRIER: (0.48, (0.5 + top) / 2),
        types.FERRY: (0.48, 1.3),
        types.PSV: (0.38, 0.8),
        types.OFFSHORE: (0.38, 0.8),
        types.TUG: (0.5, 0.35),
        types.CRUISE: (0.5, 0.35),
        types.FISHING: (0.55, 0.5),
    }.get(kind.name, (0.54, 0.55))
    tanks = ((plan.engine_along + 0.5) / 2, 0.35)
    return tanks, (plan.house.along, min(living_height_m(ship) / depth_m, 5)), cargo


def _centres(ship: Ship) -> list[Written]:
    places = _PLACES.get(str(ship["ship_type"]))
    if not all(ship.get(name) for name in ("lpp_m", "depth_m", *(() if places else ("beam_m",)))):
        return [{}, {}, {}]
    return [
        {"lcg_m": {"share": round(along, 2), "of": "lpp_m"}, "kg_m": {"share": round(up, 2), "of": "depth_m"}}
        for along, up in places or _usual_places(ship)
    ]
