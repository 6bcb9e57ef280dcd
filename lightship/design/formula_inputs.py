"""The values that a design gives its formulas, and whether they are enough."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from lightship.design.diagnostics import not_a_number, unknown_word
from lightship.design.hints import AT_THE_TOP
from lightship.design.labels import key_term, table_key_term
from lightship.design.schema import CentreRule, Design, Item, ItemMethod
from lightship.mass import Axis
from regressions.formulas import Formula, get_formula
from regressions.formulas.arguments import read_values
from regressions.formulas.quantities import FALLBACKS, QUANTITIES
from regressions.formulas.rates import MATERIALS_KG_M2, SPACES_KG_M2, UNITS_T
from warehouse.errors import InputError, spelling_hint
from warehouse.fields import FIELDS
from warehouse.messages import Message, Text

PARENT = "parent_"  # an input with this prefix is that field of the parent ship
SHARED_INPUTS = [name for name in QUANTITIES if name not in FIELDS]

# An item's key -> the formula for each of its entries, and the weights that they may name.
ACCOMMODATION = {
    "spaces_m2": ("accommodation_space", SPACES_KG_M2),
    "materials_m2": ("accommodation_material", MATERIALS_KG_M2),
    "units": ("accommodation_unit", UNITS_T),
}


def shared_values(design: Design) -> dict[str, Any]:
    """The particulars and the shared inputs, by name."""
    shared = {name: QUANTITIES[name].checked(_plain(name, value)) for name, value in design.inputs.items()}
    return design.ship | shared


def own_values(method: ItemMethod) -> dict[str, float]:
    """A method's inputs and coefficients under their proper names, whichever symbol the file uses."""
    pairs = [(word, _plain(word, value)) for word, value in method.inputs.items()]
    return read_values(get_formula(method.formula), pairs).values


def needs_steel(method: ItemMethod) -> bool:
    """Whether it takes its steel weight from the design's steel group."""
    return "steel_t" in get_formula(method.formula).takes() and "steel_t" not in own_values(method)


def parent_inputs(formula: Formula) -> list[str]:
    return [name for name in formula.inputs if name.startswith(PARENT)]


def dimension(ship: Mapping[str, Any], name: str) -> float | None:
    """A ship's dimension. With no upper deck, the depth to it is the depth."""
    return ship.get(name) or ship.get(FALLBACKS.get(name, name))


