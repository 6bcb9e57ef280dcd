"""The products and sums that a table prints, compared with the values that they come from."""

from collections.abc import Iterator, Sequence
from math import sqrt

from lightship.design.labels import key_term
from lightship.flags import Flag
from lightship.mass import AXES, sum_masses
from lightship.weight_table.labels import named_pct
from lightship.weight_table.lines import WeightLine
from warehouse.messages import Message

# What rounding can explain: printed centres are accurate to about 5 cm.
_CENTRE_M = 0.055
_SHARE = 0.005


def weight_of(lines: Sequence[WeightLine]) -> float:
    return sum(line.weight_t or 0.0 for line in lines)


def weights_agree(line: WeightLine, parts: Sequence[WeightLine]) -> bool:
    printed_t = line.weight_t or 0.0
    size_t = max(abs(printed_t), -sum(min(part.weight_t or 0.0, 0.0) for part in parts))  # or the removals'
    rounding_t = _rounding_t([line]) + _rounding_t(parts) * sqrt(len(parts))
    return abs(printed_t - weight_of(parts)) <= min(rounding_t, 0.02 * size_t) + 0.0002 * size_t


def _rounding_t(lines: Sequence[WeightLine]) -> float:
    return 0.5 if all((line.weight_t or 0.0).is_integer() for line in lines) else 0.05


def covers(line: WeightLine, parts: Sequence[WeightLine]) -> bool:
    """A row that has an extent can be the sum only of rows inside it."""
    if not (extent := line.extent):
        return True
    return all(extent[0] <= inner[0] and inner[1] <= extent[1] for part in parts if (inner := part.extent))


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
        if abs(product_t - weight_t) > _SHARE * abs(weight_t) + 0.05 * line.quantity:
            message = Message(
                "printed_weight",
                "The table gives {printed_t:,.2f} t for {name}, but {quantity:g} × {unit_t:,.2f} t is "
                "{product_t:,.2f} t. The table's total is used.",
                name=line.label,
                printed_t=weight_t,
                quantity=line.quantity,
                unit_t=line.unit_weight_t,
                product_t=product_t,
                place=line.place,
                row=line.number,
            )
            yield Flag(message)
    for axis in AXES:
        if axis in line.moments and axis in line.centres and not _moment_agrees(line, axis, axis):
            centre, swap = line.centres[axis], None
            others = [key_term(other) for other in AXES if _moment_agrees(line, axis, other)]
            if others and line.moments[axis]:
                swap = Message(
                    "columns_swapped",
                    "It equals the {axis} moment, so the columns may be swapped.",
                    axis=others[0],
                )
            message = Message(
                "printed_moment",
                "The table gives {printed_tm:,.1f} t·m for the {axis} moment of {name}, but "
                "{weight_t:,.2f} t × {centre_m:,.2f} m is {product_tm:,.1f} t·m.",
                name=line.label,
                axis=key_term(axis),
                printed_tm=line.moments[axis],
                weight_t=weight_t,
                centre_m=centre,
                product_tm=weight_t * centre,
                place=line.place,
                row=line.number,
                fix=swap,
            )
            yield Flag(message)


def _moment_agrees(line: WeightLine, axis: str, arm: str) -> bool:
    if arm not in line.centres:
        return False
    weight_t, centre = line.mass.weight_t, line.centres[arm]
    rounding = _SHARE * abs(weight_t * centre) + _CENTRE_M * (abs(weight_t) + abs(centre)) + 0.5
    return abs(line.moments[axis] - weight_t * centre) <= rounding


def check_margin(
    margin: WeightLine, items: Sequence[WeightLine], sums: Sequence[WeightLine]
) -> Iterator[Flag]:
    """A margin that names its percentage must be that share of all the items, or of one row."""
    pct, printed_t = named_pct(margin), margin.mass.weight_t
    bases_t = [weight_of(items), *(line.mass.weight_t for line in (*items, *sums))]
    if pct and all(abs(pct / 100 * base_t - printed_t) > 0.02 * printed_t + 0.5 for base_t in bases_t):
        message = Message(
            "printed_weight",
            "The table gives {printed_t:,.2f} t for {name}, but {pct:g} % of {base_t:,.2f} t is "
            "{product_t:,.2f} t. The table's weight is used.",
            name=margin.label,
            printed_t=printed_t,
            pct=pct,
            base_t=bases_t[0],
            product_t=pct / 100 * bases_t[0],
            place=margin.place,
            row=margin.number,
        )
        yield Flag(message)


def check_sum(line: WeightLine, parts: Sequence[WeightLine], *, centres: bool = True) -> Iterator[Flag]:
    if not weights_agree(line, parts):
        summed_t, printed_t = weight_of(parts), line.weight_t or 0.0
        message = Message(
            "printed_subtotal",
            "The table gives {printed_t:,.2f} t for {name}, but its {count} items, from {first} to {last}, "
            "add up to {summed_t:,.2f} t. The difference is {difference_t:+,.2f} t. The items are used.",
            name=line.label,
            printed_t=printed_t,
            count=len(parts),
            first=parts[0].label,
            last=parts[-1].label,
            summed_t=summed_t,
            difference_t=printed_t - summed_t,
            place=line.place,
            row=line.number,
        )
        yield Flag(message)
    elif centres:
        compared = centres_compared(line, parts)
        for axis in AXES:
            if axis in compared and not compared[axis][1]:
                message = Message(
                    "printed_subtotal",
                    "The table gives {printed_m:,.2f} m for the {axis} of {name}, but its items give "
                    "{summed_m:,.2f} m.",
                    name=line.label,
                    axis=key_term(axis),
                    printed_m=line.centres[axis],
                    summed_m=compared[axis][0],
                    place=line.place,
                    row=line.number,
                )
                yield Flag(message)
    if centres:
        yield from check_products(line)
