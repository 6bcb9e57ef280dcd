"""Which rows make up the lightship. A table may go on to the deadweight, or be a loading condition."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from lightship.design.item_codes import Numbering
from lightship.study.item_kinds import is_load
from lightship.weight_table.checks import weight_of, weights_agree
from lightship.weight_table.doubts import row_advice
from lightship.weight_table.grouping import likely_group
from lightship.weight_table.labels import (
    is_bare_total,
    is_carried,
    is_deadweight,
    is_labelled_sum,
    is_margin,
    is_plain,
    is_the_lightship,
    is_whole_ship,
    says_only_a_sum,
)
from lightship.weight_table.lines import WeightLine
from lightship.weight_table.outline import Outline, outline_of
from warehouse.messages import Amount, Count, Message
from warehouse.reading.options import KEEP

Lines = Sequence[WeightLine]
_NEAR = 0.1  # items as near as this to the lightship's row are its breakdown, with a mistake
_MOST_NAMED = 8


class Scope(NamedTuple):
    lines: list[WeightLine]
    left_out: list[WeightLine]
    undivided: WeightLine | None = None  # the lightship's row, where the table has no breakdown of it


def lightship_scope(lines: Lines, numbering: Numbering | None) -> Scope:
    _mark_parts(lines)
    first = next((index for index, line in enumerate(lines) if is_the_lightship(line)), None)
    undivided = None
    end: int | None
    if first is None:
        start, end = 0, _start_of_deadweight(lines)
    else:
        start = _start_of_breakdown(lines, first)
        end = (
            _end_below(lines, start, first, numbering)
            if start < first
            else _end_of_breakdown(lines, first, numbering)
        )
        if end is None:
            undivided, end = lines[first], _end_of_additions(lines, first)
            undivided.stated_item = True
            start = first
        elif start == first:
            start = max((index + 1 for index in range(first) if lines[index].weight_t), default=0)
    inside = [start <= index < end or line.kept for index, line in enumerate(lines)]
    return Scope(
        [line for line, counts in zip(lines, inside, strict=True) if counts],
        [line for line, counts in zip(lines, inside, strict=True) if not counts and line.weight_t],
        undivided,
    )


def _mark_parts(lines: Lines) -> None:
    """ "Liquids in the lightship" is lighter than the ship, or than one of her items."""
    wholes = [line for line in lines if is_the_lightship(line)]
    if longer := [line for line in wholes if not says_only_a_sum(line)]:
        built = (line for line in lines if is_plain(line) and not _is_load(line) and likely_group(line))
        least_t = max(
            [*(0.5 * line.mass.weight_t for line in wholes), *(line.mass.weight_t for line in built)]
        )
        for line in longer:
            line.is_item = line.mass.weight_t < least_t


def _is_load(line: WeightLine) -> bool:
    """A heading such as "Cargo" may stand above cargo gear, so a heading alone is not enough."""
    if not (line.weight_t or is_deadweight(line)) or not is_carried(line):
        return False
    return is_deadweight(line) or is_load(line.name) or likely_group(line) is None


def _mostly_loads(lines: Lines) -> bool:
    plain = [line for line in lines if is_plain(line)]
    return 2 * weight_of([line for line in plain if _is_load(line)]) > weight_of(plain)


def _is_empty_total(line: WeightLine) -> bool:
    return line.weight_t is None and line.in_table and is_whole_ship(line)


def _start_of_deadweight(lines: Lines) -> int:
    """Without a row of the lightship, only a row of the deadweight or the displacement shows that it ends."""
    last = next((index for index, line in enumerate(lines) if line.weight_t and is_deadweight(line)), None)
    totals = [
        index for index, line in enumerate(lines[:last]) if is_bare_total(line) or _is_empty_total(line)
    ]
    for total in totals[::-1][:3]:
        if any(map(is_plain, lines[:total])) and not _mostly_loads(lines[:total]):
            below = [line for line in lines[total + 1 :] if is_plain(line)]
            if below and all(map(_is_load, below)):
                return _end_of_additions(lines, total)
    if last is None or not all(likely_group(line) is None for line in lines[last:] if is_plain(line)):
        return len(lines)
    built = [index for index in range(last) if is_plain(lines[index]) and not _is_load(lines[index])]
    known = [index for index in built if likely_group(lines[index])]
    after = known[-1] + 1 if known else 0
    return next(index for index in range(after, last + 1) if _is_load(lines[index]))


def _start_of_breakdown(lines: Lines, whole: int) -> int:
    """Of the items above the lightship's row; that row itself if only loads stand above it."""
    total, start = lines[whole], 0
    if weights_agree(total, [line for line in lines[:whole] if is_plain(line) or is_margin(line)]):
        return 0
    start = max(
        (index + 1 for index in range(whole) if lines[index].weight_t and is_deadweight(lines[index])),
        default=0,
    )
    plain = [line for line in lines[start:whole] if is_plain(line)]
    if not plain or _mostly_loads(plain):
        return whole
    if weights_agree(total, plain):
        return start
    # A row that adds the lightship to the rows above it shows that they are no part of it.
    below = (
        line for line in lines[whole + 1 :] if line.weight_t and (is_deadweight(line) or is_bare_total(line))
    )
    return whole if any(weights_agree(line, [total, *plain]) for line in below) else start


