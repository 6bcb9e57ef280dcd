"""Entering a finished ship's inclining result, which makes the design a reference ship."""

import streamlit as st

from dashboard.components.blocks import show_text_table
from dashboard.components.inputs import field_input, refusals
from dashboard.components.messages import bullets, escaped
from dashboard.state.calculation import Calculation
from dashboard.state.database import store
from dashboard.state.open_design import open_design
from lightship.assessment import Assessment
from lightship.estimate.results import LABELS
from lightship.formatting import UNKNOWN, estimated, fixed, number
from lightship.inclining import MeasuredResult, as_reference_ship, left_out, measured_results
from lightship.present import sentences
from lightship.present.study_text import TextTable
from warehouse.fields import FIELDS
from warehouse.messages import in_sentence

_MEASURED = (*LABELS, "deadweight_t", "name", "imo", "year_built", "builder")
_VERDICTS = {True: "Inside", False: "Outside", None: UNKNOWN}


def inclining_result(result: Calculation) -> None:
    if not (assessment := result.valid):
        st.warning("Correct the design's errors first. The Estimate and Weights pages show them.")
        return
    choices, origin, design = open_design().choices, open_design().draft.origin, assessment.design
    if choices.get("inclined") is not origin:  # another design gets an empty form
        choices |= {"inclined": origin, "inclinings": choices.get("inclinings", 0) + 1, "added": None}
    if choices["added"]:
        _added(*choices["added"])
        return
    st.caption(
        "After the inclining experiment, enter the measured values. The particulars are the open design's."
    )
    with st.grid(4), refusals() as refused:
        measured = {
            name: field_input(
                name,
                f"inclined-{choices['inclinings']}-{name}",
                design.ship.get(name) if name == "name" else None,
            )
            for name in _MEASURED
        }
    table = _against(assessment, measured_results(assessment, measured))
    if table.rows:
        show_text_table(table)
    if assumed := [in_sentence(FIELDS[name].label) for name in left_out(design)]:
        st.warning(
            f"These values are assumed, so they will not be stored: {', '.join(assumed)}. "
            "To store them, confirm them on the Estimate page."
        )
    if st.button("Add to the reference fleet", type="primary", disabled=bool(refused)) and not refused:
        ship = as_reference_ship(assessment, measured)
        choices["added"] = (ship.get("name"), table, store().add_ship(ship).warnings)
        st.rerun()


def _added(name: str, table: TextTable, warnings: list) -> None:
    st.success(escaped(f'"{name}" is now a reference ship. Recalibrate to use it in later estimates.'))
    show_text_table(table)
    if warnings:
        st.warning(bullets(warnings))
    st.caption(
        "The ship's note records this estimate. On the Fleet page you can edit the ship, or undo this."
    )
    if st.button("Enter another result"):
        open_design().choices["inclined"] = None
        st.rerun()


def _against(assessment: Assessment, found: list[MeasuredResult]) -> TextTable:
    rows = [
        [
            f"{LABELS[one.target]} ({FIELDS[one.target].unit})",
            number(one.target, one.measured),
            estimated(one.target, one.estimate),
            fixed(one.error_pct, sign="+"),
            sentences.interval(one.target, assessment.estimate.predictions[one.target]),
            _VERDICTS[one.inside],
            number(one.target, one.itemised),
            fixed(one.itemised_error_pct, sign="+"),
        ]
        for one in found
    ]
    headings = ["", "Measured", "Estimate", "Error (%)", "90 % interval", "Measured is"]
    return TextTable("Against the estimate", [*headings, "Itemised, with margins", "Error (%)"], rows)
