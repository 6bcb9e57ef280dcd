"""The sums of a weight study: groups, margins, and the total beside the estimate."""

from typing import TYPE_CHECKING

from lightship.design.labels import group_term
from lightship.design.schema import GROUPS
from lightship.formatting import estimated_amount
from lightship.mass import AXES, Mass
from lightship.present import sentences
from lightship.present.blocks import Line, Number, Table, estimated_number, number
from lightship.present.estimate import INSIDE_LABELS, TARGET_HEADINGS
from regressions.formulas.declaration import KG, LCG, LIGHTSHIP
from warehouse.fields import FIELDS
from warehouse.messages import Message, Text

if TYPE_CHECKING:
    from lightship.study.results import EstimateComparison, Study

GROUP_LABELS: dict[str, str] = {group: group_term(group).label for group in GROUPS}
BEFORE_MARGINS = "Lightship, before margins"

_TARGETS = {"weight_t": LIGHTSHIP, "kg_m": KG, "lcg_m": LCG}


def totals_table(study: "Study") -> Table | None:
    """Weights, centres and moments of the groups, and their total with margins. None without items."""
    total, with_margin, margins = study.total, study.with_margin, study.design.margins
    if total is None or with_margin is None:
        return None
    lines = [
        Line([GROUP_LABELS[g.group], *mass_figures(g, total), number(g.share_pct)]) for g in study.groups
    ]
    lines.append(Line([BEFORE_MARGINS, *mass_figures(total, total), number(100)], "sum"))
    label = Message("with_margins", "With margins ({margins})", margins=sentences.margins_in_words(margins))
    lines.append(Line([label, *mass_figures(with_margin, total), ""], "sum"))
    headings, notes = ["Group", *mass_headings(total), "Share (%)"], [sentences.item_calibration(study)]
    return Table("Weights and moments by group", headings, lines, notes=[note for note in notes if note])


def against_estimate_table(study: "Study") -> Table | None:
    """The itemised total, before margins, beside the estimate. None if either is missing."""
    if not study.comparisons:
        return None
    headings = ["Before margins", "Itemised", "Estimate", "90 % interval", "Difference (%)", "Itemised is"]
    return Table(
        "Cross-check: the itemised total beside the estimate", headings, [*map(_compared, study.comparisons)]
    )


def against_estimate(study: "Study") -> list[Message]:
    """The weight's line of `against_estimate_table`, in sentences."""
    weight = next((one for one in study.comparisons if one.key == "weight_t"), None)
    if weight is None or weight.difference_pct is None:
        return []
    difference = Message(
        "items_against_estimate",
        "Before margins, the items weigh {difference_pct:.1f} % {side} than the estimate of {estimate}.",
        difference_pct=abs(weight.difference_pct),
        side="more" if weight.difference_pct > 0 else "less",
        estimate=estimated_amount(LIGHTSHIP, weight.estimate),
    )
    span = sentences.span(LIGHTSHIP, weight.low, weight.high)
    if weight.inside is None:
        return [difference, Message("estimate_without_interval", "The estimate has no interval.")]
    if weight.inside:
        return [difference, Message("inside_interval", "That is inside its interval, {span}.", span=span)]
    return [difference, Message("outside_interval", "That is outside its interval, {span}.", span=span)]


def axes_of(total: Mass) -> list[str]:
    """The TCG is shown only if some item gives it."""
    return [axis for axis in AXES if axis != "tcg_m" or total.tcg_m is not None]


def mass_headings(total: Mass, *, moments: bool = True) -> list[Text]:
    """The headings over `mass_figures`."""
    names = [name for axis, name in AXES.items() if axis in axes_of(total)]
    of_moments = [Message("moment_heading", "{axis} moment (t·m)", axis=name) for name in names if moments]
    return ["Weight (t)", *(sentences.with_unit(name, "m") for name in names), *of_moments]


def mass_figures(mass: Mass, total: Mass, *, moments: bool = True) -> list[Number]:
    """A weight, its centres and its moments, on the axes that the total has."""
    axes = axes_of(total)
    of_moments = [number(mass.moment_tm(axis), 0) for axis in axes if moments]
    return [number(mass.weight_t), *(number(getattr(mass, axis), 2) for axis in axes), *of_moments]


def _compared(one: "EstimateComparison") -> Line:
    target = _TARGETS[one.key]
    return Line(
        [
            TARGET_HEADINGS[target],
            number(one.itemised, FIELDS[target].decimals),
            estimated_number(target, one.estimate),
            sentences.span(target, one.low, one.high),
            number(one.difference_pct, sign="+"),
            INSIDE_LABELS[one.inside],
        ]
    )
