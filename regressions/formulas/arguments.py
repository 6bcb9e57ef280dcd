"""The names by which a user may give a formula its values: fields, inputs, coefficients and symbols."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from regressions.formulas.evaluation import Formula, coefficient_term
from regressions.formulas.quantities import QUANTITIES, as_number
from warehouse.errors import InputError, spelling_hint
from warehouse.fields import FIELDS, Ship
from warehouse.messages import Message
from warehouse.ship_types import SHIP_TYPES, unknown_type

_SPELT = {"Delta": "displacement_t", "knots": "speed_kn"}  # for symbols that are hard to type


class FormulaArguments(NamedTuple):
    values: dict[str, float]  # by input, field or coefficient name
    ship_type: str | None
    unused: list[str]  # ship fields that the formula does not use


def read_values(formula: Formula, pairs: Iterable[tuple[str, Any]]) -> FormulaArguments:
    """Checked values under their proper names. Every unknown name and impossible value is refused.

    A value is a number, or a word such as "zinc". The caller has already turned typed text into numbers.
    """
    meanings = _meanings(formula)
    values: dict[str, Any] = {}
    words: dict[str, str] = {}
    problems = []
    for word, given in pairs:
        try:
            name = _meaning(formula, meanings, word)
            if name in words:
                raise InputError(
                    Message(
                        "given_twice",
                        '"{first}" and "{second}" name the same value. Keep only one of them.',
                        first=words[name],
                        second=word,
                        field=name,
                    )
                )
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
    ignored = set(given.unused) - {"upper_depth_m"}  # it limits the draught
    ship: Ship = {name: x for name, x in given.values.items() if name in FIELDS and name not in ignored}
    if len(ship) > 1:
        from warehouse.checks import check_ship

        errors, _ = check_ship(ship | {"ship_type": given.ship_type or "other"})
        if errors:
            raise InputError(errors)
    return given


def read_ship_type(word: str) -> str:
    """The key of a ship type. The caller resolves other words for it, such as "granelero"."""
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
    if word in meanings:
        return meanings[word]
    return {known.lower(): name for known, name in meanings.items() if len(known) > 1}.get(word.lower())


def _meaning(formula: Formula, meanings: dict[str, str], word: str) -> str:
    if name := _looked_up(meanings, word):
        return name
    names = Message(
        "formula_takes",
        "Its inputs: {inputs}. Its coefficients: {coefficients:key}.",
        inputs=[_with_symbol(name) for name in formula.inputs] or "none",
        coefficients=[coefficient_term(name) for name in formula.coefficient_names] or "none",
    )
    hint = _hint(formula, meanings, word)
    raise InputError(
        Message(
            "unknown_argument",
            'The formula {formula:quoted} has no input or coefficient "{word}".',
            formula=formula.term,
            word=word,
            fix=hint.replace(fix=names) if hint else names,
            field=word,
        )
    )


def _with_symbol(name: str) -> Message:
    quantity = QUANTITIES[name]
    return Message("with_symbol", "{quantity:key} ({symbol})", quantity=quantity.term, symbol=quantity.symbol)


def _hint(formula: Formula, meanings: dict[str, str], word: str) -> Message | None:
    if word.swapcase() in meanings:
        return Message("did_you_mean", 'Did you mean "{word}"?', word=word.swapcase())
    own = [*formula.takes(), *formula.coefficient_names]
    if "power_kw" in own and word.lower().endswith("hp"):
        return Message("power_in_kw", 'Give the power in kW, as "power_kw".', on_page="Give the power in kW.")
    return spelling_hint(word, own) or spelling_hint(word, FIELDS)


def _value(name: str, given: Any) -> float | str:
    if name in QUANTITIES:
        return QUANTITIES[name].checked(given)
    if name == "ship_type":
        return read_ship_type(str(given))
    return str(given) if name in FIELDS else as_number(coefficient_term(name), given)
