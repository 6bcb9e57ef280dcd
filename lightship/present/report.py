"""The sections of a report. The PDF and the workbook each arrange them in their own way."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from lightship import formatting
from lightship.assessment import Assessment
from lightship.calibration import Calibration
from lightship.estimate.results import Estimate
from lightship.present import deadweight, items, references, sentences, totals
from lightship.present.blocks import Block, Bullets, Heading, Line, Number, Paragraph, Table
from lightship.present.calibration import score_table
from lightship.present.estimate import confidence_table, headline, methods_table
from lightship.present.items import FormulaLabels
from lightship.study.totals import lightship_before_margins, with_margins
from lightship.version import __version__
from regressions.formulas import CATALOGUE
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from regressions.formulas.quantities import QUANTITIES, Quantity
from regressions.scores import ALL, MAIN_TYPES, SCOPES, Score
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


def title(assessment: Assessment) -> str:
    return assessment.design.name or "Unnamed design"


def subtitle(assessment: Assessment) -> Message:
    today = date.today()
    return Message(
        "report_subtitle",
        "{ship_type} · {day} · Lightship {version}",
        ship_type=SHIP_TYPES[assessment.design.ship_type].term,
        day=f"{today.day} {today:%B %Y}",
        version=__version__,
    )


def summary(assessment: Assessment) -> Iterator[Block]:
    design, estimate, study = assessment.design, assessment.estimate, assessment.study
    yield Heading("Summary")
    yield headline(estimate)
    without = "These figures are estimated from reference ships, and are without margins."
    yield Paragraph(joined(without, sentences.accuracy(estimate), *sentences.risks(assessment.risk)))
    if table := _margins_table(assessment):
        yield replace(table, title="", notes=())
    if study and (result := study.deadweight):
        assumed = result.balance.by_form_t and design.assumed.keys() & CATALOGUE["displacement"].inputs
        doubt = "The hull form is partly assumed, so this is only a guide." if assumed else ""
        yield Paragraph(joined(deadweight.balance_in_words(result), doubt))
    yield from cautions(assessment)


def cautions(assessment: Assessment) -> Iterator[Block]:
    said = [*assessment.estimate.warnings, *filter(None, [sentences.assumed_values(assessment.design)])]
    if count := len(_review_points(assessment)):
        points = Count(count, "point")
        said.append(
            Message(
                "see_review", "The review found {points} to check: see “Warnings and review”.", points=points
            )
        )
    if said:
        yield Bullets("Read these figures with care", said, alert=True)


def particulars(assessment: Assessment) -> Iterator[Block]:
    design, estimate = assessment.design, assessment.estimate

    def line(name: str, quantity: Field | Quantity, value: Number) -> Line:
        origin = "Assumed" if name in design.assumed else "Given"
        origin = "Proposed from the fleet" if name in estimate.proposed else origin
        detail = design.assumed.get(name, "")
        return Line([quantity.label, quantity.symbol, value, quantity.unit, origin], detail=detail)

    lines = [
        line(name, field, Number(float(value), formatting.number(name, float(value))))
        for name, field in FIELDS.items()
        if field.numeric and (value := estimate.particulars.get(name)) is not None
    ]
    lines += [line(n, QUANTITIES[n], _input(value)) for n, value in design.inputs.items() if n in QUANTITIES]
    described = [
        _described(field, str(value), assumed=name in design.assumed)
        for name, field in FIELDS.items()
        if name != "name" and (value := design.ship.get(name)) and not field.numeric
    ]
    yield Heading("Particulars")
    yield Paragraph(joined(*described, sentences.AXES_NOTE))
    if lines:
        yield Table("Particulars", ["Particular", "Symbol", "Value", "Unit", "Origin"], lines)


def methods(assessment: Assessment, labels: FormulaLabels = None) -> Iterator[Block]:
    yield Heading("Methods")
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
    if sentences.has_margins(assessment.design.margins) and (table := _margins_table(assessment)):
        yield table
    else:
        yield Paragraph("The design has no margins.")
    if assessment.study and (table := totals.against_estimate_table(assessment.study)):
        yield table
    yield from risk(assessment)


def risk(assessment: Assessment) -> Iterator[Block]:
    yield Paragraph(joined(*sentences.risks(assessment.risk)))
    yield from filter(None, [confidence_table(assessment)])


def deadweight_and_balance(assessment: Assessment) -> Iterator[Block]:
    if (study := assessment.study) and (result := study.deadweight):
        yield Heading("Deadweight and balance")
        yield from filter(None, [deadweight.loads_table(result)])
        yield deadweight.conditions_table(result)
        yield deadweight.balance_table(result, study.deadweight_basis)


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


def calibration(estimate: Estimate) -> Iterator[Block]:
    yield Heading("Calibration, data and limits")
    yield Paragraph(joined(sentences.calibration_used(estimate.calibration), sentences.accuracy(estimate)))
    if estimate.calibration:
        yield from _accuracy(estimate, estimate.calibration)
        yield Paragraph(sentences.DATA_CREDIT)
    yield Paragraph(_LIMITS)


def _margins_table(assessment: Assessment) -> Table | None:
    """None where it would only repeat the estimate."""
    design, study = assessment.design, assessment.study
    if not (found := lightship_before_margins(design, study.total if study else None, assessment.estimate)):
        return None
    total, origin = found
    if origin == "estimated" and not sentences.has_margins(design.margins):
        return None
    return totals.margins_table(design, total, with_margins(total, design.margins), origin)


def _accuracy(estimate: Estimate, used: Calibration) -> Iterator[Block]:
    report, plural = used.report, SHIP_TYPES[estimate.ship_type].plural
    own = Message(
        "own_score", "Weight of {plural}, from no more particulars than this design has", plural=plural
    )
    main = Message("main_score", "Weight of {ships:lower}", ships=Term(MAIN_TYPES, SCOPES[MAIN_TYPES]))
    scores: list[tuple[Text, Score | None]] = [
        (own, estimate.accuracy()),
        (main, report.score(LIGHTSHIP, MAIN_TYPES)),
        ("KG of ships of all types", report.score(KG, ALL)),
        ("LCG of ships of all types", report.score(LCG, ALL)),
    ]
    method = Message(
        "cross_validation",
        "The ships were divided into {folds} parts, with sister ships in the same part. Each part was "
        "predicted by a model that was chosen and fitted without it. A positive bias is an overestimate.",
        folds=report.folds,
    )
    if known := [(label, score) for label, score in scores if score]:
        table = score_table("Cross-validated accuracy", known)
        yield replace(table, notes=[method, *table.notes])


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
