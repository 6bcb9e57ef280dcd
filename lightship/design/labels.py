"""The labels of a design file's keys. The terminal shows the key; the dashboard and reports, its label."""

from regressions.formulas.quantities import QUANTITIES
from warehouse.fields import FIELDS
from warehouse.messages import Message, Place, Term

KIND_LABELS = {
    "fuel": "Fuel",
    "lubricating_oil": "Lubricating oil",
    "fresh_water": "Fresh water",
    "sewage": "Sewage",
    "provisions": "Provisions",
    "consumables": "Other consumable",
    "crew": "Crew and effects",
    "passengers": "Passengers",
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
    "persons": "Persons on board, without passengers",
}
HULL_LABELS = {"waterplane_coefficient": "Waterplane coefficient", "lcb_m": "LCB (m)"}
HYDROSTATIC_LABELS = {
    "draught_m": "Draught (m)",
    "displacement_t": "Displacement (t)",
    "km_m": "KM (m)",
    "lcb_m": "LCB (m)",
    "lcf_m": "LCF (m)",
    "mct_tm_cm": "MCT (t·m/cm)",
}
PLAN_LABELS = {
    **VOYAGE_LABELS,
    **HULL_LABELS,
    **HYDROSTATIC_LABELS,
    "free_surface_tm": "Free-surface moment (t·m)",
    "tanks_across": "Tanks across the beam",
    "deadweight_pct": "Share of the deadweight (%)",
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
    "litres_per_person_day": "Litres per person per day",
    "days": "Days",
    "carried_pct": "Share carried (%)",
    "kg_per_person_day": "Kilograms per person per day",
    "number": "Number of passengers",
    "kg_per_person": "Kilograms per person",
    "volume_m3": "Volume (m³)",
    "density_t_m3": "Density (t/m³)",
    "remainder": "Remainder of the contract deadweight",
    "consumables_pct": "Consumables (%)",
    "cargo_pct": "Cargo (%)",
}

_TABLE_LABELS = {
    "assumed": "Assumed values",
    "inputs": "Shared inputs",
    "margins": "Margins",
    "differences": "Differences from the parent",
    "title_block": "Title block",
    "item_calibration": "Calibration of the items",
    "weight_tree": "Weight tree",
    "made_for": "Record of the assumed values",
    "deadweight": "Deadweight plan",
}
_OTHER_LABELS = {
    "lcg_m": "LCG",
    "kg_m": "KG",
    "tcg_m": "TCG",
    "from_m": "From",
    "to_m": "To",
    "uncertainty_pct": "Uncertainty",
    "lcg_uncertainty_m": "Uncertainty of the LCG",
    "kg_uncertainty_m": "Uncertainty of the KG",
    "weight_pct": "Weight margin",
    "kg_pct": "KG margin",
    "plus_m": "Offset",
    "of": "Item or group",
    "reference_items": "Item of the reference ship",
    "parent": "Parent ship",
    "from_parent": "Group or item of the parent ship",
    "spaces_m2": "Areas of spaces",
    "materials_m2": "Areas of materials",
    "loads_pct": "Share of a load",
    "modes": "Operating mode",
    "methods": "Method",
    "conditions": "Loading condition",
    "hydrostatics": "Hydrostatic table",
}


def key_term(key: str) -> Term:
    """Any key of the file. The key of a table is written with its brackets: [margins]."""
    if key in _TABLE_LABELS:
        return Term(f"[{key}]", _TABLE_LABELS[key])
    declared = FIELDS.get(key) or QUANTITIES.get(key)
    return declared.term if declared else table_key_term(key)


def table_key_term(key: str) -> Term:
    """A key inside a table, where "crew" and "power_kw" are not the ship's fields of those names."""
    label = KIND_LABELS.get(key) or PLAN_LABELS.get(key) or _OTHER_LABELS.get(key)
    return Term(key, label.partition(" (")[0] if label else key.replace("_", " ").capitalize())


def group_term(group: str) -> Term:
    return Term(group, group.capitalize())


def item_place(source: str, index: int, name: object = None) -> Place:
    """Such as: design.toml, item 3 "Paint". The index counts from zero."""
    item, number = Term("item", "Item"), index + 1
    if isinstance(name, str) and name.strip():
        named = Message("named_entry", '{kind:key} {number} "{name}"', kind=item, number=number, name=name)
        return Place(source, (named,))
    return Place(source, (entry_place(item, index),))


def entry_place(kind: Term, index: int) -> Message:
    """One entry of a list, such as: methods 2."""
    return Message("entry", "{kind:key} {number}", kind=kind, number=index + 1)


def row_place(index: int) -> Message:
    """One row of the hydrostatic table."""
    return Message("table_row", "row {number}", number=index + 1)
