"""Errors for a formula's inputs that are written directly in an item or a method, and not in its `inputs`."""

from collections.abc import Mapping
from typing import Any

from lightship.design.diagnostics import unknown_key
from lightship.design.hints import nearest
from lightship.design.labels import entry_place, table_key_term
from lightship.design.schema import Item, ItemMethod
from lightship.design.toml_writing import written_pair
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.arguments import name_in
from warehouse.messages import Message, Text, within


def with_inputs_moved(table: Mapping[str, Any], place: Text, problems: list[Message]) -> dict[str, Any]:
    """The item with such inputs moved, so that the rest can be checked. Each move adds an error."""
    item = _moved(table, Item, place, problems)
    if isinstance(methods := item.get("methods"), list | tuple):
        item["methods"] = [
            _moved(one, ItemMethod, within(place, entry_place(table_key_term("methods"), n)), problems)
            if isinstance(one, dict)
            else one
            for n, one in enumerate(methods)
        ]
        item = _without_shared(item, place, problems)
    return item


def _formula_of(method: object) -> Formula | None:
    key = method.get("formula") if isinstance(method, Mapping) else method
    return CATALOGUE.get(key) if isinstance(key, str) else None


def _moved(
    table: Mapping[str, Any], model: type[Item | ItemMethod], place: Text, problems: list[Message]
) -> dict[str, Any]:
    formula, inputs = _formula_of(table), table.get("inputs", {})
    if formula is None or not isinstance(inputs, Mapping):
        return dict(table)
    extra = {key: value for key, value in table.items() if key not in model.model_fields}
    taken = {key: value for key, value in extra.items() if _takes(formula, key)}
    unknown = [key for key in extra if key not in taken and not nearest(key, model.model_fields)]
    if taken:
        problems.append(
            Message(
                "misplaced_inputs",
                "A formula's inputs go in one table. Write {example} instead of {keys}.",
                example=written_pair("inputs", {**inputs, **taken}),
                keys=list(taken),
                place=place,
            )
        )
    problems += [unknown_key(key, _inputs_of(formula)).at(place) for key in unknown]
    kept = {key: value for key, value in table.items() if key not in (*taken, *unknown)}
    return kept | ({"inputs": {**inputs, **taken}} if taken else {})


def _inputs_of(formula: Formula) -> Message:
    if not formula.inputs:
        return Message("takes_no_inputs", "The formula {formula:quoted} has no inputs.", formula=formula.term)
    example = ", ".join(f"{name} = ..." for name in formula.inputs)
    return Message(
        "takes_inputs",
        "The formula {formula:quoted} takes inputs = {{ {example} }}.",
        formula=formula.term,
        example=example,
    )


def _without_shared(item: dict[str, Any], place: Text, problems: list[Message]) -> dict[str, Any]:
    """An input beside `methods` belongs to one of them."""
    formulas = list(filter(None, map(_formula_of, item["methods"])))
    kept = dict(item)
    for key in (key for key in item if key not in Item.model_fields):
        if formula := next((formula for formula in formulas if _takes(formula, key)), None):
            method = written_pair("methods", [{"formula": formula.id, "inputs": {key: kept.pop(key)}}])
            problems.append(
                Message(
                    "input_beside_methods",
                    '"{key}" belongs to one of the methods, as in {example}.',
                    key=key,
                    example=method,
                    place=place,
                )
            )
    return kept


def _takes(formula: Formula, key: str) -> bool:
    return name_in(formula, key) in (*formula.reads(), *formula.coefficient_names, *formula.shorthands)
