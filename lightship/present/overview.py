"""What `lightship estimate` and `lightship study` print for one design."""

from collections.abc import Iterator, Sequence

from lightship.assessment import Assessment
from lightship.design.schema import Design
from lightship.present import deadweight, items, references, sentences, totals
from lightship.present.adopted import adopted_notes, adopted_table
from lightship.present.blocks import Block, Bullets, Heading, Paragraph
from lightship.present.cross_checks import cross_checks_table
from lightship.present.estimate import methods_table
from lightship.present.explanation import explanation_blocks
from lightship.present.stability import stability_table
from lightship.present.uncertainty import uncertainty_blocks
from warehouse.messages import Message, Text
from warehouse.ship_types import SHIP_TYPES

_SEE_THE_STUDY = Message(
    "see_study", "`lightship study` shows the items, the loading and the stability.", on_page=""
)


def estimate_overview(assessment: Assessment) -> Iterator[Block]:
    """The adopted figures first, then the warnings, the steps, the cross-checks and the reference ships."""
    design, estimate = assessment.design, assessment.estimate
    yield from _answer(assessment)
    yield from _lines(
        sentences.proposed_values(estimate),
        sentences.assumed_values(design),
        _SEE_THE_STUDY if assessment.study else None,
    )
    yield from _listed("Warnings", assessment.warnings, alert=True)
    yield from explanation_blocks(assessment)
    yield from filter(None, [cross_checks_table(assessment)])
    yield methods_table(assessment)
    yield from filter(None, [references.similar_ships_table(assessment)])
    yield from _lines(*map(references.centre_verdict, assessment.centres))
    yield from filter(None, [references.centre_ratios_table(assessment.centres)])
    yield Paragraph(sentences.calibration_used(estimate.calibration))


def study_overview(assessment: Assessment) -> Iterator[Block]:
    """The adopted figures, the items and their totals, the deadweight, and the review."""
    from lightship.present.weight_curve import curve_blocks  # `estimate` starts faster without it

    study = assessment.weight_study()
    yield from _answer(assessment)
    if assessment.estimate.parent:
        yield from explanation_blocks(assessment)
    tables = [
        items.items_table(study, moments=False),
        *items.item_methods_tables(study),
        totals.totals_table(study),
        *uncertainty_blocks(assessment, short=True),
        *(curve_blocks(assessment) if study.items else ()),
        cross_checks_table(assessment),
    ]
    if result := study.deadweight:
        tables += [
            deadweight.loads_table(result, notes=False),
            deadweight.conditions_table(result),
            deadweight.balance_table(result, study.deadweight_basis),
            stability_table(result),
        ]
    yield from filter(None, tables)
    yield from _listed("Assumptions and notes", items.study_notes(study))
    yield from _listed("Warnings", [*study.design.warnings, *study.estimate_warnings], alert=True)
    yield Bullets(
        "Review", [flag.message for flag in study.flags] or ["Nothing to check."], bool(study.flags)
    )


def _answer(assessment: Assessment) -> Iterator[Block]:
    yield _title(assessment.design)
    yield adopted_table(assessment.adopted, assessment.estimate)
    yield from _lines(*adopted_notes(assessment))


def _title(design: Design) -> Heading:
    name, kind = design.name or "Design", SHIP_TYPES[design.ship_type].term
    return Heading(Message("design_title", "{name} ({ship_type:lower})", name=name, ship_type=kind))


def _lines(*texts: Text | None) -> Iterator[Paragraph]:
    if said := [text for text in texts if text]:
        yield Paragraph(Message("lines", "{texts:lines}", texts=said))


def _listed(title: str, texts: Sequence[Text], *, alert: bool = False) -> Iterator[Bullets]:
    if texts:
        yield Bullets(title, texts, alert)
