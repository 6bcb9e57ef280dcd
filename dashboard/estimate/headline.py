"""The head of the Estimate page: weight, KG and LCG, how sure they are, and what to doubt."""

from itertools import chain

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.components.messages import bullets, escaped, guidance, show_error, show_notice
from dashboard.state import recalibration
from dashboard.state.calculation import CONFIDENCE, DEFAULT_CONFIDENCE_PCT, Calculation
from dashboard.state.open_design import open_design
from lightship.assessment import Assessment
from lightship.calibration import Calibration
from lightship.estimate.results import LABELS, Estimate, Prediction
from lightship.estimate.warnings import FEW_SHIPS, calibration_notes
from lightship.formatting import UNKNOWN, estimated
from lightship.present import sentences
from warehouse.fields import FIELDS
from warehouse.messages import in_sentence

_CONFIDENCES_PCT = (50, 60, 70, 75, 80, 85, 90, 95, 98, 99)
_MEANINGS = {
    "lightship_t": "Without margin.",
    "lightship_kg_m": "Above the baseline, without margin.",
    "lightship_lcg_m": "Forward of the aft perpendicular, without margin.",
}
_EVIDENCE = {"published": "Uncalibrated", "unrelated": "Rough guess", "related": "Borrowed"}


def figures(estimate: Estimate, place: DeltaGenerator) -> None:
    for column, (target, prediction) in zip(place.columns(3), estimate.predictions.items(), strict=True):
        with column.container(border=True, height="stretch", gap="xxsmall", key=f"estimate-{target}"):
            _figure(target, prediction, estimate.ship_type)


def notes(result: Calculation) -> None:
    assessment = result.assessment
    if assessment is None:
        assert result.error
        show_error(result.error)
        st.caption("The estimate comes back once these are mended. Undo takes back the last edit.")
        return
    _accuracy_and_risk(assessment)
    with st.container(gap="xsmall"):
        _warnings(assessment, result)
        if "notice" in st.session_state:
            show_notice()


def _figure(target: str, prediction: Prediction, ship_type: str) -> None:
    value = f"{estimated(target, prediction.value)} {FIELDS[target].unit}" if prediction.value else UNKNOWN
    marks = {
        "Extrapolated": prediction.validity == "outside",
        _EVIDENCE.get(prediction.evidence, "Few ships"): prediction.value and prediction.ships < FEW_SHIPS,
    }
    badges = " ".join(f":orange-badge[{mark}]" for mark, holds in marks.items() if holds)
    st.metric(f"{LABELS[target]} {badges}".strip(), value, help=_MEANINGS[target])
    interval = sentences.interval(target, prediction)
    st.markdown("No interval" if prediction.low is None else f"90 % interval: {interval}")
    st.caption(escaped(sentences.basis(prediction, ship_type)))


def _accuracy_and_risk(assessment: Assessment) -> None:
    words, choice = st.container(key="accuracy").columns([7, 1])
    risk = assessment.risk
    said = [sentences.accuracy(assessment.estimate), *sentences.risks(risk)]
    if risk.margin_pct is not None and risk.allowed_lightship_t is None:
        said.append("Give or confirm DWT, Lpp, B, T and Cb for the chance of missing the deadweight.")
    words.markdown(escaped(" ".join(said)).replace(" %", "\N{NO-BREAK SPACE}%"))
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
    warnings = [
        *map(str, design.warnings),
        *(one for one in estimate.warnings if one not in chain(*of_centres)),
    ]
    if calibration and calibration.out_of_date:
        stale = next(calibration_notes(calibration))
        warnings = [warning for warning in warnings if warning != stale]
        _out_of_date(calibration, stale, chosen=result.references.calibration_id is not None)
    if calibration is None:
        st.page_link("views/fleet.py", label="Load reference ships on the Fleet page")
    if assumed := [in_sentence(FIELDS[name].label) for name in design.assumed if name in design.ship]:
        warnings.append(f"Assumed, so the intervals are as wide as without them: {', '.join(assumed)}.")
    if result.error:
        st.error(
            f"The weight study cannot be worked until this is mended.\n\n{bullets(result.error.problems[:3])}"
        )
    if warnings:
        st.warning(bullets(warnings))
    _centre_notes([notes for notes in of_centres if notes])


def _centre_notes(of_centres: list[list[str]]) -> None:
    """Nearly every design has these, and its badges point to them. In yellow they would drown the rest."""
    if of_centres:
        with st.container(horizontal=True, wrap=False, key="centre-notes"):
            for notes in of_centres:
                st.caption(guidance(" ".join(notes)), width="stretch")


def _out_of_date(calibration: Calibration, stale: str, *, chosen: bool) -> None:
    if chosen:
        st.info(f"You chose calibration {calibration.id}. The ships shown are those that it was made on.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(guidance(stale))
        if st.button("Recalibrate", type="primary", disabled=recalibration.is_running()):
            recalibration.start(calibration.settings, "")
            st.rerun()
