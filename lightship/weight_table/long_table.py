"""The sums of a long table. Among thousands of rows, some add up by chance, so a sum needs more proof."""

from collections.abc import Sequence
from itertools import accumulate

from lightship.study.item_kinds import groups_named
from lightship.weight_table.checks import centres_compared, covers, weight_of, weights_agree
from lightship.weight_table.labels import (
    is_labelled_sum,
    is_margin,
    is_surely_a_sum,
    is_whole_ship,
    without_sum_words,
)
from lightship.weight_table.lines import WeightLine

LONG_FROM_ROWS = 500
_SAME = 0.001
_FEWEST_PARTS, _MANY_PARTS, _DIGITS_BEYOND_CHANCE = 3, 10, 5
_SPREAD_M = 2  # the centres of rows that lie closer together agree with any of them


def sums_of_long_table(lines: Sequence[WeightLine]) -> dict[WeightLine, list[WeightLine]]:
    """Each sum with its rows. A sum covers whole runs of items, between headings and other sums."""
    sums = _sums_among([line for line in reversed(lines) if not is_labelled_sum(line)])
    sums = {line: parts[::-1] for line, parts in sums.items()}  # these stand above their rows
    return sums | _sums_among(lines, sums)


def _sums_among(
    lines: Sequence[WeightLine], known: dict[WeightLine, list[WeightLine]] | None = None
) -> dict[WeightLine, list[WeightLine]]:
    """The rows that sum those before them."""
    sums: dict[WeightLine, list[WeightLine]] = {}
    items: list[WeightLine] = []
    margins: list[WeightLine] = []
    first: list[WeightLine] = []  # totals with nothing before them
    headings: set[str] = set()
    starts_t, total_t = {0: 0.0}, 0.0  # the weight before each run, by its first item
    for line in lines:
        parts: list[WeightLine] = []
        if line.weight_t is None or line in (known or ()):
            headings.add(without_sum_words(line.name).casefold())
        elif is_margin(line):
            margins.append(line)
            continue
        elif is_labelled_sum(line):
            sure = is_surely_a_sum(line, ()) or without_sum_words(line.name).casefold() in headings
            if sure and not items:
                first.append(line)
                continue
            parts = _labelled_parts(line, items, _nearest(starts_t, total_t - line.weight_t), margins, sure)
        else:
            last = next(reversed(starts_t))
            # A sum that follows another sum is that of several runs.
            start = last if last < len(items) else _nearest(starts_t, total_t - line.weight_t)
            if abs(total_t - starts_t[start] - line.weight_t) <= _SAME * abs(line.weight_t):
                parts = items[start:] if _is_sum_of(line, items[start:]) else []
        if parts:
            sums[line] = parts
        if parts or line.weight_t is None or line in (known or ()):
            starts_t[len(items)] = total_t
        else:
            items.append(line)
            total_t += line.weight_t
    for line in first:
        sums[line] = min(_of_its_groups(line, items) or items, items, key=lambda parts: _off_t(line, parts))
    return {line: parts for line, parts in sums.items() if parts}


def _nearest(starts_t: dict[int, float], before_t: float) -> int:
    return min(starts_t, key=lambda start: abs(starts_t[start] - before_t))


def _off_t(line: WeightLine, parts: list[WeightLine]) -> float:
    return abs(weight_of(parts) - line.mass.weight_t)


def _of_its_groups(line: WeightLine, items: list[WeightLine]) -> list[WeightLine]:
    named = groups_named(line.name)
    return [item for item in items if item.group in named] if named else []


def _labelled_parts(
    line: WeightLine, items: list[WeightLine], start: int, margins: list[WeightLine], sure: bool
) -> list[WeightLine]:
    if not sure:  # such as "Paint (total)"
        return items[start:] if len(items) - start > 1 and _is_near(line, items, start) else []
    spans = [items[:] if is_whole_ship(line) else items[start:], _of_its_groups(line, items)]
    if not weights_agree(line, spans[0]):
        spans.append(items + margins)
    return min(filter(None, spans), key=lambda parts: _off_t(line, parts), default=[])


def _is_near(line: WeightLine, items: list[WeightLine], start: int) -> bool:
    limit_t = 2 * abs(line.mass.weight_t)
    sums_t = accumulate(items[index].mass.weight_t for index in range(start, len(items)))
    return all(sum_t <= limit_t for sum_t in sums_t) and weights_agree(line, items[start:])


def _is_sum_of(line: WeightLine, parts: list[WeightLine]) -> bool:
    if line.stated_item or len(parts) < _FEWEST_PARTS or not covers(line, parts):
        return False
    agreeing = [agrees for _, agrees in centres_compared(line, parts).values()]
    digits = len(f"{line.weight_t:.10g}".replace(".", "").strip("-0"))
    if _off_t(line, parts) < 1e-6 and (digits >= _DIGITS_BEYOND_CHANCE or len(parts) >= _MANY_PARTS):
        return all(agreeing) or len(parts) >= _MANY_PARTS
    centres = ([part.centres.get(axis, 0.0) for part in parts] for axis in line.centres)
    spread = any(max(metres) - min(metres) > _SPREAD_M for metres in centres)
    return bool(agreeing) and all(agreeing) and (spread or len(parts) >= _MANY_PARTS)
