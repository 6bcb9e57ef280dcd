"""Delimited text with one row a line, split all at once. That is several times quicker than row by row."""

import csv

import polars as pl

from warehouse.reading import limits
from warehouse.reading.grid import USUAL_WIDTH, Grid, tidy_grid

_BETWEEN = "\0"  # text that holds it has been refused
_MOST_BYTES = 50 * limits.MB  # the text is held several times over


def grid_of_lines(content: bytes, separator: str) -> Grid | None:
    """None for unusual text, such as a cell of several lines or a size near a limit: read that row by row."""
    if len(content) > _MOST_BYTES or content.count(b"\r") != content.count(b"\r\n"):
        return None
    lines = pl.Series("line", [content.decode(errors="ignore")]).str.split("\n").explode()
    numbers = (lines.str.strip_chars(f" \r{separator}") != "").arg_true()
    lines = lines.gather(numbers).str.strip_suffix("\r")
    if not 0 < len(lines) <= limits.MOST_ROWS or (lines.str.len_bytes() > limits.MOST_CELL_CHARACTERS).any():
        return None
    if (lines.str.count_matches(separator, literal=True) >= USUAL_WIDTH).any():
        return None
    quoted = lines.str.contains('"', literal=True).arg_true()
    unquoted = _unquoted(lines.gather(quoted), separator)
    if unquoted is None:
        return None
    lines = lines.str.replace_all(separator, _BETWEEN, literal=True).scatter(quoted, unquoted)
    widths = lines.str.count_matches(_BETWEEN, literal=True).cast(pl.Int64).alias("") + 1
    width = max(widths.unique())
    if len(lines) * width > limits.MOST_CELLS:
        return None
    cells = lines.str.splitn(_BETWEEN, width).struct.rename_fields(list(map(str, range(width))))
    del lines
    return tidy_grid(cells.struct.unnest(), numbers.cast(pl.Int64).alias("") + 1, widths)


def _unquoted(lines: pl.Series, separator: str) -> pl.Series | None:
    """None unless each line is a whole row that holds something."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        rows = [_BETWEEN.join(cells) for cells in reader if any(cells)]
    except csv.Error:
        return None
    return pl.Series(rows, dtype=pl.String) if len(rows) == len(lines) else None
