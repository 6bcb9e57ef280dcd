"""A worksheet written from the top down. A string is always text: only a `Live` cell is a formula."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from lightship.formatting import UNKNOWN
from lightship.present.blocks import Block, Boxes, Bullets, Heading, Line, Number, Paragraph, Table
from warehouse.messages import Phrase, Surface, Text, render

BLANK = f'"{UNKNOWN}"'  # what a formula gives for a figure that is not known

_ACCENT = "#1d4e79"
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 15, "font_color": _ACCENT, "text_wrap": False},
    "section": {"bold": True, "font_size": 12, "font_color": _ACCENT, "text_wrap": False},
    "header": {"bold": True, "font_color": "white", "bg_color": _ACCENT},
    "heading": {"bold": True, "bg_color": "#eef3f8"},
    "lead": {"bold": True},
    "sum": {"bold": True, "top": 1},
    "note": {"font_color": "#56616d"},
}
_TITLES_PT = {"title": 24, "section": 20}
_LINE_PT, _TALLEST_PT = 15, 409


class Input(NamedTuple):
    value: float | None
    decimals: int = 2


class Live(NamedTuple):
    formula: str
    value: float | str | None  # the result, for readers that do not calculate
    decimals: int = 2


SheetCell = Text | Number | Input | Live


class Sheet:
    def __init__(self, book: Workbook, name: str, widths: Sequence[float]) -> None:
        self.name, self.row = name, 0  # the next row, from zero
        self._book, self._widths = book, widths
        self._formats: dict[tuple, Any] = {}
        self._sheet = book.add_worksheet(name)
        for column, width in enumerate(widths):
            self._sheet.set_column(column, column, width)
        self._sheet.hide_gridlines(2)
        self._sheet.set_paper(9)  # A4
        self._sheet.set_landscape()
        self._sheet.set_margins(left=0.4, right=0.4, top=0.6)
        self._sheet.fit_to_pages(1, 0)
        self._sheet.set_footer("&L&A&RPage &P of &N")

    def next_sheet(self, name: str, widths: Sequence[float]) -> "Sheet":
        return Sheet(self._book, name, widths)

    def cell(self, column: int, row: int | None = None) -> str:
        """The address of a cell, by default in the next row."""
        return xl_rowcol_to_cell(self.row if row is None else row, column)

    def span(self, column: int, rows: range) -> str:
        return f"{self.cell(column, rows[0])}:{self.cell(column, rows[-1])}"

    def outside(self, column: int, row: int) -> str:
        """The address of a cell, for another sheet."""
        return f"{self.name}!{xl_rowcol_to_cell(row, column, row_abs=True, col_abs=True)}"

    def skip(self) -> None:
        self.row += 1

    def line(
        self, cells: Sequence[SheetCell], style: str = "plain", right: Iterable[int] = (), indent: int = 0
    ) -> int:
        """Writes a row, and returns its index. `right` are the columns whose text is set flush right."""
        flush = set(right)
        cells = [render(cell, Surface.REPORT) if isinstance(cell, Phrase) else cell for cell in cells]
        for column, cell in enumerate(cells):
            self._write(column, cell, style, column in flush, indent)
        texts = [
            (cell, width) for cell, width in zip(cells, self._widths, strict=False) if isinstance(cell, str)
        ]
        return self._end_row(
            _TITLES_PT.get(style) or max((_height_pt(*text) for text in texts), default=_LINE_PT)
        )

    def header(self, headings: Sequence[Text], right: Iterable[int], *, frozen: bool = False) -> None:
        row = self.line(headings, "header", right)
        if frozen:
            self._sheet.freeze_panes(row + 1, 1)
            self._sheet.repeat_rows(row)

    def words(self, paragraph: Text, style: str = "plain") -> None:
        """A paragraph across the sheet."""
        text = render(paragraph, Surface.REPORT)
        self._sheet.merge_range(self.row, 0, self.row, len(self._widths) - 1, "", self._format(style))
        self._write(0, text, style, right=False)
        self._end_row(_height_pt(text, sum(self._widths)))

    def blocks(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            match block:
                case Heading(text):
                    self.line([text], "section" if self.row else "title")
                case Paragraph(text):
                    self.words(text)
                case Bullets(title, texts):
                    if title:
                        self.line([title], "section")
                    for text in texts:
                        self.words(text)
                    self.skip()
                case Boxes(entries):
                    for label, text in entries:
                        self._labelled(label, text)
                case Table():
                    self._table(block)

    def _labelled(self, label: Text, words: Text) -> None:
        text = render(words, Surface.REPORT)
        self._sheet.merge_range(self.row, 1, self.row, len(self._widths) - 1, "", self._format("plain"))
        self._write(0, render(label, Surface.REPORT), "lead", right=False)
        self._write(1, text, "plain", right=False)
        self._end_row(_height_pt(text, sum(self._widths[1:])))

    def _end_row(self, height_pt: float) -> int:
        """Heights are set here, since not every spreadsheet program fits a row to its wrapped text."""
        self._sheet.set_row(self.row, height_pt)
        self.skip()
        return self.row - 1

    def _table(self, table: Table) -> None:
        right = [index for index, numeric in enumerate(table.numeric) if numeric]
        detailed = any(line.detail for line in table.lines)
        headings = [table.headings[0] or table.title, *table.headings[1:], *(["Details"] if detailed else [])]
        self.skip()
        self.header(headings, right)
        for line in table.lines:
            self.line(_padded(line, len(table.headings), detailed), line.style, indent=line.indent)
        for note in table.notes:
            self.words(note, "note")
        self.skip()

    def _write(self, column: int, cell: SheetCell, style: str, right: bool, indent: int = 0) -> None:
        match cell:
            case Live(formula, value, decimals):
                cell_format = self._format(style, num_format=_digits(decimals), align="right")
                self._sheet.write_formula(
                    self.row, column, formula, cell_format, UNKNOWN if value is None else value
                )
            case Input(value, decimals):
                cell_format = self._format(style, num_format=_digits(decimals), font_color="#0000ff")
                self._sheet.write(self.row, column, value, cell_format)
            case Number(None, text):
                self._write(column, text, style, right=True)
            case Number(value):
                self._sheet.write_number(self.row, column, value, self._format(style, num_format=_like(cell)))
            case str():
                align = {"align": "right"} if right else {"align": "left", "indent": 1 if column else indent}
                self._text(column, cell, self._format(style, **align))

    def _text(self, column: int, text: str, cell_format: Any) -> None:
        if not text:
            self._sheet.write_blank(self.row, column, None, cell_format)
        elif text.startswith("<r>"):  # in one piece, xlsxwriter would take it for markup of its own
            self._sheet.write_rich_string(self.row, column, text[0], text[1], text[2:32_000], cell_format)
        else:
            self._sheet.write_string(self.row, column, text, cell_format)

    def _format(self, style: str, **more: Any) -> Any:
        key = (style, *more.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(
                {"valign": "top", "text_wrap": True} | _STYLES[style] | more
            )
        return self._formats[key]


def _height_pt(text: str, width: float) -> float:
    if len(text) < width and text.isprintable():
        return _LINE_PT + 1
    lines = sum(len(textwrap.wrap(part, int(width) - 1)) for part in text.splitlines())
    return min(_LINE_PT * max(lines, 1) + 1, _TALLEST_PT)


def _padded(line: Line, count: int, detailed: bool) -> list[SheetCell]:
    return [*line.cells, *[""] * (count - len(line.cells)), *([line.detail] if detailed else [])]


def _digits(decimals: int) -> str:
    return "#,##0" + "." * bool(decimals) + "0" * decimals


def _like(number: Number) -> str:
    """The number format that shows a value as its text does."""
    decimals = len(number.text.rstrip(")").partition(".")[2])
    digits = "0" if number.text.isdigit() else _digits(decimals)  # a year has no thousands mark
    return f'"{number.mark} "{digits}' if number.mark else digits
