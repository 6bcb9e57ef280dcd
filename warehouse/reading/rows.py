"""Which rows under a header are ships, and which are notes, calculations, stray rows or other tables.

A row is compared with the list's own ships, and judged with its block: the rows between two gaps, headings
or summaries. Whatever is left out is named, and --row can overrule each decision.
"""

from collections.abc import Callable, Iterator
from itertools import islice

import polars as pl

from warehouse.messages import Message
from warehouse.reading.choices import find_ship_type
from warehouse.reading.grid import shown
from warehouse.reading.layout import AFTER_GAP, Column, Layout
from warehouse.reading.meanings import COLUMNS, fits, understand
from warehouse.reading.numbers import FIGURE_START, is_placeholder
from warehouse.reading.options import IGNORE, KEEP, ReadOptions
from warehouse.reading.row_choices import chosen_rows, left_out, name_cell
from warehouse.reading.summaries import SUMMARY_LEFT_OUT, only_names_statistic, statistic_label
from warehouse.reading.type_words import TypeWords
from warehouse.words import compact

_NOTE = (
    r"(?i):$|^(?:not[ae]s?|sources?|fuentes?|fontes?|rev|date|fecha|number of|n[uú]mero de)\b|^[*(]|^[0-9]\)"
    r"|\b(?:by|por)$|(?:\S+ ){7}"
)
_DATE = r"^(?:[0-9]{1,4}[-./] ?(?:[0-9]{1,2}|\pL{3})[-./] ?[0-9]{2,4})\.?(?: [0-9:]+)?$"
# No ship is called by the first of these. The others tell only together with a row's place or its gaps.
_SURELY_WORKING = (
    r"(?i)regres|(?:inter|extra)pola|\b(?:by|from|por|seg[uú]n) (?:the |la |el )?(?:m[eé]t[h]?od|f[oó]rmula)"
)
_CALCULATION = (
    rf"{_SURELY_WORKING}|c[aá]lcul|\bf[oó]rmula|\bm[eé]th?od|coeff?icient|\bratios?\b|\brelaci[oó]n|\bresult"
    r"|\b(?:step|part|paso|parte|passo|etapa) [0-9]|\bchoose\b|dimensionam|\biterat|\biteraci"
)
_WORKING = (
    rf"{_CALCULATION}|[=:]|\bestimat|\bestimad|\b(?:chosen|selected|adopted|assumed|proposed|target|required|"
    r"final|initial|inicial|linear|lineal|trend|slope|intercept|design|dise[nñ]o|project|proyecto|projeto|"
    r"our|nuestro|elegid\w+|adop?tad\w+|escolhid\w+|propuest\w+|values?|valores|density|densidade?|froude)\b"
)
_NOT_DESCRIPTIVE = ("name", "item", "ship_type", "note", "source")
_MOST_LOOKED_AT = 500  # distinct texts that are judged one by one

_REASONS = {
    "chosen": Message("rows_ignored", "Left out as you chose: {named:and}.", named=()),
    "slipped": Message(
        "slipped_rows",
        "Left out, because the cells seem to have slipped and this is no name: {named:and}.",
        named=(),
    ),
    "stray": Message(
        "stray_header",
        "Left out as a stray piece of a header: {named:and}. The rows below are read under the header above.",
        named=(),
    ),
    "summary": SUMMARY_LEFT_OUT,
    "note": Message(
        "rows_left_out", "Left out as a note, a calculation or another table: {named:and}.", named=()
    ),
}
_NAME, _FIGURES, _TYPED, _DESCRIBED = map(pl.col, ("name", "figures", "typed", "described"))


