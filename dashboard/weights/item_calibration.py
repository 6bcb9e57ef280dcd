"""The calibration that brings the calculated items to the estimate: what it is, and matching it again."""

import streamlit as st

from dashboard.components.messages import escaped
from dashboard.editor.controls import action
from dashboard.state.calculation import Calculation
from dashboard.state.database import services
from dashboard.state.open_design import open_design
from lightship.editing.draft import with_value
from lightship.study.item_calibration import is_calculated
from warehouse.messages import Message

_KEY = "item_calibration"


def item_calibration(result: Calculation) -> None:
    study = result.study
    if not study or not any(map(is_calculated, study.design.items)):
        return
    calibration = study.item_calibration
    words = Message("items_as_published", "The calculated items are not matched to the estimate.")
    if calibration:
        words = Message(
            "item_calibration_shown",
            "{name}: the calculated items are multiplied by {factor:.3f}, and moved by {kg:+.2f} m in KG "
            "and {lcg:+.2f} m in LCG. Without this, the total is {total:,.1f} t. Given values never change.",
            name=calibration.name,
            factor=calibration.weight_factor,
            kg=calibration.kg_m,
            lcg=calibration.lcg_m,
            total=study.uncalibrated.weight_t,
        )
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="item-calibration"):
        st.markdown(escaped(words), width="stretch")
        action(
            "Match again" if calibration else "Match to the estimate",
            lambda _: services().designs.matched_to_estimate(study.design).to_dict(),
            help="Calculates the factor and the shifts that bring the sum of the items to the estimate.",
        )
        if _KEY in open_design().data:
            action("Remove the calibration", lambda data: with_value(data, (_KEY,), None))
