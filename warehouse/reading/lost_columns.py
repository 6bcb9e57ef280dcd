"""Columns that are not read, though their headers or their cells suggest something that the ships lack."""

import re
from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from warehouse.messages import Message
from warehouse.reading.advice import column_option
from warehouse.reading.cell_text import TYPED
from warehouse.reading.choices import find_ship_type
from warehouse.reading.headers import Header
from warehouse.reading.layout import UNKNOWN_HEADER, Layout
from warehouse.reading.meanings import (
    COLUMNS,
    Meaning,
    contradicts,
    fits,
    meaning_term,
    resembles,
    without_unit,
)
from warehouse.reading.numbers import FIGURE_START
from warehouse.reading.unit_columns import UNIT_WORDS
from warehouse.units import find_unit, is_unit
from warehouse.words import compact, words

# Our own judgement of what is usual, in beams: the least, the likeliest and the most. A weight is in
# tonnes per cubed beam. These only choose what a warning suggests.
_IN_BEAMS = {
    "loa_m": (2.2, 6, 12),
    "lpp_m": (2.2, 5.7, 12),
    "beam_m": (0.5, 1, 1.8),
    "depth_m": (0.25, 0.53, 0.95),
    "draught_m": (0.15, 0.36, 0.6),
    "deadweight_t": (0.1, 1.4, 4),
    "lightship_t": (0.08, 0.35, 1.5),
}
_LENGTHS, _WEIGHTS = ("loa_m", "lpp_m"), ("deadweight_t", "lightship_t")
_SOMETHING_ELSE = re.compile(
    r"\b(?:no|nr|n|num\w*|id|#|code|codigo|hull$|mmsi|call|year|ano|date|fecha|age|edad|pr[ie][cç]\w+|cost\w*|"
    r"usd|eur|value|pax|pass\w+|pasaj\w+|cabins?|berths?|cars|lane\w*|holds?|bodegas?|tanks?|fuel|oil|water|"
    r"consum\w+|freeboard|francobordo|gm|km|kb|lcb|tpc|range|nt|nrt|trn|speed|engine|motor|rpm|frames?)\b|%"
)
_MOST_COLUMNS, _SAMPLE = 100, 200


def point_out_lost_columns(layout: Layout, rows: pl.DataFrame) -> None:
    unknown = [index for index, why in layout.ignored.items() if why is UNKNOWN_HEADER][:_MOST_COLUMNS]
    beam_m = _usual_beam_m(layout, rows) if unknown else None
    for index in unknown:
        header, cells = layout.table.headers[index], rows[str(index)].drop_nulls().head(_SAMPLE)
        if not UNIT_WORDS.isdisjoint(words(header.text)):
            continue
        names = _by_header(layout, header) or _by_figures(layout, header, cells, beam_m)
        if names:
            layout.ignore(index, UNKNOWN_HEADER, map_if_meant(layout.key(header), names))


def map_if_meant(key: str, names: Sequence[str]) -> Message:
    return Message(
        "map_if_meant",
        "If it is the {meanings:lower or}, give {options:or}.",
        on_page="If it is the {meanings:lower or}, choose that in the reading options.",
        meanings=[meaning_term(name) for name in names],
        options=[column_option(key, name) for name in names],
    )


def column_of_types(layout: Layout, rows: pl.DataFrame, mapped: Mapping[str, str]) -> int | None:
    """A column that is not read, and whose cells are mostly ship types."""
    for index in list(layout.ignored)[:_MOST_COLUMNS]:
        header, cells = layout.table.headers[index], rows[str(index)].drop_nulls().head(20)
        known = sum(bool(find_ship_type(cell)) or compact(cell) in mapped for cell in cells)
        if header.chosen is None and known * 2 > len(cells):
            return index
    return None


def column_of_names(layout: Layout, rows: pl.DataFrame) -> list[Header]:
    """The columns that may name the ships: first those of words, each of them different."""

    def likeness(index: int) -> float:
        cells = rows[str(index)].drop_nulls().head(_SAMPLE)
        return cells.filter(cells.str.contains(r"^\pL")).n_unique() + cells.n_unique() / 2

    unread = [i for i, why in layout.ignored.items() if why.code != "gives_unit" and rows[str(i)].count()]
    unread = unread[:_MOST_COLUMNS]
    others = [column.index for column in layout.columns if column.field.name in ("imo", "builder", "source")]
    return [layout.table.headers[index] for index in sorted(unread, key=likeness, reverse=True) + others]


