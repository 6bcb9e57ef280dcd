"""The weight study as a PDF, typeset offline by Typst with the fonts that it bundles.

All text reaches the template as JSON, so nothing that a user wrote is ever read as markup.
"""

import json
import re
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

import polars as pl

from lightship.assessment import Assessment
from lightship.estimate.references import RATIO_LABELS
from lightship.present import charts, estimate, heading, items, references, summary
from lightship.present.blocks import (
    Appendices,
    Block,
    Contents,
    EquationUse,
    Figure,
    Heading,
    Line,
    Number,
    Table,
)
from lightship.present.charts.palette import Chart, is_message, printable
from lightship.present.deadweight import deadweight
from lightship.present.formula_appendix import FormulaList
from warehouse.messages import Phrase, Surface, render

_SCATTER_HEIGHT_PX = 210
_METHODS_WIDTH_PX = 400  # beside their names


def pdf_report(assessment: Assessment, fleet: pl.DataFrame) -> bytes:
    """`fleet` holds the reference ships that the charts show."""
    import typst

    shown = [b for b in _blocks(assessment, fleet) if not (isinstance(b, Figure) and is_message(b.chart))]
    document = {
        "title": heading.title(assessment),
        "subtitle": heading.subtitle(assessment),
        "blocks": [{"kind": type(block).__name__} | _fields(block) for block in shown],
    }
    template = files(__package__).joinpath("study.typ").read_bytes()
    inputs = {"study": json.dumps(_plain(document))}
    return typst.compile(template, sys_inputs=inputs, ignore_system_fonts=True)


def _blocks(assessment: Assessment, fleet: pl.DataFrame) -> Iterator[Block]:
    study, formulas = assessment.study, FormulaList(assessment)
    yield from summary.summary(assessment)
    yield Contents()
    yield from summary.particulars(assessment)
    yield from estimate.methods(assessment, formulas)
    yield _methods_figure(assessment)
    yield from _itemised(assessment, formulas)
    yield from estimate.margins(assessment)
    if study and study.deadweight:
        yield from deadweight(study.deadweight, study.deadweight_basis)
    yield from _comparison(assessment, fleet)
    yield from summary.review(assessment)
    yield from estimate.calibration(assessment.estimate)
    yield Appendices()
    yield from formulas.blocks()


def _methods_figure(assessment: Assessment) -> Figure:
    band = " The band is the estimate's 90 % interval." * (assessment.estimate.lightship_t.low is not None)
    chart = charts.method_values(assessment)
    compact = chart.properties(width=_METHODS_WIDTH_PX, height=round(0.8 * chart.height))
    return Figure(f"The lightship weight by each method.{band}", compact)


def _itemised(assessment: Assessment, formulas: FormulaList) -> Iterator[Block]:
    study = assessment.study
    if not study or not study.total:
        return
    yield Heading("Itemised lightship")
    yield items.group_table(study, study.total)
    yield Figure(
        "Side view, to scale: the centres of the items, of the groups and of the lightship before margins. "
        "The profile is only a sketch; the dashed line is the waterline.",
        charts.side_view(study, assessment.estimate.particulars),
    )
    yield items.item_table(study, study.total, formulas)
    yield from items.workings(study, formulas)


def _comparison(assessment: Assessment, fleet: pl.DataFrame) -> Iterator[Block]:
    yield from references.similar_ships(assessment)
    if assessment.similar:
        band = ", with its 90 % interval" * (assessment.estimate.lightship_t.low is not None)
        caption = f"The design among the ships nearest in size{band}. Both scales are logarithmic."
        yield Figure(caption, _lower(charts.among_ships(assessment, fleet)))
    yield from references.centre_ratios(assessment)
    drawn = [one for one in assessment.centres if one.name != "LCG/Lpp" and one.ratio and one.references]
    for one in drawn:
        chart = charts.centre_ratios(assessment, fleet, one.name)
        yield Figure(f"{RATIO_LABELS[one.name]}, against LCG over Lpp.", _lower(chart))


def _lower(chart: Chart) -> Chart:
    return chart.properties(height=_SCATTER_HEIGHT_PX)


def _fields(block: Block) -> dict[str, Any]:
    if isinstance(block, Figure):
        import vl_convert

        return {"caption": block.caption, "svg": vl_convert.vegalite_to_svg(block.chart.to_dict())}
    if isinstance(block, Table):
        return vars(block) | {"numeric": block.numeric}
    return vars(block)


def _plain(value: Any) -> Any:
    """As JSON's own types, with a true minus in figures and a space for each control character."""
    match value:
        case str() | Phrase():
            return printable(render(value, Surface.REPORT))
        case Number(text=text):
            return _plain(re.sub(r"-(?=\d)", "−", text))
        case Line() | EquationUse():
            return _plain(vars(value))
        case dict():
            return {key: _plain(part) for key, part in value.items()}
        case list() | tuple():
            return [_plain(part) for part in value]
    return value
