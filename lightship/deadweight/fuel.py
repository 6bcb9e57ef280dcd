"""Fuel: hours × power × consumption, for each consumer and operating mode, plus a reserve."""

from lightship.deadweight.voyage import Voyage, figure
from lightship.design.deadweight_schema import Fuel, Mode


def brake_power_kw(fuel: Fuel) -> float | None:
    """From the effective power, where that is given."""
    if fuel.effective_power_kw is None or fuel.propulsive_efficiency is None:
        return None
    efficiency = fuel.propulsive_efficiency * fuel.mechanical_efficiency
    return fuel.effective_power_kw * (1 + fuel.sea_margin_pct / 100) / efficiency


def weigh_fuel(fuel: Fuel, voyage: Voyage, place: str) -> tuple[float, str]:
    hours = fuel.hours
    if hours is None:
        endurance = voyage.need_endurance(place)
        hours = endurance.hours_under_way if fuel.runs == "under_way" else 24 * endurance.days
    weight_t, terms = 0.0, []
    for mode in fuel.modes or (Mode(name=fuel.name, time_pct=100),):
        power_kw, power = _power(fuel, mode, voyage, place)
        consumption = mode.consumption_g_kwh or fuel.consumption_g_kwh
        assert consumption
        weight_t += hours * mode.time_pct / 100 * power_kw * consumption / 1e6
        term = f"{power} × {figure(consumption)} g/kWh"
        terms.append(f"{mode.name}: {mode.time_pct:g} % × {term}" if fuel.modes else term)
    rates = f"({'; '.join(terms)})" if fuel.modes else terms[0]
    return with_reserve(weight_t, f"{figure(hours)} h × {rates}", fuel.reserve_pct)


def with_reserve(weight_t: float, basis: str, reserve_pct: float) -> tuple[float, str]:
    return weight_t * (1 + reserve_pct / 100), basis + (
        f", + {reserve_pct:g} % reserve" if reserve_pct else ""
    )


def _power(fuel: Fuel, mode: Mode, voyage: Voyage, place: str) -> tuple[float, str]:
    if mode.power_kw is not None:
        return mode.power_kw, f"{figure(mode.power_kw)} kW"
    brake_kw = brake_power_kw(fuel)
    rated_kw = fuel.power_kw if brake_kw is None else brake_kw
    if rated_kw is None:
        rated_kw = voyage.need("power_kw", place, "this consumer its own power_kw")
    words = f"{figure(rated_kw)} kW{'' if brake_kw is None else ' brake power'}"
    load_pct = fuel.load_pct if mode.load_pct is None else mode.load_pct
    return (
        (rated_kw, words) if load_pct is None else (rated_kw * load_pct / 100, f"{load_pct:g} % of {words}")
    )
