"""From where, and which way, a column measures LCG. It is stored forward of the aft perpendicular."""

import re

import polars as pl

from warehouse.messages import Term
from warehouse.words import fold

FORWARD_OF_MIDSHIP, AFT_OF_MIDSHIP, AFT_OF_FP = (
    "lcg_forward_of_midship",
    "lcg_aft_of_midship",
    "lcg_aft_of_fp",
)
FROM_MIDSHIP = "lcg_from_midship"  # which way is positive is not said
# What --column may map an LCG to: the origin as a share of Lpp, and the sign of a positive figure.
ORIGINS = {FORWARD_OF_MIDSHIP: (0.5, 1), AFT_OF_MIDSHIP: (0.5, -1), AFT_OF_FP: (1.0, -1)}
ORIGIN_TERMS = {
    FORWARD_OF_MIDSHIP: Term(FORWARD_OF_MIDSHIP, "forward of midship"),
    AFT_OF_MIDSHIP: Term(AFT_OF_MIDSHIP, "aft of midship"),
    AFT_OF_FP: Term(AFT_OF_FP, "aft of the forward perpendicular"),
    FROM_MIDSHIP: Term(FROM_MIDSHIP, "from midship"),
}

_MIDSHIP = (
    r"\b(?:a?mid[- ]?ships?|mid|ms|(?:cuaderna |seccion )?maestra|secci[oó]n media|l(?:pp|bp)? ?/ ?2|"
    r"meia[- ]nau|se[cç]+[aã]o mestra|hauptspant|mittschiffs|midscheeps|ma[iî]tre[- ]couple|ppm)\b|[⊗⦻]"
)
_AP = (
    r"\b(?:a\.?p\.?p?|aft(?:er)? perp(?:endicular)?|p\.?pp|perp(?:endicular|\.)? de (?:popa|r[eé])|pp ?ar|"
    r"perp(?:endiculaire|\.)? arri[eè]re|hintere[nm]? lot|(?:frame|fr|cuaderna|spant)\.? ?0)\b"
)
_FP = (
    r"\b(?:f\.?p\.?p?|(?:forward|fwd|fore) perp(?:endicular)?|p\.?pr|perp(?:endicular|\.)? de "
    r"(?:proa|vante)|pp ?av|perp(?:endiculaire|\.)? avant|vordere[nm]? lot)\b"
)
_FORWARD, _AFT = (
    "fwd|forward|fore|proa|vante|avant|vorne?|voraus",
    "aft|abaft|astern|popa|re|arriere|hinten|achtern",
)
_SIGN_OR_WAY = rf"\+(?:ve)?|[-−](?:ve)?|\b(?:positi[vf][eoa]?|negati[vf][eoa]?|{_FORWARD}|{_AFT})\b"
_ELSEWHERE = r"\b(?:bow|stem|stern|transom|roda|espejo|codaste|(?:frame|fr|cuaderna)\.? ?-?[1-9][0-9]*)\b"
OTHER_ORIGIN = re.compile(rf"{_ELSEWHERE}|\bdesde (?:la )?proa\b")  # that Lpp does not locate
_SUBJECT = (
    r"\b(?:lcgs?|xgs?|xcg|x|longitudinal(?:es|s|ly)?|origins?|origen|origem|origine|ursprung|datum|"
    r"reference(?: point)?:|abscis+as?|l[aä]ngenschwerpunkte?|(?:distances|positions|arms|"
    r"levers|cent(?:re|er)s))"
)
# A note in a file, such as "LCG is measured from midship" or "Origin: FP".
NOTE_OF_ORIGIN = (
    rf"(?i){_SUBJECT}(?:\b.*\b(?:from|of|to|at|about|is|desde|de|d[ao]|a|en|depuis|du|vo[nmr]|ab)\b.*|\W+)"
    rf"(?:{_MIDSHIP}|{_FP})|{_SUBJECT}\b.*\b(?:from|desde)(?: the| el| la)? {_ELSEWHERE}"
    rf"|\b(?:measured|positive)(?: (?:{_FORWARD}|{_AFT}))? (?:from|of)(?: the)? (?:{_MIDSHIP}|{_FP})"
    r"|\blcg\W+(?:is )?(?:positive|\+) ?aft\b"
)


def names_aft_perpendicular(text: str) -> bool:
    return re.search(_AP, fold(text).replace("_", " ")) is not None


def split_origin(header: str) -> tuple[str, str | None]:
    """A header without its words on the origin, and the origin that they give; "" for the usual one."""
    text = fold(header).replace("_", " ")
    origins = [pattern for pattern in (_MIDSHIP, _AP, _FP) if re.search(pattern, text)]
    if len(origins) > 1:
        return header, None
    text = re.sub(origins[0], " ", text) if origins else text
    forward = _positive_forward(text)
    rest = re.sub(
        r"[(\[][^\w%]*[)\]]",
        " ",
        re.sub(rf"{_SIGN_OR_WAY}|\b(?:is|of|from|a|de|la|desde|hacia)\b", " ", text),
    )
    if origins == [_MIDSHIP]:
        return rest, {True: FORWARD_OF_MIDSHIP, False: AFT_OF_MIDSHIP, None: FROM_MIDSHIP}[forward]
    if origins == [_FP]:
        return rest, AFT_OF_FP
    # "LCG (+ aft)" is from somewhere other than the aft perpendicular, and does not say where.
    return (header, None) if forward is False else (rest, "")


def _positive_forward(text: str) -> bool | None:
    if way := re.search(rf"\b(?:({_FORWARD})|{_AFT}) +(?:of|de)\b", text):
        return bool(way[1])
    marks = re.findall(_SIGN_OR_WAY, re.sub(r"(?<=[a-z]) - (?=[a-z]+ ?\+|from|desde)", " ", text))
    ways = [bool(re.fullmatch(_FORWARD, mark)) for mark in marks if re.fullmatch(f"{_FORWARD}|{_AFT}", mark)]
    signs = [
        mark.startswith(("+", "pos")) for mark in marks if mark.startswith(("+", "-", "−", "pos", "neg"))
    ]
    if len(signs) > len(ways):  # a dash that is only punctuation comes first
        signs = signs[len(signs) - len(ways) :]
    return ways[0] == (signs or [True])[0] if ways else None


def _ways(origin: str) -> list[tuple[str, str]]:
    forward, aft = ("-", "+") if origin == AFT_OF_MIDSHIP else ("+", "-")
    figure = r"(?i)^([0-9][0-9.,]* ?(?:m|ft)?) ?\(?(?:{})\.?\)?$"
    return [(forward, figure.format(f"f|pr|{_FORWARD}")), (aft, figure.format(f"a|pp|{_AFT}"))]


def signed(cells: pl.Series, origin: str) -> pl.Series:
    """Cells such as "9.34 aft" and "3.5 F" with a sign in place of the word."""
    for sign, pattern in _ways(origin):
        cells = cells.str.replace(pattern, sign + "$1")
    return cells


def signed_cell(cell: str, origin: str) -> str:
    return next((sign + found[1] for sign, way in _ways(origin) if (found := re.match(way, cell))), cell)


def from_aft_perpendicular(lcg: pl.Expr, origin: str) -> pl.Expr:
    share, sign = ORIGINS.get(origin, ORIGINS[FORWARD_OF_MIDSHIP])
    return (share * pl.col("lpp_m") + sign * (lcg.abs() if origin == AFT_OF_FP else lcg)).round(9)
