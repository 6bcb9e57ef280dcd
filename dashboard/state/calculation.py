"""The assessment of the open design. It is calculated again only when the design or the database changes."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import polars as pl
import streamlit as st

from dashboard.state.database import services, usable_fleet
from dashboard.state.open_design import open_design
from lightship.assessment import Assessment
from lightship.calibration import Calibration
from lightship.design.schema import Design
from lightship.design.validation import design_from_dict
from lightship.editing.draft import DesignData
from lightship.present.adopted import early_headline
from lightship.present.blocks import Headline
from lightship.study.results import Study
from regressions.formulas.catalogue import own_definitions
from warehouse.errors import InputError
from warehouse.fields import FIELDS

CALIBRATION, CONFIDENCE = "calibration-used", "confidence"  # keys of the view choices
DEFAULT_CONFIDENCE_PCT = 90
_ESTIMATED = {*FIELDS, "parent", "differences", "made_for"}  # the keys that the estimate reads


@dataclass(frozen=True)
class ReferenceData:
    """What a design is assessed against."""

    calibrations: list[Calibration]
    calibration_id: int | None  # None for the active one
    fleet: pl.DataFrame

    def assess(self, design: Design, before: Assessment | None = None) -> Assessment:
        confidence_pct = open_design().choices.get(CONFIDENCE, DEFAULT_CONFIDENCE_PCT)
        return services().estimates.assess(
            design, self.calibration_id, confidence_pct, fleet=self.fleet, before=before
        )


@dataclass(frozen=True)
class Calculation:
    references: ReferenceData
    # If the items or loads have an error, this assesses the design without them. None for other errors.
    assessment: Assessment | None
    error: InputError | None = None

    @property
    def valid(self) -> Assessment | None:
        """The assessment, if the design has no error."""
        return None if self.error else self.assessment

    @property
    def study(self) -> Study | None:
        return self.valid.study if self.valid else None


def current_calculation(show_early: Callable[[Headline], None] | None = None) -> Calculation:
    """`show_early` receives the adopted figures, if they are known before the slower parts are calculated."""
    database = services()
    if result := _after_item_edit():
        return result
    with database.session():
        if (calibrations := database.calibrations.all()) or usable_fleet().is_empty():
            return _cached(calibrations, show_early)
    with st.spinner("Calibrating on the reference ships, for the first time..."):
        database.calibrations.calibrate_if_none()  # outside the session, so that other users need not wait
    return _cached(database.calibrations.all(), show_early)


def _cached(calibrations: list[Calibration], show_early: Callable[[Headline], None] | None) -> Calculation:
    database, data, choices = services(), open_design().data, open_design().choices
    chosen = next((one.id for one in calibrations if one.id == choices.get(CALIBRATION)), None)
    state = database.fleet.digest(), [one.record for one in calibrations], own_definitions()
    asked = data, state, chosen, choices.get(CONFIDENCE, DEFAULT_CONFIDENCE_PCT)
    last_asked, result = st.session_state.get("calculation", (None, None))
    if asked == last_asked:
        return result
    if show_early and not data.get("items"):
        with suppress(InputError):  # the full calculation below reports it
            design = design_from_dict(data)
            if headline := early_headline(database.estimates.estimate_design(design, chosen), design):
                show_early(headline)
    fleet = database.calibrations.ships(chosen) if chosen else usable_fleet()
    result = _calculate(data, ReferenceData(calibrations, chosen, fleet))
    st.session_state.update({"calculation": (asked, result), "calculated-for": _all_but_items()})
    return result


def _after_item_edit() -> Calculation | None:
    """If only the items have changed, the estimate still holds, and the database need not be read."""
    data, (asked, last) = open_design().data, st.session_state.get("calculation", (None, None))
    if (
        not (last and last.valid)
        or asked[0] == data
        or _all_but_items() != st.session_state["calculated-for"]
    ):
        return None
    result = _calculate(data, last.references, last.valid)
    st.session_state["calculation"] = (data, *asked[1:]), result
    return result


def _all_but_items() -> tuple[object, ...]:
    """What the estimate depends on. Any write to the database changes the time of its file."""
    data, choices = open_design().data, open_design().choices
    written = services().path.stat().st_mtime_ns
    return data | {"items": None}, choices.get(CALIBRATION), choices.get(CONFIDENCE), written


def _calculate(data: DesignData, references: ReferenceData, before: Assessment | None = None) -> Calculation:
    try:
        return Calculation(references, references.assess(design_from_dict(data), before))
    except InputError as error:
        failed = Calculation(references, None, error)
    for kept in ({*_ESTIMATED, "margins"}, _ESTIMATED):
        marks = {key: why for key, why in data.get("assumed", {}).items() if key in kept}
        bare = {key: value for key, value in data.items() if key in kept} | {"assumed": marks}
        try:
            return replace(failed, assessment=references.assess(design_from_dict(bare)))
        except InputError as error:
            if "margins" not in kept:  # the items may only repeat this error, once each
                failed = replace(failed, error=error)
    return failed
