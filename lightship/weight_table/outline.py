"""Which rows of a weight table are items, and which are sums of which."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from lightship.design.item_codes import Numbering
from lightship.design.schema import WeightGroup
from lightship.study.item_kinds import groups_named, kinds_named
from lightship.weight_table.checks import centres_compared, covers, weight_of, weights_agree
from lightship.weight_table.coded import CodedRows, read_codes
from lightship.weight_table.doubts import row_advice
from lightship.weight_table.grouping import give_groups, group_in, likely_group
from lightship.weight_table.labels import (
    includes_margin,
    is_labelled_sum,
    is_margin,
    is_plain,
    is_surely_a_sum,
    is_whole_ship,
    named_pct,
)
from lightship.weight_table.lines import WeightLine
from lightship.weight_table.long_table import LONG_FROM_ROWS, sums_of_long_table
from warehouse.messages import Message
from warehouse.reading.options import IGNORE, KEEP

_MOST_IN_UNLABELLED_SUM = 60
_MOST_BELOW_A_SUM = 600
_FEWEST_BESIDE_A_WRONG_SUM = 4
_LARGEST_MARGIN_PCT = 25
_DIGITS_BEYOND_CHANCE = 4


@dataclass
class Outline:
    above: dict[WeightLine, list[WeightLine]]  # sums that stand above their rows
    items: list[WeightLine] = field(default_factory=list)
    sums: list[tuple[WeightLine, list[WeightLine]]] = field(default_factory=list)  # each with its rows
    margins: list[WeightLine] = field(default_factory=list)
    remarks: list[Message] = field(default_factory=list)
    node_names: dict[str, str] = field(default_factory=dict)  # by code
    starts: list[int] = field(default_factory=lambda: [0])  # of runs of items, between headings and sums

    @property
    def run(self) -> list[WeightLine]:
        return self.items[self.starts[-1] :]

    def end_run(self) -> None:
        if len(self.items) > self.starts[-1]:
            self.starts.append(len(self.items))


def outline_of(lines: Sequence[WeightLine], numbering: Numbering | None) -> Outline:
    coded = read_codes(lines, numbering)
    outline = _outline(lines, numbering, coded)
    if misnamed := [line for line in outline.items if is_labelled_sum(line) and not groups_named(line.name)]:
        for line in misnamed:
            line.is_item = True
        outline = _outline(lines, numbering, coded)  # as items, they may now complete other sums
    template = "{name} is read as an item, because no rows add up to it."
    outline.remarks += [
        line.about(Message("sum_read_as_item", template, name=line.label, fix=_if_a_sum(line)))
        for line in outline.items
        if line.is_item and not includes_margin(line)
    ]
    return outline


def _if_a_sum(line: WeightLine) -> Message:
    return row_advice("it is a sum", [line.key], IGNORE)


def _outline(lines: Sequence[WeightLine], numbering: Numbering | None, coded: CodedRows) -> Outline:
    give_groups(lines, numbering)
    long, headings = len(lines) > LONG_FROM_ROWS, set(coded.headings)
    # For the other sums, a subtotal that the codes have shown is only a heading.
    others = [replace(line, weight_t=None) if line in coded.sums else line for line in lines]
    above = coded.sums | (sums_of_long_table(others) if long else _sums_above_their_items(others))
    outline = Outline(above, remarks=list(coded.remarks), node_names=coded.names)
    for line in lines:
        if line.weight_t is None:
            outline.end_run()
            outline.remarks += () if line in headings or line.faults else _without_weight(line)
        elif line.stated_item:
            outline.items.append(line)
        elif is_margin(line):
            outline.margins.append(_in_tonnes(line, outline))
        elif line in above:
            _pass_group_down(line, above[line])
            outline.end_run()
            outline.sums.append((line, above[line]))
        elif not long and (parts := _parts(line, outline, others)):
            _pass_group_down(line, parts)
            outline.sums.append((line, parts))
            outline.end_run()
        else:
            outline.items.append(line)
    for line in (line for line, _ in outline.sums if not is_labelled_sum(line)):
        template, fix = "{name} is read as a subtotal.", row_advice("it is an item", [line.key], KEEP)
        outline.remarks.append(line.about(Message("read_as_subtotal", template, name=line.label, fix=fix)))
    outline.remarks += _doubtful_items(outline.items)
    return outline


def _in_tonnes(margin: WeightLine, outline: Outline) -> WeightLine:
    """A row such as "Margin (%)" has a percentage where the others have a weight."""
    figure = margin.mass.weight_t
    by_name = "%" in margin.name and named_pct(margin) is None and figure <= _LARGEST_MARGIN_PCT
    if not (by_name or margin.in_pct):
        return margin
    template = "The {pct:g} of {name} is read as a percentage."
    outline.remarks.append(
        margin.about(Message("read_as_percentage", template, pct=figure, name=margin.label))
    )
    return replace(margin, weight_t=figure / 100 * weight_of(outline.items))


def _doubtful_items(items: Sequence[WeightLine]) -> Iterator[Message]:
    counts = Counter(item.group for item in items)
    for line in items:
        if groups_named(line.name) and counts[line.group] > 2 and not line.stated_item:
            template = "{name} is read as an item."
            yield line.about(Message("group_read_as_item", template, name=line.label, fix=_if_a_sum(line)))


def _without_weight(line: WeightLine) -> Iterator[Message]:
    """A remark for a row that has no weight, unless it is a heading."""
    heading = is_labelled_sum(line) or groups_named(line.name) or not line.in_table
    if line.centres or not heading:
        template = "The row of {name} is left out, because it has no weight."
        yield line.about(Message("row_without_weight", template, name=line.label))


def _adds_up(line: WeightLine, parts: Sequence[WeightLine], *, whole_run: bool) -> bool:
    """Whether an ordinary-looking row is the sum of these by more than chance.

    A few neighbours often add up to a row's weight. So the weight alone is enough only for a whole run.
    """
    if len(parts) < 2 or abs(weight_of(parts) - (line.weight_t or 0)) > 0.001 * abs(line.weight_t or 0):
        return False
    if not covers(line, parts):
        return False
    if line.code and all(part.code for part in parts) and not whole_run:
        return False  # their codes would have shown it
    compared = centres_compared(line, parts)
    weight_t = line.mass.weight_t
    exact = whole_run and len(parts) > 2 and abs(weight_of(parts) - weight_t) < 1e-6
    if not all(agrees for _, agrees in compared.values()):
        return exact and len(f"{weight_t:.10g}".replace(".", "").strip("0")) >= _DIGITS_BEYOND_CHANCE
    spread = len({tuple(part.centres.values()) for part in parts}) > 1
    round_figure = weight_t.is_integer() and weight_t < 100
    return bool(groups_named(line.name)) or (bool(compared) and spread) or (exact and not round_figure)


def _may_head(line: WeightLine) -> bool:
    """A total that names no group belongs to the rows above it."""
    return not line.stated_item and (is_plain(line) or bool(line.weight_t and groups_named(line.name)))


def _sums_above_their_items(lines: Sequence[WeightLine]) -> dict[WeightLine, list[WeightLine]]:
    """Found from the bottom up, so that a group's sum skips the sums of its subgroups."""
    above: dict[WeightLine, list[WeightLine]] = {}
    for index in reversed(range(len(lines))):
        line, parts, weight_t = lines[index], [], 0.0
        below = lines[index + 1 : index + 1 + _MOST_BELOW_A_SUM] if _may_head(line) else []
        for part, after in zip_longest(below, below[1:]):
            if part in above:
                continue
            if not is_plain(part) or weight_t > 1.001 * line.mass.weight_t:
                break
            parts.append(part)
            weight_t += part.mass.weight_t
            near = weight_t >= 0.999 * line.mass.weight_t
            ends = after is None or after in above or not is_plain(after)
            if near and _adds_up(line, parts, whole_run=ends):
                above[line] = parts
                _pass_group_down(line, parts)
                break
    return above


