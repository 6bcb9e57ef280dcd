"""Figures as text, rounded as a naval architect would write them."""

import math
from datetime import datetime

from warehouse.fields import FIELDS
from warehouse.messages import Amount, Count, in_sentence
from warehouse.ship_types import SHIP_TYPES

UNKNOWN = "–"
IDENTIFIERS = ("year_built", "imo")  # numbers that are not amounts


def fixed(value: float | None, decimals: int = 1, sign: str = "") -> str:
    return UNKNOWN if value is None else f"{value:{sign},.{decimals}f}"


def number(name: str, value: float | None) -> str:
    """A value of a ship field, without its unit."""
    if value is not None and name in IDENTIFIERS:
        return f"{value:.0f}"
    return fixed(value, FIELDS[name].decimals)


def amount(name: str, value: float) -> str:
    """A value of a ship field, with its unit."""
    return f"{number(name, value)} {FIELDS[name].unit}".strip()


def rounded_estimate(name: str, value: float) -> tuple[float, int]:
    """A model's value of a ship field, and its decimals. A weight keeps four significant figures."""
    digits = estimate_digits(name, value)
    return round(value, digits), max(digits, 0)


def estimate_digits(name: str, value: float) -> int:
    """To which decimal such a value is rounded; -1 is to tens."""
    field = FIELDS[name]
    if field.unit != "t":
        return field.decimals
    return min(3 - math.floor(math.log10(abs(value))), 1) if value else 0


def estimated(name: str, value: float | None) -> str:
    """A model's value of a ship field, without its unit."""
    return UNKNOWN if value is None else fixed(*rounded_estimate(name, value))


def estimated_amount(name: str, value: float) -> Amount:
    """A model's value of a ship field, for a message."""
    rounded, decimals = rounded_estimate(name, value)
    return Amount(rounded, FIELDS[name].unit, decimals)


def local_time(moment: datetime) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M}"


def built_ships(count: int, ship_type: str | None = None) -> Count:
    """Such as "1 built oil tanker" or "9 built ships"."""
    if ship_type is None or ship_type == "other":
        return Count(count, "built ship")
    kind = SHIP_TYPES[ship_type]
    return Count(count, f"built {in_sentence(kind.label)}", f"built {kind.plural}")
