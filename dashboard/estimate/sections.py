"""The tabs below the estimate, which compare it with the reference ships and with the other methods."""

import polars as pl
import streamlit as st

from dashboard.components.blocks import show_chart, show_table
from dashboard.components.messages import escaped
from dashboard.editor.controls import ship_labels
from dashboard.state.database import dark
from dashboard.state.open_design import open_design
from lightship.assessment import Assessment
from lightship.estimate.centre_ratios import RATIO_LABELS
from lightship.estimate.parent_scaling import nearest_parent
from lightship.present import charts, references
from lightship.present.estimate import methods_table
from lightship.services.fleet import with_keys
from warehouse.fixes import LOAD_SHIPS


def among_ships(assessment: Assessment, fleet: pl.DataFrame) -> None:
    show_chart(charts.among_ships(assessment, fleet, dark=dark()), 320)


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
    show_chart(charts.centre_ratios(assessment, fleet, deck, dark=dark()), 340)
    if table := references.centre_ratios_table(shown):
        show_table(table)


def methods(assessment: Assessment) -> None:
    show_chart(charts.method_values(assessment, dark=dark()))
    show_table(methods_table(assessment))


def similar_ships(assessment: Assessment, fleet: pl.DataFrame) -> None:
    if table := references.similar_ships_table(assessment):
        show_table(table)
    else:
        st.info(escaped(references.NO_SIMILAR_SHIPS.replace(fix=LOAD_SHIPS)))
    _parent(assessment, with_keys(fleet).filter(pl.col("lightship_t").is_not_null()))


def _parent(assessment: Assessment, candidates: pl.DataFrame) -> None:
    if candidates.is_empty():
        return
    st.markdown("##### Scaled from a parent ship")
    default = nearest_parent(assessment.similar)
    nearest = candidates.filter(pl.col("ship_id").is_in([default.ship_id] if default else []))
    labels = ship_labels(candidates, "parent") | ship_labels(nearest, "nearest")
    st.selectbox(
        "Parent ship",
        labels,
        None,
        labels.__getitem__,
        placeholder="The most similar built ship, unless you choose another",
        label_visibility="collapsed",
        **open_design().choice("parent", None, {None, *labels}),
    )
    key = open_design().choices["parent"]
    parent = candidates.filter(pl.col("key") == key) if key else nearest
    if not parent.is_empty():
        show_table(references.parent_table(assessment.estimate, parent.row(0, named=True)))


def response(assessment: Assessment) -> None:
    show_chart(charts.response(assessment.estimate, dark=dark()))
    st.caption("One dimension changes and the other two are fixed. Capacity and power change with the hull.")
