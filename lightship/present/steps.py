"""The lines of a table of steps, which add up as they are printed."""

from collections.abc import Sequence
from dataclasses import replace

from lightship.estimate.steps import STARTS, Step
from lightship.formatting import fixed
from lightship.present.blocks import Line, Number, number

STEP_HEADINGS = ("Step", "Calculation", "Factor", "Change", "Result")


def rounded_steps(steps: Sequence[Step], digits: int) -> list[Step]:
    """Each result is rounded, and each change is the difference of two of them."""
    results = [round(step.result, digits) for step in steps]
    return [
        replace(step, change=round(result - before, digits) + 0.0, result=result)
        for step, before, result in zip(steps, [0, *results], results, strict=False)
    ]


def step_lines(
    steps: Sequence[Step], digits: int, factor_decimals: int = 4, end_label: str = "This design"
) -> list[Line]:
    """One target's steps, and the design's figure beneath them."""
    shown, decimals = rounded_steps(steps, digits), max(digits, 0)
    lines = [
        Line(
            [
                step.label,
                step.working,
                number(step.factor, factor_decimals) if step.factor else "",
                "" if step.kind in STARTS else number(step.change, decimals, "+"),
                number(step.result, decimals),
            ]
        )
        for step in shown
    ]
    end = Number(steps[-1].result, fixed(shown[-1].result, decimals))
    return [*lines, Line([end_label, "", "", "", end], "sum")]
