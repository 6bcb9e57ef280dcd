"""The unit in a cell's number format, such as `0.0 "ft"`. The cell is read as the user sees it, unrounded."""

import operator
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from warehouse.messages import Message
from warehouse.reading.cell_text import TYPED
from warehouse.units import UNITS, Unit, find_unit, is_unit

_LONGEST_CODE = 255  # as in a spreadsheet
_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]?|[\\_*].|(?i:general|e[-+][0#]+)|.', re.DOTALL)
_DIGITS = re.compile(r"(?i)[0#?]|general|e[-+][0#]+")
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d*)?)\]")
_CURRENCY = re.compile(r"[$€£¥₩₹]")
_TESTS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_SYMBOLS = {"'": "ft", "′": "ft", "’": "ft", '"': "inches", "″": "inches", "''": "inches", "in": "inches"}
# Units are compared without punctuation, by which "t/m" and "t·m" would be the Spanish "tm" for tonnes.
_PRODUCT = re.compile(r"(?i)(?!km/h|m/s|(?:r|rev|1)/min|min-1).*\w *[-/·*×] *\w|t\. ?m$|t m$|m\.t$")
_MILLIONS = ("m", "mm", "mt")


@dataclass(frozen=True)
class _Section:
    """The part of a format that applies to some values."""

    unit: str = ""
    power: int = 0  # of ten, by which the figure that is shown is larger than the stored one
    unclear: bool = False  # it shows another figure than the stored one, and no unit says what that is
    worded: bool = False
    condition: tuple[str, float] | None = None


@dataclass(frozen=True)
class CellFormat:
    code: str
    sections: tuple[_Section, ...]

    @property
    def unclear(self) -> bool:
        return any(section.unclear for section in self.sections)

    def text(self, value: float) -> str | None:
        """The cell with its unit, or None if the format shows none for this value."""
        for section in self.sections:
            if not section.condition or _TESTS[section.condition[0]](value, section.condition[1]):
                shown = value * 10.0**section.power
                return f"{shown:.15g} {section.unit}{TYPED}" if section.unit else None
        return None


@lru_cache(maxsize=1000)
def cell_format(code: str) -> CellFormat | None:
    """None for a format that changes nothing of what its cell means, as most do."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST_CODE]):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = [_section(tokens) for tokens in parts[:3] if "@" not in tokens]
    meanings = {(section.unit, section.power) for section in sections if section.unit}
    if len(meanings) == 1:  # a section without words, such as that of negative numbers, means the same
        ((unit, power),) = meanings
        sections = [s if s.worded else replace(s, unit=unit, power=power, unclear=False) for s in sections]
    if not any(section.unit or section.unclear for section in sections):
        return None
    by_sign = {2: [(">=", 0.0)], 3: [(">", 0.0), ("<", 0.0)]}.get(len(sections), [])
    for index, condition in enumerate(by_sign):
        sections[index] = replace(sections[index], condition=sections[index].condition or condition)
    if len(meanings) == 1 and len(sections) == 1:
        sections = [replace(sections[0], condition=None)]
    return CellFormat(code, tuple(sections))


def _section(tokens: list[str]) -> _Section:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    plain = _Section(condition=(found[1], float(found[2])) if found else None)
    currency = any(re.match(r"\[\$[^-\]]", token) for token in tokens)
    tokens = [token for token in tokens if token[0] != "["]
    digits = [index for index, token in enumerate(tokens) if _DIGITS.fullmatch(token)]
    if not digits:
        return plain
    first, end = digits[0], digits[-1] + 1
    marks = re.match(r"[.,]*", "".join(token[0] for token in tokens[end:]))
    scaling = marks[0] if marks else ""
    before, after = _literal(tokens[:first]), _literal(tokens[end + len(scaling) :])
    inside = _literal(
        token for token in tokens[first:end] if not re.fullmatch(r"(?i)[\d#?.,/]|e.+|general", token)
    )
    # A comma after the last digit, or before the decimal point, divides by a thousand.
    thousands = scaling.count(",") + sum(
        map(len, re.findall(r"(,+)\.", "".join(t[0] for t in tokens[first:end])))
    )
    plain = replace(plain, worded=currency or any(map(str.isalpha, before + after)))
    if currency or _CURRENCY.search(before + after):
        return replace(plain, worded=True)
    if "%" in tokens:
        return replace(plain, unit="%", power=2 * tokens.count("%") - 3 * thousands)
    unit = _unit_after(after) or ("" if after.strip(" ()") else _unit_before(before))
    if thousands > 1 and unit.lower() in _MILLIONS:
        unit = ""
    if unit and inside.strip(" '’"):  # 0\.000 "t" may show kilograms as tonnes, or group the thousands
        return replace(plain, unclear=True)
    return replace(
        plain, unit=unit, power=-3 * thousands, unclear=bool(thousands) and not plain.worded and not unit
    )


def _literal(tokens: Iterable[str]) -> str:
    """The text that these tokens show."""
    texts = (
        token.strip('"') if token[0] == '"' else " " if token[0] in "_*" else token[-1] for token in tokens
    )
    return re.sub(r"\s+", " ", "".join(texts))


def _unit_after(text: str) -> str:
    """The unit of "ft", "(kg)" or "m aft"; but none of "t per day"."""
    text = text.strip(" ()[]-+")
    if text.lower() in _SYMBOLS:
        return _SYMBOLS[text.lower()]
    if _PRODUCT.match(text):
        return ""
    if text[:1] not in ("", "/") and is_unit(text) and any(c.isalpha() or c == "%" for c in text):
        return text
    words = re.sub(r"[()]", " ", text).split()
    for count in range(len(words) - 1, 0, -1):
        unit, rest = " ".join(words[:count]), words[count:]
        other = any(word.lower() in ("per", "por") or _measures(word) for word in rest if word != "DWT")
        if _measures(unit) and not other:
            return unit
    return ""


def _unit_before(text: str) -> str:
    """That of "kg 1,200". In "T 12" and "LT-12", the letters are more probably part of a name."""
    word = text.strip(" (-+")
    named = len(word) < 2 or not text.endswith(" ") or not word.replace(" ", "").isalnum() or word.isupper()
    return word if not named and _measures(word) else ""


def _measures(text: str) -> bool:
    return text[0].isalpha() and any(find_unit(text, stored) for stored in UNITS if stored)


def other_units_in_cells(of_column: Unit | None, of_cells: Iterable[Unit]) -> Iterator[Message]:
    """A warning, without a place, if cells are in another unit than their column."""
    others = sorted({unit.name for unit in of_cells if of_column and unit.factor != of_column.factor})
    if of_column and others:
        yield Message(
            "cell_unit_differs",
            "The column is in {unit}, but cells in it show {others}. Each is read in the unit that it shows. "
            "If that is wrong, remove the unit from the cells or from their number format.",
            unit=of_column.name,
            others=others,
        )