def _parts(line: WeightLine, outline: Outline, lines: Sequence[WeightLine]) -> list[WeightLine]:
    """The rows that this one sums; none if it is an item."""
    items, named = outline.items, set(groups_named(line.name))
    earlier = [parts for _, parts in outline.sums]
    members = [item for item in items if likely_group(item) in named] if named else []
    if is_labelled_sum(line) and includes_margin(line):
        return _with_margin_parts(line, outline)
    if is_labelled_sum(line):
        below = [other for other in lines[lines.index(line) + 1 :] if is_plain(other)]
        below = [other for other in below if other not in outline.above]
        if named and not members and all(item.group for item in outline.run):
            # With nothing of its group below it either, it is that group's only figure: "Total steel".
            members = [other for other in below if likely_group(other) in named]
            return members if any(other.group for other in members) or _alike(line, members) else []
        runs = [items[start:] for start in outline.starts]
        spans = [items[:]] if is_whole_ship(line) else [members, *runs, *earlier[-1:]]
        parts = _nearest(line, [*spans, items + outline.margins]) if items else below if line.name else []
        sure = is_surely_a_sum(line, lines[: lines.index(line)])
        return parts if sure else _confirmed_parts(line, parts, outline.run, lines)
    run = outline.run
    for parts in (run, members, *earlier, *_endings(run)) if line.weight_t else ():
        if _adds_up(line, parts, whole_run=parts is run):
            return parts
    return _restated_group(line, named, outline, lines) if named else []


