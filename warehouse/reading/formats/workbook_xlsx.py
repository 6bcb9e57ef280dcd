"""xlsx and xlsm. A sheet's XML is searched, not parsed, because parsing it in Python would be far slower."""

import re
from collections.abc import Iterator
from functools import cache
from xml.etree import ElementTree

from warehouse.reading import limits
from warehouse.reading.cell_text import UNCALCULATED, column_letter
from warehouse.reading.formats.workbook_package import (
    CalamineBook,
    Package,
    SheetScan,
    check_area,
    has_wide_gaps,
)
from warehouse.reading.formats.workbook_sheet import BUILT_IN_FORMATS, TooLargeError, error_text
from warehouse.reading.formats.workbook_units import CellFormat, cell_format

_START = b'<c r="'
_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"')
_UNUSUAL_CELL = re.compile(rb'<c(?! r="[A-Z])[\s/>]')
_EMPTY_CELL = re.compile(rb'<c r="[^>]*+(?<=/)>')
_FILLED_COLUMN = re.compile(rb'<c r="([A-Z]{1,3})[^>]*+(?<!/)>')
_TAG = re.compile(rb"<(c|row)((?:\s[^>]*)?/?)>")
_REFERENCE = re.compile(rb'\sr\s*=\s*"([A-Za-z]*)(\d+)"')
_ERROR = re.compile(rb' t="e"[^>]*+(?<!/)>\s*(<f\b[^<]*+(?:</f>)?)?\s*<v>([^<]{1,20})<')
_NO_RESULT = re.compile(rb"<f\b[^<]*+(?:</f>)?\s*(?:<v ?/>|<v></v>)?\s*</c>")
_FORMULA = re.compile(rb"<f[ >/]")
_OTHER_THAN_ZERO = re.compile(rb"<f\b[^<]*+(?:</f>)?\s*<v>(?!0?<)")


class XlsxBook(CalamineBook):
    def __init__(self, package: Package) -> None:
        super().__init__(package)
        book = ElementTree.fromstring(package.read(package.main_part))
        sheets = book.iterfind("{*}sheets/{*}sheet")
        self._ids = {s.get("name"): value for s in sheets for key, value in s.items() if key.endswith("}id")}
        self._calculates_on_opening = any(
            settings.get("fullCalcOnLoad") in ("1", "true") for settings in book.iterfind("{*}calcPr")
        )
        styles = self.links.get("styles", "xl/styles.xml")
        self._formats = _formats_by_style(package.read(styles)) if styles in package else {}

    def part_of(self, sheet: str) -> str:
        return self.links[self._ids[sheet]]

    def scan(self, part: str) -> SheetScan:
        xml, scan = _in_usual_form(self.package.read(part)), SheetScan()
        widths = _widths(xml)
        if has_wide_gaps(widths):
            _close_gaps(xml, sorted(widths), scan)
        for count, (position, text) in enumerate(self._errors(xml)):
            if count > 4 * limits.MOST_FAULTY_CELLS:
                raise TooLargeError
            if cell := _CELL.match(xml, xml.rfind(_START, 0, position)):
                scan.errors.setdefault(int(cell[2]) - 1, {})[_column(cell[1])] = text
        if self._formats:
            self._find_formats(xml, scan)
        return scan

    def _errors(self, xml: bytes) -> Iterator[tuple[int, str]]:
        """A position inside each cell that has an error or no result, and its text."""
        for found in _ERROR.finditer(xml):
            yield found.start(), error_text(found[2].decode(errors="replace"), of_formula=bool(found[1]))
        if not _FORMULA.search(xml):
            return
        # Programs that cannot calculate write 0 for every result, and ask the spreadsheet to do it.
        zeros = self._calculates_on_opening and not _OTHER_THAN_ZERO.search(xml)
        for found in (_FORMULA if zeros else _NO_RESULT).finditer(xml):
            tag = xml[xml.rfind(_START, 0, found.start()) : found.start()]
            if b't="str"' not in tag:  # a formula may rightly give empty text
                yield found.start(), UNCALCULATED

    def _find_formats(self, xml: bytes, scan: SheetScan) -> None:
        style = (
            rb'[^>]*? s="(\d+)"'
            if len(self._formats) > 50
            else rb'[^>]*? s="(%b)"' % b"|".join(self._formats)
        )
        if b"0" in self._formats:  # that of cells without a style
            style = rb'(?:[^>]*? s="(\d+)")?'

        @cache
        def placed(letters: bytes, style: bytes | None) -> tuple[int, CellFormat] | None:
            shown_as = self._formats.get(style or b"0")
            return (_column(letters), shown_as) if shown_as else None

        last, of_row = b"", []
        for found in re.finditer(_CELL.pattern + style, xml):
            letters, row, own = found.groups()
            if cell := placed(letters, own):
                if row != last:
                    last, of_row = row, scan.formats.setdefault(int(row) - 1, [])
                of_row.append(cell)


