"""A table's words for ship types: those that are known, those that the user maps, and the others."""

from collections.abc import Sequence
from functools import cache

import polars as pl

from warehouse.errors import InputError
from warehouse.fields import FIELDS
from warehouse.messages import Message
from warehouse.reading.advice import column_option, type_word_option
from warehouse.reading.causes import MOST_WORDS_ASKED
from warehouse.reading.choices import find_ship_type, nearest_ship_type, unknown_choice
from warehouse.reading.grid import Grid, shown
from warehouse.reading.layout import Layout
from warehouse.reading.options import IGNORE, ReadOptions
from warehouse.ship_types import OTHER, SHIP_TYPES
from warehouse.words import compact

_MOST_HEADINGS = 500


class TypeWords:
    def __init__(self, options: ReadOptions) -> None:
        option = Message("type_option", "--type", on_page="Type for rows that give none")
        self.fallback = None if options.ship_type is None else _named_type(options.ship_type, option)
        self.mapped = {
            compact(word): IGNORE
            if choice.strip().lower() == IGNORE
            else _named_type(choice, type_word_option(word, choice))
            for word, choice in options.type_words.items()
        }
        self.find = cache(self._find)

    def _find(self, cell: str) -> str | None:
        """The type that a cell names, or "ignore"."""
        return (self.mapped and self.mapped.get(compact(shown(cell)))) or find_ship_type(cell)

    def typed_rows(self, layout: Layout, rows: pl.DataFrame) -> pl.Expr:
        """Whether a row has a ship type, even a misspelt one."""
        for column in layout.of("ship_type")[:1]:
            cells = enumerate(rows[str(column.index)].drop_nulls().unique(maintain_order=True))
            types = [
                cell for i, cell in cells if self.find(cell) or (i < MOST_WORDS_ASKED and _is_misspelt(cell))
            ]
            return pl.col(str(column.index)).is_in(types).fill_null(False)
        return pl.lit(False)

    def ignored_rows(self, layout: Layout, rows: pl.DataFrame) -> pl.Expr:
        """Gives "ignore" for a row whose type the user leaves out, and null for the others."""
        if IGNORE not in self.mapped.values() or not layout.of("ship_type"):
            return pl.lit(None, pl.String)
        name = str(layout.of("ship_type")[0].index)
        cells = [cell for cell in rows[name].drop_nulls().unique() if self.find(cell) == IGNORE]
        return pl.when(pl.col(name).is_in(cells)).then(pl.lit(IGNORE))

    def from_headings(self, grid: Grid, rows: pl.Series) -> pl.Series | None:
        """Each row's type, in a sheet that is divided by headings such as "Tankers" and "Bulk carriers"."""
        lone = grid.cells.with_columns(row=grid.row_numbers).filter(
            pl.sum_horizontal(pl.exclude("row").is_not_null()) == 1
        )
        headings = lone.select("row", text=pl.coalesce(grid.cells.columns)).head(_MOST_HEADINGS)
        types = pl.Series("ship_type", list(map(self.find, headings["text"])), pl.String).replace(
            IGNORE, None
        )
        if types.count() < 2:
            return None
        return rows.to_frame().join_asof(headings.with_columns(types), on="row")["ship_type"]


def _named_type(text: str, option: Message) -> str:
    if ship_type := find_ship_type(text):
        return ship_type
    raise InputError(unknown_choice(text, FIELDS["ship_type"]).at(option))


def _is_misspelt(cell: str) -> bool:
    return len(cell) < 40 and nearest_ship_type(cell) is not None


def unknown_type_words(cells: Sequence[str], header: str, none_known: bool) -> dict[str, Message]:
    """For each cell a message, which is the same for every spelling of a word."""
    asked: dict[str, Message] = {}
    for cell in cells:
        if compact(cell) not in asked:
            word = " ".join(shown(cell).split())
            # Looking for the nearest word is slow.
            nearest = nearest_ship_type(word) if len(asked) < MOST_WORDS_ASKED else None
            fix = _map_word(word, nearest, None if asked else _once(header, none_known))
            asked[compact(cell)] = Message(
                "unknown_type", '"{text}" is not a known ship type.', text=word[:80], fix=fix
            )
    return {cell: asked[compact(cell)] for cell in cells}


def _map_word(word: str, nearest: str | None, then: Message | None) -> Message:
    option, ignore = type_word_option(word, nearest or OTHER), type_word_option(word, IGNORE)
    if nearest:
        fix = Message(
            "map_type_word",
            "If so, give {option}.",
            on_page="Choose its type in the reading options.",
            option=option,
            fix=then,
        )
        return Message("did_you_mean", 'Did you mean "{word:key}"?', word=SHIP_TYPES[nearest].term, fix=fix)
    return Message(
        "use_other_type",
        "Give its type, as in {option}, or leave its rows out with {ignore}.",
        on_page="Choose its type in the reading options, or leave its rows out there.",
        option=option,
        ignore=ignore,
        fix=then,
    )


def _once(header: str, none_known: bool) -> Message:
    """What need not be said again for each word."""
    wrong_column = Message(
        "ignore_column",
        "If the column holds something else, give {option} and --type.",
        on_page="If the column holds something else, choose to ignore it.",
        option=column_option(header, IGNORE),
    )
    types = [ship_type.term for ship_type in SHIP_TYPES.values()]
    return Message(
        "ship_types", "The types are: {types:key}.", types=types, fix=wrong_column if none_known else None
    )
