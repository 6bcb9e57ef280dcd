"""The sheet of items, whose weights, moments and totals are formulas; and the sheet of the weight tree."""

from collections.abc import Callable, Sequence
from functools import partial
from math import fsum
from typing import NamedTuple

from lightship.design.schema import Margins
from lightship.mass import Mass
from lightship.present.blocks import number
from lightship.present.items import LONG_FROM_ITEMS, group_total, how_found, is_plain, item_note
from lightship.present.totals import GROUP_LABELS, axes_of, mass_headings
from lightship.present.tree import node_label, worth_showing
from lightship.render.workbook.sheet import BLANK, Input, Live, Sheet, SheetCell
from lightship.study.item_rows import ItemRow
from lightship.study.results import Study
from lightship.study.totals import with_margins
from warehouse.messages import Message, Text

# With "LCG" or "KG" in these headings, the sheet could not be read back as a weight table.
_PUBLISHED = ("As published (t)", "As published, from AP (m)", "As published, above base (m)")
_CODE_HEADINGS = {"swbs": "SWBS", "sfi": "SFI"}
_OPTIONAL = {  # a column only where some item has the key
    "from_m": "From (m)",
    "to_m": "To (m)",
    "uncertainty_pct": "Uncertainty (per cent)",
    "lcg_uncertainty_m": "LCG uncertainty (m)",
    "kg_uncertainty_m": "KG uncertainty (m)",
    "weighed": "Weighed",
}
_TREE_NOTE = (
    "Each line sums its rows on the sheet of items, which are in the order of their codes. Insert a new item "
    "between two rows of its code. A changed code does not move an item to another subtotal."
)


class MassCells(NamedTuple):
    """Where a row's weight and centres stand, for other sheets, and what they are."""

    weight: str
    centres: dict[str, str]  # by axis
    row: Mass
    column: int  # of the weight


class _Figures(NamedTuple):
    """The columns of a sheet that hold a weight, then its centres, then its moments."""

    sheet: Sheet
    first: int
    axes: Sequence[str]

    def moments(self, row: Mass) -> list[Live]:
        weight, cells = self.sheet.cell(self.first), []
        for column, axis in enumerate(self.axes, self.first + 1):
            arm, otherwise = self.sheet.cell(column), "0" if axis == "tcg_m" else f"IF({weight}=0,0,{BLANK})"
            cells.append(Live(f"=IF(ISNUMBER({arm}),{weight}*{arm},{otherwise})", _moment_tm([row], axis), 1))
        return cells

    def sums(self, total: Mass, rows: Sequence[Mass], parts: Callable[[int], str]) -> list[Live]:
        """`parts` gives the cells that are summed, by their distance from the column of weights.

        A moment is unknown if any of its parts is.
        """
        weight, centres, moments = self.sheet.cell(self.first), [], []
        for offset, axis in enumerate(self.axes, 1 + len(self.axes)):
            moment, moment_tm = self.sheet.cell(self.first + offset), _moment_tm(rows, axis)
            centre_m = moment_tm / total.weight_t if moment_tm is not None and total.weight_t else None
            known = f"IF(ISNUMBER({moment}),{moment}/{weight},{BLANK})"
            centres.append(Live(f"=IF(ROUND({weight},9)=0,{BLANK},{known})", centre_m))
            complete = f"COUNT({parts(offset)})=COUNT({parts(0)})"
            moments.append(Live(f"=IF({complete},SUM({parts(offset)}),{BLANK})", moment_tm, 1))
        return [Live(f"=SUM({parts(0)})", total.weight_t), *centres, *moments]

    def place(self, row: int, figures: Mass) -> MassCells:
        at = partial(self.sheet.outside, row=row)
        centres = {axis: at(column) for column, axis in enumerate(self.axes, self.first + 1)}
        return MassCells(at(self.first), centres, figures, self.first)


def item_widths(study: Study, total: Mass) -> list[float]:
    count, published = len(axes_of(total)), [16] * 3 if study.item_calibration else []
    code, optional = [12] * _has_codes(study), [13] * len(_optional_keys(study))
    return [36, 17, *code, 10, 15, 15, *[10] * count, *[14] * count, *optional, 62, *published]


def write_items(sheet: Sheet, study: Study, total: Mass) -> MassCells:
    """With codes, the items are in the order of the tree, whose subtotals get the next sheet."""
    keys, coded = _optional_keys(study), _has_codes(study)
    code = [_CODE_HEADINGS.get(study.design.weight_tree.numbering or "", "Code")] * coded
    headings: list[Text] = ["Item", "Group", *code, "Quantity", "Unit weight (t)", "Total weight (t)"]
    figures = _Figures(sheet, len(headings) - 1, axes_of(total))
    headings += [*mass_headings(total)[1:], *(_OPTIONAL[key] for key in keys), "Notes"]
    notes_at, published = len(headings) - 1, _PUBLISHED if study.item_calibration else ()
    right = [*range(2 + coded, notes_at), *range(notes_at + 1, notes_at + 4)]
    sheet.header([*headings, *published], right, frozen=True)

    def sum_line(label: Text, mass: Mass, rows: Sequence[Mass], parts: Callable[[int], str]) -> int:
        sums = figures.sums(mass, rows, lambda offset: parts(figures.first + offset))
        return sheet.line([label, *[""] * (figures.first - 1), *sums, *[""] * (len(keys) + 1)], "sum")

    subtotals, row_of = [], {}
    for group in study.tree:
        first = sheet.line([GROUP_LABELS[group.group], *[""] * notes_at], "heading")
        for index in group.items:
            row_of[index] = sheet.line(_item_cells(figures, study, index, coded, keys))
        rows = range(first, sheet.row)  # from the heading, so that a row inserted under it is counted
        members = [study.items[index] for index in group.items]
        subtotals.append(sum_line(group_total(group.group), group, members, partial(sheet.span, rows=rows)))

    def of_groups(column: int) -> str:
        return ",".join(sheet.cell(column, row) for row in subtotals)

    placed = figures.place(sum_line("Total lightship, before margins", total, study.items, of_groups), total)
    if coded:
        _write_tree(figures, study, placed, row_of)
    return placed


