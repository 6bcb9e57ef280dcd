"""Which items depend on which, and an order in which they can be calculated."""

from collections.abc import Sequence
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from lightship.design.formula_inputs import needs_steel
from lightship.design.hints import suggest
from lightship.design.labels import group_term, key_term
from lightship.design.schema import GROUPS, CentreRule, Item
from lightship.mass import Axis
from warehouse.errors import InputError
from warehouse.messages import Message

Leader = int | str  # the index of an item, or a group
_MOST_COMPARED = 100_000  # names, for spelling hints, which are slow


class CircleError(InputError):
    """Items that depend on each other."""


class Links:
    """The links between the items of one design. Its work grows only in proportion to their number."""

    def __init__(self, items: Sequence[Item]) -> None:
        self._items, self._compared = items, 0

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, item in enumerate(self._items):
            found.setdefault(item.name, []).append(index)
        return found

    @cached_property
    def _by_group(self) -> dict[str, list[int]]:
        return {group: [n for n, item in enumerate(self._items) if item.group == group] for group in GROUPS}

    def members(self, leader: Leader) -> list[int]:
        return self._by_group[leader] if isinstance(leader, str) else [leader]

    def named(self, name: str) -> Leader:
        """The item of that name, or else the group."""
        found = self._by_name.get(name, [])
        if len(found) == 1:
            return found[0]
        if found:
            template = '{count} items are called "{name}". Give each its own name.'
            raise InputError(Message("item_name_twice", template, count=len(found), name=name))
        if name not in GROUPS:
            self._compared += len(self._by_name)
            fix = suggest(name, [*self._by_name, *GROUPS]) if self._compared <= _MOST_COMPARED else None
            raise InputError(
                Message("unknown_item", 'There is no item or group "{name}".', name=name, fix=fix)
            )
        if not self._by_group[name]:
            template = "The {group:lower} group has no items. Add one, or name another group or item."
            raise InputError(Message("empty_group", template, group=group_term(name)))
        return name

    def leader(self, item: Item, axis: Axis | None = None) -> Leader | None:
        """From which it takes its weight or, with an axis, that centre."""
        if axis:
            rule = getattr(item, axis)
            follows = type(rule) is CentreRule and rule.item
            return self.named(follows) if follows else None
        if item.of:
            return self.named(item.of)
        return "steel" if any(map(needs_steel, item.all_methods)) else None

    def calculation_order(self, axis: Axis | None = None) -> list[int]:
        """Indices, each after those that it follows. A circle is refused."""
        leaders = [self.leader(item, axis) for item in self._items]
        graph: dict[Leader, list[Leader]] = {n: [one] for n, one in enumerate(leaders) if one is not None}
        for group in {one for one in leaders if isinstance(one, str)}:
            graph[group] = [index for index in self.members(group) if index in graph]
        try:
            ordered = [
                n for n in TopologicalSorter(graph).static_order() if isinstance(n, int) and n in graph
            ]
        except CycleError as error:
            raise CircleError(self._circle(error.args[1], axis)) from None
        return [*(index for index, leader in enumerate(leaders) if leader is None), *ordered]

    def _circle(self, nodes: list[Leader], axis: Axis | None) -> Message:
        names = [self._items[index].name for index in reversed(nodes[1:]) if isinstance(index, int)]
        pairs = pairwise([*names, names[0]])
        return Message(
            "circle",
            "The items depend on each other in a circle: {links}. Give one of them its own {quantity:lower}, "
            "or move it out of the group that it follows.",
            links=[Message("follows", '"{name}" follows "{other}"', name=a, other=b) for a, b in pairs],
            quantity=key_term(axis or "weight_t"),
        )
