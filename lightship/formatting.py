"""Figures in words, rounded as a naval architect would write them."""

import math
from datetime import datetime

from warehouse.fields import FIELDS
from warehouse.messages import Count, in_sentence
from warehouse.ship_types import SHIP_TYPES

UNKNOWN = "–"


def tonnes(value: float | None) -> str:
    """An estimated weight, to four significant figures."""
    if value is None:
        return UNKNOWN
    decimals = 3 - math.floor(math.log10(abs(value))) if value else 0
    return f"{round(value, decimals):,.{min(max(decimals, 0), 1)}f}"


def fixed(value: float | None, decimals: int = 1, sign: str = "") -> str:
    return UNKNOWN if value is None else f"{value:{sign},.{decimals}f}"


def number(name: str, value: float | None) -> str:
    """A value of a ship field, without its unit."""
    if value is not None and name in ("year_built", "imo"):
        return f"{value:.0f}"
    return fixed(value, FIELDS[name].decimals)


def estimated(name: str, value: float | None) -> str:
    """A model's value of a ship field, without its unit."""
    return tonnes(value) if FIELDS[name].unit == "t" else number(name, value)


def amount(name: str, value: float) -> str:
    """A value of a ship field, with its unit."""
    return f"{number(name, value)} {FIELDS[name].unit}".strip()


def local_time(moment: datetime) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M}"


def built_ships(count: int, ship_type: str | None = None) -> Count:
    """Such as "1 built oil tanker" or "9 built ships"."""
    if ship_type is None or ship_type == "other":
        return Count(count, "built ship")
    kind = SHIP_TYPES[ship_type]
    return Count(count, f"built {in_sentence(kind.label)}", f"built {kind.plural}")