def ship_rows(
    layout: Layout, rows: pl.DataFrame, options: ReadOptions, types: TypeWords, *, designs: bool
) -> tuple[pl.DataFrame, list[Message]]:
    """The rows that may be ships, with "typed", "described" and "choice"; and warnings for the others."""
    read = {str(column.index) for column in layout.columns}
    rows = rows.with_columns(
        name_cell(layout),
        choice=pl.coalesce(chosen_rows(layout, rows, options), types.ignored_rows(layout, rows)),
        filled=pl.sum_horizontal(pl.col(read).is_not_null()),
        typed=types.typed_rows(layout, rows),
    ).filter(pl.col("filled") > 0)
    odd_name = _NAME.str.contains(f"{FIGURE_START}|{_SURELY_WORKING}").fill_null(True)
    numeric = (pl.col(str(column.index)) for column in layout.columns if column.field.numeric)
    # Nearly every ship's row has a figure among its first few, and looking at all of them is slow.
    figure = pl.any_horizontal(False, *(cell.str.contains(FIGURE_START) for cell in islice(numeric, 6)))
    plain = _TYPED & figure.fill_null(False) & (designs or ~odd_name) & pl.col("choice").ne_missing(IGNORE)
    if not layout.table.stray_rows and rows.select(plain.all()).item():
        return rows.with_columns(described=False), []
    rows = _with_reasons(layout, _with_blocks(layout, _with_signs(layout, rows, designs), designs), designs)
    out = rows.drop_nulls("reason")
    return rows.filter(pl.col("reason").is_null()), list(_warnings(layout, out))


def _each(cells: pl.Series, test: Callable[[str], object]) -> list[str]:
    """The distinct cells that pass a test which is too slow for all of a long column."""
    return [cell for cell in cells.drop_nulls().unique(maintain_order=True)[:_MOST_LOOKED_AT] if test(cell)]


def _with_signs(layout: Layout, rows: pl.DataFrame, designs: bool) -> pl.DataFrame:
    """What each row has in common with a ship's."""
    numeric = {str(column.index): column for column in layout.columns if column.field.numeric}
    figures = pl.sum_horizontal(0, *(pl.col(i).str.contains(FIGURE_START) for i in numeric))
    rows = rows.with_columns(figures=figures)
    blank, ships = rows.filter(_FIGURES == 0), rows.filter(_FIGURES > 0).head(_MOST_LOOKED_AT)
    words = {i: _each(blank[i], lambda cell: not is_placeholder(cell)) for i in numeric}
    own = {i: [word for word in words[i] if _repeats_header(word, column)] for i, column in numeric.items()}
    rival = {i: [w for w in words[i] if w not in own[i] and _names_a_quantity(w, 1)] for i in numeric}
    telling = [_says_something(pl.col(i)) for i in _descriptive_columns(layout, ships)]
    type_cells = (pl.col(str(column.index)) for column in layout.of("ship_type")[:1])
    rows = rows.with_columns(
        words=pl.sum_horizontal(0, *(pl.col(i).is_in(words[i]) for i in numeric if words[i])),
        echoes=pl.sum_horizontal(0, *(pl.col(i).is_in(own[i]) for i in numeric if own[i])),
        rivals=pl.any_horizontal(False, *(pl.col(i).is_in(rival[i]) for i in numeric if rival[i])),
        unknowns=pl.any_horizontal(False, *(pl.col(i).is_not_null() for i in numeric)),
        described=pl.sum_horizontal(0, *telling) * 2 >= max(len(telling), 1),
        labelled=pl.any_horizontal(False, *(cell.str.contains(r"^.{0,9}\pL.{0,30}$") for cell in type_cells)),
        label=statistic_label(layout),
        # The ships come first, and much working may follow them.
        usual=pl.lit(ships["figures"].head(3).median() or 0),
    ).with_columns(pl.col("labelled", "rivals").fill_null(False))
    usual = pl.col("usual")
    full = (usual.clip(1, 2) <= _FIGURES) & (designs or usual <= _FIGURES * 2)
    quantities = _each(rows.filter(~_TYPED & ~_DESCRIBED)["name"].tail(200), _names_a_quantity)
    statistics = _each(rows["label"], only_names_statistic)
    return rows.with_columns(
        full=full,
        note=pl.coalesce(_NAME, pl.col(str(layout.columns[0].index))).str.contains(_NOTE).fill_null(False),
        by_name=(_NAME.str.contains(_WORKING) | _NAME.is_in(quantities)).fill_null(False),
        summary=pl.col("label").is_in(statistics).fill_null(False) & ~_TYPED & ~_DESCRIBED,
    )


