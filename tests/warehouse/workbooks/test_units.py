"""The unit in a cell's number format."""

import pytest
from odf import opendocument, table

from tests.warehouse.found import found
from tests.warehouse.reading.sheets import _ods_cell, _saved, read, ships
from tests.warehouse.workbooks.writers import WRITERS, Shown, cells_of, ods_style, xlsx
from warehouse.reading.formats.workbook_units import cell_format
from warehouse.reading.grid import shown


@pytest.mark.parametrize(
    ("code", "value", "text"),
    [
        ('0.0 "ft"', 600.25, "600.25 ft"),
        ('#,##0\\ "kg"', 12500, "12500 kg"),
        ('0 "LT"', -3, "-3 LT"),
        ("0.00\\ \\m", 7, "7 m"),
        ("0.0 kg", 7, "7 kg"),
        ('General" long tons"', 7, "7 long tons"),
        ('0.0E+00" kW"', 7, "7 kW"),
        ('# ?/?" ft"', 7.5, "7.5 ft"),
        ("#\\ ##0\\ \\t", 7, "7 t"),
        ("0.0\\'", 7, "7 ft"),
        ('0\\"', 7, "7 inches"),
        ('0" m³"', 7, "7 m³"),
        ('0" km/h"', 7, "7 km/h"),
        ('"kg "0', 7, "7 kg"),
        ('"T = "0.0" m"', 7, "7 m"),
        ('0.0" ft fwd";0.0" ft aft"', -7, "-7 ft"),
        ('[Blue]0" ft";[Red]-0;"-"', -7, "-7 ft"),
        ('_(* #,##0" kg"_);_(* \\(#,##0" kg"\\);_(* "-"_);_(@_)', -7, "-7 kg"),
        ('[$-409]0" ft"', 7, "7 ft"),
        ("0.0%", 0.07, "7 %"),
        ('"±"0%', 0.07, "7 %"),
        ('0"%"', 7, "7 %"),
        ('0.0,"t"', 12500, "12.5 t"),
        ('#,##0,.0" t"', 12500, "12.5 t"),
        ('0.0,," MW"', 2_500_000, "2.5 MW"),
        ('[>=1000]0.0," t";0" kg"', 12500, "12.5 t"),
        ('[>=1000]0.0," t";0" kg"', 500, "500 kg"),
        ('[>=1000]0.0," t";0', 500, "0.5 t"),
    ],
)
def test_a_format_that_shows_a_unit(code, value, text):
    assert shown(cell_format(code).text(value)) == text


@pytest.mark.parametrize(
    "code",
    [
        *("General", "@", "#,##0.00", "0.00E+00", "[Red]0.0;[Blue]-0.0", "[<100]0.00;0", ";;;", ""),
        *('0" (est.)"', '"IMO "0000000', '"No. "0', '"T"0', '"LT-"000', '0"*"', '0" t per day"', '0,"k"'),
        *('0" t/m"', '0" t·m"', '0" t.m"', '0" ft LT"', '0" m²"', '0"/t"', '0.0,,"M"', '0.0,,"Mt"'),
        *('"$"0.0"m"', '0" $/t"', "#,##0\\ [$Ft-40E]", "#,##0,\\ [$€-407]", "0_m", '0;0;0;@" ft"'),
    ],
)
def test_a_format_that_shows_no_unit(code):
    assert cell_format(code) is None


@pytest.mark.parametrize("write", WRITERS)
def test_cells_are_read_in_the_unit_that_they_show(write):
    header = ["Name", "Type", "Lpp (m)", "Beam", "Lightship", "Deadweight", "Cb", "Speed"]
    ship = [Shown(600, "ft"), Shown(105.125, "ft"), Shown(10_850_000, "t", True), Shown(50_000, "LT")]
    rows = [header, ["Sil", "tanker", *ship, Shown(0.82, "%"), Shown(14.5, "on trial")]]
    reading = read(write(cells_of(rows)), decimal=",")
    fields = ["lpp_m", "beam_m", "lightship_t", "deadweight_t", "block_coefficient", "speed_kn"]
    assert reading.ships.select(fields).row(0) == pytest.approx(
        (182.88, 32.0421, 10850, 50802.35, 0.82, 14.5)
    )
    (warning,) = found(reading.warnings, "cell_unit_differs")
    assert (warning.values["unit"], list(warning.values["others"])) == ("m", ["ft"])


def test_a_unit_of_another_quantity_is_an_error():
    (error,) = read(xlsx(cells_of([["Name", "Type", "Lpp"], ["Sil", "tug", Shown(30, "kg")]]))).errors
    assert found([error], "unit_of_format") and error.values["cell"] == "30 kg"


@pytest.mark.parametrize("write", WRITERS)
def test_thousands_that_no_unit_explains_are_not_silent(write):
    reading = read(write(cells_of([["Name", "Type", "DWT"], ["Sil", "tanker", Shown(56_800, "", True)]])))
    assert reading.ships["deadweight_t"][0] == 56_800
    assert found(reading.warnings, "scaled_by_format", cell="C2")


def test_a_cell_of_ods_takes_the_format_of_its_column():
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="A")
    sheet.addElement(table.TableColumn(numbercolumnsrepeated=2))
    sheet.addElement(table.TableColumn(defaultcellstylename=ods_style(book, Shown(0, "ft"), "1")))
    for row in (["name", "type", "lpp"], ["Sil", "tug", 100]):
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(_ods_cell(value))
    book.spreadsheet.addElement(sheet)
    assert ships(_saved(book))[0]["lpp_m"] == 30.48
