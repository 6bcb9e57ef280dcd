"""The tabs below the estimate, which explain it and compare it with other ships and other methods."""

import polars as pl
import streamlit as st

from dashboard.components.blocks import show_blocks, show_chart, show_table
from dashboard.components.messages import escaped
from dashboard.estimate.headline import centre_notes
from dashboard.state.database import dark
from dashboard.state.open_design import open_design
from lightship.assessment import Assessment
from lightship.estimate.centre_ratios import RATIO_LABELS
from lightship.present import charts, references
from lightship.present.blocks import Paragraph
from lightship.present.charts.explanation import waterfall
from lightship.present.estimate import methods_table
from lightship.present.explanation import explanation_blocks
from warehouse.fixes import LOAD_SHIPS


def why_this_weight(assessment: Assessment) -> None:
    """The response is drawn only on request, because a second chart would slow every edit."""
    if assessment.explanation:
        show_chart(waterfall(assessment.explanation, dark=dark()))
    blocks = explanation_blocks(assessment)
    show_blocks(blocks or [Paragraph("There is no estimate to explain. Give the main dimensions.")])
    if st.toggle("Show the response to L, B and D", **open_design().choice("response", False)):
        show_chart(charts.response(assessment.estimate, dark=dark()))
        st.caption(
            "One dimension changes and the other two are fixed. Capacity and power change with the hull."
        )


def among_ships(assessment: Assessment, fleet: pl.DataFrame) -> None:
    show_chart(charts.among_ships(assessment, fleet, dark=dark()), 320)
    if table := references.similar_ships_table(assessment):
        show_table(table)
    else:
        st.info(escaped(references.NO_SIMILAR_SHIPS.replace(fix=LOAD_SHIPS)))


def centres(assessment: Assessment, fleet: pl.DataFrame) -> None:
    ratios = {one.name: one for one in assessment.centres}
    decks = [name for name in ("KG/Du", "KG/D") if name in ratios]
    deck = decks[0]
    if len(decks) > 1:
        deck = st.radio(
            "Deck", decks, format_func=RATIO_LABELS.__getitem__, horizontal=True, label_visibility="collapsed"
        )
    shown = [ratios[deck], ratios["LCG/Lpp"]]
    for one in shown:
        st.markdown(escaped(references.centre_verdict(one)))
    centre_notes(assessment, adopted=False)  # those of an adopted centre are under the cards
    show_chart(charts.centre_ratios(assessment, fleet, deck, dark=dark()), 340)
    if table := references.centre_ratios_table(shown):
        show_table(table)


def methods(assessment: Assessment) -> None:
    show_chart(charts.method_values(assessment, dark=dark()))
    show_table(methods_table(assessment))
