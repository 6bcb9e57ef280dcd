"""What each column of a table holds. Every doubt is noted, with the option that decides it."""

from collections.abc import Container
from dataclasses import replace

import polars as pl

from warehouse.messages import Count, Message
from warehouse.reading.advice import choose_meaning, column_option, unit_option
from warehouse.reading.layout import AS_MAPPED, UNKNOWN_HEADER, Column, Layout, as_field, unit_key
from warehouse.reading.length_kinds import split_lengths
from warehouse.reading.lost_columns import map_if_meant, point_out_lost_columns
from warehouse.reading.meanings import CAPACITY, COLUMNS, ITEM_COLUMNS, PARENT, SHIP_COLUMNS, Meaning
from warehouse.reading.numbers import FIGURE_START, valid_units
from warehouse.reading.options import IGNORE, ReadOptions
from warehouse.reading.sections import under_headings
from warehouse.reading.tables import SheetTable
from warehouse.reading.unit_columns import attach_unit_columns
from warehouse.units import find_unit, is_unit, unit_names

SEPARATOR_OF_DIMENSIONS = r"\s*[xX×*/]\s*"
_UNDECIDED_IS_REFUSED = {("lpp_m", "loa_m"), ("depth_m", "draught_m")}
# A column called "Capacity" may hold each ship's own kind, which the end of the cell then tells.
_CAPACITIES = {
    "teu": "(?i)teus?$",
    "cargo_volume_m3": r"(?i)(?:m3|m³|cbm|cu\.? ?m)$",
    "deadweight_t": "(?i)(?:dwt|tdw|tpm)$",
}
_MEASURE = rf"{FIGURE_START}[0-9.,]*(?:$|[^\pL0-9.,]|\pL+[3³]?\b)"  # and no model, such as 6S50
_LESS_EXACT = Message("less_exact", "another column has a more exact header")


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
            "If it is the ship's own, give {option}.",
            on_page="If it is the ship's own, choose {option} for it in the reading options.",
            option=column_option(table.headers[index].position, table.field_at(index)),
        )
        layout.ignore(
            index, Message("under_heading", 'it is under the heading "{heading}"', heading=heading), fix
        )
    _leave_out_side_tables(layout, rows)
    attach_unit_columns(layout, rows, options)
    split_lengths(layout, rows)
    _settle_undecided(layout, rows)
    _settle_units(layout, options)
    _settle_remarks(layout)
    _keep_the_best(layout, rows)
    point_out_lost_columns(layout, rows)
    return layout


def _add(layout: Layout, index: int, cells: pl.Series, allowed: Container[str]) -> None:
    header = layout.table.headers[index]
    meaning = header.meaning
    if not meaning or (meaning.fields and meaning.fields[0] not in allowed):
        layout.ignore(index, UNKNOWN_HEADER if header.chosen is None else AS_MAPPED)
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
        fix = Message("separate_figures", "If each cell has several figures, put an x between them.")
        several = cells.str.contains(r"[0-9] ?[-–;: ] ?[0-9]").any()
        layout.ignore(
            index, Message("ratio_or_product", "it is a ratio or a product"), fix if several else None
        )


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
                    "To read it, give {option}, or move it.",
                    on_page="To read it, choose {option} in the reading options, or move it.",
                    option=column_option(layout.key(column.header), column.field.name),
                )
                reason = Message("side_table", "it belongs to a table beside the list")
                layout.ignore(column.index, reason, fix if lost and column.field.name != "note" else None)


def _settle_undecided(layout: Layout, rows: pl.DataFrame) -> None:
    undecided = [column for column in layout.columns if len(column.meaning.fields) > 1]
    in_doubt = []
    for column in undecided:
        fields, key = column.meaning.fields, layout.key(column.header)
        free = [name for name in fields if name in COLUMNS and not layout.of(name)]
        figures = rows[str(column.index)].str.contains(_MEASURE).any()
        if fields == ("depth_m", "draught_m") and len(free) == 1:
            layout.change(column, as_field(column, *free))
        elif not column.part and (not free or (fields == ("lpp_m", "loa_m") and layout.of("lpp_m"))):
            layout.ignore(column.index, _LESS_EXACT, map_if_meant(key, free) if free and figures else None)
        elif fields in _UNDECIDED_IS_REFUSED:
            in_doubt.append((column, free or fields))
        else:
            reason = Message("several_meanings", "its header may mean several things")
            layout.ignore(column.index, reason, map_if_meant(key, free or fields[:1]) if figures else None)
    for column, names in in_doubt:
        first, second = (COLUMNS[name].term for name in column.meaning.fields)
        fix = choose_meaning(layout.key(column.header), *(_choice(layout, column, name) for name in names))
        problem = Message(
            "ambiguous_column",
            "This may be the {first:lower} or the {second:lower}.",
            first=first,
            second=second,
        )
        layout.doubt([column], problem.replace(fix=fix))
    for column, names in in_doubt:
        free = [name for name in names if not layout.of(name)]
        layout.change(column, *(as_field(column, name) for name in free[:1]))


