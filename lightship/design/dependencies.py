"""Which items depend on which, and an order in which they can be calculated."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from lightship.design.formula_inputs import needs_steel
from lightship.design.hints import suggest
from lightship.design.labels import group_term, key_term
from lightship.design.schema import GROUPS, CentreRule, Item
from lightship.mass import Axis
from warehouse.errors import InputError
from warehouse.messages import Message


class CircleError(InputError):
    """Items that depend on each other."""


def named(items: Sequence[Item], name: str) -> list[int]:
    """The index of the item of that name, or those of the group's items."""
    found = [index for index, item in enumerate(items) if item.name == name]
    if not found and name in GROUPS:
        if members := in_group(items, name):
            return members
        raise InputError(
            Message(
                "empty_group",
                "The {group:lower} group has no items. Add one, or name another group or item.",
                group=group_term(name),
            )
        )
    if len(found) > 1:
        raise InputError(
            Message(
                "item_name_twice",
                '{count} items are called "{name}". Give each its own name.',
                count=len(found),
                name=name,
            )
        )
    if not found:
        names = [*(item.name for item in items), *GROUPS]
        raise InputError(
            Message(
                "unknown_item", 'There is no item or group "{name}".', name=name, fix=suggest(name, names)
            )
        )
    return found


def in_group(items: Sequence[Item], group: str) -> list[int]:
    return [index for index, item in enumerate(items) if item.group == group]


def followed(items: Sequence[Item], item: Item, axis: Axis | None = None) -> list[int]:
    """The items from which this one takes its weight or, with an axis, that centre."""
    if axis:
        rule = getattr(item, axis)
        return named(items, rule.item) if isinstance(rule, CentreRule) and rule.item else []
    if item.of:
        return named(items, item.of)
    return in_group(items, "steel") if any(map(needs_steel, item.all_methods)) else []


def calculation_order(items: Sequence[Item], axis: Axis | None = None) -> list[int]:
    """Indices, each after those that it follows. A circle is refused."""
    graph = {index: followed(items, item, axis) for index, item in enumerate(items)}
    try:
        return list(TopologicalSorter(graph).static_order())
    except CycleError as error:
        names = [items[index].name for index in reversed(error.args[1])]
        message = Message(
            "circle",
            "The items depend on each other in a circle: {links}. Give one of them its own {quantity:lower}, "
            "or move it out of the group that it follows.",
            links=[
                Message("follows", '"{name}" follows "{other}"', name=a, other=b) for a, b in pairwise(names)
            ],
            quantity=key_term(axis or "weight_t"),
        )
        raise CircleError(message) from None
