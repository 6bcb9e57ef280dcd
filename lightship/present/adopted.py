"""The adopted weight, KG and LCG: what every page and report leads with, and what it rests on."""

from lightship.adopted import Adopted, AdoptedFigure, DeadweightVerdict, adopt
from lightship.assessment import Assessment
from lightship.design.schema import Design
from lightship.estimate.results import LABELS, Estimate
from lightship.formatting import UNKNOWN, estimated_amount, rounded_estimate
from lightship.present import sentences
from lightship.present.blocks import Card, Headline, Line, Number, Table, number
from lightship.present.estimate import TARGET_HEADINGS, doubts
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Count, Message, Text, joined

BASIS_LABELS = {
    "items": "Sum of the items",
    "stated": "As stated",
    "parent": "From the parent ship",
    "fleet": "From the fleet",
}
_MOST_NAMED = 3


def adopted_headline(assessment: Assessment) -> Headline:
    """A card each for the adopted weight, KG and LCG. A card's key is its ship field."""
    return _headline(assessment.adopted, assessment.estimate)


def early_headline(estimate: Estimate, design: Design) -> Headline | None:
    """The same cards before the design is assessed. None if it has items, which must be summed first."""
    return None if design.items else _headline(adopt(estimate, design), estimate)


def adopted_table(adopted: Adopted, estimate: Estimate) -> Table:
    """The figures of the headline as a table, for the terminal and the workbook."""
    margins, lines = sentences.has_margins(adopted.margins), []
    for target, one in adopted.figures.items():
        after = [_margin(target, adopted), adopted_number(target, one, with_margin=True)] if margins else []
        cells = [adopted_number(target, one), *after, _rests_on(target, one, estimate)]
        lines.append(Line([TARGET_HEADINGS[target], *cells]))
    headings = ["Before margins", "Margin", "With margins"] if margins else ["No margins"]
    return Table("", ["Adopted", *headings, "Based on"], lines, wide=(len(headings) + 1,))


def adopted_notes(assessment: Assessment) -> list[Text]:
    """What follows the headline: what it rests on, how far to trust it, and the verdict on the deadweight."""
    return [rests_on(assessment), deadweight_verdict(assessment.deadweight_verdict)]


def rests_on(assessment: Assessment) -> Message:
    """What the adopted weight is based on. Accuracy and risk are told only of an estimate."""
    adopted, estimate, study = assessment.adopted, assessment.estimate, assessment.study
    if adopted.weight.value is None:
        return Message("nothing_adopted", "No weight is adopted. Give the main dimensions, or add items.")
    if adopted.basis == "items" and study:
        return Message(
            "adopted_items",
            "The adopted figures are the sum of {items}. A sum of items has no interval of its own, and "
            "the estimate is only a cross-check.",
            items=Count(len(study.items), "item"),
        )
    if adopted.basis == "stated":
        return Message(
            "adopted_stated",
            "The adopted weight is the one that the design states. It has no interval, and the estimate of "
            "the weight is only a cross-check.",
        )
    origin = Message("adopted_fleet", "The adopted weight is estimated from the reference fleet.")
    return joined(origin, sentences.accuracy(estimate), *sentences.risks(assessment.risk))


def deadweight_verdict(verdict: DeadweightVerdict) -> Message:
    """The verdict first, then its figures and what qualifies it."""
    if verdict.displacement_t is None or verdict.available_t is None:
        lacking = "the weight is not known"
        if verdict.displacement_t is None:
            lacking = "it needs Lpp, beam, draught and block coefficient, or the displacement"
        return joined(Message("deadweight_unchecked", "The deadweight is not checked: {why}.", why=lacking))
    said: list[Text] = [
        _contract(verdict),
        Message(
            "deadweight_available",
            "The displacement of {displacement} minus the lightship with margins leaves {available}.",
            displacement=_tonnes(verdict.displacement_t),
            available=_tonnes(verdict.available_t),
        ),
    ]
    if verdict.met and verdict.chance_of_missing_pct is not None:
        said.append(
            Message(
                "risk_to_deadweight",
                "The probability that the built ship is too heavy for it is {probability}.",
                probability=sentences.probability(verdict.chance_of_missing_pct),
            )
        )
    if verdict.loads_t is None:
        said.append(Message("no_plan", "There is no deadweight plan, so the loads are not checked."))
    elif verdict.contract_t is None or round(verdict.loads_t - verdict.contract_t, 1):
        said.append(
            Message(
                "loads_against_available",
                "The loads of the heaviest condition weigh {loads}, which is {gap} {side} than is available.",
                loads=_tonnes(verdict.loads_t),
                gap=_tonnes(abs(verdict.loads_t - verdict.available_t)),
                side="more" if verdict.loads_t > verdict.available_t else "less",
            )
        )
    if verdict.assumed:
        said.append(
            Message(
                "verdict_assumed",
                "This is only a guide, because these values are assumed: {fields:lower}.",
                fields=[FIELDS[name].term for name in verdict.assumed],
            )
        )
    return joined(*said)


