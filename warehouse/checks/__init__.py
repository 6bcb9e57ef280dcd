"""Checks of ships: errors for the impossible, warnings for the doubtful."""

from collections.abc import Callable, Iterable, Iterator
from math import isfinite
from numbers import Real
from string import Formatter

import polars as pl

from warehouse.checks.doubtful import doubts
from warehouse.checks.impossible import bounds_rule, impossibilities
from warehouse.checks.rule import Check, with_measures
from warehouse.errors import Problem, did_you_mean
from warehouse.fields import FIELDS, Field, Ship, Value
from warehouse.frames import ship_frame
from warehouse.messages import Message, Place, Text, within
from warehouse.ship_types import unknown_type

__all__ = ["Check", "Placer", "apply_rules", "bounds_rule", "check_ship", "check_ships"]

Placer = Callable[[int, str], Place]  # a row and a field -> their place, for a message
_MOST_FINDINGS = 100_000


def check_ships(ships: pl.DataFrame, place: Placer) -> tuple[list[Message], list[Message]]:
    """Errors and warnings for a frame of the fields and "row". A row with errors gets no warnings."""
    measured = with_measures(ships)
    errors = apply_rules(measured, impossibilities(), place)
    sound = measured.filter(~pl.col("row").is_in([error.row for error in errors]))
    return errors, apply_rules(sound, doubts(), place)


def check_ship(ship: Ship, place: Text = "") -> tuple[list[Message], list[Message]]:
    """Errors and warnings for one typed-in ship or design."""

    def placed(field: str) -> Place:
        return within(place, FIELDS[field].term)

    faults = {name: fault for name, field in FIELDS.items() if (fault := _fault(field, ship.get(name)))}
    usable = {name: value for name, value in ship.items() if name not in faults}
    whole = {n: int(v) for n, v in usable.items() if v and n in FIELDS and FIELDS[n].kind == "integer"}
    frame = ship_frame([usable | whole]).with_columns(row=pl.lit(0))
    errors, warnings = (
        [problem.replace(row=None) for problem in problems]
        for problems in check_ships(frame, lambda _, field: placed(field))
    )
    errors = [Problem(fault, placed(name), field=name) for name, fault in faults.items()] + errors
    return errors, [] if errors else warnings


def _fault(field: Field, value: Value) -> str:
    """Why a value is not of the field's kind; nothing if it is."""
    if field.name == "ship_type" and value not in field.choices:
        return unknown_type(str(value)) if value else "A ship type is needed, such as tanker, or other."
    if value is None:
        return ""
    if not field.numeric:
        if field.choices and value not in field.choices:
            hint = did_you_mean(str(value), field.choices)
            return f'"{value}" is not one of {", ".join(field.choices)}.{hint}'
        return "" if isinstance(value, str) else f"{value} should be text."
    if isinstance(value, bool) or not isinstance(value, Real) or abs(value) > 1e15 or not isfinite(value):
        return f'"{value}" is not a usable number.'
    return f"{value} should be a whole number." if field.kind == "integer" and value % 1 else ""


def apply_rules(frame: pl.DataFrame, rules: Iterable[Check], place: Placer) -> list[Message]:
    """What the rules find, by row. Of several findings in one cell, only the first is kept."""
    rules = list(rules)
    hits = frame.select(rule.when.fill_null(False).alias(str(i)) for i, rule in enumerate(rules))
    found: dict[tuple[int, str], Message] = {}
    for rule, hit in zip(rules, hits, strict=True):
        if len(found) > _MOST_FINDINGS:  # one for each row is then enough, and spares memory
            hit &= ~frame["row"].is_in([row for row, _ in found])
        if hit.any():
            for row, message in _messages(frame.filter(hit), rule):
                found.setdefault((row, rule.field), Problem(message, place(row, rule.field), row, rule.field))
    return sorted(found.values(), key=lambda problem: problem.row or 0)


def _messages(frame: pl.DataFrame, rule: Check) -> Iterator[tuple[int, str]]:
    names = {name for _, name, _, _ in Formatter().parse(rule.message) if name}
    figures = frame.select("row", *(rule.figures.get(name, pl.col(name)).alias(name) for name in names))
    for values in figures.iter_rows(named=True):
        yield values["row"], rule.message.format_map(values)
