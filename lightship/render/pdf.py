"""The weight study as a PDF, typeset offline by Typst with the fonts that it bundles, wherever those suffice.

All text reaches the template as JSON, so nothing that a user wrote is ever read as markup.
"""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from importlib.resources import files
from typing import Any

import polars as pl

from lightship.assessment import Assessment
from lightship.estimate.centre_ratios import RATIO_LABELS
from lightship.present import charts, references, report, totals
from lightship.present.blocks import (
    Appendices,
    Block,
    Boxes,
    Bullets,
    Card,
    Contents,
    Equations,
    EquationUse,
    Figure,
    Heading,
    Headline,
    Line,
    Number,
    Paragraph,
    Sources,
    Table,
)
from lightship.present.charts.explanation import waterfall
from lightship.present.charts.palette import Chart, is_message, printable
from lightship.present.charts.weight_history import weight_over_revisions
from lightship.present.explanation import explanation_section
from lightship.present.formula_appendix import FormulaList
from lightship.present.uncertainty import uncertainty_blocks
from lightship.present.weight_curve import curve_blocks, curve_notes
from lightship.present.weight_history import history_section
from lightship.render.fonts import Warn, choose_fonts, unheard
from lightship.study.stations import USUAL
from lightship.weight_history import WeightHistory
from warehouse.errors import InputError
from warehouse.messages import Message, Phrase, Surface, Text, joined, render

_SCATTER_HEIGHT_PX = 210
_SHIPS_IN_SHORT = 5
_METHODS_WIDTH_PX = 400  # beside their names
_SIDE_VIEW = (
    "Side view, to scale: the centres of the items, of the groups and of the lightship before margins. "
    "The profile is only a sketch. The dashed line is the waterline."
)
_KINDS: dict[type, str] = {  # the names that study.typ knows the blocks by
    Appendices: "appendices",
    Boxes: "boxes",
    Bullets: "bullets",
    Contents: "contents",
    Equations: "equations",
    Figure: "figure",
    Heading: "heading",
    Headline: "headline",
    Paragraph: "paragraph",
    Sources: "sources",
    Table: "table",
}


def pdf_report(
    assessment: Assessment,
    fleet: pl.DataFrame,
    *,
    short: bool = False,
    warn: Warn = unheard,
    history: WeightHistory | None = None,
) -> bytes:
    """`fleet` holds the reference ships that the charts show. Both forms have the same first page."""
    blocks = [*report.first_page(assessment), *(_short if short else _full)(assessment, fleet, history)]
    return typeset(report.title(assessment), report.subtitle(assessment), blocks, warn)


def typeset(title: Text, subtitle: Text, blocks: Iterable[Block], warn: Warn = unheard) -> bytes:
    """Signature boxes end the first page. A chart with nothing to plot is left out."""
    import typst

    shown = [block for block in blocks if not (isinstance(block, Figure) and is_message(block.chart))]
    document = _as_json({"title": title, "subtitle": subtitle, "blocks": list(map(_typed, shown))})
    system_fonts, lacking = choose_fonts(json.dumps(document, ensure_ascii=False))
    if lacking:
        warn(lacking)
        document["blocks"].insert(0, _as_json(_typed(Paragraph(lacking))))
    template = files(__package__).joinpath("study.typ").read_bytes()
    inputs = {"study": json.dumps(document)}
    return typst.compile(template, sys_inputs=inputs, ignore_system_fonts=not system_fonts)


def _typed(block: Block) -> dict[str, Any]:
    return {"kind": _KINDS[type(block)]} | _fields(block)


def _short(assessment: Assessment, fleet: pl.DataFrame, history: WeightHistory | None) -> Iterator[Block]:
    if assessment.estimate.parent or assessment.adopted.basis == "fleet":
        yield from explanation_section(assessment)
    yield from report.particulars(assessment, short=True)
    yield from _groups(assessment)
    yield from (block for block in _weight_control(history) if not isinstance(block, Table))
    yield from report.cross_checks(assessment)
    weighed = [one for one in assessment.similar if one.scaled_t] or assessment.similar
    nearest = replace(assessment, similar=weighed[:_SHIPS_IN_SHORT])
    yield references.similar_ships_table(nearest) or Paragraph(references.NO_SIMILAR_SHIPS)
    if known := [references.centre_verdict(one) for one in assessment.centres if one.ratio is not None]:
        yield Bullets("Centres of gravity, before margins", known)
    if not assessment.design.items:  # the side view leaves no room for another figure
        yield from _among_ships(assessment, fleet)
    yield from report.deadweight_and_balance(assessment, short=True)
    yield from report.review(assessment)
    yield from report.limits(assessment.estimate)


