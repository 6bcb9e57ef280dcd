"""Failed formulas and stray cells, in every format of workbook."""

import io
import re
import struct
from pathlib import Path

import pytest
import xlsxwriter
from odf import office, opendocument, table, text

from tests.warehouse.found import found
from tests.warehouse.reading.sheets import _ods_cell, _saved, read, ships
from tests.warehouse.workbooks.writers import WRITERS, Failed, Shown, cells_of, edited, ods, xls, xlsx
from warehouse.reading.files import read_grids
from warehouse.reading.grid import shown

HEADER = ["name", "type", "lpp_m"]
SHEET = "xl/worksheets/sheet1.xml"


def rows_of(content):
    return {number: [shown(cell) for cell in cells] for number, cells in read_grids(content)[0].rows()}


@pytest.mark.parametrize("write", WRITERS)
def test_a_failed_formula_is_an_error(write):
    failures = ["#DIV/0!", "#REF!", "#N/A", None]
    rows = [HEADER, ["Eo", "tug", 30], *([f"S{i}", "tug", Failed(one)] for i, one in enumerate(failures))]
    content = write(cells_of([*rows, [Failed("#NUM!"), "tug", 31]]))
    lengths = [cells[2] for cells in rows_of(content).values()]
    assert lengths[2:6] == ["#DIV/0!", "#REF!", "#N/A from a formula", "#UNCALCULATED!"]
    reading = read(content)
    assert reading.ships["name"].to_list() == ["Eo"]
    assert found(reading.errors, "spreadsheet_error", cell="#NUM!")
    assert found(reading.errors, "uncalculated_formula")


def test_a_last_row_of_nothing_but_formulas_is_not_lost():
    assert rows_of(xlsx(cells_of([HEADER, [], [Failed(None)] * 3])))[3] == ["#UNCALCULATED!"] * 3


@pytest.mark.parametrize(("results", "read_as"), [((0, 0), ["#UNCALCULATED!"] * 2), ((0, 2), ["0", "2"])])
def test_zeros_that_stand_for_results_are_not_read(results, read_as):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for column, result in enumerate(results):
            sheet.write_formula(0, column, f"={column}*2", None, result)
    assert rows_of(file.getvalue()) == {1: read_as}


@pytest.mark.parametrize(
    "edit",
    [
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: re.sub(rb'<c (r="\w+")([^>/]*)', rb"<c\2 \1", xml),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    ],
    ids=["no references", "reference last", "prefix"],
)
def test_xlsx_as_other_programs_write_it(edit):
    content = edited(xlsx(cells_of([HEADER, ["Sil", Failed("#REF!"), Shown(100, "ft")]])), SHEET, edit)
    assert rows_of(content) == {1: HEADER, 2: ["Sil", "#REF!", "100 ft"]}


def test_xlsb():
    """The file was written by pyxlsbwriter, which cannot write what is put into it here, by [MS-XLSB]."""

    def edit_cells(data):
        lpp, beam = (b"\x05\x10" + struct.pack("<IId", *cell) for cell in ((2, 0, 100.5), (3, 0, 30.25)))
        data = data.replace(lpp, b"\x05\x10" + struct.pack("<IId", 2, 2, 100.5))  # the style of a date
        data = data.replace(beam, b"\x0b\x13" + struct.pack("<IIB10x", 3, 0, 7))
        stray = b"\x00\x19" + struct.pack("<I21x", 1_048_575) + b"\x05\x10" + struct.pack("<IId", 78, 0, 5)
        return data.replace(b"\x92\x01\x00", stray + b"\x92\x01\x00")

    date, feet = (code.encode("utf-16-le") for code in ("\x0c\0yyyy\\-mm\\-dd", '\x0c\0#,##0.0" ft"'))
    content = (Path(__file__).parents[1] / "data" / "workbooks" / "two_tugs.xlsb").read_bytes()
    content = edited(content, "xl/styles.bin", lambda data: data.replace(date, feet))
    (grid,) = read_grids(edited(content, "xl/worksheets/sheet1.bin", edit_cells))
    assert [shown(cell) for cell in grid.cells.row(1)[:4]] == ["Sil", "tug", "100.5 ft", "#DIV/0!"]
    assert found(grid.warnings, "cell_with_text", cell="CA1048576", text="5")


@pytest.mark.parametrize(
    ("write", "place", "name"),
    [
        (xlsx, (1_048_575, 16_383), "XFD1048576"),
        (xlsx, (1, 16_383), "XFD2"),
        (xlsx, (1_048_575, 2), "C1048576"),
        (ods, (1_048_575, 16_383), "XFD1048576"),
        (xls, (65_535, 255), "IV65536"),
    ],
)
def test_a_stray_cell_is_named_and_left_out(write, place, name):
    reading = read(write(cells_of([HEADER, ["Sil", "tug", Shown(100, "ft")]]) | {place: "x y"}))
    assert reading.ships.select("row", "name", "lpp_m").rows() == [(2, "Sil", 30.48)]
    assert found(reading.warnings, "cell_with_text", cell=name, text="x y") and not reading.errors


def test_far_ships_and_far_columns_are_no_stray_cells():
    cells = cells_of([HEADER, ["Sil", "tug", 30]]) | {(0, 200): "beam_m", (1, 200): 11}
    cells |= {(900_000, 0): "Eo", (900_000, 1): "tug", (900_000, 2): Shown(100, "ft")}
    reading = read(xlsx(cells))
    assert reading.ships.select("row", "lpp_m", "beam_m").rows() == [(2, 30, 11), (900_001, 30.48, None)]
    assert not found(reading.warnings, "stray_cells")


def test_a_table_that_starts_far_from_the_corner():
    cells = {
        (row + 500_000, at + 60): one for (row, at), one in cells_of([HEADER, ["Sil", "tug", 30]]).items()
    }
    assert ships(xlsx(cells)) == [{"name": "Sil", "ship_type": "tug", "lpp_m": 30}]


def test_merged_repeated_and_commented_cells_of_ods():
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="A")
    merged, twice, remarked = _ods_cell("tug"), _ods_cell(7), _ods_cell("Ría")
    merged.setAttribute("numberrowsspanned", 3)
    twice.setAttribute("numbercolumnsrepeated", 2)
    remarked.firstChild.addElement(text.S(c=1))
    remarked.firstChild.addElement(text.Span(text="de Ares"))
    remarked.insertBefore(comment := office.Annotation(), remarked.firstChild)
    comment.addElement(text.P(text="Check"))
    for repeats, cells in ((1, [merged, twice]), (2, [table.CoveredTableCell(), remarked])):
        sheet.addElement(line := table.TableRow(numberrowsrepeated=repeats))
        for cell in cells:
            line.addElement(cell)
    book.spreadsheet.addElement(sheet)
    below = ["tug", "Ría de Ares", ""]
    assert rows_of(_saved(book)) == {1: ["tug", "7", "7"], 2: below, 3: below}
