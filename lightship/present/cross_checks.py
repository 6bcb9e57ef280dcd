"""Every other weight, KG and LCG of a design, beside the adopted ones."""

from collections.abc import Mapping

from lightship.adopted import MASS_KEYS, Adopted
from lightship.assessment import Assessment
from lightship.estimate.results import LABELS, Prediction
from lightship.present import sentences
from lightship.present.adopted import adopted_number
from lightship.present.blocks import Line, Number, Table, estimated_number, number
from lightship.present.estimate import TARGET_HEADINGS
from regressions.formulas.declaration import LIGHTSHIP
from warehouse.messages import Message, Text


def cross_checks_table(assessment: Assessment) -> Table | None:
    """Before margins. None if there is nothing but the adopted figures."""
    adopted, estimate, study = assessment.adopted, assessment.estimate, assessment.study
    lines = []
    stated = {target: assessment.design.ship.get(target) for target in adopted.figures}
    if adopted.basis == "items" and any(stated.values()):
        values = {target: float(value) if value else None for target, value in stated.items()}
        lines.append(_line("Stated in the particulars", _exact(values), adopted))
    if study and study.item_calibration:
        values = {target: getattr(study.uncalibrated, key) for target, key in MASS_KEYS.items()}
        lines.append(_line("Items as published, before their calibration", _exact(values), adopted))
    repeated = all(one.estimated for one in adopted.figures.values())  # the estimate is what is adopted
    if estimate.parent and not repeated:
        values = {target: one.value for target, one in estimate.predictions.items()}
        lines.append(_line("Estimate from the parent ship", _exact(values), adopted, estimate.predictions))
    if (estimate.parent or not repeated) and any(one.value for one in estimate.fleet.values()):
        figures = [estimated_number(target, one.value) for target, one in estimate.fleet.items()]
        differs = estimate.parent and estimate.parent.differences
        label = "Estimate from the fleet, without the differences" if differs else "Estimate from the fleet"
        lines.append(_line(label, figures, adopted, estimate.fleet))
    if not lines:
        return None
    own = [adopted_number(target, one) for target, one in adopted.figures.items()]
    headings: list[Text] = ["Before margins", *TARGET_HEADINGS.values(), "Weight, against adopted (%)"]
    return Table(
        "Cross-checks of the adopted figures", headings, [Line(["Adopted", *own, ""], "lead"), *lines]
    )


def _exact(values: Mapping[str, float | None]) -> list[Number]:
    return [number(value, 1 if target == LIGHTSHIP else 2) for target, value in values.items()]


def _line(
    label: Text, figures: list[Number], adopted: Adopted, predictions: Mapping[str, Prediction] | None = None
) -> Line:
    weight_t, adopted_t = figures[0].value, adopted.weight.value
    gap_pct = round(100 * (weight_t / adopted_t - 1), 1) + 0.0 if weight_t and adopted_t else None
    spans = [
        Message("interval_of", "{name} {span}", name=LABELS[target], span=sentences.interval(target, one))
        for target, one in (predictions or {}).items()
        if one.low is not None
    ]
    detail = Message("intervals_90", "90 % intervals: {spans:semicolons}", spans=spans) if spans else ""
    return Line([label, *figures, number(gap_pct, sign="+")], detail=detail)
