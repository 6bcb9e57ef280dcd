"""Why the estimate is what it is: the steps from a typical ship, or from the parent ship."""

from lightship.assessment import Assessment
from lightship.estimate.explanation import Explanation
from lightship.formatting import estimate_digits
from lightship.present.blocks import Block, Heading, Paragraph, Table
from lightship.present.steps import STEP_HEADINGS, step_lines
from regressions import model_ids
from regressions.formulas.declaration import LIGHTSHIP
from warehouse.messages import Message, Text

_CROSS_CHECK = "These steps give the estimate, which is a cross-check of the adopted weight."
_ORDER_NOTE = (
    "Each step changes one thing, and what comes later stays as is usual after the steps so far. The steps "
    "show how built ships differ. They are not causes or the weights of parts, and another order would "
    "change their tonnes."
)
_NEAREST_NOTE = (
    "Beside each nearest ship is how much heavier or lighter she is than these steps would make her. That "
    "step comes from all ships like the design, so its sign may differ from that of the few that are named."
)


def explanation_title(assessment: Assessment) -> str:
    return "From the parent ship" if assessment.estimate.parent else "Why this weight"


def explanation_section(assessment: Assessment) -> list[Block]:
    """For a report."""
    blocks = explanation_blocks(assessment)
    return [Heading(explanation_title(assessment)), *blocks] if blocks else []


def explanation_blocks(assessment: Assessment) -> list[Block]:
    """Nothing for a design without an estimated weight and without a parent."""
    estimate, explanation, blocks = assessment.estimate, assessment.explanation, list[Block]()
    if explanation and explanation.basis == "fleet":
        blocks.append(_fleet_table(explanation))
    elif estimate.lightship_t.value and not estimate.parent:
        template = (
            "The weight is given by {model:quoted}. The fleet has too few ships to start from a typical one."
        )
        model = model_ids.model_term(estimate.lightship_t.model)
        return [Paragraph(Message("no_typical_ship", template, model=model))]
    if estimate.parent:
        from lightship.present.parent import parent_blocks  # a design without a parent starts faster

        blocks += parent_blocks(estimate)
    return (
        [Paragraph(_CROSS_CHECK), *blocks] if blocks and not assessment.adopted.weight.estimated else blocks
    )


def shown_digits(explanation: Explanation) -> int:
    """The steps are rounded as the estimate is."""
    return 1 if explanation.basis == "parent" else estimate_digits(LIGHTSHIP, explanation.steps[-1].result)


def _fleet_table(explanation: Explanation) -> Table:
    lines = step_lines(explanation.steps, shown_digits(explanation), 3, "The estimate")
    notes: list[Text] = [_ORDER_NOTE, *([_NEAREST_NOTE] if explanation.nearest_ships else [])]
    headings = [*STEP_HEADINGS[:3], "Change (t)", "Result (t)"]
    return Table("From a typical ship to the design", headings, lines, (0, 1), notes)
