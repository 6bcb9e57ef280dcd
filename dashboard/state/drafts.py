"""Unsaved work is written to a file at every edit, so that it outlasts a reload and a restart.

A tab writes only files that it made. One that opens a draft, by a reload too, continues in a copy of it.
So no tab can overwrite another's work, even if it is a duplicate with the same address.
"""

from contextlib import suppress
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.components.messages import escaped
from dashboard.state.open_design import Draft, OpenDesign, Origin, open_design
from lightship.services.opening import Services
from lightship.services.saved_designs import DraftFolder, DraftRecord
from warehouse.errors import InputError, StoreError
from warehouse.messages import Message

OFFER = "offer_drafts"  # in the session: the design that the tab began with, while drafts are offered
TYPED_FILE = "typed-file"  # among the view choices: the design file's text, typed but not applied
_ORIGIN = ("data", "text", "example", "name", "revision", "latest")


def folder() -> DraftFolder:
    return Services().saved.drafts


def restore() -> None:
    """In a new tab, open the draft that the address names."""
    if "open_design" in st.session_state:
        return
    if "draft" in st.query_params:
        try:
            record = folder().read(st.query_params["draft"])
        except InputError as error:
            st.warning(escaped(error.problems[0]))
        else:
            draft = _draft(record)
            before = [Draft(draft.origin.data, draft.origin, draft.origin.text)] if draft.changed else []
            st.session_state["open_design"] = OpenDesign(draft, before)
            _continue(record)
            return
    st.session_state[OFFER] = open_design().draft


@st.fragment(run_every="1h")
def wake_after_restart() -> None:
    """A browser that reconnects draws its page again only if the page has a timed fragment.

    Without that, the first edit after a restart would come before the draft is open, and be dropped.
    """


def open_draft(draft_id: str) -> None:
    record = folder().read(draft_id)
    open_design().open(_draft(record))
    _continue(record)


def _draft(record: DraftRecord) -> Draft:
    content = record.content
    known = {key: value for key, value in content.get("origin", {}).items() if key in _ORIGIN}
    return Draft(content["data"], Origin(known.pop("data", {}), **known), content.get("text", ""))


def _continue(record: DraftRecord) -> None:
    """The original leaves the list once this tab has its copy, unless another tab is working on it."""
    if typed := record.content.get("typed"):
        open_design().choices[TYPED_FILE] = typed
    if keep() is None and not in_another_tab(record):
        folder().mark_continued(record.id)


def in_another_tab(record: DraftRecord) -> bool:
    tab = str(record.content.get("tab"))
    return tab != _this_tab() and runtime.exists() and runtime.get_instance().is_active_session(tab)


def _this_tab() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def keep() -> Message | None:
    """Bring the open design's file up to date, or remove it once all is saved. Returns why it could not."""
    draft, drafts = open_design().draft, folder()
    origin, typed = draft.origin, open_design().choices.get(TYPED_FILE)
    if not (draft.unsaved or typed):
        if origin.kept_as:
            with suppress(StoreError):
                drafts.discard(origin.kept_as)
            origin.kept_as = ""
        return None
    content: dict[str, Any] = {"data": draft.data, "text": draft.text, "typed": typed, "tab": _this_tab()}
    content["origin"] = {key: getattr(origin, key) for key in _ORIGIN}
    draft_id = origin.kept_as or drafts.new_id()
    if st.session_state.get("draft_kept") == (draft_id, content) and drafts.is_listed(draft_id):
        return None
    try:
        drafts.write(draft_id, content)
    except StoreError as error:
        return Message(
            "draft_not_kept",
            "Your unsaved changes will be lost if you reload or close this page. "
            "Download the design file to keep them. {reason}",
            reason=error.problems[0],
        )
    origin.kept_as, st.session_state["draft_kept"] = draft_id, (draft_id, content)
    return None
