"""What one header of a table of itemised weights means, on its own.

The names of `ITEM_FIELDS` come first. Any other header is understood by its words, in the languages of
`warehouse/weight_groups.py`.
"""

import re
from collections.abc import Mapping
from functools import cache, lru_cache

from warehouse.fields import ITEM_FIELDS
from warehouse.reading.lcg import split_origin
from warehouse.reading.options import IGNORE
from warehouse.words import compact, fold, words

# The role of a column in a weight table, by the field that it fills in a ship list.
ROLE_OF_FIELD = {name: name.removeprefix("item_") for name in ITEM_FIELDS} | {
    "item": "name",
    "item_weight_t": "weight",  # of one unit or of all
}
FIELD_OF_ROLE = {role: name for name, role in ROLE_OF_FIELD.items()}

_WEIGHT = (
    r"(weights?|mass(es|[ae])?|wt|wgt|wght|pesos?|pesi|masa|tonnes|toneladas|poids|\w*gewichte?|"
    r"(einzel|gesamt)masse|[vw]ekt|vikt|^w|^p)\b"
)
_AXIS_WORDS = {
    "lcg_m": r"(lcg|l?xg|x ?co?g|co?g ?x|cdg x|lcog|xs|x|longitudinale?|long|abscis+[ae]|langs\w*|lsp)\b",
    "tcg_m": r"(tcg|yg|y ?co?g|co?g ?y|cdg y|tcog|ys|y(?= |$)(?! cdg)|trans(verse|versale?)?|quer\w*)\b",
    "kg_m": r"(vcg|zg|z ?co?g|co?g ?z|cdg z|vcog|zs|z|kg|verti[ck]al\w*|vert|ordenada|altura|hohen\w+)\b",
}
_SHORT_MOMENTS = {
    "lcg_m": r"(m(xg?|l|lcg)|l ?mom\w*|lm)\b",
    "tcg_m": r"(m(yg?|tcg)|t ?mom\w*)\b",
    "kg_m": r"(m(zg?|v|kg|vcg)|v ?mom\w*|vm)\b",
}
_TEXT_WORDS = {
    "group": r"(group|grupo|category|categori[ae]|section|seccion|capitulo|\w*gruppe|groupe|groep|gruppo)\b",
    "quantity": r"(quantity|qty|count|units|number of|no off|pcs|cantidad|cant|uds?|unidades|quantidade|"
    r"qtde?|quantite|qte|anzahl|menge|stuck(zahl)?|stk|aantal|quantita|antall)\b",
    "note": r"(notes?|remarks?|comments?|notas?|observa[ct]\w+|comentarios?|bemerkung(en)?|remarques?)\b",
    "name": r"(name|items?|descri[pczt]\w+|componente?|nombre|elemento?s?|concepto|partidas?|denomina\w+|"
    r"nome?|designa\w+|libelle|poste|bezeichnung|benennung|bauteil|omschrijving|naam|voce|beskrivelse)\b",
}
# Figures that a weight table often has, and that are no item's weight or centre.
_OTHER = (
    r"fsm|fs\b|free surf|superficies? libres?|inertia|inercia|cumul|acumul|kumul|running|bending|shear|"
    r"specific|especifico|density|densidad|buoyan|share|percent|porcentaje|fraction|price|cost"
)
_MARGIN = r"(margins?|margen|margem|marge|contingency|allowance|zuschlag|reserve)\b"
_UNCERTAIN = r"uncertaint|incertidumbre|incerteza|incertitude|unsicherheit|toleran[czt]"
# The whole header must be one of these, since "LCG from AP" and "Supplied from" mean something else.
_END = r"((x|lcg|extent|extension|pos|position) ?)?({})( (end|extent|limit|x|pos|position))?( (m|mm|cm|ft))?"
_EXTENT_WORDS = {
    "from_m": _END.format(
        "from|aft|after|start|begin|min|xa|x ?1|desde|inicio|inicial|popa|de|re|debut|arriere|von|anfang|"
        "hinten|van|da|fra"
    ),
    "to_m": _END.format(
        "to|fwd|fore|forward|end|max|xf|x ?2|hasta|fin|final|proa|ate|fim|vante|avant|bis|ende|vorne?|tot|til"
    ),
}
_LENGTH = r"(strip |extent )?(length|longitud|comprimento|longueur|lange|lengte|dx|δx)( (m|mm|cm|ft))?"
_CODE_WORDS = (
    r"((item|weight|group|cost) )?(codes?|codigo|cod|wbs)( (no|number|de peso|de partida|de grupo))?"
)
_PER_METRE = re.compile(r"(?:/ ?|\b(?:per|por|par|pro)[ _])(?:m|metre|meter|metro|ft|foot)\b(?! ?[23^])")
FRAMES = re.compile(r"\b(?:frames?|fr|cuadernas?|cavernas?|couples?|spant\w*|stations?)\b|#")


def _has(pattern: str, text: str) -> bool:
    return _at_start_of_word(pattern).search(text) is not None


@cache
def _at_start_of_word(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{pattern})")


