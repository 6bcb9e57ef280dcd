"""A register may have one "Length", and a column that says for each ship which length it is."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from warehouse.messages import Message
from warehouse.reading.layout import Layout, as_field
from warehouse.reading.numbers import FIGURE_START

_LENGTHS = {"loa_m": r"(?i)^l?\W*o\W*a\b|over ?all|total", "lpp_m": r"(?i)^l?\W*(?:b\W*p|p\W*p)\b|perp"}
_OTHER_LENGTH = r"(?i)regist|water|flota|^l?wl$|rule"
_SAMPLE = 500


def split_lengths(layout: Layout, rows: pl.DataFrame) -> None:
    lengths = [c for c in layout.columns if c.meaning.fields == ("lpp_m", "loa_m") and not c.part]
    index = next(_kinds_of_length(layout, rows), None) if len(lengths) == 1 else None
    if index is None:
        return
    column, kinds = lengths[0], rows[str(index)]
    given = {name: pattern for name, pattern in _LENGTHS.items() if kinds.str.contains(pattern).any()}
    layout.change(column, *(replace(as_field(column, n), only=p, only_by=index) for n, p in given.items()))
    layout.ignore(
        index, Message("gives_kind", 'it only says which length "{header}" is', header=column.header.label)
    )
    known = kinds.str.contains("|".join(given.values())).fill_null(False)
    lost = rows["row"].filter(~known & rows[str(column.index)].str.contains(FIGURE_START))
    layout.warnings += [
        Message(
            "other_length",
            'The length is left out, because "{other}" calls it neither LOA nor Lpp.',
            other=layout.table.headers[index].label,
            place=layout.table.grid.place(row, column.header.label),
            row=row,
        )
        for row in lost
    ]


def _kinds_of_length(layout: Layout, rows: pl.DataFrame) -> Iterator[int]:
    used = "|".join(_LENGTHS.values())
    for index, header in layout.table.headers.items():
        cells = rows[str(index)].drop_nulls().head(_SAMPLE)
        if header.chosen is None and not header.meaning and cells.str.contains(used).any():
            share = cells.str.contains(f"{used}|{_OTHER_LENGTH}").sum() / len(cells)
            if share >= 0.8:
                yield index
