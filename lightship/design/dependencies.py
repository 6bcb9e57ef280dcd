"""Which items depend on which, and an order in which they can be worked."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from lightship.design.diagnostics import suggest
from lightship.design.formula_inputs import needs_steel
from lightship.design.schema import GROUPS, CentreRule, Item
from lightship.mass import AXES, Axis
from warehouse.errors import InputError


class CircleError(InputError):
    """Items that depend on each other."""


def named(items: Sequence[Item], name: str) -> list[int]:
    """The index of the item of that name, or those of the group's items."""
    found = [index for index, item in enumerate(items) if item.name == name]
    if not found and name in GROUPS:
        if members := in_group(items, name):
            return members
        raise InputError(f"the {name} group has no items. Add one, or name something else.")
    if len(found) > 1:
        raise InputError(f'{len(found)} items are called "{name}". Rename all but one.')
    if not found:
        names = [*(item.name for item in items), *GROUPS]
        raise InputError(f'there is no item or group "{name}".{suggest(name, names)}')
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


def working_order(items: Sequence[Item], axis: Axis | None = None) -> list[int]:
    """Indices, each after those that it follows. A circle is refused."""
    graph = {index: followed(items, item, axis) for index, item in enumerate(items)}
    try:
        return list(TopologicalSorter(graph).static_order())
    except CycleError as error:
        circle = " follows ".join(f'"{items[index].name}"' for index in reversed(error.args[1]))
        what = AXES[axis] if axis else "weight"
        raise CircleError(
            f"the items depend on each other in a circle: {circle}. Give one of them its own {what}, "
            "or move it out of the group that it follows."
        ) from None