def _end_of_additions(lines: Lines, whole: int) -> int:
    """Margins may follow the lightship's row; so may changes, if a new such row adds them."""
    end, base, added = whole + 1, lines[whole], list[WeightLine]()
    for index in range(whole + 1, len(lines)):
        line, only_margins = lines[index], all(map(is_margin, added))
        if is_deadweight(line):
            break
        if is_margin(line) and line.weight_t:
            added.append(line)
            end = index + 1 if only_margins else end
        elif is_the_lightship(line) or (added and only_margins and is_labelled_sum(line) and line.weight_t):
            # The same weight again begins the next loading condition.
            adds_them = weights_agree(line, [base, *added]) and line.weight_t != base.weight_t
            if not (only_margins or adds_them):
                break
            end, base, added = index + 1, line, []
        elif is_plain(line):
            added.append(line)
    return end


def _before_loads(lines: Lines, start: int) -> list[int]:
    """Where the items below a row may end: at the deadweight, at the first load, or at the next lightship."""
    again = next((index for index in range(start, len(lines)) if is_the_lightship(lines[index])), None)
    stop = len(lines) if again is None else _end_of_additions(lines, again)
    loads = [index for index in range(start, stop) if _is_load(lines[index])]
    sure = [index for index in loads if is_deadweight(lines[index]) or is_load(lines[index].name)]
    return list(dict.fromkeys([*sure[:1], stop, *loads[:1]]))


def _tried(lines: Lines, numbering: Numbering | None) -> Outline:
    return outline_of([replace(line) for line in lines], numbering)


def _off(total: WeightLine, outline: Outline) -> float:
    """By what share the items differ from a total, which may or may not have the margins."""
    items_t = weight_of(outline.items)
    return min(abs(t / total.mass.weight_t - 1) for t in (items_t, items_t + weight_of(outline.margins)))


def _end_below(lines: Lines, start: int, whole: int, numbering: Numbering | None) -> int:
    """Below a summary and its total may come the details of its rows. They count in place of those rows."""
    end = _end_of_additions(lines, whole)
    for longer in _before_loads(lines, end):
        if sum(map(is_plain, lines[end:longer])) > 1:
            summary, details = _tried(lines[start:end], numbering), _tried(lines[start:longer], numbering)
            replaced = {item.place for item in summary.items} - {item.place for item in details.items}
            if replaced and _off(lines[whole], details) <= _off(lines[whole], summary) + 0.02:
                return longer
    return end


def _end_of_breakdown(lines: Lines, whole: int, numbering: Numbering | None) -> int | None:
    """Of the items below the lightship's row; None if the rows there are not its items."""
    total = lines[whole]
    tried = {}
    for end in _before_loads(lines, whole + 1):
        outline = _tried(lines[whole + 1 : end], numbering)
        # A row as heavy as the lightship is a loaded ship, and no item.
        heaviest_t = max((item.mass.weight_t for item in outline.items), default=None)
        if heaviest_t is not None and heaviest_t < total.mass.weight_t and not _mostly_loads(outline.items):
            tried[end] = outline
    if not tried:
        return None
    end = min(tried, key=lambda end: round(_off(total, tried[end]), 6))
    items = tried[end].items
    known_t = weight_of([item for item in items if likely_group(item)])
    if _off(total, tried[end]) <= _NEAR:
        return end
    alike = 0.5 * weight_of(items) < total.mass.weight_t < 2 * weight_of(items)
    return end if alike and 2 * known_t > weight_of(items) else None


def scope_remarks(scope: Scope) -> list[Message]:
    remarks = []
    if whole := scope.undivided:
        template = (
            "The table does not divide the lightship, so {name} is read as one item of {weight}. It is put "
            "with the steel, so the review's points on the groups do not apply."
        )
        weight = Amount(whole.mass.weight_t, "t")
        remarks.append(whole.about(Message("undivided_lightship", template, name=whole.label, weight=weight)))
    if left_out := scope.left_out:
        keys = [line.key for line in left_out if is_plain(line) and not is_deadweight(line)]
        message = Message(
            "below_lightship",
            "Left out, as no part of the lightship: {names}{more}.",
            names=[line.label for line in left_out[:_MOST_NAMED]],
            more=f" and {Count(len(left_out) - _MOST_NAMED, 'more row')}" * (len(left_out) > _MOST_NAMED),
            rows=tuple(line.number for line in left_out),
            fix=row_advice("one of them is an item", keys, KEEP) if keys else None,
        )
        if message.fix:  # the example is one row, and not all of them
            message.fix = message.fix.replace(shown=message.fix.values["shown"][:1], others=", or the like")
        remarks.append(left_out[0].about(message))
    return remarks
