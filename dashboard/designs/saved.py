"""The saved designs with their revisions."""

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.components.messages import escaped
from dashboard.designs.results import show_results
from dashboard.state.calculation import Calculation
from dashboard.state.database import services
from dashboard.state.open_design import from_saved, open_design
from lightship.formatting import local_time
from lightship.present.blocks import Line, Table, number


def saved_designs(result: Calculation) -> None:
    designs = services().saved
    latest = designs.latest()
    if not latest:
        st.info("No design is saved yet. Press Save to save the open design. Every revision is kept.")
        return
    listed, chosen = st.columns(2, gap="medium")
    with listed:
        lines = [
            Line([one.name, local_time(one.created_at), one.note, number(one.revision, 0)]) for one in latest
        ]
        show_table(Table("Saved designs", ["Design", "Last saved", "Note", "Revisions"], lines))
    names, open_name = [record.name for record in latest], open_design().draft.origin.name
    options = open_design().choice("saved-design", open_name if open_name in names else names[0], names)
    with chosen:
        name = st.selectbox("Revisions of", names, **options)
        records = {record.revision: record for record in reversed(designs.revisions(name))}
        for record in records.values():
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(
                    f"**Revision {record.revision}** · {local_time(record.created_at)} "
                    f"{escaped(record.note)}",
                    width="stretch",
                )
                if st.button("Open", key=f"open-revision-{record.revision}"):
                    open_design().open(from_saved(name, record.revision))
                    st.switch_page("views/estimate.py")
    with listed:
        options = open_design().choice(f"results-of-{name}-{len(records)}", len(records), records)
        revision = st.selectbox(
            escaped(f"Results of {name}"), records, format_func="Revision {}".format, **options
        )
        show_results(records[revision], result.references)
