"""The top of a design file: a ship's fields, typed and checked."""

import math
from collections.abc import Mapping

from lightship.design.diagnostics import not_a_number, shown, suggest
from lightship.design.schema import LARGEST, within
from warehouse.checks import check_ship
from warehouse.errors import Problem
from warehouse.fields import FIELDS, Field, Ship, Value
from warehouse.messages import Message
from warehouse.ship_types import SHIP_TYPES


def read_particulars(
    given: Mapping[str, object], source: str, problems: list[Message], warnings: list[Message]
) -> Ship:
    """The fields that could be read, in their declared order; what is wrong or doubtful is added."""
    ship: Ship = {}
    for name, field in FIELDS.items():
        if given.get(name) in (None, ""):
            continue
        try:
            ship[name] = _value(field, given[name])
        except ValueError as error:
            problems.append(Problem(str(error), within(source, name), field=name))
    if given.get("ship_type") in (None, ""):
        fix = f'Add a line such as ship_type = "tanker" at the top. The types are: {", ".join(SHIP_TYPES)}.'
        problems.append(Problem(f'"ship_type" is missing. {fix}', source, field="ship_type"))
    errors, doubts = check_ship({"ship_type": "other"} | ship, source)
    problems += errors
    warnings += doubts
    return ship


def _value(field: Field, value: object) -> Value:
    if field.numeric:
        return _number(field, value)
    if field.name == "features" and isinstance(value, list) and all(isinstance(word, str) for word in value):
        return ";".join(value)
    if not isinstance(value, str):
        raise ValueError(f"{shown(value)} should be text in double quotes.")
    if field.name == "ship_type" and value not in SHIP_TYPES:
        value = _type_named(value) or value
    if field.choices and value not in field.choices:
        raise ValueError(f"{shown(value)} is not known.{suggest(value, field.choices)}")
    return value


def _number(field: Field, value: object) -> int | float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(not_a_number(value))
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(not_a_number(value))
    if abs(value) > LARGEST:
        raise ValueError(f"{shown(value)} is far too large. Check its unit.")
    if field.kind == "integer" and value != int(value):
        raise ValueError(f"{value} should be a whole number.")
    return int(value) if field.kind == "integer" else float(value)


def _type_named(text: str) -> str | None:
    from warehouse.reading.choices import find_ship_type  # slow to import, and seldom needed

    return find_ship_type(text)
