"""Rows that the user keeps or leaves out; and rows that have no names."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from lightship.weight_table.checks import covers, weights_agree
from lightship.weight_table.labels import is_labelled_sum, is_margin
from lightship.weight_table.lines import WeightLine
from warehouse.errors import spelling_hint
from warehouse.messages import Message, Place
from warehouse.reading.options import IGNORE, span_of
from warehouse.words import fold

_AWKWARD_KEY = re.compile(r'^-|["`$!\\]|.{41}')  # to type in a shell


def with_choices(lines: Sequence[WeightLine], choices: Mapping[str, str]) -> list[WeightLine]:
    """A row that is kept on its own is an item. In a kept range, sums and margins stay what they are."""
    by_name = {fold(key): choice for key, choice in choices.items() if not span_of(key)}
    spans = [(span, choice) for key, choice in choices.items() if (span := span_of(key))]
    spans.sort(key=lambda pair: pair[0][1] - pair[0][0])
    counts, kept = Counter(line.name for line in lines), []
    for line in lines:
        by_its_name = line.name and counts[line.name] == 1 and not _AWKWARD_KEY.search(line.name)
        line.key = line.name if by_its_name and not span_of(line.name) else str(line.number)
        span, choice = next((one for one in spans if one[0][0] <= line.number <= one[0][1]), (None, None))
        choice = choice or (by_name.get(fold(line.name)) if by_name and line.in_table else None)
        if choice != IGNORE:
            line.kept = choice is not None
            line.stated_item = line.kept and (span is None or span[0] == span[1])
            kept.append(line)
    return kept


def unused_choices(lines: Sequence[WeightLine], choices: Mapping[str, str]) -> Iterator[Message]:
    """A misspelt name would let in a row that the user meant to leave out."""
    keys = [key for key in choices if not span_of(key)]
    names = {fold(line.name): line.name for line in lines} if keys else {}
    for key in (key for key in keys if fold(key) not in names):
        fix, place = spelling_hint(key, list(names)[:2000]), Place(lines[0].place.source)
        yield Message("unused_row_option", 'No row has the name "{key}".', key=key, fix=fix, place=place)


def name_the_nameless(lines: Sequence[WeightLine]) -> None:
    """Among named items, a row without a name is a sum. A strip, or a row of a nameless table, is not."""
    if all(line.name[:1].isalpha() for line in lines if line.weight_t is not None):
        return
    weighed = [line for line in lines if line.weight_t is not None and not is_margin(line)]
    plain = [line for line in weighed if not (line.name and is_labelled_sum(line))]
    named = {line.section for line in plain if line.name}
    nameless = [
        line for line in plain if not line.name and (line.extent or line.kept or line.section not in named)
    ]
    for total in (line for line in dict.fromkeys(plain[:1] + plain[-1:]) if line in nameless):
        others = [line for line in plain if line is not total]
        if len(others) > 1 and weights_agree(total, others) and covers(total, others):
            nameless.remove(total)
            total.more_keys.clear()
    for line in nameless:
        if line.extent or "from_m" in line.more_keys or line.kept or not _is_strip_table(line):
            line.name, line.stated_item, line.is_nameless = f"Row {line.number}", True, True
    for line in plain:
        if (
            line.extent and not any(map(str.isalpha, line.name)) and line.name not in ("", line.code)
        ):  # a strip's number
            line.name, line.stated_item = f"Strip {line.name}", True


def _is_strip_table(line: WeightLine) -> bool:
    return bool(line.section and line.section.of("from_m"))
