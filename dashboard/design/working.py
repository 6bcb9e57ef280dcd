"""The open design, worked by the library. It is worked again only when it, or the database, has changed."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import polars as pl
import streamlit as st

from dashboard.design.desk import desk
from dashboard.state.database import store, usable_fleet
from lightship.assessment import Assessment, assess
from lightship.calibration import Calibration, all_calibrations, first_calibration
from lightship.design.schema import Design
from lightship.design.validation import design_from_dict
from lightship.editing.draft import DesignData
from lightship.estimate.estimator import estimate_ship
from lightship.estimate.results import Estimate
from lightship.study.results import Study
from warehouse.errors import InputError
from warehouse.fields import FIELDS

CALIBRATION, CONFIDENCE = "calibration-used", "confidence"  # keys of the desk's choices
USUAL_CONFIDENCE_PCT = 90


@dataclass(frozen=True)
class Evidence:
    """What a design is assessed against."""

    calibrations: list[Calibration]
    calibration_id: int | None  # None for the active one
    fleet: pl.DataFrame

    def assess(self, design: Design) -> Assessment:
        confidence_pct = desk().choices.get(CONFIDENCE, USUAL_CONFIDENCE_PCT)
        with store().session():
            return assess(store(), design, self.calibration_id, confidence_pct, fleet=self.fleet)


@dataclass(frozen=True)
class Worked:
    evidence: Evidence
    assessment: Assessment | None  # of the particulars alone where the rest was refused; None if they were
    error: InputError | None = None

    @property
    def sound(self) -> Assessment | None:
        return None if self.error else self.assessment

    @property
    def study(self) -> Study | None:
        return self.sound.study if self.sound else None


def worked(show_first: Callable[[Estimate], None] | None = None) -> Worked:
    """`show_first` is given the estimate, if there is one, before the slower rest is worked."""
    database = store()
    with database.session():
        if (calibrations := all_calibrations(database)) or usable_fleet().is_empty():
            return _remembered(calibrations, show_first)
    with st.spinner("Calibrating on the reference ships, for the first time..."):
        first_calibration(database)  # outside the session, or everyone else would wait for it
    return _remembered(all_calibrations(database), show_first)


def _remembered(calibrations: list[Calibration], show_first: Callable[[Estimate], None] | None) -> Worked:
    database, data, choices = store(), desk().data, desk().choices
    chosen = next((one.id for one in calibrations if one.id == choices.get(CALIBRATION)), None)
    state = database.fleet_digest(), [one.record for one in calibrations]
    asked = data, state, chosen, choices.get(CONFIDENCE, USUAL_CONFIDENCE_PCT)
    last_asked, result = st.session_state.get("worked", (None, None))
    if asked == last_asked:
        if show_first and result.assessment:
            show_first(result.assessment.estimate)
        return result
    if show_first:
        with suppress(InputError):  # the result says why
            show_first(estimate_ship(database, _particulars(data), chosen, data.get("assumed", ())))
    fleet = database.calibration_ships(chosen) if chosen else usable_fleet()
    result = _work(data, Evidence(calibrations, chosen, fleet))
    st.session_state["worked"] = asked, result
    return result


def _particulars(data: DesignData) -> DesignData:
    return {name: value for name, value in data.items() if name in FIELDS}


def _work(data: DesignData, evidence: Evidence) -> Worked:
    try:
        return Worked(evidence, evidence.assess(design_from_dict(data)))
    except InputError as error:
        if _particulars(data) == data:
            return Worked(evidence, None, error)
        bare = _work(_particulars(data), evidence)
        return bare if bare.error else replace(bare, error=error)
