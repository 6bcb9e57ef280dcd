"""The design file as text, for what the forms do not reach."""

import streamlit as st

from dashboard.components.messages import escaped
from dashboard.design.desk import desk
from dashboard.design.saving import draft_text
from dashboard.design.working import Worked
from lightship.design.validation import parse_design
from warehouse.errors import InputError

_TYPED = "typed-file"  # among the desk's choices, until it is applied or discarded


def design_file(result: Worked) -> None:
    open_desk = desk()
    pending = _TYPED in open_desk.choices
    text = open_desk.choices[_TYPED] if pending else draft_text(result)
    with st.container(horizontal=True, vertical_alignment="center"):
        apply = st.button("Apply the text", type="primary")
        if st.button("Discard", disabled=not pending):
            del open_desk.choices[_TYPED]
            st.rerun()
        st.caption(
            ":orange[**Not applied yet.** It will take the place of the whole design.]"
            if pending
            else "Your own comments are kept until the design is next edited in a form."
        )
    with st.container():
        if apply and pending:
            _apply(text)
    options = open_desk.bind("design-text", text, lambda typed: open_desk.choices.update({_TYPED: typed}))
    st.text_area("Design file", height=520, label_visibility="collapsed", **options)


def _apply(text: str) -> None:
    try:
        desk().edit(parse_design(text).to_dict(), text)
    except InputError as error:
        st.error(escaped(error))  # here the file's own keys are the right words
        return
    del desk().choices[_TYPED]
    st.rerun()
