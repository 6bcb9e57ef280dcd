"""Other languages and layouts, strips, guessed groups, and one message for one cause."""

import pytest
from pytest import approx

from lightship.weight_table.of_ship import ship_table
from tests.lightship.weight_table.ship import HEADER, ITEMS, RIGHT, SHIP, advised, codes, problems, sums
from tests.lightship.weight_table.test_reader import read, studied

STRIPS = "-3,20,520\n20,50,640\n50,80,630\n80,103,390\n"
OF_STRIPS = approx((2180, 103_455 / 2180))


@pytest.mark.parametrize(
    "text",
    [
        "| Item | Weight (t) | LCG (m) | VCG (m) |\n|---|---|---|---|\n| Hull steel | 1,450.0 |"
        " 48.2 | 5.1 |\n"
        "| Machinery | 310.0 | 19.0 | 3.9 |\n| Outfit | 420.0 | 42.0 | 8.8 |\n"
        "| **Lightship** | **2,180.0** | **42.85** | **5.64** |",
        "Pos.;Benennung;Gewicht [t];xs [m];zs [m]\n1;Stahl;1.450,0;48,2;5,1\n2;Maschinenanlage;310;19;3,9\n"
        "3;Ausrüstung;420;42;8,8\n;Summe;2.180,0;42,85;5,64",
        "Désignation;Masse (t);XG (m);ZG (m)\nCoque;1 450;48,2;5,1\nMachines;310;19;3,9\nArmement;420;42;8,8",
        "VCG,LCG,Peso,Descrição\n5.1,48.2,1450,Aço\n3.9,19,310,Máquinas\n"
        "8.8,42,420,Equipamentos\n,,2180,Soma",
        "Omschrijving,Gewicht,COG X,COG Z\nCasco,1450,48.2,5.1\nMachines,310,19,3.9\nUitrusting,420,42,8.8",
        "Weight estimate,Rev B\nWeight item,Weight,LCG,VCG,Weight status\n"
        + ITEMS.replace("\n", ",calculated\n"),
        "Item name,Weight,LCG,VCG,Supplier name,Cumulative weight\n" + ITEMS.replace("\n", ",Yard,1\n"),
        "Weight group,Weight,LCG,VCG\n" + ITEMS,
    ],
)
def test_a_table_in_another_language_or_layout(text):
    table = read(text, SHIP)
    assert (sums(table), table.flags) == (RIGHT, [])
    assert [item["group"] for item in table.items] == ["steel", "machinery", "outfit"]


@pytest.mark.parametrize("header", ["Nimike,Paino,Pituus,Korkeus\n", ""])
def test_unknown_headers_are_asked_about_together(header):
    first, *asked = problems(header + ITEMS)
    assert (first.code, codes(asked)) == ("no_weight_table", ["unknown_column"] * 3)
    columns = dict(zip((one.place.header for one in asked), ("total_weight", "lcg_m", "kg_m"), strict=True))
    assert sums(read(header + ITEMS, columns=columns)) == RIGHT


def test_a_centre_is_not_dropped_quietly():
    text = "Item,Weight,Lever,VCG\n" + ITEMS
    assert sums(read(text, **advised(read(text).remarks))) == RIGHT


@pytest.mark.parametrize(
    "text",
    [
        "X_min,X_max,Weight [t]\n" + STRIPS,
        "From (m),To (m),Mass\n" + STRIPS + ",,2180",
        "Desde,Hasta,Peso\n" + STRIPS + "Total,,2180",
        "von [m],bis [m],Gewicht [t]\n-3,103,2180\n" + STRIPS,
        "No.,Weight,X aft,X fwd\n1,520,-3,20\n2,640,20,50\n3,630,50,80\n4,390,80,103",
        "Item,Start,End,Weight\n1,-3,20,520\n2,20,50,640\n3,50,80,630\n4,80,103,390",
        "Start,Length,Weight\n-3,23,520\n20,30,640\n50,30,630\n80,23,390",
        "From,To,Weight\n103,80,390\n80,50,630\n50,20,640\n20,-3,520",
        "x1 (m),x2 (m),Weight (t/m)\n-3,20,22.6086957\n20,50,21.3333333\n50,80,21\n80,103,16.9565217",
        "x from FP\nFrom,To,Weight\n-3,20,390\n20,50,630\n50,80,640\n80,103,520",
        "From (m fwd of midship),To (m fwd of midship),Weight\n-53,-30,520\n-30,0,640\n0,30,630\n30,53,390",
    ],
)
def test_strips_are_items_with_an_extent(text):
    table = read(text, SHIP)
    assert (len(table.items), table.flags) == (4, [])
    assert studied(table, SHIP).total.figures[:2] == OF_STRIPS


