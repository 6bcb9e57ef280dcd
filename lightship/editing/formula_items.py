"""Edits and questions about the items that are calculated by a formula."""

from lightship.design.formula_inputs import PARENT, SHARED_INPUTS, own_values
from lightship.design.schema import ItemMethod
from lightship.editing.draft import DesignData, Edit, KeyPath, value_at, with_value
from regressions.formulas import CATALOGUE, Formula
from warehouse.errors import InputError
from warehouse.messages import Message


def weight_formulas(item: DesignData, ship_type: str) -> list[Formula]:
    """The formulas of the item's group come first, and within them those published for the ship type."""
    formulas = [one for one in CATALOGUE.values() if one.unit == "t" and one.gives.group]
    return sorted(formulas, key=lambda one: (one.gives.group != item["group"], not one.applies_to(ship_type)))


def unused_formula(item: DesignData, ship_type: str) -> str:
    """The id of the most suitable formula that is not yet among the item's methods."""
    used = [method["formula"] for method in item.get("methods", [])]
    return next(one.id for one in weight_formulas(item, ship_type) if one.id not in used)


def with_formula(data: DesignData, path: KeyPath, formula_id: str) -> Edit:
    """The item or method at `path` with another formula, and without the values given for the old one."""
    changed = with_value(data, (*path, "formula"), formula_id)
    given = [key for key in ("inputs", "parent") if value_at(data, (*path, key))]
    if not given:
        return Edit(changed)
    for key in given:
        changed = with_value(changed, (*path, key), None)
    return Edit(
        changed, Message("formula_inputs_removed", "What you gave for the previous formula was removed.")
    )


def input_keys(formula: Formula, inputs: DesignData) -> dict[str, str]:
    """For each given input, the key as the file spells it: {"k": "K"}."""
    keys = {}
    for key, value in inputs.items():
        try:
            name = next(iter(own_values(ItemMethod(formula=formula.id, inputs={key: value}))), key)
        except InputError as error:
            name = error.problems[0].field or key
        keys[name] = key
    return keys


def shared_inputs_used(data: DesignData) -> list[str]:
    """The shared inputs that the design gives, or that a formula needs and its item does not give."""
    needed: set[str] = set()
    for item in data.get("items", []):
        for method in item.get("methods", [item] if "formula" in item else []):
            if formula := CATALOGUE.get(method["formula"]):  # an own formula may have been removed
                needed |= set(formula.takes()) - input_keys(formula, method.get("inputs", {})).keys()
    used = {name for name in needed if not name.startswith(PARENT)} | data.get("inputs", {}).keys()
    return [name for name in SHARED_INPUTS if name in used]