def _says_something(cell: pl.Expr) -> pl.Expr:
    return (cell.str.contains(r"[\pL0-9]") & ~cell.str.contains(r"(?i)^n/?[ad]$|^#")).fill_null(False)


def _descriptive_columns(layout: Layout, ships: pl.DataFrame) -> Iterator[str]:
    """Such as the flag, the owner and a number before the name: ships fill them, and sums do not."""
    judged = {c.index for c in layout.columns if c.field.numeric or c.field.name in _NOT_DESCRIPTIVE}
    first_name = min((column.index for column in layout.of("name")), default=0)
    for index in layout.table.headers.keys() - judged:
        cells = ships[str(index)].drop_nulls()
        is_text = cells.str.contains(FIGURE_START).sum() * 2 < len(cells)
        if len(cells) * 2 > ships.height and (is_text or index < first_name):
            yield str(index)


def _repeats_header(cell: str, column: Column) -> bool:
    meaning = understand(cell)
    same_field = meaning is not None and column.field.name in meaning.fields
    return same_field or fits(cell, column.field.name) or compact(cell) == compact(column.header.text)


def _names_a_quantity(name: str, shortest: int = 2) -> bool:
    """Such as "Cb", "Displacement (t)" and "L/B". A single letter may well name a ship."""
    meaning = understand(name) if len(name) >= shortest else None
    return meaning is not None and all(COLUMNS[one].numeric for one in meaning.fields if one in COLUMNS)


def _with_blocks(layout: Layout, rows: pl.DataFrame, designs: bool) -> pl.DataFrame:
    """Each row's block, and whether that is a block of ships."""
    full, note, working, summary = map(pl.col, ("full", "note", "by_name", "summary"))
    words, echoes, filled = map(pl.col, ("words", "echoes", "filled"))
    table, blank = layout.table, (_FIGURES == 0) & ~_TYPED
    known_stray = pl.col("row").is_in(list(table.stray_rows))
    wordy = blank & (words > 0) & ((filled > 1) | (echoes > 0))
    header = wordy & (pl.col("rivals") | ((words - echoes) * 2 >= pl.col("usual").clip(1))) & ~known_stray
    stray = known_stray | ((_FIGURES == 0) & ~header & ((echoes > 0) | _copies_a_header(layout)))
    rows = rows.with_columns(
        header=header,
        stray=stray,
        wordy=wordy & ~known_stray & (words > echoes),
        title=blank & (filled == 1) & ~_DESCRIBED,
        text=pl.coalesce(_NAME, pl.col("label"), *table.grid.cells.columns),
    )
    title, text = pl.col("title"), pl.col("text")
    # A repeated header, or a heading such as "Tankers", opens the list again after a summary.
    headings = _each(rows.filter(title)["text"], find_ship_type)
    starts = [table.grid.row_numbers[part.start] for part in table.body if part]
    opens = pl.col("row").is_in(starts) | (title & text.is_in(headings))
    ships_above = (full & ~summary).cum_sum() > 0
    calculation = title & text.str.contains(_CALCULATION) & ships_above
    closing = summary & ships_above
    apart = AFTER_GAP | pl.col("wordy") | calculation | (title & (note | closing.shift(fill_value=False)))
    rows = rows.with_columns(
        section=opens.cum_sum(), apart=apart, calculation=calculation, closing=closing
    ).with_columns(
        block=(apart | (closing.shift(fill_value=False) & ~summary)).cum_sum(),
        closed=pl.col("closing").shift(fill_value=False).cum_max().over("section"),
        calculation=pl.col("calculation").cum_max().over("section"),
    )
    closed, calculation, headed = (
        pl.col("closed"),
        pl.col("calculation"),
        pl.col("header").any().over("block"),
    )
    after_the_list = closed | calculation
    set_apart = pl.col("block") > 0
    doubtful = working & (after_the_list if designs else after_the_list | set_apart | ~full)
    working = working & (after_the_list if designs else after_the_list | ~full)
    # Where a list runs into working, the rows of few figures that end it are working too.
    few_figures = (_FIGURES > 0) & ~pl.col("labelled") & ~full.cum_max(reverse=True)
    working |= working.cum_max() & few_figures & (not designs)
    like_a_ship = (
        ~headed & ~calculation & ~summary & ~doubtful & (full | (_DESCRIBED & _NAME.is_not_null() & ~note))
    )
    # One row apart from the list, after its summary, is a result. Two may be more ships.
    lone = (
        closed.first() & pl.col("apart").first() & ~summary.any() & ~(_DESCRIBED | pl.col("labelled")).any()
    )
    of_ships = _TYPED.any() | (pl.col("like_a_ship").sum() > lone.cast(pl.UInt32))
    rows = rows.with_columns(like_a_ship=like_a_ship, working=working, after_the_list=after_the_list)
    among_ships = full & pl.col("like_a_ship").cum_max(reverse=True).over("block")
    return rows.with_columns(
        of_ships=of_ships.over("block") | ((pl.col("block") == 0) & ~headed),
        working=pl.col("working") & ~among_ships,
    )


