"""The items' positions, moved to the aft perpendicular; and whether their sizes can be those of a ship."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from lightship.design.extents import centre_problem, extent_problem
from lightship.design.labels import key_term
from lightship.mass import AXES
from lightship.weight_table.checks import weight_of
from lightship.weight_table.doubts import Doubts
from lightship.weight_table.faults import is_minor
from lightship.weight_table.grouping import likely_group
from lightship.weight_table.lines import WeightLine
from lightship.weight_table.outline import Outline
from lightship.weight_table.roles import ALONG, EXTENT, FROM_AP, WEIGHTS, WeightColumn
from lightship.weight_table.scales import choose_origin
from lightship.weight_table.sections import Section
from warehouse.fields import FIELDS, ITEM_FIELDS
from warehouse.messages import Amount, Count, Message
from warehouse.reading import lcg
from warehouse.reading.advice import choose_unit
from warehouse.reading.options import IGNORE

Lines = Sequence[WeightLine]
Ship = Mapping[str, Any]
# Lightship's own limits, as shares of the length: little of a ship is further aft, and no ship's LCG is.
_FAR_AFT, _LEAST_LCG, _USUAL_LENGTH_M = -0.1, 0.2, 100.0
_MOST_T_PER_M3 = 2.0  # of L·B·D: several times what any ship weighs


def share_centres(outline: Outline) -> Iterator[Message]:
    """Where only a subtotal has a centre, its items take it."""
    for line, parts in outline.sums:
        for axis in AXES:
            if axis in line.centres and not any(_centre(part, axis) is not None for part in parts):
                for part in parts:
                    part.centres[axis] = line.centres[axis]
                template, items = "The {axis} of {name} is used for its {items}.", Count(len(parts), "item")
                yield line.about(
                    Message("centre_from_sum", template, axis=key_term(axis), name=line.label, items=items)
                )


def _centre(line: WeightLine, axis: str) -> float | None:
    if axis in line.centres:
        return line.centres[axis]
    return sum(extent) / 2 if axis == "lcg_m" and (extent := line.extent) else None


def _mean(items: Lines, axis: str, *, unsigned: bool = False) -> float | None:
    pairs = [(abs(i.mass.weight_t), centre) for i in items if (centre := _centre(i, axis)) is not None]
    weight_t = sum(weight for weight, _ in pairs)
    return sum(w * (abs(c) if unsigned else c) for w, c in pairs) / weight_t if weight_t else None


def _bare(column: WeightColumn) -> bool:
    return not (column.unit or column.cell_units)


def doubts_about_sizes(section: Section, items: Lines, ship: Ship) -> Iterator[Message]:
    """A bare column is in tonnes, or in metres from the aft perpendicular, if its figures allow it."""
    length_m = ship.get("lpp_m") or ship.get("loa_m")
    box_m3 = (length_m or 0) * (ship.get("beam_m") or 0) * (ship.get("depth_m") or 0)
    most_t = _MOST_T_PER_M3 * box_m3 or (FIELDS["lightship_t"].bounds or (0, 0))[1]
    for column in filter(_bare, section.of(*WEIGHTS)):
        if weight_of(items) > most_t:
            template, total = (
                "It has no unit, and {total} is too much for the ship.",
                Amount(weight_of(items), "t", 0),
            )
            place, fix = section.grid.place(None, column.header), choose_unit(column.header, "kg", "t")
            yield Message("unlikely_unit", template, total=total, place=place, fix=fix)
    too_large = False
    for axis in ("lcg_m", "kg_m"):
        most_m = (ITEM_FIELDS[f"item_{axis}"].bounds or (0, 0))[1]
        limit_m, mean_m = (
            (1.1 * length_m if length_m and axis == "lcg_m" else most_m),
            _mean(items, axis, unsigned=True),
        )
        for column in filter(_bare, section.of(axis, *(EXTENT if axis == "lcg_m" else ()))):
            if mean_m and mean_m > limit_m:
                too_large |= axis == "lcg_m"
                units = ("mm", "cm", "ft") if mean_m > most_m else ("ft", "cm")
                template = "It has no unit, and a centre at {centre} is outside the ship."
                place, fix = section.grid.place(None, column.header), choose_unit(column.header, *units, "m")
                yield Message("unlikely_unit", template, centre=Amount(mean_m, "m", 1), place=place, fix=fix)
    along = sorted((c for c in section.of(*ALONG) if c.cells), key=lambda column: ALONG.index(column.role))
    if along and not along[0].origin and _seems_from_midship(items, None if too_large else length_m):
        template = "Its figures are too far aft to be measured from the aft perpendicular."
        place = section.grid.place(None, along[0].header)
        yield Message("unlikely_origin", template, place=place, fix=choose_origin(along[0]))


def _seems_from_midship(items: Lines, length_m: float | None) -> bool:
    if (mean_m := _mean(items, "lcg_m")) is None:
        return False
    limit_m = _FAR_AFT * (length_m or _USUAL_LENGTH_M)
    far_aft = [item for item in items if (_centre(item, "lcg_m") or 0) < limit_m]
    if weight_of(far_aft) > 0.1 * weight_of(items) > 0:
        return True
    if mean_m >= _LEAST_LCG * (length_m or 0):
        return False
    whole = {"steel", "machinery"} <= set(map(likely_group, items))
    return whole or all(item.stated_item for item in items)  # strips, or the lightship as one figure


def move_to_aft_perpendicular(section: Section, items: Lines, ship: Ship, doubts: Doubts) -> None:
    origins = {column.role: column for column in section.of(*ALONG) if column.origin in lcg.ORIGINS}
    if not origins:
        return
    first = next(iter(origins.values()))
    if not (lpp_m := ship.get("lpp_m")):
        fix = Message("give_lpp", "Give it, as lpp_m=100.", on_page="Give the ship's Lpp first.")
        template, origin = (
            "It is measured {origin}, so the ship's Lpp is needed.",
            lcg.ORIGIN_TERMS[first.origin],
        )
        place = section.grid.place(None, first.header)
        doubts.errors.append(Message("origin_needs_lpp", template, origin=origin, place=place, fix=fix))
        return
    # Nearly all of a ship is aft of her forward perpendicular, whichever sign the table gives to that.
    negative = (_mean(items, "lcg_m") or 0) < 0
    centre = origins.get("lcg_m") or (None if section.of("lcg_m") else origins.get("lcg_moment"))
    for key, column in (
        ("lcg_m", centre),
        *((end, origins.get(end) or origins.get("from_m")) for end in EXTENT),
    ):
        if column:
            share, sign = lcg.ORIGINS[column.origin]
            sign = 1 if column.origin == lcg.AFT_OF_FP and negative else sign
            for figures in (item.centres if key == "lcg_m" else item.more_keys for item in items):
                if key in figures:
                    figures[key] = share * lpp_m + sign * figures[key]


def check_extents(section: Section, items: Lines, doubts: Doubts) -> None:
    """Where most extents do not fit, the columns mean something else, and are left out if they can be."""
    spread = [item for item in items if any(key in item.more_keys for key in EXTENT) and not item.faults]
    backwards = [item for item in spread if item.extent and item.more_keys["from_m"] > item.more_keys["to_m"]]
    turned = any(column.origin not in ("", FROM_AP) for column in section.of(*EXTENT))
    if turned or len(backwards) == sum(bool(i.extent and i.extent[0] < i.extent[1]) for i in spread):
        for item in backwards:  # the table runs from the bow
            item.more_keys |= dict(zip(EXTENT, item.extent or (), strict=True))
    problems = [item.about(found.at(item.label)) for item in spread if (found := _problem(item))]
    columns = section.of(*EXTENT, "length_m")
    if 2 * len(problems) > len(spread) and all(is_minor(section, column) for column in columns):
        template = "{headers:quoted and} are left out, because most extents do not fit. {first}"
        headers = [column.header for column in columns]
        doubts.remarks.append(Message("column_left_out", template, headers=headers, first=problems[0]))
        for column in columns:
            column.role, column.unit, column.origin = IGNORE, "", ""
        for item in spread:
            item.more_keys = {key: value for key, value in item.more_keys.items() if key not in EXTENT}
    else:
        doubts.errors += problems


def _problem(item: WeightLine) -> Message | None:
    from_m, to_m = (item.more_keys.get(key) for key in EXTENT)
    problem = extent_problem(from_m, to_m)
    if problem or from_m is None or to_m is None or "lcg_m" not in item.centres:
        return problem
    return centre_problem(item.centres["lcg_m"], from_m, to_m)
