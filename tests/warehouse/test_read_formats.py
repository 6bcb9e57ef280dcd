"""Encodings, separators, JSON and Parquet; and the limits on a file."""

import io
import json
import zipfile

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

from tests.warehouse.sheets import read, refusal, ships, told, xlsx
from warehouse.errors import InputError
from warehouse.reading import limits, read_ships

FLEET = "name,type,lpp_m\nRía de Ares,tug,30.5\n"
SHIP = {"name": "Ría de Ares", "ship_type": "tug", "lpp_m": 30.5}


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    assert ships(FLEET.encode(encoding)) == [SHIP]


@pytest.mark.parametrize(("name", "encoding"), [("Витязь", "cp1251"), ("Ría de Ares", "cp850")])
def test_another_code_page_needs_the_option(name, encoding):
    content = f"name,type\n{name},tug".encode(encoding)
    assert "--encoding" in refusal(content)
    assert ships(content, encoding=encoding)[0]["name"] == name
    assert "not an encoding" in refusal(content, encoding="hex")


@pytest.mark.parametrize(
    "content",
    [
        "sep=;\r\nname;type;lpp_m\r\nRía de Ares;tug;30,5\r\n",
        "name,type,lpp_m\rRía de Ares,tug,30.5\r",
        'name , type , lpp_m\n"Ría de Ares" , "tug" , 30.5',
        "Fleet, rev. 3, 2024\nname;type;Lpp, m\nRía de Ares;tug;30,5",
        "name         type  lpp_m\n-----------  ----  -----\nRía de Ares  tug    30.5",
        "| name | type | lpp_m |\n|---|---|---|\n| Ría de Ares | tug | 30.5 |",
        "name,type,lpp_m,\nRi\u0301a de Ares,tug,30.5,\n,,,\n\x1a",
        json.dumps([SHIP | {"ship_id": 7, "imo": None}]),
        json.dumps({"count": 1, "ships": [SHIP]}, indent=2),
        json.dumps(SHIP) + "\n" + json.dumps(SHIP),
        json.dumps({key: [value] for key, value in SHIP.items()}),
        json.dumps([list(SHIP), list(SHIP.values())]),
    ],
)
def test_dialects(content):
    assert ships(content) == [SHIP]


def test_stray_quotation_marks_swallow_nothing():
    assert ships('name\ttype\n"Big" Sil\ttug')[0]["name"] == '"Big" Sil'
    assert "row 2: A quotation mark" in refusal('name,type\n"Sil,tug\nEo,tug')


def test_records_are_counted_from_one():
    reading = read(json.dumps([SHIP | {"features": ["geared", "lng"]}, {"name": "Eo", "ship_type": "x"}]))
    assert reading.ships.select("row", "features").rows() == [(1, "geared;lng")]
    assert "row 2" in told(reading.errors)


def test_parquet_of_mixed_types():
    file = io.BytesIO()
    columns = {"name": ["007"], "type": ["tug"], "lpp_m": [30.125], "beam_m": [float("nan")], "crew": [6.0]}
    frame = pl.DataFrame(columns | {"features": [["geared"]], "extra": [{"a": 1}], "seen": [True]})
    frame.cast({"type": pl.Categorical, "lpp_m": pl.Float32}).write_parquet(file)
    assert ships(file.getvalue()) == [
        {"name": "007", "ship_type": "tug", "lpp_m": 30.125, "crew": 6, "features": "geared"}
    ]


@pytest.mark.parametrize(
    "name", ["=SUM(A1)", "<b>x</b>", "'; --", "**x**", "007", "N/A", "1.50", "'t Hoen", "{0}"]
)
def test_names_stay_text(name):
    assert ships(f'name;type\n"{name}";tug')[0]["name"] == name
    assert name in told(read(f'name;type\n"{name}";tug\nEo;"{name}z"').errors)


def test_the_guard_of_an_export_is_undone_only_in_text_files():
    assert ships("name,type\n'=SUM(A1),tug\n''t Hoen,tug")[0]["name"] == "=SUM(A1)"
    assert ships(xlsx({"A": [["name", "type"], ["'=SUM(A1)", "tug"]]}))[0]["name"] == "'=SUM(A1)"


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "empty"),
        (b" \n,,\n", "empty"),
        (b"name,type,lpp_m,beam_m\n", "no ships"),
        (b"Sil,tug,30\nEo,tug,31", "No header"),
        (b"name  type  lpp_m  beam_m\nSil   tug          11", "only by spaces"),
        (b"name,type\nSi\0l,tug", "row 2: The text holds a NUL"),
        (b"%PDF-1.7 ...", "not a table"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a table"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"\xd0\xcf\x11\xe0 broken", "damaged"),
        (b"PAR1 broken", "damaged"),
        (b'[{"name": "Sil",}]', "line 1, character"),
        (b'[{"name": "Sil", "name": "Eo"}]', '"name" twice'),
        (b'[{"name": "\\ud800"}]', "cannot be read"),
        (b"[" * 100_000, "cannot be read"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_files_that_are_no_list_of_ships(content, said):
    message = refusal(content)
    assert message.startswith("fleet")
    assert said in message


def test_a_missing_file_and_a_folder(tmp_path):
    for path, said in ((tmp_path / "none.csv", "no such file"), (tmp_path, "folder")):
        with pytest.raises(InputError, match=said):
            read_ships(path)


def test_a_file_over_the_size_limit(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.MOST_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 100 MB"):
        read_ships(tmp_path / "big.csv")


def test_too_many_rows_columns_or_characters():
    assert "250,000 rows" in refusal("name,type\n" + "a,b\n" * limits.MOST_ROWS)
    assert "1,000 columns" in refusal("a," * 1001)
    assert "characters in a cell" in refusal("name,type\n" + "a" * 40_000 + ",tug")
    assert ships(FLEET.replace("\n", "," * 16_000 + "\n")) == [SHIP]


def test_a_workbook_that_unpacks_to_too_much():
    file = io.BytesIO()
    archive = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("xl/sharedStrings.xml", "w") as part:
        for _ in range(limits.MOST_UNPACKED_BYTES // limits.MB + 1):
            part.write(bytes(limits.MB))
    assert "300 MB when unpacked" in refusal(file.getvalue())


def test_a_sheet_with_a_stray_cell_in_its_far_corner(capfd):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["name", "type"])
        sheet.write("XFD1048576", "x")
    assert "stray cells" in refusal(file.getvalue())
    assert capfd.readouterr().err == ""


def test_parquet_that_repeats_a_long_text():
    file = io.BytesIO()
    names = pa.DictionaryArray.from_arrays(pa.array([0] * 200_000, pa.int32()), ["x" * 30_000])
    pq.write_table(pa.table({"name": names}), file, store_schema=False)
    assert "characters" in refusal(file.getvalue())
