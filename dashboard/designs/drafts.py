"""The drafts of unsaved work: offered in a new tab, and listed on the Designs page."""

from typing import Literal

import streamlit as st

from dashboard.components.messages import escaped, guard
from dashboard.state import drafts
from dashboard.state.open_design import open_design
from lightship.formatting import local_time
from lightship.present.charts.palette import shortened
from lightship.services.saved_designs import MOST_DRAFTS, DraftRecord
from warehouse.messages import Count


def offer_drafts() -> None:
    """Until the user answers, or edits or opens a design."""
    if st.session_state.get(drafts.OFFER) is not open_design().draft:
        return
    waiting = [record for record in drafts.folder().listed() if not drafts.in_another_tab(record)]
    if not waiting:
        del st.session_state[drafts.OFFER]
        return
    more = f" The Designs page lists {Count(len(waiting), 'draft')}." if waiting[1:] else ""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.info(f"You have unsaved work: {_described(waiting[0])}.{more}")
        _offer_opening("Continue with it", waiting[0], "primary")
        st.button("Not now", on_click=st.session_state.pop, args=[drafts.OFFER, None])


def list_drafts() -> None:
    records = drafts.folder().listed()
    st.markdown("##### Drafts")
    st.caption(
        f"{'' if records else 'There are no drafts. '}Every design with unsaved changes is kept as a draft, "
        f"until you save or discard it. The {MOST_DRAFTS} most recent drafts are kept, and older ones are "
        "removed. A backup does not include them."
    )
    for record in records:
        with st.container(horizontal=True, vertical_alignment="center", width=900):
            st.markdown(_described(record), width="stretch")
            if record.id == open_design().draft.origin.kept_as:
                st.caption("Open in this tab", width="content")
                continue
            if elsewhere := drafts.in_another_tab(record):
                st.caption("Used in another tab", width="content")
            _offer_opening("Open a copy" if elsewhere else "Open", record)
            with st.popover("Discard", key=f"discard-menu-{record.id}"), guard():
                if st.button("Discard this draft for good", key=f"discard-{record.id}"):
                    drafts.folder().discard(record.id)
                    st.rerun()


def _offer_opening(
    label: str, record: DraftRecord, kind: Literal["primary", "secondary"] = "secondary"
) -> None:
    if st.button(label, key=f"draft-{kind}-{record.id}", type=kind):
        with guard():
            drafts.open_draft(record.id)
            st.switch_page("views/estimate.py")


def _described(record: DraftRecord) -> str:
    """With the main dimensions, because the drafts of one design share its name."""
    data, origin = record.content["data"], record.content.get("origin", {})
    sizes = [data.get(key) for key in ("lpp_m", "beam_m", "depth_m")]
    facts = [f"edited {local_time(record.edited_at)}"]
    if origin.get("name"):
        facts.insert(0, f'from revision {origin["revision"]} of "{origin["name"]}"')
    if all(isinstance(size, int | float) for size in sizes):
        facts.insert(0, " × ".join(f"{size:g}" for size in sizes) + " m")
    name = shortened(str(data.get("name") or "Unnamed design"), 80)
    return f"**{escaped(name)}**, {escaped(', '.join(facts))}"
