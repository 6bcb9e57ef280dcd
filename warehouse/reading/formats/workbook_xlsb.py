"""xlsb. No library shows both its number formats and its errors, so the few records for them are read here.

Each part is a run of records: a type and a size, both of variable length, and then the data ([MS-XLSB]).
"""

from array import array
from collections.abc import Iterator
from struct import Struct

from warehouse.reading.formats.workbook_package import (
    CalamineBook,
    Package,
    SheetScan,
    check_area,
    has_wide_gaps,
)
from warehouse.reading.formats.workbook_sheet import BUILT_IN_FORMATS, ERROR_CODES, error_text
from warehouse.reading.formats.workbook_units import CellFormat, cell_format

_ROW, _BLANK, _ERROR, _FORMULA_ERROR = 0, 1, 3, 11  # all types between the last two and _BLANK are cells
_NUMBER_FORMAT, _STYLE, _SHEET, _CELL_STYLES_BEGIN, _CELL_STYLES_END = 44, 47, 156, 617, 618
_SHORT, _LONG, _COLUMN_AND_STYLE = Struct("<H"), Struct("<I"), Struct("<IH")


class XlsbBook(CalamineBook):
    def __init__(self, package: Package) -> None:
        super().__init__(package)
        book = package.read(package.main_part)
        self._ids = {}
        for kind, start in _records(book):
            if kind == _SHEET and _LONG.unpack_from(book, start + 8)[0] != 0xFFFFFFFF:
                link, end = _text(book, start + 8)
                self._ids[_text(book, end)[0]] = link
        styles = self.links.get("styles", "xl/styles.bin")
        self._formats = _formats_by_style(package.read(styles)) if styles in package else {}

    def part_of(self, sheet: str) -> str:
        return self.links[self._ids[sheet]]

    def scan(self, part: str) -> SheetScan:
        data, scan = self.package.read(part), SheetScan()
        row, widths, columns = 0, {}, set()
        row_starts, cell_starts = array("I"), array("I")
        for kind, start in _records(data):
            if kind == _ROW:
                (row,) = _LONG.unpack_from(data, start)
                row_starts.append(start)
            elif _BLANK < kind <= _FORMULA_ERROR:
                column, style = _COLUMN_AND_STYLE.unpack_from(data, start)
                widths[row] = column + 1
                columns.add(column)
                cell_starts.append(start)
                if kind in (_ERROR, _FORMULA_ERROR):
                    error = ERROR_CODES.get(data[start + 8], "#VALUE!")
                    scan.errors.setdefault(row, {})[column] = error_text(error, of_formula=kind != _ERROR)
                elif style in self._formats:
                    scan.formats.setdefault(row, []).append((column, self._formats[style]))
        if has_wide_gaps(widths):
            check_area(len(widths), len(columns))
            scan.rows, scan.columns, closed = sorted(widths), sorted(columns), bytearray(data)
            for starts, used in ((row_starts, scan.rows), (cell_starts, scan.columns)):
                new = {old: index for index, old in enumerate(used)}
                for start in starts:
                    _LONG.pack_into(closed, start, new.get(_LONG.unpack_from(data, start)[0], 0))
            scan.closed = bytes(closed)
        return scan


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """The type of each record, and where its data start."""
    at, end = 0, len(data)
    while at < end:
        kind = data[at]
        if kind > 127:
            at += 1
            kind = kind & 127 | data[at] << 7
        size, at, shift = data[at + 1], at + 2, 7
        while size >> shift:  # the highest bit of a byte says that another follows
            size, at, shift = size ^ 1 << shift | data[at] << shift, at + 1, shift + 7
        yield kind, at
        at += size


def _text(data: bytes, start: int) -> tuple[str, int]:
    """The text that starts here, and where it ends."""
    end = start + 4 + 2 * _LONG.unpack_from(data, start)[0]
    return data[start + 4 : end].decode("utf-16-le", errors="replace"), end


def _formats_by_style(data: bytes) -> dict[int, CellFormat]:
    codes, styles = dict(BUILT_IN_FORMATS), list[str]()
    for kind, start in _records(data):
        if kind == _NUMBER_FORMAT:
            codes[_SHORT.unpack_from(data, start)[0]] = _text(data, start + 2)[0]
        elif kind == _CELL_STYLES_BEGIN:  # those before were named styles
            styles.clear()
        elif kind == _STYLE:
            styles.append(codes.get(_SHORT.unpack_from(data, start + 2)[0], ""))
        elif kind == _CELL_STYLES_END:
            break
    return {index: shown_as for index, code in enumerate(styles) if (shown_as := cell_format(code))}
