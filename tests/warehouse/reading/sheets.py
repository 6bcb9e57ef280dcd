"""Files for the reader's tests, written by libraries other than those that read them."""

import io
from pathlib import Path

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from tests.warehouse.found import assert_fit_for_a_page
from warehouse.errors import InputError
from warehouse.reading import ReadOptions, read_ships

CASES = Path(__file__).parents[1] / "data" / "import_cases"


def read(content, *, designs=False, **options):
    content = content.encode() if isinstance(content, str) else content
    reading = read_ships(content, ReadOptions(**options), name="fleet", designs=designs)
    assert_fit_for_a_page([*reading.errors, *reading.warnings, *reading.columns])
    return reading


def ships(content, **options):
    """The given fields of each ship of a file that has no errors."""
    reading = read(content, **options)
    assert reading.errors == []
    return [{k: v for k, v in ship.items() if v is not None} for ship in reading.ships.drop("row").to_dicts()]


def refusal(content, **options):
    with pytest.raises(InputError) as refused:
        read(content, **options)
    assert_fit_for_a_page(refused.value.problems)
    return refused.value.problems


def _saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx(sheets, merge=(), hidden=(), as_text=False):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet for cell in row if as_text and isinstance(cell.value, str)):
            cell.data_type = "s"
    for cells in merge:
        book.worksheets[0].merge_cells(cells)
    return _saved(book)


def xls(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.write(r, c, value)
    return _saved(book)


def ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow()
            for value in row:
                line.addElement(_ods_cell(value))
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    return _saved(book)


def _ods_cell(value):
    if value is None:
        return table.TableCell()
    if not isinstance(value, str):
        return table.TableCell(valuetype="float", value=value)
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value))
    return cell
