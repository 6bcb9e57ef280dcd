"""Loading conditions, rows below the lightship, and margins."""

import pytest
from pytest import approx

from lightship.weight_table.of_ship import ship_table
from tests.lightship.weight_table.ship import (
    HEADER,
    ITEMS,
    LIGHTSHIP,
    RIGHT,
    SHIP,
    advised,
    codes,
    problems,
    sums,
)
from tests.lightship.weight_table.test_reader import read, studied, weights

CREW = "Crew (12),2,15.0,12.0\n"
TANKS = "No.1 WB P,400,80,1.0\nNo.1 WB S,400,80,1.0\nHFO tank 3,150,25,2.0\nHold 1,1230,60,5\n"
BOOKLET = """LOADING CONDITION 3: FULL LOAD DEPARTURE
Description,Fill (%),Density,Weight,LCG,L.Moment,VCG,V.Moment,Free surface moment
,,t/m3,t,m,t·m,m,t·m,t·m
LIGHT SHIP (as inclined 12 May),,,2180,42.85,93413,5.64,12295,0
Crew & effects,,,2,15,30,12,24,0
Fresh water,98,1.0,60,5,300,6,360,45
DB 2 P,50,1.025,120,70,8400,0.5,60,310
Deadweight,,,182,47.97,8730,2.44,444,355
Displacement,,,2362,43.24,102143,5.39,12739,355
Draught,,,4.20 m,,,,,
Trim,,,0.3 m by the stern,,,,,
"""


@pytest.mark.parametrize(
    "rows",
    [
        ITEMS + LIGHTSHIP + CREW + "Departure,2182,42.83,5.65",
        ITEMS + LIGHTSHIP + "Sundries,1,15,12",
        ITEMS + LIGHTSHIP + "Wing 3 P,900,50,3\nWing 3 S,900,50,3\nCondition 4,3980,46.1,4.4",
        ITEMS + LIGHTSHIP + TANKS + "Total,4360,,",
        ITEMS + LIGHTSHIP + CREW + "Departure,2182,,\n" + LIGHTSHIP + CREW + "Arrival,2182,,",
        ITEMS + "Peso en rosca,2180,,\nTripulación,2,15,12\nSalida de puerto,2182,,",
        ITEMS + "Leerschiff,2180,,\nBesatzung,2,15,12",
        ITEMS + "Navire lège,2180,,\nÉquipage,2,15,12",
        ITEMS + "Lightship,,,\n" + CREW,
        ITEMS + "Peso leve,2180,,\nÓleo,40,15,2",
        ITEMS + "Total,2180,,\n" + CREW + "Fuel,90,20,2\nDisplacement,2272,,",
        ITEMS + "Fuel,90,20,2\nCargo,3000,55,5\nDeadweight,3090,,\nDisplacement,5270,,",
        LIGHTSHIP + ITEMS + CREW + "Departure,2182,,",
        LIGHTSHIP + ITEMS + TANKS,
        TANKS + "Deadweight,2180,,\n" + ITEMS + LIGHTSHIP + "Displacement,4360,,",
    ],
)
def test_only_the_lightships_items_are_counted(rows):
    table = read(HEADER + rows, SHIP)
    assert (sums(table), len(table.items), table.flags) == (RIGHT, 3, [])
    assert codes(table.remarks).count("below_lightship") == 1


@pytest.mark.parametrize(
    "text",
    [
        "Name,Weight (t),LCG (m),VCG (m)\nLightship,2180,42.85,5.64\nCrew,2,15.0,12.0",
        HEADER + LIGHTSHIP,
        HEADER + LIGHTSHIP + TANKS,  # they weigh as much as the ship
        HEADER + LIGHTSHIP + "3 P,900,50,3\n3 S,900,50,3\nTotal,3980,,",
        HEADER + TANKS + "Deadweight,2180,,\n" + LIGHTSHIP + "Displacement,4360,,",
        HEADER + "3 P,900,50,3\n3 S,900,50,3\n" + LIGHTSHIP + "Total,3980,,",
        HEADER + "Ballast,900,50,3\n" + CREW + LIGHTSHIP,
        HEADER + LIGHTSHIP + CREW + "Departure,2182,,\n" + LIGHTSHIP + "Fuel,9,20,2\nArrival,2189,,",
        "Concepto;Peso (t);XG;KG\nBuque en rosca;2.180,0;42,85;5,64\nVíveres;3,0;15,0;9,0\n"
        "Gasoil;80,0;20,0;2,0",
        HEADER + LIGHTSHIP + "Constant,50,40,8\nTotal fixed,2230,,\nSump,20,4,1",
        BOOKLET,
    ],
)
def test_a_loading_condition_gives_the_lightship_as_one_item(text):
    table = read(text, SHIP)
    assert (sums(table), len(table.items), table.flags) == (RIGHT, 1, [])
    assert "undivided_lightship" in codes(table.remarks)


def test_a_loading_condition_fills_a_ships_weight_and_centres_but_no_group():
    stored = ship_table(read(BOOKLET), {})
    assert stored.filled == {"lightship_t": 2180, "lightship_kg_m": 5.64, "lightship_lcg_m": 42.85}
    assert stored.items == []


def test_loads_alone_are_refused():
    assert codes(problems(HEADER + TANKS + "Deadweight,2180,,")) == ["only_loads"]


