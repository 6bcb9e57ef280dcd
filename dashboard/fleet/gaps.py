"""Which data the fleet lacks, and where the bundled ships come from."""

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.state.database import fleet
from lightship.fleet_coverage import coverage_by_type
from lightship.present.blocks import Line, Table
from lightship.present.fleet import coverage_table
from warehouse.ship_types import OTHER, SHIP_TYPES

_TRANSCRIBED = (
    "An AI model transcribed the bundled figures from the source that is named with each ship. They were not "
    "confirmed with the shipyards. The depths of cruise ships and ferries are not all measured to the "
    "same deck. The publishers' terms for reusing the figures were not established."
)
_SOURCES = [
    (
        "The Royal Institution of Naval Architects: Significant Ships, and Significant Small Ships",
        "Stated weights of merchant, offshore and small ships",
        "It favours novel ships, and has some misprints.",
    ),
    (
        "Russian Maritime Register of Shipping",
        "Weights as displacement minus deadweight; most fishing vessels, reefers and AHTS vessels, and many "
        "older tugs and cargo ships",
        "The rule length is used as Lpp. Sister ships differ by 5 to 25 %. The depth of a ship with two "
        "decks may be to the upper one. Some displacements are outdated.",
    ),
    (
        "NGO Shipbreaking Platform, with Hyundai's list of deliveries and the SPRFMO record of vessels",
        "Weights at demolition",
        "Hyundai's ships were matched by name, year and type. SPRFMO's power may be in hp.",
    ),
    (
        "IATTC, IOTC, WCPFC and FFA registers",
        "Dimensions, fish wells and power of tuna seiners",
        "They give no weights, and seldom Lpp.",
    ),
    (
        "Ægir, and stability booklets quoted in public repositories",
        "Trawlers, and most of the centres",
        "The booklets are second-hand sources.",
    ),
    (
        "A Chinese ship design course, and a paper of the International Ship Stability Workshop",
        "The centres of four bulk carriers and an LPG tanker",
        "The ships are unnamed. The KG of two bulk carriers, 0.82 and 0.88 of the depth, is doubtful.",
    ),
    (
        "Five student design reports of the Universidade da Coruña",
        "The design studies, the itemised weights, and the centres of Jocay",
        "The design studies were calculated with the same formulas that Lightship tests.",
    ),
]


def show() -> None:
    table = coverage_by_type(fleet())
    total = table.drop("ship_type").sum().row(0, named=True)
    unweighed = [SHIP_TYPES[name].plural for name in table.filter(weighed=0)["ship_type"] if name != OTHER]
    summary = (
        f"Of {total['built']:,} built ships, **{total['weighed']:,}** have a lightship weight, "
        f"**{total['with_kg']:,}** a KG, **{total['with_lcg']:,}** an LCG and **{total['with_groups']:,}** "
        "group weights."
    )
    if unweighed and total["weighed"]:
        summary += f" No weight is known for **{', '.join(unweighed)}**."
    st.markdown(summary)
    show_table(coverage_table(table))
    st.subheader("Sources and limits of the bundled fleet")
    st.markdown(_TRANSCRIBED)
    show_table(Table("Sources", ["Source", "What it gives", "Limits"], [Line(row) for row in _SOURCES]))
