"""The way from the parent ship to the design: the known differences, and the steps."""

import streamlit as st

from dashboard.components.blocks import show_blocks, show_table
from dashboard.editor import controls
from dashboard.state.calculation import Calculation
from dashboard.state.open_design import open_design
from lightship.editing.draft import DesignData, appended, unused_name, with_value
from lightship.present.blocks import Table
from lightship.present.parent import parent_blocks
from lightship.present.totals import GROUP_LABELS

_KEY = "differences"
_FIGURES = {"weight_t": "Added (t)", "lcg_m": "LCG (m)", "kg_m": "KG (m)"}


def from_parent(result: Calculation) -> None:
    """The differences stay in sight while they have an error, and after the parent is removed."""
    if not open_design().data.keys() & {"parent", _KEY}:
        return
    st.markdown("##### From the parent ship to the design")
    with st.container():
        if (items := open_design().data.get("items")) and not any("from_parent" in item for item in items):
            st.info(
                "These steps give the estimate, but the sum of the items is adopted. A difference does not "
                "change the items: after an edit here, match them to the estimate on the Weights page."
            )
    _differences()
    for block in parent_blocks(result.assessment.estimate) if result.assessment else ():
        if isinstance(block, Table):
            show_table(block)  # its title is above the differences
        else:
            show_blocks([block])


def _differences() -> None:
    rows = open_design().data.get(_KEY, [])
    with st.container(gap="xxsmall"):
        for index in range(len(rows)):
            _row(index)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        controls.action("Add a known difference", _with_new)
        st.caption(
            "For something that is removed, type a negative weight."
            if rows
            else "Such as a crane or a larger engine, which the parent does not have."
        )


def _row(index: int) -> None:
    path, labelled = (_KEY, index), {"label_visibility": "collapsed" if index else "visible"}
    name, group, *figures, last = st.columns([8, 5, 3, 3, 3, 2], gap="xsmall", vertical_alignment="bottom")
    with name:
        controls.text("Known difference", (*path, "name"), None, **labelled)
    with group:
        controls.select("Group", (*path, "group"), GROUP_LABELS, None, **labelled)
    for column, (key, label) in zip(figures, _FIGURES.items(), strict=True):
        with column:
            controls.number(label, (*path, key), None, **labelled)
    with last:
        controls.action(
            "Delete", lambda data: _without(data, index), key=f"delete-difference-{index}", type="tertiary"
        )


def _with_new(data: DesignData) -> DesignData:
    name = unused_name("New difference", [one.get("name") for one in data.get(_KEY, [])])
    return appended(data, (_KEY,), {"name": name, "group": "outfit", "weight_t": 0.0})


def _without(data: DesignData, index: int) -> DesignData:
    data = with_value(data, (_KEY, index), None)
    return data if data[_KEY] else with_value(data, (_KEY,), None)
