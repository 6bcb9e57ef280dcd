"""Listing, describing and evaluating the formulas of the catalogue."""

import json
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import wraps
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple, TypeVar

from lightship.typed_values import COEFFICIENT, Warn, number_kind, read_number, read_ship_types
from regressions.formulas import CATALOGUE, Evaluation, Formula
from regressions.formulas.arguments import name_in, read_possible_values
from regressions.formulas.catalogue import own_formulas_from
from regressions.formulas.declaration import FORMULA_TARGETS
from regressions.formulas.evaluation import PUBLISHED
from regressions.formulas.quantities import FALLBACKS, QUANTITIES
from warehouse.errors import InputError, StoreError, spelling_hint
from warehouse.fields import FIELDS
from warehouse.messages import Message, plain_data
from warehouse.store import Store, default_path

OWN = "own"
FrontEnd = TypeVar("FrontEnd", bound=type)


class FormulaValue(NamedTuple):
    formula: Formula
    ship_type: str | None
    evaluation: Evaluation
    unused: list[str]  # fields that were given, and that the formula does not use

    @property
    def warnings(self) -> list[Message]:
        return self.formula.warnings(self.evaluation)

    def to_dict(self) -> dict[str, Any]:
        formula, evaluation = self.formula, self.evaluation
        return plain_data(
            {"value": evaluation.value, "unit": formula.unit, "id": formula.id, "ship_type": self.ship_type}
            | {"inputs": evaluation.inputs, "coefficients": evaluation.coefficients}
            | {"validity": evaluation.validity, "judged": formula.judged, "warnings": self.warnings}
            | {"warning_codes": [warning.code for warning in self.warnings]}
        )


def formulas_of(path: Path | str | None = None) -> AbstractContextManager[None]:
    """Inside, the catalogue has the own formulas of that database, or of the default one. None is created."""

    def definitions() -> Iterable[str]:
        store = Store(Path(path) if path else default_path())
        stored = store.formulas() if store.exists() else {}
        if taken := sorted(stored.keys() & PUBLISHED.keys()):  # a design must not silently get the other one
            template = (
                'This release adds a published formula with the id of your own, "{id}". Remove yours with '
                "`lightship define {id} --remove`, define it with another id, and use that in your designs."
            )
            raise StoreError(Message("formula_id_published", template, id=taken[0]))
        return stored.values()

    return own_formulas_from(definitions)


def with_own_formulas(front_end: FrontEnd) -> FrontEnd:
    """A class decorator: each public method works with the own formulas of the database at `self.path`."""

    def wrapped(method: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(method)
        def call(self: Any, /, *arguments: Any, **named: Any) -> Any:
            with formulas_of(self.path):
                return method(self, *arguments, **named)

        return call

    for name, method in list(vars(front_end).items()):
        if isinstance(method, FunctionType) and not name.startswith("_"):
            setattr(front_end, name, wrapped(method))
    return front_end


def list_formulas(ship_type: str | None = None, target: str | None = None) -> list[Formula]:
    """`target` is what a formula gives, a weight group, "helpers", or "own"."""
    known = list(dict.fromkeys(kind for formula in CATALOGUE.values() for kind in _kinds(formula) if kind))
    known = list(dict.fromkeys([*known, OWN]))
    if target and target not in known:
        template = 'No formula gives "{target}". Choose from: {known}.'
        hint = spelling_hint(target, known)
        raise InputError(Message("unknown_target", template, target=target, known=known, fix=hint))
    return [
        formula
        for formula in CATALOGUE.values()
        if (not ship_type or formula.applies_to(ship_type)) and (not target or target in _kinds(formula))
    ]


def _kinds(formula: Formula) -> tuple[str, ...]:
    group = formula.gives.group if formula.target in FORMULA_TARGETS else "helpers"
    return formula.target, group, OWN if formula.definition else ""


def evaluate_formula(
    formula: Formula, values: Iterable[tuple[str, Any]], warn: Warn | None = None
) -> FormulaValue:
    """`values` are named by field, symbol or coefficient. Text is read as any typed value is."""
    read, problems = [], []
    for word, value in values:
        try:
            read.append((word, _typed(formula, word, value, warn) if isinstance(value, str) else value))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    given = read_possible_values(formula, read)
    return FormulaValue(
        formula, given.ship_type, formula.calculate(given.values, given.ship_type), given.unused
    )


def _typed(formula: Formula, word: str, text: str, warn: Warn | None) -> float | str | None:
    """Unknown names, and words such as "zinc", are left for the formula to check."""
    name = name_in(formula, word)
    if name is None or not text.strip():
        return text
    if name == "ship_type":
        return read_ship_types([text])[0]
    if name in QUANTITIES:
        is_word = QUANTITIES[name].words and not any(map(str.isdigit, text))
        return text if is_word else read_number(name, number_kind(name), text, warn)
    return text if name in FIELDS else read_number(name, COEFFICIENT, text, warn)


def formula_to_dict(formula: Formula, ship_type: str | None = None) -> dict[str, Any]:
    """Its declaration, with the coefficients and ranges for that ship type."""
    coefficients = formula.coefficients(ship_type)
    described = ("id", "title", "target", "unit", "ship_types", "source", "judged", "caution", "notes")
    inputs = [
        {key: getattr(QUANTITIES[name], key) for key in ("name", "label", "unit", "symbol")}
        | {"default": formula.defaults.get(name), "fallback": FALLBACKS.get(name)}
        for name in formula.inputs
    ]
    by_type = {
        name: {"coefficients": entry.coefficients, "ranges": entry.valid, "basis": entry.basis}
        | {"needs": entry.needs}
        for name, entry in formula.by_type.items()
    }
    return plain_data(
        {key: getattr(formula, key) for key in described}
        | {
            "evidence": formula.evidence,
            "own": json.loads(formula.definition) if formula.definition else None,
            "equation": formula.equation(coefficients),
            "latex": formula.equation(coefficients, "latex"),
            "inputs": inputs,
            "coefficients": coefficients,
            "ranges": formula.ranges(ship_type),
            "by_type": by_type,
        }
    )
