"""The sections of a report. The PDF and the workbook each arrange them in their own way."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from lightship import formatting
from lightship.adopted import items_follow_estimate
from lightship.assessment import Assessment
from lightship.estimate.results import Estimate
from lightship.present import deadweight, items, references, sentences
from lightship.present.adopted import adopted_headline, adopted_table, reliability, rests_on
from lightship.present.blocks import Block, Bullets, Cell, Heading, Line, Number, Paragraph, Table
from lightship.present.cross_checks import cross_checks_table
from lightship.present.estimate import accuracy_table, methods_table
from lightship.present.items import FormulaLabels
from lightship.present.stability import hull_table, stability_table, unsafe_afloat
from lightship.present.title_block import signature_boxes, title_boxes
from lightship.present.uncertainty import confidence_table
from lightship.present.verdict import verdict_sentences
from lightship.version import __version__
from regressions.formulas.quantities import QUANTITIES, Quantity
from warehouse.fields import FIELDS, Field
from warehouse.messages import Count, Message, Term, Text, joined
from warehouse.ship_types import FEATURES, SHIP_TYPES

_WORDS = {name: kind.label for name, kind in SHIP_TYPES.items()} | FEATURES
_REVIEWED = "Lightship checked the particulars, and any items and loads, with general rules."
_LIMITS = (
    "This is an estimate for early design. Its intervals are valid for ships that are like the reference "
    "ships. They do not cover features that those ships lack. The estimate does not replace a detailed "
    "weight calculation or an inclining experiment."
)
_SHORT_CREDIT = (
    "An AI model transcribed the reference ships that come with Lightship from public sources, and the "
    "shipyards have not confirmed them. The full report gives those sources, the items and the formulas."
)
_LARGE_FIGURES = "The large figures and the intervals are before margins."
_RISK_OF_ESTIMATE = (
    "The adopted weight has no interval. These figures are for the estimate, as a cross-check."
)
_MOST_CAUTIONS = 6  # warnings on the first page


def title(assessment: Assessment) -> str:
    return assessment.design.name or "Unnamed design"


def subtitle(assessment: Assessment) -> Message:
    """It stands at the foot of each page too, so that a loose sheet can be traced to its issue."""
    boxes = dict(title_boxes(assessment.design).entries)
    revision = sentences.shortened(str(boxes["Revision"]), 15)
    return Message(
        "report_subtitle",
        "{ship_type} · {revision}{day} · Lightship {version}",
        ship_type=SHIP_TYPES[assessment.design.ship_type].term,
        revision=revision and Message("revision", "Revision {revision} · ", revision=revision),
        day=sentences.shortened(str(boxes["Date"]), 25),
        version=__version__,
    )


def first_page(assessment: Assessment) -> Iterator[Block]:
    """All that the signatures answer for."""
    yield title_boxes(assessment.design)
    yield Heading("Adopted lightship")
    yield adopted_headline(assessment)
    yield Paragraph(joined(_LARGE_FIGURES, sentences.AXES_NOTE, _assumed_margins(assessment)))
    yield from map(Paragraph, filter(None, [rests_on(assessment), reliability(assessment)]))
    yield Heading("Deadweight")
    verdict, *reasons = verdict_sentences(assessment.deadweight_verdict)
    yield Paragraph(verdict, strong=True)
    yield Paragraph(joined(*reasons))
    if unsafe := unsafe_afloat(assessment.study):
        yield Paragraph(unsafe, strong=True)
    yield from cautions(assessment, _MOST_CAUTIONS)
    yield signature_boxes(assessment.design)


def cautions(assessment: Assessment, most: int | None = None) -> Iterator[Block]:
    """The warnings on an estimate that is only a cross-check are counted here, and listed later."""
    warnings, study = assessment.estimate.warnings, assessment.study
    adopted = any(one.estimated for one in assessment.adopted.figures.values())
    said: list[Text] = list(warnings[:most]) if adopted or (study and items_follow_estimate(study)) else []
    counts = [
        Count(len(_review_points(assessment)), "point to check", "points to check"),
        Count(len(warnings) - len(said), "other warning", "other warnings")
        if said
        else Count(len(warnings), "warning on the estimate", "warnings on the estimate"),
    ]
    said += filter(None, [sentences.assumed_values(assessment.design)])
    if later := [count for count in counts if count.number]:
        said.append(Message("see_review", "“Warnings and review” lists {what:and}.", what=later))
    if said:
        yield Bullets("Read these figures with care", said, alert=True)


def particulars(assessment: Assessment, *, short: bool = False) -> Iterator[Block]:
    """The short form has two particulars on a line, and leaves out the inputs of the formulas."""
    design, estimate = assessment.design, assessment.estimate

    def line(name: str, quantity: Field | Quantity, value: Number) -> Line:
        origin = "Assumed" if name in design.assumed else "Given"
        if name not in design.ship and name not in design.inputs:
            origin = "Proposed from the fleet" if name in estimate.proposed else "From the parent ship"
        detail = design.assumed.get(name, "")
        return Line([quantity.label, quantity.symbol, value, quantity.unit, origin], detail=detail)

    lines = [
        line(name, field, Number(float(value), formatting.number(name, float(value))))
        for name, field in FIELDS.items()
        if field.numeric and (value := assessment.particulars.get(name)) is not None
    ]
    inputs = [line(n, QUANTITIES[n], _input(value)) for n, value in design.inputs.items() if n in QUANTITIES]
    described = [
        _described(field, str(value), assumed=name in design.assumed)
        for name, field in FIELDS.items()
        if name != "name" and (value := design.ship.get(name)) and not field.numeric
    ]
    yield Heading("Particulars")
    yield Paragraph(joined(*described))
    if short and lines:
        yield _in_two_columns(lines)
    elif not short and (lines or inputs):
        yield Table("Particulars", ["Particular", "Symbol", "Value", "Unit", "Origin"], [*lines, *inputs])


def _in_two_columns(lines: list[Line]) -> Table:
    halves: list[list[Cell]] = []
    marks: dict[Cell, str] = {}
    for label, _, value, unit, origin in (line.cells for line in lines):
        if origin != "Given" and isinstance(value, Number):
            value = value.marked(marks.setdefault(origin, "*†‡"[len(marks) % 3]))
        halves.append([label, value, unit])
    middle = (len(halves) + 1) // 2
    pairs = zip_longest(halves[:middle], halves[middle:], fillvalue=[""] * 3)
    keys = [
        Message("mark_means", "{mark} {origin}.", mark=mark, origin=origin) for origin, mark in marks.items()
    ]
    rows = [Line([*left, *right]) for left, right in pairs]
    return Table(
        "Particulars", ["Particular", "Value", "Unit"] * 2, rows, (0, 3), [joined(*keys)] if keys else []
    )


def cross_checks(assessment: Assessment) -> Iterator[Block]:
    yield Heading("Cross-checks")
    yield Paragraph("This section compares the adopted figures with other methods and with other ships.")
    yield from filter(None, [cross_checks_table(assessment)])


def methods(assessment: Assessment, labels: FormulaLabels = None) -> Iterator[Block]:
    if any(one.published or one.calibrated for one in assessment.methods):
        yield methods_table(assessment, labels)
    else:
        yield Paragraph("No method applies to these particulars. Give the main dimensions.")


def item_details(assessment: Assessment, labels: FormulaLabels) -> Iterator[Block]:
    if study := assessment.study:
        tables = [items.items_table(study, labels), *items.item_methods_tables(study, labels)]
        yield from filter(None, [*tables, items.pieces_table(study.items)])
        if notes := items.item_notes(study):
            yield Bullets("Assumptions and notes", notes)


def margins(assessment: Assessment) -> Iterator[Block]:
    yield Heading("Margins and risk")
    if sentences.has_margins(assessment.design.margins):
        yield replace(adopted_table(assessment.adopted, assessment.estimate), title="Margins")
    else:
        yield Paragraph("The design has no margins.")
    yield from risk(assessment)


def risk(assessment: Assessment) -> Iterator[Block]:
    other = _RISK_OF_ESTIMATE if assessment.adopted.basis == "stated" else ""
    yield Paragraph(joined(other, *sentences.risks(assessment.adopted_risk)))
    yield from filter(None, [confidence_table(assessment)])


def deadweight_and_balance(assessment: Assessment, *, short: bool = False) -> Iterator[Block]:
    if (study := assessment.study) and (result := study.deadweight):
        yield Heading("Loading and stability")
        yield from filter(None, [None if short else deadweight.loads_table(result)])
        yield deadweight.conditions_table(result)
        yield deadweight.balance_table(result, study.deadweight_basis)
        yield from stability(assessment, short=short)


def stability(assessment: Assessment, *, short: bool = False) -> Iterator[Block]:
    if (study := assessment.study) and (result := study.deadweight):
        yield from filter(None, [stability_table(result), None if short else hull_table(result)])


def similar_ships(assessment: Assessment) -> Iterator[Block]:
    yield Heading("Reference ships")
    yield references.similar_ships_table(assessment, sources=True) or Paragraph(references.NO_SIMILAR_SHIPS)


def centre_ratios(assessment: Assessment) -> Iterator[Block]:
    if known := [one for one in assessment.centres if one.ratio is not None]:
        yield Heading("Centres of gravity", 2)
        yield from (Paragraph(references.centre_verdict(one)) for one in known)
        yield from filter(None, [references.centre_ratios_table(known)])


def review(assessment: Assessment) -> Iterator[Block]:
    yield Heading("Warnings and review")
    if points := _review_points(assessment):
        yield Paragraph(joined(_REVIEWED, "Each point below should be checked, but it may not be a mistake."))
        yield Bullets("Points to check", points, alert=True)
    else:
        yield Paragraph(joined(_REVIEWED, "It found nothing to check."))
    if warnings := assessment.estimate.warnings:
        yield Bullets("Warnings on the estimate", warnings, alert=True)


def limits(estimate: Estimate) -> Iterator[Block]:
    """The short form of `calibration`."""
    yield Heading("Data and limits")
    credit = _SHORT_CREDIT if estimate.calibration else ""
    yield Paragraph(joined(_LIMITS, sentences.calibration_used(estimate.calibration), credit))


def calibration(estimate: Estimate) -> Iterator[Block]:
    yield Heading("Calibration, data and limits")
    yield Paragraph(joined(sentences.calibration_used(estimate.calibration), sentences.accuracy(estimate)))
    if estimate.calibration:
        yield from filter(None, [accuracy_table(estimate)])
        yield Paragraph(sentences.DATA_CREDIT)
    yield Paragraph(_LIMITS)


def _assumed_margins(assessment: Assessment) -> Message | None:
    reason = assessment.design.assumed.get("margins")
    return (
        Message("margins_assumed", "The margins are assumed: {why}.", why=reason.rstrip("."))
        if reason
        else None
    )


def _review_points(assessment: Assessment) -> list[Text]:
    """Without the place of a design's own warnings: the reader of a report does not have its file."""
    flags = assessment.study.flags if assessment.study else []
    return [*(one.replace(place="") for one in assessment.design.warnings), *(flag.message for flag in flags)]


def _input(value: float | str) -> Number:
    return Number(None, value.replace("_", " ")) if isinstance(value, str) else Number(value, f"{value:,.7g}")


def _described(field: Field, value: str, *, assumed: bool) -> Message:
    """A particular that is not a number, as a sentence."""
    words: list[Text] = [value.replace("_", " ") if field.kind == "choice" else value.rstrip(".")]
    if field.name in ("ship_type", "features"):
        words = [Term(word, _WORDS[word]) if word in _WORDS else word for word in value.split(";")]
    if assumed:
        return Message("assumed_text", "{label}: {words:lower} (assumed).", label=field.label, words=words)
    return Message("given_text", "{label}: {words:lower}.", label=field.label, words=words)
