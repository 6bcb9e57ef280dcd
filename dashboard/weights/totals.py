"""The totals of the weight study, with its groups, margins, uncertainty and review."""

from collections.abc import Iterator
from functools import partial

import polars as pl
import streamlit as st

from dashboard.components.blocks import show_blocks, show_chart, show_table
from dashboard.components.grids import show_grid
from dashboard.components.inputs import number_column
from dashboard.components.layout import fold
from dashboard.components.messages import bullets, escaped
from dashboard.editor import controls
from dashboard.editor.answer import show_answer
from dashboard.editor.confidence import choose_confidence
from dashboard.state.calculation import Calculation
from dashboard.state.database import dark
from lightship.assessment import Assessment
from lightship.editing import switching
from lightship.present import charts
from lightship.present.blocks import Block, Bullets
from lightship.present.items import study_notes
from lightship.present.totals import against_estimate, against_estimate_table, totals_table
from lightship.present.uncertainty import SOURCE_LABELS, confidence_table, uncertainty_blocks
from lightship.study.results import Study
from lightship.study.uncertainty import Uncertainty
from warehouse.messages import Count, Text, joined

_MARGINS = {"weight_pct": "weight (%)", "lcg_m": "LCG, forward (m)", "kg_m": "KG (m)", "kg_pct": "KG (%)"}
_NO_FLAGS = "The review found nothing to check."


def headline(result: Calculation) -> None:
    show_answer(result)
    if result.valid:
        st.caption(escaped(joined(*_summary(result.valid))))


def _summary(assessment: Assessment) -> Iterator[Text]:
    if (calibration := assessment.estimate.calibration) and calibration.out_of_date:
        yield "The estimate's calibration is out of date."
    if study := assessment.study:
        if not assessment.adopted.weight.estimated:  # otherwise the card says that the items follow it
            yield from against_estimate(study)
        yield (
            f"The review has {Count(len(study.flags), 'point')} to check, under Totals and uncertainty."
            if study.flags
            else _NO_FLAGS
        )


def totals(result: Calculation) -> None:
    """The margins and the review serve a design without items too."""
    study, assessment = result.study, result.valid
    _margins()
    if study and study.flags:
        st.warning(bullets(flag.message for flag in study.flags))
    if study and study.total and assessment:
        show_blocks(filter(None, [totals_table(study)]))
        show_chart(charts.group_shares(study, dark=dark()))
        _uncertainty(assessment, study)
        if compared := against_estimate_table(study):
            fold("The items beside the estimate", lambda: show_table(compared))
    else:
        st.info("The totals and their uncertainty appear when the design has items and no errors.")
    if study:
        _notes(study)


def _uncertainty(assessment: Assessment, study: Study) -> None:
    if (uncertainty := study.uncertainty) is None:
        return
    *leading, subtotals = uncertainty_blocks(assessment)
    show_blocks(filter(None, [*leading, confidence_table(assessment)]))
    fold("The uncertainty of each subtotal and item", lambda: _each_part(subtotals, study, uncertainty))


def _each_part(subtotals: Block, study: Study, uncertainty: Uncertainty) -> None:
    show_blocks([subtotals])
    rows = pl.DataFrame(
        {
            "item": [row.name for row in study.items],
            "weight": [row.weight_t for row in study.items],
            "pct": uncertainty.item_pct,
            "source": [SOURCE_LABELS[source] for source in uncertainty.sources],
        }
    )
    figures = {"weight": number_column("Weight (t)", 1), "pct": number_column("± (%)", 1)}
    largest_first = rows.sort(-pl.col("weight").abs() * pl.col("pct"))
    show_grid(largest_first, {"item": "Item", **figures, "source": "Uncertainty is"})


def _margins() -> None:
    mark, hint = controls.assumed_mark("margins")
    with st.grid(5, min_column_width=130, vertical_alignment="bottom"):
        for key, label in _MARGINS.items():
            controls.number(f"Margin on {label}{mark}", ("margins", key), _margin(key), help=hint)
        choose_confidence()


def _margin(key: str) -> controls.Change:
    return lambda data, typed: switching.with_margin(data, key, typed)


def _notes(study: Study) -> None:
    lists = [
        Bullets("Warnings about the estimate", [*study.design.warnings, *study.estimate_warnings]),
        Bullets("Assumptions and notes", study_notes(study)),
    ]
    for one in lists:
        if one.texts:
            fold(str(one.title), partial(show_blocks, [Bullets("", one.texts)]))
