"""The values that a design gives its formulas, and whether they are enough."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from lightship.design.diagnostics import not_a_number, suggest
from lightship.design.schema import CentreRule, Design, Item, ItemMethod
from lightship.mass import Axis
from regressions.formulas import Formula, get_formula
from regressions.formulas.arguments import read_values
from regressions.formulas.quantities import FALLBACKS, QUANTITIES
from regressions.formulas.rates import MATERIALS_KG_M2, SPACES_KG_M2, UNITS_T
from warehouse.errors import InputError, Problem, did_you_mean
from warehouse.fields import FIELDS
from warehouse.messages import Message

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
        raise InputError(Problem(not_a_number(value), name, field=name))
    return value


def checked_inputs(inputs: Mapping[str, Any], place: str, problems: list[Message]) -> dict[str, Any]:
    """The shared inputs that are sound; what is wrong with the others is added to `problems`."""
    sound = {}
    for name, value in inputs.items():
        if name in FIELDS:
            fix = "A ship's particulars go at the top of the file, above the first [table]."
            problems.append(Problem(f'"{name}" is not an input. {fix}', place, field=name))
        elif name not in QUANTITIES:
            named = " or ".join(f'"{key}"' for key in SHARED_INPUTS if QUANTITIES[key].symbol == name)
            fix = f" Did you mean {named}?" if named else did_you_mean(name, SHARED_INPUTS)
            fix = fix or " `lightship formulas ID` names them. A coefficient goes in its item's own inputs."
            problems.append(Problem(f'unknown input "{name}".{fix}', place, field=name))
        else:
            try:
                QUANTITIES[name].checked(_plain(name, value))
                sound[name] = value
            except InputError as error:
                problems += placed(error, place)
    return sound


def placed(error: InputError, place: str) -> list[Message]:
    return error.at(place)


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
                yield Problem(f'"{word}" is not known.{suggest(word, rates)}', key)


def _try_method(item: Item, method: ItemMethod, values: Mapping[str, Any]) -> None:
    """Evaluate it, with stand-ins for what only the study will know."""
    formula = get_formula(method.formula)
    if formula.unit != "t" or formula.target == "displacement_t":
        raise InputError(f"{formula.id} gives {formula.gives.label}, not a weight. Choose another formula.")
    own = own_values(method)
    set_by_hand = [name for name in own if name in (*formula.coefficient_names, *formula.shorthands)]
    if item.wants_calibrated(method) and set_by_hand:
        raise InputError(f"{formula.id} is calibrated, and also given its own {set_by_hand[0]}. Keep one.")
    parent = {}
    if method.parent or item.parent:
        if not parent_inputs(formula) and (method.parent or item.formula):
            raise InputError(f'{formula.id} does not scale from a parent ship. Remove "parent".')
        like_itself = {name: values.get(name.removeprefix(PARENT)) for name in parent_inputs(formula)}
        parent = {name: value or QUANTITIES[name].bounds[1] for name, value in like_itself.items()}
    formula.calculate({**values, **parent, **own})


def centre_problems(axis: Axis, rule: CentreRule, values: Mapping[str, Any]) -> Iterator[Message]:
    if rule.of and dimension(values, rule.of) is None:
        yield _with_fix(Problem(f"the rule needs {rule.of}.", axis, field=rule.of))
    if rule.formula:
        try:
            formula = get_formula(rule.formula)
            if not formula.target.endswith(f"_{axis}"):
                raise InputError(f"{formula.id} gives {formula.gives.label}, which is no {axis}.")
            formula.calculate(values)
        except InputError as error:
            yield from map(_with_fix, placed(error, axis))


def _with_fix(problem: Message) -> Message:
    name = problem.field or ""
    if name not in QUANTITIES or " needs " not in problem.sentences():
        return problem
    fix = f"Give it as inputs = {{ {name} = ... }} in the item, or under [inputs]."
    if name in FIELDS:
        fix = f"Add {name} = ... at the top of the file."
    if name == "steel_t":
        fix = "Add an item of the steel group, or give inputs = { steel_t = ... }."
    if name.startswith(PARENT):
        fix = f'Name a reference ship with parent = "...", or give inputs = {{ {name} = ... }}.'
    return Problem(f"{problem.sentences()} {fix}", problem.place, field=name)