def _choice(layout: Layout, column: Column, name: str) -> str:
    """What --column must say to make a column, or its part of a cell, that field."""
    siblings = (other for other in layout.columns if other.index == column.index)
    return ",".join(name if other is column else other.meaning.fields[0] for other in siblings)


def _settle_remarks(layout: Layout) -> None:
    for column in [c for c in layout.columns if c.meaning.remark]:
        key, name, unit = layout.key(column.header), column.field.name, column.field.unit
        remark = column.meaning.remark
        if layout.of(name):
            layout.ignore(column.index, _LESS_EXACT)
        elif unit and (remark.strip().startswith("%") or is_unit(remark)):  # "LCG (% Lpp)", "Hold (t)"
            reason = Message("other_dimension", "it is not in {unit}", unit=unit)
            layout.ignore(column.index, reason, Message("convert_column", "To read it, convert its values."))
        else:
            fix = Message(
                "explain_remark",
                'If it is a unit, give --unit "{header}=UNIT". {units} If it is not, give {options:or}.',
                on_page="If it is a unit, choose the unit in the reading options. "
                "If it is not, choose {options:or} there.",
                header=key,
                units=valid_units(unit),
                options=[column_option(key, meaning) for meaning in (name, IGNORE)],
            )
            plain = replace(column, meaning=replace(column.meaning, remark=""))
            layout.change(column, plain)
            problem = Message("unknown_remark", '"{remark}" is not understood.', remark=remark, fix=fix)
            layout.doubt([plain], problem)


def _settle_units(layout: Layout, options: ReadOptions) -> None:
    for position, column in enumerate(layout.columns):
        key, stored = unit_key(column, options), column.field.unit
        text = column.meaning.unit if key is None else options.units[key]
        unit = find_unit(text, stored) if text and column.field.numeric else None
        if key is not None and not unit and (column.unit_column is None or is_unit(text)):
            fix = valid_units(stored).replace(options=[unit_option(key, name) for name in unit_names(stored)])
            layout.refusals.append(
                Message(
                    "unit_does_not_fit",
                    '--unit "{key}={unit}" does not fit this column.',
                    on_page='The unit "{unit}" does not fit this column.',
                    key=key,
                    unit=text,
                    fix=fix,
                    place=layout.column_place(column.header),
                )
            )
        meaning = column.meaning if key is None else replace(column.meaning, remark="")
        layout.columns[position] = replace(column, unit=unit, meaning=meaning)


def _keep_the_best(layout: Layout, rows: pl.DataFrame) -> None:
    """Of several columns for one field, keep the one with the best header. Equally good ones must agree."""
    for name in dict.fromkeys(column.field.name for column in layout.columns if not column.only):
        columns = [column for column in layout.of(name) if not column.only]
        best = min(columns, key=lambda column: (not rows[str(column.index)].count(), column.meaning.rank))
        for column in columns:
            worse = column.meaning.rank != best.meaning.rank or name in ("note", "source", "builder")
            if column is not best and worse:
                layout.drop(
                    column, Message("better_column", '"{header}" is read instead', header=best.header.label)
                )
                _point_out_gaps(layout, rows, best, column)


def _point_out_gaps(layout: Layout, rows: pl.DataFrame, best: Column, other: Column) -> None:
    """The better column may be the emptier one."""
    if not best.field.numeric or other.part or best.header.chosen is not None:
        return
    in_best, in_other = (
        rows[str(c.index)].str.contains(FIGURE_START).fill_null(False) for c in (best, other)
    )
    if gaps := int((in_other & ~in_best).sum()):
        layout.warnings.append(
            Message(
                "gaps_in_better_column",
                '"{header}" is read instead of this column, but lacks the figure for {ships}.',
                header=best.header.label,
                ships=Count(gaps, "ship"),
                place=layout.column_place(other.header),
                fix=Message(
                    "read_instead",
                    "To read this column instead, give {option}.",
                    on_page="To read this column instead, choose {option} for it in the reading options.",
                    option=column_option(layout.key(other.header), best.field.name),
                ),
            )
        )