def _stated_unit(header: Header) -> str:
    return next((unit for _, unit in without_unit(header.text) if compact(unit) and is_unit(unit)), "")


def _by_header(layout: Layout, header: Header) -> list[str]:
    """A misspelling, or a longer name."""
    name = resembles(header.text, layout.table.items) if re.search(r"\w", header.text) else None
    unit = _stated_unit(header)
    return [name] if name and not layout.of(name) and (not unit or fits(unit, name)) else []


def _by_figures(layout: Layout, header: Header, cells: pl.Series, beam_m: float | None) -> list[str]:
    """The missing fields for which the figures are usual, the likeliest first."""
    text, unit, figure = " ".join(words(header.text)), _stated_unit(header), _usual_figure(cells)
    no_length = not any(map(layout.of, _LENGTHS))
    text = re.sub(r"\bwater ?line\b|\bwl\b|flotacion", "", text) if no_length else text
    if layout.table.items or not figure or _is_something_else(header) or _counts_rows(cells):
        return []
    if contradicts(text, Meaning(("lightship_t" if fits(unit, "lightship_t") else "draught_m",))):
        return []
    if by_unit := [name for name in ("power_kw", "speed_kn") if fits(unit, name) and not layout.of(name)]:
        return by_unit
    distances = dict(_distances(layout, figure, unit, beam_m))
    return sorted(distances, key=distances.__getitem__)[:3]


def _distances(layout: Layout, figure: float, unit: str, beam_m: float | None) -> Iterator[tuple[str, float]]:
    """For each missing field that a figure may be, how far it is from the likeliest figure."""
    weights_read = any(map(layout.of, (*_WEIGHTS, "displacement_t")))
    for name, (least, likeliest, most) in _IN_BEAMS.items():
        found = find_unit(unit or COLUMNS[name].unit, COLUMNS[name].unit)
        if layout.of(name) or not found or (name in _WEIGHTS and weights_read and not unit):
            continue
        value, (low, high) = figure * found.factor, COLUMNS[name].bounds or (0, 0)
        if beam_m:
            ratio = value / beam_m ** (3 if name in _WEIGHTS else 1)
            if least <= ratio <= most:
                yield name, max(ratio / likeliest, likeliest / ratio)
        elif low <= value <= high:
            yield name, 1


def _usual_beam_m(layout: Layout, rows: pl.DataFrame) -> float | None:
    """Of the list's ships, from whichever dimension it gives; or else from what may be their length."""
    for name in ("beam_m", "lpp_m", "loa_m", "depth_m", "draught_m", *_WEIGHTS):
        for column in (column for column in layout.of(name) if not column.part):
            if figure := _usual_figure(rows[str(column.index)].drop_nulls().head(_SAMPLE)):
                beams = figure * (column.unit.factor if column.unit else 1) / _IN_BEAMS[name][1]
                return beams ** (1 / 3) if name in _WEIGHTS else beams
    unread = (
        i for i in list(layout.ignored)[:_MOST_COLUMNS] if not _is_something_else(layout.table.headers[i])
    )
    figures = (_usual_figure(rows[str(index)].drop_nulls().head(_SAMPLE)) for index in unread)
    length_m = max((figure for figure in figures if figure and 10 < figure < 460), default=None)
    return length_m and length_m / _IN_BEAMS["loa_m"][1]


def _is_something_else(header: Header) -> bool:
    return "/" in header.text or bool(_SOMETHING_ELSE.search(" ".join(words(header.text))))


def _usual_figure(cells: pl.Series) -> float | None:
    """The median, roughly: the decimal mark is not known yet."""
    if cells.str.contains(FIGURE_START).sum() * 2 <= len(cells):
        return None
    digits = cells.str.replace_all(r"([0-9])[., ]([0-9]{3})($|[^0-9\x00])", "${1}${2}${3}").str.strip_suffix(
        TYPED
    )
    figures = digits.str.extract(r"^([0-9]+(?:[.,][0-9]+)?)\D*$").str.replace(",", ".").cast(pl.Float64)
    median = figures.filter(figures > 0).median()
    return median if isinstance(median, float) else None


def _counts_rows(cells: pl.Series) -> bool:
    steps = cells.cast(pl.Int64, strict=False).diff().drop_nulls()
    return len(steps) > 0 and bool((steps == 1).all())
