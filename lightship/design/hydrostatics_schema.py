"""The hydrostatic table of a design file, and the checks that need nothing but the table."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from lightship.design.base_types import FileTable, InvalidTableError, above, between
from lightship.design.labels import row_place, table_key_term
from warehouse.messages import Message

MOST_TABLE_ROWS = 2000  # each centimetre of a draught of 20 m
_FOR_TRIM = ("lcb_m", "mct_tm_cm")


class HydrostaticRow(FileTable):
    """On an even keel, in sea water. LCB and LCF are forward of the aft perpendicular."""

    draught_m: Annotated[float, above(0, 40)]
    displacement_t: Annotated[float, above(0, 1_000_000)]
    km_m: Annotated[float, above(0, 5000)]
    lcb_m: Annotated[float, between(-1000, 1000)] | None = None
    lcf_m: Annotated[float, between(-1000, 1000)] | None = None
    mct_tm_cm: Annotated[float, above(0, 100_000)] | None = None


def length_problem(rows: int) -> Message | None:
    if rows > MOST_TABLE_ROWS:
        return Message(
            "table_too_long",
            "The table has {count:,} rows, and at most {most:,} are allowed. Use a larger step of draught.",
            count=rows,
            most=MOST_TABLE_ROWS,
        )
    if rows == 1:
        return Message("table_too_short", "The table has one row. It needs two or more, to interpolate.")
    return None


def row_problems(rows: Sequence[HydrostaticRow]) -> Iterator[tuple[int, Message]]:
    """Each with the index of its row."""
    for index, (before, row) in enumerate(pairwise(rows), 1):
        for key in ("draught_m", "displacement_t"):
            if getattr(row, key) <= getattr(before, key):
                message = Message(
                    "table_not_rising",
                    "{key:key quoted} is {value:.10g}, after {before:.10g} in the row before. It must rise "
                    "from row to row.",
                    key=table_key_term(key),
                    value=getattr(row, key),
                    before=getattr(before, key),
                )
                yield index, message
    used = {key for row in rows for key, value in row if value is not None}
    if used & {*_FOR_TRIM}:
        used |= {*_FOR_TRIM}
    for index, row in enumerate(rows):
        for key in (key for key, value in row if value is None and key in used):
            message = Message(
                "table_value_missing",
                "{key:key quoted} is missing. Give a column in every row or in none. The trim needs both LCB "
                "and the moment to trim.",
                key=table_key_term(key),
            )
            yield index, message


def _short_enough(rows: Any) -> Any:
    """Before the rows are read, so that a very long table is refused at once."""
    if isinstance(rows, list | tuple) and (problem := length_problem(len(rows))):
        raise InvalidTableError(problem)
    return rows


def _consistent(rows: tuple[HydrostaticRow, ...]) -> tuple[HydrostaticRow, ...]:
    for index, problem in row_problems(rows):
        raise InvalidTableError(problem.at(row_place(index)))
    return rows


HydrostaticTable = Annotated[
    tuple[HydrostaticRow, ...], BeforeValidator(_short_enough), AfterValidator(_consistent)
]
