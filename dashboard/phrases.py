"""The library's messages, with the pages' controls in place of commands, options and file syntax."""

import re
from collections.abc import Callable

from warehouse.reading.lcg import AFT_OF_FP, AFT_OF_MIDSHIP, FORWARD_OF_MIDSHIP
from warehouse.reading.meanings import COLUMNS
from warehouse.reading.options import IGNORE

MEANINGS = {
    IGNORE: "Ignore this column",
    **{name: field.label for name, field in COLUMNS.items()},
    FORWARD_OF_MIDSHIP: "LCG, forward of midship",
    AFT_OF_MIDSHIP: "LCG, aft of midship",
    AFT_OF_FP: "LCG, aft of the forward perpendicular",
}
_OPTIONS = "the reading options"


def meaning_label(meaning: str) -> str:
    """What a column holds: a field, or several that share a cell."""
    parts = meaning.split(",")
    if len(parts) > 1 and set(parts) <= set(COLUMNS):
        return " × ".join(COLUMNS[name].symbol or COLUMNS[name].label for name in parts)
    return MEANINGS.get(meaning, meaning)


# In order: each whole sentence before the general form of its option.
_PHRASES: dict[str, str | Callable[[re.Match[str]], str]] = {
    r'(?:Say which|Say so|Drop one) with --column "[^\n]*"\.': f"Choose under {_OPTIONS}.",
    r'Give --column "[^\n]*total_weight"\.': f"Say which under {_OPTIONS}.",
    r'with --column, such as --column "[^"]*"': f"under {_OPTIONS}",
    r"Give --decimal point or --decimal comma": f"Choose the decimal mark under {_OPTIONS}",
    r'Say which (?:they are )?with --unit "[^\n]*\.': f"Choose its unit under {_OPTIONS}.",
    r'Otherwise give --column "[^\n]*"\.': "Otherwise choose there what it holds, or to ignore it.",
    r", such as --type \w+, or name the column": ", or name the column,",
    r'with --(?:column|unit) "(?:HEADER=\w+|[^\n]*?=UNIT)"': f"under {_OPTIONS}",
    r'(?:give (?:an option such as )?)?--column "[^\n]*?=([\w,]+)"': lambda found: (
        f'choose "{meaning_label(found[1])}" for it under {_OPTIONS}'
    ),
    r'--unit "[^\n]*?=([^="]+)"': r'The unit "\1"',
    r"--(?:column|unit) names": "The mapping names",
    r"with --decimal point or --decimal comma": f"under {_OPTIONS}",
    r'with --sheet "[^\n]*"\.': f"choosing the sheet under {_OPTIONS}.",
    r"Choose (?:with|one) --sheet": f"Choose one sheet under {_OPTIONS}",
    r"Give --(sheet|encoding) one": rf"Under {_OPTIONS}, choose one",
    r"give --type": f"choose a type under {_OPTIONS}",
    r"^--type": "The type for rows that give none",
    r"(?:with|use) --(?:column|encoding)\b": f"under {_OPTIONS}",
    r"use --unit\b": f"choose its unit under {_OPTIONS}",
    r"\blcg_(?:forward|aft)_of_(?:midship|fp)\b": lambda found: f'"{meaning_label(found[0])}"',
    r"`lightship undo (\d+)`": r"Undoing change \1 under History",
    r'`lightship ship "#(\d+)"`': r"the history of ship #\1",
    r"`lightship history`": "History",
    r"with `lightship restore`": "on the Fleet page, under Export and backup",
    r"Run `lightship calibrate`": "Press Recalibrate",
    r"^crew(?= is assumed|:)": "Crew",
    r"^margins is(?= assumed)": "The margins are",
    r"^lpp_m: (?=Length)": "",
    r"^item (?=\d)": "Item ",
    r"with `lightship load[^`]*`": "on the Fleet page",
    r"with `lightship calibrate[^`]*`": "on the Calibration page",
    r"Add \w+ = \.\.\. at the top of the file": "Give it on the Estimate page",
    r"Give it as inputs = \{[^}]*\} in the item, or under \[inputs\]": "Give it under Item details",
    r"give inputs = \{[^}]*\}": "type the figure under Item details",
    r'with parent = "\.\.\."': "as its parent",
    r"Give them, such as \w+=\.\.\.": "Give them on the Estimate page.",
    r"Give weight_t, formula, methods.*": "Type one, or choose where it comes from under Item details.",
    r"remainder = true": "tick the remainder",
    r"(?<=needs )\w+ \((.*?)\)": r"\1",
    r"\[deadweight\]": "Deadweight plan",
    r"\[margins\]": "Margins",
    r"\[inputs\]": "Shared inputs",
}


def reworded(message: object) -> str:
    text = str(message)
    for pattern, words in _PHRASES.items():
        text = re.sub(pattern, words, text)
    return text
