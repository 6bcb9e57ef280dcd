"""A saved revision's results, beside today's where they differ."""

from collections.abc import Iterator

from lightship.estimate.results import LABELS
from lightship.formatting import fixed
from lightship.present.blocks import Block, Bullets, Line, Number, Paragraph, Table, number
from lightship.revisions import RevisionCheck, SavedFigure, figures
from warehouse.fields import FIELDS
from warehouse.messages import Message

_KINDS = {
    "adopted": "Adopted, before margins",
    "with_margin": "Adopted, with margins",
    "itemised": "Sum of the items",
    "estimate": "Estimate",
    "low": "Estimate's 90 % interval, from",
    "high": "Estimate's 90 % interval, to",
}


def revision_sentence(check: RevisionCheck) -> Message:
    if check.saved is None:
        return Message(
            "no_saved_results",
            "Revision {revision} was saved by an earlier release, without its results, so a change in them "
            "cannot be seen. Save it again to keep today's.",
            revision=check.revision,
        )
    if check.differs:
        return Message(
            "results_differ",
            'Today\'s results differ from those saved with revision {revision} of "{name}".',
            revision=check.revision,
            name=check.name,
        )
    if check.saved["error"]:
        return Message(
            "never_calculated",
            "Revision {revision} has no results, because it cannot be calculated. {error}",
            revision=check.revision,
            error=check.today["error"] or check.saved["error"],
        )
    return Message(
        "results_unchanged",
        "Revision {revision} gives the same results today as when it was saved.",
        revision=check.revision,
    )


def revision_blocks(check: RevisionCheck | None, *, always: bool = False) -> Iterator[Block]:
    """Nothing for a design that is not saved. Results that are the same today are shown only if `always`."""
    if check is None or not (always or check.differs or check.saved is None):
        return
    if check.differs:
        yield Bullets(revision_sentence(check), check.causes, alert=True)
    else:
        yield Paragraph(revision_sentence(check))
    if check.saved and (check.differs or not check.saved["error"]):
        yield _table(check, figures(check.saved, check.today))


def _table(check: RevisionCheck, found: list[SavedFigure]) -> Table:
    """The three figures stand side by side, and each changed line has today's beneath it."""
    lines = []
    for kind, label in _KINDS.items():
        row = {one.target: one for one in found if one.kind == kind}
        if not row or (kind in ("with_margin", "itemised", "estimate") and _same_as_adopted(row, found)):
            continue
        cells = [row.get(target, SavedFigure(kind, target, None, None)) for target in LABELS]
        lines.append(Line([label, "As saved", *(number(one.saved, one.decimals) for one in cells)]))
        if any(one.differs for one in cells):
            lines.append(Line(["", "Today", *(number(one.today, one.decimals) for one in cells)]))
            if kind == "adopted":
                lines.append(Line(["", "Change", *map(_change, cells)], "sum"))
    headings = ["", "", *(f"{label} ({FIELDS[target].unit})" for target, label in LABELS.items())]
    notes = []
    if check.saved and check.saved["calibration"] and not check.differs:
        notes.append(Message("saved_with", "Saved with calibration {id}.", id=check.saved["calibration"]))
    return Table(
        Message("revision_results", "Results of revision {n}", n=check.revision), headings, lines, notes=notes
    )


def _same_as_adopted(row: dict[str, SavedFigure], found: list[SavedFigure]) -> bool:
    adopted = {one.target: (one.saved, one.today) for one in found if one.kind == "adopted"}
    return adopted == {target: (one.saved, one.today) for target, one in row.items()}


def _change(figure: SavedFigure) -> Number:
    if figure.saved is None or figure.today is None:
        return number(None, figure.decimals)
    change = figure.today - figure.saved if figure.differs else 0.0
    return Number(change, fixed(change, figure.decimals, "+" if change else ""))
