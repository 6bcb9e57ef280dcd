"""The names by which a user may give a formula its values: fields, inputs, coefficients and symbols."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from regressions.formulas.declaration import Formula
from regressions.formulas.quantities import QUANTITIES, as_number
from warehouse.errors import InputError, Problem, did_you_mean
from warehouse.fields import FIELDS, Ship
from warehouse.ship_types import SHIP_TYPES, unknown_type

_SPELT = {"Delta": "displacement_t", "knots": "speed_kn"}  # symbols as a keyboard gives them


class FormulaArguments(NamedTuple):
    values: dict[str, float]  # by input, field or coefficient name
    ship_type: str | None
    unused: list[str]  # ship fields that have no bearing on the formula


def read_values(formula: Formula, pairs: Iterable[tuple[str, Any]]) -> FormulaArguments:
    """Checked values under their proper names. Every unknown name and impossible value is refused."""
    meanings = _meanings(formula)
    values: dict[str, Any] = {}
    words: dict[str, str] = {}
    problems = []
    for word, given in pairs:
        try:
            name = _meaning(formula, meanings, word)
            if name in words:
                raise InputError(f'{name} is given twice, as "{words[name]}" and "{word}". Keep one.')
            words[name] = word
            values[name] = _value(name, given)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    ship_type = values.pop("ship_type", None)
    unused = [name for name in values if name in FIELDS and name not in formula.reads()]
    return FormulaArguments(
        {name: x for name, x in values.items() if not isinstance(x, str)}, ship_type, unused
    )


def read_possible_values(formula: Formula, pairs: Iterable[tuple[str, Any]]) -> FormulaArguments:
    """As `read_values`, and refuses values that are each possible, but not together."""
    given = read_values(formula, pairs)
    passed_over = set(given.unused) - {"upper_depth_m"}  # which tells how deep the ship may float
    ship: Ship = {name: x for name, x in given.values.items() if name in FIELDS and name not in passed_over}
    if len(ship) > 1:
        from warehouse.checks import check_ship

        errors, _ = check_ship(ship | {"ship_type": given.ship_type or "other"})
        if errors:
            raise InputError(errors)
    return given


def read_ship_type(word: str) -> str:
    name = word.strip().lower().replace(" ", "_").replace("-", "_")
    if name not in SHIP_TYPES:
        raise InputError(unknown_type(word))
    return name


def _meanings(formula: Formula) -> dict[str, str]:
    """Each accepted word and the name that it stands for. Of two meanings, the later one wins."""
    numeric = [name for name in FIELDS if name in QUANTITIES]
    own = formula.takes()[::-1]
    names = [*FIELDS, *own, *formula.coefficient_names, *formula.shorthands]
    meanings = {
        **{FIELDS[name].symbol: name for name in numeric},
        **{QUANTITIES[name].symbol: name for name in numeric},
        **_SPELT,
        **{name: name for name in names},
        **{name.capitalize(): name for name in (*formula.coefficient_names, *formula.shorthands) if name[1:]},
        **({"K": "k"} if "k" in formula.coefficient_names else {}),
        **{QUANTITIES[name].symbol: name for name in own},
    }
    return {word: name for word, name in meanings.items() if word}


def name_in(formula: Formula, word: str) -> str | None:
    """The field, input or coefficient that a word stands for in this formula."""
    return _looked_up(_meanings(formula), word)


def _looked_up(meanings: dict[str, str], word: str) -> str | None:
    # Single letters keep their case: b is an exponent where B is the beam, and v a speed where V is a volume.
    folded = {known.lower(): name for known, name in meanings.items() if len(known) > 1}
    return meanings.get(word) or folded.get(word.lower())


def _meaning(formula: Formula, meanings: dict[str, str], word: str) -> str:
    if name := _looked_up(meanings, word):
        return name
    other_case = word.swapcase() in meanings
    hint = f' Did you mean "{word.swapcase()}"?' if other_case else _nearest(formula, word)
    inputs = ", ".join(f"{name} ({QUANTITIES[name].symbol})" for name in formula.inputs) or "none"
    coefficients = ", ".join(formula.coefficient_names) or "none"
    message = f'{formula.id} takes no "{word}".{hint} Its inputs: {inputs}. Its coefficients: {coefficients}.'
    raise InputError(Problem(message, field=word))


def _nearest(formula: Formula, word: str) -> str:
    own = [*formula.takes(), *formula.coefficient_names]
    if "power_kw" in own and word.lower().endswith("hp"):
        return ' Give the power in kW, as "power_kw".'
    return did_you_mean(word, own) or did_you_mean(word, FIELDS)


def _value(name: str, given: Any) -> float | str:
    if name in QUANTITIES:
        _refuse_thousands(name, given)
        return QUANTITIES[name].checked(given)
    if name == "ship_type":
        return read_ship_type(str(given))
    return str(given) if name in FIELDS else as_number(name, given)


def _refuse_thousands(name: str, given: Any) -> None:
    """148.000 t is how much of the world writes 148000."""
    in_thousands = QUANTITIES[name].bounds[1] >= 30_000
    if in_thousands and isinstance(given, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", given):
        fix = f"Write {given.replace('.', '')} or {float(given):g}."
        raise InputError(Problem(f'in "{given}" the point may be a thousands mark. {fix}', name, field=name))
