"""What each column of a table holds. An ambiguous one is refused, with the option that decides it."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field, replace

import polars as pl

from warehouse.checks import Placer
from warehouse.errors import InputError
from warehouse.fields import Field
from warehouse.messages import Message, Place, Text
from warehouse.reading.advice import choose_meaning, column_option
from warehouse.reading.headers import Header, option_key
from warehouse.reading.lcg import ORIGIN_TERMS
from warehouse.reading.meanings import (
    CAPACITY,
    COLUMNS,
    ITEM_COLUMNS,
    PARENT,
    SHIP_COLUMNS,
    Meaning,
    meaning_term,
    resembles,
    understand,
)
from warehouse.reading.numbers import FIGURE_START, valid_units
from warehouse.reading.options import IGNORE, ReadOptions
from warehouse.reading.result import ColumnNote
from warehouse.reading.sections import under_headings
from warehouse.reading.tables import SheetTable
from warehouse.units import Unit, find_unit
from warehouse.words import listed, words

SEPARATOR_OF_DIMENSIONS = r"\s*[xX×*/]\s*"
UNIT_WORDS = frozenset(listed("unit, units, uom, unidad, unidades"))
_UNDECIDED_IS_REFUSED = {("lpp_m", "loa_m"), ("depth_m", "draught_m")}
# A column called "Capacity" may hold each ship's own kind, which the end of the cell then tells.
_CAPACITIES = {
    "teu": "(?i)teus?$",
    "cargo_volume_m3": r"(?i)(?:m3|m³|cbm|cu\.? ?m)$",
    "deadweight_t": "(?i)(?:dwt|tdw|tpm)$",
}
_MAIN_UNITS = ("m", "t", "kW")  # a doubt about a field in one of these refuses the file

UNKNOWN_HEADER = Message("unknown_header", "its header is not known")
_AS_MAPPED = Message("as_mapped", "as you chose")
_LESS_EXACT = Message("less_exact", "another column has a more exact header")


@dataclass(frozen=True)
class Column:
    index: int
    header: Header
    meaning: Meaning
    unit: Unit | None = None  # None: not stated
    part: tuple[int, int] | None = None  # which of how many figures in its cell
    unit_column: int | None = None  # where a column beside it gives each row's unit
    only: str = ""  # a pattern of the cells that are this field's, where the column holds several

    @property
    def field(self) -> Field:
        return COLUMNS[self.meaning.fields[0]]


@dataclass
class Layout:
    """The columns of a table that are read, and why the others are not."""

    table: SheetTable
    columns: list[Column] = field(default_factory=list)
    ignored: dict[int, Message] = field(default_factory=dict)
    warnings: list[Message] = field(default_factory=list)

    def of(self, name: str) -> list[Column]:
        return [column for column in self.columns if column.meaning.field == name]

    def column_place(self, header: Header) -> Place:
        return self.table.grid.place(header=header.label)

    def placer(self) -> Placer:
        """Gives the place of a field in a row."""
        headers = {column.meaning.field: column.header.label for column in reversed(self.columns)}
        return lambda row, name: self.table.grid.place(row, headers.get(name))

    def ignore(self, index: int, reason: Message, fix: Message | None = None) -> None:
        """Leave a column out. With a fix, the user is also warned."""
        self.columns = [column for column in self.columns if column.index != index]
        self.ignored[index] = reason
        if fix:
            place = self.column_place(self.table.headers[index])
            self.warnings.append(
                Message(
                    "column_ignored",
                    "The column is ignored because {reason}.",
                    reason=reason,
                    fix=fix,
                    place=place,
                )
            )

    def notes(self, remarks: dict[Column, Text]) -> list[ColumnNote]:
        notes = [
            (i, ColumnNote(self.table.headers[i].label, None, how=why)) for i, why in self.ignored.items()
        ]
        for column in self.columns:
            unit = column.unit.name if column.unit else column.field.unit
            steps = [step for step in (*_how(column), remarks.get(column)) if step]
            how = Message("how_read", "{steps}", steps=steps) if steps else ""
            notes.append((column.index, ColumnNote(column.header.label, column.field.name, unit, how)))
        return [note for _, note in sorted(notes, key=lambda pair: pair[0])]


def _how(column: Column) -> Iterator[Message]:
    if column.header.chosen is not None:
        yield _AS_MAPPED
    if column.part:
        yield Message(
            "part_of_cell", "figure {number} of {count}", number=column.part[0] + 1, count=column.part[1]
        )
    if column.meaning.origin:
        yield Message("lcg_origin", "measured {origin}", origin=ORIGIN_TERMS[column.meaning.origin])
    if column.unit and column.unit.factor != 1:
        yield Message("converted", "converted to {unit}", unit=column.field.unit)


def lay_out(table: SheetTable, rows: pl.DataFrame, options: ReadOptions, *, designs: bool = False) -> Layout:
    table, foreign = under_headings(table, rows)
    allowed = ITEM_COLUMNS if table.items else SHIP_COLUMNS | ({PARENT.name: PARENT} if designs else {})
    layout = Layout(table)
    for index, header in table.headers.items():
        cells = rows[str(index)].drop_nulls()
        if len(cells) or (header.meaning and header.meaning.field):
            _add(layout, index, cells, allowed)
        elif header.text and not table.grid.column_numbers:
            layout.ignore(index, Message("empty_column", "it is empty"))
    for index, heading in foreign.items():
        fix = Message(
            "map_position",
            'To read it, map "{position}" with --column.',
            on_page="To read it, choose what it holds in the reading options.",
            position=table.headers[index].position,
        )
        layout.ignore(
            index, Message("under_heading", 'it is under the heading "{heading}"', heading=heading), fix
        )
    _leave_out_side_tables(layout, rows)
    refusals = [*_settle_undecided(layout), *_settle_units(layout, options), *_settle_remarks(layout)]
    if refusals:
        raise InputError(refusals)
    _keep_the_best(layout, rows)
    _point_out_near_misses(layout)
    return layout


def _add(layout: Layout, index: int, cells: pl.Series, allowed: Container[str]) -> None:
    header = layout.table.headers[index]
    meaning, before = header.meaning, layout.columns[-1] if layout.columns else None
    if before and before.index == index - 1 and _gives_unit_of(header, before):
        layout.columns[-1] = replace(before, unit_column=index)
        layout.ignored[index] = Message(
            "gives_unit", 'it only gives the unit of "{header}"', header=before.header.label
        )
    elif not meaning or (meaning.fields and meaning.fields[0] not in allowed):
        layout.ignore(index, UNKNOWN_HEADER if header.chosen is None else _AS_MAPPED)
    elif meaning.fields == CAPACITY and cells.str.contains("|".join(_CAPACITIES.values())).all():
        layout.columns += [
            Column(index, header, Meaning((name,)), only=pattern)
            for name, pattern in _CAPACITIES.items()
            if cells.str.contains(pattern).any()
        ]
    elif not meaning.parts:
        layout.columns.append(Column(index, header, meaning))
    elif cells.str.contains(rf"[0-9].*{SEPARATOR_OF_DIMENSIONS}.*[0-9]").any():
        count = len(meaning.parts)
        layout.columns += [
            Column(index, header, part, part=(i, count)) for i, part in enumerate(meaning.parts)
        ]
    else:
        layout.ignore(index, Message("ratio_or_product", "it is a ratio or a product"))


def _gives_unit_of(header: Header, column: Column) -> bool:
    """Such as "Unit" or "Power unit", to the right of "Power"."""
    given = set(words(header.text))
    named = given & UNIT_WORDS and given - UNIT_WORDS <= set(words(column.header.text))
    return bool(named and column.field.unit) and header.chosen is None and not header.meaning


def _leave_out_side_tables(layout: Layout, rows: pl.DataFrame) -> None:
    """An empty column may be a spacer within the list, or may separate it from another table."""
    blocks: list[list[int]] = [[]]
    for index, header in layout.table.headers.items():
        if header.text or rows[str(index)].count():
            blocks[-1].append(index)
        elif blocks[-1]:
            blocks.append([])

    def fields(block: list[int]) -> set[str | None]:
        return {column.meaning.field for column in layout.columns if column.index in block} - {None}

    def filled(block: list[int]) -> pl.Series:
        return rows.select(pl.any_horizontal(pl.col(map(str, block)).is_not_null())).to_series()

    blocks = [block for block in blocks if fields(block)]
    if len(blocks) < 2:
        return
    main = max(blocks, key=lambda block: ("name" in fields(block), len(fields(block))))
    several = rows.select(
        pl.sum_horizontal(pl.col(map(str, main)).is_not_null()) >= min(2, len(main))
    ).to_series()
    for block in (block for block in blocks if block is not main):
        first = layout.table.headers[block[0]].meaning
        starts_with_figures = bool(first and first.field and COLUMNS[first.field].numeric)
        most_ships = filled(block).filter(several).sum() * 5 >= several.sum() * 4
        same_rows = most_ships and not (filled(block) & ~filled(main)).any()
        if fields(block) & fields(main) or not (starts_with_figures or same_rows):
            for column in [c for c in layout.columns if c.index in block and c.header.chosen is None]:
                lost = not fields(main) >= {column.meaning.field} or column.meaning.field == "name"
                fix = Message(
                    "map_or_move",
                    "To read it, map it with --column, or move it.",
                    on_page="To read it, choose what it holds in the reading options, or move it.",
                )
                reason = Message("side_table", "it belongs to a table beside the list")
                layout.ignore(column.index, reason, fix if lost and column.field.name != "note" else None)


def _settle_undecided(layout: Layout) -> Iterator[Message]:
    for column in [c for c in layout.columns if len(c.meaning.fields) > 1]:
        fields, header = column.meaning.fields, column.header
        free = [name for name in fields if name in COLUMNS and not layout.of(name)]
        if fields == ("depth_m", "draught_m") and len(free) == 1:
            position = layout.columns.index(column)
            layout.columns[position] = replace(column, meaning=replace(column.meaning, fields=tuple(free)))
        elif not column.part and (not free or (fields == ("lpp_m", "loa_m") and layout.of("lpp_m"))):
            layout.ignore(column.index, _LESS_EXACT)
        elif fields in _UNDECIDED_IS_REFUSED:
            yield Message(
                "ambiguous_column",
                "This may be the {first:lower} or the {second:lower}.",
                first=COLUMNS[fields[0]].term,
                second=COLUMNS[fields[1]].term,
                place=layout.column_place(header),
                fix=choose_meaning(header.label, *(_choice(layout, column, name) for name in free or fields)),
            )
        else:
            fix = Message(
                "map_column",
                "To read it, give an option such as {option}.",
                on_page="To read it, choose what it holds in the reading options, such as {option}.",
                option=column_option(header.label, (free or fields)[0]),
            )
            figures = layout.table.rows()[str(column.index)].str.contains(FIGURE_START).any()
            layout.ignore(
                column.index,
                Message("several_meanings", "its header may mean several things"),
                fix if figures else None,
            )


def _choice(layout: Layout, column: Column, name: str) -> str:
    """What --column must say to make a column, or its part of a cell, that field."""
    siblings = (other for other in layout.columns if other.index == column.index)
    return ",".join(name if other is column else other.meaning.fields[0] for other in siblings)


def _settle_remarks(layout: Layout) -> Iterator[Message]:
    for column in [c for c in layout.columns if c.meaning.remark and len(c.meaning.fields) == 1]:
        header, name, unit = column.header, column.field.name, column.field.unit
        fix = Message(
            "explain_remark",
            'If it is a unit, give --unit "{header}=UNIT". {units} If it is not a unit, give {options:or}.',
            on_page="If it is a unit, choose the unit in the reading options. "
            "If it is not, choose {options:or} there.",
            header=header.label,
            units=valid_units(unit),
            options=[column_option(header.label, meaning) for meaning in (name, IGNORE)],
        )
        remark = column.meaning.remark
        if layout.of(name):
            layout.ignore(column.index, _LESS_EXACT)
        elif unit in ("m", "t") and _is_share_or_volume(remark):
            reason = Message("other_dimension", "it is not in {unit}", unit=unit)
            layout.ignore(column.index, reason, Message("convert_column", "To read it, convert its values."))
        elif unit in _MAIN_UNITS:
            yield Message(
                "unknown_remark",
                '"{remark}" is not understood.',
                remark=remark,
                fix=fix,
                place=layout.column_place(header),
            )
        else:
            layout.ignore(
                column.index, Message("unknown_remark", '"{remark}" is not understood', remark=remark), fix
            )


def _is_share_or_volume(remark: str) -> bool:
    """Such as those of "LCG (% Lpp)" and "Displacement (m³)"."""
    return remark.strip().startswith("%") or find_unit(remark, "m³") is not None


def _settle_units(layout: Layout, options: ReadOptions) -> Iterator[Message]:
    for position, column in enumerate(layout.columns):
        key = unit_key(column, options)
        text = column.meaning.unit if key is None else options.units[key]
        unit = find_unit(text, column.field.unit) if text and column.field.numeric else None
        if key is not None and not unit:
            yield Message(
                "unit_does_not_fit",
                '--unit "{key}={unit}" does not fit this column.',
                on_page='The unit "{unit}" does not fit this column.',
                key=key,
                unit=text,
                fix=valid_units(column.field.unit),
                place=layout.column_place(column.header),
            )
        meaning = column.meaning if key is None else replace(column.meaning, remark="")
        layout.columns[position] = replace(column, unit=unit, meaning=meaning)


def unit_key(column: Column, options: ReadOptions) -> str | None:
    """The key of --unit that names a column, by its header or by its field."""
    by_field = (
        key for key in options.units if column.field.name in (key, getattr(understand(key), "field", None))
    )
    return option_key(column.header, options.units) or next(by_field, None)


def _keep_the_best(layout: Layout, rows: pl.DataFrame) -> None:
    """Of several columns for one field, keep the one with the best header. Equally good ones must agree."""
    for name in {column.field.name for column in layout.columns if not column.only}:
        columns = [column for column in layout.of(name) if not column.only]
        best = min(columns, key=lambda column: (not rows[str(column.index)].count(), column.meaning.rank))
        for column in columns:
            worse = column.meaning.rank != best.meaning.rank or name in ("note", "source", "builder")
            if column is not best and worse:
                layout.columns.remove(column)
                if not any(c.index == column.index for c in layout.columns):
                    layout.ignored[column.index] = Message(
                        "better_column", '"{header}" is read instead', header=best.header.label
                    )


def _point_out_near_misses(layout: Layout) -> None:
    for index in [index for index, why in layout.ignored.items() if why is UNKNOWN_HEADER][:100]:
        header = layout.table.headers[index]
        name = resembles(header.text, layout.table.items) if re.search(r"\w", header.text) else None
        if name and not layout.of(name) and UNIT_WORDS.isdisjoint(words(header.text)):
            fix = Message(
                "map_if_meant",
                "If it is the {meaning:lower}, give {option}.",
                on_page="If it is the {meaning:lower}, choose that in the reading options.",
                meaning=meaning_term(name),
                option=column_option(header.label, name),
            )
            layout.ignore(index, UNKNOWN_HEADER, fix)