def _formats_by_style(xml: bytes) -> dict[bytes, CellFormat]:
    styles = ElementTree.fromstring(xml)
    own = styles.iterfind("{*}numFmts/{*}numFmt")
    codes = BUILT_IN_FORMATS | {int(one.get("numFmtId", 0)): one.get("formatCode", "") for one in own}
    return {
        b"%d" % index: shown_as
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (shown_as := cell_format(codes.get(int(style.get("numFmtId", 0)), "")))
    }


@cache
def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters))) - 1


def _in_usual_form(xml: bytes) -> bytes:
    """As Excel writes it: no prefix on the tags, and each cell's reference first. Other programs differ."""
    if prefix := re.search(rb"<(\w+:)worksheet\b", xml[:2000]):
        xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    if not _UNUSUAL_CELL.search(xml):
        return xml
    if xml.count(b"<c") > limits.MOST_CELLS:
        raise TooLargeError
    row, column = 0, -1
    letters = cache(lambda index: column_letter(index).encode())

    def with_reference(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        rest = tag[2].replace(b"'", b'"')
        given = _REFERENCE.search(rest) if b"r" in rest else None
        if tag[1] == b"row":
            row, column = int(given[2]) if given else row + 1, -1
            return tag[0]
        if given:
            row, column = int(given[2]), _column(given[1].upper())
            rest = rest[: given.start()] + rest[given.end() :]
        else:
            column += 1
        return b'<c r="%b%d"%b>' % (letters(column), row, rest)

    return b"".join(_TAG.sub(with_reference, piece) for piece in _pieces(xml))


def _pieces(xml: bytes) -> Iterator[bytes]:
    """Whole rows, about a megabyte at a time: replacing text takes many times its size."""
    start = 0
    while (end := xml.find(b"<row", start + limits.MB)) > 0:
        yield xml[start:end]
        start = end
    yield xml[start:]


def _widths(xml: bytes) -> dict[int, int]:
    """By row, how many columns there are up to its last cell with content."""
    widths, start = {}, 0
    while (end := xml.find(b"</row>", start)) > 0:
        last = xml.rfind(b"</c>", start, end)
        if last > 0 and (cell := _CELL.match(xml, xml.rfind(_START, start, last))):
            widths[int(cell[2]) - 1] = _column(cell[1]) + 1
        start = end + 1
    return widths


def _close_gaps(xml: bytes, rows: list[int], scan: SheetScan) -> None:
    used = {letters for piece in _pieces(xml) for letters in _FILLED_COLUMN.findall(piece)}
    columns = sorted(map(_column, used))
    check_area(len(rows), len(columns))
    if (rows[-1] + 1) * (columns[-1] + 1) < 1.05 * len(rows) * len(columns):
        return
    new_row = {b"%d" % (row + 1): b'%d"' % number for number, row in enumerate(rows, 1)}
    new_column = {
        letters: _START + column_letter(index).encode()
        for index, letters in enumerate(sorted(used, key=_column))
    }
    scan.rows, scan.columns = rows, columns
    scan.closed = b"".join(
        _CELL.sub(lambda cell: new_column[cell[1]] + new_row[cell[2]], _EMPTY_CELL.sub(b"", piece))
        for piece in _pieces(xml)
    )