def _with_margin_parts(line: WeightLine, outline: Outline) -> list[WeightLine]:
    """ "Outfit with margin" sums the outfit above it. Without such rows, it is an item."""
    items, margins = outline.items, outline.margins
    spans = [items[start:] + margins[first:] for start in outline.starts for first in range(len(margins) + 1)]
    if right := [span for span in spans if span and weights_agree(line, span)]:
        return right[0]
    group = group_in(line.name)
    members = [item for item in items if group and likely_group(item) == group]
    return members if members and 1 <= line.mass.weight_t / (weight_of(members) or 1) <= 1.25 else []


def _endings(run: list[WeightLine]) -> list[list[WeightLine]]:
    return [run[-count:] for count in range(2, min(len(run), _MOST_IN_UNLABELLED_SUM))]


def _confirmed_parts(
    line: WeightLine, parts: list[WeightLine], run: list[WeightLine], lines: Sequence[WeightLine]
) -> list[WeightLine]:
    """For a row whose name only suggests a sum: the rows that it adds up, if the numbers confirm it."""
    if right := [span for span in (parts, *_endings(run)) if span and weights_agree(line, span)]:
        return right[0]
    kinds = kinds_named(line.name)
    related = not kinds or any(kinds & kinds_named(part.name) for part in parts)
    return parts if len(parts) > 1 and related and _alike(line, parts) and not _counted(line, lines) else []


def _alike(line: WeightLine, parts: Sequence[WeightLine]) -> bool:
    """Near enough to be their sum with a mistake in it."""
    return 0.5 * weight_of(parts) < line.mass.weight_t < 2 * weight_of(parts)


def _counted(line: WeightLine, lines: Sequence[WeightLine]) -> bool:
    """Whether a total counts this row beside the items."""
    rows = [other for other in lines if is_plain(other) or other is line]
    totals = (other for other in lines if other is not line and other.weight_t and is_labelled_sum(other))
    return any(weights_agree(total, rows) for total in totals)


def _restated_group(
    line: WeightLine, named: set[WeightGroup], outline: Outline, lines: Sequence[WeightLine]
) -> list[WeightLine]:
    """A row named as a whole group, which does not equal that group's items: a wrong sum, or a large item."""
    plain_rows = [other for other in lines if is_plain(other)]
    if _counted(line, lines):
        return []
    closed = [parts for _, parts in outline.sums if _main_group(parts) in named and len(parts) > 1]
    members = [other for other in plain_rows if other is not line and likely_group(other) in named]
    members = [other for other in members if not groups_named(other.name)]
    alike = len(members) >= _FEWEST_BESIDE_A_WRONG_SUM and _alike(line, members)
    return _nearest(line, [*closed, *([members] if alike else [])])


def _main_group(parts: Sequence[WeightLine]) -> WeightGroup | None:
    group, count = Counter(map(likely_group, parts)).most_common(1)[0]
    return group if 2 * count > len(parts) else None


def _nearest(line: WeightLine, candidates: Sequence[list[WeightLine]]) -> list[WeightLine]:
    return min(filter(None, candidates), key=lambda p: abs(weight_of(p) - line.mass.weight_t), default=[])


def _pass_group_down(line: WeightLine, parts: Sequence[WeightLine]) -> None:
    """A row such as "Total machinery" gives the group of the items above it."""
    group = group_in(line.name)
    for part in parts:
        part.group = part.group or group
