"""Designs and revisions, compared side by side."""

from collections.abc import Callable

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.messages import guard
from dashboard.editor.download_menu import XLSX
from dashboard.state.calculation import Calculation
from dashboard.state.database import services
from dashboard.state.open_design import example_titles, from_example, open_design
from dashboard.state.session import remembered
from lightship.assessment import Assessment
from lightship.comparison import DesignComparison, compare_designs
from lightship.design.schema import Design
from lightship.design.validation import design_from_dict, parse_design
from lightship.present.comparison import comparison_tables
from lightship.present.item_changes import changes_workbook
from lightship.services.saved_designs import DesignRecord
from regressions.formulas.catalogue import own_definitions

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
    comparison = _comparison({label: sources[label] for label in labels}, result)
    tables = comparison_tables(comparison, differences_only=only) if comparison else []
    with st.container(key="side-by-side"):
        for table in tables:
            show_table(table, titled=True)
    if comparison and (changes := comparison.changes) and changes.items:
        st.download_button(
            "Download every change (xlsx)",
            lambda: changes_workbook(changes),
            "changes.xlsx",
            XLSX,
            on_click="ignore",
        )
    if tables:
        st.caption("All designs are calculated with the same calibration.")
    elif comparison:
        st.info("These designs have the same figures. Choose another design or revision above.")
    else:
        st.info("Choose another design or revision above.")


def _comparison(sources: dict[str, Callable[[], Design]], result: Calculation) -> DesignComparison | None:
    """None if fewer than two can be calculated. Long lists of items are slow, so the results are kept."""
    references, designs = result.references, dict[str, Assessment]()
    state = references.calibration_id, references.calibrations, services().fleet.digest(), own_definitions()
    for position, (label, design) in enumerate(sources.items()):
        with guard():
            designs[label] = (result.valid if label == _OPEN else None) or remembered(
                f"compared-{position}",
                (label, state, open_design().data if label == _OPEN else None),
                lambda design=design: references.assess(design()),  # type: ignore[misc]
            )
    if len(designs) < 2:
        return None
    # The designs are held too, so that no other can get their ids.
    asked = [(label, id(one)) for label, one in designs.items()]
    return remembered("comparison", asked, lambda: (designs, compare_designs(designs)))[1]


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
