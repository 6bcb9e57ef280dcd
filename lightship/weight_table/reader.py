"""A weight table, from a CSV file or a workbook, as the items of a design."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lightship.design.labels import key_term
from lightship.design.schema import Design
from lightship.design.validation import design_from_dict
from lightship.flags import Flag
from lightship.mass import AXES
from lightship.weight_table.checks import check_margin, check_products, check_sum, weight_of
from lightship.weight_table.columns import checked_roles
from lightship.weight_table.lines import MOST_ROWS, RawRow, WeightLine, raw_rows, read_lines, settle_numbers
from lightship.weight_table.outline import Outline, group_in, likely_group, outline_of
from warehouse.errors import InputError
from warehouse.messages import Count, Message, Place
from warehouse.reading import ReadOptions
from warehouse.reading.files import read_grids
from warehouse.reading.grid import Grid
from warehouse.reading.numbers import NumberFormat

# The design that a table goes into when no ship is given.
UNTYPED = {"ship_type": "other", "assumed": {"ship_type": "The table does not give the ship type"}}


@dataclass(frozen=True)
class WeightTable:
    items: list[dict[str, Any]]  # as in a design file
    margin_pct: float | None  # of the items' weight, where the table has a row for a margin
    columns: list[Message]  # how each was understood
    remarks: list[Message]  # rows that are not items, and groups that were guessed
    flags: list[Flag]  # printed moments and sums that do not follow from the rows

    def added_to(self, design: Design, *, replace: bool = False) -> Design:
        """The design with these items after its own, or in their place. Its own weight margin is kept."""
        data = design.to_dict()
        margin = {"weight_pct": self.margin_pct} if self.margin_pct else {}
        data["margins"] = margin | data.get("margins", {})
        data["items"] = [*([] if replace else data.get("items", [])), *self.items]
        return design_from_dict(data, design.source)


def read_weight_table(
    source: Path | bytes, options: ReadOptions | None = None, *, name: str | None = None
) -> WeightTable:
    """Of the options, it uses the sheet, encoding, decimal mark, and columns (by columns.ROLES)."""
    options = options or ReadOptions()
    grids = read_grids(source, name=name, sheet=options.sheet, encoding=options.encoding)
    rows = _rows([grid for grid in grids if not grid.hidden] or grids, checked_roles(options.columns))
    outline, flags = _read(rows, settle_numbers(rows, options.decimal))
    if not outline.items:
        raise InputError(
            Message("no_items", "No row has both a name and a weight.", place=Place(grids[0].source))
        )
    if nameless := [line for line in outline.items if not line.name]:
        fix = Message(
            "name_row",
            'Name it, or say which column has the names with --column "HEADER=name".',
            on_page="Name it, or choose the column of names in the reading options.",
        )
        message = Message("row_without_name", "It has a weight, but no name.", fix=fix)
        raise InputError(message.at(line.place) for line in nameless)
    remarks = [*(warning for grid in grids for warning in grid.warnings), *outline.remarks]
    remarks += _share_centres(outline)
    remarks += [
        Message(
            "read_as_margin",
            "{name} is a margin, not an item. Only its weight is used.",
            name=line.label,
            place=line.place,
        )
        for line in outline.margins
    ]
    if guessed := sum(line.group is None for line in outline.items):
        remarks.append(
            Message(
                "groups_guessed",
                "For {items}, the group was guessed from the name, and is marked as assumed.",
                items=Count(guessed, "item"),
            )
        )
    items_t = weight_of(outline.items)
    return WeightTable(
        items=[_item(line) for line in outline.items],
        margin_pct=round(100 * weight_of(outline.margins) / items_t, 3)
        if outline.margins and items_t
        else None,
        columns=list(dict.fromkeys(column.explanation for row in rows for column in row.columns)),
        remarks=remarks,
        flags=flags,
    )


def _rows(grids: Sequence[Grid], chosen: Mapping[str, str]) -> list[RawRow]:
    """The rows of the one sheet with a weight table; or of one sheet for each group, and their summary."""
    place = Place(grids[0].source)
    if sum(grid.cells.height for grid in grids) > MOST_ROWS:
        fix = Message(
            "use_fewer_rows",
            "Choose one sheet with --sheet, or combine small items.",
            on_page="Choose one sheet in the reading options, or combine small items.",
        )
        raise InputError(
            Message(
                "too_many_rows",
                "A weight table can have at most {most:,} rows.",
                most=MOST_ROWS,
                place=place,
                fix=fix,
            )
        )
    tables = _tables(grids, chosen)
    if not tables:
        fix = Message(
            "choose_weights",
            'If the weights have another header, give --column "HEADER=total_weight".',
            on_page="If the weights have another header, choose it in the reading options.",
        )
        raise InputError(
            Message(
                "no_weight_table",
                'No weight table was found. It needs headers such as "Item, Group, Weight (t), LCG, KG" or '
                '"Elemento, Peso, XG, KG".',
                place=place,
                fix=fix,
            )
        )
    others = [rows for rows in tables if not group_in(rows[0].grid.sheet or "")]
    if len(others) > 1:
        sheets = [rows[0].grid.sheet for rows in tables]
        fix = Message(
            "choose_sheet", "Choose one with --sheet.", on_page="Choose one in the reading options."
        )
        raise InputError(
            Message(
                "several_tables",
                "Several sheets have a weight table: {sheets:quoted}.",
                sheets=sheets,
                place=place,
                fix=fix,
            )
        )
    found = []
    for rows in [*(rows for rows in tables if group_in(rows[0].grid.sheet or "")), *others]:
        grid = rows[0].grid
        # The heading "Lightship" ends the last group.
        title = grid.sheet if grid.sheet and group_in(grid.sheet) else "Lightship"
        found += [RawRow(grid, 0, title, {}, ()), *rows]
    return found


def _tables(grids: Sequence[Grid], chosen: Mapping[str, str]) -> list[list[RawRow]]:
    sheets = [list(raw_rows(grid, chosen)) for grid in grids]
    return [rows for rows in sheets if any(row.cells for row in rows)]


def _read(rows: Sequence[RawRow], numbers: NumberFormat) -> tuple[Outline, list[Flag]]:
    """A bare "Weight" beside a quantity may be of one or of all: the printed moments and sums decide."""
    whole = _checked(read_lines(rows, numbers, weight_is_of_one=False))
    doubtful = [row for row in rows if "weight" in row.cells and "quantity" in row.cells]
    if not doubtful or all(line.quantity == 1 for line in whole[0].items):
        return whole
    each = _checked(read_lines(rows, numbers, weight_is_of_one=True))
    if len(each[1]) == len(whole[1]):
        header = next(column.header for column in doubtful[0].columns if column.role == "weight")
        fix = Message(
            "choose_weight_meaning",
            'Give --column "{header}=unit_weight" or --column "{header}=total_weight".',
            on_page="Choose its meaning in the reading options.",
            header=header,
        )
        raise InputError(
            Message(
                "unclear_weight",
                '"{header}" may be the weight of one unit, or of the whole quantity.',
                header=header,
                place=doubtful[0].grid.place(),
                fix=fix,
            )
        )
    return min(each, whole, key=lambda reading: len(reading[1]))


def _checked(lines: Sequence[WeightLine]) -> tuple[Outline, list[Flag]]:
    outline = outline_of(lines)
    flags = [flag for line in outline.items for flag in check_products(line)]
    for line, parts in outline.sums:
        # Margins move the centres too, by amounts that the table need not print.
        flags += check_sum(line, parts, centres=not any(part in outline.margins for part in parts))
    for margin in outline.margins:
        flags += check_margin(margin, outline.items, [line for line, _ in outline.sums])
    return outline, flags


def _share_centres(outline: Outline) -> Iterator[Message]:
    """Where only a subtotal has a centre, its items take it."""
    for line, parts in outline.sums:
        for axis in AXES:
            if axis in line.centres and not any(axis in part.centres for part in parts):
                for part in parts:
                    part.centres[axis] = line.centres[axis]
                yield Message(
                    "centre_from_sum",
                    "The {axis} of {name} is used for its {items}.",
                    axis=key_term(axis),
                    name=line.label,
                    items=Count(len(parts), "item"),
                    place=line.place,
                )


def _item(line: WeightLine) -> dict[str, Any]:
    quantity = line.quantity or 1.0
    group = likely_group(line)
    guess = "Its group was guessed from its name" if group else "The table does not give its group"
    mistakes = [flag.message.sentences() for flag in check_products(line)]
    return {
        "name": line.name,
        "group": group or "outfit",
        "quantity": quantity,
        "weight_t": float(f"{line.mass.weight_t / quantity:.10g}"),
        **{axis: round(centre, 4) for axis, centre in line.centres.items()},
        "assumed": "" if line.group else guess,
        "note": " ".join([line.note, *mistakes]).strip(),
    }
