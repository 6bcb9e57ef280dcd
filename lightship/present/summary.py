"""The answer first, then the particulars that it rests on, and what a reviewer would query."""

from collections.abc import Iterator

from lightship import formatting
from lightship.assessment import Assessment
from lightship.deadweight.calculate import DeadweightResult
from lightship.estimate.results import LABELS
from lightship.formatting import estimated, fixed
from lightship.mass import Mass
from lightship.present import sentences
from lightship.present.blocks import (
    Block,
    Bullets,
    Cell,
    Heading,
    Headline,
    Line,
    Number,
    Paragraph,
    Table,
    number,
    numbers,
    with_titles,
)
from lightship.present.heading import AXES_NOTE, lightship_before_margins
from lightship.present.study_text import margins_in_words
from lightship.study.totals import with_margins
from regressions.formulas import CATALOGUE
from regressions.formulas.quantities import QUANTITIES, Quantity
from warehouse.fields import FIELDS, Field, Value
from warehouse.messages import Count, in_sentence
from warehouse.ship_types import FEATURES, SHIP_TYPES

CENTRE_HEADINGS = ("Weight (t)", "KG (m)", "LCG (m)")
_WORDS = {name: kind.label for name, kind in SHIP_TYPES.items()} | FEATURES


def summary(assessment: Assessment) -> Iterator[Block]:
    estimate, study = assessment.estimate, assessment.study
    yield Heading("Summary")
    yield Headline(
        [
            [
                f"{LABELS[target]}, estimated",
                f"{estimated(target, one.value)} {FIELDS[target].unit * (one.value is not None)}",
                "90 % interval: " * (one.low is not None) + sentences.interval(target, one),
                sentences.basis(one, estimate.ship_type),
            ]
            for target, one in estimate.predictions.items()
        ]
    )
    said = [
        "These figures are without margins.",
        sentences.accuracy(estimate),
        *sentences.risks(assessment.risk),
    ]
    yield Paragraph(" ".join(said))
    yield from _totals(assessment)
    if study and study.deadweight:
        guessed = set(assessment.design.assumed) & set(CATALOGUE["displacement"].inputs)
        doubt = " The hull's form is partly assumed, so this is only a guide."
        yield Paragraph(
            _balance(study.deadweight) + doubt * bool(guessed and study.deadweight.balance.by_form_t)
        )
    yield from cautions(assessment)


def cautions(assessment: Assessment) -> Iterator[Block]:
    estimate, count = assessment.estimate, len(_queries(assessment))
    said = [with_titles(warning) for warning in estimate.warnings]
    assumed = [in_sentence(FIELDS[name].label) for name in assessment.design.assumed if name in FIELDS]
    if assumed:
        said.append(f"Assumed, so the intervals are as wide as without them: {', '.join(assumed)}.")
    if count:
        said.append(f"The review raises {Count(count, 'point')}: see “Warnings and review”.")
    if said:
        yield Bullets("To be read with these figures", said, alert=True)


def review(assessment: Assessment) -> Iterator[Block]:
    yield Heading("Warnings and review")
    checked = "The particulars, and the items and loads where there are any, were checked by general rules."
    if queries := _queries(assessment):
        yield Paragraph(f"{checked} A point raised here is a question to answer, and need not be a fault.")
        yield Bullets("Raised by the review", queries, alert=True)
    else:
        yield Paragraph(f"{checked} They raised nothing.")
    if warnings := assessment.estimate.warnings:
        yield Bullets("On the estimate", [with_titles(one) for one in warnings], alert=True)


def particulars(assessment: Assessment) -> Iterator[Block]:
    design, estimate = assessment.design, assessment.estimate

    def line(name: str, quantity: Field | Quantity, value: Number) -> Line:
        origin = "Assumed" if name in design.assumed else "Given"
        origin = "Proposed from the fleet" if name in estimate.proposed else origin
        cells: list[Cell] = [quantity.label, quantity.symbol, value, quantity.unit, origin]
        return Line(cells, detail=design.assumed.get(name, ""))

    lines = [
        line(name, field, _value(name, value))
        for name, field in FIELDS.items()
        if field.numeric and (value := estimate.particulars.get(name)) is not None
    ]
    lines += [line(n, QUANTITIES[n], _input(value)) for n, value in design.inputs.items() if n in QUANTITIES]
    words = [
        f"{field.label}: {_in_words(name, str(value))}" + " (assumed)" * (name in design.assumed)
        for name, field in FIELDS.items()
        if name != "name" and (value := design.ship.get(name)) and not field.numeric
    ]
    yield Heading("Particulars")
    yield Paragraph(" ".join([*(f"{said.rstrip('.')}." for said in words), AXES_NOTE]))
    if lines:
        yield Table("Particulars", ["Particular", "Symbol", "Value", "Unit", "Origin"], lines)


def weight_and_centres(row: Mass) -> list[Number]:
    return [number(row.weight_t), *numbers((row.kg_m, row.lcg_m), 2)]


def _totals(assessment: Assessment) -> Iterator[Block]:
    (total, origin), margins = lightship_before_margins(assessment), assessment.design.margins
    in_words = margins_in_words(margins)
    if total is None or (origin == "Estimated" and in_words == "none"):
        return
    lines = [
        Line([f"{origin} lightship", *weight_and_centres(total)]),
        Line([f"With margins ({in_words})", *weight_and_centres(with_margins(total, margins))], "sum"),
    ]
    yield Table("", ["", *CENTRE_HEADINGS], lines)


def _balance(worked: DeadweightResult) -> str:
    balance = worked.balance
    said = (
        f"In the governing condition, “{worked.governing.name}”, the deadweight is "
        f"{fixed(worked.deadweight_t, 0)} t and the displacement {fixed(balance.by_weights_t, 0)} t"
    )
    said += f", against {fixed(balance.by_form_t, 0)} t by the hull's form." if balance.by_form_t else "."
    if balance.contract_margin_t is None:
        return said
    verdict = "met, with {} t to spare" if balance.contract_met else "missed by {} t"
    margin = fixed(abs(balance.contract_margin_t), 0)
    return f"{said} The contract deadweight of {fixed(balance.contract_t, 0)} t is {verdict.format(margin)}."


def _queries(assessment: Assessment) -> list[str]:
    flags = assessment.study.flags if assessment.study else []
    return [
        *(one.sentences() for one in assessment.design.warnings),
        *(with_titles(f.message) for f in flags),
    ]


def _value(name: str, value: Value) -> Number:
    return Number(float(value or 0), formatting.number(name, float(value or 0)))


def _input(value: float | str) -> Number:
    return Number(None, value.replace("_", " ")) if isinstance(value, str) else Number(value, f"{value:,.7g}")


def _in_words(name: str, value: str) -> str:
    if name not in ("ship_type", "features"):
        return value.replace("_", " ") if FIELDS[name].kind == "choice" else value
    return ", ".join(in_sentence(_WORDS.get(word, word)) for word in value.split(";"))
