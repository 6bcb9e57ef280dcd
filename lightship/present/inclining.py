"""The result of an inclining experiment, beside what was predicted."""

from collections.abc import Iterable

from lightship.assessment import Assessment
from lightship.deviation_limits import Deviation, LimitCheck, RuleCheck
from lightship.estimate.results import LABELS
from lightship.inclining import MeasuredResult
from lightship.present import sentences
from lightship.present.blocks import Block, Bullets, Line, Table, estimated_number, number
from lightship.present.estimate import INSIDE_LABELS, TARGET_HEADINGS
from regressions.formulas.declaration import LIGHTSHIP
from warehouse.fields import FIELDS
from warehouse.messages import Amount, Message, Term, Text, joined

# Each rule's case, and what follows within its limits and beyond them.
_RULES = {
    "sister_ship": (
        "A sister ship",
        "She need not be inclined. She takes the measured weight and LCG.",
        "She must be inclined.",
    ),
    "alteration": (
        "An alteration, or a passenger ship's survey",
        "No new inclining is needed.",
        "She must be inclined again.",
    ),
    "smaller_alteration": (
        "The stability information after an alteration",
        "The weight and the LCG do not call for an amendment.",
        "It must be amended.",
    ),
}
_WITHIN_LABELS = {True: "Within", False: "Beyond", None: "Not checked"}
_LIMITS_NOTE = (
    "The percentages of the LCG are of Lpp. A sister ship is built by the same yard from the same plans. The "
    "flag administration decides which rule applies."
)


def inclining_table(assessment: Assessment, results: Iterable[MeasuredResult]) -> Table:
    """Each measured figure beside the estimate and the itemised total, with their errors."""
    lines = [
        Line(
            [
                TARGET_HEADINGS[one.target],
                number(one.measured, FIELDS[one.target].decimals),
                estimated_number(one.target, one.estimate),
                number(one.error_pct, sign="+"),
                sentences.interval(one.target, assessment.estimate.predictions[one.target]),
                INSIDE_LABELS[one.inside],
                number(one.itemised, FIELDS[one.target].decimals),
                number(one.itemised_error_pct, sign="+"),
            ]
        )
        for one in results
    ]
    of_estimate = ["Estimate", "Error (%)", "90 % interval", "Measured is"]
    headings = ["Quantity", "Measured", *of_estimate, "Items", "Error (%)"]
    title = "The inclining result beside the estimate"
    if not assessment.design.items:
        return Table(title, headings[:-2], [Line(line.cells[:-2]) for line in lines])
    return Table(title, headings, lines, notes=["The sum of the items is with margins."])


def limit_blocks(check: LimitCheck | None) -> list[Block]:
    """What each rule concludes, and then its figures."""
    if check is None:
        return []
    lines = []
    for one in check.rules:
        heading = Message("rule_source", "{case} ({source})", case=_RULES[one.rule][0], source=one.source)
        lines += [Line([heading], "heading"), *(_deviation_line(check, figure) for figure in one.deviations)]
    headings = ["Quantity", "Compared with", "Deviation", "Deviation (%)", "Limit (%)", "Result"]
    return [
        Bullets(_compared_with(check), [_conclusion(check, one) for one in check.rules]),
        Table("Limits for sister ships and alterations", headings, lines, notes=[_LIMITS_NOTE]),
    ]


def _compared_with(check: LimitCheck) -> Message:
    if check.against:
        return Message("limits_against_ship", "Against the ship “{ship}”:", ship=check.against)
    return Message(
        "limits_against_design",
        "Against the design's adopted figures with margins. This is only a guide, because the rules compare "
        "with an inclined ship.",
        fix=Message("name_lead_ship", "Name her with --against.", on_page="Name her above."),
    )


def _conclusion(check: LimitCheck, rule: RuleCheck) -> Message:
    """A consequence is stated only against a ship."""
    case, if_within, if_beyond = _RULES[rule.rule]
    named = [Term(one.target, LABELS[one.target]) for one in rule.deviations if one.within is rule.within]
    state: Text = "within the limits."
    then: Text = if_within
    if rule.within is None:
        state = Message(
            "limits_incomplete", "not decided, because {names:lower and} cannot be checked.", names=named
        )
        then = "" if check.length_m else "Give the Lpp."
    elif not rule.within:
        state, then = (
            Message("limits_beyond", "beyond the limit in {names:lower and}.", names=named),
            if_beyond,
        )
    elif rule.rule == "sister_ship" and check.sister_kg_m:
        template = "Her KG is {kg}: the lead ship's, or the calculated one if that is higher."
        then = joined(then, Message("sister_kg", template, kg=Amount(check.sister_kg_m, "m", 2)))
    if rule.within is not None and not check.against:
        then = ""
    return joined(Message("rule_verdict", "{case}: {state}", case=case, state=state), then)


def _deviation_line(check: LimitCheck, one: Deviation) -> Line:
    decimals = 1 if one.target == LIGHTSHIP else 3
    return Line(
        [
            TARGET_HEADINGS[one.target],
            number(check.known[one.target], decimals),
            number(one.deviation, decimals, "+"),
            number(one.deviation_pct, 2, "+"),
            number(one.limit_pct, 2),
            _WITHIN_LABELS[one.within],
        ]
    )
