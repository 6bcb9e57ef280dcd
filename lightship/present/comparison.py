"""Designs side by side, as tables."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from lightship.comparison import ComparedDesign, DesignComparison, difference
from lightship.estimate.results import KEYS, LABELS
from lightship.formatting import IDENTIFIERS, UNKNOWN, estimated_amount
from lightship.present import sentences
from lightship.present.adopted import BASIS_LABELS, rounded_adopted
from lightship.present.blocks import Line, Number, Table, number
from lightship.present.estimate import TARGET_HEADINGS
from lightship.present.item_changes import change_tables
from lightship.present.totals import GROUP_LABELS
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from warehouse.fields import FIELDS
from warehouse.messages import Message, Text, render
from warehouse.ship_types import SHIP_TYPES

MOST_ITEMS = 25
_DECIMALS = {"weight_t": 1, "lcg_m": 2, "kg_m": 2}
_WITH_MARGINS = {
    LIGHTSHIP: "Lightship with margins (t)",
    KG: "KG with margins (m)",
    LCG: "LCG with margins (m)",
}


class _Value(NamedTuple):
    value: float | None
    decimals: int


_Column = Iterator[tuple[Text, _Value | Text]]  # one design's cells, each with the label of its row


def comparison_tables(
    comparison: DesignComparison, *, differences_only: bool = False, most_items: int | None = MOST_ITEMS
) -> list[Table]:
    """A column for each design. A pair also gets the second minus the first, and the changes of its items."""
    sections = [_table(comparison, title, *one, differences_only) for title, one in _SECTIONS.items()]
    tables = [table for table in sections if table.lines]
    if comparison.changes:
        tables += change_tables(comparison.changes, most_items)
    if not (comparison.changes and differences_only):
        tables += _items_side_by_side(comparison, differences_only, most_items)
    return tables


def _table(
    comparison: DesignComparison,
    title: str,
    first_heading: str,
    column_of: Callable[[ComparedDesign], _Column],
    differences_only: bool,
) -> Table:
    pair = comparison.differences is not None
    headings = [*(one.label for one in comparison.designs), *(["Difference"] if pair else [])]
    columns, lines = [dict(column_of(one)) for one in comparison.designs], []
    for label in dict.fromkeys(label for column in columns for label in column):
        values = [column.get(label, UNKNOWN) for column in columns]
        cells = [number(*one) if isinstance(one, _Value) else Number(None, render(one)) for one in values]
        texts = {cell.text for cell in cells}
        if texts != {UNKNOWN} and not (differences_only and len(texts) == 1):
            change = [_change(*values) if len(texts) > 1 else Number(None, "")] if pair else []
            lines.append(Line([label, *cells, *change]))
    return Table(title, [first_heading, *headings], lines)


def _items_side_by_side(
    comparison: DesignComparison, differences_only: bool, most_items: int | None
) -> list[Table]:
    """Of too many items, those whose weights differ most, and then the heaviest."""
    lists = [one.figures.items for one in comparison.designs]
    names = list(dict.fromkeys(name for items in lists for name in items))
    if differences_only:
        names = [name for name in names if any(items.get(name) != lists[0].get(name) for items in lists)]

    def rank(name: str) -> tuple[float, float]:
        weights = [items.get(name, {}).get("weight_t") or 0 for items in lists]
        return min(weights) - max(weights), -max(weights)

    notes = []
    if most_items is not None and len(names) > most_items:
        template = "These are the {shown} of {count:,} items whose weights differ most."
        notes.append(Message("most_different", template, shown=most_items, count=len(names)))
        names = sorted(names, key=rank)[:most_items]
    table = _table(comparison, "Items", "Item", partial(_items, names), differences_only)
    return [replace(table, notes=notes)] if table.lines else []


def _change(first: _Value | Text, second: _Value | Text) -> Number:
    if not (isinstance(first, _Value) and isinstance(second, _Value)):
        return Number(None, "")
    change = difference(first.value, second.value)
    return Number(None, "") if change is None else number(change, max(first.decimals, second.decimals), "+")


def _adopted(design: ComparedDesign) -> _Column:
    """Rounded first, so that the difference is that of the figures shown."""
    adopted = design.adopted
    for labels, with_margin in ((TARGET_HEADINGS, False), (_WITH_MARGINS, True)):
        for target, figure in adopted.figures.items():
            amount = rounded_adopted(target, figure, with_margin=with_margin)
            yield labels[target], _Value(amount.value, amount.decimals or 0) if amount else UNKNOWN
    yield "Margins", sentences.margins_in_words(adopted.margins)
    yield "Based on", BASIS_LABELS[adopted.basis]


def _estimate(design: ComparedDesign) -> _Column:
    for target, key in KEYS.items():
        value, figure = design.figures.estimate[key], design.adopted.figures[target]
        shown = None if value is None else estimated_amount(target, value)
        if figure.basis == "parent":
            shown = rounded_adopted(target, figure)
        yield TARGET_HEADINGS[target], _Value(shown.value, shown.decimals or 0) if shown else UNKNOWN
        label = Message("interval_heading", "{quantity}, 90 % interval", quantity=LABELS[target])
        yield label, sentences.span(target, *design.intervals[key])


def _weight_study(design: ComparedDesign) -> _Column:
    figures = design.figures
    for group, weight_t in figures.groups_t.items():
        yield sentences.with_unit(GROUP_LABELS[group], "t"), _Value(weight_t, 1)
    if design.margins:
        yield "Deadweight, from the loads (t)", _Value(figures.deadweight_t, 1)


def _particulars(design: ComparedDesign) -> _Column:
    yield "Ship type", SHIP_TYPES[design.ship_type].label
    for name, field in FIELDS.items():
        value = design.figures.particulars.get(name)
        yield (
            field.heading,
            f"{value:.0f}" if value and name in IDENTIFIERS else _Value(value, field.decimals),
        )


def _items(names: list[str], design: ComparedDesign) -> _Column:
    for name in names:
        figures = design.figures.items.get(name, {})
        labels = {
            "weight_t": sentences.with_unit(name, "t"),
            "lcg_m": Message("item_lcg", "{item}, LCG (m)", item=name),
            "kg_m": Message("item_kg", "{item}, KG (m)", item=name),
        }
        yield from ((label, _Value(figures.get(key), _DECIMALS[key])) for key, label in labels.items())


_SECTIONS = {
    "Adopted": ("Quantity", _adopted),
    "Cross-check: the estimate": ("Quantity", _estimate),
    "Weight study": ("Quantity", _weight_study),
    "Particulars": ("Particular", _particulars),
}
