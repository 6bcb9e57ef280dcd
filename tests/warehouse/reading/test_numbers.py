"""Cells, units and the decimal mark."""

import pytest

from tests.warehouse.found import found
from tests.warehouse.reading.sheets import read, refusal, ships, xlsx
from warehouse.reading.numbers import CellError, NumberFormat


@pytest.mark.parametrize(
    ("cell", "stored", "value"),
    [
        ("600' 0\"", "m", 182.88),
        ("20’-6½”", "m", 6.2611),
        ("20 ft 6 in", "m", 6.2484),
        ("12700 mm", "m", 12.7),
        ("−9.34", "m", -9.34),
        ("32.26 m (105.8 ft)", "m", 32.26),
        ("abt. 10,850 M.T.", "t", 10850),
        ("~10\u202f850", "t", 10850),
        ("10'850.5", "t", 10850.5),
        ("10850*", "t", 10850),
        ("10850 (est.)", "t", 10850),
        ("1.085E+04", "t", 10850),
        ("1000 LT", "t", 1016.047),
        ("1000 short tons", "t", 907.185),
        ("980.665 kN", "t", 100),
        ("2 × 2,700 kW", "kW", 5400),
        ("1000 bhp", "kW", 745.7),
        ("1000 PS", "kW", 735.499),
        ("9,480 kW at 127 rpm", "kW", 9480),
        ("1200 m³", "m³", 1200),
        ("14.5 kts", "kn", 14.5),
        *((cell, "t", None) for cell in ("n/a", "N.D.", "-", "—", "?", "#N/A", "unknown", "NaN")),
    ],
)
def test_untidy_cells(cell, stored, value):
    assert NumberFormat().parse(cell, stored) == (value and pytest.approx(value, rel=1e-6))


@pytest.mark.parametrize(
    ("cell", "code", "values"),
    [
        ("12-14", "several_figures", {}),
        ("12.5 / 13.2", "several_figures", {}),
        ("12.5 m / 13.2 m", "several_figures", {}),
        ("12 7", "several_figures", {}),
        ("2 x 16", "several_figures", {}),
        ("<12", "not_a_number", {}),
        ("inf", "not_a_number", {}),
        ("1.2.3", "wrong_decimal_mark", {}),
        ("12 kW", "wrong_unit", {"unit": "kw"}),
        ("12' 14\"", "too_many_inches", {}),
        ("#DIV/0!", "spreadsheet_error", {}),
        ("=B2*2", "uncalculated_formula", {}),
        ("12-jul", "date_for_number", {"number": "12.7"}),
        ("12/07/2024", "date_for_number", {"number": "12.7"}),
        ("2024-07-12", "date_for_number", {"number": "12.7"}),
        ("Dec-35", "date_for_number", {"number": "12.35"}),
    ],
)
def test_cells_that_are_not_one_number(cell, code, values):
    with pytest.raises(CellError) as error:
        NumberFormat().parse(cell, "m")
    assert found(error.value.message, code, cell=cell, **values)
    assert str(error.value) == str(error.value.message)


@pytest.mark.parametrize(("beam", "deadweight_t"), [("4,5", 12500), ("4.5", 12.5)])
def test_another_cell_settles_the_decimal_mark(beam, deadweight_t):
    assert ships(f"name;type;Beam;DWT\nSil;other;{beam};12.500")[0]["deadweight_t"] == deadweight_t


def test_a_mark_that_nothing_settles_is_refused():
    fleet = "name;type;DWT\nSil;other;12.500"
    (error,) = refusal(fleet)
    assert found(error, "ambiguous_number", example="12.500", large=12500, small=12.5)
    assert (str(error.place), error.fix.code) == ('fleet, row 2, "DWT"', "choose_decimal_mark")
    assert ships(fleet, decimal="comma")[0]["deadweight_t"] == 12500
    assert ships(fleet, decimal="point")[0]["deadweight_t"] == 12.5


def test_what_is_possible_settles_the_mark_when_it_leaves_one_reading():
    assert ships("name;type;Lpp;Beam;Lightship\nSil;tanker;180;32;10.850")[0]["lightship_t"] == 10850
    assert ships("name;type;Lpp\nSil;tanker;182.880")[0]["lpp_m"] == 182.88


def test_a_thousands_mark_against_the_rest_of_the_file_is_caught():
    assert found(read("name;type;Lpp;Beam;LWT\nSil;tanker;182.88;32.26;10.850").errors, "far_too_light")


