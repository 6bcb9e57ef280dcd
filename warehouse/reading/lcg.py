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

_MIDSHIP = r"\b(?:a?mid[- ]?ships?|mid|ms|(?:cuaderna |seccion )?maestra|seccion media|lpp ?/ ?2)\b|[⊗⦻]"
_AP = (
    r"\b(?:a\.?p\.?p?|aft(?:er)? perp(?:endicular)?|p\.?pp|perp(?:endicular|\.)? de popa"
    r"|(?:frame|fr|cuaderna)\.? ?0)\b"
)
_FP = r"\b(?:f\.?p\.?p?|(?:forward|fwd|fore) perp(?:endicular)?|p\.?pr|perp(?:endicular|\.)? de proa)\b"
_FORWARD, _AFT = "fwd|forward|fore|proa", "aft|abaft|popa"
_SIGN_OR_WAY = rf"\+(?:ve)?|[-−](?:ve)?|\b(?:positiv[eoa]|negativ[eoa]|{_FORWARD}|{_AFT})\b"
# A note in a file, such as "LCG is measured from midship".
NOTE_OF_ORIGIN = rf"(?i)\b(?:lcg|xg)s?\b.*\b(?:from|of|desde|de)\b.*(?:{_MIDSHIP}|{_FP})"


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


def signed(cells: pl.Series, origin: str) -> pl.Series:
    """Cells such as "9.34 aft" and "3.5 F" with a sign in place of the word."""
    forward, aft = ("-", "+") if origin == AFT_OF_MIDSHIP else ("+", "-")
    for sign, ways in ((forward, f"f|pr|{_FORWARD}"), (aft, f"a|pp|{_AFT}")):
        cells = cells.str.replace(rf"(?i)^([0-9][0-9.,]* ?(?:m|ft)?) ?\(?(?:{ways})\.?\)?$", sign + "$1")
    return cells


def from_aft_perpendicular(lcg: pl.Expr, origin: str) -> pl.Expr:
    share, sign = ORIGINS.get(origin, ORIGINS[FORWARD_OF_MIDSHIP])
    return (share * pl.col("lpp_m") + sign * (lcg.abs() if origin == AFT_OF_FP else lcg)).round(9)