def test_changes_to_a_lightship_count_if_a_new_row_adds_them():
    table = read(
        HEADER + LIGHTSHIP + "New crane,30,60,14\nOld davit,-10,20,12\nNew lightship,2200,,\n" + CREW
    )
    assert weights(table) == {"Lightship": 2180, "New crane": 30, "Old davit": -10}
    table = read(HEADER + ITEMS + LIGHTSHIP + "Permanent ballast,50,40,1\nLightship with ballast,2230,,")
    assert (sums(table)[0], table.flags) == (2230, [])


def test_details_below_a_summary_take_its_place():
    details = "Machinery,,,\nMain engine,200,19,3.9\nGenerators,60,19,3.9\nBoiler,30,19,3.9\nPumps,20,19,3.9"
    table = read(HEADER + ITEMS + LIGHTSHIP + details)
    assert (sums(table), len(table.items)) == (RIGHT, 6)


def test_the_advice_keeps_a_row_below_the_lightship():
    text = HEADER + ITEMS + LIGHTSHIP + "Late crane,20,60,14\nDisplacement,2200,,"
    assert sums(read(text, **advised(read(text).remarks)))[0] == 2200


@pytest.mark.parametrize(
    "name",
    [
        *("Outfit and margins", "Outfit + margin", "Outfit & design margin", "Outfit incl. margin"),
        *(
            "Outfit (including 5% margin)",
            "Equipo y márgenes",
            "Equipo con margen",
            "Ausrüstung inkl. Zuschlag",
        ),
        *("Deck gear with margin", "Outfit - margin included", "Equipamentos e margem"),
        *("Outfit/margins", "Margins and outfit", "Outfit (margin 5%)", "Outfit w/ margin"),
    ],
)
@pytest.mark.parametrize("total", ["", LIGHTSHIP])
def test_an_item_may_have_margin_in_its_name(name, total):
    table = read(HEADER + ITEMS.replace("Outfit", name) + total)
    assert (sums(table), table.margin_pct, table.flags) == (RIGHT, None, [])


@pytest.mark.parametrize(
    "name",
    [
        *(
            "Margin (10%)",
            "Design and building margin",
            "Steel and outfit margin",
            "Margin on steel and outfit",
        ),
        *("Margen", "Margem de projeto", "Marge", "Zuschlag", "Service life allowance", "Lightship margin"),
    ],
)
def test_a_margin_under_any_name(name):
    table = read(HEADER + ITEMS + f"{name},218,42.9,5.6\nLightship,2398,,")
    assert (sums(table), table.margin_pct, table.flags) == (RIGHT, 10, [])


@pytest.mark.parametrize(
    "text",
    [
        "No.,Subsystem,Mass (t),LCG (m),VCG (m)\n1,Hull steel,1450,48.2,5.1\n2,Machinery,310,19.0,3.9\n"
        "3,Outfit,420,42.0,8.8\n-,Margin (10%),218,42.9,5.6\n,Lightship,2398,42.9,5.6",
        "Ref,Zone,Was,Mass,LCG,VCG\nA1,all,Hull steel,1450,48.2,5.1\nA2,aft,Machinery,310,19,3.9\n"
        "A3,all,Outfit,420,42,8.8\nM,all,Margin,218,,",
        "Mass,LCG,VCG,What\n1450,48.2,5.1,Hull steel\n310,19,3.9,Machinery\n420,42,8.8,Outfit\n218,,,Margin",
        HEADER + ITEMS + "Margin,10 %,,",
        HEADER + ITEMS + LIGHTSHIP + "Margin,218,,\nLightship with margin,2398,,\n" + CREW,
        HEADER + ITEMS + "Total,2180,,\nMargin,218,,\nTotal incl. margin,2398,,",
        "Item,Weight,LCG,VCG,Margin (%)\n" + ITEMS.replace("\n", ",10\n"),
        "Item,Weight,LCG,VCG,Margin (%)\n" + ITEMS.replace("\n", ",10\n") + "Margin,218,,,",
        "Item,Weight,LCG,VCG,Weight incl. margin\nSteel,1450,48.2,5.1,1595\nEngine,310,19,3.9,341\n"
        "Outfit,420,42,8.8,462",
        "Item,Weight,Margin (t),Total,LCG,VCG\nSteel,1450,100,1550,48.2,5.1\nEngine,310,18,328,19,3.9\n"
        "Outfit,420,100,520,42,8.8",
    ],
)
def test_the_margin_is_not_lost(text):
    table = read(text)
    assert (sums(table), table.flags) == (RIGHT, [])
    assert studied(table).with_margin.weight_t == approx(2398)


def test_a_groups_total_with_its_margin_is_no_item():
    table = read(
        HEADER + "Shell,600,,\nDecks,400,,\nSteel margin,50,,\nSteel incl. margin,1050,,\nEngine,250,,"
    )
    assert (weights(table), table.margin_pct) == ({"Shell": 600, "Decks": 400, "Engine": 250}, 4)


def test_the_advice_makes_an_item_of_a_margin():
    text = HEADER + ITEMS + "Margin for the owner's gym,20,42,8.8"
    table = read(text, **advised(read(text).remarks))
    assert (sums(table)[0], table.margin_pct) == (2200, None)


def test_a_load_among_the_items_is_pointed_out():
    text = HEADER + CREW + ITEMS
    assert sums(read(text, **advised(read(text).remarks))) == RIGHT


@pytest.mark.parametrize("total", ["", LIGHTSHIP])
def test_an_item_may_have_lightship_in_its_name(total):
    assert sums(read(HEADER + ITEMS.replace("Machinery", "Liquids in the lightship") + total)) == RIGHT
