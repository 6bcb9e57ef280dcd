"""The sentences about a design that the terminal, the dashboard and the reports share."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from lightship.calibration import Calibration
from lightship.design.schema import Design, Margins
from lightship.estimate.results import Estimate, Prediction
from lightship.estimate.risk import Risk
from lightship.formatting import built_ships, estimated_amount, rounded_estimate
from regressions import model_ids
from regressions.scores import Score
from warehouse.fields import FIELDS, Field
from warehouse.messages import Amount, Count, Message, Text, joined

if TYPE_CHECKING:
    from lightship.study.results import Study

AXES_NOTE = "LCG is measured forward from the aft perpendicular, and KG up from the baseline."
DATA_CREDIT = (
    "The reference ships that come with Lightship are taken from RINA's Significant Ships and Significant "
    "Small Ships; the Russian Maritime Register of Shipping; the IATTC, IOTC, WCPFC and FFA vessel "
    "registers; Ægir; stability booklets quoted in public repositories; and five design reports of the "
    "Universidade da Coruña. An AI model transcribed the figures from those sources, and the shipyards have "
    "not confirmed them. A weight from a register is displacement minus deadweight. Few ships have known "
    "centres of gravity. Ships that you loaded keep their own sources."
)

_PARTICULARS_USED = {
    model_ids.DEFAULT: "all their recorded particulars",
    model_ids.WITH_LESS["early"]: "their dimensions, draught, deadweight, power and speed",
    model_ids.WITH_LESS["dimensions"]: "only their main dimensions",
    model_ids.WITH_LESS["capacity"]: "only their capacity",
}


def interval(target: str, prediction: Prediction) -> Message:
    """Such as "1,200 to 1,450 t"."""
    return span(target, prediction.low, prediction.high)


def span(target: str, low: float | None, high: float | None) -> Message:
    """An interval from its two ends."""
    if low is None or high is None:
        return Message("no_interval", "no interval")
    least, decimals = rounded_estimate(target, low)
    return Message(
        "interval", "{low} to {high}", low=Amount(least, "", decimals), high=estimated_amount(target, high)
    )


def basis(prediction: Prediction, ship_type: str) -> Message:
    """The model, and the ships that it is based on."""
    if prediction.value is None:
        return Message("no_model", "No model applies")
    if prediction.evidence == "parent":
        return Message("parent_basis", "Scaled from the parent ship")
    model, ships = model_ids.model_term(prediction.model), built_ships(prediction.ships, ship_type)
    if prediction.evidence == "published" and not prediction.ships:
        return Message("untested_basis", "{model}, not tested; {ships}", model=model, ships=ships)
    return Message("model_basis", "{model}; {ships}", model=model, ships=ships)


def accuracy(estimate: Estimate) -> Message:
    """The weight's measured error: from such a parent, or else for this type and this much input."""
    score = estimate.accuracy()
    if estimate.lightship_t.evidence == "parent":
        return _accuracy_from_parent(score)
    if estimate.calibration and estimate.scored_as is None:
        return Message(
            "accuracy_without_size",
            "The error of the weight is not known for so few particulars.",
            fix=Message("give_size", "Give the capacity or the main dimensions."),
        )
    if score is None:
        return Message(
            "accuracy_unknown",
            "The error of the weight is not known: there was no built ship of this type to test it on.",
        )
    if not score.quotable:
        return Message(
            "accuracy_too_few",
            "The error of the weight is not known: it could be tested on only {ships}.",
            ships=built_ships(score.ships, estimate.ship_type),
        )
    error = Message(
        "accuracy",
        "The mean error of the weight is {error_pct:.1f} %. It was cross-validated on {ships}, "
        "using {particulars}.",
        error_pct=score.error_pct,
        ships=built_ships(score.ships, estimate.ship_type),
        particulars=_PARTICULARS_USED[score.model],
    )
    if score.coverage_pct is None:
        return error
    coverage = Message(
        "coverage",
        "For {coverage_pct:.0f} % of them, the true weight was inside the interval.",
        coverage_pct=score.coverage_pct,
    )
    return joined(error, coverage)


def _accuracy_from_parent(score: Score | None) -> Message:
    if score is None:
        return Message("parent_accuracy_unknown", "The error of a weight from such a parent is not measured.")
    return Message(
        "parent_accuracy",
        "The mean error of a weight from such a parent is {error_pct:.1f} %. It was measured on {pairs:,} "
        "pairs of built ships, of all types, that are about as far apart.",
        error_pct=score.error_pct,
        pairs=score.ships,
    )


