"""The open design, worked by the library. It is worked again only when it, or the database, has changed."""

from dataclasses import dataclass, replace

import polars as pl
import streamlit as st

from dashboard.design.desk import desk
from dashboard.shared import store, usable_fleet
from lightship.assessment import Assessment, assess
from lightship.calibration import Calibration, all_calibrations, first_calibration
from lightship.design import Design, design_from_dict
from lightship.editing import Data
from lightship.study import Study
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


def worked() -> Worked:
    database, choices = store(), desk().choices
    with database.session():
        calibrations, digest = all_calibrations(database), database.fleet_digest()
        chosen = next((one for one in calibrations if one.id == choices.get(CALIBRATION)), None)
        records = [one.record for one in calibrations]
        asked = (desk().data, digest, records, chosen and chosen.id, choices.get(CONFIDENCE))
        last = st.session_state.get("worked")
        if last and last[0] == asked:
            return last[1]
        if calibrations or usable_fleet().is_empty():
            return _remembered(asked, calibrations, chosen)
    with st.spinner("Calibrating on the reference ships, for the first time..."):
        first_calibration(database)  # outside the session, or everyone else would wait for it
    return _remembered(asked, all_calibrations(database), None)


def _remembered(asked: tuple, calibrations: list[Calibration], chosen: Calibration | None) -> Worked:
    fleet = store().calibration_ships(chosen.id) if chosen else usable_fleet()
    result = _work(desk().data, Evidence(calibrations, chosen.id if chosen else None, fleet))
    st.session_state["worked"] = (asked, result)
    return result


def _work(data: Data, evidence: Evidence) -> Worked:
    try:
        return Worked(evidence, evidence.assess(design_from_dict(data)))
    except InputError as error:
        particulars = {name: value for name, value in data.items() if name in FIELDS}
        if particulars == data:
            return Worked(evidence, None, error)
        bare = _work(particulars, evidence)
        return bare if bare.error else replace(bare, error=error)
