"""Values that a user types, on the command line, in the dashboard or as text in Python.

A typed number may have a decimal point or a decimal comma, and a unit. A file is different: its decimal mark
is decided from all its numbers, in `warehouse.reading`.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from lightship.design.hints import suggest_key
from regressions.formulas.quantities import QUANTITIES
from warehouse.errors import InputError
from warehouse.fields import FIELDS, Ship, Value
from warehouse.messages import Message
from warehouse.reading.choices import find_choice, tidy_features, unknown_choice
from warehouse.reading.numbers import CellError, NumberFormat
from warehouse.units import UNITS

Warn = Callable[[Message], None]

_UNITS_BY_ENDING = {"_t": "t", "_m": "m", "_kw": "kW"}
_BELOW_A_THOUSAND = ("_m", "_pct", "_kn", "_t_m3", "_g_kwh", "coefficient", "efficiency", "share")
_USUALLY_THOUSANDS_FROM = 30_000  # a quantity that can be this large is often written as 148.000


@dataclass(frozen=True)
class NumberKind:
    unit: str = ""
    most: float = math.inf  # only to tell 45.300 m from 45300 m; the ship's checks test the bounds
    whole: bool = False
    point_is_decimal: bool = False  # as in a coefficient, which is copied from a book

    def read(self, text: str, warn: Warn | None = None) -> float | None:
        """The number, or None for empty text. One that has two meanings, such as 148.000 t, is refused.

        Scripts write 148,000 and 212.125, and cannot be asked. With `warn`, such a number is read the English
        way and `warn` is told. 148.000 is still refused: nobody writes 148 t like that.
        """
        if not (text := text.strip()):
            return None
        english, continental = (self._read_with(mark, text) for mark in ".,")
        small, large = sorted((english, continental), key=abs)
        if self.whole and not small.is_integer():
            number = large
        elif small == large or abs(large) > self.most or (self.point_is_decimal and english == small):
            number = small
        elif warn is None or self.point_is_decimal or self._looks_like_thousands(text):
            meanings = [self.text(large), self.text(small)]
            template = '"{text}" can be read in two ways. Type {meanings:or}.'
            raise InputError(Message("ambiguous_number", template, text=text, meanings=meanings))
        else:
            number, other = english, self.text(continental)
            template = '"{text}" was read as {number:.10g}. If you meant {other}, type that.'
            warn(Message("number_read_as", template, text=text, number=number, other=other))
        if self.whole and not number.is_integer():
            raise InputError(Message("not_whole", '"{text}" is not a whole number.', text=text))
        return int(number) if self.whole else number

    def text(self, value: float | str | None) -> str:
        """The value as `read` takes it. 12.345 t gets a fourth decimal, so that it cannot mean 12345 t."""
        if value is None or isinstance(value, str):
            return value or ""
        text = f"{value:.10g}"
        units, _, decimals = text.lstrip("-").partition(".")
        ambiguous = len(decimals) == 3 and len(units) <= 3 and 1000 <= 1000 * abs(value) <= self.most
        return f"{text}0" if ambiguous and not self.point_is_decimal else text

    def _looks_like_thousands(self, text: str) -> bool:
        return self.most >= _USUALLY_THOUSANDS_FROM and re.search(r"\.\d\d0(?!\d)", text) is not None

    def _read_with(self, mark: str, text: str) -> float:
        try:
            number = NumberFormat(mark).parse(text, self.unit)
        except CellError:
            number = None
        if number is None or not math.isfinite(number):
            units = [unit.name for unit in UNITS.get(self.unit, ()) if unit.name]
            fix = Message("use_units", "It may have one of these units: {units}.", units=units)
            template = '"{text}" is not a number. Type one such as 12.5.'
            raise InputError(Message("not_a_number", template, text=text, fix=fix if units else None))
        return float(f"{number:.15g}")  # removes the rounding error of a unit conversion


COEFFICIENT = NumberKind(point_is_decimal=True)


def number_kind(name: str) -> NumberKind:
    """For a field of a ship, an input of a formula, or any other key whose name ends in its unit."""
    if quantity := QUANTITIES.get(name):
        return NumberKind(quantity.unit if quantity.unit in UNITS else "", quantity.bounds[1], quantity.whole)
    unit = next((unit for ending, unit in _UNITS_BY_ENDING.items() if name.endswith(ending)), "")
    return NumberKind(unit, 999 if name.endswith(_BELOW_A_THOUSAND) else math.inf)


def read_number(name: str, kind: NumberKind, text: str, warn: Warn | None) -> float | None:
    """As `kind.read`, with its messages placed at the name."""
    place = QUANTITIES[name].term if name in QUANTITIES else name
    try:
        return kind.read(text, warn and (lambda message: warn(message.replace(place=place, field=name))))
    except InputError as error:
        raise InputError(problem.replace(place=place, field=name) for problem in error.problems) from None


def read_fields(typed: Mapping[str, Value], warn: Warn | None = None) -> Ship:
    """Fields of a ship. Text is read as its field's kind, and empty text is None. All errors come at once."""
    values: Ship = {}
    problems: list[Message] = []
    for name, value in typed.items():
        try:
            values[name] = _read_field(name, value, warn)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return values


def _read_field(name: str, value: Value, warn: Warn | None) -> Value:
    if name not in FIELDS:
        hint = suggest_key(name, FIELDS)
        raise InputError(Message("unknown_field", '"{name}" is not a field of a ship.', name=name, fix=hint))
    if not isinstance(value, str):
        return value
    field, text = FIELDS[name], value.strip()
    if not text:
        return None
    if field.numeric:
        return read_number(name, number_kind(name), text, warn)
    if not field.choices:
        return tidy_features(text) if name == "features" else text
    if choice := find_choice(text, field):
        return choice
    raise InputError(unknown_choice(text, field))


def read_limits(typed: Mapping[str, Value], warn: Warn | None = None) -> dict[str, float]:
    """The smallest or the largest values of numeric fields."""
    limits = {}
    for name, value in read_fields(typed, warn).items():
        if not isinstance(value, int | float):
            template = "A limit needs a numeric field and a number, such as lpp_m=150. Correct {name}."
            raise InputError(Message("not_a_limit", template, name=name))
        limits[name] = float(value)
    return limits


def read_ship_types(words: Iterable[str]) -> list[str]:
    """Ship types, from any of their English or Spanish names."""
    return list(dict.fromkeys(str(_read_field("ship_type", word, None)) for word in words if word.strip()))


def read_features(words: Iterable[str]) -> list[str]:
    features = tidy_features(";".join(words))
    return features.split(";") if features else []
