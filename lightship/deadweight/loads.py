"""Each entry of a plan as a load: a weight with its centres, and how it was calculated."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from lightship.deadweight.fuel import weigh_fuel, with_reserve
from lightship.deadweight.voyage import Voyage, load_place, plan_error, rounded
from lightship.design.deadweight_schema import (
    Cargo,
    CentreShare,
    Crew,
    FreshWater,
    Goods,
    LoadEntry,
    Oil,
    Passengers,
    Provisions,
)
from warehouse import ship_types as types
from warehouse.errors import InputError
from warehouse.messages import Amount, Message, Text

LoadGroup = Literal["consumables", "fixed", "cargo"]
Weighed = tuple[float, Message]  # tonnes, and how they were calculated

_GIVEN = Message("given", "Given")
_LIQUIDS = ("fuel", "lubricating_oil", "fresh_water", "sewage")
# Lightship's own assumptions. A gas carrier's tanks narrow at the top, which makes them act like more.
_SERVICE_TANKS_ACROSS, _THREE_TANKS_FROM_M = 3, 50
_CARGO_TANKS_ACROSS = {types.TANKER: 2, types.CHEMICAL_TANKER: 2, types.GAS_CARRIER: 3}


@dataclass(frozen=True)
class Load:
    name: str
    kind: str  # its key in the plan
    group: LoadGroup
    weight_t: float  # when full
    lcg_m: float | None
    kg_m: float | None
    tcg_m: float | None
    basis: Message
    alternative: str | None
    assumed: str
    note: str
    free_surface_tm: float = 0.0
    tanks_across: int | None = None  # if the free surface was approximated from them


def weigh_loads(voyage: Voyage) -> list[Load]:
    """Every load, in the plan's order. A cargo that is the remainder has zero weight here."""
    loads, problems = [], []
    for kind, part in voyage.plan.parts():
        try:
            loads.append(_load(kind, part, voyage))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(dict.fromkeys(problems))
    return loads


def with_free_surfaces(loads: Sequence[Load], voyage: Voyage) -> list[Load]:
    """A box of breadth b and height h that holds W tonnes has a free-surface moment of W·b²/(12·h).

    The tanks are taken to share the beam equally, and to be as high as the main deck.
    """
    beam_m, depth_m = voyage.particular("beam_m"), voyage.particular("depth_m")
    height_m = depth_m or voyage.particular("upper_depth_m") or voyage.particular("draught_m")
    found = []
    for load, (kind, part) in zip(loads, voyage.plan.parts(), strict=True):
        across = part.tanks_across or _usual_tanks_across(kind, voyage)
        if part.tanks_across and not (beam_m and height_m):
            voyage.need(
                "depth_m" if beam_m else "beam_m", load_place(kind, part.name), in_load="free_surface_tm"
            )
        if part.free_surface_tm is not None:
            found.append(replace(load, free_surface_tm=part.free_surface_tm))
        elif across and beam_m and height_m:
            moment_tm = load.weight_t * (beam_m / across) ** 2 / (12 * height_m)
            found.append(replace(load, free_surface_tm=moment_tm, tanks_across=across))
        else:
            found.append(load)
    return found


def _usual_tanks_across(kind: str, voyage: Voyage) -> int | None:
    """None for a load that is not known to be a liquid."""
    if kind == "cargo" and (across := _CARGO_TANKS_ACROSS.get(str(voyage.ship.get("ship_type")))):
        return 3 if (voyage.particular("beam_m") or 0) >= _THREE_TANKS_FROM_M else across
    return _SERVICE_TANKS_ACROSS if kind in _LIQUIDS else None


def _load(kind: str, part: LoadEntry, voyage: Voyage) -> Load:
    place = load_place(kind, part.name)
    group, weigh = _KINDS[kind]
    weight_t, basis = weigh(part, voyage, place) if part.weight_t is None else (part.weight_t, _GIVEN)
    lcg_m, kg_m, tcg_m = (_centre(centre, voyage, place) for centre in (part.lcg_m, part.kg_m, part.tcg_m))
    alternative = part.alternative if isinstance(part, Cargo) else None
    return Load(
        part.name, kind, group, weight_t, lcg_m, kg_m, tcg_m, basis, alternative, part.assumed, part.note
    )


def _centre(centre: float | CentreShare | None, voyage: Voyage, place: Text) -> float | None:
    return (
        centre.share * voyage.need(centre.of, place) + centre.plus_m
        if isinstance(centre, CentreShare)
        else centre
    )


