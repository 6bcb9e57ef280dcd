"""Ship types, features and the other fields that take one of a few words."""

import re
from difflib import get_close_matches
from functools import cache

from warehouse.fields import Field, not_a_choice
from warehouse.messages import Message
from warehouse.ship_types import (
    BULK_CARRIER,
    CHEMICAL_TANKER,
    CONTAINER,
    FEATURES,
    GAS_CARRIER,
    SHIP_TYPES,
    TANKER,
    unknown_type,
)
from warehouse.weight_groups import group_named
from warehouse.words import compact, listed, words

_FILLERS = frozenset(
    listed("ship, vessel, buque, barco, navio, embarcacion, embarcacao, de, and, y, e, type, tipo")
)
# Words that describe a ship without changing its type.
_QUALIFIERS = frozenset(
    listed(
        "panamax, post, handy, handysize, handymax, feeder, coastal, mr, lr, double, hull, doble, casco, "
        "freezer, congelador, geared, gearless, ice, class, dwt, tpm, teu, t, cbm, small, large, "
        "imo, ii, iii, high, speed, fast, ended, catamaran, pelagic, self, discharging, unloading, factoria, "
        "neo, mini, very, ultra, mid, size, sized, range, medium, long, fully, semi, pressurised, "
        "pressurized, coated, epoxy, stainless, steel, eco, seagoing, costero, costeiro, "
        "duplo, nei, not, specified, ref, para, portuario, "
        "membrane, moss, azimuth, azimutal, dp"
    )
)
# Size classes that name a type when they stand alone. "Panamax" does not.
_SIZE_CLASSES = {
    **dict.fromkeys(listed("handymax, handysize"), BULK_CARRIER),
    **dict.fromkeys(listed("mr, mr1, mr2, lr1, lr2"), TANKER),
    **dict.fromkeys(listed("feeder, feedermax"), CONTAINER),
}
_FUEL = re.compile(r"(?i)\b(?:lng|lpg|gas|methanol|dual)[- ](?:fuel(?:l?ed)?|powered)\b")
_HAZARD = re.compile(r"(?i)\bhazard\w*(?: category)? [a-d]\b(?: \(\w+\))?")  # as AIS adds it to a type
# "Oil/chemical tanker" and "LPG/product tanker" are built for the more demanding cargo.
_TANKERS_OF = ({TANKER, CHEMICAL_TANKER}, {TANKER, GAS_CARRIER})
_SYNONYMS = {
    "built": "construido, existing, existente, delivered, entregado, as built, in service, en servicio, "
    "active, activo, laid up, scrapped, broken up, desguazado, sold, in service/commission, trading, "
    "demolished, recycled, total loss, ativo, em operação, em serviço",
    "design": "design study, project, concept, study, diseño, proyecto, projeto, anteproyecto, estudio",
    "stated": "declarado",
    "inclined": "inclining, inclining experiment, inclining test, inclination test, incline test, "
    "stability test, lightweight survey, lightship survey, deadweight survey, lightweight check, measured, "
    "weighed, experiencia de estabilidad, prueba de estabilidad, prueba de inclinación, "
    "experiencia de inclinación, experimento de inclinación, prueba de escora, inclinado, medido, pesado, "
    "comprobación del peso en rosca, reconocimiento del peso en rosca",
    "by_difference": "difference, por diferencia",
    "estimated": "estimate, estimado",
    "high": "alta",
    "medium": "media",
    "low": "baja",
    "diesel_electric": "diésel-eléctrico",
    "ice_class": "clase hielo",
    "icebreaking": "icebreaker, rompehielos",
    "twin_screw": "dos hélices",
}


def _type_words(text: str) -> list[str]:
    singular = (re.sub(r"(?<=or)es$|(?<=...)s$", "", word) for word in words(text))
    return [word for word in singular if word not in _FILLERS]


@cache
def _qualifiers() -> frozenset[str]:
    return frozenset(_type_words(" ".join(_QUALIFIERS)))


@cache
def _type_phrases() -> dict[frozenset[str], str]:
    phrases = {}
    for kind in SHIP_TYPES.values():
        for phrase in (kind.name, kind.label, kind.plural, kind.spanish, *kind.aliases):
            phrases[frozenset(_type_words(phrase))] = phrases[frozenset(_type_words(compact(phrase)))] = (
                kind.name
            )
    return phrases


def find_ship_type(text: str) -> str | None:
    """The type that a text names: "Granelero", "Suezmax crude oil tanker", "Bulker (57k dwt)"."""
    if len(text) > 80:
        return None
    if size_class := _SIZE_CLASSES.get(compact(text)):
        return size_class
    text = _FUEL.sub(" ", text)  # an LNG-fuelled tanker is not an LNG carrier
    every = frozenset(_type_words(_HAZARD.sub(" ", text)))
    given = frozenset(word for word in every - _qualifiers() if not re.search(r"\d", word))
    if exact := _type_phrases().get(every) or _type_phrases().get(given):
        return exact
    # Several names of one type may stand together, but an unknown word could change the type.
    inside = [phrase for phrase in _type_phrases() if phrase <= given]
    longest = [phrase for phrase in inside if not any(phrase < other for other in inside)]
    types = {_type_phrases()[phrase] for phrase in longest}
    if types in _TANKERS_OF:
        types.remove(TANKER)
    return types.pop() if len(types) == 1 and given == set().union(*longest) else None


def nearest_ship_type(text: str) -> str | None:
    spellings = {" ".join(sorted(phrase)): name for phrase, name in _type_phrases().items()}
    near = get_close_matches(" ".join(sorted(_type_words(text[:80]))), spellings, n=1, cutoff=0.8)
    if near:
        return spellings[near[0]]
    given = set(_type_words(text[:80]))  # a known name among unknown words: "Molasses tanker"
    types = {name for phrase, name in _type_phrases().items() if phrase <= given}
    return types.pop() if len(types) == 1 else None


@cache
def _choice_spellings(choices: tuple[str, ...]) -> dict[str, str]:
    return {compact(word): name for name in choices for word in (name, *listed(_SYNONYMS.get(name, "")))}


def find_choice(text: str, field: Field) -> str | None:
    if field.name == "ship_type":
        return find_ship_type(text)
    if field.name == "item_group":
        return group_named(text)
    return _choice_spellings(field.choices).get(compact(text))


def unknown_choice(text: str, field: Field) -> Message:
    if field.name == "ship_type":
        return unknown_type(text, nearest_ship_type(text))
    return not_a_choice(text, field)


def tidy_features(text: str) -> str | None:
    """Known features under their own names, and other words as they were written."""
    known = _choice_spellings(tuple(FEATURES)) | {compact(label): name for name, label in FEATURES.items()}
    given = (word.strip() for word in re.split(r"[;,\n]", text))
    return ";".join(dict.fromkeys(known.get(compact(word), word) for word in given if word)) or None