def _contract(verdict: DeadweightVerdict) -> Message:
    if verdict.contract_t is None or verdict.spare_t is None:
        return Message("no_contract", "No contract deadweight is given.")
    start = "On assumed values, the" if verdict.assumed else "The"
    contract, margin = Amount(round(verdict.contract_t, 1), "t"), _tonnes(abs(verdict.spare_t))
    if verdict.met:
        template = "{start} contract deadweight of {contract} is met, with {margin} to spare."
        return Message("contract_met", template, start=start, contract=contract, margin=margin)
    template = "{start} contract deadweight of {contract} is missed by {margin}."
    return Message("contract_missed", template, start=start, contract=contract, margin=margin)


def _tonnes(weight_t: float) -> Amount:
    return Amount(weight_t, "t", 1)


def rounded_adopted(target: str, figure: AdoptedFigure, *, with_margin: bool = False) -> Amount | None:
    """The one rounding of an adopted figure. Only a weight from the fleet is cut to four figures."""
    value = figure.with_margin if with_margin else figure.value
    if value is None:
        return None
    decimals = 1 if target == LIGHTSHIP else 2
    if figure.basis == "fleet":
        value, decimals = rounded_estimate(target, value)
    return Amount(round(value, decimals), FIELDS[target].unit, decimals)


def adopted_number(target: str, figure: AdoptedFigure, *, with_margin: bool = False) -> Number:
    amount = rounded_adopted(target, figure, with_margin=with_margin)
    if amount is None:
        return number(None)
    return Number(
        figure.with_margin if with_margin else figure.value, number(amount.value, amount.decimals or 0).text
    )


def _headline(adopted: Adopted, estimate: Estimate) -> Headline:
    return Headline([_card(target, adopted, estimate) for target in adopted.figures])


def _card(target: str, adopted: Adopted, estimate: Estimate) -> Card:
    figure, prediction = adopted.figures[target], estimate.predictions[target]
    beneath: Text = "No margin"
    if figure.value is None:
        beneath = "Not known"
    elif figure.with_margin != figure.value:
        beneath = Message(
            "with_margin",
            "{value} with a margin of {margin}",
            value=rounded_adopted(target, figure, with_margin=True),
            margin=_margin(target, adopted).text,
        )
    marks = doubts(prediction) if figure.estimated else []
    low, high = prediction.low, prediction.high
    if not figure.estimated and figure.value and low and high and not low <= figure.value <= high:
        marks = ["Outside the estimate's interval"]
    value = rounded_adopted(target, figure) or UNKNOWN
    return Card(target, LABELS[target], value, beneath, _rests_on(target, figure, estimate), marks)


def _margin(target: str, adopted: Adopted) -> Number:
    """As the design gives it."""
    margins = adopted.margins
    value, unit = {
        LIGHTSHIP: (margins.weight_pct, "%"),
        KG: (margins.kg_pct, "%") if margins.kg_pct else (margins.kg_m, "m"),
        LCG: (margins.lcg_m, "m"),
    }[target]
    return Number(None, f"{value:+g} {unit}" if value else UNKNOWN)


def _rests_on(target: str, figure: AdoptedFigure, estimate: Estimate) -> Text:
    """Where the figure comes from, and its interval or else its cross-check."""
    prediction = estimate.predictions[target]
    if figure.estimated:
        basis = Message("figure_basis", "{basis}.", basis=sentences.basis(prediction, estimate.ship_type))
        if figure.value is None:
            return basis
        if figure.low is None:
            return joined(basis, "No interval.")
        span = sentences.interval(target, prediction)
        return joined(basis, Message("interval_90", "90 % interval: {span}.", span=span))
    origin = Message("figure_basis", "{basis}.", basis=BASIS_LABELS[figure.basis])
    if figure.lacking:
        origin = Message(
            "centre_lacking",
            "It is missing for {items}: {names:quoted}{more}.",
            items=Count(len(figure.lacking), "item"),
            names=[sentences.shortened(name, 30) for name in figure.lacking[:_MOST_NAMED]],
            more=" and others" if len(figure.lacking) > _MOST_NAMED else "",
        )
    if prediction.value is None:
        return origin
    check = Message(
        "cross_check",
        "Cross-check: the estimate is {value} ({span}).",
        value=estimated_amount(target, prediction.value),
        span=sentences.interval(target, prediction),
    )
    return joined(origin, check)
