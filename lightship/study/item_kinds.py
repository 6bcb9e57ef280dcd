"""The kind of an item, recognised from its formula or from its name in English or Spanish."""

import re
from functools import lru_cache
from typing import NamedTuple

from lightship.design.schema import MOST_ITEMS, WeightGroup
from warehouse.weight_groups import GROUP_WORDS
from warehouse.words import listed, words


class ItemKind(NamedTuple):
    label: str
    group: WeightGroup
    pattern: str  # over the folded words of a name; each alternative starts a word
    unless: str = ""  # words that make it something else


_ENGINE_ROOM = r"engine room|machinery space|e ?r\b|c ?m\b|camara (de )?maquinas"
_PLACE = r"stores?\b|lockers?\b|panol|room\b|local\b|mast|palo"
_OF_AN_ENGINE = (
    r"seat|foundation|polin|bancada|exhaust|escape|pip(e|ing)|tuberia|pump|bomba|cool|refriger|control|"
    r"spare|respeto|repuesto|auxiliar|oil|aceite|fuel|combustible|fluid|crane|grua|silenc|turbo"
)
_REST = r"remain|rest\b|resto|restante|other|otros"

# By the id of the formula that weighs it, where there is one.
# fmt: off
ITEM_KINDS: dict[str, ItemKind] = {
    "main_engine_specific": ItemKind("main engine", "machinery",
        r"main engine|propulsion engine|motor(es)? (principal|propulsor)|(engines?|motor(es)?)$",
        _OF_AN_ENGINE + r"|emergenc|electric|genera|harbour|puerto|boat|bote"),
    "machinery_remainder": ItemKind("remaining machinery", "machinery",
        rf"({_REST})\w* (of )?(the )?propulsion|(remainder|remaining) (of )?(the )?machinery|"
        r"machinery remainder|(propulsora|principal|^maquinaria) restante"),
    "spares": ItemKind("spares", "machinery", r"spares|spare (parts|gear)|(respeto|repuesto|recambio)s?\b",
        r"anchor|ancla|propeller|helice|shaft|eje\b|blade|pala|" + _PLACE),
    "propeller": ItemKind("propeller", "machinery", r"propellers?\b|helices?\b",
        r"shaft|eje|transvers|proa|popa|bow|stern|tunnel|a[zc]imut|spare|respeto|nozzle|tobera|nut|cap\b"),
    "thrusters": ItemKind("thrusters", "machinery",
        r"thruster|helices? (de )?(transvers|proa|popa|maniobra)|propulsor(es)? (de|a[zc]imut)"),
    "engine_room_piping": ItemKind("engine-room piping", "machinery",
        rf"(pip(es|ing|ework)|tub(eria|o)s?).* ({_ENGINE_ROOM})|({_ENGINE_ROOM}) (pumps and )?pip"),
    "engine_room_tanks": ItemKind("loose tanks", "machinery",
        r"loose tanks|non structural tanks|tanques no estruct"),
    "engine_room_gratings": ItemKind("gratings", "machinery", r"gratings?|floor plates|tecles?\b"),
    "engine_seating": ItemKind("engine seating", "machinery", r"engine seat|polin(es)?( del)? motor"),
    "paint": ItemKind("paint", "outfit", r"paint|coatings?\b|pintura", r"tank coat|" + _PLACE),
    "cathodic_hull": ItemKind("cathodic protection", "outfit", r"cathodic|anodes?\b|catodica|anodos?\b",
        r"ballast|tank|lastre|tanque"),
    "mooring": ItemKind("anchoring and mooring", "outfit",
        r"mooring|anchor|windlass|chain cable|amarre|fondeo|anclas?\b|molinete",
        r"handling|manejo|tow|remolque|fishing"),
    "steering_gear": ItemKind("steering gear", "outfit", r"steering|rudder|gobierno|timon|servo|maniobra$",
        r"puente|helice|" + _PLACE),
    "navigation": ItemKind("navigation equipment", "outfit", r"navigation|navegacion", r"bridge|puente|deck"),
    "lifesaving": ItemKind("life-saving equipment", "outfit",
        r"life ?(saving|boat|raft)|lsa\b|rescue boat|safety equip|salvamento|salvavidas"),
    "fire_fighting": ItemKind("fire fighting", "outfit", r"fire|contra ?inc|fi ?fi\b|co2|foam|espuma"),
    "electrical": ItemKind("electrical installation", "outfit", r"electric|cabling|cables$|cableado",
        r"diesel|motor|genera|propuls|crane|grua|winch|cabin|camarote|chain|" + _PLACE),
    "hull_piping": ItemKind("hull piping", "outfit", r"pip(es|ing|ework)|tub(eria|o)s?\b", _ENGINE_ROOM),
    "funnel": ItemKind("funnel", "outfit", r"funnel|chimenea"),
    "air_conditioning": ItemKind("air conditioning", "outfit", r"air conditioning|hvac|aire acondicionado",
        _PLACE),
    "cargo_pumps": ItemKind("cargo pumps", "outfit", r"cargo (oil )?pump|bombas (de )?(carga|c d)", _PLACE),
    "hatch_cover": ItemKind("hatch covers", "outfit", r"hatch(es| cover)|escotillas?\b|cierres|closures",
        r"coaming|brazola|access hatch|tank|registro|de acceso"),
    "fishing_gear": ItemKind("fishing gear", "outfit", r"fishing|purse|trawl|seine|pesca\b|cerco"),
    "refrigeration": ItemKind("refrigeration plant", "machinery",
        r"refrigerat|freez|frigorific|congela|frio\b", r"gambuza|store|provision"),
    "doors": ItemKind("doors and windows", "outfit", r"doors?\b|windows|puertas?\b|ventanas|portillos"),
    "cranes": ItemKind("cranes", "outfit", r"cranes?\b|derricks?\b|gruas?\b"),
    "generators": ItemKind("generators", "machinery", r"genera[td]or|gensets?\b|alternador|electrogeno"),
    "shafting": ItemKind("shafting", "machinery", r"shafting|shaft ?line|linea de ejes", r"propeller|helice"),
    "towing_gear": ItemKind("towing gear", "outfit", r"tow|anchor handling|remolque"),
    "accommodation": ItemKind("accommodation", "accommodation",
        r"accommodation|joinery|panell?ing|habilitacion|acomodacion|cabins?\b|camarote",
        r"ladder|escala|rail|barandill|door"),
}
# fmt: on

