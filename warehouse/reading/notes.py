"""What the titles and notes around a table say of its units and of the origin of its LCG."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from warehouse.reading import lcg
from warehouse.units import find_unit
from warehouse.words import fold

# A title or a note may give a unit for the whole table: "All dimensions in feet".
_STATED = (
    r"(?i)(?:\b(?:in|en|em|units?:?|uom:|unidad(?:es?)?:?|are) +"
    r"|^(?:weights|masses|pesos|poids|gewichte|dimensions|dimensiones|dimens[oõ]es)\W+)"
    r"(feet|ft|pies|p[eé]s|mm|cm|millimet\w+|mil[ií]metros|long tons|toneladas largas|short tons|L\.?T"
    r"|kg|kilos|[kq]u?ilogram\w*|lbs?|libras|pounds|kN|inches|[bs]?hp|horsepower|C\.?V|PS|caballos|MW)\b\)?"
    r"|\b(long tons|short tons|imperial units)\b"
)
# Of any text that the functions below may find something in.
TELLING = _STATED + "|" + lcg.NOTE_OF_ORIGIN.removeprefix("(?i)")
# The sign in "TCG positive to port" is not that of the LCG.
_END_OF_NOTE = re.compile(r"(?i)\. |\n|[,;] *(?:and )?(?:the )?(?:[tv]cg|kg|[yz]g?\b|transvers|vertical)")


class Noted(NamedTuple):
    words: str  # as the note has them
    meaning: str  # a unit's name, or one of `lcg.ORIGINS`; empty if the note does not say which


def noted_unit(texts: Iterable[str], stored: str) -> Noted | None:
    """The first note that gives another unit for figures that are stored in this one."""
    for found in re.finditer(_STATED, "\n".join(texts), re.MULTILINE):
        if unit := find_unit(found[1] or found[2], stored):
            return Noted(found[0], unit.name)
        if stored in ("m", "t") and "imperial" in found[0].lower():
            return Noted(found[0], "ft" if stored == "m" else "")
    return None


def noted_origin(texts: Iterable[str]) -> Noted | None:
    """The first note that measures the LCG from somewhere other than the aft perpendicular."""
    for text in texts:
        if found := re.search(lcg.NOTE_OF_ORIGIN, text):
            sentence = _END_OF_NOTE.split(text[found.start() :])[0]
            origin = lcg.split_origin(fold(sentence))[1]
            return Noted(found[0][:80], origin if origin in lcg.ORIGINS else "")
    return None