def _copies_a_header(layout: Layout) -> pl.Expr:
    """Whether a row has the header of a column of figures, in whichever column."""
    texts = [column.header.text for column in layout.columns if column.field.numeric]
    others = layout.table.headers.keys() - {column.index for column in layout.of("name")}
    copies = (pl.col(str(index)).is_in([text for text in texts if len(text) > 2]) for index in others)
    return pl.any_horizontal(False, *copies).fill_null(False)


def _with_reasons(layout: Layout, rows: pl.DataFrame, designs: bool) -> pl.DataFrame:
    """Why each row is left out; null for those that are read."""
    of_ships, filled, note, choice = map(pl.col, ("of_ships", "filled", "note", "choice"))
    bare = (_FIGURES == 0) & (pl.col("usual") > 0)
    dated, numbered = _NAME.str.contains(_DATE), _NAME.str.contains(r"^[0-9][0-9.,]*$")
    slipped = (dated & (dated.mean() <= 0.5)) | (bare & numbered & (numbered.mean() <= 0.5))
    surely_working = _NAME.str.contains(_SURELY_WORKING)
    if designs or layout.table.items:
        slipped = surely_working = pl.lit(False)
    named = (pl.col("labelled") & (filled > 1)) | ((_DESCRIBED | pl.col("unknowns")) & _NAME.is_not_null())
    says_nothing = (_FIGURES == 0) & pl.when(_TYPED).then((filled == 1) & (not designs)).otherwise(
        note | pl.col("wordy") | ~named
    )
    anonymous = ~_DESCRIBED & (~_TYPED | (pl.col("after_the_list") & pl.col("by_name") & (not designs)))
    working = pl.col("working") & anonymous & ~pl.col("summary") & (not layout.table.items)
    reasons = {
        "chosen": choice == IGNORE,
        None: choice == KEEP,
        "stray": pl.col("stray"),
        "slipped": slipped & (of_ships | _TYPED) & (filled > 1),
        "summary": pl.col("summary") & ~of_ships,
        "note": ~of_ships | says_nothing | working | surely_working,
    }
    reason = pl.lit(None, pl.String)
    for name, applies in reversed(reasons.items()):
        reason = pl.when(applies).then(pl.lit(name, pl.String)).otherwise(reason)
    return rows.with_columns(reason=reason)


def _warnings(layout: Layout, rows: pl.DataFrame) -> Iterator[Message]:
    sentence = pl.col("calculation") | pl.col("text").str.contains(r"(?:\S+ ){3}")
    heading = (pl.col("title") & sentence) | (pl.col("note") & (pl.col("title") | pl.col("summary")))
    may_be_a_ship = (_NAME.is_not_null() | (_FIGURES > 0)) & ~heading & ~pl.col("header")
    for (reason,), group in rows.group_by("reason", maintain_order=True):
        texts = {row: shown(text) for row, text in group.select("row", "text").rows()}
        asked = group.filter(may_be_a_ship & (reason not in ("chosen", "stray")))
        # The advice shows the first, so the row that is most like a ship's comes first.
        asked = asked if asked.height > 20 else asked.sort("figures", descending=True, maintain_order=True)
        yield left_out(layout, _REASONS[str(reason)], texts, asked["row"].to_list())
