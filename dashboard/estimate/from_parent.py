"""The known differences between the parent ship and the design."""

import streamlit as st

from dashboard.editor import controls
from dashboard.state.calculation import Calculation
from dashboard.state.open_design import open_design
from lightship.editing.draft import DesignData, appended, unused_name, with_value
from lightship.present.totals import GROUP_LABELS

_KEY = "differences"
_FIGURES = {"weight_t": "Added (t)", "lcg_m": "LCG (m)", "kg_m": "KG (m)"}


def from_parent(result: Calculation) -> None:
    """The differences stay in sight while they have an error, and after the parent is removed."""
    if not open_design().data.keys() & {"parent", _KEY}:
        return
    st.markdown("##### Known differences from the parent ship")
    with st.container():
        if (items := open_design().data.get("items")) and not any("from_parent" in item for item in items):
            st.info(
                "The sum of the items is adopted. A difference changes the estimate, but it does not "
                "change the items: after an edit here, match them to the estimate on the Weights page."
            )
    _differences()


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
