"""Entering a finished ship's inclining result, which makes the design a reference ship."""

import streamlit as st

from dashboard.components.blocks import show_blocks, show_table
from dashboard.components.inputs import KEPT, field_input, refusals
from dashboard.components.messages import bullets, escaped, guard
from dashboard.state.calculation import Calculation
from dashboard.state.database import services
from dashboard.state.open_design import open_design
from lightship.estimate.results import LABELS
from lightship.inclining import left_out, measured_results
from lightship.present.blocks import Block, Table
from lightship.present.inclining import inclining_table, limit_blocks
from warehouse.fields import FIELDS
from warehouse.messages import Message, in_sentence

_MEASURED = (*LABELS, "deadweight_t", "name", "imo", "year_built", "builder")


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
    against = st.text_input(
        "Lead ship, or the ship before her alteration",
        placeholder="A reference ship's name, IMO number or #id",
        help="The limits are checked against her. If this is empty, they are checked against a parent with "
        "the same dimensions, or else against the design.",
        key=f"inclined-{choices['inclinings']}-against",
        width=420,
        **KEPT,
    ).strip()
    table = inclining_table(assessment, measured_results(assessment, measured))
    if table.lines:
        show_table(table)
    with guard():
        show_blocks(limit_blocks(services().inclining.limits(assessment, measured, against)))
    if assumed := [in_sentence(FIELDS[name].label) for name in left_out(design)]:
        st.warning(
            f"These values are assumed, so they will not be stored: {', '.join(assumed)}. "
            "To store them, confirm them on the Estimate page."
        )
    if st.button("Add to the reference fleet", type="primary", disabled=bool(refused)) and not refused:
        entered = services().inclining.enter(assessment, measured, against=against)
        warnings = entered.added and entered.added.warnings
        choices["added"] = (entered.ship.get("name"), table, limit_blocks(entered.limits), warnings)
        st.rerun()


def _added(name: str, table: Table, limits: list[Block], warnings: list[Message]) -> None:
    st.success(escaped(f'"{name}" is now a reference ship. Recalibrate to use it in later estimates.'))
    show_table(table)
    show_blocks(limits)
    if warnings:
        st.warning(bullets(warnings))
    st.caption(
        "The ship's note records this estimate. On the Fleet page you can edit the ship, or undo this."
    )
    if st.button("Enter another result"):
        open_design().choices["inclined"] = None
        st.rerun()
