"""Which rows of a weight table are items, which are sums of which, and the group of each item."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from lightship.design.model import Group
from lightship.study.table.checks import centres_compared, weight_of, weights_agree
from lightship.study.table.lines import Line
from lightship.study.topics import GROUP_WORDS, TOPICS, groups_named, has_word, plain, topics_named

_TOTAL = r"(sub ?)?total(es|s)?\b(?! flood)|sum\b|sumas?\b|σ|sigma$"
_WHOLE_SHIP = r"light ?(ship|weight)|rosca"
_MARGIN = r"margins?\b|margen(es)?\b"
_NOT_A_MARGIN = r"plate|plancha|chapa"
_WITH_MARGIN = r"(with|without|incl\w*|excl\w*|before|after|con|sin) (the )?marg"
_MOST_IN_UNLABELLED_SUM = 60
_MOST_BELOW_A_SUM = 600
_FEWEST_BESIDE_A_WRONG_SUM = 4


@dataclass
class Outline:
    above: dict[Line, list[Line]]  # sums that stand above their rows
    items: list[Line] = field(default_factory=list)
    sums: list[tuple[Line, list[Line]]] = field(default_factory=list)  # each with the rows that it adds up
    margins: list[Line] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    starts: list[int] = field(default_factory=lambda: [0])  # of runs of items, between headings and sums

    @property
    def run(self) -> list[Line]:
        return self.items[self.starts[-1] :]

    def end_run(self) -> None:
        if self.run:
            self.starts.append(len(self.items))


def outline_of(lines: Sequence[Line]) -> Outline:
    _give_groups(lines)
    above = _sums_above_their_items(lines)
    outline = Outline(above)
    for line in lines:
        if line.weight_t is None:
            outline.end_run()
            outline.remarks += _unweighed(line)
        elif _is_margin(line):
            outline.margins.append(line)
        elif line in above:
            outline.end_run()
            outline.sums.append((line, above[line]))
        elif parts := _parts(line, outline, lines):
            _pass_group_down(line, parts)
            outline.sums.append((line, parts))
            outline.end_run()
        else:
            outline.items.append(line)
    unlabelled = [line for line, _ in outline.sums if not _is_labelled_sum(line)]
    outline.remarks += [
        f"{line.place}: {line.label} is taken as a subtotal, not an item." for line in unlabelled
    ]
    outline.remarks += _doubtful_items(outline.items)
    return outline


def _doubtful_items(items: Sequence[Line]) -> Iterator[str]:
    for line in items:
        if groups_named(line.name) and sum(item.group == line.group for item in items) > 2:
            yield f"{line.place}: {line.label} is taken as an item. If it is a sum, add Total to its name."


def group_in(text: str) -> Group | None:
    """The group that a heading speaks of. "Engine-room equipment" is machinery."""
    found = [group for group, pattern in GROUP_WORDS.items() if has_word(rf"(?:{pattern})\b", plain(text))]
    return next((group for group in ("machinery", "outfit") if group in found), next(iter(found), None))


def likely_group(line: Line) -> Group | None:
    by_topic = (topic.group for key, topic in TOPICS.items() if key in topics_named(line.name))
    return line.group or next(by_topic, None) or group_in(line.name)


def _give_groups(lines: Sequence[Line]) -> None:
    """From its cell, else its own name, else the heading or the merged cell above it."""
    section: Group | None = None
    for line in lines:
        if line.group_cell:
            section = group_in(line.group_cell)
        elif line.weight_t is None and not line.centres:
            whole = has_word(_WHOLE_SHIP, plain(line.name))
            section = None if whole else group_in(line.name) or section
        own = group_in(line.name) if groups_named(line.name) else None
        line.group = (section or own) if line.group_cell else (own or section)
        if line.weight_t is not None and own and _is_labelled_sum(line):
            section = None


def _unweighed(line: Line) -> Iterator[str]:
    """Nothing is said of a heading."""
    heading = _is_labelled_sum(line) or groups_named(line.name) or not line.in_table
    if line.centres or not heading:
        yield f"{line.place}: {line.label} has no weight, and is left out."


def _is_margin(line: Line) -> bool:
    text = plain(line.name)
    return has_word(_MARGIN, text) and not has_word(
        f"{_NOT_A_MARGIN}|{_WITH_MARGIN}|{_WHOLE_SHIP} final", text
    )


def _is_labelled_sum(line: Line) -> bool:
    text = plain(line.name)
    if "∑" in line.name or not text:
        return True
    return has_word(f"{_TOTAL}|{_WHOLE_SHIP}|{_WITH_MARGIN}", text)


def _is_plain(line: Line) -> bool:
    return bool(line.weight_t) and not _is_labelled_sum(line) and not _is_margin(line)


def _adds_up(line: Line, parts: Sequence[Line], *, whole_run: bool) -> bool:
    """Whether an ordinary-looking row is the sum of these by more than chance.

    Some few neighbours often add up to a row's weight, so weight alone counts only for a whole run of rows.
    """
    if len(parts) < 2 or abs(weight_of(parts) - (line.weight_t or 0)) > 0.001 * (line.weight_t or 0):
        return False
    compared = centres_compared(line, parts)
    if not all(agrees for _, agrees in compared.values()):
        return False
    spread = len({tuple(part.centres.values()) for part in parts}) > 1
    exact = whole_run and len(parts) > 2 and abs(weight_of(parts) - line.mass.weight_t) < 1e-6
    round_figure = line.mass.weight_t.is_integer() and line.mass.weight_t < 100
    return bool(groups_named(line.name)) or (bool(compared) and spread) or (exact and not round_figure)


def _may_head(line: Line) -> bool:
    """A total that names no group belongs to the rows above it."""
    return _is_plain(line) or bool(line.weight_t and groups_named(line.name))


def _sums_above_their_items(lines: Sequence[Line]) -> dict[Line, list[Line]]:
    """Worked from the bottom, so that a group's row passes over the rows of its subgroups."""
    above: dict[Line, list[Line]] = {}
    for index in reversed(range(len(lines))):
        line, parts, weight_t = lines[index], [], 0.0
        below = lines[index + 1 : index + 1 + _MOST_BELOW_A_SUM] if _may_head(line) else []
        for part, after in zip_longest(below, below[1:]):
            if part in above:
                continue
            if not _is_plain(part) or weight_t > 1.001 * line.mass.weight_t:
                break
            parts.append(part)
            weight_t += part.mass.weight_t
            near = weight_t >= 0.999 * line.mass.weight_t
            ends = after is None or after in above or not _is_plain(after)
            if near and _adds_up(line, parts, whole_run=ends):
                above[line] = parts
                _pass_group_down(line, parts)
                break
    return above


