"""The sheet of items, whose weights, moments and totals are formulas; and the margins on them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from lightship.design.schema import Margins
from lightship.mass import Mass
from lightship.present.blocks import number
from lightship.present.items import group_total, how_found, item_note
from lightship.present.totals import GROUP_LABELS, axes_of, mass_headings
from lightship.render.workbook.sheet import BLANK, Input, Live, Sheet, SheetCell
from lightship.study.results import ItemRow, Study
from lightship.study.totals import with_margins
from warehouse.messages import Message

_QUANTITY, _UNIT, _WEIGHT, _FIRST_CENTRE = 2, 3, 4, 5
# With "LCG" or "KG" in these headings, the sheet could not be read back as a weight table.
_PUBLISHED = ("As published (t)", "As published, from AP (m)", "As published, above base (m)")


class MassCells(NamedTuple):
    """Where a row's weight and centres stand, for other sheets, and what they are."""

    weight: str
    centres: dict[str, str]  # by axis
    row: Mass


def item_widths(study: Study, total: Mass) -> list[float]:
    count, published = len(axes_of(total)), [16] * 3 if study.item_calibration else []
    return [36, 17, 10, 15, 15, *[10] * count, *[14] * count, 62, *published]


def write_items(sheet: Sheet, study: Study, total: Mass) -> MassCells:
    axes, subtotals = axes_of(total), []
    figures = ["Quantity", "Unit weight (t)", "Total weight (t)", *mass_headings(total)[1:]]
    published = _PUBLISHED if study.item_calibration else ()
    right = [*range(2, 2 + len(figures)), *range(3 + len(figures), 6 + len(figures))]
    sheet.header(["Item", "Group", *figures, "Notes", *published], right, frozen=True)
    for group in study.groups:
        first = sheet.line([GROUP_LABELS[group.group], *[""] * (len(figures) + 2)], "heading")
        for index, item in enumerate(study.items):
            if item.group == group.group:
                basis, note = how_found(study, index), item_note(item)
                notes = Message("item_notes", "{basis}. {note}", basis=basis, note=note) if note else basis
                sheet.line([*_item_cells(sheet, item, axes), notes, *_published(item)])
        rows = range(first, sheet.row)  # from the heading, so that a row inserted under it is counted
        cells = _sum_cells(sheet, group, axes, partial(sheet.span, rows=rows))
        subtotals.append(sheet.line([group_total(group.group), *cells], "sum"))
    cells = _sum_cells(sheet, total, axes, lambda column: ",".join(sheet.cell(column, r) for r in subtotals))
    row = sheet.line(["Total lightship, before margins", *cells], "sum")
    return _place(sheet, row, _WEIGHT, axes, total)


def write_margins(sheet: Sheet, total: Mass, margins: Margins, itemised: MassCells | None) -> MassCells:
    """The lightship before and with margins. Without items, the first is an input."""
    axes, after = axes_of(total), with_margins(total, margins)
    sheet.header(["Live calculation", *mass_headings(total, moments=False)], range(1, 2 + len(axes)))
    figures = [total.weight_t, *(getattr(total, axis) for axis in axes)]
    cells: list[SheetCell] = [Input(value) for value in figures]
    if itemised:
        links = [itemised.weight, *itemised.centres.values()]
        cells = [Live(f"={link}", value) for link, value in zip(links, figures, strict=True)]
    before = sheet.line(["Before margins", *cells])
    shares = sheet.line(["Margin (%)", Input(margins.weight_pct), "", Input(margins.kg_pct or 0)])
    shifts = sheet.line(["Margin (m)", "", Input(margins.lcg_m), Input(margins.kg_m or 0)])
    weight, lcg, kg, tcg = (sheet.cell(column, before) for column in range(1, 5))
    formulas = {
        "lcg_m": f"=IF(ISNUMBER({lcg}),{lcg}+{sheet.cell(2, shifts)},{BLANK})",
        "kg_m": f"=IF(ISNUMBER({kg}),{kg}*(1+{sheet.cell(3, shares)}/100)+{sheet.cell(3, shifts)},{BLANK})",
        "tcg_m": f"={tcg}",
    }
    cells = [Live(f"={weight}*(1+{sheet.cell(1, shares)}/100)", after.weight_t)]
    cells += [Live(formulas[axis], getattr(after, axis)) for axis in axes]
    return _place(sheet, sheet.line(["With margins", *cells], "sum"), 1, axes, after)


