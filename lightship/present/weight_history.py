"""A design's weight and remaining margin over its revisions."""

from lightship.formatting import local_time
from lightship.present.blocks import Block, Heading, Line, Paragraph, Table, number
from lightship.present.sentences import shortened
from lightship.weight_history import WeightHistory
from warehouse.messages import Amount, Message, Text, joined

TITLE = "Weight over the revisions"
_DEFINITION = (
    "Weights are the adopted ones, before margins, as they were saved. The remaining margin is the budget "
    "minus that weight."
)
_TODAY_NOTE = "* Calculated today, because an earlier release saved the revision without its results."


def history_blocks(history: WeightHistory) -> list[Block]:
    return [Paragraph(history_verdict(history), strong=True), history_table(history)]


def history_section(history: WeightHistory | None) -> list[Block]:
    """For a report. One revision is no history."""
    return [Heading("Weight control"), *history_blocks(history)] if history and history.revisions[1:] else []


def history_verdict(history: WeightHistory) -> Message:
    """The budget, and what the last revision leaves of it."""
    baseline, last = history.baseline, history.revisions[-1]
    if baseline is None:
        return Message("no_budget", "No revision has a margin on its weight, so there is no weight budget.")
    budget = Message(
        "weight_budget",
        "The weight budget is {budget}: revision {baseline} with its margin of {margin}.",
        budget=Amount(history.budget("weight_t") or 0, "t", 1),
        baseline=baseline.revision,
        margin=Amount(baseline.margin("weight_t"), "t", 1),
    )
    said = [budget]
    if (left_t := history.remaining(last, "weight_t")) is not None:
        template = "Revision {last} has {left} of it left."
        if round(left_t, 1) < 0:
            template = "Revision {last} is {left} over the budget."
        said.append(Message("margin_left", template, last=last.revision, left=Amount(abs(left_t), "t", 1)))
    if (left_m := history.remaining(last, "kg_m")) is not None and round(left_m, 2) < 0:
        template = "Its KG is {over} above the baseline's KG with margin."
        said.append(Message("kg_over_budget", template, over=Amount(-left_m, "m", 2)))
    return joined(*said)


def history_table(history: WeightHistory) -> Table:
    lines, before_t = [], None
    of_weight, of_kg = (history.budget(key) is not None for key in ("weight_t", "kg_m"))
    for one in history.revisions:
        weight_t = one.figure("weight_t")
        weight = number(weight_t) if one.as_saved else number(weight_t).marked("*")
        cells = [weight, number(weight_t - before_t if weight_t and before_t else None, 1, "+")]
        if of_weight:
            cells += [number(history.remaining(one, "weight_t")), number(history.remaining_pct(one), 0)]
        cells.append(number(one.figure("kg_m"), 2))
        if of_kg:
            cells.append(number(history.remaining(one, "kg_m"), 2))
        label = f"{one.revision}, {local_time(one.saved_at)[:10]}{' (baseline)' * (one is history.baseline)}"
        lines.append(Line([label, *cells], detail=shortened(one.note, 200)))
        before_t = weight_t or before_t
    headings = [
        *("Revision", "Weight (t)", "Change (t)"),
        *(("Remaining margin (t)", "Of the margin (%)") if of_weight else ()),
        *("KG (m)", *(("Remaining KG margin (m)",) if of_kg else ())),
    ]
    notes: list[Text] = [
        _DEFINITION,
        *([] if all(one.as_saved for one in history.revisions) else [_TODAY_NOTE]),
    ]
    return Table(TITLE, headings, lines, notes=notes)
