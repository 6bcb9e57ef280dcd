"""The weight study as a workbook. Moments, totals, margins and the balance are live formulas."""

import io
from contextlib import suppress

from xlsxwriter import Workbook

from lightship.assessment import Assessment
from lightship.present import report, sentences
from lightship.present.adopted import adopted_notes, adopted_table
from lightship.present.blocks import Block, Heading, Paragraph, Table
from lightship.present.explanation import explanation_section, explanation_title
from lightship.present.title_block import signature_boxes, title_boxes
from lightship.present.weight_history import history_section
from lightship.render.workbook import items
from lightship.render.workbook.deadweight import DeadweightSheet, deadweight_widths
from lightship.render.workbook.sheet import Sheet
from lightship.render.workbook.weight_curve import write_curve, write_uncertainty
from lightship.study.stations import USUAL, Spacing
from lightship.weight_history import WeightHistory
from warehouse.errors import InputError
from warehouse.messages import Message, joined

_INPUTS = "Blue figures are inputs: change one, and the totals, margins and balance follow."
_ITEMS = (
    "An item's weight or centre that came from a formula or a rule is a fixed value. To add an item, "
    "insert a row under its group's heading, and copy another item's row into it."
)
_FIXED = "The adopted figures and the sentences above are as issued. They and the cross-checks do not change."


def xlsx_report(
    assessment: Assessment, spacing: Spacing = USUAL, history: WeightHistory | None = None
) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": "Weight study"})
        first = Sheet(book, "Summary", [34, 15, 14, 14, 56])
        first.line([report.title(assessment)], "title")
        first.line(
            [Message("workbook_subtitle", "Weight study · {rest}", rest=report.subtitle(assessment))],
            "section",
        )
        first.blocks([title_boxes(assessment.design), adopted_table(assessment.adopted, assessment.estimate)])
        first.blocks(map(Paragraph, adopted_notes(assessment)))
        first.skip()
        _live_sheets(book, first, assessment)
        first.blocks(report.cautions(assessment))
        first.blocks([signature_boxes(assessment.design)])
        if afloat := list(report.stability(assessment)):
            Sheet(book, "Stability", [34, 22, 22, 22, *[16] * 4]).blocks(afloat)
        write_uncertainty(book, assessment)
        with suppress(InputError):  # the review names the items that have no centre
            write_curve(book, assessment.weight_curve, spacing)
        if revisions := history_section(history):
            Sheet(book, "Weight control", [30, *[14] * 6, 50]).blocks(revisions)
        if steps := explanation_section(assessment):
            Sheet(book, explanation_title(assessment), [44, 50, 12, 12, 14]).blocks(steps)
        Sheet(book, "Particulars", [44, 10, 14, 8, 26, 50]).blocks(report.particulars(assessment))
        checks = [*report.cross_checks(assessment), *report.methods(assessment)]
        Sheet(book, "Methods", [60, *[12] * 4, 40, 16]).blocks(checks)
        Sheet(book, "Risk and accuracy", [60, *[12] * 6]).blocks(
            [Heading("Risk"), *report.risk(assessment), *report.calibration(assessment.estimate)]
        )
        ships = [*report.similar_ships(assessment), *report.centre_ratios(assessment)]
        Sheet(book, "Reference ships", _reference_widths(ships)).blocks(ships)
        Sheet(book, "Warnings and review", [70, 70]).blocks(report.review(assessment))
    return content.getvalue()


def _live_sheets(book: Workbook, first: Sheet, assessment: Assessment) -> None:
    """The margins on the first sheet, and the sheets of items and of deadweight where there are any."""
    design, study = assessment.design, assessment.study
    if (total := assessment.adopted.before_margins) is None:
        return
    listed = Sheet(book, "Items", items.item_widths(study, total)) if study and study.items else None
    before = items.write_items(listed, study, total) if listed and study else None
    after = items.write_margins(first, total, design.margins, before)
    if listed and before:
        items.write_with_margins(listed, before, after)
    if study and study.deadweight and design.deadweight:
        sheet = Sheet(book, "Deadweight", deadweight_widths(study.deadweight))
        DeadweightSheet(sheet, design.deadweight, study.deadweight, after).write(design.ship)
    first.words(joined(sentences.AXES_NOTE, _INPUTS, _ITEMS if listed else "", _FIXED), "note")
    first.skip()


def _reference_widths(blocks: list[Block]) -> list[float]:
    """Room for the details that follow the similar ships' figures."""
    count = max((len(block.headings) for block in blocks if isinstance(block, Table)), default=4)
    return [56, *[10] * (count - 1), 60]