def test_1375_nameless_strips_are_all_read_with_few_remarks():
    weights_t = [(1, 1, 2, 4)[n % 4] for n in range(1375)]  # many are the sum of those before them
    rows = [f"{0.08 * n - 5:.2f},{0.08 * n - 4.92:.2f},{weight_t}" for n, weight_t in enumerate(weights_t)]
    table = read("\n".join(["X_min,X_max,Weight [t]", *rows]), SHIP)
    lcg_m = sum(weight_t * (0.08 * n - 4.96) for n, weight_t in enumerate(weights_t)) / 2748
    assert (len(table.items), len(table.remarks), table.items[0]["name"]) == (1375, 1, "Strip -5 to -4.92 m")
    assert ship_table(table, {}).filled == approx({"lightship_t": 2748, "lightship_lcg_m": lcg_m}, abs=0.001)


def test_points_without_names_are_items_and_their_total_is_not():
    assert sums(read("Weight,LCG,VCG\n1450,48.2,5.1\n310,19,3.9\n420,42,8.8\n2180,42.85,5.64")) == RIGHT


GUESSES = {
    "steel": "Hull structure; Superstructure; Deckhouse; Shell plating; Main deck; "
    "Fire bulkheads; Engine casing; "
    "Crane foundations; Bilge keels; Superestructura; Mamparos; Aufbauten",
    "machinery": "Azimuth propulsors; Battery pack; Diesel generators; Azipods; Gearbox; Auxiliary boiler; "
    "Waterjets; Electric propulsion motors; Scrubber; Baterías; Hauptmaschine; Fuel cells",
    "outfit": "Deck outfit; Deck machinery; Superstructure outfit; Deck cranes; Hull piping; Hatch covers; "
    "Stern ramp; Deck coverings; Puertas de acero; Hull painting",
    "accommodation": "Cabins; Furniture; Galley",
}


@pytest.mark.parametrize("group", GUESSES)
def test_the_group_is_guessed_from_the_noun(group):
    names = GUESSES[group].split("; ")
    guessed = {name: read(f"Item,Weight\n{name},5").items[0]["group"] for name in names}
    assert guessed == dict.fromkeys(names, group)


def test_parts_beside_the_hull_structure_stay_items():
    table = read(
        HEADER + "Hull structure,1300,50.0,4.7\nSuperstructure,150,16.0,13.0\nAzimuth propulsors,60,3.0,2.0\n"
        "Battery pack,90,22.0,2.5\nDiesel generators,120,18.0,3.5\nDeck outfit,420,42.0,8.8"
    )
    assert [group.weight_t for group in studied(table).groups][:3] == [1450, 270, 420]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("TCG", "either side"),
        ("TCG,YG", "0,1"),
        ("Code", "1..1"),
        ("SWBS", "H11"),
        ("Tolerance", "250"),
        ("LCG moment", "#REF!"),
        ("From,To", "1,2"),
        ("From frame,To frame", "10,90"),
    ],
)
def test_a_doubtful_minor_column_is_left_out_with_one_warning(headers, cells):
    table = read(f"Item,Weight,LCG,VCG,{headers}\n" + ITEMS.replace("\n", f",{cells}\n"), SHIP)
    assert (sums(table), len(table.remarks)) == (RIGHT, 1)
    assert headers.split(",")[0] in str(table.remarks[0])
    assert not any(key in table.items[0] for key in ("tcg_m", "code", "from_m", "uncertainty_pct"))


def test_a_tcg_may_name_its_side():
    table = read("Item,Weight,TCG\nCrane,9,2.5 P\nBoat,4,3S\nMast,2,CL\nRadar,1,aloft")
    assert [item.get("tcg_m") for item in table.items] == [-2.5, 3, 0, None]
    assert codes(table.remarks).count("cell_left_out") == 1


def test_one_cause_gives_one_message_and_its_advice_settles_every_row():
    text = HEADER + ITEMS + "Paint,by yard,,\nSpares,by owner,,\nTools,later,,"
    (problem,) = problems(text)
    assert problem.rows == (5, 6, 7)
    assert sums(read(text, **advised([problem], every=True))) == RIGHT


def test_a_wrong_column_of_moments_is_one_flag():
    rows = "".join(f"Part {n},{n + 7},30,1\n" for n in range(100))
    (flag,) = read("Item,Weight,LCG,LCG moment\n" + rows).flags
    assert len(flag.message.rows) == 100


def test_another_table_below_is_asked_about():
    text = HEADER + ITEMS + "\nCase,Draught,Trim,GM\nOne,4.2,0.3,1.1\nTwo,5.0,0.1,0.9"
    found = problems(text)
    assert codes(found) == ["other_table"]
    assert sums(read(text, **advised(found))) == RIGHT


def test_a_code_that_a_spreadsheet_wrote_with_a_decimal_comma():
    assert read("Code;Item;Weight\n1,1;Keel;20,5").items[0]["code"] == "1.1"
