"""Workbooks with number formats, errors and far cells. Each takes its cells by row and column, from 0."""

import io
import zipfile
from typing import NamedTuple

import openpyxl
import xlwt
from odf import number, opendocument, style, table, text

from tests.warehouse.reading.sheets import _ods_cell, _saved


class Shown(NamedTuple):
    value: float
    unit: str  # the text that the format puts after the figure
    thousands: bool = False  # the format divides by a thousand

    @property
    def code(self):
        return "0%" if self.unit == "%" else f'0.0{"," * self.thousands}" {self.unit}"'


class Failed(NamedTuple):
    error: str | None  # None if the formula was never calculated


def cells_of(rows):
    return {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row) if value is not None}


def edited(content, part, edit):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)) if name == part else old.read(name))
    return file.getvalue()


def xlsx(cells):
    book = openpyxl.Workbook()
    for (row, column), value in cells.items():
        cell = book.active.cell(row + 1, column + 1)
        if isinstance(value, Shown):
            cell.value, cell.number_format = value.value, value.code
        else:
            cell.value = (value.error or "=1+1") if isinstance(value, Failed) else value
    # openpyxl writes either an error or its formula.
    return edited(
        _saved(book), "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"<v>#", b"<f>A1+#REF!*2</f><v>#")
    )


def xls(cells):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    for (row, column), value in cells.items():
        if isinstance(value, Shown):
            sheet.write(row, column, value.value, xlwt.easyxf(num_format_str=value.code))
        elif isinstance(value, Failed) and value.error:
            sheet.row(row).set_cell_error(column, value.error.replace("#N/A", "#N/A!"))
        else:
            sheet.write(row, column, xlwt.Formula("1+1") if isinstance(value, Failed) else value)
    return _saved(book)


def ods(cells):
    book, sheet, next_row = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet"), 0
    for row in sorted({row for row, _ in cells}):
        if row > next_row:
            sheet.addElement(gap := table.TableRow(numberrowsrepeated=row - next_row))
            gap.addElement(table.TableCell(numbercolumnsrepeated=16_384))
        sheet.addElement(line := table.TableRow())
        next_row, next_column = row + 1, 0
        for column in sorted(column for at, column in cells if at == row):
            if column > next_column:
                line.addElement(table.TableCell(numbercolumnsrepeated=column - next_column))
            line.addElement(_styled_cell(book, cells[row, column], f"{row}_{column}"))
            next_column = column + 1
    book.spreadsheet.addElement(sheet)
    return _saved(book)


def ods_style(book, shown, name):
    digits = (number.PercentageStyle if shown.unit == "%" else number.NumberStyle)(name=f"N{name}")
    digits.addElement(number.Number(decimalplaces=1, displayfactor=1000 if shown.thousands else 1))
    digits.addElement(number.Text(text=f" {shown.unit}"))
    book.styles.addElement(digits)
    book.automaticstyles.addElement(
        style.Style(name=f"ce{name}", family="table-cell", datastylename=f"N{name}")
    )
    return f"ce{name}"


def _styled_cell(book, value, name):
    if isinstance(value, Shown):
        kind = "percentage" if value.unit == "%" else "float"
        return table.TableCell(valuetype=kind, value=value.value, stylename=ods_style(book, value, name))
    if not isinstance(value, Failed):
        return _ods_cell(value)
    if not value.error:
        return table.TableCell(formula="of:=1+1")
    cell = table.TableCell(formula="of:=1/0", valuetype="float", value=0)  # as OpenOffice saves it
    cell.addElement(text.P(text=value.error))
    return cell


WRITERS = (xlsx, xls, ods)
