"""The calibrated estimate: its figures, its methods, and the margin that it needs."""

from collections.abc import Mapping
from dataclasses import replace

from lightship.assessment import Assessment
from lightship.estimate.methods import MethodResult, published_parts
from lightship.estimate.results import LABELS, Estimate, Prediction
from lightship.estimate.warnings import FEW_SHIPS
from lightship.formatting import UNKNOWN, built_ships
from lightship.present import sentences
from lightship.present.blocks import Line, Table, estimated_number, number, numbers
from regressions import model_ids
from regressions.formulas.declaration import LIGHTSHIP
from regressions.scores import ALL, Score
from warehouse.fields import FIELDS
from warehouse.messages import Message, Text
from warehouse.ship_types import SHIP_TYPES

TARGET_HEADINGS = {
    target: sentences.with_unit(label, FIELDS[target].unit) for target, label in LABELS.items()
}
VALIDITY_LABELS = {"inside": "Inside", "outside": "Outside", "unknown": "Unknown"}
INSIDE_LABELS = {True: "Inside", False: "Outside", None: UNKNOWN}

_EVIDENCE_MARKS = {"published": "Uncalibrated", "unrelated": "Rough guess", "related": "From related types"}
_METHODS_NOTE = (
    "A steel formula is shown with a machinery formula and an outfit formula added. Calibrated is the "
    "stage that the calibration offers, with its correction factors. A method with only a "
    "calibrated figure is fitted to the reference ships only. Error is the mean cross-validated error on "
    "built ships of this type; it is not given for fewer than three. The estimate's error allows for the "
    "particulars that this design does not give. The other methods were tested with all that is recorded. "
    "Range says whether the design is inside the formula's range."
)


def methods_table(assessment: Assessment, formula_labels: Mapping[str, str] | None = None) -> Table:
    """Every method, as published and as calibrated. `formula_labels` are those of a report's appendix."""
    estimate, methods = assessment.estimate, assessment.methods
    notes, lines = list(dict.fromkeys(note for one in methods for note in one.notes)), []
    for target in dict.fromkeys(one.target for one in methods):
        lines.append(Line([_target_heading(estimate, target)], "heading"))
        own = [quotable(one, estimate) for one in methods if one.target == target]
        if estimate.fleet[target].value and not any(gives_estimate(one, estimate) for one in own):
            lines.append(_blend_line(estimate, target))
        lines += [
            _method_line(one, estimate, notes, labels_of_method(one, estimate.ship_type, formula_labels))
            for one in own
        ]
    before = model_ids.first_stage(one.id for one in methods)
    return Table(
        f"Cross-checks: every method, as {before} and as calibrated",
        ["Method", "Range", before.capitalize(), "Error (%)", "Calibrated", "Error (%)"],
        lines,
        notes=[_METHODS_NOTE, *(footnote(index, note) for index, note in enumerate(notes, 1))],
    )


def accuracy_table(estimate: Estimate) -> Table | None:
    """The scores behind the errors that are quoted. A centre with too few ships gets that of all types."""
    from lightship.present.calibration import score_table

    if estimate.calibration is None:
        return None
    report, plural, known = estimate.calibration.report, SHIP_TYPES[estimate.ship_type].plural, []
    for target, prediction in estimate.predictions.items():
        score, ships = estimate.accuracy(target), plural
        if target != LIGHTSHIP and not (score and score.quotable):
            score, ships = report.score(target, ALL), "ships of all types"
        if score and score.quotable and prediction.evidence != "parent":
            template = "{quantity} of {ships}"
            if target == LIGHTSHIP:
                template = "Weight of {ships}, from no more particulars than this design has"
            known.append((Message("own_score", template, quantity=LABELS[target], ships=ships), score))
    if not known:
        return None
    method = Message(
        "cross_validation",
        "The ships were divided into {folds} parts, with sister ships in the same part. Each part was "
        "predicted by a model that was chosen and fitted without it. A positive bias is an overestimate.",
        folds=report.folds,
    )
    table = score_table("Cross-validated accuracy of the estimate from the fleet", known)
    return replace(table, notes=[method, *table.notes])


