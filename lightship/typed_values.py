"""One typed number, with a decimal point or a decimal comma. No other figures are there to settle which."""

import math
from dataclasses import dataclass

from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.reading.numbers import CellError, NumberFormat

_UNITS = {"_t": "t", "_m": "m", "_kw": "kW"}
_BELOW_A_THOUSAND = ("_m", "_pct", "_kn", "_t_m3", "_g_kwh", "coefficient", "efficiency", "share")


@dataclass(frozen=True)
class NumberKind:
    unit: str = ""
    most: float = math.inf  # only tells 45.300 m from 45300 m; the checks say what is impossible
    whole: bool = False

    def read(self, text: str) -> float | None:
        """None if it is empty. What could be read two ways, such as 148.000 t, is refused."""
        if not (text := text.strip()):
            return None
        small, large = sorted((self._read_with(mark, text) for mark in ".,"), key=abs)
        if self.whole and not small.is_integer():
            small = large
        if small != large and abs(large) <= self.most:
            raise InputError(f'"{text}" can be read two ways. Type {self.text(large)} or {self.text(small)}.')
        if self.whole and not small.is_integer():
            raise InputError(f'"{text}" is not a whole number.')
        return int(small) if self.whole else small

    def text(self, value: float | str | None) -> str:
        """As `read` takes it back: 12.345 t gets a fourth decimal, so that it cannot be 12345 t."""
        if value is None or isinstance(value, str):
            return value or ""
        text = f"{value:.10g}"
        units, _, decimals = text.lstrip("-").partition(".")
        doubtful = len(decimals) == 3 and len(units) <= 3 and 1000 <= 1000 * abs(value) <= self.most
        return text + "0" * doubtful

    def _read_with(self, mark: str, text: str) -> float:
        try:
            number = NumberFormat(mark).parse(text, self.unit)
        except CellError:
            number = None
        if number is None or not math.isfinite(number):
            raise InputError(f'"{text}" is not a number.')
        return float(f"{number:.15g}")  # 600 ft is 182.88 m, and not a hair more


def number_kind(name: str) -> NumberKind:
    """For a ship's field, or any other key whose name carries its unit."""
    if field := FIELDS.get(name):
        return NumberKind(field.unit, field.bounds[1] if field.bounds else math.inf, field.kind == "integer")
    unit = next((unit for ending, unit in _UNITS.items() if name.endswith(ending)), "")
    return NumberKind(unit, 999 if name.endswith(_BELOW_A_THOUSAND) else math.inf, name == "persons")
