"""The centres of each item: given, by its rule, or as on the parent ship."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from lightship.design.dependencies import calculation_order, followed
from lightship.design.extents import centre_problem
from lightship.design.formula_inputs import dimension, shared_values
from lightship.design.labels import item_place
from lightship.design.schema import CentreRule, Design
from lightship.mass import AXES, Axis, sum_masses
from lightship.study.results import ItemRow
from regressions.formulas import get_formula
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.messages import Message, Term, Text

_FROM_PARENT = Message("from_parent", "from the parent")
_MIDDLE = Message("middle_of_extent", "the middle of its extent")


def place_items(design: Design, weighed: Sequence[ItemRow]) -> list[ItemRow]:
    rows, values = list(weighed), shared_values(design)
    for axis in AXES:
        for index in calculation_order(design.items, axis):
            item, row = design.items[index], rows[index]
            centre = getattr(item, axis)
            if isinstance(centre, CentreRule):
                row = replace(row, centre_basis={**row.centre_basis, axis: _basis(centre)})
                leaders = [rows[other] for other in followed(design.items, item, axis)]
                centre = _by_rule(centre, axis, values, leaders)
            elif centre is None and getattr(row, axis) is not None:
                row = replace(row, centre_basis={**row.centre_basis, axis: _FROM_PARENT})
            elif centre is None and axis == "lcg_m" and row.from_m is not None and row.to_m is not None:
                basis = {**row.centre_basis, axis: _MIDDLE}
                row = replace(row, lcg_m=(row.from_m + row.to_m) / 2, centre_basis=basis)
            rows[index] = row if getattr(item, axis) is None else replace(row, **{axis: centre})
    _check_extents(design, rows)
    return rows


def _check_extents(design: Design, rows: Sequence[ItemRow]) -> None:
    problems = [
        problem.at(item_place(design.source, index, row.name))
        for index, row in enumerate(rows)
        if row.lcg_m is not None and row.from_m is not None and row.to_m is not None
        if (problem := centre_problem(row.lcg_m, row.from_m, row.to_m))
    ]
    if problems:
        raise InputError(problems)


def _by_rule(
    rule: CentreRule, axis: Axis, values: Mapping[str, Any], leaders: Sequence[ItemRow]
) -> float | None:
    if rule.of:
        base = dimension(values, rule.of)
    elif rule.formula:
        base = get_formula(rule.formula).evaluate(values)
    else:
        base = getattr(leaders[0] if len(leaders) == 1 else sum_masses(leaders), axis)
    return None if base is None else rule.share * base + rule.plus_m


def _basis(rule: CentreRule) -> Message:
    """Such as "0.5 × Lpp", or "as Hull steel + 1.5 m"."""
    share, offset = rule.share, _offset(rule.plus_m)
    if rule.formula:
        formula = get_formula(rule.formula).term
        if share == 1:
            return Message("formula", "by formula {formula:quoted}{offset}", formula=formula, offset=offset)
        return Message(
            "formula",
            "{share:g} × formula {formula:quoted}{offset}",
            share=share,
            formula=formula,
            offset=offset,
        )
    base = Term(rule.of, FIELDS[rule.of].symbol) if rule.of else rule.item
    if share == 1:
        return Message("same_as", "as {base}{offset}", base=base, offset=offset)
    return Message("share_of", "{share:g} × {base}{offset}", share=share, base=base, offset=offset)


def _offset(plus_m: float) -> Text:
    if plus_m > 0:
        return Message("plus", " + {metres:g} m", metres=plus_m)
    return Message("minus", " − {metres:g} m", metres=-plus_m) if plus_m else ""
