"""One message for one cause, however many rows it touches."""

from collections.abc import Hashable, Sequence

from warehouse.messages import Count, Message, Text
from warehouse.reading.advice import choose_meaning, choose_unit
from warehouse.reading.grid import Grid
from warehouse.reading.layout import Column, Layout
from warehouse.reading.lcg import AFT_OF_MIDSHIP, FORWARD_OF_MIDSHIP

_MOST_ROWS_NAMED = 10
MOST_WORDS_ASKED = 200  # a column of more unknown words than these is the wrong column
_LEAST_FOR_A_COLUMN = 3


def by_cause(messages: Sequence[Message], layout: Layout, row_count: int) -> list[Message]:
    """Messages that say the same become one, and so do those of a fault that most of a column has.

    Other faults stay apart, for each is a cell of its own that the user must look at.
    """
    kinds: dict[Hashable, list[Message]] = {}
    for position, message in enumerate(messages):
        of_one_row = message.row is not None and not message.rows
        kind = (message.code, message.field, message.place.header, _cause_in_fix(message))
        kinds.setdefault(kind if of_one_row else position, []).append(message)
    merged = []
    for kind_of in kinds.values():
        same: dict[Hashable, list[Message]] = {}
        for message in kind_of:
            same.setdefault(tuple(message.values.values()), []).append(message)
        asks_each = kind_of[0].code == "unknown_type" and len(same) <= MOST_WORDS_ASKED
        most = len(kind_of) * 2 >= row_count
        if most:
            kind_of[0] = _with_option(kind_of[0], layout)
        if len(same) == 1 or (most and len(kind_of) >= _LEAST_FOR_A_COLUMN and not asks_each):
            merged.append(_as_one(kind_of, layout.table.grid))
        else:
            merged += [_as_one(group, layout.table.grid) for group in same.values()]
    return merged


def _cause_in_fix(message: Message) -> str:
    """A weight that is too large may or may not be in kilograms."""
    return message.fix.code if message.fix and message.fix.code.startswith("perhaps") else ""


def _with_option(message: Message, layout: Layout) -> Message:
    """A check knows nothing of the table. Where a whole column fails it, the fix can name the option."""
    columns = layout.of(message.field or "")
    if not columns or not message.fix:
        return message
    key = layout.key(columns[0].header)
    if message.fix.code == "perhaps_kilograms":
        guess, option = "Perhaps the column is in kilograms.", choose_unit(key, "kg")
    elif message.fix.code == "perhaps_from_midship":
        guess, option = "Perhaps it is from midship.", choose_meaning(key, FORWARD_OF_MIDSHIP, AFT_OF_MIDSHIP)
    else:
        return message
    return message.replace(fix=Message(message.fix.code, "{guess}", guess=guess, fix=option))


def _as_one(messages: Sequence[Message], grid: Grid) -> Message:
    first = messages[0]
    if len(messages) == 1:
        return first
    rows = tuple(message.row or 0 for message in messages)
    also = Message("also_in_rows", "The same applies to {others}.", others=named_rows(rows[1:], grid))
    return first.replace(rows=rows, fix=also.replace(fix=first.fix))


def named_rows(rows: Sequence[int], grid: Grid) -> Text:
    """Such as "row 4", "row 4 and row 7", or "120 rows: row 4 to row 90, row 93, ..."."""
    if len(rows) <= 3:
        return Message("rows", "{spans:and}", spans=[grid.row_name(row) for row in rows])
    spans: list[Text] = [
        Message("span", "{first} to {last}", first=grid.row_name(first), last=grid.row_name(last))
        if last > first
        else grid.row_name(first)
        for first, last in runs(rows)[: _MOST_ROWS_NAMED + 1]
    ]
    if len(spans) > _MOST_ROWS_NAMED:
        spans[-1] = "others"
    listed = Message("rows", "{spans:and}", spans=spans)
    count = Count(len(rows), "column" if grid.column_numbers else "row")
    return Message("counted_rows", "{count} ({listed})", count=count, listed=listed)


def runs(rows: Sequence[int]) -> list[tuple[int, int]]:
    """The first and last of each run of rows that follow one another."""
    found: list[tuple[int, int]] = []
    for row in rows:
        if found and row - found[-1][1] <= 1:
            found[-1] = (found[-1][0], row)
        else:
            found.append((row, row))
    return found


def cells_left_out(faults: Sequence[Message], rows: Sequence[int], column: Column, grid: Grid) -> Message:
    """The faults of a minor column as one warning. Its ships are read without those cells."""
    return Message(
        "cells_left_out",
        "{first} The {quantity:lower} is left out in {where}.",
        first=faults[0].replace(place="", fix=None),
        quantity=column.field.term,
        where=named_rows(rows, grid),
        fix=faults[0].fix,
        place=faults[0].place,
        row=rows[0],
        rows=tuple(rows) if len(rows) > 1 else (),
        field=column.field.name,
    )
