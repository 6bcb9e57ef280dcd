"""Running the checks, on a frame of ships or on one typed-in ship."""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from math import isfinite
from numbers import Real
from operator import or_

import polars as pl

from warehouse.checks.check import Check, RowValue, with_measures
from warehouse.checks.doubtful import doubts
from warehouse.checks.impossible import impossibilities
from warehouse.fields import FIELDS, Field, Ship, Value, not_a_choice
from warehouse.frames import ship_frame
from warehouse.messages import Message, Place, Text, within
from warehouse.ship_types import unknown_type

Placer = Callable[[int, str], Place]  # a row and a field -> their place, for a message
_MOST_FINDINGS = 100_000


def check_ships(ships: pl.DataFrame, place: Placer) -> tuple[list[Message], list[Message]]:
    """Errors and warnings for a frame of the fields and "row". A row with errors gets no warnings."""
    measured = with_measures(ships)
    errors = apply_checks(measured, impossibilities(), place)
    valid = measured.filter(~pl.col("row").is_in([error.row for error in errors]))
    return errors, apply_checks(valid, doubts(), place)


def check_ship(ship: Ship, place: Text = "") -> tuple[list[Message], list[Message]]:
    """Errors and warnings for one typed-in ship or design."""

    def placed(field: str) -> Place:
        return within(place, FIELDS[field].term)

    wrong = {
        name: message for name, field in FIELDS.items() if (message := _wrong_kind(field, ship.get(name)))
    }
    usable = {name: value for name, value in ship.items() if name not in wrong}
    whole = {n: int(v) for n, v in usable.items() if v and n in FIELDS and FIELDS[n].kind == "integer"}
    frame = ship_frame([usable | whole]).with_columns(row=pl.lit(0))
    errors, warnings = (
        [problem.replace(row=None) for problem in problems]
        for problems in check_ships(frame, lambda _, field: placed(field))
    )
    errors = [message.replace(place=placed(name), field=name) for name, message in wrong.items()] + errors
    return errors, [] if errors else warnings


def _wrong_kind(field: Field, value: Value) -> Message | None:
    """Why a value is not of the field's kind, if it is not."""
    if field.name == "ship_type" and value not in field.choices:
        if value:
            return unknown_type(str(value))
        return Message("no_ship_type", 'A ship type is needed, such as "tanker" or "other".')
    if value is None:
        return None
    if not field.numeric:
        if field.choices and value not in field.choices:
            return not_a_choice(str(value), field)
        return (
            None if isinstance(value, str) else Message("not_text", "{value} must be text.", value=str(value))
        )
    if isinstance(value, bool) or not isinstance(value, Real) or abs(value) > 1e15 or not isfinite(value):
        return Message("invalid_number", '"{value}" is not a valid number.', value=str(value))
    if field.kind == "integer" and value % 1:
        return Message("not_whole", "{value} must be a whole number.", value=value)
    return None


def apply_checks(frame: pl.DataFrame, checks: Iterable[Check], place: Placer) -> list[Message]:
    """What the checks find, by row. Of several findings in one cell, only the first is kept."""
    checks = list(checks)
    hits = frame.select(check.when.fill_null(False).alias(str(i)) for i, check in enumerate(checks))
    found: list[Message] = []
    reported: dict[str, pl.Series] = {}  # for each field, the rows that have a finding in it
    for check, hit in zip(checks, hits, strict=True):
        if len(found) > _MOST_FINDINGS:  # one for each row is then enough, and saves memory
            hit &= ~reduce(or_, reported.values()) | hit.is_first_distinct()  # but no kind is lost
        if hit.any():
            earlier = reported.get(check.field, hit & False)
            reported[check.field] = earlier | hit
            found += _messages(frame.filter(hit & ~earlier), check, place)
    return sorted(found, key=lambda message: message.row or 0)


def _messages(failing: pl.DataFrame, check: Check, place: Placer) -> Iterator[Message]:
    slots = {name: value for name, value in check.message.values.items() if isinstance(value, RowValue)}
    table = failing.select("row", *(value.column.alias(name) for name, value in slots.items()))
    typed = [map(value.typed, table[name].to_list()) for name, value in slots.items()]
    for row, *values in zip(table["row"].to_list(), *typed, strict=True):
        own = dict(zip(slots, values, strict=False))
        yield check.message.replace(place=place(row, check.field), row=row, field=check.field, **own)