def _write_tree(items: _Figures, study: Study, total: MassCells, row_of: dict[int, int]) -> None:
    count = len(items.axes)
    sheet = items.sheet.next_sheet("Tree", [48, 9, 15, *[10] * count, *[14] * count, 10])
    figures = _Figures(sheet, 2, items.axes)
    sheet.header(
        ["Group and code", "Items", *mass_headings(total.row), "Share (%)"],
        range(1, 5 + 2 * count),
        frozen=True,
    )

    def parts(rows: range, offset: int) -> str:
        return f"{items.sheet.name}!{items.sheet.span(items.first + offset, rows)}"

    for node in (node for group in study.tree for node in group.walk() if worth_showing(node)):
        # A group runs from its heading, as it does on the sheet of items.
        rows = range(row_of[node.items[0]] - (not node.level), row_of[node.items[-1]] + 1)
        sums = figures.sums(node, [study.items[index] for index in node.items], partial(parts, rows))
        share = Live(f"=IF({total.weight}=0,0,100*{sheet.cell(2)}/{total.weight})", node.share_pct, 1)
        cells = [node_label(node), Live(f"=COUNT({parts(rows, 0)})", len(node.items), 0), *sums, share]
        sheet.line(cells, "plain" if node.level else "heading", indent=node.level)
    sheet.skip()
    sheet.words(_TREE_NOTE, "note")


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
    return _Figures(sheet, 1, axes).place(sheet.line(["With margins", *cells], "sum"), after)


def write_with_margins(sheet: Sheet, before: MassCells, after: MassCells) -> None:
    """The last lines of the sheet of items, from the margins on the summary."""
    row, blanks = after.row, [""] * (before.column - 1)
    above = sheet.cell(before.column, sheet.row - 1)
    sheet.line(["Margin", *blanks, Live(f"={after.weight}-{above}", row.weight_t - before.row.weight_t)])
    centres = [Live(f"={link}", getattr(row, axis)) for axis, link in after.centres.items()]
    moments = _Figures(sheet, before.column, list(after.centres)).moments(row)
    weight = Live(f"={after.weight}", row.weight_t)
    sheet.line(["Total lightship, with margins", *blanks, weight, *centres, *moments, ""], "sum")


def _has_codes(study: Study) -> bool:
    return any(item.code for item in study.items)


def _optional_keys(study: Study) -> list[str]:
    def is_given(value: object) -> bool:
        return value is not None and value is not False

    return [key for key in _OPTIONAL if any(is_given(getattr(item, key)) for item in study.design.items)]


def _moment_tm(rows: Sequence[Mass], axis: str) -> float | None:
    """What weighs nothing, or has no TCG, has no moment; any other missing centre leaves it unknown."""
    moments = [row.moment_tm(axis) for row in rows if row.weight_t]
    return None if None in moments and axis != "tcg_m" else fsum(filter(None, moments))


def _item_cells(
    figures: _Figures, study: Study, index: int, coded: bool, keys: Sequence[str]
) -> list[SheetCell]:
    item, cell, long = study.items[index], figures.sheet.cell, len(study.items) > LONG_FROM_ITEMS
    given = [getattr(study.design.items[index], key) for key in keys]
    basis, note = "" if long and is_plain(study, index) else how_found(study, index), item_note(item)
    decimals = 3 if long else 2  # a yard counts kilograms
    return [
        item.name,
        GROUP_LABELS[item.group],
        *[item.code] * coded,
        Input(item.quantity, 0 if item.quantity % 1 == 0 else 2),
        Input(item.unit_weight_t, decimals),
        Live(f"={cell(figures.first - 2)}*{cell(figures.first - 1)}", item.weight_t, decimals),
        *(Input(getattr(item, axis)) for axis in figures.axes),
        *figures.moments(item),
        *(
            "yes" if value is True else "" if value is None or value is False else number(value, 2)
            for value in given
        ),
        Message("item_notes", "{basis}. {note}", basis=basis, note=note) if basis and note else note or basis,
        *_published(item),
    ]


def _published(item: ItemRow) -> list[SheetCell]:
    """Beside a calibrated item. No formula reads them."""
    if (mass := item.uncalibrated) is None:
        return []
    return [number(value, 2) for value in (mass.weight_t, mass.lcg_m, mass.kg_m)]
