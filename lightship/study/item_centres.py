"""The centres of each item: given, by its rule, or as on the parent ship."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from lightship.design.dependencies import Leader, Links
from lightship.design.extents import centre_problem
from lightship.design.formula_inputs import dimension, shared_values
from lightship.design.labels import item_place
from lightship.design.schema import CentreRule, Design
from lightship.mass import AXES, Axis, sum_masses
from lightship.study.item_rows import ItemRow
from regressions.formulas import get_formula
from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.messages import Message, Term, Text

_FROM_PARENT = Message("from_parent", "from the parent")
_MIDDLE = Message("middle_of_extent", "the middle of its extent")


def place_items(design: Design, weighed: Sequence[ItemRow]) -> list[ItemRow]:
    """The weighed rows already have the centres that are numbers, and those from the parent ship."""
    rows, values, links = list(weighed), shared_values(design), Links(design.items)
    for axis in AXES:
        centre_of = centre_finder(links, rows, axis)
        for index in links.calculation_order(axis):
            item, row = design.items[index], rows[index]
            centre = getattr(item, axis)
            if type(centre) is float:
                continue
            if centre is not None:
                basis, centre_m = _basis(centre), _by_rule(centre, values, links, centre_of)
            elif (centre_m := getattr(row, axis)) is not None:
                basis = _FROM_PARENT
            elif axis == "lcg_m" and row.from_m is not None and row.to_m is not None:
                basis, centre_m = _MIDDLE, (row.from_m + row.to_m) / 2
            else:
                continue
            changes: dict[str, Any] = {axis: centre_m, "centre_basis": {**row.centre_basis, axis: basis}}
            rows[index] = replace(row, **changes)
    _check_extents(design, rows)
    return rows


def centre_finder(links: Links, rows: Sequence[ItemRow], axis: Axis) -> Callable[[Leader], float | None]:
    """Gives the centre of an item or a group, which it sums only once. Ask when its rows are placed."""

    @cache
    def centre_of(leader: Leader) -> float | None:
        members = [rows[index] for index in links.members(leader)]
        return getattr(members[0] if len(members) == 1 else sum_masses(members), axis)

    return centre_of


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
    rule: CentreRule, values: Mapping[str, Any], links: Links, centre_of: Callable[[Leader], float | None]
) -> float | None:
    if rule.of:
        base = dimension(values, rule.of)
    elif rule.formula:
        base = get_formula(rule.formula).evaluate(values)
    else:
        base = centre_of(links.named(rule.item or ""))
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
