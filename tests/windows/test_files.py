"""What Windows does to files and to redirected output, simulated."""

import ctypes
import errno
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import duckdb
import pytest

from lightship.services.files import write_files
from warehouse.errors import StoreError
from warehouse.export import export_fleet
from warehouse.store.failures import explain

SPANISH = {
    5: "Acceso denegado.",
    32: "El proceso no tiene acceso al archivo porque está siendo utilizado por otro proceso.",
    64: "El nombre de red especificado ya no está disponible.",
    112: "Espacio en disco insuficiente.",
}
SHARE = Path("//server/office/fleet.duckdb")


def test_redirected_output_is_utf_8_under_a_code_page(calibrated_store):
    command = [sys.executable, "-m", "lightship", "new", "tug", "lpp_m=28", "name=Álvaro Δ−1"]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert tomllib.loads(printed.decode())["name"] == "Álvaro Δ−1"


@pytest.fixture
def open_in_excel(monkeypatch):
    """The files in this set cannot be replaced."""
    held, replace = set(), os.replace

    def refusing(source, target):
        if Path(target) in held:
            raise PermissionError(errno.EACCES, SPANISH[5])
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)
    return held


@pytest.mark.parametrize("earlier", [{"a.xlsx": b"old"}, {"a.pdf": b"old", "a.xlsx": b"old"}])
def test_a_report_replaces_both_files_or_neither(calibrated_store, tmp_path, open_in_excel, earlier):
    folder = tmp_path / "reports"
    folder.mkdir()
    for name, content in earlier.items():
        (folder / name).write_bytes(content)
    makers = {folder / name: lambda: b"new" for name in ("a.pdf", "a.xlsx")}
    open_in_excel.add(folder / "a.xlsx")
    with pytest.raises(StoreError, match=r"a\.xlsx is open in another program.*Close it"):
        write_files(calibrated_store, makers, overwrite=True)
    assert {file.name: file.read_bytes() for file in folder.iterdir()} == earlier

    open_in_excel.clear()
    write_files(calibrated_store, makers, overwrite=True)
    assert [file.read_bytes() for file in folder.iterdir()] == [b"new", b"new"]


def test_an_export_replaces_both_files_or_neither(calibrated_store, tmp_path, open_in_excel):
    files = [tmp_path / "fleet.csv", tmp_path / "fleet.items.csv"]
    for file in files:
        file.write_text("old")
    open_in_excel.add(files[1])
    with pytest.raises(StoreError, match="Close it"):
        export_fleet(calibrated_store, files[0], overwrite=True)
    assert [file.read_text() for file in files] == ["old", "old"]


CODES = [(5, "access_denied"), (32, "held"), (64, "unreachable"), (112, "disk_full")]


@pytest.mark.parametrize(("number", "code"), CODES)
def test_an_error_of_windows_is_known_by_its_number(number, code):
    error = OSError(errno.EACCES, SPANISH[number])
    error.winerror = number
    assert explain(error, SHARE).problems[0].code == code


@pytest.mark.parametrize(("number", "code"), CODES)
def test_duckdbs_error_is_known_by_the_systems_own_text(monkeypatch, number, code):
    monkeypatch.setattr(ctypes, "FormatError", lambda n: SPANISH.get(n, f"Otro error {n}."), raising=False)
    error = duckdb.IOException(f'IO Error: Cannot open file "{SHARE}": {SPANISH[number]}\r\n')
    assert explain(error, SHARE).problems[0].code == code


@pytest.mark.parametrize(
    "error",
    [
        OSError(errno.ESTALE, "Identificador de archivo obsoleto"),
        duckdb.IOException(f'IO Error: Could not read file "{SHARE}" (error in ReadFile): Netzwerkname'),
        duckdb.IOException(f'IO Error: Could not read from file "{SHARE}": Erreur de lecture'),
    ],
)
def test_a_lost_share_is_not_called_a_damaged_database(error):
    assert explain(error, SHARE).problems[0].code == "unreachable"
