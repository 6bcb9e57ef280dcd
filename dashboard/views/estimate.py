"""The Estimate page: the adopted figures, the particulars, and the explanation. style.css arranges them."""

import streamlit as st

from dashboard.components.layout import show_sections
from dashboard.components.messages import escaped, guard
from dashboard.editor.answer import show_answer, show_cards
from dashboard.editor.toolbar import toolbar
from dashboard.estimate import headline, sections
from dashboard.estimate.from_parent import from_parent
from dashboard.estimate.particulars_form import particulars_form
from dashboard.state import recalibration
from dashboard.state.calculation import current_calculation
from lightship.present import sentences
from lightship.present.blocks import Headline

head = st.container()
with st.container(key="estimate-page"):
    top, inputs, outputs = st.container(), st.container(key="particulars", gap="xsmall"), st.container()
progress, cards = top.empty(), top.container()
early: list[Headline] = []


def show_early(figures: Headline) -> None:
    early.append(figures)
    with cards:
        show_cards(figures)


result = current_calculation(show_early)
with cards, guard():
    show_answer(result, cards=not early)
with top, guard():
    headline.alerts(result)
with head:
    toolbar(result)
with inputs:
    particulars_form(result)
with outputs.container(gap="xsmall"), guard():
    from_parent(result)
with outputs.container(gap="xsmall"), guard():
    headline.basis(result)
if result.assessment:
    found, fleet = result.assessment, result.references.fleet
    with outputs.container(gap="xxsmall"):
        with st.container(gap="xsmall"):
            headline.estimate_as_cross_check(found)
        show_sections(
            "estimate",
            {
                "Why this weight": lambda: sections.why_this_weight(found),
                "Among the ships": lambda: sections.among_ships(found, fleet),
                "Centres": lambda: sections.centres(found, fleet),
                "Methods": lambda: sections.methods(found),
            },
        )
        st.caption(escaped(sentences.calibration_used(found.estimate.calibration)))
recalibration.watch(progress)
