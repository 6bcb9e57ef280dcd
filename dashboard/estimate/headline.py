"""Under the adopted figures on the Estimate page: their basis, risks and warnings."""

import streamlit as st

from dashboard.components.messages import bullets, escaped, show_notice
from dashboard.editor.confidence import choose_confidence
from dashboard.state import recalibration
from dashboard.state.calculation import Calculation
from lightship.assessment import Assessment
from lightship.calibration import Calibration
from lightship.estimate.results import Estimate
from lightship.estimate.risk import Risk
from lightship.estimate.warnings import calibration_warnings
from lightship.present import sentences
from lightship.present.adopted import adopted_notes
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from warehouse.messages import Message, Text, joined


def alerts(result: Calculation) -> None:
    if result.assessment:
        with st.container(gap="xsmall"):
            _warnings(result.assessment, result)
            if "notice" in st.session_state:
                show_notice()


def basis(result: Calculation) -> None:
    """What the adopted figures are based on, and the verdict on the deadweight."""
    if (assessment := result.valid) is None:
        return
    if _has_its_own_risk(assessment):
        _with_confidence(adopted_notes(assessment), assessment.adopted_risk)
    else:
        with st.container(key="notes-adopted"):
            st.markdown(_lines(adopted_notes(assessment)))
    centre_notes(assessment, adopted=True)


def estimate_as_cross_check(assessment: Assessment) -> None:
    """The accuracy of the estimate, where other figures are adopted."""
    estimate = assessment.estimate
    span = sentences.interval(LIGHTSHIP, estimate.lightship_t)
    interval = estimate.lightship_t.high and Message(
        "its_interval", "Its 90 % interval is {span}.", span=span
    )
    said = joined(interval or None, sentences.accuracy(estimate))
    about = Message("of_estimate", "About the estimate: {said}", said=said)
    if not _has_its_own_risk(assessment):
        _with_confidence([joined(about, *sentences.risks(assessment.risk))], assessment.risk)
    elif not assessment.adopted.weight.estimated:  # a second margin would compete with that of the items
        with st.container(key="notes-estimate"):
            st.markdown(_lines([about]))


def _has_its_own_risk(assessment: Assessment) -> bool:
    weight = assessment.adopted.weight
    return weight.estimated or weight.high is not None


def _lines(texts: list[Text]) -> str:
    return "  \n".join(map(escaped, texts)).replace(" %", "\N{NO-BREAK SPACE}%")


def _with_confidence(texts: list[Text], risk: Risk) -> None:
    with st.container(key="notes-risk", horizontal=True, wrap=False):
        st.markdown(_lines(texts), width="stretch")
        with st.container(width=100):
            choose_confidence(disabled=risk.margin_pct is None)


def _warnings(assessment: Assessment, result: Calculation) -> None:
    design, estimate, calibration = assessment.design, assessment.estimate, assessment.estimate.calibration
    in_small_print = [*_notes_of(estimate, KG), *_notes_of(estimate, LCG)]
    warnings = [*design.warnings, *(one for one in estimate.warnings if one not in in_small_print)]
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


def _notes_of(estimate: Estimate, centre: str) -> list[Message]:
    return [note for note in estimate.predictions[centre].notes if note not in estimate.lightship_t.notes]


def centre_notes(assessment: Assessment, *, adopted: bool) -> None:
    """Nearly every design has these notes. They are in small print, so that the other warnings stand out."""
    figures = assessment.adopted.figures
    centres = [centre for centre in (KG, LCG) if figures[centre].estimated == adopted]
    if of_centres := [notes for centre in centres if (notes := _notes_of(assessment.estimate, centre))]:
        with st.container(horizontal=True, wrap=False, key=f"centre-notes-{adopted}"):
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