def _oil(oil: Oil, voyage: Voyage, place: Text) -> Weighed:
    assert oil.fuel_pct is not None
    if not voyage.plan.fuel:
        fix = Message(
            "add_fuel",
            "Add a [[deadweight.fuel]], or give weight_t.",
            on_page="Add a fuel, or give the weight of the oil.",
        )
        raise plan_error(
            place, Message("no_fuel", "The oil is a share of the fuel, but there is no fuel.", fix=fix)
        )
    fuel_t = sum(_load("fuel", fuel, voyage).weight_t for fuel in voyage.plan.fuel)
    basis = Message(
        "share_of_fuel", "{pct:g} % of {fuel} of fuel", pct=oil.fuel_pct, fuel=rounded(fuel_t, "t")
    )
    return fuel_t * oil.fuel_pct / 100, basis


def _daily(rate: float | None, unit: str, days: float | None, voyage: Voyage, place: Text) -> Weighed:
    """A litre counts as a kilogram."""
    assert rate is not None
    persons, days = voyage.persons(place), days or voyage.need_endurance(place).days
    if voyage.plan.passengers:
        persons += voyage.plan.passengers.number or 0
    basis = Message(
        "daily_rate",
        "{rate} × {persons:g} persons × {days} days",
        rate=Amount(rate, unit),
        persons=persons,
        days=rounded(days),
    )
    return rate * persons * days / 1000, basis


def _water(water: FreshWater, voyage: Voyage, place: Text) -> Weighed:
    weight_t, basis = _daily(water.litres_per_person_day, "l", water.days, voyage, place)
    if water.carried_pct < 100:
        basis = Message("part_carried", "{basis}, {pct:g} % carried", basis=basis, pct=water.carried_pct)
    return weight_t * water.carried_pct / 100, basis


def _provisions(food: Provisions, voyage: Voyage, place: Text) -> Weighed:
    return with_reserve(*_daily(food.kg_per_person_day, "kg", food.days, voyage, place), food.reserve_pct)


def _crew(crew: Crew, voyage: Voyage, place: Text) -> Weighed:
    return _per_person(crew.kg_per_person, voyage.persons(place))


def _passengers(passengers: Passengers, voyage: Voyage, place: Text) -> Weighed:
    return _per_person(passengers.kg_per_person, passengers.number or 0)


def _per_person(rate_kg: float | None, persons: float) -> Weighed:
    assert rate_kg is not None
    basis = Message("per_person", "{rate:g} kg × {persons:g} persons", rate=rate_kg, persons=persons)
    return rate_kg * persons / 1000, basis


def _goods(goods: Goods, voyage: Voyage, place: Text) -> Weighed:
    if (pct := goods.deadweight_pct) is not None:
        contract_t = _contract_t(voyage, place)
        basis = Message(
            "share_of_contract", "{pct:g} % of {contract}", pct=pct, contract=rounded(contract_t, "t")
        )
        return contract_t * pct / 100, basis
    assert goods.density_t_m3 is not None
    volume_m3 = goods.volume_m3
    if volume_m3 is None:
        volume_m3 = voyage.need("cargo_volume_m3", place, in_load="volume_m3")
    basis = Message(
        "by_volume",
        "{volume} × {density:g} t/m³",
        volume=rounded(volume_m3, "m³"),
        density=goods.density_t_m3,
    )
    return volume_m3 * goods.density_t_m3, basis


def _cargo(cargo: Cargo, voyage: Voyage, place: Text) -> Weighed:
    if not cargo.remainder:
        return _goods(cargo, voyage, place)
    contract = rounded(_contract_t(voyage, place), "t")
    return 0.0, Message("remainder", "The remainder of {contract}", contract=contract)


def _contract_t(voyage: Voyage, place: Text) -> float:
    return voyage.contract_t or voyage.need("deadweight_t", place, in_plan="contract_t")


_KINDS: dict[str, tuple[LoadGroup, Callable[[Any, Voyage, Text], Weighed]]] = {
    "fuel": ("consumables", weigh_fuel),
    "lubricating_oil": ("consumables", _oil),
    "fresh_water": ("consumables", _water),
    "sewage": ("consumables", _water),
    "provisions": ("consumables", _provisions),
    "consumables": ("consumables", _goods),
    "crew": ("fixed", _crew),
    "passengers": ("fixed", _passengers),
    "stores": ("fixed", _goods),
    "special_loads": ("fixed", _goods),
    "cargo": ("cargo", _cargo),
}