def _first(patterns: Mapping[str, str], text: str) -> str | None:
    return next((key for key, pattern in patterns.items() if _has(pattern, text)), None)


@lru_cache(maxsize=16)
def _spaced(text: str) -> str:
    return " ".join(words(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)))  # UnitWeight


@cache
def _declared() -> dict[str, str]:
    names = {
        compact(name): ROLE_OF_FIELD[field.name]
        for field in ITEM_FIELDS.values()
        for name in (field.name, field.label, field.spanish, field.symbol, *field.aliases)
        if name
    }
    return {name: role for name, role in names.items() if role != "weight"}  # its words say of how many


@lru_cache(maxsize=4096)
def item_role(header: str) -> str | None:
    """A role of `lightship.weight_table.columns`; "moment" if its axis is not named; None if unknown."""
    if len(header) > 120:
        return None
    if header.strip().lower() in ("weight_t", "item_weight_t"):
        return "unit_weight"  # as in a design file
    text = _spaced(re.sub(r"[(\[].*?[)\]]", " ", header))
    if (
        role := _declared().get(compact(header))
        or _code_or_extent(header, text)
        or _uncertainty(header, text)
    ):
        return role
    weight, whole = _has(_WEIGHT, text), _spaced(header)
    if _has(_OTHER, text):
        return IGNORE
    if _PER_METRE.search(fold(header)) and (weight or _has(r"(t|kg) (per )?m\b", whole)):
        return "weight_per_m"
    if _has(_MARGIN, whole) and not _first(_AXIS_WORDS, re.sub(r"\bkg$", "", text)):
        if _has(r"(with|incl\w*|con|com|avec|mit|inkl|plus|and)\b", whole) or "+" in header:
            return "weight_with_margin"
        if not _has(r"(without|excl\w*|before|no|sin|sem|sans|ohne)\b", whole):
            return "margin_pct" if "%" in header else "margin"
    if re.search(r"/\s*m\b|/\s*m[23²³]|%|/ ?(L|Lpp|LBP|D)\b", header):
        return IGNORE  # a rate or a share
    return _figure(header, text, weight) or _first(_TEXT_WORDS, text)


def _figure(header: str, text: str, weight: bool) -> str | None:
    in_kilograms = weight and re.search(r"[a-z.][ _,/]+((in|en|em) )?kgs?\.?$", header.lower())
    axis = None if in_kilograms else _first(_AXIS_WORDS, re.sub(r"\bx (?=\w\w+g\b|kg\b)", "", text))
    if short := _first(_SHORT_MOMENTS, text):
        return short.replace("_m", "_moment")
    if _has(r"mom|\w+moment|mto\b", text) or (weight and axis):
        return axis.replace("_m", "_moment") if axis else "moment"
    if weight and _first(_TEXT_WORDS, text) == "group":
        return "group"  # "Weight group"
    if weight and _has(r"unit(s|aire|ari[oa])?\b|each|ud\b|einzel|stuck", _spaced(header)):
        return "weight_unit" if re.fullmatch(r"(weight|mass) units?|units? of \w+", text) else "unit_weight"
    if weight:
        return "total_weight" if _has("total|gesamt", text) else "weight"
    if text in ("total", "gesamt"):
        return "total_weight"
    return IGNORE if axis and _has(_MARGIN, text) else axis


def _code_or_extent(header: str, text: str) -> str | None:
    if _has(r"name|descrip|title", text):
        return None
    if numbering := re.search(r"\b(?:e?(swbs)|(sfi))\b", _spaced(header)):
        return numbering[1] or numbering[2]
    if re.fullmatch(_CODE_WORDS, text):
        return "code"
    if re.fullmatch(_LENGTH, text):
        return "length_m"
    if _has("date|fecha", _spaced(header)):
        return None
    # Without its origin: "From (m from midship)", "X aft from FP".
    bare = re.sub(r" (from|of|desde) \w+( \w+)*$", "", text)
    if bare != text and _has(r"(aft|fwd|forward|fore) of\b", text):
        return None  # "LCG aft of FP" is a centre
    bare = bare if bare != text and split_origin(header)[0] != header else text
    bare = " ".join(FRAMES.sub(" ", bare).split())
    return next((role for role, pattern in _EXTENT_WORDS.items() if re.fullmatch(pattern, bare)), None)


def _uncertainty(header: str, text: str) -> str | None:
    if text in ("weighed", "pesado"):
        return "weighed"
    if not (_has(_UNCERTAIN, text) or re.search(r"±|\+/-", header)):
        return None
    whole, axis = _spaced(header), _first(_AXIS_WORDS, re.sub(r"\bkg$", "", text))
    if axis or _has(r"(of the|del) kg$", text):
        return IGNORE if axis == "tcg_m" or "%" in header else (axis or "kg_m")[:-1] + "uncertainty_m"
    if _has(r"(t|tonnes|kg|m|mm)\b", whole):
        return IGNORE
    return "uncertainty_pct" if _has(r"pct|per ?cent|por ?ciento", whole) else "uncertainty"
