"""Rows of totals and averages. A ship may be called Total, so a row's figures count as well as its name."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import polars as pl

from warehouse.messages import Message
from warehouse.reading.choices import find_ship_type
from warehouse.reading.layout import AFTER_GAP, Layout
from warehouse.reading.row_choices import ignore_rows, left_out
from warehouse.words import compact, listed, words

# These may equal the figures of one ship.
_ORDER_STATISTICS = "median|mediana|max|maximum|m[aá]xim[oa]s?|min|minimum|m[ií]nim[oa]s?"
_STATISTICS = (
    "total|totals|totales|subtotal|sum|suma|average|averages|avg|mean|m[eé]dias?|medio|medios|promedio|"
    "soma|totais|desvio|"
    f"promedios|count|std|stdev|deviation|desv|desviaci[oó]n|{_ORDER_STATISTICS}"
)
_OF_WHAT = frozenset(
    listed(
        "grand, sub, general, fleet, flota, all, of, the, de, la, los, value, values, valor, valores, ships, "
        "vessels, buques, weighted, ponderada, standard, dev, tipica, estandar, est, n, aritmetica, padrao, "
        "frota, navios, geral"
    )
)
_ALSO_NAMES = frozenset(listed("total, media, max, min, maxima, maximo, soma, suma"))
_MOST_SUSPECTS = 200
SUMMARY_LEFT_OUT = Message("summary_left_out", "Left out as a summary, not a ship: {named:and}.", named=())


def find_summaries(
    layout: Layout, rows: pl.DataFrame, values: pl.DataFrame, designs: bool
) -> tuple[set[int], list[Message]]:
    """The rows to leave out; and warnings for those, and for ships that are named like them."""
    table = values.with_columns(rows.select("typed", "described", "choice", label=statistic_label(layout)))
    own_name, label = pl.col("item" if layout.table.items else "name"), pl.col("label")
    nameless = own_name.is_null() & pl.col("ship_type").is_null() & (not designs)
    suspect = (label == own_name) | (own_name.is_null() & label.is_not_null()) | nameless
    suspect = suspect.fill_null(False) & (pl.col("imo").is_null() | layout.table.items)
    suspect &= pl.col("choice").is_null()
    suspects = table.filter(suspect).tail(_MOST_SUSPECTS)
    ships, gone, warnings = table.filter(~suspect) if suspects.height else table, {}, []
    for row in suspects.iter_rows(named=True):
        bare = only_names_statistic(row["label"] or "")
        if _is_summary(row, bare, ships, layout, designs):
            gone[row["row"]] = row["label"] or "totals or averages"
        elif bare and not designs:
            warnings.append(
                Message(
                    "summary_or_ship",
                    '"{label}" is read as a ship.',
                    label=row["label"],
                    fix=ignore_rows(layout, [row["row"]]),
                    place=layout.table.grid.place(row["row"]),
                    row=row["row"],
                )
            )
    if gone:
        named = suspects.filter(pl.col("row").is_in(list(gone)), own_name.is_not_null())
        warnings.append(left_out(layout, SUMMARY_LEFT_OUT, gone, named["row"].to_list()))
    return set(gone), warnings


def statistic_label(layout: Layout) -> pl.Expr:
    """The cell that names a statistic: in place of a name or a type, or in one of the first columns."""
    named = [column.index for name in ("item", "name", "ship_type") for column in layout.of(name)]
    first = [index for index in layout.table.headers if index <= max(layout.columns[0].index, 2)]
    cells = (pl.col(str(index)) for index in (*named, *first))
    return pl.coalesce(pl.when(cell.str.contains(rf"(?i)\b(?:{_STATISTICS})\b")).then(cell) for cell in cells)


def only_names_statistic(label: str) -> bool:
    """Whether a label is only that of a statistic, such as "Average of 12 tankers"."""
    rest = [w for w in words(label) if not (re.fullmatch(_STATISTICS, w) or w in _OF_WHAT or w.isdigit())]
    return bool(label) and (not rest or find_ship_type(" ".join(rest)) is not None)


def _is_summary(
    row: Mapping[str, Any], bare: bool, ships: pl.DataFrame, layout: Layout, designs: bool
) -> bool:
    if layout.table.items:
        return bare
    last = not ships.is_empty() and row["row"] > ships["row"][-1]
    anonymous = not (row["typed"] or row["described"])  # a ship's row also has her flag or her owner
    sized = sum(row[name] is not None for name in ("loa_m", "lpp_m", "beam_m", "depth_m", "draught_m")) > 1
    may_be_her_name = sized and ships.height > 1 and compact(row["name"] or "") in _ALSO_NAMES
    at_the_end = last and not designs and not may_be_her_name
    if bare and anonymous and (layout.of("ship_type") or not row["name"] or at_the_end):
        return True
    if row["typed"] and (designs or not bare):
        return False
    figures = {c.field.name: row[c.field.name] for c in layout.columns if c.field.kind == "number"}
    figures = {name: value for name, value in figures.items() if value is not None}
    if not figures:
        return False
    sister = not ships.filter(**figures).is_empty()
    if sister and not (bare and any(re.fullmatch(_ORDER_STATISTICS, word) for word in words(row["label"]))):
        return False
    above, run = ships.filter(pl.col("row") < row["row"]), AFTER_GAP.cum_sum()
    groups = (ships, above.filter(run == run.max()), above.filter(ship_type=row["ship_type"] or ""))
    return any(
        _is_statistic_of(figures.values(), group.select(list(figures)), 0.03 if bare and anonymous else 0.005)
        for group in groups
        if group.height > 1
    )


def _is_statistic_of(figures: Iterable[float], group: pl.DataFrame, tolerance: float) -> bool:
    """Whether most of a row's figures are one statistic of a group of ships."""
    for statistic in (group.sum(), group.mean(), group.median(), group.max(), group.min()):
        pairs = zip(figures, statistic.row(0), strict=True)
        if sum(b is not None and abs(a - b) <= tolerance * abs(b) for a, b in pairs) > 0.6 * group.width:
            return True
    return False
