"""The units that a figure may come in, each declared once, under the unit in which it is stored."""

from dataclasses import dataclass
from functools import cache, lru_cache

from warehouse.words import compact, listed

FOOT_M = 0.3048
_POUND_T = 0.00045359237


@dataclass(frozen=True)
class Unit:
    name: str
    factor: float  # to the stored unit
    spellings: str = ""
    imperial: bool = False


# "Tons" may be metric, long or short. They are read as metric, with a warning, unless the file is imperial.
TONS = Unit("tons", 1, "ton")

# fmt: off
UNITS: dict[str, tuple[Unit, ...]] = {
    "m": (
        Unit("m", 1, "metre, metres, meter, meters, metro, metros, mt, mts, mtr, mtrs"),
        Unit("cm", 0.01, "centimetres, centimeters, centímetros"),
        Unit("mm", 0.001, "millimetres, millimeters, milímetros"),
        Unit("ft", FOOT_M, "feet, foot, pies, pie, pés, ft in, feet and inches", imperial=True),
        Unit("inches", FOOT_M / 12, "inch, pulgadas", imperial=True),
    ),
    "t": (
        Unit("t", 1, "tonne, tonnes, te, mt, mts, tm, tn, tns, metric ton, metric tons, metric tonnes, "
                     "tonelada, toneladas, toneladas métricas, dwt, tdw, tpm, tpb, ldt, tf, "
                     "tonnes force, metric tonne"),
        TONS,
        Unit("kg", 0.001, "kgs, kgf, kilo, kilos, kilograms, kilogrammes, kilogramos, quilogramas"),
        Unit("1000 t", 1000, "kt, 000 t, x 1000 t, t x 1000, thousand tonnes, miles de t, 000 dwt"),
        Unit("long tons", 2240 * _POUND_T, "lt, long ton, l tons, lton, toneladas largas", imperial=True),
        Unit("short tons", 2000 * _POUND_T, "st, short ton, s tons, us tons, toneladas cortas",
             imperial=True),
        Unit("lb", _POUND_T, "lbs, pounds, libras", imperial=True),
        Unit("kN", 1 / 9.80665, "kilonewtons"),
    ),
    "kW": (
        Unit("kW", 1, "kws, bkw, ekw, kwe, kilowatt, kilowatts, kilovatios"),
        Unit("MW", 1000, "megawatt, megawatts, megavatios"),
        Unit("hp", 0.74569987, "bhp, shp, horsepower, brake horsepower"),
        Unit("CV", 0.73549875, "ps, metric hp, hp metric, metric horsepower, caballos, cavalos"),
    ),
    "kn": (
        Unit("kn", 1, "knot, knots, kt, kts, kns, nudo, nudos, nds, nós"),
        Unit("km/h", 1 / 1.852, "kph"),
        Unit("m/s", 3.6 / 1.852),
        Unit("mph", 1.609344 / 1.852),
    ),
    "m³": (
        Unit("m³", 1, "cbm, cu m, cub m, cubic metre, cubic metres, cubic meter, cubic meters, "
                       "metros cúbicos"),
        Unit("ft³", FOOT_M**3, "cu ft, cft, cbft, cbf, cubic feet, pies cúbicos"),
        Unit("bbl", 0.158987295, "bbls, barrels, barriles"),
        Unit("litres", 0.001, "liters, litros"),
    ),
    "rpm": (Unit("rpm", 1, "r/min, rev/min, 1/min, min-1"),),
    "TEU": (Unit("TEU", 1, "teus"),),
    "%": (Unit("%", 1, "pct, percent, per cent"), Unit("fraction", 100)),
    "": (Unit("", 1, "gt, grt, trb, t, tons, tonnes, persons, people, personas, men, no, pcs, ud, uds"),),
}
# fmt: on


@cache
def _spellings(stored: str) -> dict[str, Unit]:
    return {compact(word): unit for unit in UNITS[stored] for word in (unit.name, *listed(unit.spellings))}


@lru_cache(maxsize=1000)
def find_unit(text: str, stored: str) -> Unit | None:
    """The unit that a text names, among those that convert to the stored unit."""
    return _spellings(stored).get(compact(text))


def is_unit(text: str) -> bool:
    key = compact(text)
    return any(key in _spellings(stored) for stored in UNITS)


def unit_names(stored: str) -> list[str]:
    return [unit.name for unit in UNITS[stored] if unit.name]
