"""An assessment in sentences, for the terminal, the dashboard and the reports alike."""

from lightship.assessment import Risk
from lightship.calibration import Calibration
from lightship.estimate.results import Estimate, Prediction
from lightship.formatting import built_ships, estimated, tonnes
from regressions.model_ids import model_label
from warehouse.fields import FIELDS

_KNOWN = {
    "default": "all their recorded particulars",
    "default_early": "their dimensions, draught, deadweight, power and speed",
    "default_dimensions": "their main dimensions",
    "default_capacity": "their capacity alone",
}


def interval(target: str, prediction: Prediction) -> str:
    if prediction.low is None:
        return "no interval"
    return (
        f"{estimated(target, prediction.low)} to {estimated(target, prediction.high)} {FIELDS[target].unit}"
    )


def basis(prediction: Prediction, ship_type: str) -> str:
    """The model, and the ships behind it."""
    if prediction.value is None:
        return "No model applies"
    untested = ", unvalidated" * (prediction.evidence == "published" and not prediction.ships)
    return f"{model_label(prediction.model)}{untested}; {built_ships(prediction.ships, ship_type)}"


def accuracy(estimate: Estimate) -> str:
    score = estimate.accuracy()
    if score is None:
        return "The weight's error could not be measured: no built ship of this type was there to test it on."
    sentence = (
        f"Tested on {built_ships(score.ships, estimate.ship_type)} that it had not seen, from "
        f"{_KNOWN[score.model]}, the weight erred by {score.error_pct:.1f} % on average"
    )
    covered = (
        "" if score.coverage_pct is None else f", and {score.coverage_pct:.0f} % lay inside their intervals"
    )
    return f"{sentence}{covered}."


def risks(risk: Risk) -> list[str]:
    if risk.margin_pct is None:
        return ["Without an interval, the margin that the weight needs cannot be worked out."]
    said = [
        f"For {risk.confidence_pct:g} % confidence, the weight needs a margin of {risk.margin_pct:.1f} %."
    ]
    if risk.own_margin_pct and risk.chance_over_margin_pct is not None:
        said.append(
            f"The chance that it exceeds the estimate plus the design's {risk.own_margin_pct:g} % "
            f"is {_chance(risk.chance_over_margin_pct)}."
        )
    if risk.chance_of_missing_deadweight_pct is not None:
        said.append(
            f"Displacement less deadweight leaves {tonnes(risk.allowed_lightship_t)} t "
            "for the lightship: the "
            f"chance of missing the contract deadweight is {_chance(risk.chance_of_missing_deadweight_pct)}."
        )
    return said


def calibration_used(calibration: Calibration | None) -> str:
    if calibration is None:
        return "No calibration: the database has no reference ships."
    record = calibration.record
    label = f' "{record.label}"' * bool(record.label)
    return (
        f"Calibration {record.id}{label} of {record.created_at:%Y-%m-%d}, by Lightship {record.version}, "
        f"on {record.ships:,} ships ({calibration.settings.describe()})."
    )


def _chance(chance_pct: float) -> str:
    """The far tails are not known well enough for a figure."""
    return "under 1 %" if chance_pct < 1 else "over 99 %" if chance_pct > 99 else f"{chance_pct:.0f} %"