def _parts(line: Line, outline: Outline, lines: Sequence[Line]) -> list[Line]:
    """The rows that this one sums; none if it is an item."""
    items, named = outline.items, set(groups_named(line.name))
    earlier = [parts for _, parts in outline.sums]
    members = [item for item in items if likely_group(item) in named] if named else []
    if _is_labelled_sum(line):
        below = [other for other in lines[lines.index(line) + 1 :] if _is_plain(other)]
        below = [other for other in below if other not in outline.above]
        if named and not members and all(item.group for item in outline.run):
            # With nothing of its group below it either, it is that group's only figure: "Total steel".
            return [other for other in below if likely_group(other) in named]
        whole = has_word(_WHOLE_SHIP, plain(line.name))
        spans = [items] if whole else [members, *(items[start:] for start in outline.starts), *earlier[-1:]]
        if not items:
            return below if line.name else []
        return _nearest(line, [*spans, items + outline.margins])
    run = outline.run
    suffixes = [run[-count:] for count in range(2, min(len(run), _MOST_IN_UNLABELLED_SUM))]
    for parts in (run, members, *earlier, *suffixes) if line.weight_t else ():
        if _adds_up(line, parts, whole_run=parts is run):
            return parts
    return _restated_group(line, named, outline, lines) if named else []


def _restated_group(line: Line, named: set[Group], outline: Outline, lines: Sequence[Line]) -> list[Line]:
    """A row named as a whole group, which does not equal that group's items: a wrong sum, or a large item."""
    plain_rows = [other for other in lines if _is_plain(other)]
    if any(
        _is_labelled_sum(other) and other.weight_t and weights_agree(other, plain_rows) for other in lines
    ):
        return []  # a total counts it beside them
    closed = [parts for _, parts in outline.sums if _main_group(parts) in named and len(parts) > 1]
    members = [other for other in plain_rows if other is not line and likely_group(other) in named]
    members = [other for other in members if not groups_named(other.name)]
    alike = len(members) >= _FEWEST_BESIDE_A_WRONG_SUM and 0.5 < line.mass.weight_t / weight_of(members) < 2
    return _nearest(line, [*closed, *([members] if alike else [])])


def _main_group(parts: Sequence[Line]) -> Group | None:
    group, count = Counter(map(likely_group, parts)).most_common(1)[0]
    return group if 2 * count > len(parts) else None


def _nearest(line: Line, candidates: Sequence[list[Line]]) -> list[Line]:
    return min(filter(None, candidates), key=lambda p: abs(weight_of(p) - line.mass.weight_t), default=[])


def _pass_group_down(line: Line, parts: Sequence[Line]) -> None:
    """A row such as "Total machinery" tells the group of the items above it."""
    group = group_in(line.name)
    for part in parts:
        part.group = part.group or group
