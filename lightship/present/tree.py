"""The weight tree: the subtotals of the items' codes."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lightship.design.labels import group_term
from lightship.mass import Mass, sum_masses
from lightship.present.blocks import Line, Number, Table, number
from lightship.present.totals import BEFORE_MARGINS, mass_figures, mass_headings
from warehouse.messages import Message, Text

if TYPE_CHECKING:
    from lightship.study.results import Study
    from lightship.study.tree import TreeNode

MOST_LINES = 70  # a page
_UNCERTAINTY = "± is the half-width of the 90 % interval of the weight."


def node_label(node: "TreeNode") -> Text:
    """Such as "230 Propulsion units"."""
    return f"{node.code} {node.name}".strip() if node.level else group_term(node.group)


def worth_showing(node: "TreeNode") -> bool:
    """A subtotal of one item, or a nameless one that only repeats the next, says nothing."""
    repeats = len(node.children) == 1 and not (node.own_items or node.name)
    return not node.level or (len(node.items) > 1 and not repeats)


def tree_table(study: "Study", nodes: "list[TreeNode] | None" = None, most: int = MOST_LINES) -> Table | None:
    """These nodes, or the groups, with as many whole levels below them as fit. None without items."""
    if (total := study.total) is None:
        return None
    tops = nodes or study.tree
    first, last = tops[0].level, _last_level(tops, most)
    parts = [part for top in tops for part in _parts(study, top, last)]
    if not nodes:
        parts.append((BEFORE_MARGINS, first, total, tuple(range(len(study.items)))))
    members = [indices for *_, indices in parts]
    widths_t = study.uncertainty.half_widths_t(members) if study.uncertainty else [0.0] * len(parts)
    lines = [
        Line(
            [
                label,
                number(len(indices), 0),
                *mass_figures(mass, total, moments=False),
                number(100 * mass.weight_t / total.weight_t if total.weight_t else None),
                _plus_minus(half_width_t, mass),
            ],
            "sum" if level == first else "plain",
            indent=level - first,
        )
        for (label, level, mass, indices), half_width_t in zip(parts, widths_t, strict=True)
    ]
    headings = ["Group and code", "Items", *mass_headings(total, moments=False), "Share (%)", "± (%)"]
    return Table("Weight tree", headings, lines, notes=[_UNCERTAINTY])


def _last_level(tops: "list[TreeNode]", most: int) -> int:
    counts = Counter(node.level for top in tops for node in top.walk())
    level, lines = tops[0].level, len(tops)
    while counts[level + 1] and (lines := lines + counts[level + 1]) <= most:
        level += 1
    return level


def _parts(study: "Study", node: "TreeNode", last: int) -> Iterator[tuple[Text, int, Mass, tuple[int, ...]]]:
    """With a line for a node's own items, so that the lines below it add up to it."""
    yield node_label(node), node.level, node, node.items
    if node.level == last or not node.children:
        return
    for child in node.children:
        yield from _parts(study, child, last)
    if own := node.own_items:
        label = Message("own_items", "Other items of {code}", code=node.code) if node.level else "No code"
        yield label, node.level + 1, sum_masses(study.items[index] for index in own), own


def _plus_minus(half_width_t: float, mass: Mass) -> Number:
    return number(100 * half_width_t / abs(mass.weight_t) if mass.weight_t else None)
