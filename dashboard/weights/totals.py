"""The totals of the weight study, with its groups, margins, uncertainty and review."""

from collections.abc import Iterator

import polars as pl
import streamlit as st

from dashboard.components.blocks import show_blocks, show_chart
from dashboard.components.grids import show_grid
from dashboard.components.inputs import number_column
from dashboard.components.messages import bullets, escaped
from dashboard.editor import controls
from dashboard.editor.answer import show_answer
from dashboard.editor.confidence import choose_confidence
from dashboard.state.calculation import Calculation
from dashboard.state.database import dark
from lightship.assessment import Assessment
from lightship.editing import switching
from lightship.present import charts
from lightship.present.blocks import Bullets
from lightship.present.items import study_notes
from lightship.present.totals import against_estimate, against_estimate_table, totals_table
from lightship.present.uncertainty import SOURCE_LABELS, confidence_table, uncertainty_blocks
from lightship.study.results import Study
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
        show_blocks(filter(None, [against_estimate_table(study)]))
    else:
        st.info("The totals and their uncertainty appear when the design has items and no errors.")
    if study:
        _notes(study)


def _uncertainty(assessment: Assessment, study: Study) -> None:
    if (uncertainty := study.uncertainty) is None:
        return
    show_blocks(uncertainty_blocks(assessment))
    if (panel := st.expander("The uncertainty of each item", key="item-doubts", on_change="rerun")).open:
        rows = pl.DataFrame(
            {
                "item": [row.name for row in study.items],
                "weight": [row.weight_t for row in study.items],
                "pct": uncertainty.item_pct,
                "source": [SOURCE_LABELS[source] for source in uncertainty.sources],
            }
        )
        figures = {"weight": number_column("Weight (t)", 1), "pct": number_column("± (%)", 1)}
        with panel:
            largest_first = rows.sort(-pl.col("weight").abs() * pl.col("pct"))
            show_grid(largest_first, {"item": "Item", **figures, "source": "Uncertainty is"})
    show_blocks(filter(None, [confidence_table(assessment)]))


def _margins() -> None:
    mark, hint = controls.assumed_mark("margins")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for key, label in _MARGINS.items():
            controls.number(f"Margin on {label}{mark}", ("margins", key), _margin(key), help=hint, width=150)
        choose_confidence(width=110)


def _margin(key: str) -> controls.Change:
    return lambda data, typed: switching.with_margin(data, key, typed)


def _notes(study: Study) -> None:
    lists = [
        Bullets("Warnings about the estimate", [*study.design.warnings, *study.estimate_warnings]),
        Bullets("Assumptions and notes", study_notes(study)),
    ]
    show_blocks(one for one in lists if one.texts)
