"""The upper levels of SWBS and SFI: their names, and the weight group that each belongs to."""

from lightship.design.item_codes import Numbering
from lightship.design.schema import WeightGroup

# fmt: off
NODE_NAMES: dict[Numbering | None, dict[str, str]] = {
    "swbs": {
        "100": "Hull structure", "110": "Shell and supports", "120": "Bulkheads", "130": "Decks",
        "140": "Platforms and flats", "150": "Deckhouse", "160": "Special structures",
        "170": "Masts and kingposts", "180": "Foundations", "190": "Special purpose",
        "200": "Propulsion plant", "210": "Nuclear energy", "220": "Non-nuclear energy",
        "230": "Propulsion units", "240": "Transmission and propulsors", "250": "Support systems",
        "260": "Fuel and lubricating oil support", "290": "Special purpose",
        "300": "Electric plant", "310": "Generation", "320": "Distribution", "330": "Lighting",
        "340": "Generation support", "390": "Special purpose",
        "400": "Command and surveillance", "410": "Command and control", "420": "Navigation",
        "430": "Interior communications", "440": "Exterior communications", "450": "Surface surveillance",
        "460": "Underwater surveillance", "470": "Countermeasures", "480": "Fire control",
        "490": "Special purpose",
        "500": "Auxiliary systems", "510": "Climate control", "520": "Sea water", "530": "Fresh water",
        "540": "Fuels and lubricants", "550": "Air, gas and other fluids", "560": "Ship control",
        "570": "Replenishment and cargo handling", "580": "Mechanical handling", "590": "Special purpose",
        "600": "Outfit and furnishings", "610": "Fittings", "620": "Compartmentation",
        "630": "Preservatives and coverings", "640": "Living spaces", "650": "Service spaces",
        "660": "Working spaces", "670": "Stowage spaces", "690": "Special purpose",
        "700": "Armament",
    },
    "sfi": {
        "1": "Ship general", "2": "Hull", "3": "Equipment for cargo", "4": "Ship equipment",
        "5": "Equipment for crew and passengers", "6": "Machinery main components",
        "7": "Systems for machinery main components", "8": "Ship common systems",
    },
}
# By the first digits. This is Lightship's own division, for a table that has no column of groups.
_GROUPS: dict[Numbering | None, dict[str, WeightGroup]] = {
    "swbs": {
        "1": "steel", "2": "machinery", "31": "machinery", "34": "machinery",
        "62": "accommodation", "64": "accommodation", "65": "accommodation", "66": "accommodation",
        "3": "outfit", "4": "outfit", "5": "outfit", "6": "outfit", "7": "outfit",
    },
    "sfi": {
        "2": "steel", "3": "outfit", "4": "outfit", "5": "accommodation", "6": "machinery", "7": "machinery",
        "8": "outfit",
    },
}
# fmt: on


def group_of_code(code: str, numbering: Numbering | None) -> WeightGroup | None:
    groups = _GROUPS.get(numbering, {})
    return groups.get(code[:2]) or groups.get(code[:1])
