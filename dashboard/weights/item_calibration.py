"""Matching the calculated items to the estimate, and removing that calibration."""

from dashboard.editor.controls import action
from dashboard.state.calculation import Calculation
from dashboard.state.database import services
from dashboard.state.open_design import open_design
from lightship.editing.draft import with_value
from lightship.study.item_calibration import is_calculated

_KEY = "item_calibration"


def calibration_buttons(result: Calculation) -> None:
    study = result.study
    if not study or not any(map(is_calculated, study.design.items)):
        return
    action(
        "Match again" if study.item_calibration else "Match to the estimate",
        lambda _: services().designs.matched_to_estimate(study.design).to_dict(),
        help="Calculates the factor and the shifts that bring the sum of the items to the estimate.",
    )
    if _KEY in open_design().data:
        action("Remove the calibration", lambda data: with_value(data, (_KEY,), None))
