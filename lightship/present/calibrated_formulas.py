"""What a calibration did to the formulas: the stage that it offers, the correction factors, and the gain."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from lightship.calibration import Calibration
from lightship.present.blocks import Line, Table, number
from regressions import model_ids
from regressions.calibrated_formula import FACTOR_PREFIX, SIZE, CalibratedFormula, factor_term
from regressions.formulas.declaration import LIGHTSHIP
from regressions.model_ids import model_term, split_stage, staged
from regressions.scores import FEWEST_TO_QUOTE, Coefficient, Score, ValidationReport
from warehouse.messages import Message, Text, joined

FACTORS_NOTE = (
    "Fc is the product of the correction factors. Ff is the product of the factors of the features that the "
    "ship has. The factors are fitted on all types that the formula applies to. They show how such ships "
    "differ from the formula, not what a feature itself weighs."
)
_OFFERED = {
    model_ids.PUBLISHED: "the formula as it stands, because no calibration is clearly better",
    model_ids.SCALED: "the scaled stage, in which the formula keeps its coefficients and gets factors",
    model_ids.REFITTED: "the refitted stage, in which the formula gets new coefficients",
}
_REFUSALS = {
    "not_converged": "it did not converge",
    "implausible_part": "it gave a part an implausible weight",
}


def offer_sentence(stage: str, refusal: str) -> Text:
    offered = Message("offered_stage", "Estimates use {stage}.", stage=_OFFERED[stage])
    refused = refusal and Message("refit_refused", "The refit is not kept: {why}.", why=_REFUSALS[refusal])
    return joined(offered, refused)


def refusal_notes(calibration: Calibration, target: str, ship_type: str) -> Iterator[Message]:
    models = calibration.models.targets.get(target)
    for model in models.models if models else ():
        fitted = models and models.formula(model, ship_type)
        if isinstance(fitted, CalibratedFormula) and fitted.refusal:
            yield Message(
                "refit_refused",
                "The refit of {formula:key quoted} is not kept: {why}.",
                formula=model_term(split_stage(model)[0]),
                why=_REFUSALS[fitted.refusal],
            )


def is_factor(coefficient: Coefficient) -> bool:
    return coefficient.name.startswith(FACTOR_PREFIX)


def factor_table(coefficients: Sequence[Coefficient]) -> Table | None:
    """The size is shown as the factor for twice the L·B·D, so that all lines read alike."""
    lines = []
    for one in filter(is_factor, coefficients):
        name, figures = one.name.removeprefix(FACTOR_PREFIX), [one.value, one.low, one.high]
        label: Text = factor_term(name)
        if name == SIZE:
            label, figures = "Size: each doubling of L·B·D", [None if x is None else 2**x for x in figures]
        lines.append(Line([label, *(number(x, 3) for x in figures)]))
    headings = ["Correction for", "Factor", "90 % from", "90 % to"]
    return Table("Correction factors", headings, lines, notes=[FACTORS_NOTE]) if lines else None


def without_single_stages(ranking: Sequence[Score], kept: str = "") -> list[Score]:
    """Each formula only as published and as it is offered; and the model `kept`."""
    models = {score.model for score in ranking}

    def hidden(model: str) -> bool:
        name, stage = split_stage(model)
        return (
            stage in (model_ids.SCALED, model_ids.REFITTED) and staged(name, model_ids.CALIBRATED) in models
        )

    return [score for score in ranking if score.model == kept or not hidden(score.model)]


def gains_table(report: ValidationReport, ship_types: Sequence[str]) -> Table | None:
    """Each formula's error before and after, over those of these types that it is calibrated for."""
    scores = {(s.scope, s.model): s for s in report.scores if s.target == LIGHTSHIP and s.scope in ship_types}
    pairs: dict[str, list[tuple[Score, Score]]] = {}
    for (ship_type, model), score in scores.items():
        name, stage = split_stage(model)
        if stage == model_ids.CALIBRATED and (
            before := scores.get((ship_type, staged(name, model_ids.PUBLISHED)))
        ):
            pairs.setdefault(name, []).append((before, score))
    counts = {name: sum(after.ships for _, after in both) for name, both in pairs.items()}
    lines = [
        Line(
            [
                Message("model", "{model:key}", model=model_term(name)),
                number(counts[name], 0),
                *(number(_mean_error_pct(side)) for side in zip(*pairs[name], strict=True)),
            ]
        )
        for name in sorted(counts, key=lambda name: -counts[name])
        if counts[name] >= FEWEST_TO_QUOTE
    ]
    headings = ["Formula", "Ships", f"{model_ids.first_stage(counts).capitalize()} (%)", "Calibrated (%)"]
    note = "Mean cross-validated error of the lightship weight, on the ships inside each formula's range."
    return Table("What the calibration gains", headings, lines, notes=[note]) if lines else None


def _mean_error_pct(scores: Sequence[Score]) -> float:
    return fmean([score.error_pct for score in scores], [score.ships for score in scores])
