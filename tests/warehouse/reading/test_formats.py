"""Encodings, separators, JSON and Parquet; and the limits on a file."""

import io
import json
import zipfile

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.warehouse.found import found, refused
from tests.warehouse.reading.sheets import read, refusal, ships, xlsx
from warehouse.messages import Place
from warehouse.reading import limits, read_ships
from warehouse.reading.grid import Position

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
    assert found(refusal(content), "name_encoding")
    assert ships(content, encoding=encoding)[0]["name"] == name
    assert found(refusal(content, encoding="hex"), "unknown_encoding")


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
    (error,) = refusal('name,type\n"Sil,tug\nEo,tug')
    assert (error.code, error.place) == ("unclosed_quote", Place("fleet", (Position(2),)))


def test_records_are_counted_from_one():
    reading = read(json.dumps([SHIP | {"features": ["geared", "lng"]}, {"name": "Eo", "ship_type": "x"}]))
    assert reading.ships.select("row", "features").rows() == [(1, "geared;lng")]
    assert [error.place.parts for error in reading.errors] == [(Position(2),)]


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
    (error,) = read(f'name;type\n"{name}";tug\nEo;"{name}z"').errors
    assert error.values["text"] == f"{name}z"
    assert f'"{name}z"' in str(error)


def test_the_guard_of_an_export_is_undone_only_in_text_files():
    assert ships("name,type\n'=SUM(A1),tug\n''t Hoen,tug")[0]["name"] == "=SUM(A1)"
    assert ships(xlsx({"A": [["name", "type"], ["'=SUM(A1)", "tug"]]}))[0]["name"] == "'=SUM(A1)"


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "empty_file"),
        (b" \n,,\n", "empty_file"),
        (b"name,type,lpp_m,beam_m\n", "no_ships"),
        (b"Sil,tug,30\nEo,tug,31", "no_header"),
        (b"name  type  lpp_m  beam_m\nSil   tug          11", "missing_spaced_cells"),
        (b"name,type\nSi\0l,tug", "nul_character"),
        (b"%PDF-1.7 ...", "not_a_table"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not_a_table"),
        (b"PK\x03\x04 broken", "damaged_workbook"),
        (b"\xd0\xcf\x11\xe0 broken", "damaged_workbook"),
        (b"PAR1 broken", "damaged_parquet"),
        (b'[{"name": "Sil",}]', "invalid_json"),
        (b'[{"name": "Sil", "name": "Eo"}]', "repeated_key"),
        (b'[{"name": "\\ud800"}]', "unreadable_json"),
        (b"[" * 100_000, "unreadable_json"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_files_that_are_not_a_list_of_ships(content, code):
    (error,) = refusal(content)
    assert (error.code, error.place.source) == (code, "fleet")


def test_a_broken_file_is_refused_at_the_place():
    assert refusal(b"name,type\nSi\0l,tug")[0].place.parts == (Position(2),)
    assert found(refusal(b'[{"name": "Sil",}]')[0].place.parts, "text_position", line=1)
    assert found(refusal(b'[{"name": "Sil", "name": "Eo"}]'), "repeated_key", key="name")


def test_a_missing_file_and_a_folder(tmp_path):
    for path, code in ((tmp_path / "none.csv", "no_file"), (tmp_path, "is_a_folder")):
        with refused(code):
            read_ships(path)


def test_a_file_over_the_size_limit(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.MOST_FILE_BYTES + 1)
    with refused("over_limit", most=100, what="MB"):
        read_ships(tmp_path / "big.csv")


def test_too_many_rows_columns_or_characters():
    assert found(refusal("name,type\n" + "a,b\n" * limits.MOST_ROWS), "over_limit", most=250_000, what="rows")
    assert found(refusal("a," * 1001), "over_limit", most=1000, what="columns")
    assert found(refusal("name,type\n" + "a" * 40_000 + ",tug"), "over_limit", most=32_767)
    assert ships(FLEET.replace("\n", "," * 16_000 + "\n")) == [SHIP]


def test_a_workbook_that_unpacks_to_too_much():
    file = io.BytesIO()
    archive = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("xl/sharedStrings.xml", "w") as part:
        for _ in range(limits.MOST_UNPACKED_BYTES // limits.MB + 1):
            part.write(bytes(limits.MB))
    assert found(refusal(file.getvalue()), "over_limit", most=300)


def test_parquet_that_repeats_a_long_text():
    file = io.BytesIO()
    names = pa.DictionaryArray.from_arrays(pa.array([0] * 200_000, pa.int32()), ["x" * 30_000])
    pq.write_table(pa.table({"name": names}), file, store_schema=False)
    assert found(refusal(file.getvalue()), "over_limit", what="characters")
