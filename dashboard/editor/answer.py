"""The adopted weight, KG and LCG, with which every design page leads."""

from dataclasses import replace

import streamlit as st

from dashboard.components.blocks import show_headline
from dashboard.components.messages import bullets, show_error
from dashboard.state.calculation import Calculation
from dashboard.state.open_design import open_design
from lightship.present.adopted import adopted_headline
from lightship.present.blocks import Headline

_MEANINGS = {
    "lightship_t": "The adopted weight, before its margin.",
    "lightship_kg_m": "The adopted KG above the baseline, before its margin.",
    "lightship_lcg_m": "The adopted LCG forward of the aft perpendicular, before its margin.",
}


def show_answer(result: Calculation, *, cards: bool = True) -> None:
    """The figures with their basis, and the design's errors. Without `cards`, the page has drawn those."""
    if cards and result.assessment:
        headline = adopted_headline(result.assessment)
        if result.error and open_design().data.get("items"):
            headline = Headline([replace(card, marks=["Estimate, not the items"]) for card in headline.cards])
        show_cards(headline)
    flags = result.study.flags if result.study else []
    # The rest of the review is on its own tab, but a change of type is made far from it.
    if misfits := [flag.message for flag in flags if flag.message.code == "item_for_other_type"]:
        st.warning(bullets(misfits))
    if result.error:
        show_error(result.error)
        st.caption("What you typed is kept. Correct it, or press Undo, to see the adopted figures again.")


def show_cards(headline: Headline) -> None:
    show_headline(headline, "adopted", _MEANINGS)