def _plain(name: str, value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()  # a word that only yes-or-no inputs know
    if not isinstance(value, str | int | float) or (isinstance(value, str) and re.search(r"\d", value)):
        raise InputError(
            not_a_number(value).replace(
                place=QUANTITIES[name].term if name in QUANTITIES else name, field=name
            )
        )
    return value


def checked_inputs(inputs: Mapping[str, Any], place: Text, problems: list[Message]) -> dict[str, Any]:
    """The shared inputs that are valid. The errors of the others are added to `problems`."""
    valid = {}
    for name, value in inputs.items():
        if name not in SHARED_INPUTS:
            fix = _fix_for_input(name)
            problems.append(
                Message(
                    "unknown_input", '"{name}" is not an input.', name=name, place=place, field=name, fix=fix
                )
            )
            continue
        try:
            QUANTITIES[name].checked(_plain(name, value))
            valid[name] = value
        except InputError as error:
            problems += error.at(place)
    return valid


def _fix_for_input(name: str) -> Message:
    if name in FIELDS:
        return AT_THE_TOP
    if names := [key for key in SHARED_INPUTS if QUANTITIES[key].symbol == name]:
        return Message("name_for_symbol", "Did you mean {names:quoted or}?", names=names)
    return spelling_hint(name, SHARED_INPUTS) or Message(
        "list_inputs",
        "`lightship formulas ID` lists a formula's inputs. A coefficient goes in its item's own inputs.",
        on_page="Item details lists a formula's inputs. A coefficient goes in its item's own inputs.",
    )


def weight_problems(item: Item, values: Mapping[str, Any], has_steel: bool) -> Iterator[Message]:
    """Unknown formulas, misspelt or missing inputs, and unknown spaces; placed within the item."""
    for method in item.all_methods:
        try:
            _try_method(item, method, {**values, "steel_t": 1000} if has_steel else values)
        except InputError as error:
            yield from map(_with_fix, error.problems)
    for key, (_, rates) in ACCOMMODATION.items():
        for word in getattr(item, key):
            if word not in rates:
                yield unknown_word(word, rates).at(table_key_term(key))


def _try_method(item: Item, method: ItemMethod, values: Mapping[str, Any]) -> None:
    """Evaluate it. The parent ship is not known yet, so the design's own values are used for it."""
    formula = get_formula(method.formula)
    if formula.unit != "t" or formula.target == "displacement_t":
        raise InputError(_wrong_target(formula, "weight_t"))
    own = own_values(method)
    set_by_hand = [name for name in own if name in (*formula.coefficient_names, *formula.shorthands)]
    if item.wants_calibrated(method) and set_by_hand:
        raise InputError(
            Message(
                "calibrated_and_set",
                "The formula {formula:quoted} is calibrated, but its coefficient {coefficient} is also "
                "given. Use only one of the two.",
                formula=formula.term,
                coefficient=set_by_hand[0],
            )
        )
    parent = {}
    if method.parent or item.parent:
        if not parent_inputs(formula) and (method.parent or item.formula):
            fix = Message("remove_parent", 'Remove "parent".', on_page="Remove the parent ship.")
            raise InputError(
                Message(
                    "parent_not_used",
                    "The formula {formula:quoted} does not use a parent ship.",
                    formula=formula.term,
                    fix=fix,
                )
            )
        like_itself = {name: values.get(name.removeprefix(PARENT)) for name in parent_inputs(formula)}
        parent = {name: value or QUANTITIES[name].bounds[1] for name, value in like_itself.items()}
    formula.calculate({**values, **parent, **own})


def centre_problems(axis: Axis, rule: CentreRule, values: Mapping[str, Any]) -> Iterator[Message]:
    if rule.of and dimension(values, rule.of) is None:
        needs = Message(
            "missing_input", "The rule needs the ship's {quantity:key lower}.", quantity=key_term(rule.of)
        )
        yield _with_fix(needs.replace(place=key_term(axis), field=rule.of))
    if rule.formula:
        try:
            formula = get_formula(rule.formula)
            if not formula.target.endswith(f"_{axis}"):
                raise InputError(_wrong_target(formula, axis))
            formula.calculate(values)
        except InputError as error:
            yield from map(_with_fix, error.at(key_term(axis)))


def _wrong_target(formula: Formula, wanted: str) -> Message:
    return Message(
        "wrong_target",
        "The formula {formula:quoted} gives the {target:lower}, but here the {wanted:lower} of an item is "
        "needed. Choose another formula.",
        formula=formula.term,
        target=formula.target_term,
        wanted=key_term(wanted),
    )


def _with_fix(problem: Message) -> Message:
    """Says where a missing input is given."""
    if problem.code != "missing_input" or not (name := problem.field):
        return problem
    if name.startswith(PARENT):
        fix = Message(
            "give_parent",
            'Name a reference ship with parent = "...", or give inputs = {{ {name} = ... }}.',
            on_page="Choose a reference ship as its parent, or type the value under Item details.",
            name=name,
        )
    elif name == "steel_t":
        fix = Message(
            "give_steel",
            "Add an item of the steel group, or give inputs = {{ steel_t = ... }}.",
            on_page="Add an item of the steel group, or type the value under Item details.",
        )
    elif name in FIELDS:
        fix = Message(
            "give_particular",
            "Add {name} = ... at the top of the file.",
            on_page="Give it on the Estimate page.",
            name=name,
        )
    else:
        fix = Message(
            "give_input",
            "Give it as inputs = {{ {name} = ... }} in the item, or under [inputs].",
            on_page="Give it under Item details.",
            name=name,
        )
    return problem.replace(fix=fix)
