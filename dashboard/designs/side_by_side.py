"""Designs and revisions, compared side by side."""

from collections.abc import Callable

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.messages import guard
from dashboard.state.calculation import Calculation
from dashboard.state.database import services
from dashboard.state.open_design import example_titles, from_example, open_design
from lightship.assessment import Assessment
from lightship.comparison import compare_designs
from lightship.design.schema import Design
from lightship.design.validation import design_from_dict, parse_design
from lightship.present.comparison import comparison_tables
from lightship.services.saved_designs import DesignRecord

_OPEN, _MOST_COMPARED = "The open design", 5


def side_by_side(result: Calculation) -> None:
    sources = _sources()
    choices = open_design().choices
    choices["compared"] = [
        label for label in choices.get("compared", _first_pair(sources)) if label in sources
    ]
    options = open_design().choice("compared")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        labels = st.multiselect("Designs or revisions", sources, max_selections=_MOST_COMPARED, **options)
        only = st.toggle("Differences only", **open_design().choice("differences-only", True))
    if len(labels) < 2:
        st.info("Choose two or more to see them side by side.")
        return
    designs: dict[str, Assessment] = {}
    for label in labels:
        with guard():
            designs[label] = result.references.assess(sources[label]())
    tables = comparison_tables(compare_designs(designs), differences_only=only) if len(designs) > 1 else []
    with st.container(key="side-by-side"):
        for table in tables:
            show_table(table, titled=True)
    if tables:
        st.caption("All designs are calculated with the same calibration.")
    elif len(designs) > 1:
        st.info("These designs have the same figures. Choose another design or revision above.")
    else:
        st.info("Choose another design or revision above.")


def _sources() -> dict[str, Callable[[], Design]]:
    database = services()
    with database.session():
        records = [
            one for latest in database.saved.latest() for one in database.saved.revisions(latest.name)[::-1]
        ]

    def saved(record: DesignRecord) -> Callable[[], Design]:
        return lambda: parse_design(record.toml, record.name)

    def example(name: str) -> Callable[[], Design]:
        return lambda: design_from_dict(from_example(name).data)

    return {
        _OPEN: lambda: design_from_dict(open_design().data, _OPEN),
        **{_label(record.name, record.revision): saved(record) for record in records},
        **{f"{title} (example)": example(name) for name, title in example_titles().items()},
    }


def _label(name: str, revision: int) -> str:
    return f"{name}, revision {revision}"


def _first_pair(sources: dict[str, Callable[[], Design]]) -> list[str]:
    """The open design, and the revision or example that it was changed from."""
    draft = open_design().draft
    origin = draft.origin
    before = _label(origin.name, (origin.revision or 0) - (not draft.changed))
    example = f"{example_titles().get(origin.example)} (example)"
    return [label for label in (before, example, _OPEN) if label in sources]
