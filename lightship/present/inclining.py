"""The result of an inclining experiment, beside what was predicted."""

from collections.abc import Iterable

from lightship.assessment import Assessment
from lightship.inclining import MeasuredResult
from lightship.present import sentences
from lightship.present.blocks import Line, Table, estimated_number, number
from lightship.present.estimate import INSIDE_LABELS, TARGET_HEADINGS
from warehouse.fields import FIELDS


def inclining_table(assessment: Assessment, results: Iterable[MeasuredResult]) -> Table:
    """Each measured figure beside the estimate and the itemised total, with their errors."""
    lines = [
        Line(
            [
                TARGET_HEADINGS[one.target],
                number(one.measured, FIELDS[one.target].decimals),
                estimated_number(one.target, one.estimate),
                number(one.error_pct, sign="+"),
                sentences.interval(one.target, assessment.estimate.predictions[one.target]),
                INSIDE_LABELS[one.inside],
                number(one.itemised, FIELDS[one.target].decimals),
                number(one.itemised_error_pct, sign="+"),
            ]
        )
        for one in results
    ]
    of_estimate = ["Estimate", "Error (%)", "90 % interval", "Measured is"]
    headings = ["Quantity", "Measured", *of_estimate, "Itemised, with margins", "Error (%)"]
    return Table("The inclining result beside the estimate", headings, lines)
