"""The calibration, ship type and figure that the ranking, the equations and the outlying ships are of."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.calibration.accuracy import choose_target
from dashboard.calibration.words import calibration_name
from dashboard.components.inputs import KEPT, choice_label
from dashboard.components.messages import escaped
from dashboard.state.database import store
from dashboard.state.session import remembered
from lightship.calibration import Calibration, ModelDetails, all_calibrations
from regressions import model_ids
from regressions.fitted_models import TARGETS
from regressions.formula_sums import GROUP_WEIGHTS
from regressions.scores import Score
from warehouse.ship_types import SHIP_TYPES


@dataclass(frozen=True)
class Subject:
    calibration: Calibration
    ship_type: str
    target: str
    model_place: DeltaGenerator

    @property
    def ranking(self) -> list[Score]:
        return self.calibration.report.ranking(self.target, self.ship_type)

    def choose_model(self, label: str, models: Sequence[str], start: str) -> ModelDetails:
        model = self.model_place.selectbox(
            label,
            models,
            models.index(start) if start in models else 0,
            model_ids.model_label,
            key=f"{label}_{self.target}_{self.ship_type}",
            **KEPT,
        )
        found = remembered(
            "model_details",
            (self.calibration.record, self.ship_type, model),
            lambda: self.calibration.details(self.ship_type, model, "latex"),
        )
        return next(one for one in found if one.target == self.target)

    def depth(self) -> str:
        """How far the formulas were calibrated, and why."""
        about = self.calibration.report.of_type(self.target, self.ship_type)
        if about is None or about.default is None:
            return about.depth if about else ""
        default = model_ids.model_label(about.default)
        return f"{about.depth} With every particular given, the default is: {default}."


def choose(active: Calibration) -> Subject:
    """Where no model could be tested, it says so, and the subject's ranking is empty."""
    of_type, of_target, of_model, of_version = st.columns([2, 2, 4.4, 2.4])
    with of_version:
        calibration = _choose_version(active)
    with of_type:
        ship_type = _choose_type(calibration)
    with of_target:
        groups = [group for group in GROUP_WEIGHTS if calibration.report.ranking(group, ship_type)]
        subject = Subject(calibration, ship_type, choose_target("target", [*TARGETS, *groups]), of_model)
    if not subject.ranking:
        st.info(
            f"No model could be tested for this figure on {SHIP_TYPES[ship_type].plural}. Load built ships "
            f"that give it on the Fleet page, and recalibrate. {escaped(subject.depth())}"
        )
    return subject


def _choose_version(active: Calibration) -> Calibration:
    known = {one.id: one for one in all_calibrations(store())[::-1]}
    number = st.selectbox(
        "Calibration shown",
        list(known),
        list(known).index(active.id),
        lambda number: calibration_name(known[number]) + " (active)" * (number == active.id),
        key=f"shown_version_{active.id}",
        **KEPT,
    )
    return active if number == active.id else known[number]


def _choose_type(calibration: Calibration) -> str:
    """It starts at a type that was calibrated."""
    types, asked = list(SHIP_TYPES), calibration.settings.ship_types
    tested = {score.scope for score in calibration.report.scores}
    start = next((name for name in (*asked, *types) if name in tested), types[0])
    key = "_".join(["shown_type", *asked])
    return st.selectbox("Ship type", types, types.index(start), choice_label, key=key, **KEPT)