def _full(assessment: Assessment, fleet: pl.DataFrame, history: WeightHistory | None) -> Iterator[Block]:
    formulas = FormulaList(assessment)
    yield Contents()
    yield from explanation_section(assessment)
    yield Figure("The steps to the estimated weight.", waterfall(assessment.explanation))
    yield from report.particulars(assessment)
    yield from _groups(assessment)
    yield from report.item_details(assessment, formulas.labels)
    yield from report.margins(assessment)
    yield from uncertainty_blocks(assessment)
    yield from _weight_control(history)
    if assessment.design.items:
        yield Heading("Weight curve and radii of gyration")
        yield from curve_blocks(assessment, USUAL)
    yield from report.deadweight_and_balance(assessment)
    yield from report.cross_checks(assessment)
    yield from report.methods(assessment, formulas.labels)
    yield _methods_figure(assessment)
    yield from _reference_ships(assessment, fleet)
    yield from report.review(assessment)
    yield from report.calibration(assessment.estimate)
    yield Appendices()
    yield from formulas.blocks()


def _weight_control(history: WeightHistory | None) -> Iterator[Block]:
    if history and (section := history_section(history)):
        yield from section
        yield Figure("The weight and the remaining margin of each revision.", weight_over_revisions(history))


def _methods_figure(assessment: Assessment) -> Figure:
    band = "" if assessment.estimate.lightship_t.low is None else "The band is the estimate's 90 % interval."
    chart = charts.method_values(assessment)
    compact = chart.properties(width=_METHODS_WIDTH_PX, height=round(0.8 * chart.height))
    return Figure(joined("The lightship weight by each method.", band), compact)


def _groups(assessment: Assessment) -> Iterator[Block]:
    study = assessment.study
    if not study or not (groups := totals.totals_table(study)):
        return
    yield Heading("Itemised lightship")
    yield groups
    caption: Text = _SIDE_VIEW
    steps = None
    with suppress(InputError):  # the section on the curve says why there is none
        steps = assessment.weight_curve.distribution()
        caption = joined(
            caption, "Under it is the weight per metre.", *curve_notes(assessment.weight_curve, steps)
        )
    yield Figure(caption, charts.side_view(study, assessment.particulars, steps))


def _among_ships(assessment: Assessment, fleet: pl.DataFrame) -> Iterator[Block]:
    if assessment.similar:
        bar = (
            "" if assessment.estimate.lightship_t.low is None else "The bar is the estimate's 90 % interval."
        )
        caption = joined(
            "The adopted weight among the ships nearest in size.", bar, "Both scales are logarithmic."
        )
        yield Figure(caption, _lower(charts.among_ships(assessment, fleet)))


def _reference_ships(assessment: Assessment, fleet: pl.DataFrame) -> Iterator[Block]:
    yield from report.similar_ships(assessment)
    yield from _among_ships(assessment, fleet)
    yield from report.centre_ratios(assessment)
    for one in assessment.centres:
        if one.name != "LCG/Lpp" and one.ratio and one.references:
            caption = Message(
                "ratio_chart", "{ratio}, against LCG over Lpp, before margins.", ratio=RATIO_LABELS[one.name]
            )
            yield Figure(caption, _lower(charts.centre_ratios(assessment, fleet, one.name)))


def _lower(chart: Chart) -> Chart:
    return chart.properties(height=_SCATTER_HEIGHT_PX)


def _fields(block: Block) -> dict[str, Any]:
    if isinstance(block, Figure):
        import vl_convert

        return {
            "caption": block.caption,
            "svg": vl_convert.vegalite_to_svg(_with_values(block.chart).to_dict()),
        }
    if isinstance(block, Table):
        return vars(block) | {"numeric": block.numeric}
    return vars(block)


def _with_values(chart: Any) -> Any:
    """A copy with rows in place of frames.

    Altair gives a frame to a transformer that all threads share, and Streamlit swaps that while it draws.
    """
    chart = chart.copy(deep=False)
    if isinstance(chart.data, pl.DataFrame):
        chart.data = {"values": json.loads(chart.data.write_json())}
    for parts in ("layer", "vconcat", "hconcat", "concat"):
        if hasattr(chart, parts):
            chart[parts] = [_with_values(part) for part in chart[parts]]
    return chart


def _as_json(value: Any) -> Any:
    """As JSON's own types, with a true minus in figures and a space for each control character."""
    match value:
        case str() | Phrase():
            return printable(render(value, Surface.REPORT))
        case Number(text=text):
            return _as_json(re.sub(r"-(?=\d)", "−", text))
        case Line() | Card() | EquationUse():
            return _as_json(vars(value))
        case dict():
            return {key: _as_json(part) for key, part in value.items()}
        case list() | tuple():
            return [_as_json(part) for part in value]
    return value
