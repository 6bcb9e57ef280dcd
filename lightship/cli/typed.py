"""Values of ship fields, as they are typed on the command line."""

from collections.abc import Sequence

import typer

from warehouse.errors import InputError, Problem
from warehouse.fields import FIELDS, Ship, Value


def typed_values(pairs: Sequence[str]) -> Ship:
    """FIELD=VALUE arguments, read as the cells of a file are. Reports every fault at once."""
    values: Ship = {}
    problems = []
    for pair in pairs:
        name, equals, text = (part.strip() for part in pair.partition("="))
        if not equals or name in values:
            raise typer.BadParameter(f'"{pair}": give each field once, as FIELD=VALUE.')
        try:
            values[name] = typed_value(name, text) if text else None
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return values


def typed_value(name: str, text: str) -> Value:
    from warehouse.filters import known_field
    from warehouse.reading.choices import find_choice, tidy_features, unknown_choice
    from warehouse.reading.numbers import CellError, NumberFormat

    field = FIELDS[known_field(name)]
    if field.choices:
        if choice := find_choice(text, field):
            return choice
        raise InputError(unknown_choice(text, field))
    if not field.numeric:
        return tidy_features(text) if name == "features" else text
    try:
        if (number := NumberFormat().parse(text, field.unit)) is None:
            raise CellError(f'is not a number. To clear the field, write "{name}=".')
    except CellError as error:
        raise InputError(Problem(f'"{text}" {error}', name)) from None
    return float(f"{number:.15g}")  # 600 ft is 182.88 m, and not a hair more


def typed_limits(pairs: Sequence[str]) -> dict[str, float]:
    limits = {}
    for name, value in typed_values(pairs).items():
        if not isinstance(value, float):
            raise InputError(
                f"--min and --max take a numeric field and a number, such as lpp_m=150, not {name}."
            )
        limits[name] = value
    return limits


def typed_types(words: Sequence[str] | None) -> list[str]:
    """Ship types, from any of their English or Spanish spellings."""
    return list(dict.fromkeys(str(typed_value("ship_type", word)) for word in words or ()))
