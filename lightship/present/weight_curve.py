"""The weight curve and the radii of gyration, as tables and as CSV."""

import csv
import io
from collections.abc import Iterator

from lightship.assessment import Assessment
from lightship.present.blocks import Block, Line, Number, Paragraph, Table, number, numbers
from lightship.study.stations import Spacing
from lightship.study.weight_curve import Distribution, WeightCurve
from warehouse.errors import InputError
from warehouse.messages import Message, Text, joined

_TYPICAL = (
    "The axes pass through the centre of gravity. A ship in service typically has 0.35 to 0.40 of the beam "
    "in roll, and 0.25 of the length in pitch and yaw. A lightship usually has more, because she has no "
    "cargo amidships."
)
_STEPS = (
    "Before margins. Positions are forward of the aft perpendicular. With each weight at the middle of its "
    "step, the steps have the weight and the LCG of the study."
)
_DEFAULT_ITEMS = (
    "The design has no items, so this is the curve of the default breakdown of its type, with the adopted "
    "weight and centres."
)
_WORTH_SAYING = 0.001  # of the lightship


def curve_blocks(assessment: Assessment, spacing: Spacing | None = None) -> Iterator[Block]:
    """The radii of gyration and, with a spacing, the steps. Or else why there is no curve."""
    try:
        curve = assessment.weight_curve
    except InputError as error:
        yield Paragraph(joined(*error.problems))
        return
    yield gyradii_table(curve)
    if spacing:
        yield steps_table(curve, curve.distribution(spacing))


def gyradii_table(curve: WeightCurve) -> Table:
    radii_m = curve.gyradii_m
    dimensions_m = curve.ship.get("beam_m"), curve.ship["lpp_m"], curve.ship["lpp_m"]
    ratios = [radius and size and radius / size for radius, size in zip(radii_m, dimensions_m, strict=True)]
    lacking = (
        "A missing radius needs the beam, the depth and every item's KG, and removals that fit the ship."
    )
    return Table(
        "Radii of gyration of the lightship",
        ["Before margins", "Roll", "Pitch", "Yaw"],
        [
            Line(["Radius (m)", *numbers(radii_m, 2)]),
            Line(["Over the beam for roll, else over Lpp", *numbers(ratios, 3)]),
        ],
        notes=[joined(_TYPICAL, lacking if None in radii_m else "")],
    )


def steps_table(curve: WeightCurve, steps: Distribution) -> Table:
    lines = []
    for one in steps.to_list():
        start, end, from_m, to_m, weight_t, per_metre_t = one.values()
        lines.append(
            Line(
                [_mark(start), _mark(end), *numbers([from_m, to_m], 3), *numbers([weight_t, per_metre_t], 2)]
            )
        )
    lines.append(Line(["Total", "", "", "", number(curve.total_t, 2), ""], "sum"))
    ends = [Message("end_of_step", "{end} {kind}", end=end, kind=steps.kind) for end in ("From", "To")]
    return Table(
        Message("weight_by", "Weight curve by {kind}", kind=steps.kind),
        [*ends, "From (m)", "To (m)", "Weight (t)", "Weight (t/m)"],
        lines,
        wide=tuple(range(6)),
        notes=[joined(_STEPS, *curve_notes(curve, steps))],
    )


def curve_notes(curve: WeightCurve, steps: Distribution) -> list[Text]:
    """What the curve rests on."""
    rows, said = curve.study.items, list[Text]()
    if curve.of_default_items:
        said.append(_DEFAULT_ITEMS)
    elif default_t := sum(abs(row.weight_t) for row in rows if row.from_m is None):
        template = "For {share_pct:.0f} % of the weight, the extent is a default."
        share_pct = 100 * default_t / sum(abs(row.weight_t) for row in rows)
        said.append(Message("default_extents", template, share_pct=share_pct))
    if "lpp_m" not in curve.study.design.ship:
        template = "The design gives no length between perpendiculars, so {lpp_m:.1f} m is used."
        said.append(Message("length_proposed", template, lpp_m=curve.ship["lpp_m"]))
    if steps.moved_t > _WORTH_SAYING * curve.total_t:
        template = (
            "The removals are {weight_t:,.1f} t more than the weight that lies at their places. That is "
            "taken from the nearest steps. Give them the extents of what they remove."
        )
        said.append(Message("removal_moved", template, weight_t=steps.moved_t))
    return said


def extents_table(curve: WeightCurve) -> Table:
    lines = [
        Line([row.name, number(row.weight_t), *numbers(ends_m, 2), label])
        for row, ends_m, label in zip(curve.study.items, curve.extents_m, extent_labels(curve), strict=True)
        if row.weight_t
    ]
    return Table("The extent of each item", ["Item", "Weight (t)", "From (m)", "To (m)", "Extent is"], lines)


def extent_labels(curve: WeightCurve) -> list[str]:
    return [
        f"Default: {space.label.lower()}" if row.from_m is None else "Given"
        for row, space in zip(curve.study.items, curve.spaces, strict=True)
    ]


def steps_csv(steps: Distribution) -> bytes:
    """Plain numbers with a decimal point, for a strength program."""
    rows, text = steps.to_list(), io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(rows[0])
    writer.writerows([f"{value:.6f}".rstrip("0").rstrip(".") for value in row.values()] for row in rows)
    return text.getvalue().encode()


def _mark(value: float) -> Number:
    return number(value, 0 if value.is_integer() else 2)
