"""Printed products and sums against the figures that they come from."""

from collections.abc import Iterator, Sequence
from math import sqrt

from lightship.mass import AXES, sum_masses
from lightship.study.results import Flag
from lightship.weight_table.labels import named_pct
from lightship.weight_table.lines import WeightLine

# What rounding can explain: printed centres are good to about 5 cm.
_CENTRE_M = 0.055
_SHARE = 0.005


def weight_of(lines: Sequence[WeightLine]) -> float:
    return sum(line.weight_t or 0.0 for line in lines)


def weights_agree(line: WeightLine, parts: Sequence[WeightLine]) -> bool:
    printed_t = line.weight_t or 0.0
    rounding_t = _rounding_t([line]) + _rounding_t(parts) * sqrt(len(parts))
    return abs(printed_t - weight_of(parts)) <= min(rounding_t, 0.02 * printed_t) + 0.0002 * printed_t


def _rounding_t(lines: Sequence[WeightLine]) -> float:
    return 0.5 if all((line.weight_t or 0.0).is_integer() for line in lines) else 0.05


def centres_compared(line: WeightLine, parts: Sequence[WeightLine]) -> dict[str, tuple[float, bool]]:
    """For each axis that both have: the centre of the parts, and whether the line's agrees with it."""
    mass = sum_masses([part.mass for part in parts])
    summed = {axis: centre for axis in line.centres if (centre := getattr(mass, axis)) is not None}
    return {
        axis: (centre, abs(line.centres[axis] - centre) <= _CENTRE_M + _SHARE * abs(centre))
        for axis, centre in summed.items()
    }


def check_products(line: WeightLine) -> Iterator[Flag]:
    weight_t = line.weight_t or 0.0
    if line.unit_weight_t is not None:
        product_t = line.quantity * line.unit_weight_t
        if abs(product_t - weight_t) > _SHARE * weight_t + 0.05 * line.quantity:
            yield Flag(
                "printed_weight",
                f"{line.place}: {line.label} is printed as {weight_t:,.2f} t, but {line.quantity:g} × "
                f"{line.unit_weight_t:,.2f} t is {product_t:,.2f} t. The printed total is used.",
            )
    for axis, name in AXES.items():
        if axis in line.moments and axis in line.centres and not _moment_agrees(line, axis, axis):
            centre = line.centres[axis]
            others = [AXES[other] for other in AXES if _moment_agrees(line, axis, other)]
            swap = f" It is that of the {others[0]}: the columns may be swapped." if others else ""
            yield Flag(
                "printed_moment",
                f"{line.place}: {line.label} has its {name} moment printed as {line.moments[axis]:,.1f} t·m, "
                f"but {weight_t:,.2f} t × {centre:,.2f} m is {weight_t * centre:,.1f} t·m."
                + (swap if line.moments[axis] else ""),
            )


def _moment_agrees(line: WeightLine, axis: str, arm: str) -> bool:
    if arm not in line.centres:
        return False
    weight_t, centre = line.mass.weight_t, line.centres[arm]
    rounding = _SHARE * abs(weight_t * centre) + _CENTRE_M * (weight_t + abs(centre)) + 0.5
    return abs(line.moments[axis] - weight_t * centre) <= rounding


def check_margin(
    margin: WeightLine, items: Sequence[WeightLine], sums: Sequence[WeightLine]
) -> Iterator[Flag]:
    """A margin that names its percentage must be that share of all the items, or of one row."""
    pct, printed_t = named_pct(margin), margin.mass.weight_t
    bases_t = [weight_of(items), *(line.mass.weight_t for line in (*items, *sums))]
    if pct and all(abs(pct / 100 * base_t - printed_t) > 0.02 * printed_t + 0.5 for base_t in bases_t):
        yield Flag(
            "printed_weight",
            f"{margin.place}: {margin.label} is printed as {printed_t:,.2f} t, but {pct:g} % of "
            f"{bases_t[0]:,.2f} t is {pct / 100 * bases_t[0]:,.2f} t. The printed weight is used.",
        )


def check_sum(line: WeightLine, parts: Sequence[WeightLine], *, centres: bool = True) -> Iterator[Flag]:
    start = f"{line.place}: {line.label}"
    if not weights_agree(line, parts):
        summed_t, printed_t = weight_of(parts), line.weight_t or 0.0
        yield Flag(
            "printed_subtotal",
            f"{start} is printed as {printed_t:,.2f} t, but its {len(parts)} items, from {parts[0].label} to "
            f"{parts[-1].label}, add up to {summed_t:,.2f} t ({printed_t - summed_t:+,.2f} t). "
            "The items are used.",
        )
    elif centres:
        compared = centres_compared(line, parts)
        for axis, name in AXES.items():
            if axis in compared and not compared[axis][1]:
                yield Flag(
                    "printed_subtotal",
                    f"{start} is printed with its {name} at {line.centres[axis]:,.2f} m, but its items give "
                    f"{compared[axis][0]:,.2f} m.",
                )
    if centres:
        yield from check_products(line)
