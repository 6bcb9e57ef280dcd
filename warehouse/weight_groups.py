"""The words for the four weight groups, and for the parts of a ship that belong to each.

The patterns are matched against folded words: English, Spanish, Portuguese, French, German, Dutch, Italian
and Norwegian. Which group a part belongs to is Lightship's own judgement.
"""

import re
from functools import cache, lru_cache
from typing import Literal

from warehouse.words import fold, words

Group = Literal["steel", "machinery", "outfit", "accommodation"]

GROUP_WORDS: dict[Group, str] = {
    "steel": r"steel(work)?|structur(es?|al)|hull|aceros?|estructuras?|casco|ps|aco|estruturas?|acier|coque|"
    r"stahl(gewicht)?|schiffskorper|rumpf|staal(gewicht)?|scafo|acciaio|skrog",
    "machinery": r"machinery|engine room|propulsion( plant)?|maquinari[ao]|(camara )?maquinas|pq|propulsao|"
    r"machines|machinerie|maschinen?(anlage|gewicht)?|apparato motore|macchinari[o]?|maskineri",
    "outfit": r"outfit(ting)?|equipment|equipos?|equipamiento|armamento|miscellaneous|varios|pe|"
    r"equipamentos?|aprestamento|equipements?|armement|ausrustung|uitrusting|allestimento|utrustning",
    "accommodation": r"accommodations?|habilitacion|acomodacion|acomodac(ao|oes)|(emm|am)enagements?|"
    r"einrichtung|inrichting|arredamento|innredning",
}

# Each alternative is a whole word, which may take a plural ending.
_PARTS: dict[Group, str] = {
    "steel": r"super(?:e?struc?tur[ae]|struttura)|deck ?house|wheelhouse|forecastle|poop|shell|plating|plate|"
    r"bulkhead|deck|frame|framing|girder|stiffener|longitudinal|keel|skeg|bottom|bulwark|coaming|pillar|"
    r"bracket|casing|foundation|casting|bulb|bulbous bow|(?:fore|aft|mid) ?(?:body|ship|peak)|weld(?:ing)?|"
    r"caseta|casaria|castillo|toldilla|forro|chapeamento|mamparo|antepara|cubierta|conves|cuaderna|quil[lh]a|"
    r"fondo|fundo|amurada|brazola|guardacalor|soldadura|roufs?|borde|cloison|pont|aufbau(?:ten)?|deckshaus|"
    r"au(?:ß|ss)enhaut|schott|doppelboden|opbouw|dekhuis|sovrastruttur[ae]|overbygg",
    "machinery": r"engine|motor|moteur|diesel|turbine?|turbina|propulsor|propulseur|propeller|helice|"
    r"thruster|(?:azi)?pod|water ?jet|[zl] drive|azimuth(?:ing)? (?:drive|unit)|gearbox|reduction gear|"
    r"reduct(?:or|ora|eur)|redutora?|shaft(?:ing|line)?|stern ?tube|batter(?:y|ie)|bateria|akku|ess|bess|"
    r"energy storage|fuel cell|generator|generating set|gen ?set|gerador|alternator|groupes? electrogene|"
    r"switchboard|transformer|converter|inverter|boiler|caldei?ra|chaudiere|economi[sz]er|compress?or|"
    r"purifier|separator|depuradora|cooler|heat exchanger|scrubber|scr|exhaust|silencer|turbocharger|"
    r"evaporator|incinerator|\w*(?:maschine|motor|diesel|getriebe|kessel|strahlruder)|wellenanlage|antrieb\w*",
    "outfit": r"deck (?:machinery|gear)|winch|capstan|bollard|fairlead|fender|davit|boat|mast|ladder|stair|"
    r"gangway|(?:hand|guard)? ?rail(?:ing)?|ramp|lift|elevator|cover(?:ing)?|hatch|door|window|fitting|"
    r"lashing|cell guide|ventilation|lighting|cable|pip(?:e|ing)|insulation|paint(?:ing)?|coating|crane|"
    r"chigre|maquinilla|guincho|treuil|winde|pescante|escala|rampa|puerta|porta|tapa|pintura|peinture|"
    r"anstrich|kran|ruder|gouvernail|leme|tubulac(?:ao|oe)",
    "accommodation": r"cabin|furniture|furnishing|galley|mess|laundry|interior|lining|ceiling|joiner work|"
    r"mobiliario|mueble|cocina|cozinha|cabine|kabine|mobel",
}
# What follows these says where a part is, or what it is for: "Foundation of the crane".
_QUALIFIED = re.compile(
    r"[(,;:]| - |\b(?:of|for|in|on|at|with|incl\w*|del?|d[oau]s?|en|para|con|pour|fur|im)\b"
)


@cache
def _named(parts: bool) -> re.Pattern[str]:
    patterns = {g: f"(?:{p})(?:s|es|n|en)?" for g, p in _PARTS.items()} if parts else GROUP_WORDS
    # The outfit comes first, so that "deck machinery" is matched as a whole.
    order: tuple[Group, ...] = ("outfit", "machinery", "accommodation", "steel")
    return re.compile(r"\b(?:" + "|".join(f"(?P<{group}>{patterns[group]})" for group in order) + r")\b")


def _group(found: re.Match[str]) -> Group:
    return next(group for group in GROUP_WORDS if found[group])


def group_named(text: str) -> Group | None:
    """The group of which this text is the name, and nothing more."""
    found = _named(False).fullmatch(" ".join(words(text)))
    return _group(found) if found else None


def group_of_part(name: str, *, first_phrase: bool = False) -> Group | None:
    """By the noun that the name is about: "Engine casing" is a casing, and "Deck crane" a crane."""
    return _group_of_part(re.sub(r"[0-9]+", "0", name), first_phrase)


@lru_cache(maxsize=4096)
def _group_of_part(name: str, first_phrase: bool) -> Group | None:
    for phrase in _QUALIFIED.split(fold(name))[: 1 if first_phrase else None]:
        text = " ".join(words(phrase))
        if found := [*_named(True).finditer(text), *_named(False).finditer(text)]:
            return _group(max(found, key=lambda one: (one.end(), -one.start())))
    return None