def risks(risk: Risk) -> list[Message]:
    """The margin that is needed, and the probability of a ship that is too heavy."""
    if risk.margin_pct is None:
        return [Message("margin_unknown", "The weight has no interval, so its margin cannot be calculated.")]
    said = [
        Message(
            "margin_needed",
            "To be {confidence_pct:g} % sure that the ship is not heavier, add a margin of "
            "{margin_pct:.1f} %.",
            confidence_pct=risk.confidence_pct,
            margin_pct=risk.margin_pct,
        )
    ]
    if risk.own_margin_pct and risk.chance_over_margin_pct is not None:
        said.append(
            Message(
                "risk_with_margin",
                "With a margin of {margin_pct:g} %, the probability that the ship is heavier is "
                "{probability}.",
                margin_pct=risk.own_margin_pct,
                probability=probability(risk.chance_over_margin_pct),
            )
        )
    return said


def item_calibration(study: "Study") -> Message | None:
    """Its name and size, and the total without it. None if no item is calibrated."""
    if (calibration := study.item_calibration) is None:
        return None
    return Message(
        "item_calibration",
        "The calculated items carry the calibration “{name}”: weight × {factor:g}, KG {kg_m:+.2f} m, LCG "
        "{lcg_m:+.2f} m. Given values are not changed. Without it, the items weigh {published}.",
        name=calibration.name,
        factor=calibration.weight_factor,
        kg_m=calibration.kg_m,
        lcg_m=calibration.lcg_m,
        published=Amount(study.uncalibrated.weight_t, "t", 1),
    )


def assumed_values(design: Design) -> Message | None:
    """Names the particulars that are marked as assumed. None if there are none."""
    if not (assumed := [FIELDS[name].term for name in design.assumed if name in design.ship]):
        return None
    return Message(
        "assumed_values",
        "These values are assumed: {fields:lower}. They do not make the intervals narrower until you "
        "confirm them.",
        fields=assumed,
    )


def proposed_values(estimate: Estimate) -> Message | None:
    """The particulars that the fleet proposes, with their values. None if there are none."""
    values = [_with_symbol(FIELDS[name], value) for name, value in estimate.proposed.items()]
    return Message("proposed_values", "Proposed from the fleet: {values}.", values=values) if values else None


def calibration_used(calibration: Calibration | None) -> Message:
    """Which calibration gave the estimate, and on which ships it was made."""
    if calibration is None:
        return Message("no_calibration_used", "No calibration was used: the database has no reference ships.")
    record = calibration.record
    name: Text = str(record.id)
    if record.label:
        name = Message("labelled_calibration", '{id} "{label}"', id=record.id, label=record.label)
    return Message(
        "calibration_used",
        "Calibration {name} was made on {day} by Lightship {version}, from {ships} ({settings}).",
        name=name,
        day=record.created_at.date(),
        version=record.version,
        ships=Count(record.ships, "ship"),
        settings=calibration.settings.describe(),
    )


def has_margins(margins: Margins) -> bool:
    return any((margins.weight_pct, margins.lcg_m, margins.kg_m, margins.kg_pct))


def margins_in_words(margins: Margins) -> Message:
    """Such as "10 %, KG +0.5 m", or "none"."""
    if not has_margins(margins):
        return Message("no_margins", "none")
    parts = [
        margins.weight_pct and Message("weight_margin", "{value:g} %", value=margins.weight_pct),
        margins.lcg_m and Message("lcg_margin", "LCG {value:+g} m", value=margins.lcg_m),
        margins.kg_m and Message("kg_margin", "KG {value:+g} m", value=margins.kg_m),
        margins.kg_pct and Message("kg_margin_pct", "KG {value:+g} %", value=margins.kg_pct),
    ]
    return Message("margins", "{parts}", parts=[part for part in parts if part])


def assumption(reason: str) -> Message:
    """The user's reason for a value that is marked as assumed."""
    return Message("assumption", "Assumed: {reason}.", reason=reason.rstrip("."))


def with_unit(label: Text, unit: str) -> Message:
    """The heading of a row or a column, such as "KG (m)"."""
    return Message("with_unit", "{label} ({unit})", label=label, unit=unit)


def clauses(parts: Iterable[Text | None]) -> Text:
    """The parts that are not empty, with semicolons between them."""
    found = [part for part in parts if part]
    return Message("clauses", "{parts:semicolons}", parts=found) if found else ""


def shortened(text: str, most: int) -> str:
    """A user's text, for a place that has room for only so many letters."""
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def _with_symbol(field: Field, value: float) -> Text:
    if field.symbol == field.unit:
        return field.amount(value)
    return Message("symbol_value", "{symbol} {value}", symbol=field.symbol, value=field.amount(value))


def probability(probability_pct: float) -> Text:
    """The far tails are not known well enough for a figure."""
    if probability_pct < 1:
        return "less than 1 %"
    return "more than 99 %" if probability_pct > 99 else Amount(probability_pct, "%", 0)
