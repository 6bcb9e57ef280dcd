"""How sure the itemised lightship is: its intervals, its margins, and what to refine."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from lightship.assessment import Assessment
from lightship.estimate.results import Prediction
from lightship.estimate.risk import kg_margin_m
from lightship.present import sentences
from lightship.present.blocks import Block, Line, Number, Table, estimated_number, number, numbers
from lightship.present.estimate import TARGET_HEADINGS
from lightship.present.tree import node_label, worth_showing
from regressions.formulas.declaration import LIGHTSHIP
from warehouse.messages import Amount, Message, Text, joined

if TYPE_CHECKING:
    from lightship.study.results import Study
    from lightship.study.uncertainty import Uncertainty

SOURCE_LABELS = {
    "stated": "Stated for the item",
    "weighed": "Default: weighed",
    "given": "Default: given weight",
    "assumed": "Default: assumed weight",
    "parent": "Default: scaled from the parent",
    "reference_ship": "Default: as on a reference ship",
    "measured": "Default: measured error of the formula",
    "formula": "Default: formula",
    "share": "Default: share of another item",
}
_CONFIDENCES_PCT = (50, 70, 80, 90, 95)
_DEFAULTS = (
    "± is the half-width of the 90 % interval. The defaults are Lightship's own judgement, except for the "
    "measured errors of formulas and of a parent ship."
)
_LIMITED = (
    "The defaults are adjusted so that together they are no surer than the fleet's estimate, or as sure as "
    "the estimate that they follow."
)


def rolled_up(uncertainty: "Uncertainty") -> Message:
    """Where the interval of the items comes from."""
    if not (guessed_pct := uncertainty.guessed_pct):
        return Message("rolled_up", "The interval is rolled up from stated uncertainties and weighed items.")
    return Message(
        "rolled_up_defaults",
        "The interval is rolled up from the items. For {share} of the weight, the uncertainty is a default.",
        share="less than 1 %" if guessed_pct < 1 else Amount(guessed_pct, "%", 0),
    )


def uncertainty_blocks(
    assessment: Assessment, *, short: bool = False, most_subtotals: int | None = 30
) -> Iterator[Block]:
    """Nothing without items. The short form has only the intervals and the items to refine."""
    study = assessment.study
    if study is None or (uncertainty := study.uncertainty) is None:
        return
    yield _intervals_table(assessment, uncertainty)
    yield from filter(None, [_refine_table(study, uncertainty)])
    if not short:
        yield _subtotals_table(study, uncertainty, most_subtotals)


def confidence_table(assessment: Assessment) -> Table | None:
    """The margins that each confidence needs: on the items, or else on the estimate."""
    figures = assessment.figures_at_risk
    weight = figures.lightship_t
    confidences = sorted({*_CONFIDENCES_PCT, assessment.risk.confidence_pct})
    if weight.value is None or weight.high is None:
        return None
    needed_pct = [weight.margin_pct(confidence) or 0 for confidence in confidences]
    weights = [estimated_number(LIGHTSHIP, weight.value * (1 + pct / 100)) for pct in needed_pct]
    lines = [Line(["Margin on weight (%)", *numbers(needed_pct)]), Line(["Weight with it (t)", *weights])]
    if any(kg_margins_m := [kg_margin_m(figures.kg_m, confidence) for confidence in confidences]):
        lines.append(Line(["Margin on KG (m)", *numbers(kg_margins_m, 2)]))
    return Table(
        "The margin on the estimate for each confidence"
        if figures is assessment.estimate
        else "The margin on the items for each confidence",
        ["Confidence that it is enough", *(Amount(one, "%") for one in confidences)],
        lines,
    )


def item_uncertainty_table(study: "Study", uncertainty: "Uncertainty") -> Table:
    lines = [
        Line([row.name, number(row.weight_t), number(pct), SOURCE_LABELS[source]])
        for row, pct, source in zip(study.items, uncertainty.item_pct, uncertainty.sources, strict=True)
    ]
    return Table("The uncertainty of each item", ["Item", "Weight (t)", "± (%)", "Uncertainty is"], lines)


def _intervals_table(assessment: Assessment, uncertainty: "Uncertainty") -> Table:
    risk, lines = assessment.adopted_risk, []
    margins: list[list[Text | Number]] = [
        _margin_cells(risk.margin_pct, risk.own_margin_pct, risk.chance_over_margin_pct, "%"),
        _margin_cells(risk.kg_margin_m, risk.own_kg_margin_m, risk.chance_over_kg_margin_pct, "m"),
        _margin_cells(None, None, None, "m"),
    ]
    for (target, one), cells in zip(uncertainty.predictions.items(), margins, strict=True):
        value = number(one.value, 1 if target == LIGHTSHIP else 2)
        span = sentences.span(target, one.low, one.high)
        lines.append(Line([TARGET_HEADINGS[target], value, span, _half_width(target, one), *cells]))
    needed = Message("margin_for", "Margin for {confidence:g} %", confidence=risk.confidence_pct)
    same = "weight_t" in uncertainty.same_as_estimate and assessment.estimate.lightship_t.high
    origin = (
        "The items only divide the estimate, so they have its interval." if same else rolled_up(uncertainty)
    )
    return Table(
        "Uncertainty of the lightship",
        ["Before margins", "Value", "90 % interval", "±", needed, "Own margin", "Probability above it"],
        lines,
        notes=[origin],
    )


def _half_width(target: str, figure: Prediction) -> Number:
    if figure.value is None or figure.low is None or figure.high is None:
        return number(None)
    half = (figure.high - figure.low) / 2
    return _amount(100 * half / figure.value, "%") if target == LIGHTSHIP else _amount(half, "m")


def _margin_cells(
    needed: float | None, own: float | None, chance_pct: float | None, unit: str
) -> list[Text | Number]:
    chance = number(None) if chance_pct is None else Number(None, str(sentences.probability(chance_pct)))
    return [_amount(needed, unit), _amount(own, unit), chance]


def _amount(value: float | None, unit: str) -> Number:
    """The rows of its column have different units, so it is text in a workbook."""
    return number(None) if value is None else Number(None, f"{value:.{1 if unit == '%' else 2}f} {unit}")


def _refine_table(study: "Study", uncertainty: "Uncertainty") -> Table | None:
    lines = [
        Line(
            [
                sentences.shortened(study.items[one.item].name, 60),
                number(study.items[one.item].weight_t),
                number(uncertainty.item_pct[one.item]),
                *numbers([one.weight_share_pct, one.kg_share_pct, one.if_weighed_pct]),
            ],
            detail=SOURCE_LABELS[uncertainty.sources[one.item]],
        )
        for one in uncertainty.to_refine
    ]
    if not lines:
        return None
    headings = [
        "Item",
        "Weight (t)",
        "± (%)",
        "Weight variance (%)",
        "KG variance (%)",
        "Total if weighed (± %)",
    ]
    note = (
        "The variance columns give each item's share in the uncertainty of the lightship. The last column "
        "gives the uncertainty of the total weight if that one item were weighed."
    )
    return Table("The items that it would pay most to refine", headings, lines, notes=[note])


def _subtotals_table(study: "Study", uncertainty: "Uncertainty", most: int | None) -> Table:
    """As many whole levels of the tree as have room, and then the items by their source."""
    nodes = [node for group in study.tree for node in group.walk() if worth_showing(node)]
    levels = sorted(node.level for node in nodes)
    if most and len(nodes) > most:
        nodes = [node for node in nodes if node.level < levels[most]]
    by_source: dict[str, list[int]] = defaultdict(list)
    for index, source in enumerate(uncertainty.sources):
        by_source[source].append(index)
    subtotals: list[tuple[Text, Sequence[int]]] = [(node_label(node), node.items) for node in nodes]
    subtotals += [(label, by_source[key]) for key, label in SOURCE_LABELS.items() if key in by_source]
    half_widths_t = uncertainty.half_widths_t([members for _, members in subtotals])
    lines = [_subtotal(study, *one, half_t) for one, half_t in zip(subtotals, half_widths_t, strict=True)]
    if any(node.level for node in nodes):
        for index, node in enumerate(nodes):
            lines[index] = replace(lines[index], style="plain" if node.level else "lead")
    lines.insert(len(nodes), Line(["By the source of the uncertainty"], "heading"))
    return Table(
        "Uncertainty of the subtotals",
        ["Subtotal", "Items", "Weight (t)", "± (t)", "± (%)"],
        lines,
        notes=[joined(_DEFAULTS, _LIMITED if uncertainty.guessed_pct else "")],
    )


def _subtotal(study: "Study", label: Text, members: Sequence[int], half_t: float) -> Line:
    weight_t = sum(study.items[index].weight_t for index in members)
    pct = 100 * half_t / abs(weight_t) if round(weight_t, 6) else None
    return Line([label, number(len(members), 0), *numbers([weight_t, half_t, pct])])
