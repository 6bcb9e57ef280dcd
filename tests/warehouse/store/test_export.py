import csv
import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.warehouse.found import found, refused
from tests.warehouse.store.helpers import ALDA, BREA, counts, load
from warehouse.export import export_fleet, read_with_items
from warehouse.store import Store

TEXTS = [
    "=SUM(A1)",
    "+1",
    "-2",
    "@x",
    "'; --",
    "'=quoted",
    "<b>x</b>",
    "<r><t>x</t></r>",
    'A "b", c;\nd',
    "007",
    "1.500",
    "n/a",
    "Total",
    "#REF!",
    "_x0041_",
    "https://example.org",
    "Ærø Δ 船",
]


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """The bundled fleet with its items, and awkward ships of the user's."""
    store = Store(tmp_path_factory.mktemp("office") / "fleet.duckdb")
    store.create()
    with store.session():
        store.exclude_ship(store.find_ship("Jocay"), "=Refitted")
        store.delete_ship(3)
        for text in TEXTS:
            store.add_ship(ALDA | {"name": text, "note": text, "draught_m": 12.1 + 0.2, "speed_kn": 14.125})
    return store


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
def test_an_export_loads_back_unchanged(office, store, tmp_path, suffix):
    reading = read_with_items(export_fleet(office, tmp_path / f"fleet.{suffix}")[0])
    total = office.ships().height
    assert counts(office.load([reading], dry_run=True)) == (0, 0, total)
    assert counts(store.load([reading])) == (total, 0, 0)
    assert store.ships().drop("ship_id").equals(office.ships().drop("ship_id"))
    assert store.ship_items().drop("ship_id").equals(office.ship_items().drop("ship_id"))
    assert store.fleet_digest() == office.fleet_digest()


def test_no_text_becomes_a_formula(office, tmp_path):
    export_fleet(office, tmp_path / "fleet.csv")
    with open(tmp_path / "fleet.csv", encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert "'=SUM(A1)" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    sheet = openpyxl.load_workbook(export_fleet(office, tmp_path / "fleet.xlsx")[0])["Ships"]
    assert {(cell.data_type, cell.hyperlink) for cell in sheet["A"]} == {("s", None)}


def test_an_export_overwrites_nothing_unasked(office, store, tmp_path):
    ships, items = export_fleet(office, tmp_path / "fleet.csv")
    ships.unlink()
    with refused("file_exists", file=str(items)):
        export_fleet(store, ships)
    assert export_fleet(store, ships, overwrite=True) == [ships]
    assert not items.exists()


def test_places_that_an_export_refuses(store, tmp_path):
    named_like_a_table = Store(shutil.copyfile(store.path, tmp_path / "db.csv"))
    for name, code in (
        ("a.txt", "unknown_export_format"),
        ("no/a.csv", "no_folder"),
        ("db.csv", "target_is_database"),
    ):
        with refused(code):
            export_fleet(named_like_a_table, tmp_path / name, overwrite=True)


def test_the_items_file_does_not_bring_back_a_ship_that_was_cut_from_the_export(store, tmp_path):
    load(store, ALDA, BREA)
    load(
        store,
        {"name": "Brea", "ship_type": "tanker", "year_built": 2010, "item": "Crane", "item_weight_t": 9},
    )
    path, _ = export_fleet(store, tmp_path / "fleet.csv")
    Path(path).write_text("\n".join(path.read_text().splitlines()[:2]))
    reading = read_with_items(path)
    assert (reading.ships["name"].to_list(), reading.items.height) == (["Alda"], 0)
    assert found(reading.warnings, "items_without_ship", name="Brea")
