"""What follows from cells that cannot be read: a refusal, or only the loss of a minor figure."""

from collections import Counter
from collections.abc import Iterator, Sequence

from lightship.design.item_codes import Numbering, numbering_problem
from lightship.weight_table.doubts import Doubts, choose_role, row_advice
from lightship.weight_table.labels import is_margin
from lightship.weight_table.lines import WeightLine
from lightship.weight_table.outline import Outline
from lightship.weight_table.roles import CODES, EXTENT, MOMENTS, UNCERTAINTIES, WEIGHTS, WeightColumn
from lightship.weight_table.scales import choose_origin
from lightship.weight_table.sections import Section, is_figure
from warehouse.messages import Message, Place
from warehouse.reading.cell_text import TYPED
from warehouse.reading.formats.workbook_units import other_units_in_cells
from warehouse.reading.notes import noted_origin
from warehouse.reading.options import IGNORE
from warehouse.units import find_unit

_MAJOR = ("name", "group", "quantity", *WEIGHTS, "lcg_m", "kg_m")
# A wrong cell among good ones is a typing mistake that the user must see, for it changes the study.
_CHECKED = (*CODES, *EXTENT, "length_m", *UNCERTAINTIES, "margin", "margin_pct", "weight_with_margin")


def is_minor(section: Section, column: WeightColumn) -> bool:
    """Whether the table still gives its weight and centres without this column."""
    if column.role in (*EXTENT, "length_m"):
        return bool(section.of("lcg_m")) and not section.of("weight_per_m")
    if column.role in ("lcg_moment", "kg_moment"):
        return any(section.of(axis) for axis, moment in MOMENTS.items() if moment == column.role)
    return column.role not in _MAJOR


def drop_doubtful_columns(lines: Sequence[WeightLine], numbering: Numbering | None, doubts: Doubts) -> bool:
    """Leaves out each minor column of which most cells are wrong. Whether there was one."""
    for line in lines:
        if line.code and line.section and (problem := numbering_problem(line.code, numbering)):
            line.faults[line.section.of(*CODES)[0]] = problem
    counts = Counter((line.section, column) for line in lines for column in line.faults)
    dropped = False
    for (section, column), count in counts.items():
        if section and is_minor(section, column) and 2 * count > len(column.cells):
            line = next(line for line in lines if column in line.faults)
            template = (
                "The column is left out, because most of its cells cannot be read. In row {number}: {first}"
            )
            first, place = line.faults[column].replace(fix=None), section.grid.place(None, column.header)
            doubts.remarks.append(
                Message("column_left_out", template, number=line.number, first=first, place=place)
            )
            for one in section.of(*EXTENT, "length_m") if column.role in EXTENT else [column]:
                one.role, one.unit, one.origin = IGNORE, "", ""
            dropped = True
    return dropped


def report_faults(lines: Sequence[WeightLine], outline: Outline, doubts: Doubts) -> None:
    sums, end = {line for line, _ in outline.sums}, 0
    for index, line in enumerate(lines):
        if not (line.faults and line.section) or (line.in_pct and is_margin(line)) or index < end:
            continue
        if _is_a_header(line):
            end = next(
                (i for i in range(index, len(lines)) if lines[i].section is not line.section), len(lines)
            )
            rows = f"{line.number}-{lines[end - 1].number}"
            template = "This row has words in place of figures, like the header of another table."
            fix = row_advice("these rows are no items", [rows], IGNORE)
            doubts.errors.append(line.about(Message("other_table", template, fix=fix, rows=(line.number,))))
            continue
        for column, fault in line.faults.items():
            fault = line.about(fault.replace(place=Place(header=column.header)))
            if line in sums or (is_minor(line.section, column) and column.role not in _CHECKED):
                template = "{fault} The cell is left out."
                first, cell = fault.replace(place=""), fault.values.get("cell")
                doubts.remarks.append(
                    Message(
                        "cell_left_out", template, fault=first, cell=cell, place=fault.place, row=fault.row
                    )
                )
            else:
                doubts.errors.append(_with_advice(fault, line, column))


def _is_a_header(line: WeightLine) -> bool:
    cells = [
        fault.values.get("cell", "")
        for column, fault in line.faults.items()
        if fault.code != "spreadsheet_error"
    ]
    words = {cell for cell in cells if cell[:1].isalpha()}
    return (
        line.weight_t is None
        and not line.centres
        and len(words) > 1
        and any(c.role in WEIGHTS for c in line.faults)
    )


def _with_advice(fault: Message, line: WeightLine, column: WeightColumn) -> Message:
    if line.section and is_minor(line.section, column):
        without = Message(
            "or_ignore", "To read the table without this column:", fix=choose_role(column, IGNORE)
        )
        return fault.replace(fix=fault.fix.replace(fix=without) if fault.fix else without)
    if column.role in WEIGHTS and not fault.fix and fault.code == "not_a_number":
        return fault.replace(fix=row_advice("the row is no item", [line.key], IGNORE))
    return fault


def column_doubts(section: Section, items: Sequence[WeightLine], doubts: Doubts) -> None:
    """What only the figures of a whole column show."""
    for column in section.columns:
        place = section.grid.place(None, column.header)
        unit = find_unit(column.unit, "t") or find_unit(column.unit, "m") if column.unit else None
        if not column.units_in:
            doubts.remarks += (
                one.replace(place=place) for one in other_units_in_cells(unit, column.cell_units)
            )
        if column.role == "uncertainty" and _may_be_fractions(column, items):
            template = "Every figure is below 1, so they may be fractions or percentages."
            fix = choose_role(column, "uncertainty_fraction", "uncertainty_pct")
            doubts.errors.append(Message("fraction_or_percent", template, place=place, fix=fix))
        if column.role in CODES[:2] and any(cell.endswith(TYPED) for cell in column.cells):
            template = (
                "Codes are stored as decimal numbers, in which 1.1 and 1.10 are the same. If the codes end "
                "in zeros, store the column as text."
            )
            doubts.remarks.append(Message("codes_as_numbers", template, place=place))
    doubts.errors += _without_length(section)
    doubts.remarks += _origins_in_remarks(section, items)


def _origins_in_remarks(section: Section, items: Sequence[WeightLine]) -> Iterator[Message]:
    for column in (column for column in section.of("lcg_m") if not column.origin):
        for line in items:
            if line.note and (note := noted_origin([line.note])):
                template = 'Its remark says "{note}", but every LCG is read from the aft perpendicular.'
                fix = choose_origin(column, note.meaning)
                yield line.about(Message("origin_in_remark", template, note=note.words, fix=fix))


def _may_be_fractions(column: WeightColumn, items: Sequence[WeightLine]) -> bool:
    """A spreadsheet shows 0.05 as 5 %."""
    if not 0 < max((line.more_keys.get("uncertainty_pct", 0) for line in items), default=0) < 1:
        return False
    stored = any(cell.endswith(TYPED) for cell in column.cells)
    return not any("%" in cell for cell in column.cells) and (stored or "%" not in column.text)


def _without_length(section: Section) -> Iterator[Message]:
    for column in section.of("weight_per_m"):
        if not section.of("length_m", "to_m") and any(map(is_figure, column.cells)):
            template = "A weight per metre needs the extent of each row. Add two columns, From and To."
            yield Message("rate_without_extent", template, place=section.grid.place(None, column.header))