def write_with_margins(sheet: Sheet, before: MassCells, after: MassCells) -> None:
    """The last lines of the sheet of items, from the margins on the summary."""
    row, blanks = after.row, [""] * 3
    added = Live(f"={after.weight}-{sheet.cell(_WEIGHT, sheet.row - 1)}", row.weight_t - before.row.weight_t)
    sheet.line(["Margin", *blanks, added])
    centres = [Live(f"={link}", getattr(row, axis)) for axis, link in after.centres.items()]
    moments = [_moment(sheet, row, axis, column) for column, axis in enumerate(after.centres, _FIRST_CENTRE)]
    weight = Live(f"={after.weight}", row.weight_t)
    sheet.line(["Total lightship, with margins", *blanks, weight, *centres, *moments, ""], "sum")


def _place(sheet: Sheet, row: int, column: int, axes: Sequence[str], figures: Mass) -> MassCells:
    centres = {axis: sheet.outside(column + offset, row) for offset, axis in enumerate(axes, 1)}
    return MassCells(sheet.outside(column, row), centres, figures)


def _moment_tm(row: Mass, axis: str) -> float | None:
    """What weighs nothing, or has no TCG, has no moment; any other missing centre leaves it unknown."""
    arm_m = getattr(row, axis)
    if arm_m is None:
        return 0.0 if axis == "tcg_m" or not row.weight_t else None
    return row.weight_t * arm_m


def _moment(sheet: Sheet, row: Mass, axis: str, column: int) -> Live:
    weight, arm = sheet.cell(_WEIGHT), sheet.cell(column)
    otherwise = "0" if axis == "tcg_m" else f"IF({weight}=0,0,{BLANK})"
    return Live(f"=IF(ISNUMBER({arm}),{weight}*{arm},{otherwise})", _moment_tm(row, axis), 1)


def _item_cells(sheet: Sheet, item: ItemRow, axes: Sequence[str]) -> list[SheetCell]:
    return [
        item.name,
        GROUP_LABELS[item.group],
        Input(item.quantity, 0 if item.quantity % 1 == 0 else 2),
        Input(item.unit_weight_t),
        Live(f"={sheet.cell(_QUANTITY)}*{sheet.cell(_UNIT)}", item.weight_t),
        *(Input(getattr(item, axis)) for axis in axes),
        *(_moment(sheet, item, axis, column) for column, axis in enumerate(axes, _FIRST_CENTRE)),
    ]


def _published(item: ItemRow) -> list[SheetCell]:
    """Beside a calibrated item. No formula reads them."""
    if (mass := item.uncalibrated) is None:
        return []
    return [number(value, 2) for value in (mass.weight_t, mass.lcg_m, mass.kg_m)]


def _sum_cells(sheet: Sheet, row: Mass, axes: Sequence[str], parts: Callable[[int], str]) -> list[SheetCell]:
    """`parts` gives the cells of a column that are summed. A moment is unknown if any of its parts is."""
    weight, centres, moments = sheet.cell(_WEIGHT), [], []
    for column, axis in enumerate(axes, _FIRST_CENTRE + len(axes)):
        moment, moment_tm = sheet.cell(column), _moment_tm(row, axis)
        centre_m = moment_tm / row.weight_t if moment_tm is not None and row.weight_t else None
        centres.append(Live(f"=IF(AND(ISNUMBER({moment}),{weight}>0),{moment}/{weight},{BLANK})", centre_m))
        complete = f"COUNT({parts(column)})=COUNT({parts(_WEIGHT)})"
        moments.append(Live(f"=IF({complete},SUM({parts(column)}),{BLANK})", moment_tm, 1))
    return ["", "", "", Live(f"=SUM({parts(_WEIGHT)})", row.weight_t), *centres, *moments, ""]
