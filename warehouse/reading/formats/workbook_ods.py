"""ods. It is read row by row, so that a million repeated empty rows cost nothing."""

import re
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element, iterparse, parse

from warehouse.reading import limits
from warehouse.reading.cell_text import UNCALCULATED, cell_text
from warehouse.reading.formats.workbook_package import Package
from warehouse.reading.formats.workbook_sheet import Row, SheetCells, TooLargeError, error_text
from warehouse.reading.formats.workbook_units import CellFormat, cell_format

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_ROW, _COLUMN, _SHEET = f"{_TABLE}table-row", f"{_TABLE}table-column", f"{_TABLE}table"
_PARTS = {_ROW, _COLUMN, _SHEET, f"{_OFFICE}automatic-styles"}
_KIND, _VALUE, _STRING = f"{_OFFICE}value-type", f"{_OFFICE}value", f"{_OFFICE}string-value"
_REPEATS, _SPAN = f"{_TABLE}number-columns-repeated", f"{_TABLE}number-rows-spanned"
_FORMULA, _OWN_STYLE = f"{_TABLE}formula", f"{_TABLE}style-name"
_DEFAULT_STYLE, _PARAGRAPH = f"{_TABLE}default-cell-style-name", f"{_TEXT}p"
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_ERROR = re.compile(r"#[¡¿]?[A-Z][A-Z/0]+[!?]?|Err:\d{3}")
_SHEET_COLUMNS = 16_384


class OdsBook:
    def __init__(self, package: Package) -> None:
        self.hidden_by_name: dict[str, bool] = {}
        self._sheets: dict[str, SheetCells] = {}
        styles = _Styles()
        if "styles.xml" in package:
            styles.add(parse(package.open("styles.xml")).getroot())
        reader, cells = _SheetReader(styles), 0
        for _, element in iterparse(package.open("content.xml")):
            if (tag := element.tag) not in _PARTS:
                continue
            if tag == _ROW:
                cells += reader.add_row(element)
                if cells > 2 * limits.MOST_CELLS:
                    raise TooLargeError
            elif tag == _COLUMN:
                reader.add_column(element)
            elif tag == _SHEET:
                if name := element.get(f"{_TABLE}name"):
                    self._sheets[name] = reader.sheet
                    self.hidden_by_name[name] = element.get(_OWN_STYLE) in styles.hidden
                reader = _SheetReader(styles)
            else:
                styles.add(element)
            element.clear()

    def sheet(self, name: str) -> SheetCells:
        return self._sheets.pop(name)


class _Styles:
    def __init__(self) -> None:
        self.formats: dict[str | None, CellFormat] = {}  # by the name of a cell's style
        self.hidden: set[str] = set()  # the styles of hidden sheets
        self._codes: dict[str | None, str] = {}  # by the name of a cell's style
        self._numbers: dict[str | None, Element] = {}

    def add(self, root: Element) -> None:
        self._numbers |= {one.get(f"{_STYLE}name"): one for one in root.iterfind(f".//{_NUMBER}*")}
        styles = {style.get(f"{_STYLE}name", ""): style for style in root.iter(f"{_STYLE}style")}
        for name, style in styles.items():
            if any(part.get(f"{_TABLE}display") == "false" for part in style):
                self.hidden.add(name)
            if (number := self._numbers.get(style.get(f"{_STYLE}data-style-name"))) is not None:
                self._codes[name] = self._code(number)
        for name in styles:
            owner = name
            for _ in range(20):  # a style inherits its format
                if owner not in self._codes and owner in styles:
                    owner = styles[owner].get(f"{_STYLE}parent-style-name", "")
            if shown_as := cell_format(self._codes.setdefault(name, self._codes.get(owner, ""))):
                self.formats[name] = shown_as

    def _code(self, number: Element) -> str:
        """The format as Excel would write it, as far as it bears on the unit."""
        sections = [
            _condition(case) + _section(own)
            for case in number.iter(f"{_STYLE}map")
            if (own := self._numbers.get(case.get(f"{_STYLE}apply-style-name"))) is not None
        ]
        return ";".join([*sections, _section(number)])


def _condition(case: Element) -> str:
    return "[" + case.get(f"{_STYLE}condition", "").removeprefix("value()").replace("!=", "<>") + "]"


