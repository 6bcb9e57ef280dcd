"""Where evidence is missing, and where the bundled ships come from."""

import streamlit as st

from dashboard.components.blocks import show_table
from dashboard.state.database import fleet
from lightship.fleet_coverage import coverage_by_type
from lightship.present.fleet import coverage_table
from warehouse.ship_types import OTHER, SHIP_TYPES

_CREDIT = """
The bundled figures are model-transcribed from the source named with each ship, and were not confirmed with
the yards.

| Source | Gives | Limits |
|---|---|---|
| The Royal Institution of Naval Architects, *Significant Ships* and *Significant Small Ships* | Stated \
weights of merchant, offshore and small ships | Leans toward novel ships; has some misprints |
| Russian Maritime Register of Shipping | Weights as displacement less deadweight; most fishing vessels, \
reefers and AHTS | Rule length stands for Lpp; sisters differ by 5–25 %; a fishing vessel's depth may be to \
its upper deck |
| IATTC, IOTC, WCPFC and FFA registers | Dimensions, wells and power of tuna seiners | No weights, and \
seldom Lpp |
| Ægir, and stability booklets quoted in public repositories | Trawlers, and nearly all the centres | The \
booklets are second-hand |
| Five design reports of the Universidade da Coruña | The design studies, the itemised weights, and the \
centres of Jocay | The studies were made with the formulas under test |

The depths of cruise ships and ferries are not all to the same deck.
"""


def show() -> None:
    table = coverage_by_type(fleet())
    total = table.drop("ship_type").sum().row(0, named=True)
    unweighed = [SHIP_TYPES[name].plural for name in table.filter(weighed=0)["ship_type"] if name != OTHER]
    st.markdown(
        f"Of {total['built']:,} built ships, **{total['weighed']:,}** have a lightship weight, "
        f"**{total['with_kg']:,}** a KG, **{total['with_lcg']:,}** an LCG and **{total['with_groups']:,}** "
        "group weights."
        + f" No weight is known for **{', '.join(unweighed)}**."
        * bool(unweighed and total["weighed"])
    )
    show_table(coverage_table(table))
    st.subheader("Sources and limits of the bundled fleet")
    st.markdown(_CREDIT)
