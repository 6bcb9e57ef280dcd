"""xls, the binary format of Excel up to 2003. xlrd shows its number formats and errors."""

import sys
from collections.abc import Iterator
from typing import Any

import xlrd

from warehouse.reading.cell_text import UNCALCULATED, cell_text, row_texts
from warehouse.reading.formats.workbook_sheet import ERROR_CODES, Row, SheetCells, error_text
from warehouse.reading.formats.workbook_units import cell_format

_PLAIN = {xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK, xlrd.XL_CELL_TEXT, xlrd.XL_CELL_NUMBER}
_SAVED_BY_XLWT = b"\x5c\x00\x70\x00None    "  # the record of the user's name


class XlsBook:
    def __init__(self, content: bytes) -> None:
        self._book = book = xlrd.open_workbook(
            file_contents=content,
            logfile=sys.stderr,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # a harmless fault of many exports
        )
        # The public way to tell whether a sheet is hidden would read all of it.
        self.hidden_by_name = dict(zip(book.sheet_names(), map(bool, book._sheet_visibility), strict=False))
        codes = (getattr(book.format_map.get(style.format_key), "format_str", "") for style in book.xf_list)
        self._formats = {i: shown_as for i, code in enumerate(codes) if (shown_as := cell_format(code or ""))}
        # xlwt cannot calculate, and writes empty text as the result of every formula.
        self._uncalculated = _SAVED_BY_XLWT in content

    def sheet(self, name: str) -> SheetCells:
        cells = self._book.sheet_by_name(name)
        self._book.unload_sheet(name)
        sheet = SheetCells(merged=[(column, top, end - 1) for top, end, column, _ in cells.merged_cells])
        sheet.rows = self._rows(cells, sheet)
        return sheet

    def _rows(self, source: Any, sheet: SheetCells) -> Iterator[Row]:
        for row in range(source.nrows):
            values, kinds = source.row_values(row), source.row_types(row)
            cells = row_texts(values)
            if self._formats or not _PLAIN.issuperset(kinds) or (self._uncalculated and "" in values):
                for column, (value, kind) in enumerate(zip(values, kinds, strict=True)):
                    if kind != xlrd.XL_CELL_NUMBER:
                        cells[column] = self._other(value, kind)
                    elif shown_as := self._formats.get(source.cell_xf_index(row, column)):
                        cells[column] = sheet.number(value, shown_as, row, column)
            yield row, cells

    def _other(self, value: Any, kind: int) -> str:
        if kind == xlrd.XL_CELL_TEXT and not value and self._uncalculated:
            return UNCALCULATED
        if kind == xlrd.XL_CELL_ERROR:
            return error_text(ERROR_CODES.get(value, "#VALUE!"), of_formula=True)
        if kind == xlrd.XL_CELL_DATE and 0 <= value < 2_950_000:  # up to the year 9999
            moment = xlrd.xldate_as_datetime(value, self._book.datemode)
            return cell_text(moment if value >= 1 else moment.time())
        return cell_text(bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value)
