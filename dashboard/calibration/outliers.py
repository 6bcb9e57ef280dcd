"""The error of each ship, the outliers and the influential ships, and excluding one."""

import polars as pl
import streamlit as st

from dashboard.calibration import selection
from dashboard.components.fits import show_errors
from dashboard.components.inputs import KEPT
from dashboard.components.messages import escaped, guard
from dashboard.components.ship_picker import choose_ship, show_exclusion
from dashboard.state.database import fleet
from lightship.calibration import Calibration
from lightship.present.calibration import influence_sentence, outlier_sentence, outliers_of
from lightship.present.fits import with_remarks
from regressions import model_ids
from warehouse.filters import filter_ships


def show(active: Calibration) -> None:
    shown = selection.choose(active)
    if not shown.ranking:
        return
    details = shown.choose_model("Errors of", [score.model for score in shown.ranking], model_ids.DEFAULT)
    outliers = outliers_of(shown.calibration.report, shown.target, shown.ship_type)
    if details.fit:
        influential = details.fit.influential
    else:
        influential = shown.calibration.influential_ships(shown.target, shown.ship_type)
    sentences = outlier_sentence(outliers), influence_sentence(influential, all_fits=not details.fit)
    st.markdown("  \n".join(map(escaped, sentences)))
    ships = with_remarks(details.held_out, fleet(), outliers, influential)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        show_errors(ships, shown.target, {"remark": "Remark"}, tallest=10)
    with right.container(border=True), guard():
        _show_exclusion(ships.filter("usable"))


def _show_exclusion(ships: pl.DataFrame) -> None:
    st.caption("Exclude a ship if its figures are wrong or it is not comparable, never to improve a score.")
    if text := st.text_input("Find a ship to exclude", key="exclude_search", **KEPT).strip():
        ships = ships.join(
            filter_ships(fleet(), search=text), on="ship_id", how="semi", maintain_order="left"
        )
    if (ship_id := choose_ship(ships, "exclude_ship")) is not None:
        show_exclusion(ship_id, ships.filter(ship_id=ship_id)["name"].item())