def test_mixed_marks_are_read_with_a_warning_but_not_against_the_users_word():
    fleet = "name;type;Lpp;Beam\nSil;tug;30.5;11,2"
    assert ships(fleet)[0]["beam_m"] == 11.2
    assert found(read(fleet).warnings, "mixed_decimal_marks", point="30.5", comma="11,2")
    assert found(read(fleet, decimal=".").errors, "wrong_decimal_mark", mark="point")


def test_stored_numbers_are_not_touched_by_the_mark_of_text_cells():
    rows = [["Name", "Type", "Lpp", "Beam", "DWT"], ["Sil", "tanker", 182.875, "32,26", "56.800"]]
    ship = ships(xlsx({"A": rows}))[0]
    assert (ship["lpp_m"], ship["beam_m"], ship["deadweight_t"]) == (182.875, 32.26, 56800)


def test_tons_are_metric_with_a_warning_but_refused_beside_feet():
    metric = "name,type,Lpp (m),Lightship (tons)\nSil,tug,30,400"
    assert ships(metric)[0]["lightship_t"] == 400
    assert found(read(metric).warnings, "tons_as_tonnes")
    imperial = "name,type,Lpp (ft),Lightship\nSil,tug,100,400 tons"
    assert found(refusal(imperial), "unit_option", header="Lightship", unit="t")
    assert ships(imperial, units={"Lightship": "LT"})[0]["lightship_t"] == pytest.approx(406.42, abs=0.01)


@pytest.mark.parametrize(
    "fleet",
    [
        "All dimensions in feet\nname,type,Lpp,Beam\nSil,tug,100,36",
        "name,type,Lpp,Beam\nSil,tug,100,36\n\nNote: dimensions are in feet",
        "name,type,Lpp,Beam,,\nSil,tug,100,36,,lengths in ft",
        "Dimensions in feet\nname,Sil\ntype,tug\nLpp,100\nBeam,36",
    ],
)
def test_a_unit_that_only_a_note_gives_is_refused(fleet):
    assert found(refusal(fleet), "unit_option", header="Beam", unit="m")
    assert ships(fleet, units={"Lpp": "ft", "beam_m": "ft"})[0]["lpp_m"] == 30.48


def test_a_column_of_units_beside_a_column_of_figures():
    fleet = "name,type,Power,Unit\nSil,tug,2000,CV\nEo,tug,2000,kW"
    assert [ship["power_kw"] for ship in ships(fleet)] == pytest.approx([1471, 2000], abs=0.1)


def test_a_zero_is_unknown_except_in_the_main_figures():
    reading = read("name,type,Beam,TEU,HTS\nSil,tug,11,0,0\nEo,tug,0,0,0")
    assert reading.ships.select("teu", "high_tensile_pct").rows() == [(None, 0)]
    assert found(reading.warnings, "zeros_as_unknown", cells=2, first=2)
    assert [(error.row, error.field) for error in reading.errors] == [(3, "beam_m")]


def test_a_share_stored_as_a_fraction_is_not_taken_for_a_percentage():
    rows = [["Name", "Type", "HTS (%)"], ["Sil", "tanker", 0.35], ["Eo", "tanker", 0.6]]
    assert found(read(xlsx({"A": rows})).warnings, "unit_option", header="HTS (%)", unit="fraction")
    assert "high_tensile_pct" not in ships(xlsx({"A": rows}))[0]
    assert ships(xlsx({"A": rows}), units={"HTS": "fraction"})[0]["high_tensile_pct"] == 35


@pytest.mark.parametrize("year", ["2010", "2.010", "2010.0", "May 2010", "05/2010", "2010-05-12"])
def test_years_and_imo_numbers(year):
    ship = ships(f"name;type;Built;IMO\nSil;tug;{year};IMO 9.595.292")[0]
    assert (ship["year_built"], ship["imo"]) == (2010, 9595292)


def test_all_errors_are_reported_at_once():
    reading = read("name,type,Beam,Crew,Built\nSil,tug,-3,4.5,1998/2005\n,tug,wide,,\nEo,,9,,\nMiño,tug,9,,")
    cells = {(error.row, error.field) for error in reading.errors}
    assert cells == {(2, "beam_m"), (3, "name"), (3, "beam_m"), (4, "ship_type")}
    assert {warning.field for warning in found(reading.warnings, "cells_left_out")} == {"crew", "year_built"}
    assert reading.ships["row"].to_list() == [5]
