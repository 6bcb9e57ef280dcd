"""What an own formula must satisfy to be stored, and a trial of it on the reference ships."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from regressions import model_ids
from regressions.formula_sums import GROUP_WEIGHTS
from regressions.formulas.declaration import FORMULA_TARGETS, KG, LCG, LIGHTSHIP
from regressions.formulas.definition import Definition
from regressions.formulas.evaluation import PUBLISHED, Formula
from regressions.formulas.expression import LARGEST
from regressions.formulas.names import coefficient_problems, input_named, nearest_input
from regressions.formulas.quantities import QUANTITIES
from regressions.ship_arrays import Array, ShipArrays
from warehouse.errors import InputError, spelling_hint
from warehouse.messages import Amount, Count, Message
from warehouse.ship_types import SHIP_TYPES, unknown_type

MOST_LETTERS = {"title": 80, "source": 500}

_ID = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,39}")
_WEIGHTS = (LIGHTSHIP, *GROUP_WEIGHTS)
_AS_IN_AN_ESTIMATE = {"kg_m": KG, "lcg_m": LCG}
_FAR_FACTOR = 2  # between a formula and the typical ship; a wrong unit or a lost digit gives more
_MOST_NAMED = 3


def checked(definition: Definition) -> Definition:
    """The definition with the proper names of its fields. All that is wrong with it is refused at once."""
    problems = [*_id_problems(definition.id), *_value_problems(definition)]
    problems += [unknown_type(word) for word in definition.ship_types if word not in SHIP_TYPES]
    problems += coefficient_problems(definition.coefficients)
    gives = _target(definition.gives, problems)
    valid = _ranges(definition, problems)
    if problems:
        raise InputError(problems)
    title, source = _one_line(definition.title), _one_line(definition.source)
    definition = replace(definition, gives=gives, valid=valid, title=title, source=source.removesuffix("."))
    if problems := list(_formula_problems(definition, definition.formula())):
        raise InputError(problems)
    return replace(definition, expression=" ".join(definition.expression.split()))


def _one_line(text: str) -> str:
    return "".join(letter for letter in " ".join(text.split()) if letter.isprintable())


def _id_problems(id: str) -> Iterator[Message]:
    if not _ID.fullmatch(id):
        template = (
            '"{id}" cannot be an id. Use up to 40 letters, digits, _ and -, and begin with a letter, '
            "as in office_steel."
        )
        yield Message("invalid_formula_id", template, id=id, field="id")
    elif id.lower() in PUBLISHED or model_ids.is_reserved(id.lower()):
        template = (
            '"{id}" is the id of a formula or a model of Lightship, and those never change. '
            "Choose another, such as office_{id}."
        )
        yield Message("formula_id_taken", template, id=id, field="id")


def _value_problems(definition: Definition) -> Iterator[Message]:
    for name, value in definition.coefficients.items():
        if not (value == 0 or 1 / LARGEST**2 <= abs(value) <= LARGEST):
            template = "The coefficient {name} is too large or too small: {value:g}."
            yield Message("coefficient_out_of_range", template, name=name, value=value)
    for name, most in MOST_LETTERS.items():
        if len(getattr(definition, name)) > most:
            template = "The {name} is longer than {most} characters. Shorten it."
            yield Message("text_too_long", template, name=name, most=most)


def _target(word: str, problems: list[Message]) -> str:
    name = word if word in FORMULA_TARGETS else _AS_IN_AN_ESTIMATE.get(word) or input_named(word)
    if name is None:
        usual = Message(
            "usual_targets",
            "Choose from {targets:or}, or name another numeric field.",
            targets=list(FORMULA_TARGETS),
        )
        hint = nearest_input(word) or spelling_hint(word, FORMULA_TARGETS)
        fix = hint.replace(fix=usual) if hint else usual
        problems.append(Message("unknown_target", 'A formula cannot give "{word}".', word=word, fix=fix))
    return name or word


def _ranges(definition: Definition, problems: list[Message]) -> dict[str, list[float | None]]:
    valid: dict[str, list[float | None]] = {}
    for word, (least, most) in definition.valid.items():
        if (name := input_named(word)) is None:
            template = 'The range of validity names "{word}", which is not a numeric field.'
            problems.append(Message("unknown_field", template, word=word, fix=nearest_input(word)))
        elif most is not None and (least or 0) > most:
            template = "{quantity}: the minimum of the range is above its maximum. Swap them."
            problems.append(Message("limits_reversed", template, quantity=QUANTITIES[name].term))
        elif (least, most) != (None, None):
            valid[name] = [least, most]
    return dict(sorted(valid.items()))


def _formula_problems(definition: Definition, formula: Formula) -> Iterator[Message]:
    yield from coefficient_problems(definition.coefficients, formula.takes())
    for name in definition.coefficients:
        if name not in formula.coefficient_names:
            template = 'The expression does not use the coefficient "{name}". Use it, or leave it out.'
            yield Message("unused_coefficient", template, name=name)
    if not formula.inputs:
        yield Message("no_inputs", "The expression uses no ship field, so it is the same for every ship.")
    if definition.fitted and not definition.coefficients:
        template = "A fitted formula needs named coefficients, so that a calibration can fit them again."
        yield Message("fitted_without_coefficients", template)
    yield from _circular(formula)


def _circular(formula: Formula) -> Iterator[Message]:
    """Inputs that contain the answer would make the formula look better than it is on a new design."""
    target = formula.target
    answers = _WEIGHTS if target == LIGHTSHIP else (target, LIGHTSHIP) if target in _WEIGHTS else (target,)
    for name in formula.reads():
        if name in answers:
            template = (
                "The {input:lower} contains the answer, or a part of it. A formula for the {target:lower} "
                "cannot use it, in its expression or in its range."
            )
            yield Message(
                "circular_formula", template, input=QUANTITIES[name].term, target=formula.target_term
            )
    if target in _WEIGHTS and gives_away_weight(formula.inputs):
        yield Message(
            "circular_formula",
            "Lightship is displacement minus deadweight. So a formula for a weight cannot use the "
            "displacement, or the deadweight together with the block coefficient: they already contain the "
            "answer. Use the dimensions in their place, as in L*B*T*Cb.",
        )


def gives_away_weight(inputs: Collection[str]) -> bool:
    return "displacement_t" in inputs or {"deadweight_t", "block_coefficient"} <= set(inputs)


def meant_for(formula: Formula, ships: ShipArrays) -> Array:
    """Which ships are of its types, and not known to be outside its range."""
    found = np.isin(ships.types, formula.ship_types or list(SHIP_TYPES))
    for name, (least, most) in formula.valid.items():
        values = ships.values.get(name, np.full(len(ships), np.nan))
        found &= ~((values < (least or 0)) | (values > (math.inf if most is None else most)))
    return found


def trial(formula: Formula, fleet: pl.DataFrame) -> list[Message]:
    """Warnings from the ships that it is meant for and that have its inputs. It must work on one of them."""
    ships = ShipArrays.from_frame(fleet)
    inputs = formula.arguments(ships.values)
    tried = meant_for(formula, ships)
    for column in inputs.values():
        tried &= np.isfinite(column)
    if not tried.any():
        return []
    values = np.broadcast_to(formula.function(**inputs, **formula.published), len(ships))
    failed, found = tried & ~(values >= 0), []
    if failed.any():
        problem = Message(
            "impossible_on_ships",
            "Its result is negative, complex or far too large for {failed:,} of the {ships} that it was "
            "tried on, such as {names:and}.",
            failed=int(failed.sum()),
            ships=Count(int(tried.sum()), "reference ship"),
            names=fleet.filter(failed)["name"].head(_MOST_NAMED).to_list(),
        )
        if (failed == tried).all():
            fix = Message("check_formula", "Check its signs and units, or its ship types and range.")
            raise InputError(problem.replace(fix=fix))
        fix = Message("give_range", "It has no value and no error for those. Give it a range of validity.")
        found.append(problem.replace(fix=fix))
    ratios = (values / ships.values.get(formula.target, np.nan))[tried & ~failed]
    ratios = ratios[np.isfinite(ratios)]
    if len(ratios) and not 1 / _FAR_FACTOR <= (ratio := float(np.median(ratios))) <= _FAR_FACTOR:
        template = (
            "For a typical reference ship it gives {ratio} times the real {target:lower}. Check the "
            "coefficients and the units: metres, tonnes, kW and knots."
        )
        found.append(
            Message(
                "far_from_ships", template, ratio=Amount(float(f"{ratio:.3g}")), target=formula.target_term
            )
        )
    return found
