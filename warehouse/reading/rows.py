"""Which rows under a header are ships, and which are notes, other tables or summaries."""

import re
from collections.abc import Iterator
from itertools import islice

import polars as pl

from warehouse.errors import Problem
from warehouse.reading.choices import find_ship_type, nearest_ship_type
from warehouse.reading.columns import Layout
from warehouse.reading.grid import Grid, shown
from warehouse.reading.numbers import FIGURE_START
from warehouse.words import listed, words

_STATISTICS = (
    "total|totals|totales|subtotal|sum|suma|average|averages|avg|mean|media|medias|medio|medios|promedio|"
    "promedios|median|mediana|max|maximum|m[aá]xim[oa]s?|min|minimum|m[ií]nim[oa]s?|count|std|stdev|"
    "deviation|desv|desviaci[oó]n"
)
_OF_WHAT = frozenset(
    listed(
        "grand, sub, general, fleet, flota, all, of, the, de, la, los, value, values, valor, valores, ships, "
        "vessels, buques, weighted, ponderada, standard, dev, tipica, estandar, est, n, aritmetica"
    )
)
_MOST_SUMMARIES = 500
_WORD = r"^\pL{2}"
_NOTE = r"(?i):$|^(?:not[ae]s?|sources?|fuentes?|rev|number of|n[uú]mero de)\b|^[*(]|^[0-9]\)"
_AFTER_GAP = (pl.col("row").diff() > 1).fill_null(False)


def ship_rows(layout: Layout, rows: pl.DataFrame, *, designs: bool) -> tuple[pl.DataFrame, list[Problem]]:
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
    rows = rows.with_columns(heading=heading, run=(_AFTER_GAP | heading).cum_sum(), most=figures.max())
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


def _left_out(grid: Grid, rows: pl.DataFrame) -> Iterator[Problem]:
    text = pl.coalesce(grid.cells.columns).first()
    runs = rows.group_by(run=_AFTER_GAP.cum_sum(), maintain_order=True)
    for _, first, last, cell in runs.agg(first=pl.first("row"), last=pl.last("row"), text=text).iter_rows():
        onward = f", down to {grid.row_name(last)}" if last > first else ""
        yield Problem(
            f'Left out as a note or another table{onward}: "{shown(cell)[:60]}".', grid.place(first), first
        )


def summary_rows(layout: Layout, rows: pl.DataFrame, values: pl.DataFrame) -> list[Problem]:
    """A warning for each row of totals or averages. A ship may be called Total, so figures count too."""
    first_columns = [str(i) for i in layout.table.headers if i <= max(layout.columns[0].index, 2)]
    labels = [str(c.index) for name in ("name", "ship_type", "item") for c in layout.of(name)]
    pattern = rf"(?i)\b(?:{_STATISTICS})\b"
    label = pl.coalesce(pl.when(pl.col(c).str.contains(pattern)).then(c) for c in [*labels, *first_columns])
    table = values.with_columns(rows.select("typed", label=label))
    nameless = pl.col("name").is_null() & pl.col("ship_type").is_null() & bool(layout.of("name"))
    suspect = (pl.col("label").is_not_null() | nameless) & (pl.col("imo").is_null() | layout.table.items)
    ships, suspects = table.filter(~suspect), table.filter(suspect).head(_MOST_SUMMARIES)
    figures = [c.field.name for c in layout.columns if c.field.kind == "number"]
    warnings = []
    for row in suspects.iter_rows(named=True):
        own_name = row["item" if layout.table.items else "name"]
        if own_name not in (None, row["label"]):
            continue
        bare = bool(row["label"]) and _says_no_more(row["label"])
        last = ships.is_empty() or row["row"] > ships["row"][-1]
        untyped = not row["typed"] and (bool(layout.of("ship_type")) or last)
        if (bare and (untyped or layout.table.items or not own_name)) or _sums_up(row, ships, figures):
            message = f'Left out as a summary, not a ship: "{row["label"] or "totals or averages"}".'
            warnings.append(Problem(message, layout.table.grid.place(row["row"]), row["row"]))
    return warnings


def _says_no_more(label: str) -> bool:
    """Whether a label is only that of a statistic, such as "Average of 12 tankers"."""
    rest = [w for w in words(label) if not (re.fullmatch(_STATISTICS, w) or w in _OF_WHAT or w.isdigit())]
    return not rest or find_ship_type(" ".join(rest)) is not None


def _sums_up(row: dict, ships: pl.DataFrame, figures: list[str]) -> bool:
    """Whether most of a row's figures are one statistic of all ships, or of the last run of them."""
    given = {name: row[name] for name in figures if row[name] is not None}
    above = ships.filter(pl.col("row") < row["row"])
    run = _AFTER_GAP.cum_sum()
    for group in (
        ships,
        above.filter(run == run.max()),
        above.filter(pl.col("ship_type") == (row["ship_type"] or "")),
    ):
        if len(given) and group.height > 1:
            columns = group.select(list(given))
            for statistic in (columns.sum(), columns.mean(), columns.median(), columns.max(), columns.min()):
                pairs = zip(given.values(), statistic.row(0), strict=True)
                near = sum(b is not None and abs(a - b) <= 0.005 * abs(b) for a, b in pairs)
                if near > 0.6 * len(given):
                    return True
    return False


def ragged_rows(layout: Layout, rows: pl.DataFrame) -> tuple[list[Problem], list[Problem]]:
    """Errors and warnings for lines of a text file whose cells may have slipped to another column."""
    grid = layout.table.grid
    if grid.widths is None:
        return [], []
    width = max(grid.widths[position] for position in layout.table.header_rows)
    beyond = pl.col(str(width)).is_not_null() if width < grid.cells.width else pl.lit(False)
    last_read = max(column.index for column in layout.columns)
    # Some programs end every line with a separator, and some drop the empty cells at its end.
    odd = pl.col("width") != pl.col("width").mode().min()
    ragged = beyond | (odd & ((pl.col("width") > width) | (pl.col("width") <= last_read)))
    errors: list[Problem] = []
    warnings: list[Problem] = []
    for row, count, spills in rows.filter(ragged).select("row", "width", beyond.alias("spills")).iter_rows():
        fix = (
            "Put quotation marks round a cell that holds the separator."
            if count > width
            else "Is one missing?"
        )
        problem = Problem(
            f"The line has {count} cells, but the header has {width}. {fix}", grid.place(row), row
        )
        (errors if spills else warnings).append(problem)
    return errors, warnings


def types_from_headings(grid: Grid, rows: pl.Series) -> pl.Series | None:
    """Each row's type, in a sheet that is parted by headings such as "Tankers" and "Bulk carriers"."""
    lone = grid.cells.with_columns(row=grid.row_numbers).filter(
        pl.sum_horizontal(pl.exclude("row").is_not_null()) == 1
    )
    headings = lone.select("row", text=pl.coalesce(grid.cells.columns)).head(_MOST_SUMMARIES)
    types = pl.Series("ship_type", [find_ship_type(text) for text in headings["text"]], pl.String)
    if types.count() < 2:
        return None
    return rows.to_frame().join_asof(headings.with_columns(types), on="row")["ship_type"]
