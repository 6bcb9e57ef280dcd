"""A weight table, from a CSV file or a workbook, as the items of a design."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lightship.design.extents import centre_problem, extent_problem
from lightship.design.item_codes import Numbering, numbering_problem
from lightship.design.labels import key_term
from lightship.design.numberings import group_of_code
from lightship.design.schema import Design
from lightship.design.validation import design_from_dict
from lightship.flags import Flag
from lightship.mass import AXES
from lightship.weight_table.checks import check_margin, check_products, check_sum, weight_of
from lightship.weight_table.columns import CODES, EXTENT, WeightColumn, checked_roles
from lightship.weight_table.lines import MOST_ROWS, RawRow, WeightLine, raw_rows, read_lines, settle_numbers
from lightship.weight_table.outline import Outline, group_in, likely_group, outline_of
from warehouse.errors import InputError
from warehouse.messages import Count, Message, Place
from warehouse.reading import ReadOptions
from warehouse.reading.cell_text import TYPED
from warehouse.reading.files import read_grids
from warehouse.reading.grid import Grid
from warehouse.reading.numbers import NumberFormat

_MOST_ALIKE = 30
_OWN_WORKBOOK = {"Summary", "Items", "Particulars"}  # some sheets of Lightship's report
# The design that a table goes into when no ship is given.
UNTYPED = {"ship_type": "other", "assumed": {"ship_type": "The table does not give the ship type"}}


@dataclass(frozen=True)
class WeightTable:
    items: list[dict[str, Any]]  # as in a design file
    margin_pct: float | None  # of the items' weight, where the table has a row for a margin
    columns: list[Message]  # how each was understood
    remarks: list[Message]  # rows that are not items, and groups that were guessed
    flags: list[Flag]  # printed moments and sums that do not follow from the rows
    weight_tree: dict[str, Any] = field(default_factory=dict)  # as in a design file

    def added_to(self, design: Design, *, replace: bool = False) -> Design:
        """The design with these items after its own, or in their place. Its own weight margin is kept."""
        data = design.to_dict()
        margin = {"weight_pct": self.margin_pct} if self.margin_pct else {}
        data["margins"] = margin | data.get("margins", {})
        data["items"] = [*([] if replace else data.get("items", [])), *self.items]
        own = data.get("weight_tree", {})
        first, last = (own, self.weight_tree) if replace else (self.weight_tree, own)
        data["weight_tree"] = first | last | {"names": first.get("names", {}) | last.get("names", {})}
        return design_from_dict(data, design.source)


def read_weight_table(
    source: Path | bytes, options: ReadOptions | None = None, *, name: str | None = None
) -> WeightTable:
    """Of the options, it uses the sheet, encoding, decimal mark, and columns (by columns.ROLES)."""
    options = options or ReadOptions()
    grids = read_grids(source, name=name, sheet=options.sheet, encoding=options.encoding)
    if {grid.sheet for grid in grids} >= _OWN_WORKBOOK:
        grids = [grid for grid in grids if grid.sheet == "Items"]
    rows = _rows([grid for grid in grids if not grid.hidden] or grids, checked_roles(options.columns))
    numbering = _numbering(rows)
    outline, flags = _read(rows, settle_numbers(rows, options.decimal), numbering)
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
    _check_fractions(rows, outline.items)
    if problems := [found.at(line.place) for line in outline.items if (found := _problem(line, numbering))]:
        raise InputError(problems)
    remarks += _code_remarks(rows, outline.items, numbering)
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
        columns=list(dict.fromkeys(column.explanation for column in _columns(rows))),
        remarks=_few_of_each(remarks),
        flags=[Flag(message) for message in _few_of_each([flag.message for flag in flags])],
        weight_tree={"names": outline.node_names} | ({"numbering": numbering} if numbering else {}),
    )


def _columns(rows: Sequence[RawRow]) -> list[WeightColumn]:
    headers = {id(row.columns): row.columns for row in rows}  # the rows under a header share its list
    return [column for columns in headers.values() for column in columns]


def _numbering(rows: Sequence[RawRow]) -> Numbering | None:
    roles = {column.role for column in _columns(rows)}
    return "swbs" if "swbs" in roles else "sfi" if "sfi" in roles else None


def _few_of_each(messages: Sequence[Message]) -> list[Message]:
    """A long table may have the same remark for thousands of rows."""
    by_code: dict[str, list[Message]] = {}
    for message in messages:
        by_code.setdefault(message.code, []).append(message)
    left_out = {id(message) for alike in by_code.values() for message in alike[_MOST_ALIKE:]}
    return [message for message in messages if id(message) not in left_out] + [
        Message(
            code,
            "{count:,} more rows have a remark like this one: {example}",
            count=len(alike) - _MOST_ALIKE,
            example=alike[0],
        )
        for code, alike in by_code.items()
        if len(alike) > _MOST_ALIKE
    ]


def _problem(line: WeightLine, numbering: Numbering | None) -> Message | None:
    from_m, to_m = (line.more_keys.get(key) for key in EXTENT)
    problem = numbering_problem(line.code, numbering) or extent_problem(from_m, to_m)
    if problem or from_m is None or to_m is None or "lcg_m" not in line.centres:
        return problem and problem.at(line.label)
    problem = centre_problem(line.centres["lcg_m"], from_m, to_m)
    return problem and problem.at(line.label)


def _check_fractions(rows: Sequence[RawRow], items: Sequence[WeightLine]) -> None:
    """A spreadsheet shows 0.05 as 5 %."""
    cells = [row.cells["uncertainty"] for row in rows if "uncertainty" in row.cells]
    if not cells or not 0 < max(line.more_keys.get("uncertainty_pct", 0) for line in items) < 1:
        return
    header = next(column.header for column in _columns(rows) if column.role == "uncertainty")
    if any("%" in cell for cell in cells) or ("%" in header and not any(c.endswith(TYPED) for c in cells)):
        return
    fix = Message(
        "choose_uncertainty_meaning",
        'Give --column "{header}=uncertainty_fraction" or --column "{header}=uncertainty_pct".',
        on_page="Choose its meaning in the reading options.",
        header=header,
    )
    template = "Every figure is below 1, so they may be fractions or percentages."
    raise InputError(
        Message("fraction_or_percent", template, place=rows[0].grid.place(None, header), fix=fix)
    )


def _code_remarks(
    rows: Sequence[RawRow], items: Sequence[WeightLine], numbering: Numbering | None
) -> Iterator[Message]:
    stored = (row for row in rows for role in CODES if row.cells.get(role, "").endswith(TYPED))
    if numbering != "sfi" and (row := next(stored, None)):
        yield Message(
            "codes_as_numbers",
            "This code is stored as a decimal number, in which 1.1 and 1.10 are the same. If the codes end "
            "in zeros, store the column as text.",
            place=row.grid.place(row.number),
        )
    if count := sum(bool(not line.group_cell and group_of_code(line.code, numbering)) for line in items):
        yield Message(
            "groups_from_codes", "For {items}, the group follows from the code.", items=Count(count, "item")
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


def _read(
    rows: Sequence[RawRow], numbers: NumberFormat, numbering: Numbering | None
) -> tuple[Outline, list[Flag]]:
    """A bare "Weight" beside a quantity may be of one or of all: the printed moments and sums decide."""
    whole = _checked(read_lines(rows, numbers, weight_is_of_one=False), numbering)
    doubtful = [row for row in rows if "weight" in row.cells and "quantity" in row.cells]
    if not doubtful or all(line.quantity == 1 for line in whole[0].items):
        return whole
    each = _checked(read_lines(rows, numbers, weight_is_of_one=True), numbering)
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


def _checked(lines: Sequence[WeightLine], numbering: Numbering | None) -> tuple[Outline, list[Flag]]:
    outline = outline_of(lines, numbering)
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
            if axis in line.centres and not any(_has_centre(part, axis) for part in parts):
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


def _has_centre(line: WeightLine, axis: str) -> bool:
    return axis in line.centres or (axis == "lcg_m" and "from_m" in line.more_keys)


def _item(line: WeightLine) -> dict[str, Any]:
    quantity = line.quantity or 1.0
    group = likely_group(line)
    guess = "Its group was guessed from its name" if group else "The table does not give its group"
    mistakes = [flag.message.sentences() for flag in check_products(line)]
    return {
        "name": line.name,
        "group": group or "outfit",
        **({"code": line.code} if line.code else {}),
        "quantity": quantity,
        "weight_t": float(f"{line.mass.weight_t / quantity:.10g}"),
        **{axis: round(centre, 4) for axis, centre in line.centres.items()},
        **{key: value if value is True else round(value, 4) for key, value in line.more_keys.items()},
        "assumed": "" if line.group else guess,
        "note": " ".join([line.note, *mistakes]).strip(),
    }
