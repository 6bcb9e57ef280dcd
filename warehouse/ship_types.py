"""Ship types and features, each declared once."""

from dataclasses import dataclass

from warehouse.errors import did_you_mean


@dataclass(frozen=True)
class ShipType:
    name: str
    label: str
    plural: str
    spanish: str
    family: str  # types of one family lend each other evidence
    capacity: str  # the field by which an owner orders such a ship
    aliases: tuple[str, ...] = ()


SHIP_TYPES: dict[str, ShipType] = {}


def _declare(
    name: str, label: str, plural: str, spanish: str, family: str, capacity: str, aliases: str = ""
) -> str:
    words = tuple(alias.strip() for alias in aliases.split(",") if alias.strip())
    SHIP_TYPES[name] = ShipType(name, label, plural, spanish, family, capacity, words)
    return name


# fmt: off
TANKER = _declare("tanker", "Oil tanker", "tankers", "Petrolero", "full", "deadweight_t")
CHEMICAL_TANKER = _declare("chemical_tanker", "Chemical tanker", "chemical tankers", "Quimiquero",
    "full", "deadweight_t")
BULK_CARRIER = _declare("bulk_carrier", "Bulk carrier", "bulk carriers", "Granelero", "full", "deadweight_t")
GAS_CARRIER = _declare("gas_carrier", "Gas carrier", "gas carriers", "Gasero", "cargo", "cargo_volume_m3")
CONTAINER = _declare("container", "Container ship", "container ships", "Portacontenedores", "cargo", "teu")
GENERAL_CARGO = _declare("general_cargo", "General cargo ship", "general cargo ships", "Carga general",
    "cargo", "deadweight_t")
REEFER = _declare("reefer", "Reefer", "reefers", "Frigorífico", "cargo", "deadweight_t")
RORO = _declare("roro", "Ro-ro", "ro-ros", "Buque de carga rodada", "decked", "deadweight_t")
CAR_CARRIER = _declare("car_carrier", "Car carrier", "car carriers", "Transporte de coches",
    "decked", "gross_tonnage")
FERRY = _declare("ferry", "Ferry", "ferries", "Transbordador", "decked", "gross_tonnage")
CRUISE = _declare("cruise", "Cruise ship", "cruise ships", "Crucero", "decked", "gross_tonnage")
AHTS = _declare("ahts", "AHTS", "AHTS vessels", "Remolcador de anclas y suministro", "work", "bollard_pull_t")
PSV = _declare("psv", "Platform supply vessel", "platform supply vessels", "Buque de suministro",
    "work", "deadweight_t")
OFFSHORE = _declare("offshore", "Other offshore vessel", "other offshore vessels", "Buque offshore",
    "work", "deadweight_t")
TUG = _declare("tug", "Tug", "tugs", "Remolcador", "work", "bollard_pull_t")
FISHING = _declare("fishing", "Fishing vessel", "fishing vessels", "Pesquero", "fishing", "cargo_volume_m3")
TUNA_SEINER = _declare("tuna_seiner", "Tuna seiner", "tuna seiners", "Atunero", "fishing", "cargo_volume_m3")
OTHER = _declare("other", "Other type", "ships of other types", "Otro", "other", "deadweight_t")
# fmt: on

FEATURES: dict[str, str] = {
    "diesel_electric": "Diesel-electric",
    "dual_fuel": "Dual fuel",
    "geared": "Cargo cranes",
    "heavy_lift": "Heavy lift",
    "ice_class": "Ice class",
    "icebreaking": "Icebreaking",
    "lng": "LNG carrier",
    "lpg": "LPG carrier",
    "open_hatch": "Open hatch",
    "ore_carrier": "Ore carrier",
    "river_sea": "River-sea",
    "self_unloader": "Self-unloader",
    "shuttle": "Shuttle tanker",
    "stainless_tanks": "Stainless tanks",
    "twin_screw": "Twin screw",
}


def unknown_type(text: str) -> str:
    """The message for a ship type that is not known."""
    hint = did_you_mean(text, SHIP_TYPES) or f" The types are {', '.join(SHIP_TYPES)}."
    return f'"{text}" is not a known ship type.{hint} Write "other" for a ship that fits none.'
