"""What `lightship estimate` and `lightship study` print for one design."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lightship.assessment import Assessment
from lightship.design.schema import Design
from lightship.present import deadweight, items, references, sentences, totals
from lightship.present.blocks import Block, Bullets, Heading, Paragraph
from lightship.present.estimate import headline_table, methods_table
from warehouse.messages import Message, Text
from warehouse.ship_types import SHIP_TYPES

if TYPE_CHECKING:
    from lightship.study.results import Study

_SEE_THE_STUDY = Message(
    "see_study", "`lightship study` shows the items, the deadweight and the balance.", on_page=""
)


def estimate_overview(assessment: Assessment) -> Iterator[Block]:
    """The estimate first, then its warnings, its methods and the reference ships."""
    design, estimate, study = assessment.design, assessment.estimate, assessment.study
    yield _title(design)
    yield headline_table(estimate)
    yield from _lines(
        sentences.accuracy(estimate),
        *sentences.risks(assessment.risk),
        sentences.proposed_values(estimate),
        sentences.assumed_values(design),
    )
    if study and study.total and study.with_margin:
        yield totals.margins_table(design, study.total, study.with_margin, "itemised")
        yield Paragraph(_SEE_THE_STUDY)
    yield from _listed("Warnings", assessment.warnings, alert=True)
    yield methods_table(assessment)
    yield from filter(None, [references.similar_ships_table(assessment)])
    yield from _lines(*map(references.centre_verdict, assessment.centres))
    yield from filter(None, [references.centre_ratios_table(assessment.centres)])
    yield Paragraph(sentences.calibration_used(estimate.calibration))


def study_overview(study: "Study") -> Iterator[Block]:
    """The items and their totals, the deadweight, and the review."""
    yield _title(study.design)
    tables = [
        items.items_table(study, moments=False),
        *items.item_methods_tables(study),
        totals.totals_table(study),
        totals.against_estimate_table(study),
    ]
    if result := study.deadweight:
        tables += [
            deadweight.loads_table(result, notes=False),
            deadweight.conditions_table(result),
            deadweight.balance_table(result, study.deadweight_basis),
        ]
    yield from filter(None, tables)
    yield from _listed("Assumptions and notes", items.study_notes(study))
    yield from _listed("Warnings", [*study.design.warnings, *study.estimate_warnings], alert=True)
    yield Bullets(
        "Review", [flag.message for flag in study.flags] or ["Nothing to check."], bool(study.flags)
    )


def _title(design: Design) -> Heading:
    name, kind = design.name or "Design", SHIP_TYPES[design.ship_type].term
    return Heading(Message("design_title", "{name} ({ship_type:lower})", name=name, ship_type=kind))


def _lines(*texts: Text | None) -> Iterator[Paragraph]:
    if said := [text for text in texts if text]:
        yield Paragraph(Message("lines", "{texts:lines}", texts=said))


def _listed(title: str, texts: Sequence[Text], *, alert: bool = False) -> Iterator[Bullets]:
    if texts:
        yield Bullets(title, texts, alert)
