"""Fixes for a word that is not known in a design file or a weight table."""

from collections.abc import Iterable

from warehouse.errors import spelling_hint
from warehouse.fields import FIELDS
from warehouse.messages import Message

_MOST_LISTED = 40

# Words that people write for a key, and that are too unlike it for a spelling match.
_MEANT = {
    **{"xg": "lcg_m", "xg_m": "lcg_m", "vcg": "kg_m", "vcg_m": "kg_m", "zg": "kg_m", "kg": "kg_m"},
    **{"yg": "tcg_m", "peso": "weight_t", "mass_t": "weight_t", "qty": "quantity", "count": "quantity"},
    **{"type": "ship_type", "length": "lpp_m", "length_m": "lpp_m", "breadth": "beam_m"},
    **{"breadth_m": "beam_m", "draft": "draught_m", "draft_m": "draught_m", "nombre": "name"},
    **{"hull": "steel", "structure": "steel", "acero": "steel", "maquinaria": "machinery"},
    **{"equipment": "outfit", "equipo": "outfit", "habilitacion": "accommodation", "fraction": "share"},
    **{"swbs": "code", "sfi": "code", "wbs": "code", "codigo": "code", "from": "from_m", "to": "to_m"},
    **{"start_m": "from_m", "aft_m": "from_m", "end_m": "to_m", "fore_m": "to_m"},
    **{"sfoc": "consumption_g_kwh", "sfc": "consumption_g_kwh"},
    **{field.symbol.lower(): field.name for field in FIELDS.values() if field.symbol not in ("", "KG")},
    **{field.spanish.lower(): field.name for field in FIELDS.values()},
}
_UNITS = {"t": "tonnes", "m": "metres", "kw": "kW", "kn": "knots", "pct": "per cent"}
_OTHER_UNITS = ("kg", "lt", "mm", "cm", "ft", "hp", "bhp", "cv", "mw", "moment", *_UNITS)

AT_THE_TOP = Message(
    "move_to_top", "A ship's particulars go at the top of the file, above the first [table]."
)


def nearest(word: str, known: Iterable[str]) -> Message | None:
    """A spelling hint that also knows synonyms, and ignores capital letters."""
    known = list(known)
    spellings = {other: key for other, key in _MEANT.items() if key in known} | {k.lower(): k for k in known}
    hint = spelling_hint(word, spellings)
    return hint and hint.replace(word=spellings[str(hint.values["word"])])


def suggest(word: str, known: Iterable[str]) -> Message | None:
    """The nearest known word or, when none is near, all of them."""
    known = list(known)
    listed = Message("choose_from", "Choose from: {choices}.", choices=known)
    return nearest(word, known) or (listed if 0 < len(known) <= _MOST_LISTED else None)


def suggest_key(key: str, known: Iterable[str]) -> Message | None:
    """As `suggest`. For a key in another unit, it says that the value must be converted too."""
    known, (stem, _, unit) = list(known), key.lower().rpartition("_")
    twins = [name for name in known if name.rpartition("_")[0] == stem and name.rpartition("_")[2] in _UNITS]
    if twins and unit in _OTHER_UNITS and f"{stem}_{unit}" not in twins:
        word, right_unit = twins[0], _UNITS[twins[0].rpartition("_")[2]]
        return Message(
            "other_unit", 'Did you mean "{word}"? Give its value in {unit}.', word=word, unit=right_unit
        )
    return suggest(key, known)
