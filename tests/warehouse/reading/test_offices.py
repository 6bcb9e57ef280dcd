"""Habits of design offices that could be misread without a warning."""

import pytest

from tests.warehouse.found import found
from tests.warehouse.reading.sheets import read, refusal, ships


def values(headers, cells, **options):
    """What one tanker's row gives, besides its name and type."""
    (ship,) = ships(f"Ship;Type;{headers}\nSil;tanker;{cells}", **options)
    assert (ship.pop("name"), ship.pop("ship_type")) == ("Sil", "tanker")
    return ship


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("Td;Ts;DWT(Td);DWT(Ts)", "13.6;14.9;101000;114900", {"draught_m": 14.9, "deadweight_t": 114900}),
        ("Draught design/scantling (m)", "13.6/14.9", {"draught_m": 14.9}),
        ("Length OA / BP (m)", "250 / 239", {"loa_m": 250, "lpp_m": 239}),
        ("DWT / LDT", "114900 / 19240", {"deadweight_t": 114900, "lightship_t": 19240}),
        ("MCR x RPM", "13560 kW x 105 rpm", {"power_kw": 13560, "engine_rpm": 105}),
        ("Power", "2700 kW x 2 sets", {"power_kw": 5400}),
        ("Power", "2 x 1500 + 2 x 1200 kW", {"power_kw": 5400}),
        ("Power;Power unit", "5.4;MW", {"power_kw": 5400}),
        ("Units;Lpp", "ft;100", {"lpp_m": 30.48}),
        ("Lpp (ft-in)", "600-6", {"lpp_m": 183.0324}),
        ("Lpp (ft)", "600'6", {"lpp_m": 183.0324}),
        ("Lpp (m)", "78'5", {"lpp_m": 78.5}),
        ("Design;Lpp", "UT 722;70", {"lpp_m": 70}),
        ("Summer DWT;Design displacement", "114900;128000", {"deadweight_t": 114900}),
    ],
)
def test_habits_that_are_read(headers, cells, expected):
    assert values(headers, cells) == expected


@pytest.mark.parametrize(
    ("fleet", "code", "named"),
    [
        ("name,type,LOA (ft),Beam\nSil,tug,100,28", "unit_option", {"header": "Beam"}),
        ("name,type,LOA,BP\nSil,tug,32,29", "column_option", {"header": "BP", "meaning": "lpp_m"}),
        ("Weights (LT)\nname,type,LWT\nSil,tug,400", "unit_option", {"header": "LWT"}),
        (
            "name,type,Lpp,LCG\nSil,tug,30,16\nLCG is measured aft of FP",
            "column_option",
            {"meaning": "lcg_aft_of_fp"},
        ),
    ],
)
def test_habits_that_are_refused(fleet, code, named):
    assert found(refusal(fleet), code, **named)


@pytest.mark.parametrize(
    ("headers", "cells", "code", "named"),
    [
        ("Power", "4000\n* Power is given in horsepower", "unit_option", {"header": "Power", "unit": "hp"}),
        ("Lpp (ft),LWT", "100,450", "unit_assumed", {"unit": "t", "other": "ft"}),
        ("No. of engines,Engine power (kW)", "2,2700", "power_of_all_engines", {}),
        (
            "Depth to upper deck",
            "5",
            "column_option",
            {"header": "Depth to upper deck", "meaning": "depth_m"},
        ),
        ("DWT,Displacement (design)", "200,650", "different_draughts", {}),
    ],
)
def test_habits_that_are_doubted(headers, cells, code, named):
    assert found(read(f"name,type,{headers}\nSil,tug,{cells}").warnings, code, **named)


def test_an_apostrophe_without_a_unit_is_not_guessed():
    assert found(read("name;type;Lpp\nSil;atunero;78'5").errors, "feet_or_metres", metres=78.5)


def test_headings_between_the_rows_of_one_ship():
    sheet = (
        "Particular,Unit,Sil\nType,,tanker\nLpp,m,239\nDeadweight,,\ndesign,t,101000\nscantling,t,114900\n"
        "LIGHTSHIP,,\nWeight,t,19240\nFULL LOAD,,\nKG,m,11.9\nBOW THRUSTER,,\nPower,kW,900"
    )
    assert ships(sheet) == [
        {"name": "Sil", "ship_type": "tanker", "lpp_m": 239, "deadweight_t": 114900, "lightship_t": 19240}
    ]
    assert found(read(sheet).warnings, "under_heading", heading="BOW THRUSTER")


def test_one_ship_as_labelled_lines():
    assert ships("PARTICULARS\nName: Sil\nType: Aframax\nBeam: 44.00 m\nLight ship: 19,240 t") == [
        {"name": "Sil", "ship_type": "tanker", "beam_m": 44, "lightship_t": 19240}
    ]


def test_each_design_has_its_own_kind_of_capacity():
    designs = "Option,Type,Capacity\nA,Feeder,1800 TEU\nB,MR,50000 dwt\nC,LNG carrier,174000 m³"
    assert ships(designs, designs=True) == [
        {"name": "A", "ship_type": "container", "teu": 1800},
        {"name": "B", "ship_type": "tanker", "deadweight_t": 50000},
        {"name": "C", "ship_type": "gas_carrier", "cargo_volume_m3": 174000},
    ]


def test_a_database_is_no_table():
    assert found(refusal(bytes(8) + b"DUCK" + bytes(100)), "use_database")
