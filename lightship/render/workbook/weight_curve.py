"""The sheets of the uncertainty and of the weight curve."""

import io

from xlsxwriter import Workbook

from lightship.assessment import Assessment
from lightship.present.blocks import Heading
from lightship.present.uncertainty import item_uncertainty_table, uncertainty_blocks
from lightship.present.weight_curve import extents_table, gyradii_table, steps_table
from lightship.render.workbook.sheet import Sheet
from lightship.study.stations import Spacing
from lightship.study.weight_curve import WeightCurve


def write_uncertainty(book: Workbook, assessment: Assessment) -> None:
    if (study := assessment.study) and study.uncertainty:
        Sheet(book, "Uncertainty", [44, 12, 22, 36, 14, 14, 36]).blocks(
            [
                Heading("Uncertainty"),
                *uncertainty_blocks(assessment, most_subtotals=None),
                item_uncertainty_table(study, study.uncertainty),
            ]
        )


def write_curve(book: Workbook, curve: WeightCurve, spacing: Spacing) -> None:
    steps = steps_table(curve, curve.distribution(spacing))
    Sheet(book, "Weight curve", [16] * 6).blocks([Heading(steps.title), steps])
    Sheet(book, "Gyradii and extents", [44, 12, 12, 12, 32]).blocks(
        [
            Heading("Radii of gyration, and the extents of the items"),
            gyradii_table(curve),
            extents_table(curve),
        ]
    )


def curve_workbook(curve: WeightCurve, spacing: Spacing) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        write_curve(book, curve, spacing)
    return content.getvalue()
