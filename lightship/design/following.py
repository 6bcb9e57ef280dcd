"""The values that Lightship assumed follow the particulars that the user gives.

[made_for] records what they were made for. The laws are Lightship's own: those of similar ships.
Everything here works on the plain keys of a file, which may still have errors.
"""

from collections.abc import Mapping
from math import prod
from typing import Any

from warehouse.fields import FIELDS

Data = dict[str, Any]

_HULL = ("lpp_m", "beam_m", "depth_m")
_CAPACITIES = ("deadweight_t", "cargo_volume_m3", "teu", "gross_tonnage", "bollard_pull_t")
_MEASURES = (*_HULL, "loa_m", "upper_depth_m", "draught_m", *_CAPACITIES, "speed_kn", "crew")
# An assumed dimension follows the first of these that the user gives; else the size of the whole ship.
_ALIKE = {"lpp_m": ("loa_m",), "depth_m": ("upper_depth_m", "draught_m")}
_LENGTH, _BOX = {"lpp_m": 1.0}, dict.fromkeys(_HULL, 1.0)
_LAWS: dict[str, dict[str, float]] = {  # the exponent of each particular; a value with no law stays
    "loa_m": _LENGTH,
    "upper_depth_m": {"depth_m": 1},
    "draught_m": {"depth_m": 1},
    "deadweight_t": {"lpp_m": 1, "beam_m": 1, "draught_m": 1},
    "power_kw": {"lpp_m": 2 / 3, "beam_m": 2 / 3, "draught_m": 2 / 3, "speed_kn": 3},  # Admiralty
    **dict.fromkeys(("cargo_volume_m3", "teu", "gross_tonnage"), _BOX),
    **dict.fromkeys(("engine_room_volume_m3", "ballast_volume_m3"), _BOX),
    **dict.fromkeys(("superstructure_side_m2", "deckhouse_side_m2", "profile_area_m2"), _LENGTH),
    **dict.fromkeys(("engine_room_length_m", "hatch_length_m"), _LENGTH),
    "hatch_breadth_m": {"beam_m": 1},
    "propeller_diameter_m": {"draught_m": 1},
    "exposed_height_m": {"depth_m": 1},
    "accommodation_area_m2": {"crew": 1},
}


def _numbers(table: object) -> dict[str, float]:
    pairs = table.items() if isinstance(table, Mapping) else ()
    return {key: x for key, x in pairs if type(x) in (int, float) and 1e-9 < x < 1e9}


def _values(data: Mapping[str, Any]) -> dict[str, float]:
    return _numbers(data.get("inputs")) | {key: x for key, x in _numbers(data).items() if key in FIELDS}


def _with_values(data: Mapping[str, Any], values: Mapping[str, float]) -> Data:
    inputs = {key: x for key, x in values.items() if key not in FIELDS}
    changed = {**data, **{key: x for key, x in values.items() if key in FIELDS}}
    return changed | ({"inputs": {**data.get("inputs", {}), **inputs}} if inputs else {})


def with_assumptions(data: Mapping[str, Any], values: Mapping[str, float], why: Mapping[str, str]) -> Data:
    """With these particulars and shared inputs, marked and recorded as Lightship's own."""
    data = _with_values(followed(data), values)
    record = data.get("made_for", {"ship_type": data["ship_type"]})
    recorded = {**record, "assumed": {**record.get("assumed", {}), **values}}
    return followed(data | {"assumed": {**data.get("assumed", {}), **why}, "made_for": recorded})


def without_assumptions(data: Mapping[str, Any], *keys: str) -> Data:
    """Without these values, their marks and their record."""

    def rest(table: Mapping[str, Any]) -> Data:
        return {key: value for key, value in table.items() if key not in keys}

    return followed(rest(data) | {name: rest(data[name]) for name in ("inputs", "assumed") if name in data})


def followed(data: Mapping[str, Any]) -> Data:
    """The data with its assumed values rescaled, and its record brought up to date.

    A value that no longer equals its record was typed by the user, so it loses its mark.
    """
    record, marks = data.get("made_for"), data.get("assumed", {})
    if not isinstance(record, Mapping) or not isinstance(marks, Mapping):
        return dict(data)
    now, made = _values(data), _numbers(record.get("assumed"))
    own = {key: x for key, x in made.items() if key in marks and now.get(key) == x}
    before = _numbers(record.get("given")) | made
    given = {key: now[key] for key in _MEASURES if key in now and key not in own}
    ratios = _ratios({key: x / before[key] for key, x in given.items() if key in before})
    scaled = {key: _rounded(key, x * ratios[key]) for key, x in own.items() if ratios.get(key, 1) != 1}
    # A measure that is empty for a moment keeps its record, so that the others follow when it is typed again.
    given = {key: before[key] for key in _MEASURES if key in before and key not in now} | given
    tables = {"given": given, "assumed": own | scaled}
    kept = {key: value for key, value in record.items() if key not in tables}
    changed = _with_values(data, scaled) | {
        "assumed": {key: why for key, why in marks.items() if key in own or key not in made},
        "made_for": kept | {key: table for key, table in tables.items() if table},
    }
    return {key: value for key, value in changed.items() if key != "assumed" or value}


def _ratios(given: Mapping[str, float]) -> dict[str, float]:
    """New over old for every value that has a law, from the same for the user's particulars."""
    hull = {
        name: given[key]
        for name in _HULL
        if (key := next((key for key in (name, *_ALIKE.get(name, ())) if key in given), None))
    }
    sizes = [*hull.values(), *(given[key] ** (1 / 3) for key in _CAPACITIES if key in given)]
    size = prod(sizes) ** (1 / len(sizes)) if sizes else 1.0
    ratios = dict.fromkeys(_HULL, size) | hull | dict(given)
    if "bollard_pull_t" in given:
        ratios["power_kw"] = given["bollard_pull_t"]
    for key, law in _LAWS.items():
        ratios.setdefault(key, prod(ratios.get(name, 1.0) ** power for name, power in law.items()))
    return ratios


def _rounded(key: str, value: float) -> float:
    if key not in FIELDS:
        return float(f"{value:.4g}")
    return (round(value) if FIELDS[key].kind == "integer" else round(value, FIELDS[key].decimals)) or value
