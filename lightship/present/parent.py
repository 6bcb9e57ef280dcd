"""The steps from a parent ship to the design."""

from typing import TYPE_CHECKING

from lightship.estimate.results import Estimate
from lightship.formatting import estimated_amount
from lightship.present.blocks import Block, Line, Paragraph, Table
from lightship.present.estimate import TARGET_HEADINGS
from lightship.present.steps import STEP_HEADINGS, step_lines
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from warehouse.fields import FIELDS
from warehouse.messages import Message, Text, joined

if TYPE_CHECKING:
    from lightship.estimate.parent_results import ParentScaling

_RELIABILITY = {
    "inclined": "Her figures were measured by an inclining experiment or a lightweight survey.",
    "high": "Her figures are stated with high confidence, but not marked as inclined.",
    "medium": "Her figures are not marked as inclined, and cannot be checked.",
    "low": "Her figures are of low confidence.",
    "estimated": "Her figures are only estimates.",
}
_CENTRE_INTERVALS = (
    "The intervals of centres from a parent are not measured. They start at the IMO limits for a sister "
    "ship, and widen by Lightship's own assumptions."
)


def parent_blocks(estimate: Estimate) -> list[Block]:
    """Nothing for a design without a parent."""
    if (parent := estimate.parent) is None:
        return []
    return [Paragraph(parent_basis(parent)), steps_table(estimate, parent)]


def parent_basis(parent: "ParentScaling") -> Message:
    """Who she is, how far the design is from her, and how well she is known."""
    template = (
        'The parent ship is "{ship}". The dimensions of the design differ from hers by about {pct:.1f} %.'
    )
    if not parent.distance:
        template = 'The parent ship is "{ship}". The design has her dimensions.'
    builder = "The interval is for a ship from the same builder; name the builder if it is another."
    return joined(
        Message("parent_is", template, ship=parent.name, pct=100 * parent.distance),
        _RELIABILITY[parent.reliability],
        builder if parent.same_builder else "The interval is for a ship that is not built to her plans.",
    )


def steps_table(estimate: Estimate, parent: "ParentScaling") -> Table:
    lines = []
    for target in estimate.predictions:
        if steps := parent.steps_of(target):
            decimals = 1 if target == LIGHTSHIP else 3
            lines.append(Line([TARGET_HEADINGS[target]], "heading"))
            lines += step_lines(steps, decimals)
    return Table("From the parent ship to the design", STEP_HEADINGS, lines, (0, 1), _notes(estimate, parent))


def _notes(estimate: Estimate, parent: "ParentScaling") -> list[Text]:
    notes: list[Text] = []
    if sources := list(dict.fromkeys(one.law.source for one in parent.parts if one.factor != 1)):
        notes.append(
            Message("law_sources", "Exponents of the weight: {sources:semicolons}.", sources=sources)
        )
    kept_t = sum(one.hers.weight_t for one in parent.parts if one.factor == 1)
    if sources and kept_t:
        template = (
            "The other {weight:,.1f} t do not change: equipment is fixed, and machinery follows the power."
        )
        notes.append(Message("parts_kept", template, weight=kept_t))
    if hers := [FIELDS[name].term for name in parent.inherited]:
        template = "Not given, so taken from her and scaled with the hull where that applies: {fields:lower}."
        notes.append(Message("inherited", template, fields=hers))
    if any(estimate.predictions[target].evidence == "parent" for target in (KG, LCG)):
        notes.append(_CENTRE_INTERVALS)
    checks = [
        Message(
            "figure", "{name} {value}", name=FIELDS[target].symbol, value=estimated_amount(target, one.value)
        )
        for target, one in estimate.fleet.items()
        if one.value and estimate.predictions[target].evidence == "parent"
    ]
    if checks:
        template = "As a cross-check, the fleet alone gives {figures:and}, without the differences."
        notes.append(Message("fleet_cross_check", template, figures=checks))
    return notes
