"""The errors of the weight when a whole source or era is left out."""

from regressions import model_ids
from regressions.scores import ERA, SOURCE, Score, ValidationReport, split_left_out_scope
from warehouse.messages import Message, Text

LEFT_OUT_TITLE = Message("left_out", "Errors with a whole source or era left out")
LEFT_OUT_NOTE = Message(
    "left_out_note",
    "The Gaussian process was fitted without these ships and their sisters, and read all their recorded "
    "particulars. Expect such errors for a design that is unlike the reference ships.",
)


def left_out_label(scope: str) -> Text:
    kind, name = split_left_out_scope(scope)
    if name is None:
        return {
            SOURCE: Message("each_source", "Each source in turn"),
            ERA: Message("each_era", "Each era in turn"),
        }[kind]
    if kind == SOURCE:
        return name or Message("without_source", "Ships without a source")
    first, last = name.split("-")
    if not first:
        return Message("built_until", "Built until {last}", last=last)
    if not last:
        return Message("built_from", "Built from {first}", first=first)
    return Message("built_between", "Built {first} to {last}", first=first, last=last)


def left_out_scores(report: ValidationReport) -> list[tuple[Text, Score]]:
    """With all recorded particulars. There are none for a small or a very large fleet."""
    return [
        (left_out_label(one.scope), one) for one in report.left_out if one.model == model_ids.PROCESS["all"]
    ]
