"""Fuel: hours × power × consumption, for each consumer and operating mode, plus a reserve."""

from lightship.deadweight.voyage import Voyage, rounded
from lightship.design.deadweight_schema import Fuel, Mode
from warehouse.messages import Message, Text


def brake_power_kw(fuel: Fuel) -> float | None:
    """From the effective power, where that is given."""
    if fuel.effective_power_kw is None or fuel.propulsive_efficiency is None:
        return None
    efficiency = fuel.propulsive_efficiency * fuel.mechanical_efficiency
    return fuel.effective_power_kw * (1 + fuel.sea_margin_pct / 100) / efficiency


def weigh_fuel(fuel: Fuel, voyage: Voyage, place: Text) -> tuple[float, Message]:
    hours = fuel.hours
    if hours is None:
        endurance = voyage.need_endurance(place)
        hours = endurance.hours_under_way if fuel.runs == "under_way" else 24 * endurance.days
    weight_t, modes = 0.0, []
    for mode in fuel.modes or (Mode(name=fuel.name, time_pct=100),):
        power_kw, power = _power(fuel, mode, voyage, place)
        consumption = mode.consumption_g_kwh or fuel.consumption_g_kwh
        assert consumption
        weight_t += hours * mode.time_pct / 100 * power_kw * consumption / 1e6
        rate = Message("fuel_rate", "{power} × {rate}", power=power, rate=rounded(consumption, "g/kWh"))
        modes.append(
            Message("mode", "{name}: {pct:g} % × {rate}", name=mode.name, pct=mode.time_pct, rate=rate)
        )
    if fuel.modes:
        basis = Message(
            "fuel_by_modes", "{hours} × ({modes:semicolons})", hours=rounded(hours, "h"), modes=modes
        )
    else:
        basis = Message("fuel", "{hours} × {rate}", hours=rounded(hours, "h"), rate=rate)
    return with_reserve(weight_t, basis, fuel.reserve_pct)


def with_reserve(weight_t: float, basis: Message, reserve_pct: float) -> tuple[float, Message]:
    if reserve_pct:
        basis = Message("with_reserve", "{basis}, + {pct:g} % reserve", basis=basis, pct=reserve_pct)
    return weight_t * (1 + reserve_pct / 100), basis


def _power(fuel: Fuel, mode: Mode, voyage: Voyage, place: Text) -> tuple[float, Text]:
    if mode.power_kw is not None:
        return mode.power_kw, rounded(mode.power_kw, "kW")
    brake_kw = brake_power_kw(fuel)
    rated_kw = fuel.power_kw if brake_kw is None else brake_kw
    if rated_kw is None:
        rated_kw = voyage.need("power_kw", place, in_load="power_kw")
    power: Text = rounded(rated_kw, "kW")
    if brake_kw is not None:
        power = Message("brake_power", "{power} brake power", power=power)
    load_pct = fuel.load_pct if mode.load_pct is None else mode.load_pct
    if load_pct is None:
        return rated_kw, power
    return rated_kw * load_pct / 100, Message("part_load", "{pct:g} % of {power}", pct=load_pct, power=power)
