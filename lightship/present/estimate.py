"""The calibrated estimate: its methods, its margins and risk, and the calibration behind it."""

from collections.abc import Iterator

from lightship.assessment import Assessment
from lightship.calibration import Calibration
from lightship.estimate.methods import MethodResult
from lightship.estimate.results import LABELS, Estimate
from lightship.formatting import UNKNOWN, built_ships, estimated, tonnes
from lightship.mass import Mass
from lightship.present import sentences
from lightship.present.blocks import (
    Block,
    Heading,
    Line,
    Number,
    Paragraph,
    Table,
    number,
    numbers,
    with_titles,
)
from lightship.present.charts.estimate import method_title
from lightship.present.formula_appendix import FormulaList
from lightship.present.heading import lightship_before_margins
from lightship.present.study_text import margins_in_words
from lightship.present.summary import CENTRE_HEADINGS, weight_and_centres
from lightship.study.results import EstimateComparison
from lightship.study.totals import with_margins
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.scores import ALL, MAIN_TYPES, SCOPES, Score
from warehouse.fields import FIELDS
from warehouse.messages import in_sentence
from warehouse.ship_types import SHIP_TYPES

_CONFIDENCES_PCT = (50, 70, 80, 90, 95)
_METHODS = (
    "Every method that applies, as published and as calibrated on the reference ships. A steel formula is "
    "completed by a machinery and an outfit formula; a method with no published figure is fitted to the "
    "ships alone. An error is the mean on built ships of this type that the method had not seen, from "
    "their recorded particulars. Range tells whether the design is inside the formula's published range."
)
_CREDIT = (
    "The reference ships that come with Lightship are taken from RINA's Significant Ships and Significant "
    "Small Ships; the Russian Maritime Register of Shipping; the IATTC, IOTC, WCPFC and FFA vessel "
    "registers; Ægir; stability booklets quoted in public repositories; and five design reports of the "
    "Universidade da Coruña. Their figures are model-transcribed from those sources, and were not confirmed "
    "with the yards. Register weights are displacement less deadweight, and few ships give their centres. "
    "Ships that the user loaded keep their own sources."
)
_LIMITS = (
    "This is an estimate for early design. Its intervals hold for ships like the reference ships, and say "
    "nothing of features that those lack. It does not replace a detailed weight calculation or an inclining "
    "experiment."
)


def estimate_table(estimate: Estimate) -> Table:
    lines = [
        Line(
            [
                f"{LABELS[target]} ({FIELDS[target].unit})",
                *(_estimated(target, value) for value in (one.value, one.low, one.high)),
                sentences.basis(one, estimate.ship_type),
            ]
        )
        for target, one in estimate.predictions.items()
    ]
    headings = ["Without margins", "Estimate", "90 % interval from", "to", "Model and ships behind it"]
    return Table("The calibrated estimate", headings, lines, wide=(4,))


def methods(assessment: Assessment, formulas: FormulaList | None = None) -> Iterator[Block]:
    """With `formulas`, each method gives the numbers of its own."""
    yield Heading("Methods")
    found = [one for one in assessment.methods if one.published or one.calibrated]
    if not found:
        yield Paragraph("No method applies to these particulars. Give the main dimensions.")
        return
    notes, lines = list(dict.fromkeys(note for one in found for note in one.notes)), []
    for target in dict.fromkeys(one.target for one in found):
        lines.append(Line([_target_heading(assessment.estimate, target)], "heading"))
        lines += [_method_line(one, notes, formulas) for one in found if one.target == target]
    yield Paragraph(_METHODS)
    yield Table(
        "Every method, published beside calibrated",
        ["Method", "Range", "Published", "Error (%)", "Calibrated", "Error (%)"],
        lines,
        notes=[f"({index}) {with_titles(note)}" for index, note in enumerate(notes, 1)],
    )


def margins(assessment: Assessment) -> Iterator[Block]:
    design, (total, origin) = assessment.design, lightship_before_margins(assessment)
    yield Heading("Margins and risk")
    if total is None or margins_in_words(design.margins) == "none":
        yield Paragraph("The design sets no margins.")
    else:
        yield _margin_table(assessment, total, origin)
    if assessment.study and assessment.study.comparisons:
        headings = ["Before margins", "Itemised", "Estimate", "90 % interval", "Difference (%)", "Verdict"]
        lines = [_compared(one) for one in assessment.study.comparisons]
        yield Table("The itemised total beside the calibrated estimate", headings, lines)
    yield from risk(assessment)


