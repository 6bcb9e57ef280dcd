"""Each part of a plan as a load: a weight with its centres, and how it was worked."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from lightship.deadweight.fuel import weigh_fuel, with_reserve
from lightship.deadweight.voyage import Voyage, figure, refusal
from lightship.design.deadweight_schema import (
    Cargo,
    CentreShare,
    Crew,
    FreshWater,
    Goods,
    LoadEntry,
    Oil,
    Provisions,
)
from warehouse.errors import InputError

LoadGroup = Literal["consumables", "fixed", "cargo"]
Weighed = tuple[float, str]  # tonnes, and how


@dataclass(frozen=True)
class Load:
    name: str
    kind: str  # the key that it stands under in the plan
    group: LoadGroup
    weight_t: float  # when full
    lcg_m: float | None
    kg_m: float | None
    tcg_m: float | None
    basis: str
    alternative: str | None
    assumed: str
    note: str


def weigh_loads(voyage: Voyage) -> list[Load]:
    """Every load, in the plan's order. A cargo that is the remainder still weighs nothing."""
    loads, problems = [], []
    for kind, part in voyage.plan.parts():
        try:
            loads.append(_load(kind, part, voyage))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(dict.fromkeys(problems))
    return loads


def _load(kind: str, part: LoadEntry, voyage: Voyage) -> Load:
    place = f'{kind} "{part.name}"'
    group, weigh = _KINDS[kind]
    weight_t, basis = weigh(part, voyage, place) if part.weight_t is None else (part.weight_t, "Given")
    lcg_m, kg_m, tcg_m = (_centre(centre, voyage, place) for centre in (part.lcg_m, part.kg_m, part.tcg_m))
    alternative = part.alternative if isinstance(part, Cargo) else None
    return Load(
        part.name, kind, group, weight_t, lcg_m, kg_m, tcg_m, basis, alternative, part.assumed, part.note
    )


def _centre(centre: float | CentreShare | None, voyage: Voyage, place: str) -> float | None:
    return (
        centre.share * voyage.need(centre.of, place) + centre.plus_m
        if isinstance(centre, CentreShare)
        else centre
    )


def _oil(oil: Oil, voyage: Voyage, place: str) -> Weighed:
    assert oil.fuel_pct is not None
    if not voyage.plan.fuel:
        raise refusal(place, "fuel_pct needs some fuel. Add a [[deadweight.fuel]], or give weight_t.")
    fuel_t = sum(_load("fuel", fuel, voyage).weight_t for fuel in voyage.plan.fuel)
    return fuel_t * oil.fuel_pct / 100, f"{oil.fuel_pct:g} % of {figure(fuel_t)} t of fuel"


def _daily(rate: float | None, unit: str, days: float | None, voyage: Voyage, place: str) -> Weighed:
    """A litre counts as a kilogram."""
    assert rate is not None
    persons, days = voyage.persons(place), days or voyage.need_endurance(place).days
    return rate * persons * days / 1000, f"{rate:g} {unit} × {persons:g} persons × {figure(days)} days"


def _water(water: FreshWater, voyage: Voyage, place: str) -> Weighed:
    weight_t, basis = _daily(water.litres_per_person_day, "l", water.days, voyage, place)
    carried = f", {water.carried_pct:g} % carried" if water.carried_pct < 100 else ""
    return weight_t * water.carried_pct / 100, basis + carried


def _provisions(food: Provisions, voyage: Voyage, place: str) -> Weighed:
    return with_reserve(*_daily(food.kg_per_person_day, "kg", food.days, voyage, place), food.reserve_pct)


def _crew(crew: Crew, voyage: Voyage, place: str) -> Weighed:
    assert crew.kg_per_person is not None
    persons = voyage.persons(place)
    return crew.kg_per_person * persons / 1000, f"{crew.kg_per_person:g} kg × {persons:g} persons"


def _by_volume(goods: Goods, voyage: Voyage, place: str) -> Weighed:
    assert goods.density_t_m3 is not None
    volume_m3 = goods.volume_m3
    if volume_m3 is None:
        volume_m3 = voyage.need("cargo_volume_m3", place, "this cargo its own volume_m3")
    return volume_m3 * goods.density_t_m3, f"{figure(volume_m3)} m³ × {goods.density_t_m3:g} t/m³"


def _cargo(cargo: Cargo, voyage: Voyage, place: str) -> Weighed:
    if not cargo.remainder:
        return _by_volume(cargo, voyage, place)
    contract_t = voyage.contract_t or voyage.need("deadweight_t", place, "contract_t in [deadweight]")
    return 0.0, f"The remainder of {figure(contract_t)} t"


_KINDS: dict[str, tuple[LoadGroup, Callable[[Any, Voyage, str], Weighed]]] = {
    "fuel": ("consumables", weigh_fuel),
    "lubricating_oil": ("consumables", _oil),
    "fresh_water": ("consumables", _water),
    "sewage": ("consumables", _water),
    "provisions": ("consumables", _provisions),
    "consumables": ("consumables", _by_volume),
    "crew": ("fixed", _crew),
    "stores": ("fixed", _by_volume),
    "special_loads": ("fixed", _by_volume),
    "cargo": ("cargo", _cargo),
}
