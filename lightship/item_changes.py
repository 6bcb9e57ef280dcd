"""What was added, removed, changed or moved between two lists of items, and the effect of each.

An effect on a centre is the change of the item's moment about the first design's centre, divided by the
second design's weight. So the effects add up exactly to the whole change, in any order.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from math import fsum
from typing import Any, NamedTuple

from lightship.design.schema import GROUPS
from lightship.mass import Mass, sum_masses
from lightship.study.item_rows import ItemRow

WEIGHING = ("added", "removed", "changed", "moved")  # the kinds of change that have an effect
_CENTRES = ("kg_m", "lcg_m")
_DIGITS = 6  # a gram and a micrometre: smaller differences are the error of the arithmetic


class Effect(NamedTuple):
    """On the whole ship, before margins. None for a centre that one of the designs does not have."""

    weight_t: float
    kg_m: float | None
    lcg_m: float | None


class ItemChange(NamedTuple):
    before: ItemRow | None
    after: ItemRow | None
    kinds: tuple[str, ...]  # of WEIGHING, and renamed, recoded or regrouped
    effect: Effect

    @property
    def item(self) -> ItemRow:
        """As it is now, or as it was if it is removed."""
        item = self.after or self.before
        assert item is not None
        return item

    def to_dict(self) -> dict[str, Any]:
        before, after = (_described(one) for one in (self.before, self.after))
        return {"kinds": list(self.kinds), "before": before, "after": after, "effect": self.effect._asdict()}


@dataclass(frozen=True)
class ItemChanges:
    items: list[ItemChange]  # the largest effect first
    unchanged: int
    by_kind: dict[str, Effect]  # an item that is changed and moved has a part in both
    by_group: dict[str, Effect]
    total: Effect

    def count(self, kind: str) -> int:
        return sum(kind in one.kinds for one in self.items)

    def to_dict(self) -> dict[str, Any]:
        return {
            "total": self.total._asdict(),
            "by_group": {group: one._asdict() for group, one in self.by_group.items()},
            "by_kind": {
                kind: {"items": self.count(kind), **one._asdict()} for kind, one in self.by_kind.items()
            },
            "unchanged": self.unchanged,
            "items": [one.to_dict() for one in self.items],
        }


def item_changes(first: Sequence[ItemRow], second: Sequence[ItemRow]) -> ItemChanges:
    """From the first list to the second."""
    levers = _Levers(sum_masses(first), sum_masses(second))
    changes, unchanged = [], 0
    by_kind, by_group = defaultdict[str, list[Effect]](list), defaultdict[str, list[Effect]](list)
    for before, after in _pairs(first, second):
        if not (kinds := _kinds(before, after)):
            unchanged += 1
            continue
        parts = []
        for item, sign in ((before, -1), (after, 1)):
            if item:
                parts.append(levers.effect(sign * item.weight_t, item))
                if kinds[0] in WEIGHING or "regrouped" in kinds:
                    by_group[item.group].append(parts[-1])
        effect = summed(parts)
        changes.append(ItemChange(before, after, kinds, effect))
        if before and after and kinds[:2] == ("changed", "moved"):
            # It is changed where it was, and then moved.
            of_weight = levers.effect(after.weight_t - before.weight_t, before if before.weight_t else after)
            by_kind["changed"].append(of_weight)
            by_kind["moved"].append(summed([effect, Effect(*(x and -x for x in of_weight))]))  # type: ignore[arg-type]
        elif kinds[0] in WEIGHING:
            by_kind[kinds[0]].append(effect)
    return ItemChanges(
        items=sorted(changes, key=lambda one: -levers.size(one.effect)),
        unchanged=unchanged,
        by_kind={kind: summed(by_kind[kind]) for kind in WEIGHING if kind in by_kind},
        by_group={group: summed(by_group[group]) for group in GROUPS if group in by_group},
        total=levers.total(),
    )


def summed(effects: Iterable[Effect]) -> Effect:
    """Of one effect or more."""
    weights, *centres = zip(*effects, strict=True)
    kg_m, lcg_m = (None if None in shifts else fsum(shifts) for shifts in centres)
    return Effect(fsum(weights), kg_m, lcg_m)


@dataclass(frozen=True)
class _Levers:
    first: Mass
    second: Mass

    def effect(self, weight_t: float, place: Mass) -> Effect:
        return Effect(weight_t, self._shift(weight_t, place, "kg_m"), self._shift(weight_t, place, "lcg_m"))

    def _shift(self, weight_t: float, place: Mass, axis: str) -> float | None:
        about = getattr(self.first, axis)
        if about is None or getattr(self.second, axis) is None:
            return None
        return weight_t * (getattr(place, axis) - about) / self.second.weight_t if weight_t else 0.0

    def total(self) -> Effect:
        ends = [(getattr(self.first, axis), getattr(self.second, axis)) for axis in _CENTRES]
        kg_m, lcg_m = (None if old is None or new is None else new - old for old, new in ends)
        return Effect(self.second.weight_t - self.first.weight_t, kg_m, lcg_m)

    def size(self, effect: Effect) -> float:
        """The largest share by which it changes the weight, the KG or the LCG."""
        wholes = self.first.weight_t, self.first.kg_m, self.first.lcg_m
        return max(abs((change or 0) / (whole or 1)) for change, whole in zip(effect, wholes, strict=True))


def _place(item: ItemRow) -> tuple[float | None, ...]:
    lcg_m, kg_m = item.lcg_m, item.kg_m
    return lcg_m and round(lcg_m, _DIGITS), kg_m and round(kg_m, _DIGITS), round(item.tcg_m or 0, _DIGITS)


def _weight(item: ItemRow) -> float:
    return round(item.weight_t, _DIGITS)


def _kinds(before: ItemRow | None, after: ItemRow | None) -> tuple[str, ...]:
    if before is None or after is None:
        return ("removed",) if before else ("added",)
    differs = {
        "changed": _weight(before) != _weight(after),
        "moved": _place(before) != _place(after),
        "renamed": before.name != after.name,
        "recoded": before.code != after.code,
        "regrouped": before.group != after.group,
    }
    return tuple(kind for kind, does in differs.items() if does)


def _pairs(
    first: Sequence[ItemRow], second: Sequence[ItemRow]
) -> list[tuple[ItemRow | None, ItemRow | None]]:
    """Each item with what became of it. The surest likeness is tried first; equals pair in their order."""
    counts = [Counter(item.code for item in items) for items in (first, second)]
    # A code that several items share is a branch of the tree, and does not tell them apart.
    own_codes = {code for code, count in counts[0].items() if code and count == counts[1][code] == 1}
    keys: list[Callable[[ItemRow], Hashable | None]] = [
        lambda one: (one.group, one.code, one.name, one.figures),
        lambda one: (one.group, one.code, one.name, _place(one)),
        lambda one: (one.group, one.code, one.name, _weight(one)),
        lambda one: (one.name, _weight(one), _place(one)),
        lambda one: (one.code, _weight(one), _place(one)) if one.code else None,
        lambda one: (one.group, one.code, one.name),
        lambda one: one.code if one.code in own_codes else None,
        lambda one: (one.group, one.name),
        lambda one: one.name,
        lambda one: (one.group, _weight(one), _place(one)) if one.weight_t and one.lcg_m else None,
    ]
    pairs: list[tuple[ItemRow | None, ItemRow | None]] = []
    old, new = dict(enumerate(first)), dict(enumerate(second))
    for key in keys:
        waiting = defaultdict[Hashable, deque[int]](deque)
        for index, item in old.items():
            waiting[key(item)].append(index)
        waiting.pop(None, None)
        for index, item in list(new.items()):
            if alike := waiting.get(key(item)):
                pairs.append((old.pop(alike.popleft()), new.pop(index)))
    return [*pairs, *((item, None) for item in old.values()), *((None, item) for item in new.values())]


def _described(item: ItemRow | None) -> dict[str, Any] | None:
    keys = ("name", "code", "group", "weight_t", "kg_m", "lcg_m", "tcg_m")
    return {key: getattr(item, key) for key in keys} if item else None
