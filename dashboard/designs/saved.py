"""The saved designs with their revisions, and designs side by side."""

from collections.abc import Callable

import streamlit as st

from dashboard.components.blocks import show_text_table
from dashboard.components.messages import escaped, guard
from dashboard.editor.start_menu import example_titles
from dashboard.state.calculation import Calculation
from dashboard.state.database import store
from dashboard.state.open_design import from_saved, open_design
from lightship.assessment import Assessment
from lightship.design.schema import Design
from lightship.design.sources import example_designs, read_design
from lightship.design.validation import design_from_dict, parse_design
from lightship.formatting import local_time
from lightship.present.comparison import side_by_side
from lightship.present.study_text import TextTable
from warehouse.store import DesignRecord

_OPEN, _MOST_COMPARED = "The open design", 5


def saved_designs() -> None:
    latest = store().designs()
    if not latest:
        st.info("No design is saved yet. Press Save to save the open design. Every revision is kept.")
        return
    listed, chosen = st.columns(2, gap="medium")
    with listed:
        rows = [
            [record.name, local_time(record.created_at), record.note, str(record.revision)]
            for record in latest
        ]
        show_text_table(
            TextTable("Saved designs", ["Design", "Last saved", "Note", "Revisions"], rows, left=3)
        )
    names, open_name = [record.name for record in latest], open_design().draft.origin.name
    options = open_design().choice("saved-design", open_name if open_name in names else names[0], names)
    with chosen:
        name = st.selectbox("Revisions of", names, **options)
        for record in reversed(store().design_revisions(name)):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(
                    f"**Revision {record.revision}** · {local_time(record.created_at)} "
                    f"{escaped(record.note)}",
                    width="stretch",
                )
                if st.button("Open", key=f"open-revision-{record.revision}"):
                    open_design().open(from_saved(name, record.revision))
                    st.switch_page("views/estimate.py")


def compare(result: Calculation) -> None:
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
    tables = side_by_side(designs, differences_only=only) if len(designs) > 1 else []
    with st.container(key="side-by-side"):
        for table in tables:
            show_text_table(table)
    if tables:
        st.caption("All designs are calculated with the same calibration.")
    else:
        st.info(
            "No figure differs. " * (len(designs) > 1) + "Add another design or revision above to compare."
        )


def _sources() -> dict[str, Callable[[], Design]]:
    database = store()
    with database.session():
        records = [
            one for latest in database.designs() for one in database.design_revisions(latest.name)[::-1]
        ]

    def saved(record: DesignRecord) -> Callable[[], Design]:
        return lambda: parse_design(record.toml, record.name)

    def example(name: str) -> Callable[[], Design]:
        return lambda: read_design(example_designs()[name])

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