def _section(number: Element) -> str:
    code = "@" if number.tag == f"{_NUMBER}text-style" else ""
    for part in number:
        kind, text = part.tag.removeprefix(_NUMBER), part.text or ""
        if kind in ("number", "scientific-number", "fraction"):
            inner = "".join(f'"{embedded.text}"0' for embedded in part)
            factor = float(part.get(f"{_NUMBER}display-factor", 1))
            code += f"0{inner}" + "," * (len(f"{factor:.0f}") // 3)
        elif kind == "currency-symbol":
            code += "[$¤]"
        elif kind == "text":
            code += '"' + text.replace('"', '"\\""') + '"'
    return code + "%" * (number.tag == f"{_NUMBER}percentage-style")


class _SheetReader:
    def __init__(self, styles: _Styles) -> None:
        self._formats = styles.formats
        self._column_styles: list[str | None] = []
        self._rows: list[tuple[int, int, list[str]]] = []  # the first row, how many, and their cells
        self._row = 0
        self.sheet = SheetCells(self._each_row())

    def _each_row(self) -> Iterator[Row]:
        return (
            (row, list(cells)) for first, count, cells in self._rows for row in range(first, first + count)
        )

    def add_column(self, column: Element) -> None:
        count = min(int(column.get(_REPEATS, 1)), _SHEET_COLUMNS - len(self._column_styles))
        self._column_styles += [column.get(_DEFAULT_STYLE)] * count

    def add_row(self, row: Element) -> int:
        """Returns how many cells are kept for it."""
        cells: list[str] = []
        column = 0
        for cell in row:
            get = cell.get
            count = int(repeats) if (repeats := get(_REPEATS)) else 1
            if text := self._cell(cell, row, column):
                if column + count > _SHEET_COLUMNS:
                    raise TooLargeError
                if column > len(cells):
                    cells += [""] * (column - len(cells))
                cells.append(text)
                if count > 1:  # each column may have a format of its own
                    others = range(column + 1, column + count)
                    cells += [self._cell(cell, row, at) if self._formats else text for at in others]
                if span := get(_SPAN):
                    self.sheet.merged.append((column, self._row, self._row + int(span) - 1))
            column += count
        count = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        if cells:
            self._rows.append((self._row, count, cells))
        self._row += count
        return len(cells)

    def _cell(self, cell: Element, row: Element, column: int) -> str:
        kind, value = cell.get(_KIND), cell.get(_VALUE)
        if cell.get(_FORMULA) or kind == "error":
            if _ERROR.fullmatch(shown := _paragraphs(cell)):  # its value may be 0 all the same
                return error_text(shown, of_formula=bool(cell.get(_FORMULA)))
            if not len(cell) and not any(key.endswith("value") for key in cell.attrib):
                return UNCALCULATED
        if value and kind != "string":
            shown_as = self._format(cell, row, column) if self._formats else None
            if kind == "percentage":
                shown_as = shown_as or cell_format("0%")
            number = float(value)
            return self.sheet.number(number, shown_as, self._row, column) if shown_as else cell_text(number)
        if kind == "date" and (date := cell.get(f"{_OFFICE}date-value")):
            return _date(date)
        if kind == "boolean":
            return str(cell.get(f"{_OFFICE}boolean-value", "").lower() == "true")
        return cell.get(_STRING) or (_paragraphs(cell) if len(cell) else "")

    def _format(self, cell: Element, row: Element, column: int) -> CellFormat | None:
        of_column = self._column_styles[column] if column < len(self._column_styles) else None
        return self._formats.get(cell.get(_OWN_STYLE) or row.get(_DEFAULT_STYLE) or of_column)


def _date(text: str) -> str:
    try:
        return cell_text(datetime.fromisoformat(text))
    except ValueError:
        return text


def _paragraphs(cell: Element) -> str:
    """A cell's text, without its comment."""
    return "\n".join([_words(part) if len(part) else part.text or "" for part in cell.findall(_PARAGRAPH)])


def _words(element: Element) -> str:
    if element.tag in _SPACES:
        return _SPACES[element.tag] * min(int(element.get(f"{_TEXT}c", 1)), 100)
    parts = ((_words(part) if part.tag.startswith(_TEXT) else "") + (part.tail or "") for part in element)
    return (element.text or "") + "".join(parts)