def quoted_pct(score: Score | None) -> float | None:
    """None for an error that rests on one or two ships."""
    return score.error_pct if score and score.quotable else None


def gives_estimate(method: MethodResult, estimate: Estimate) -> bool:
    """Whether the fleet's estimate is this method's figure, as published or as calibrated."""
    name, stage = model_ids.split_stage(estimate.fleet[method.target].model)
    return method.id == name and (stage != model_ids.SCALED or stage == method.stage)


def quotable(method: MethodResult, estimate: Estimate) -> MethodResult:
    """The method without the errors that rest on one or two ships."""

    def error_pct(model: str) -> float | None:
        return quoted_pct(estimate.method_score(method.target, model))

    return replace(
        method,
        published_error_pct=method.published_error_pct
        and error_pct(model_ids.staged(method.id, model_ids.PUBLISHED)),
        calibrated_error_pct=method.calibrated_error_pct and error_pct(method.model or method.id),
    )


def labels_of_method(method: MethodResult, ship_type: str, formula_labels: Mapping[str, str] | None) -> str:
    """Such as "F1 + F4 + F5". Empty for a model that is not a formula."""
    if not formula_labels:
        return ""
    return " + ".join(formula_labels[part.formula_id] for part in published_parts(method, ship_type))


def footnote(index: int, note: Text) -> Message:
    return Message("footnote", "({index}) {note}", index=index, note=note)


def doubts(prediction: Prediction) -> list[str]:
    """Reasons to doubt an estimated figure, in a word or two."""
    marks = ["Extrapolated"] if prediction.validity == "outside" else []
    if prediction.value and prediction.evidence != "parent" and prediction.ships < FEW_SHIPS:
        marks.append(_EVIDENCE_MARKS.get(prediction.evidence, "Few ships"))
    return marks


def _target_heading(estimate: Estimate, target: str) -> Message:
    """It counts the ships, since an error measured on one ship says little."""
    quantity, calibration = TARGET_HEADINGS[target], estimate.calibration
    score = calibration.report.score(target, estimate.ship_type) if calibration else None
    if score is None:
        return Message("methods_untested", "{quantity}, not tested for this type", quantity=quantity)
    ships = built_ships(score.ships, estimate.ship_type)
    if not score.quotable:
        return Message(
            "methods_one_test", "{quantity}, tested on only {ships}", quantity=quantity, ships=ships
        )
    return Message("methods_tested", "{quantity}, tested on up to {ships}", quantity=quantity, ships=ships)


def _blend_line(estimate: Estimate, target: str) -> Line:
    """For an estimate from the fleet that no single method gives."""
    prediction = estimate.fleet[target]
    error_pct = quoted_pct(estimate.method_score(target, prediction.model))
    figures = [*numbers([None, None]), estimated_number(target, prediction.value), number(error_pct)]
    return Line([_of_estimate(model_ids.model_term(prediction.model), estimate), UNKNOWN, *figures], "sum")


def _of_estimate(label: Text, estimate: Estimate) -> Message:
    whose = "the fleet's" if estimate.parent else "the"
    return Message("gives_estimate", "{label}: {whose} estimate", label=label, whose=whose)


def _method_line(method: MethodResult, estimate: Estimate, notes: list[Message], detail: str) -> Line:
    marks = [f"({index})" for index, note in enumerate(notes, 1) if note in method.notes]
    chosen = gives_estimate(method, estimate)
    label = _of_estimate(method.label, estimate) if chosen else method.label
    return Line(
        [
            Message("marked", "{parts:spaces}", parts=[label, *marks]),
            VALIDITY_LABELS[method.validity] if method.published else UNKNOWN,
            estimated_number(method.target, method.published),
            number(method.published_error_pct),
            estimated_number(method.target, method.calibrated),
            number(method.calibrated_error_pct),
        ],
        "sum" if chosen else "plain",
        detail,
    )
