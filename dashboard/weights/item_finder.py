"""Choosing the items to look at: by their place in the weight tree, by words, and by page."""

from typing import NamedTuple

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.editor import controls
from dashboard.state.open_design import open_design
from lightship.design.item_codes import NUMBERINGS
from lightship.editing.draft import value_at
from lightship.editing.finding import found_items
from lightship.present.totals import GROUP_LABELS
from lightship.present.tree import node_label, tree_table
from lightship.study.results import Study
from lightship.study.tree import TreeNode

NODE, WORDS, _PAGE = "item-node", "item-words", "item-page"  # among the view choices
PAGE_ITEMS = 500
_MOST_NODES = 1500
_ALL = ":"  # a node is chosen as "group:code"


class Found(NamedTuple):
    indices: list[int]  # of all the items that were found
    page: list[int]
    group: str  # of the chosen node; empty for all items
    code: str


def find_items(study: Study | None) -> Found:
    """Draws its inputs into the present container, which is a row."""
    data, labels = open_design().data, _node_labels(study)
    group, _, code = controls.pick("Group or code", NODE, labels, width=250).partition(":")
    options = open_design().choice(WORDS, "")
    words = st.text_input("Search", placeholder="Search", label_visibility="collapsed", width=170, **options)
    indices = found_items(data["items"], group, code, words, value_at(data, ("weight_tree", "numbering")))
    first = 0
    if len(indices) > PAGE_ITEMS:
        if open_design().choices.get("item-paged") != (group, code, words):
            open_design().choices |= {"item-paged": (group, code, words), _PAGE: 0}
        pages = {
            start: f"{start + 1:,}–{min(start + PAGE_ITEMS, len(indices)):,}"
            for start in range(0, len(indices), PAGE_ITEMS)
        }
        first = controls.pick("Items shown", _PAGE, pages, width=160)
    return Found(indices, indices[first : first + PAGE_ITEMS], group, code)


def chosen_place() -> tuple[str, str]:
    """The group and the code of the chosen node."""
    group, _, code = open_design().choices.get(NODE, _ALL).partition(":")
    return group, code


def _node_labels(study: Study | None) -> dict[str, str]:
    """While the design has an error there is no tree, so the last one is kept."""
    choices = open_design().choices
    if study:
        nodes = [node for group in study.tree for node in group.walk()]
        upper = {id(node) for node in sorted(nodes, key=lambda node: node.level)[:_MOST_NODES]}
        chosen = chosen_place()
        choices["item-nodes"] = {
            f"{node.group}:{node.code}": _option(node)
            for node in nodes
            if id(node) in upper or (node.group == chosen[0] and node.code.startswith(chosen[1] or ":"))
        }
    groups = {f"{group}:": label for group, label in GROUP_LABELS.items()}
    return {_ALL: "All items"} | choices.get("item-nodes", groups)


def _option(node: TreeNode) -> str:
    """The browser tells options apart by their labels, and one code can be in two groups."""
    if not node.level:
        return GROUP_LABELS[node.group]
    return "\u2002" * node.level + f"{node_label(node)} · {node.group}"


def show_subtotals(study: Study | None, found: Found) -> None:
    """The levels below the chosen node, and the settings of the tree."""
    nodes = [node for group in (study.tree if study else ()) for node in group.walk()]
    chosen = [node for node in nodes if (node.group, node.code) == (found.group, found.code)]
    if study and (table := tree_table(study, chosen, most=200)):
        show_table(table)
    else:
        st.info("The subtotals appear when the design has no errors.")
    with st.container(horizontal=True):
        controls.select(
            "Numbering of the codes",
            ("weight_tree", "numbering"),
            NUMBERINGS,
            optional=True,
            placeholder="Own, as the codes show it",
            width=320,
        )
        if found.code:
            hint = chosen[0].name if chosen else None
            controls.text(
                "Name of this code", ("weight_tree", "names", found.code), placeholder=hint, width=320
            )
