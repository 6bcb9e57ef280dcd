"""The boxes that choose what a tab shows: the calibration, ship type, quantity and model."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.components.inputs import KEPT, choice_label
from dashboard.components.messages import escaped
from dashboard.state.database import services
from dashboard.state.session import remembered
from lightship.calibration import Calibration, ModelDetails
from lightship.formatting import local_time
from lightship.present.calibration import type_explanation
from lightship.present.charts.palette import shortened
from regressions import model_ids
from regressions.fitted_models import TARGETS
from regressions.formula_sums import GROUP_WEIGHTS
from regressions.formulas.catalogue import with_this_catalogue
from regressions.scores import Score
from warehouse.fields import FIELDS
from warehouse.messages import Text
from warehouse.ship_types import SHIP_TYPES


@dataclass(frozen=True)
class Selection:
    calibration: Calibration
    ship_type: str
    target: str
    model_place: DeltaGenerator

    @property
    def ranking(self) -> list[Score]:
        return self.calibration.report.quotable_first(self.target, self.ship_type)

    def choose_model(self, label: str, models: Sequence[str], start: str) -> ModelDetails:
        model = self.model_place.selectbox(
            label,
            models,
            models.index(start) if start in models else 0,
            with_this_catalogue(model_ids.model_label),  # Streamlit may call it after the run
            key=f"{label}_{self.target}_{self.ship_type}",
            **KEPT,
        )
        found = remembered(
            "model_details",
            (self.calibration.record, self.ship_type, model),
            lambda: self.calibration.details(self.ship_type, model, "latex"),
        )
        return next(one for one in found if one.target == self.target)

    @property
    def explanation(self) -> Text:
        return type_explanation(self.calibration.report, self.target, self.ship_type)


def choose_target(key: str, targets: Sequence[str] = TARGETS, **options: Any) -> str:
    return st.selectbox(
        "Quantity", targets, format_func=lambda n: FIELDS[n].label, key=key, **KEPT, **options
    )


def calibration_name(calibration: Calibration) -> str:
    record = calibration.record
    name = f"{record.id}. {shortened(record.label, 50) or local_time(record.created_at)}"
    return f"{name} (active)" if record.active else name


def choose(active: Calibration) -> Selection:
    """If no model could be tested, the page says so, and the ranking is empty."""
    row = st.container(horizontal=True)
    of_calibration, of_type, of_target, of_model = (row.container(width=px) for px in (260, 210, 200, 520))
    with of_calibration:
        calibration = _choose_calibration(active)
    with of_type:
        ship_type = _choose_type(calibration)
    with of_target:
        groups = [group for group in GROUP_WEIGHTS if calibration.report.ranking(group, ship_type)]
        selection = Selection(calibration, ship_type, choose_target("target", [*TARGETS, *groups]), of_model)
    if not selection.ranking:
        st.info(
            f"No model could be tested for this quantity on {SHIP_TYPES[ship_type].plural}. Load built ships "
            f"that give it on the Fleet page, and recalibrate. {escaped(selection.explanation)}"
        )
    return selection


def _choose_calibration(active: Calibration) -> Calibration:
    known = {one.id: one for one in services().calibrations.all()[::-1]}
    number = st.selectbox(
        "Calibration shown",
        list(known),
        list(known).index(active.id),
        lambda number: calibration_name(known[number]),
        key=f"shown_calibration_{active.id}",
        **KEPT,
    )
    return active if number == active.id else known[number]


def _choose_type(calibration: Calibration) -> str:
    """The box starts at a type that was calibrated."""
    types, asked = list(SHIP_TYPES), calibration.settings.ship_types
    tested = {score.scope for score in calibration.report.scores}
    start = next((name for name in (*asked, *types) if name in tested), types[0])
    key = "_".join(["shown_type", *asked])
    return st.selectbox("Ship type", types, types.index(start), choice_label, key=key, **KEPT)
