"""The design file as text, for the keys that have no input."""

import streamlit as st

from dashboard.components.messages import escaped
from dashboard.editor.save_menu import draft_text
from dashboard.state.calculation import Calculation
from dashboard.state.drafts import TYPED_FILE
from dashboard.state.open_design import open_design
from lightship.design.validation import parse_design
from warehouse.errors import InputError

_MOST_ITEMS = 2000


def design_file(result: Calculation) -> None:
    opened = open_design()
    pending = TYPED_FILE in opened.choices
    if (count := len(opened.data.get("items", ()))) > _MOST_ITEMS and not pending:
        st.info(
            f"With {count:,} items, the text is too long to edit here. Download the design file, edit it, "
            "and open it again under Start from."
        )
        return
    text = opened.choices[TYPED_FILE] if pending else draft_text(result)
    with st.container(horizontal=True, vertical_alignment="center"):
        apply = st.button("Apply the text", type="primary")
        if st.button("Discard", disabled=not pending):
            del opened.choices[TYPED_FILE]
            st.rerun()
        st.caption(
            ":orange[**Not applied yet.** The text will replace the whole design.]"
            if pending
            else "Your comments in this text are lost when you edit the design anywhere else."
        )
    with st.container():
        if apply and pending:
            _apply(text)
    options = opened.bind("design-text", text, lambda typed: opened.choices.update({TYPED_FILE: typed}))
    st.text_area("Design file", height=520, label_visibility="collapsed", **options)


def _apply(text: str) -> None:
    try:
        open_design().edit(parse_design(text).to_dict(), text)
    except InputError as error:
        st.error(escaped(str(error)))  # worded as in the terminal, which names the keys of the file
        return
    del open_design().choices[TYPED_FILE]
    st.rerun()
