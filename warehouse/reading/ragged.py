"""Lines of a text file that have more or fewer cells than their header."""

import polars as pl

from warehouse.messages import Count, Message
from warehouse.reading.layout import Layout

_QUOTE_CELL = Message("quote_cell", "Put quotation marks around any cell that contains the separator.")
_MISSING_CELL = Message("missing_cell", "Check whether a cell is missing.")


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