def risk(assessment: Assessment) -> Iterator[Block]:
    weight = assessment.estimate.lightship_t
    yield Paragraph(" ".join(sentences.risks(assessment.risk)))
    if weight.value is None or weight.high is None:
        return
    confidences = sorted({*_CONFIDENCES_PCT, assessment.risk.confidence_pct})
    needed_pct = [weight.margin_pct(confidence) or 0 for confidence in confidences]
    weights_t = [weight.value * (1 + margin_pct / 100) for margin_pct in needed_pct]
    yield Table(
        "The margin on the calibrated estimate that each confidence needs",
        ["Confidence of not being heavier", *(f"{confidence:g} %" for confidence in confidences)],
        [
            Line(["Margin (%)", *numbers(needed_pct)]),
            Line(["Estimate with that margin (t)", *(Number(t, tonnes(t)) for t in weights_t)]),
        ],
    )


def calibration(estimate: Estimate) -> Iterator[Block]:
    yield Heading("Calibration, data and limits")
    yield Paragraph(f"{sentences.calibration_used(estimate.calibration)} {sentences.accuracy(estimate)}")
    if estimate.calibration:
        yield from _accuracy(estimate, estimate.calibration)
        yield Paragraph(_CREDIT)
    yield Paragraph(_LIMITS)


def _estimated(target: str, value: float | None) -> Number:
    return Number(value, estimated(target, value))


def _target_heading(estimate: Estimate, target: str) -> str:
    """An error from one ship must not pass for one from a hundred."""
    score = used.report.score(target, estimate.ship_type) if (used := estimate.calibration) else None
    heading = f"{LABELS[target]} ({FIELDS[target].unit})"
    if score is None:
        return heading
    ships = built_ships(score.ships, estimate.ship_type)
    return f"{heading}, with errors from {'up to' if score.ships > 1 else 'only'} {ships}"


def _method_line(method: MethodResult, notes: list[str], formulas: FormulaList | None) -> Line:
    marks = " ".join(f"({index})" for index, note in enumerate(notes, 1) if note in method.notes)
    detail = [formulas.of_method(method) if formulas else "", f"see {marks}" * bool(marks)]
    return Line(
        [
            method_title(method),
            method.validity if method.published else UNKNOWN,
            _estimated(method.target, method.published),
            number(method.published_error_pct),
            _estimated(method.target, method.calibrated),
            number(method.calibrated_error_pct),
        ],
        detail="; ".join(filter(None, detail)),
    )


def _margin_table(assessment: Assessment, total: Mass, origin: str) -> Table:
    design = assessment.design
    before, after = weight_and_centres(total), weight_and_centres(with_margins(total, design.margins))
    added = [
        number(None if old.value is None or new.value is None else new.value - old.value, decimals, "+")
        for old, new, decimals in zip(before, after, (1, 2, 2), strict=True)
    ]
    lines = [
        Line([f"{origin} lightship", *before]),
        Line([f"Margins ({margins_in_words(design.margins)})", *added]),
        Line(["Lightship with margins", *after], "sum"),
    ]
    reason = design.assumed.get("margins")
    notes = [f"The margins are assumed: {in_sentence(reason).rstrip('.')}."] if reason else []
    return Table("Margins", ["", *CENTRE_HEADINGS], lines, notes=notes)


def _compared(one: EstimateComparison) -> Line:
    target = {"weight_t": LIGHTSHIP}.get(one.key, f"lightship_{one.key}")
    ends = f"{estimated(target, one.low)} to {estimated(target, one.high)}"
    return Line(
        [
            f"{one.label} ({one.unit})",
            number(one.itemised, FIELDS[target].decimals),
            _estimated(target, one.estimate),
            Number(None, "none" if one.low is None else ends),
            number(one.difference_pct, sign="+"),
            {True: "Inside", False: "Outside", None: UNKNOWN}[one.inside],
        ]
    )


def _accuracy(estimate: Estimate, used: Calibration) -> Iterator[Block]:
    report, ship_type = used.report, estimate.ship_type
    plural = SHIP_TYPES[ship_type].plural
    scores = {
        f"Weight of {plural}, from as much as is known of this design": estimate.accuracy(),
        f"Weight of {in_sentence(SCOPES[MAIN_TYPES])}": report.score(LIGHTSHIP, MAIN_TYPES),
        **{f"{LABELS[target]} of ships of all types": report.score(target, ALL) for target in (KG, LCG)},
    }
    lines = [_score_line(label, score) for label, score in scores.items() if score]
    method = (
        f"Cross-validated in {report.folds} folds, with sister ships in the same fold and the choice of "
        "model made inside the folds. A positive bias is an overestimate. Covered is the share of ships "
        "inside their 90 % intervals."
    )
    if lines:
        headings = ["", "Ships", "Mean error (%)", "Bias (%)", "Worst (%)", "Covered (%)"]
        yield Table("Measured accuracy on ships that the model had not seen", headings, lines, notes=[method])


def _score_line(label: str, score: Score) -> Line:
    errors = [number(score.error_pct), number(score.bias_pct, sign="+"), number(abs(score.worst_pct), 0)]
    return Line([label, number(score.ships, 0), *errors, number(score.coverage_pct, 0)])
