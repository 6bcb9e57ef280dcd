"""The stored calibrations: list, activate and compare."""

import polars as pl
import streamlit as st

from dashboard.calibration import choosing
from dashboard.calibration.accuracy import choose_target
from dashboard.calibration.words import calibration_name, without_ids
from dashboard.components.grids import show_grid
from dashboard.components.inputs import KEPT, number_column
from dashboard.components.layout import open_section
from dashboard.components.messages import done
from dashboard.fleet.fits import signed_column
from dashboard.state.database import store
from lightship.calibration import Calibration, ScorePair, all_calibrations, compare, scope_label
from lightship.formatting import local_time

_COMPARED = {"ships": ("Ships", 0), "error_pct": ("Error (%)", 1), "coverage_pct": ("In interval (%)", 0)}


def show() -> None:
    known = {one.id: one for one in all_calibrations(store())[::-1]}
    columns = {
        "id": st.column_config.NumberColumn("Number", format="%d", width=70),
        **{title: title for title in ("Label", "State", "Made", "Choices")},
        "ships": number_column("Ships"),
        "version": "Lightship version",
    }
    show_grid(pl.DataFrame(map(_row, known.values())), columns, tallest=6)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = _choose("Calibration", known, 0)
        activate = st.button("Activate", disabled=chosen.record.active, key=f"activate_{chosen.id}")
        st.button("Start from its choices", on_click=_start_from, args=[chosen])
    if activate:
        store().activate_calibration(chosen.id)
        done(f"Calibration {chosen.id} is now the active one: estimates use it.")
    st.subheader("Compare")
    if len(known) < 2:
        st.caption("After the next recalibration, two can be set side by side here.")
        return
    with st.container(horizontal=True):
        first, second = _choose("First", known, 1), _choose("Second", known, 0)
        target = choose_target("compare_target", width=240)
    _show_comparison([row for row in compare(first, second) if row.target == target])


def _row(calibration: Calibration) -> dict[str, object]:
    record = calibration.record
    freshness = "out of date" if calibration.out_of_date else "up to date"
    return vars(record) | {
        "Label": record.label,
        "State": f"Active, {freshness}" if record.active else freshness.capitalize(),
        "Made": local_time(record.created_at),
        "Choices": without_ids(calibration.settings.describe()),
    }


def _choose(label: str, known: dict[int, Calibration], index: int) -> Calibration:
    names, key = {n: calibration_name(one) for n, one in known.items()}, f"version_{label}_{len(known)}"
    return known[st.selectbox(label, list(known), index, names.__getitem__, key=key, width=340, **KEPT)]


def _start_from(calibration: Calibration) -> None:
    choosing.start_from(calibration.settings)
    open_section("calibration", choosing.SECTION)


def _show_comparison(differences: list[ScorePair]) -> None:
    if not differences:
        st.info("Neither calibration could test this figure.")
        return
    rows: dict[str, list[object]] = {"scope": [scope_label(row.scope) for row in differences]}
    columns: dict[str, object] = {"scope": "Ships scored"}
    for name, (title, decimals) in _COMPARED.items():
        for side in ("first", "second"):
            rows[f"{name}_{side}"] = [getattr(getattr(row, side), name, None) for row in differences]
            columns[f"{name}_{side}"] = number_column(f"{title}, {side}", decimals)
    change = pl.col("error_pct_second").cast(pl.Float64) - pl.col("error_pct_first").cast(pl.Float64)
    columns["change"] = signed_column("Change in error")
    st.caption("Each is scored on its own ships, so a lower error may only mean easier ships.")
    show_grid(pl.DataFrame(rows).with_columns(change=change), columns, tallest=25)
