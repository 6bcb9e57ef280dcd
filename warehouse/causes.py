"""Long lists of messages, shortened by cause, so that a frequent cause never hides a rare one."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from warehouse.messages import Count, Message

_MOST_APART = 3  # up to this many rows with one cause, each keeps its own message
_MOST_RANGES = 8
_WRAPPED = ("problem", "note")  # a message that only frames another has that one's cause


def one_for_each_cause(messages: Sequence[Message]) -> list[Message]:
    """Where many rows have one cause, the first row's message stands for all, and names the other rows."""
    shown = []
    for alike in _by_cause(messages):
        several = len(alike) > _MOST_APART and all(one.row is not None for one in alike)
        shown += [_for_all(alike)] if several else alike
    return shown


def first_few(messages: Sequence[Message], most: int) -> list[Message]:
    """About `most` messages, shared among the causes. Each cause has at least one, and counts its others."""
    if len(messages) <= most:
        return list(messages)
    groups = _by_cause(messages)
    if len(groups) > most:
        groups = _by_cause(messages, closely=False)
    share, left = most, most
    for done, size in enumerate(sorted(map(len, groups))):  # what a rare cause leaves goes to the others
        share = max(left // (len(groups) - done), 1)
        if size > share:
            break
        left -= size
    shown = []
    for alike in groups:
        shown += [*alike[:share], _more(alike[share:])] if len(alike) > share else alike
    return shown


def _by_cause(messages: Iterable[Message], *, closely: bool = True) -> list[list[Message]]:
    """In the order in which the causes first occur. `closely` keeps files and fields apart too."""
    groups: dict[object, list[Message]] = {}
    for one in messages:
        kind = _kind(one)
        groups.setdefault((kind, one.place.source, one.field) if closely else kind, []).append(one)
    return list(groups.values())


def _kind(message: Message) -> str:
    for name in _WRAPPED:
        if isinstance(inner := message.values.get(name), Message):
            return f"{message.code} {_kind(inner)}"
    return message.code


def _more(others: Sequence[Message]) -> Message:
    if rows := _rows(others):
        return Message("more", "... and {count:,} more of this kind, in {at}.", count=len(others), at=rows)
    return Message("more", "... and {count:,} more of this kind.", count=len(others))


def _for_all(alike: Sequence[Message]) -> Message:
    first, others = alike[0], alike[1:]
    same = all(one.values == first.values for one in others)
    rows = _rows(others)
    return Message(
        "one_cause",
        "{problem} The same holds for {more}."
        if same
        else "{problem} There is a similar warning for {more}.",
        problem=first.replace(place=""),
        more=Message("rows_named", "{count} ({at})", count=_more_rows(others), at=rows)
        if rows
        else _more_rows(others),
        place=first.place,
        row=first.row,
        rows=tuple(row for one in alike for row in one.all_rows),
        field=first.field,
    )


def _position(message: Message) -> Any:
    """The row that its place names, or the column where a file has one ship in each column."""
    return next((part for part in message.place.parts if hasattr(part, "is_column")), None)


def _more_rows(others: Sequence[Message]) -> Count:
    position = _position(others[0])
    noun = "more column" if position and position.is_column else "more row"
    return Count(len({row for one in others for row in one.all_rows}), noun)


def _rows(messages: Sequence[Message]) -> str:
    """Such as "rows 5 to 9, 12". Empty unless the messages point to rows of one file."""
    position = _position(messages[0])
    if position is None or len({one.place.source for one in messages}) > 1:
        return ""
    numbers = sorted({row for one in messages for row in one.all_rows})
    if not numbers:
        return ""

    def name(number: int) -> str:
        return str(type(position)(number, position.is_column)).split()[1]

    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    ranges = [" to ".join(map(name, dict.fromkeys((run[0], run[-1])))) for run in runs[:_MOST_RANGES]]
    noun = str(position).split()[0] + "s" * (len(numbers) > 1)
    return f"{noun} {', '.join(ranges)}{' and others' * (len(runs) > _MOST_RANGES)}"
