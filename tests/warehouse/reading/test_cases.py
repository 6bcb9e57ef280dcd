"""Whole files: the import cases and the bundled data."""

import csv

import polars as pl
import pytest

from seeds import FLEET_CSV, FOLDER
from tests import bundled_fleet
from tests.warehouse.found import found
from tests.warehouse.reading.sheets import CASES, read, refusal, ships, xlsx
from warehouse.frames import SHIP_SCHEMA
from warehouse.identity import ship_key
from warehouse.messages import Place
from warehouse.reading import read_ships
from warehouse.reading.grid import Position

UNTIDY = sorted(path.name for path in CASES.iterdir() if not path.name.startswith("refuse_"))


def case(name):
    return (CASES / name).read_bytes()


@pytest.mark.parametrize("name", UNTIDY)
def test_an_untidy_file_gives_what_the_clean_one_holds(name):
    clean = list(csv.DictReader(case("clean.csv").decode().splitlines()))
    for ship, expected in zip(ships(case(name)), clean, strict=True):
        for field, text in expected.items():
            assert ship[field] == (
                text if field in ("name", "ship_type") else pytest.approx(float(text), rel=1e-3)
            )


def test_lightship_by_difference_is_marked():
    assert {ship["lightship_basis"] for ship in ships(case("symbols_and_unit_row.txt"))} == {"by_difference"}


def test_every_column_is_accounted_for():
    notes = {note.header: note for note in read(case("units_in_cells.csv")).columns}
    assert len(notes) == 12
    assert (notes["Flag"].field, notes["Flag"].how.code) == (None, "unknown_header")
    length = notes["Length (bp)"]
    assert (length.field, length.unit) == ("lpp_m", "m")
    assert found(length.how, "cell_units", units=["ft", "m"])
    assert str(length) == '"Length (bp)": Length between perpendiculars (m), cells in ft, m'


@pytest.mark.parametrize(
    ("name", "header", "code", "values"),
    [
        ("refuse_number_saved_as_date.csv", "draught_m", "date_for_number", {"number": "12.7"}),
        ("refuse_kilograms.csv", "lightship_t", "perhaps_kilograms", {}),
        (
            "refuse_same_ship_twice.csv",
            "",
            "difference",
            {"quantity": "lightship_t", "first": 10850, "first_row": 2, "second": 12400, "second_row": 3},
        ),
    ],
)
def test_rows_with_errors_are_named_and_left_out(name, header, code, values):
    reading = read(case(name))
    assert reading.ships.is_empty()
    assert reading.errors[0].place == Place("fleet", (Position(2),), header)
    assert found(reading.errors[0], code, **values)


def test_the_option_that_a_refusal_names_settles_it():
    (error,) = refusal(case("refuse_which_length.csv"))
    assert (error.code, error.place) == ("ambiguous_column", Place("fleet", (), "Length"))
    assert list(map(str, error.fix.values["options"])) == [
        '--column "Length=lpp_m"',
        '--column "Length=loa_m"',
    ]
    assert ships(case("refuse_which_length.csv"), columns={"Length": "lpp_m"})[0]["lpp_m"] == 182.88
    assert ships(case("refuse_kilograms.csv"), units={"lightship_t": "kg"})[0]["lightship_t"] == 10850


def test_the_bundled_fleet_passes_unchanged_with_few_warnings():
    reading = read_ships(FLEET_CSV)
    assert reading.errors == []
    assert reading.ships.select(SHIP_SCHEMA.names()).equals(pl.read_csv(FLEET_CSV, schema=SHIP_SCHEMA))
    assert reading.ships.select(ship_key()).n_unique() == bundled_fleet.SHIPS
    assert len(reading.warnings) <= 5


def test_the_bundled_items_belong_to_bundled_ships():
    reading = read_ships(FOLDER / "reference_items.csv")
    assert reading.errors == []
    known = read_ships(FLEET_CSV).ships
    assert reading.ships.join(known, on=["name", "imo", "ship_type", "year_built"])["name"].len() == 2
    gear = reading.items.filter(pl.col("name").str.starts_with("Fishing gear: "))
    assert (gear["quantity"] * gear["weight_t"]).sum() == pytest.approx(
        118, abs=0.5
    )  # as the source rounds it


def test_a_sheet_of_items_joins_its_ships():
    fleet = [["Name", "Type", "Lpp", "Beam"], ["Ártabro", "tuna seiner", 78.5, 14.8], ["Sil", "tug", 30, 11]]
    items = [
        ["Ship", "Item", "Group", "Qty", "Weight (kg)", "LCG", "KG"],
        ["SIL", "Winch", "Outfit", 2, 9500, 20.5, 6],
        ["Artabro", "Skiff", None, None, 30000],
        ["Nobody", "Crane", "Outfit", 1, 4000],
        ["Sil", "Mast", "Outfit", 1, -3],
        [None, "Total", None, None, 43497],
    ]
    reading = read(xlsx({"Ships": fleet, "Items": items}))
    assert reading.items.rows() == [
        (3, "Winch", "outfit", 2, 9.5, 20.5, 6, None),
        (2, "Skiff", None, 1, 30, None, None, None),
    ]
    assert [str(error.place) for error in reading.errors] == [
        'fleet, sheet "Items", row 4, "Ship"',
        'fleet, sheet "Items", row 5, "Weight (kg)"',
    ]