_ANY_KIND = "|".join(kind.pattern for kind in ITEM_KINDS.values())
_NUMBER = re.compile(r"(?<!co)[0-9]+")
_MOST_NAMES = 2 * MOST_ITEMS  # that are remembered
_SAME_KIND = {"main_engine_watson": "main_engine_specific", "engine_room_fire": "fire_fighting"}

_ANY_GROUP = "|".join(GROUP_WORDS.values())
_LOADS = (
    r"dead ?weight|dwt|displacement|payload|cargo|(heavy )?fuel( oil)?|bunkers|fresh water|provisions|"
    r"crew( and)? effects|ballast water|consumables|muerto|desplazamiento|carga( util)?|combustible|"
    r"agua (dulce|de lastre)|viveres|consumos"
)
_FILLERS = listed(
    "weight, weights, mass, group, of, the, and, all, whole, plant, summary, total, subtotal, sub, sum, "
    "peso, pesos, grupo, partida, de, del, la, los, las, y, e, planta, resumen, cdg, suma, final"
)


@lru_cache(maxsize=_MOST_NAMES)
def folded_words(name: str) -> str:
    return " ".join(words(name))


def has_word(pattern: str, text: str) -> bool:
    return _word_pattern(pattern).search(text) is not None


@lru_cache(maxsize=1024)
def _word_pattern(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{pattern})")


@lru_cache(maxsize=_MOST_NAMES)
def kinds_named(name: str) -> frozenset[str]:
    """A name may cover several: "Paint and anodes"."""
    # The names of a long list often differ only in their numbers. The 2 of CO2 is no such number.
    return _kinds_in(_NUMBER.sub("0", folded_words(name)))


@lru_cache(maxsize=_MOST_NAMES)
def _kinds_in(text: str) -> frozenset[str]:
    if not has_word(_ANY_KIND, text):
        return frozenset()
    return frozenset(
        key
        for key, kind in ITEM_KINDS.items()
        if has_word(kind.pattern, text) and not (kind.unless and has_word(kind.unless, text))
    )


def kind_of_formula(formula_id: str) -> str:
    return _SAME_KIND.get(formula_id, formula_id)


def groups_named(name: str) -> list[WeightGroup]:
    """The groups that a name stands for as a whole, such as "PESO DE LA MAQUINARIA"; none for an item's."""
    if not has_word(_ANY_GROUP, folded_words(name)):
        return []
    text = " ".join(word for word in words(name) if word not in _FILLERS and not word.isdigit())
    found = sorted(
        (match.start(), group)
        for group, pattern in GROUP_WORDS.items()
        if (match := re.search(rf"\b(?:{pattern})\b", text))
    )
    rest = re.sub(rf"\b(?:{_ANY_GROUP})\b", "", text)
    groups = [] if rest.strip() else [group for _, group in found]
    if "steel" in groups and groups[1:] and not re.search(r"[&+,/]|\b(and|y|e)\b", name.lower()):
        # "Hull outfit" is the outfit, and "Engine room structure" only a part of the steel.
        return [] if is_structure(name) else [group for group in groups if group != "steel"]
    return groups


def is_structure(name: str) -> bool:
    return has_word(r"(steel(work)?|structure|aceros?|estructura)\b", folded_words(name))


def says_only(pattern: str, name: str) -> bool:
    """Whether a name has nothing but these words, fillers and figures."""
    rest = re.sub(rf"(?<!\w)(?:{pattern})(?!\w)", " ", folded_words(name))
    return all(word in _FILLERS or word.isdigit() for word in rest.split())


def is_load(name: str) -> bool:
    """Whether it is named as a part of the deadweight, or as the displacement, and as nothing more."""
    return has_word(_LOADS, folded_words(name)) and says_only(_LOADS, name)


def is_catch_all(name: str) -> bool:
    """Such as "Other outfit": it may hold anything of its group."""
    return has_word(_REST + r"|misc|varios|sundr", folded_words(name))
