"""A file that stays uploaded while another page is shown."""

from typing import Any

import streamlit as st

from dashboard.components.messages import escaped
from dashboard.components.reading_options import forget_options, options_of
from dashboard.state.session import clear_form, form_key
from lightship.load_preview import Upload
from warehouse.reading.limits import MB, MOST_FILE_BYTES


def file_chooser(label: str, **options: Any) -> Any:
    """With the size limit of a table. The server takes much larger files, for the sake of backups."""
    return st.file_uploader(label, max_upload_size=MOST_FILE_BYTES // MB, **options)


def kept_upload(slot: str, label: str) -> Upload | None:
    """The uploaded file with its reading options, or None while the file chooser is shown."""
    if slot not in st.session_state:
        if file := file_chooser(label, key=form_key(slot)):
            st.session_state[slot] = file.name, file.getvalue()
            st.rerun()
        return None
    name, content = st.session_state[slot]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{escaped(name)}**", width="content")
        if st.button("Choose another file", type="tertiary"):
            drop_upload(slot)
            st.rerun()
    return Upload(name, content, options_of(slot))


def drop_upload(slot: str) -> None:
    del st.session_state[slot]
    clear_form(slot)
    forget_options(slot)
