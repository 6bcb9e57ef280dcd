"""Rows that the user keeps or leaves out, and the warnings that name what is left out."""

import re
from collections.abc import Iterator, Sequence

import polars as pl

from warehouse.errors import spelling_hint
from warehouse.identity import folded_name
from warehouse.messages import Message, Text
from warehouse.reading.advice import row_option
from warehouse.reading.causes import runs
from warehouse.reading.cell_text import TYPED, column_letter
from warehouse.reading.layout import Layout
from warehouse.reading.options import IGNORE, KEEP, ReadOptions, span_of
from warehouse.words import fold

_MOST_NAMED, _MOST_ASKED = 20, 200
_AWKWARD_KEY = re.compile(r'^-|["`$!\\\n]|.{41}')  # to type in a shell


def name_cell(layout: Layout) -> pl.Expr:
    own = layout.of("item" if layout.table.items else "name")
    return (pl.col(str(own[0].index)).str.strip_suffix(TYPED) if own else pl.lit(None, pl.String)).alias(
        "name"
    )


def chosen_rows(layout: Layout, rows: pl.DataFrame, options: ReadOptions) -> pl.Expr:
    """For each row "keep", "ignore" or null. A place goes before a name, which several rows may have."""
    choice = pl.lit(None, pl.String)
    if not options.rows or layout.table.items:
        return choice
    by_name = {_folded(key): chosen for key, chosen in options.rows.items() if not span_of(key)}
    names = rows.select(name_cell(layout)).select(folded_name()).to_series()
    choices = names.replace_strict(by_name, default=None, return_dtype=pl.String) if by_name else None
    spans = [(span, chosen) for key, chosen in options.rows.items() if (span := span_of(key))]
    choice = choice if choices is None else pl.lit(choices)
    by_place = [
        pl.when(pl.col("row").is_between(*span)).then(pl.lit(chosen))
        for span, chosen in sorted(spans, key=lambda pair: pair[0][1] - pair[0][0])
    ]
    return pl.coalesce(*by_place, choice)


def _folded(name: str) -> str:
    return " ".join(fold(name).split())


def unused_row_options(layouts: Sequence[Layout], options: ReadOptions) -> Iterator[Message]:
    """A misspelt name would let in a row that the user meant to leave out."""
    keys = [key for key, choice in options.rows.items() if choice == IGNORE and not span_of(key)]
    if not keys:
        return
    cells = pl.concat(layout.table.rows().select(name_cell(layout)) for layout in layouts)
    names = set(cells.select(folded_name()).to_series().drop_nulls())
    for key in (key for key in keys if _folded(key) not in names):
        yield Message(
            "unused_row_option",
            '--row names "{key}", but no row has that name.',
            on_page='The reading options leave out "{key}", but no row has that name.',
            key=key,
            fix=spelling_hint(key, list(cells["name"].drop_nulls().head(2000))),
            place=layouts[0].table.grid.place(),
        )


def row_keys(layout: Layout, rows: Sequence[int]) -> list[str]:
    """How --row names these rows: by name where that is sure, for a name holds in the next file too."""
    transposed = bool(layout.table.grid.column_numbers)

    def place(first: int, last: int) -> str:
        ends = [column_letter(row - 1) if transposed else str(row) for row in dict.fromkeys((first, last))]
        return "column " * transposed + "-".join(ends)

    if len(rows) > _MOST_NAMED:
        return [place(*run) for run in runs(rows)[:_MOST_ASKED]]
    named = layout.table.rows().select("row", name_cell(layout)).filter(folded_name().is_unique())
    names = dict(named.filter(pl.col("row").is_in(list(rows))).drop_nulls().rows())
    usable = {row: name for row, name in names.items() if not (_AWKWARD_KEY.search(name) or span_of(name))}
    return [usable.get(row) or place(row, row) for row in rows]


def left_out(layout: Layout, problem: Message, texts: dict[int, str], ships: Sequence[int]) -> Message:
    """A warning that names each row in the slot `named`, and asks about those that may be `ships`."""
    grid, rows = layout.table.grid, tuple(texts)
    named: list[Text] = [
        Message("named_row", '"{text}" ({position})', text=texts[row][:60], position=grid.row_name(row))
        for row in rows[:_MOST_NAMED]
    ]
    if len(rows) == 1:
        named = [Message("named_row", '"{text}"', text=texts[rows[0]][:60], position=grid.row_name(rows[0]))]
    if len(rows) > _MOST_NAMED:
        more, last = len(rows) - _MOST_NAMED, grid.row_name(rows[-1])
        named.append(Message("more_rows", "{more:,} more, as far as {last}", more=more, last=last))
    fix = None
    if ships and not layout.table.items:
        options = [row_option(key, KEEP) for key in row_keys(layout, ships)]
        fix = Message(
            "keep_rows",
            "To read one as a ship, give {example}{others}.",
            on_page="To read one as a ship, choose to keep it in the reading options.",
            example=options[0],
            others=", or the like for another" * (len(options) > 1),
            options=options,
        )
    several = rows if len(rows) > 1 else ()
    return problem.replace(named=named, fix=fix, place=grid.place(rows[0]), row=rows[0], rows=several)


def ignore_rows(layout: Layout, rows: Sequence[int]) -> Message:
    options = [row_option(key, IGNORE) for key in row_keys(layout, rows)]
    return Message(
        "ignore_rows",
        "If it is no ship, leave it out with {shown:spaces}{others}.",
        on_page="If it is no ship, choose to leave it out in the reading options.",
        shown=options[:_MOST_NAMED],
        others=" and so on" * (len(options) > _MOST_NAMED),
        options=options,
    )
