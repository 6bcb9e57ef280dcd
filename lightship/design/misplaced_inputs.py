"""A formula's inputs written straight in an item or a method, and how to write them."""

from collections.abc import Mapping
from typing import Any

from lightship.design.diagnostics import suggest
from lightship.design.schema import Item, ItemMethod, within
from lightship.design.toml_writing import written_pair
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.arguments import name_in
from warehouse.errors import Problem
from warehouse.messages import Message


def without_strays(table: Mapping[str, Any], place: str, problems: list[Message]) -> dict[str, Any]:
    """The item with such inputs in their place, so that the rest is checked. Each move is a problem."""
    item = _moved(table, Item, place, problems)
    if isinstance(methods := item.get("methods"), list | tuple):
        item["methods"] = [
            _moved(one, ItemMethod, within(place, f"methods {n}"), problems) if isinstance(one, dict) else one
            for n, one in enumerate(methods, 1)
        ]
        item = _without_shared(item, place, problems)
    return item


def _formula_of(method: object) -> Formula | None:
    key = method.get("formula") if isinstance(method, Mapping) else method
    return CATALOGUE.get(key) if isinstance(key, str) else None


def _moved(
    table: Mapping[str, Any], model: type[Item | ItemMethod], place: str, problems: list[Message]
) -> dict[str, Any]:
    formula, inputs = _formula_of(table), table.get("inputs", {})
    if formula is None or not isinstance(inputs, Mapping):
        return dict(table)
    strays = {key: value for key, value in table.items() if key not in model.model_fields}
    taken = {key: value for key, value in strays.items() if _takes(formula, key)}
    lost = [key for key in strays if key not in taken and "Choose" in suggest(key, model.model_fields)]
    if taken:
        message = f"a formula's inputs go in one table. Write {written_pair('inputs', {**inputs, **taken})}"
        problems.append(Problem(f"{message} in place of {', '.join(taken)}.", place))
    for key in lost:
        example = ", ".join(f"{name} = ..." for name in formula.inputs)
        fix = f"takes inputs = {{ {example} }}" if example else "takes no inputs"
        problems.append(Problem(f'unknown key "{key}". {formula.id} {fix}.', place))
    kept = {key: value for key, value in table.items() if key not in (*taken, *lost)}
    return kept | ({"inputs": {**inputs, **taken}} if taken else {})


def _without_shared(item: dict[str, Any], place: str, problems: list[Message]) -> dict[str, Any]:
    """An input beside `methods` belongs to one of them."""
    formulas = list(filter(None, map(_formula_of, item["methods"])))
    kept = dict(item)
    for key in (key for key in item if key not in Item.model_fields):
        if formula := next((formula for formula in formulas if _takes(formula, key)), None):
            method = written_pair("methods", [{"formula": formula.id, "inputs": {key: kept.pop(key)}}])
            problems.append(Problem(f'"{key}" belongs to one of the methods, as in {method}.', place))
    return kept


def _takes(formula: Formula, key: str) -> bool:
    return name_in(formula, key) in (*formula.reads(), *formula.coefficient_names, *formula.shorthands)
