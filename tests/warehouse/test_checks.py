"""Errors for the impossible, warnings for the doubtful, and neither for odd but real ships."""

import pytest

from warehouse.checks import check_ship
from warehouse.frames import ship_frame
from warehouse.identity import ship_key

BULKER = {
    "ship_type": "bulk_carrier",
    "lpp_m": 182.88,
    "beam_m": 32.26,
    "depth_m": 18,
    "draught_m": 12.7,
    "deadweight_t": 56800,
    "lightship_t": 10850,
}


def fields(problems):
    return [problem.field for problem in problems]


@pytest.mark.parametrize(
    "ship",
    [
        BULKER | {"imo": 9595292, "crew": 21.0, "displacement_t": 67650, "lightship_lcg_m": 82.1},
        {"ship_type": "tug"},
        {"ship_type": "tanker", "deadweight_t": 300_000},
        {
            "ship_type": "fishing",
            "lpp_m": 60,
            "beam_m": 14,
            "depth_m": 5.5,
            "upper_depth_m": 8.4,
            "draught_m": 6.6,
        },
    ],
)
def test_sound_ships(ship):
    assert check_ship(ship) == ([], [])


@pytest.mark.parametrize(
    ("field", "value", "said"),
    [
        ("beam_m", -32, "from 1 to 130 m"),
        ("beam_m", 3.226, "182.9 m long"),
        ("beam_m", float("nan"), "not a usable number"),
        ("beam_m", "wide", "not a usable number"),
        ("beam_m", True, "not a usable number"),
        ("crew", 10**30, "not a usable number"),
        ("crew", 2.5, "whole number"),
        ("draught_m", 22, "far above the deck"),
        ("upper_depth_m", 15, "below the main deck"),
        ("lightship_t", 10_850_000, "kilograms"),
        ("lightship_t", 10.85, "thousands mark"),
        ("deadweight_t", 568_000, "could float"),
        ("steel_t", 12_000, "more than the whole lightship"),
        ("lightship_kg_m", 40, "depth of 18 m"),
        ("lightship_lcg_m", 190, "outside"),
        ("lightship_lcg_m", 3.5, "midship"),
        ("ship_type", "bulk_carier", 'Did you mean "bulk_carrier"'),
        ("ship_type", None, "type is needed"),
        ("status", "sunk", "built, design"),
    ],
)
def test_impossible_values(field, value, said):
    errors, warnings = check_ship(BULKER | {field: value}, "design.toml")
    assert warnings == []
    assert said in {str(error.place): error.sentences() for error in errors}[f"design.toml, {field}"]


def test_figures_that_contradict_each_other():
    assert fields(check_ship(BULKER | {"loa_m": 170})[0]) == ["lpp_m"]
    assert fields(check_ship(BULKER | {"displacement_t": 50_000})[0]) == ["deadweight_t"]


@pytest.mark.parametrize(
    ("change", "field", "said"),
    [
        ({"imo": 9595293}, "imo", "check digit"),
        ({"displacement_t": 70_000}, "lightship_t", "add up to 67,650 t"),
        ({"steel_t": 6000, "outfit_t": 900, "machinery_t": 600}, "steel_t", "add up to 7,500 t"),
        ({"lightship_t": 25_000}, "lightship_t", "bulk carriers of this size"),
        ({"block_coefficient": 0.55, "deadweight_t": None}, "block_coefficient", "bulk carriers have about"),
        ({"block_coefficient": 0.75}, "block_coefficient", "give 0.881"),  # 67650 / (1.025 · L · B · T)
        ({"deadweight_t": 25_000}, "draught_m", "block coefficient of 0.47"),
        ({"power_kw": 9.48}, "power_kw", "unusual"),
        ({"draught_m": 18.2, "deadweight_t": None}, "draught_m", "above the deck"),
    ],
)
def test_doubtful_values(change, field, said):
    errors, warnings = check_ship(BULKER | change)
    assert errors == []
    assert any(warning.field == field and said in warning.sentences() for warning in warnings)


def test_a_ship_is_known_by_its_imo_number_else_by_name_type_and_year():
    ship = {"name": "Ría de Ares", "ship_type": "tug", "year_built": 2010}
    others = [{"name": " RIA  DE ARES"}, {"year_built": None}, {"ship_type": "psv"}, {"imo": 9595292}]
    ships = [ship, *(ship | change for change in others), {"name": "Renamed", "imo": 9595292}]
    keys = ship_frame(ships).select(ship_key()).to_series().to_list()
    assert [keys.index(key) for key in keys] == [0, 0, 2, 3, 4, 4]
