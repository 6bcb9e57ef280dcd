"""The rows of a weight table as numbers, not yet separated into items and sums."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from lightship.design.base_types import InvalidTableError
from lightship.design.item_codes import checked_code
from lightship.design.schema import MOST_ITEMS, WeightGroup
from lightship.mass import AXES, Mass
from lightship.study.item_kinds import folded_words
from lightship.weight_table.figures import margin_on, row_figures
from lightship.weight_table.roles import (
    CENTRE_UNCERTAINTIES,
    CODES,
    EXTENT,
    MOMENTS,
    NUMERIC,
    UNCERTAINTIES,
    UNKNOWN,
    WEIGHTS,
    WeightColumn,
)
from lightship.weight_table.sections import Cells, Section, SheetRow, is_figure
from warehouse.messages import Message, Place
from warehouse.reading.cell_text import FAILED_FORMULA, TYPED
from warehouse.reading.grid import shown
from warehouse.reading.notes import TELLING
from warehouse.reading.numbers import NumberFormat, is_placeholder, spreadsheet_error

MOST_ROWS = MOST_ITEMS + 10_000  # with room for headings and subtotals
_YES = {"yes", "y", "x", "true", "1", "si", "sim", "ja", "oui", "weighed", "pesado"}
_FAILED = re.compile(FAILED_FORMULA)


@dataclass(eq=False)
class WeightLine:
    place: Place
    number: int  # of its row
    name: str
    section: Section | None = None  # None for a title or a header
    group_cell: str = ""
    code: str = ""
    note: str = ""
    quantity: float = 1.0
    unit_weight_t: float | None = None  # where it is printed beside the total
    weight_t: float | None = None  # of the whole line
    margin_t: float = 0.0  # that another column adds to it
    centres: dict[str, float] = field(default_factory=dict)  # by axis; the LCG from the table's own origin
    moments: dict[str, float] = field(default_factory=dict)
    more_keys: dict[str, float] = field(default_factory=dict)  # its extent and uncertainties, as an item's
    faults: dict[WeightColumn, Message] = field(default_factory=dict)  # they count only if the row does
    in_pct: bool = False  # its weight is a percentage
    group: WeightGroup | None = None
    is_item: bool = False  # although it has the name of a sum
    stated_item: bool = False  # whatever its name and its figures suggest
    is_nameless: bool = False  # its name was made for it
    kept: bool = False  # by the user, although it is no part of the lightship's sum
    key: str = ""  # by which an option names it

    @property
    def in_table(self) -> bool:
        return self.section is not None

    @property
    def mass(self) -> Mass:
        return Mass(weight_t=self.weight_t or 0.0, **self.centres)

    @property
    def extent(self) -> tuple[float, float] | None:
        """The smaller end first."""
        one, other = self.more_keys.get("from_m"), self.more_keys.get("to_m")
        return None if one is None or other is None else (one, other) if one <= other else (other, one)

    @property
    def label(self) -> Message:
        if self.name:
            return Message("row_name", '"{name}"', name=self.name)
        return Message("unnamed_total", "the total without a name")

    def about(self, message: Message) -> Message:
        """The message, placed at this row."""
        return message.at(self.place).replace(row=self.number)


class _Reader:
    """Reads the rows of one section."""

    def __init__(self, section: Section, numbers: NumberFormat, weight_is_of_one: bool) -> None:
        self.section, self.numbers = section, numbers
        self.bare_weight = "unit_weight" if weight_is_of_one else "total_weight"
        self.numeric = sorted(section.of(*NUMERIC), key=lambda column: column.role in MOMENTS.values())
        self.weights, self.names = section.of(*WEIGHTS), section.of("name")[::-1]
        self.texts = {column.role: column for column in section.of("group", "note", "weighed", *CODES)}
        self.codes = next(iter(section.of(*CODES)), None)
        first = min((column.position for column in self.weights), default=0)
        # An indented name, or the word "Total", may stand in another column.
        self.others = [column for column in section.of(UNKNOWN, "ignore") if column.position < first]

    def line(self, row: SheetRow) -> WeightLine:
        cells, place = row.cells, row.grid.place(row.number)
        figures, faults = row_figures(cells, self.numeric, self.numbers)
        name = self._name(cells)
        if faults and not figures and re.search(TELLING, " ".join(cells)):
            return WeightLine(place, row.number, "")  # a note in several cells, such as "Origin:" and "FP"
        if not name and faults:  # the words of a title or a total may stand where the figures would be
            column = min(faults, key=lambda column: column.position)
            if cells[column.position][:1].isalpha() and (not figures or not any(cells[: column.position])):
                name = cells[column.position]
                del faults[column]
                if not figures and not faults:
                    return WeightLine(place, row.number, name)
        group_cell = self._text(cells, "group")
        line = WeightLine(place, row.number, name or group_cell, self.section, group_cell, faults=faults)
        line.code, line.note = self._code(cells, name, faults), self._text(cells, "note")
        for column in (*self.names, *self.section.of("group", *CODES)):
            if _FAILED.match(cells[column.position]):
                faults[column] = spreadsheet_error(cells[column.position])
        if folded_words(self._text(cells, "weighed")) in _YES:
            line.more_keys["weighed"] = True
        for column in self.weights:
            if column in faults and (pct := re.match(r"(\d+(?:[.,]\d+)?) ?%\0?$", cells[column.position])):
                figures[column.role], line.in_pct = float(pct[1].replace(",", ".")), True
        _fill(line, figures, self.bare_weight)
        return line

    def _text(self, cells: Cells, role: str) -> str:
        return shown(cells[self.texts[role].position]) if role in self.texts else ""

    def _name(self, cells: Cells) -> str:
        named = [cell for column in self.names if (cell := cells[column.position])]
        texts = [cell for cell in named if not is_figure(cell) and not is_placeholder(cell)]
        if not texts:
            others = (cells[column.position] for column in self.others)
            texts = [
                cell for cell in others if cell.upper() != cell.lower() or "∑" in cell or not cell.isascii()
            ]
        code = [cells[self.codes.position]] if self.codes else []
        return " ".join(shown(next(iter(texts or named or code), "")).split())

    def _code(self, cells: Cells, name: str, faults: dict[WeightColumn, Message]) -> str:
        if not self.codes or not (cell := shown(cells[self.codes.position])):
            return ""
        if self.codes.role == "sfi" and cells[self.codes.position].endswith(TYPED) and " " not in cell:
            cell = f"{float(cell):.3f}"  # a spreadsheet stores 601.010 as 601.01
        if self.numbers.decimal == "," and re.fullmatch(r"\d+,\d+", cell):
            cell = cell.replace(",", ".")  # the spreadsheet took the code for a number
        if cell in ("-", "–") or (cell == name and (" " in cell or not re.search(r"\d", cell))):
            return ""  # the words of a heading or of a total may stand in this column
        try:
            return str(checked_code(cell))
        except InvalidTableError as error:
            faults[self.codes] = error.message
            return ""


def read_lines(
    rows: Sequence[SheetRow], numbers: NumberFormat, *, weight_is_of_one: bool
) -> list[WeightLine]:
    sections = dict.fromkeys(row.section for row in rows if row.section)
    readers = {section: _Reader(section, numbers, weight_is_of_one) for section in sections}
    return [readers[row.section].line(row) if row.section else _title(row) for row in rows]


def _title(row: SheetRow) -> WeightLine:
    """Text above the first header may still name a group."""
    text = next((cell for cell in row.cells if cell and not is_figure(cell)), "")
    return WeightLine(row.grid.place(row.number), row.number, " ".join(text.split()))


def _fill(line: WeightLine, figures: dict[str, float], bare_weight: str) -> None:
    if "weight" in figures:
        figures[bare_weight] = figures["weight"]
    _complete_extent(figures)
    quantity, unit_t = figures.get("quantity", 1.0), figures.get("unit_weight")
    if "weight_per_m" in figures and all(key in figures for key in EXTENT):
        unit_t = figures["weight_per_m"] * abs(figures["to_m"] - figures["from_m"])
    weight_t = figures.get("total_weight", None if unit_t is None else quantity * unit_t)
    line.moments = {axis: figures[role] for axis, role in MOMENTS.items() if role in figures}
    if weight_t:
        line.centres = {axis: moment / weight_t for axis, moment in line.moments.items() if moment}
        line.margin_t = margin_on(weight_t, figures, quantity)
    line.centres |= {axis: figures[axis] for axis in AXES if axis in figures}
    line.more_keys |= _more_keys(figures)
    if quantity < 0:  # a removal, which a design gives by its weight
        quantity, unit_t, weight_t = -quantity, unit_t and -abs(unit_t), weight_t and -abs(weight_t)
    line.quantity, line.weight_t = quantity, weight_t
    line.unit_weight_t = unit_t if "total_weight" in figures else None


def _complete_extent(figures: dict[str, float]) -> None:
    if (length_m := figures.get("length_m")) is None or "to_m" in figures:
        return
    if "from_m" not in figures and "lcg_m" in figures:
        figures["from_m"] = figures["lcg_m"] - length_m / 2
    if "from_m" in figures:
        figures["to_m"] = figures["from_m"] + length_m


def _more_keys(figures: Mapping[str, float]) -> dict[str, float]:
    keys = {key: figures[key] for key in (*EXTENT, *CENTRE_UNCERTAINTIES) if key in figures}
    role = next((role for role in UNCERTAINTIES if role in figures), None)
    return keys | ({"uncertainty_pct": figures[role]} if role else {})
