"""Under the adopted figures on the Estimate page: their basis, risks and warnings."""

from itertools import chain

import streamlit as st

from dashboard.components.messages import bullets, escaped, show_notice
from dashboard.state import recalibration
from dashboard.state.calculation import CONFIDENCE, DEFAULT_CONFIDENCE_PCT, Calculation
from dashboard.state.open_design import open_design
from lightship.assessment import Assessment
from lightship.calibration import Calibration
from lightship.estimate.warnings import calibration_warnings
from lightship.present import sentences
from lightship.present.adopted import adopted_notes
from warehouse.messages import Message, joined

_CONFIDENCES_PCT = (50, 60, 70, 75, 80, 85, 90, 95, 98, 99)


def notes(result: Calculation) -> None:
    if (assessment := result.assessment) is None:
        return
    with st.container():
        if result.valid:
            _basis_and_risk(assessment)
    with st.container(gap="xsmall"):
        _warnings(assessment, result)
        if "notice" in st.session_state:
            show_notice()


def _basis_and_risk(assessment: Assessment) -> None:
    words, choice = st.container(key="accuracy").columns([7, 1])
    risk, texts = assessment.risk, adopted_notes(assessment)
    if not assessment.adopted.weight.estimated:
        said = joined(sentences.accuracy(assessment.estimate), *sentences.risks(risk))
        texts.append(Message("of_cross_check", "Cross-check by the estimate: {said}", said=said))
    words.markdown("  \n".join(map(escaped, texts)).replace(" %", "\N{NO-BREAK SPACE}%"))
    choice.selectbox(
        "Confidence",
        _CONFIDENCES_PCT,
        format_func="{} %".format,
        disabled=risk.margin_pct is None,
        **open_design().choice(CONFIDENCE, DEFAULT_CONFIDENCE_PCT),
    )


def _warnings(assessment: Assessment, result: Calculation) -> None:
    design, estimate, calibration = assessment.design, assessment.estimate, assessment.estimate.calibration
    of_centres = [
        [note for note in centre.notes if note not in estimate.lightship_t.notes]
        for centre in (estimate.kg_m, estimate.lcg_m)
    ]
    warnings = [*design.warnings, *(one for one in estimate.warnings if one not in chain(*of_centres))]
    if calibration and calibration.out_of_date:
        stale = next(calibration_warnings(calibration))
        warnings = [warning for warning in warnings if warning != stale]
        _out_of_date(calibration, stale, chosen=result.references.calibration_id is not None)
    if calibration is None:
        st.page_link("views/fleet.py", label="Open the Fleet page")
    if assumed := sentences.assumed_values(design):
        warnings.append(assumed)
    if warnings:
        st.warning(bullets(warnings))
    _centre_notes([notes for notes in of_centres if notes])


def _centre_notes(of_centres: list[list[Message]]) -> None:
    """Nearly every design has these notes. They are in small print, so that the other warnings stand out."""
    if of_centres:
        with st.container(horizontal=True, wrap=False, key="centre-notes"):
            for notes in of_centres:
                st.caption(escaped(joined(*notes)), width="stretch")


def _out_of_date(calibration: Calibration, stale: Message, *, chosen: bool) -> None:
    if chosen:
        st.info(f"You chose calibration {calibration.id}. The ships shown are those that it was made on.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(escaped(stale.replace(fix=None)))  # the button beside it is the fix
        if st.button("Recalibrate", type="primary", disabled=recalibration.is_running()):
            recalibration.start(calibration.settings, "")
            st.rerun()
