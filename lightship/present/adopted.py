"""The adopted weight, KG and LCG: what every page and report leads with, and what it rests on."""

from typing import TYPE_CHECKING

from lightship.adopted import Adopted, AdoptedFigure, adopt
from lightship.assessment import Assessment
from lightship.design.schema import Design
from lightship.estimate.results import LABELS, Estimate
from lightship.formatting import UNKNOWN, estimated_amount, rounded_estimate
from lightship.present import sentences
from lightship.present.blocks import Card, Headline, Line, Number, Table, number
from lightship.present.estimate import TARGET_HEADINGS, doubts
from lightship.present.stability import unsafe_afloat
from lightship.present.uncertainty import rolled_up
from lightship.present.verdict import verdict_sentences
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Count, Message, Text, joined

if TYPE_CHECKING:
    from lightship.study.results import Study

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
    return [
        joined(rests_on(assessment), reliability(assessment)),
        joined(*verdict_sentences(assessment.deadweight_verdict)),
        *filter(None, [unsafe_afloat(assessment.study)]),
    ]


def rests_on(assessment: Assessment) -> Message:
    """What the adopted weight is based on."""
    adopted, estimate, study = assessment.adopted, assessment.estimate, assessment.study
    if adopted.weight.value is None:
        return Message("nothing_adopted", "No weight is adopted. Give the main dimensions, or add items.")
    said: list[Text | None] = []
    if adopted.basis == "items" and study:
        count = Count(len(study.items), "item")
        said += [
            Message("adopted_items", "The adopted figures are the sum of {items}.", items=count),
            _items_of_parent(study, estimate),
            _assumed_items(study),
            sentences.item_calibration(study),
        ]
    elif adopted.basis == "stated":
        said.append(Message("adopted_stated", "The adopted weight is the one that the design states."))
    elif adopted.basis == "parent" and estimate.parent:
        template = "The adopted weight is scaled from the parent ship “{ship}”."
        said.append(Message("adopted_parent", template, ship=estimate.parent.name))
    else:
        said.append(Message("adopted_fleet", "The adopted weight is estimated from the reference fleet."))
    return joined(*said)


def reliability(assessment: Assessment) -> Text:
    """Accuracy and risk are told only where they describe the adopted weight."""
    weight = assessment.adopted.weight
    if weight.value is None:
        return ""
    risks, study = sentences.risks(assessment.adopted_risk), assessment.study
    if study and study.uncertainty and not (weight.estimated and assessment.estimate.lightship_t.high):
        return joined(rolled_up(study.uncertainty), *risks)
    if weight.estimated:
        return joined(sentences.accuracy(assessment.estimate), *risks)
    return Message("only_cross_check", "This weight has no interval. The estimate is only a cross-check.")


def _items_of_parent(study: "Study", estimate: Estimate) -> Message | None:
    if estimate.parent is None:
        return None
    name, count = estimate.parent.name, sum(bool(item.from_parent) for item in study.design.items)
    if not count:
        return Message("parent_named", "The parent ship is “{ship}”.", ship=name)
    template = "The parent ship “{ship}” is scaled to give {count} of them."
    return Message(
        "items_of_parent", template, ship=name, count="all" if count == len(study.items) else count
    )


def _assumed_items(study: "Study") -> Message | None:
    assumed_t = sum(item.weight_t for item in study.items if item.assumed)
    if not (assumed_t and study.total):
        return None
    template = "Items that are only assumed make up {share_pct:.0f} % of the weight."
    return Message("items_assumed", template, share_pct=100 * assumed_t / study.total.weight_t)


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
    return number(amount.value, amount.decimals or 0) if amount else number(None)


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
            "{value} with margin ({margin})",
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
    """Where the figure comes from, its interval, and its cross-check."""
    prediction, span = estimate.predictions[target], sentences.span(target, figure.low, figure.high)
    interval = None if figure.low is None else Message("interval_90", "90 % interval: {span}.", span=span)
    if figure.estimated:
        source = sentences.basis(prediction, estimate.ship_type)
        if figure.basis == "items":
            origin = "parent ship" if prediction.evidence == "parent" else "fleet's estimate"
            source = Message("items_follow", "Sum of the items, which follow the {origin}", origin=origin)
        basis = Message("figure_basis", "{basis}.", basis=source)
        if figure.value is None:
            return basis
        return joined(interval or "No interval.", basis)
    own = Message("figure_basis", "{basis}.", basis=BASIS_LABELS[figure.basis])
    if figure.lacking:
        own = Message(
            "centre_lacking",
            "It is missing for {items}: {names:quoted}{more}.",
            items=Count(len(figure.lacking), "item"),
            names=[sentences.shortened(name, 30) for name in figure.lacking[:_MOST_NAMED]],
            more=" and others" if len(figure.lacking) > _MOST_NAMED else "",
        )
    if prediction.value is None:
        return joined(interval, own)
    check = Message(
        "cross_check",
        "Cross-check: the estimate is {value}."
        if interval
        else "Cross-check: the estimate is {value} ({span}).",
        value=estimated_amount(target, prediction.value),
        span=sentences.interval(target, prediction),
    )
    return joined(interval, own, check)
