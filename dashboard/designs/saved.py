"""The saved designs with their revisions, and the drafts."""

import streamlit as st

from dashboard.components.blocks import show_chart
from dashboard.components.grids import show_scrolled
from dashboard.components.messages import escaped, guard
from dashboard.designs.drafts import list_drafts
from dashboard.designs.results import show_results
from dashboard.state.calculation import Calculation
from dashboard.state.database import dark, services
from dashboard.state.history import baseline_key, chosen_history
from dashboard.state.open_design import from_saved, open_design
from lightship.formatting import local_time
from lightship.present.blocks import Line, Table, number
from lightship.present.charts.weight_history import weight_over_revisions
from lightship.present.weight_history import TITLE, history_table, history_verdict
from lightship.services.saved_designs import DesignRecord

_TALLEST = 12  # lines


def saved_designs(result: Calculation) -> None:
    with st.container(), guard():
        if latest := services().saved.latest():
            _saved(latest, result)
        else:
            st.info("No design is saved yet. Press Save to save the open design. Every revision is kept.")
    list_drafts()


def _saved(latest: list[DesignRecord], result: Calculation) -> None:
    lines = [
        Line([one.name, local_time(one.created_at), one.note, number(one.revision, 0)]) for one in latest
    ]
    show_scrolled(Table("Saved designs", ["Design", "Last saved", "Note", "Revisions"], lines), _TALLEST)
    names, open_name = [record.name for record in latest], open_design().draft.origin.name
    with st.container(horizontal=True, vertical_alignment="bottom"):
        options = open_design().choice("saved-design", open_name if open_name in names else names[0], names)
        name = st.selectbox("Design", names, width=280, **options)
        records = {record.revision: record for record in reversed(services().saved.revisions(name))}
        options = open_design().choice(f"results-of-{name}-{len(records)}", len(records), records)
        revision = st.selectbox(
            "Revision", records, format_func=lambda one: _described(records[one]), width=320, **options
        )
        if st.button("Open", key="open-revision", type="primary"):
            open_design().open(from_saved(name, revision))
            st.switch_page("views/estimate.py")
    show_results(records[revision], result.references)
    if len(records) > 1:
        _weight_control(name)


def _described(record: DesignRecord) -> str:
    return " · ".join(filter(None, (str(record.revision), local_time(record.created_at), record.note)))


def _weight_control(name: str) -> None:
    st.markdown(f"##### {TITLE}")
    history = chosen_history(name)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(escaped(history_verdict(history)), width="stretch")
        st.selectbox(
            "Baseline",
            [0, *history.weighed],
            format_func=lambda one: f"Revision {one}" if one else "First with a margin",
            help="Its weight with margin is the budget. A report that you download uses it too.",
            width=190,
            **open_design().choice(baseline_key(name), 0, [0, *history.weighed]),
        )
    show_chart(weight_over_revisions(history, dark=dark()))
    show_scrolled(history_table(history), _TALLEST)
