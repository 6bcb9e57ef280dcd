"""The top of a design file: a ship's fields, typed and checked."""

import math
from collections.abc import Mapping
from functools import lru_cache

from lightship.design.diagnostics import not_a_number, shown, unknown_word, wrong_type
from lightship.design.schema import LARGEST
from warehouse.checks import check_ship
from warehouse.errors import InputError
from warehouse.fields import FIELDS, Field, Ship, Value
from warehouse.messages import Message, Place
from warehouse.ship_types import SHIP_TYPES


def read_particulars(
    given: Mapping[str, object], source: str, problems: list[Message], warnings: list[Message]
) -> Ship:
    """The fields that could be read, in their declared order; errors and warnings are added to the lists."""
    ship: Ship = {}
    for name, field in FIELDS.items():
        if given.get(name) in (None, ""):
            continue
        try:
            ship[name] = _value(field, given[name])
        except InputError as error:
            problems += [problem.replace(field=name) for problem in error.at(Place(source), field.term)]
    if given.get("ship_type") in (None, ""):
        fix = Message(
            "give_ship_type",
            'Add a line such as ship_type = "tanker" at the top. The types are: {types:key}.',
            on_page="Give one of these: {types}.",
            types=[kind.term for kind in SHIP_TYPES.values()],
        )
        missing = Message(
            "missing_key", "{key:key quoted} is missing.", key=FIELDS["ship_type"].term, fix=fix
        )
        problems.append(missing.replace(place=Place(source), field="ship_type"))
    errors, doubts = _checked(tuple(ship.items()), source)
    problems += errors
    warnings += doubts
    return ship


@lru_cache(maxsize=16)
def _checked(ship: tuple[tuple[str, Value], ...], source: str) -> tuple[list[Message], list[Message]]:
    """The checks take as long as a whole study, and most edits leave the particulars as they are."""
    return check_ship({"ship_type": "other"} | dict(ship), Place(source))


def _value(field: Field, value: object) -> Value:
    if field.numeric:
        return _number(field, value)
    if field.name == "features" and isinstance(value, list) and all(isinstance(word, str) for word in value):
        return ";".join(value)
    if not isinstance(value, str):
        raise InputError(wrong_type(value, "string_type"))
    if field.name == "ship_type" and value not in SHIP_TYPES:
        value = _type_named(value) or value
    if field.choices and value not in field.choices:
        raise InputError(unknown_word(value, field.choices))
    return value


def _number(field: Field, value: object) -> int | float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(not_a_number(value))
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(not_a_number(value))
    if abs(value) > LARGEST:
        raise InputError(
            Message("too_large", "{value} is much too large. Check its unit.", value=shown(value))
        )
    if field.kind == "integer" and value != int(value):
        raise InputError(wrong_type(value, "int_type"))
    return int(value) if field.kind == "integer" else float(value)


def _type_named(text: str) -> str | None:
    from warehouse.reading.choices import find_ship_type  # slow to import, and seldom needed

    return find_ship_type(text)
