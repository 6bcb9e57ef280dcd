"""The library speaks of a design file's keys and of formulas' ids. A page speaks in the trade's words."""

import re

from dashboard.phrases import reworded
from regressions.formulas import CATALOGUE
from regressions.formulas.quantities import QUANTITIES
from warehouse.fields import FIELDS
from warehouse.messages import in_sentence

KIND_LABELS = {
    "fuel": "Fuel",
    "lubricating_oil": "Lubricating oil",
    "fresh_water": "Fresh water",
    "sewage": "Sewage",
    "provisions": "Provisions",
    "consumables": "Other consumable",
    "crew": "Crew and effects",
    "stores": "Stores",
    "special_loads": "Special load",
    "cargo": "Cargo",
}
VOYAGE_LABELS = {
    "contract_t": "Contract deadweight (t)",
    "range_nm": "Range (nautical miles)",
    "speed_kn": "Speed (kn)",
    "endurance_days": "Endurance (days)",
    "under_way_pct": "Time under way (%)",
    "persons": "Persons on board",
    "waterplane_coefficient": "Waterplane coefficient",
}
PLAN_LABELS = VOYAGE_LABELS | {
    "weight_t": "Weight (t)",
    "consumption_g_kwh": "Consumption (g/kWh)",
    "power_kw": "Power (kW)",
    "load_pct": "Load (%)",
    "effective_power_kw": "Effective power (kW)",
    "sea_margin_pct": "Sea margin (%)",
    "propulsive_efficiency": "Propulsive efficiency",
    "mechanical_efficiency": "Mechanical efficiency",
    "runs": "Runs",
    "hours": "Running time (h)",
    "reserve_pct": "Reserve (%)",
    "time_pct": "Time (%)",
    "fuel_pct": "Share of the fuel (%)",
    "litres_per_person_day": "Litres a person a day",
    "days": "Days",
    "carried_pct": "Share carried (%)",
    "kg_per_person_day": "Kilograms a person a day",
    "kg_per_person": "Kilograms a person",
    "volume_m3": "Volume (m³)",
    "density_t_m3": "Density (t/m³)",
    "remainder": "Remainder of the contract deadweight",
    "consumables_pct": "Consumables (%)",
    "cargo_pct": "Cargo (%)",
}

_WORDS = {
    **{key: re.sub(r" \(.*", "", label) for key, label in (KIND_LABELS | PLAN_LABELS).items()},
    **{name: one.label for table in (QUANTITIES, FIELDS) for name, one in table.items()},
    **{"lcg_m": "LCG", "kg_m": "KG", "tcg_m": "TCG", "kg_pct": "KG", "weight_pct": "Weight"},
    **{
        "lpp_m": "Lpp",
        "reference_items": "Its item",
        "reference_ship": "Ship",
        "loads_pct": "Share of a load",
    },
}
_TITLES = {formula.id: f'"{formula.title}"' for formula in CATALOGUE.values()}
_KEY = re.compile(
    r'("?)(?<![\w/\\-])([a-z]+(?:_[a-z0-9]+)+)(?![\w/\\-]|\.\w)\1'
)  # but no part of a file's name
_SAID_TWICE = re.compile(r"^([A-Z][\w ]+): (?=\1 )")  # as in "Beam: Beam of -3 m is impossible"


def in_page_terms(message: object) -> str:
    return _SAID_TWICE.sub("", _KEY.sub(_in_words, reworded(message)))


def _in_words(found: re.Match[str]) -> str:
    key = found[2]
    if key not in _WORDS:
        return _TITLES.get(key, found[0])
    opens = re.search(r"(^|[.?] )$", found.string[: found.start()])
    return _WORDS[key] if opens else in_sentence(_WORDS[key]) if key != "lpp_m" else _WORDS[key]
