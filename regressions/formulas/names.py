"""The names in an own formula: those of its inputs and functions, and those left for its coefficients."""

import re
from collections.abc import Collection, Iterator

from regressions.formulas.quantities import QUANTITIES
from warehouse.errors import spelling_hint
from warehouse.fields import FIELDS
from warehouse.messages import Message
from warehouse.words import words

# As typed -> as in `expression.FUNCTIONS`.
FUNCTION_WORDS = {
    "sqrt": "sqrt",
    "exp": "exp",
    "ln": "log",
    "log10": "log10",
    "min": "minimum",
    "max": "maximum",
}

_SHIP_FIELDS = [name for name in FIELDS if name in QUANTITIES and name != "imo"]
SYMBOLS = {FIELDS[name].symbol: name for name in _SHIP_FIELDS if FIELDS[name].symbol}
SYMBOLS |= {"L": "lpp_m", "LBP": "lpp_m", "Delta": "displacement_t"}
# A single letter keeps its case: b may be an exponent where B is the beam.
_FOLDED = {symbol.lower(): name for symbol, name in SYMBOLS.items() if len(symbol) > 1}
_FOLDED |= {name: name for name in QUANTITIES if name != "imo"}
_RESERVED = {*FUNCTION_WORDS, *FUNCTION_WORDS.values(), *FIELDS, "scale"}
_COEFFICIENT = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,29}")


def input_named(word: str) -> str | None:
    """The ship field or other input that a word stands for."""
    return SYMBOLS.get(word) or _FOLDED.get(word.lower())


def nearest_input(word: str) -> Message | None:
    """A fix that names the input with a like name, or with a like label in English or Spanish."""
    labels = {
        "_".join(words(label)): name
        for name in reversed(_SHIP_FIELDS)
        for label in (FIELDS[name].label, FIELDS[name].spanish, *FIELDS[name].aliases)
    }
    labels |= {"length": "lpp_m", "eslora": "lpp_m"} | {
        name.rpartition("_")[0]: name for name in _SHIP_FIELDS
    }
    if name := labels.get("_".join(words(word))) or SYMBOLS.get(word.swapcase()):
        return Message("did_you_mean", 'Did you mean "{word}"?', word=name)
    return spelling_hint(word, _SHIP_FIELDS) or spelling_hint(word, QUANTITIES) if len(word) > 2 else None


def unknown_name(word: str, coefficients: Collection[str]) -> Message:
    factors = [*word] if set(word) <= {*SYMBOLS, *coefficients} else []
    hint = nearest_input(word)
    if like := [name for name in coefficients if name.lower() == word.lower()]:
        hint = Message("did_you_mean", 'Did you mean "{word}"?', word=like[0])
    elif factors:
        hint = Message("did_you_mean", 'Did you mean "{word}"?', word="*".join(factors))
    elif word in ("x", "X"):
        hint = Message("multiply", "To multiply, write *.")
    fix = Message("give_value", "If it is a coefficient, give its value, as in {word}=1.", word=word)
    return Message(
        "unknown_name",
        '"{word}" is not a ship field, and has no value.',
        word=word,
        fix=hint.replace(fix=fix) if hint else fix,
    )


def coefficient_problems(names: Collection[str], inputs: Collection[str] = ()) -> Iterator[Message]:
    """A coefficient must not be mistaken for an input or for another one, wherever its name is typed."""
    symbols = {QUANTITIES[name].symbol.lower(): name for name in inputs if len(QUANTITIES[name].symbol) > 1}
    symbols |= {QUANTITIES[name].symbol: name for name in inputs}
    seen: dict[str, str] = {}
    for name in names:
        if taken := input_named(name) or symbols.get(name) or symbols.get(name.lower() if name[1:] else ""):
            template = '"{name}" stands for the {quantity:lower}. Give the coefficient another name.'
            yield Message("coefficient_is_input", template, name=name, quantity=QUANTITIES[taken].term)
        elif not _COEFFICIENT.fullmatch(name) or name.lower() in _RESERVED:
            template = '"{name}" cannot be the name of a coefficient. Use a name such as k, a or k_steel.'
            yield Message("invalid_coefficient", template, name=name)
        elif (first := seen.setdefault(name.lower(), name)) != name:
            template = 'The coefficients "{first}" and "{name}" are too easily confused. Rename one.'
            yield Message("like_coefficients", template, first=first, name=name)
