"""The totals of the weight study, with its groups, margins, charts and review."""

from collections.abc import Iterator

import streamlit as st

from dashboard.components.blocks import show_blocks, show_chart, show_table
from dashboard.components.messages import bullets, escaped
from dashboard.editor import controls
from dashboard.editor.answer import show_answer
from dashboard.state.calculation import Calculation
from dashboard.state.database import dark
from lightship.assessment import Assessment
from lightship.editing import switching
from lightship.present import charts
from lightship.present.blocks import Bullets
from lightship.present.items import study_notes
from lightship.present.totals import against_estimate, against_estimate_table, shares_table, totals_table
from warehouse.messages import Count, Text, joined

_MARGINS = {"weight_pct": "weight (%)", "lcg_m": "LCG, forward (m)", "kg_m": "KG (m)", "kg_pct": "KG (%)"}
_NO_FLAGS = "The review found nothing to check."


def headline(result: Calculation) -> None:
    figures, groups = st.columns([7, 3], gap="medium")
    with figures:
        show_answer(result)
        if result.valid:
            st.caption(escaped(joined(*_summary(result.valid))))
    if result.study and result.study.total:
        with groups:
            show_table(shares_table(result.study))


def _summary(assessment: Assessment) -> Iterator[Text]:
    if (calibration := assessment.estimate.calibration) and calibration.out_of_date:
        yield "The estimate's calibration is out of date."
    if study := assessment.study:
        yield from against_estimate(study)
        yield f"The review has {Count(len(study.flags), 'point')} to check." if study.flags else _NO_FLAGS


def totals(result: Calculation) -> None:
    study, assessment = result.study, result.assessment
    _margins()
    if not (study and study.total and assessment):
        st.info("The totals, the side view and the shares appear when the design has items and no errors.")
        return
    side, shares = st.columns([7, 3], gap="medium")
    show_blocks(filter(None, [totals_table(study), against_estimate_table(study)]))
    with side:
        st.markdown("##### Centres of gravity, before margins")
        show_chart(charts.side_view(study, assessment.estimate.particulars, dark=dark()), 230)
    with shares:
        st.markdown("##### Shares of the groups")
        show_chart(charts.group_shares(study, dark=dark()))


def _margins() -> None:
    mark, hint = controls.assumed_mark("margins")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for key, label in _MARGINS.items():
            controls.number(f"Margin on {label}{mark}", ("margins", key), _margin(key), help=hint, width=220)


def _margin(key: str) -> controls.Change:
    return lambda data, typed: switching.with_margin(data, key, typed)


def review(result: Calculation) -> None:
    if not (study := result.study):
        st.info("The review appears when the design has items or a deadweight plan, and no errors.")
        return
    if study.flags:
        st.warning(bullets(flag.message for flag in study.flags))
    else:
        st.success(_NO_FLAGS)
    lists = [
        Bullets("Warnings about the estimate", [*study.design.warnings, *study.estimate_warnings]),
        Bullets("Assumptions and notes", study_notes(study)),
    ]
    show_blocks(one for one in lists if one.texts)
