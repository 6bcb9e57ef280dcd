"""Which rows under a header are ships, and which are notes or other tables."""

from collections.abc import Iterator
from itertools import islice

import polars as pl

from warehouse.messages import Count, Message
from warehouse.reading.choices import find_ship_type, nearest_ship_type
from warehouse.reading.columns import Layout
from warehouse.reading.grid import Grid, shown
from warehouse.reading.numbers import FIGURE_START

_MOST_HEADINGS = 500
_WORD = r"^\pL{2}"
_NOTE = r"(?i):$|^(?:not[ae]s?|sources?|fuentes?|rev|number of|n[uú]mero de)\b|^[*(]|^[0-9]\)"
_QUOTE_CELL = Message("quote_cell", "Put quotation marks around any cell that contains the separator.")
_MISSING_CELL = Message("missing_cell", "Check whether a cell is missing.")
AFTER_GAP = (pl.col("row").diff() > 1).fill_null(False)


def ship_rows(layout: Layout, rows: pl.DataFrame, *, designs: bool) -> tuple[pl.DataFrame, list[Message]]:
    """The rows that may be ships, and a warning for each note or other table that is left out."""
    read = {str(column.index) for column in layout.columns}
    numeric = [pl.col(name) for name in {str(c.index) for c in layout.columns if c.field.numeric}]
    rows = rows.with_columns(
        filled=pl.sum_horizontal(pl.col(read).is_not_null()),
        figures=pl.sum_horizontal(0, *(cell.str.contains(FIGURE_START) for cell in numeric)),
        words=pl.sum_horizontal(0, *(cell.str.contains(_WORD) for cell in numeric)),
        typed=_typed(layout, rows),
    ).filter(pl.col("filled") > 0)
    filled, figures, words, typed = map(pl.col, ("filled", "figures", "words", "typed"))
    # Another table starts after a gap or with a header of its own, and none of its rows is like a ship's.
    heading = (figures == 0) & ~typed & (words > 0) & (filled > 1)
    rows = rows.with_columns(heading=heading, run=(AFTER_GAP | heading).cum_sum(), most=figures.max())
    headed = pl.col("heading").any().over("run")
    rows = rows.with_columns(like_a_ship=typed | (~headed & (figures >= pl.col("most").clip(1, 2))))
    other_table = ((pl.col("run") > 0) | headed) & ~pl.col("like_a_ship").any().over("run")
    note = (figures == 0) & pl.when(typed).then((filled == 1) & (not designs)).otherwise(~_mistyped(layout))
    rows = rows.with_columns(left_out=note | heading | other_table)
    left_out = islice(_left_out(layout.table.grid, rows.filter("left_out")), 100)
    return rows.filter(~pl.col("left_out")), list(left_out)


def _mistyped(layout: Layout) -> pl.Expr:
    """Whether a row without figures looks like a ship of unknown type, and not like "Source: the yard"."""
    if not layout.of("ship_type"):
        return pl.lit(False)
    first = pl.col(str(layout.columns[0].index)).fill_null("")
    short = pl.col(str(layout.of("ship_type")[0].index)).str.len_chars() < 25
    return short.fill_null(False) & ~first.str.contains(_NOTE) & (pl.col("filled") > 1)


def _typed(layout: Layout, rows: pl.DataFrame) -> pl.Expr:
    """Whether a row has a ship type, even a misspelt one."""
    if not layout.of("ship_type"):
        return pl.lit(False)
    name = str(layout.of("ship_type")[0].index)
    texts = rows[name].drop_nulls().unique(maintain_order=True)
    types = [
        text for i, text in enumerate(texts) if find_ship_type(text) or (i < 200 and nearest_ship_type(text))
    ]
    return pl.col(name).is_in(types).fill_null(False)


def _left_out(grid: Grid, rows: pl.DataFrame) -> Iterator[Message]:
    opening = pl.coalesce(grid.cells.columns).first()
    runs = rows.group_by(run=AFTER_GAP.cum_sum(), maintain_order=True)
    for _, first, last, cell in runs.agg(
        first=pl.first("row"), last=pl.last("row"), text=opening
    ).iter_rows():
        text, place = shown(cell)[:60], grid.place(first)
        if last > first:
            yield Message(
                "rows_left_out",
                'Everything from here to {last} is left out as a note or another table: "{text}".',
                last=grid.row_name(last),
                text=text,
                place=place,
                row=first,
            )
        else:
            yield Message(
                "row_left_out",
                'This is left out as a note or another table: "{text}".',
                text=text,
                place=place,
                row=first,
            )


def ragged_rows(layout: Layout, rows: pl.DataFrame) -> tuple[list[Message], list[Message]]:
    """Errors and warnings for lines of a text file whose cells may have moved to another column."""
    grid = layout.table.grid
    if grid.widths is None:
        return [], []
    width = max(grid.widths[position] for position in layout.table.header_rows)
    beyond = pl.col(str(width)).is_not_null() if width < grid.cells.width else pl.lit(False)
    last_read = max(column.index for column in layout.columns)
    # Some programs end every line with a separator, and some drop the empty cells at its end.
    odd = pl.col("width") != pl.col("width").mode().min()
    ragged = beyond | (odd & ((pl.col("width") > width) | (pl.col("width") <= last_read)))
    errors: list[Message] = []
    warnings: list[Message] = []
    for row, count, spills in rows.filter(ragged).select("row", "width", beyond.alias("spills")).iter_rows():
        problem = Message(
            "wrong_cell_count",
            "The line has {cells}, but the header has {width}.",
            cells=Count(count, "cell"),
            width=width,
            fix=_QUOTE_CELL if count > width else _MISSING_CELL,
            place=grid.place(row),
            row=row,
        )
        (errors if spills else warnings).append(problem)
    return errors, warnings


def types_from_headings(grid: Grid, rows: pl.Series) -> pl.Series | None:
    """Each row's type, in a sheet that is divided by headings such as "Tankers" and "Bulk carriers"."""
    lone = grid.cells.with_columns(row=grid.row_numbers).filter(
        pl.sum_horizontal(pl.exclude("row").is_not_null()) == 1
    )
    headings = lone.select("row", text=pl.coalesce(grid.cells.columns)).head(_MOST_HEADINGS)
    types = pl.Series("ship_type", [find_ship_type(text) for text in headings["text"]], pl.String)
    if types.count() < 2:
        return None
    return rows.to_frame().join_asof(headings.with_columns(types), on="row")["ship_type"]
