"""The centres of each item: given, or by its rule."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from lightship.design.dependencies import followed, working_order
from lightship.design.formula_inputs import dimension, shared_values
from lightship.design.schema import CentreRule, Design
from lightship.mass import AXES, Axis, sum_masses
from lightship.study.results import ItemRow
from regressions.formulas import get_formula
from warehouse.fields import FIELDS


def place_items(design: Design, weighed: Sequence[ItemRow]) -> list[ItemRow]:
    rows, values = list(weighed), shared_values(design)
    for axis in AXES:
        for index in working_order(design.items, axis):
            item, row = design.items[index], rows[index]
            centre = getattr(item, axis)
            if isinstance(centre, CentreRule):
                row = replace(row, centre_basis={**row.centre_basis, axis: in_words(centre)})
                leaders = [rows[other] for other in followed(design.items, item, axis)]
                centre = _by_rule(centre, axis, values, leaders)
            rows[index] = row if centre is None else replace(row, **{axis: centre})
    return rows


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


def in_words(rule: CentreRule) -> str:
    """Such as "0.5 × Lpp", or "as Hull steel + 1.5 m"."""
    base = FIELDS[rule.of].symbol if rule.of else f"formula {rule.formula}" if rule.formula else rule.item
    scaled = f"as {base}" if rule.share == 1 else f"{rule.share:g} × {base}"
    return scaled + (f" {'+' if rule.plus_m > 0 else '−'} {abs(rule.plus_m):g} m" if rule.plus_m else "")
