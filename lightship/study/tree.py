"""The weight tree: subtotals by the items' codes, under the four weight groups."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from lightship.design.item_codes import code_order, code_paths
from lightship.design.numberings import NODE_NAMES
from lightship.design.schema import GROUPS, WeightGroup, WeightTree
from lightship.mass import Mass, sum_masses
from lightship.study.item_rows import ItemRow


@dataclass(frozen=True, kw_only=True)
class TreeNode(Mass):
    """A subtotal. A weight group is a node of level 0, without a code."""

    group: WeightGroup
    code: str
    name: str  # empty if the design does not name it
    level: int
    share_pct: float  # of the total before margins
    own_items: tuple[int, ...]  # those that have exactly its code, as indices into Study.items
    items: tuple[int, ...]  # its own, and then those of its children
    children: tuple["TreeNode", ...]

    def walk(self) -> Iterator["TreeNode"]:
        """Itself, and all the nodes below it, each before its children."""
        yield self
        for child in self.children:
            yield from child.walk()

    def to_dict(self, half_widths_t: Iterator[float] | None = None) -> dict[str, Any]:
        """`half_widths_t` are the uncertainties of the nodes, in the order of `walk`."""
        doubt = {"uncertainty_t": next(half_widths_t, None) if half_widths_t else None}
        about = {"group": self.group, "code": self.code, "name": self.name, "level": self.level}
        counts = {"share_pct": self.share_pct, "item_count": len(self.items), "items": list(self.own_items)}
        children = [child.to_dict(half_widths_t) for child in self.children]
        return about | Mass(*self.figures).to_dict() | counts | doubt | {"children": children}


def build_tree(rows: Sequence[ItemRow], settings: WeightTree, total_t: float) -> list[TreeNode]:
    """A node for each group that has items."""
    paths = code_paths({row.code for row in rows}, settings.numbering) | {"": ()}
    names = NODE_NAMES.get(settings.numbering, {}) | settings.names
    own: dict[tuple[str, ...], list[int]] = defaultdict(list)  # by the group and the codes below it
    for index, row in enumerate(rows):
        own[row.group, *paths[row.code]].append(index)
    below: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for path in own:
        for end in range(1, len(path)):
            below[path[:end]].add(path[end])

    def node(group: WeightGroup, *codes: str) -> TreeNode:
        ordered = sorted(below.get((group, *codes), ()), key=lambda code: (code_order(code), code))
        children = tuple(node(group, *codes, code) for code in ordered)
        own_items = tuple(own.get((group, *codes), ()))
        items = (*own_items, *(index for child in children for index in child.items))
        # Not from its children: one that a removal brings to zero has a moment, but no centre.
        mass = sum_masses([rows[index] for index in items])
        return TreeNode(
            *mass.figures,
            group=group,
            code=codes[-1] if codes else "",
            name=names.get(codes[-1], "") if codes else "",
            level=len(codes),
            share_pct=100 * mass.weight_t / total_t if total_t else 0.0,
            own_items=own_items,
            items=items,
            children=children,
        )

    return [node(group) for group in GROUPS if (group,) in own or (group,) in below]
