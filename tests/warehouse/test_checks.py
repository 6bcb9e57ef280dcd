"""Errors for the impossible, warnings for the doubtful, and neither for odd but real ships."""

import pytest

from tests.warehouse.found import found
from warehouse.checks import check_ship
from warehouse.fields import FIELDS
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
def test_valid_ships(ship):
    assert check_ship(ship) == ([], [])


@pytest.mark.parametrize(
    ("field", "value", "code", "values"),
    [
        ("beam_m", -32, "out_of_bounds", {"low": 1, "high": 130}),
        ("beam_m", 3.226, "beam_against_length", {"length": 182.9}),
        ("beam_m", float("nan"), "invalid_number", {}),
        ("beam_m", "wide", "invalid_number", {}),
        ("beam_m", True, "invalid_number", {}),
        ("crew", 10**30, "invalid_number", {}),
        ("crew", 2.5, "not_whole", {}),
        ("draught_m", 22, "draught_far_above_deck", {}),
        ("upper_depth_m", 15, "decks_swapped", {}),
        ("lightship_t", 10_850_000, "perhaps_kilograms", {}),
        ("lightship_t", 10.85, "far_too_light", {}),
        ("deadweight_t", 568_000, "cannot_float", {"weight": 568_000}),
        ("steel_t", 12_000, "exceeds_lightship", {}),
        ("lightship_kg_m", 40, "kg_against_depth", {"depth": 18}),
        ("lightship_lcg_m", 190, "lcg_outside_ship", {}),
        ("lightship_lcg_m", 3.5, "perhaps_from_midship", {}),
        ("ship_type", "bulk_carier", "did_you_mean", {"word": "bulk_carrier"}),
        ("ship_type", None, "no_ship_type", {}),
        ("status", "sunk", "unknown_choice", {"choices": ["built", "design"]}),
    ],
)
def test_impossible_values(field, value, code, values):
    errors, warnings = check_ship(BULKER | {field: value}, "design.toml")
    assert warnings == []
    (error,) = (error for error in errors if error.field == field)
    assert error.place.parts == ("design.toml", FIELDS[field].term)
    assert found(error, code, **values)


def test_figures_that_contradict_each_other():
    assert fields(check_ship(BULKER | {"loa_m": 170})[0]) == ["lpp_m"]
    assert fields(check_ship(BULKER | {"displacement_t": 50_000})[0]) == ["deadweight_t"]


@pytest.mark.parametrize(
    ("change", "field", "code", "values"),
    [
        ({"imo": 9595293}, "imo", "imo_check_digit", {}),
        ({"displacement_t": 70_000}, "lightship_t", "weights_unbalanced", {"total": 67_650}),
        (
            {"steel_t": 6000, "outfit_t": 900, "machinery_t": 600},
            "steel_t",
            "groups_unbalanced",
            {"total": 7500},
        ),
        ({"lightship_t": 25_000}, "lightship_t", "unusual_lightship", {"ships": "bulk_carrier"}),
        (
            {"block_coefficient": 0.55, "deadweight_t": None},
            "block_coefficient",
            "unusual_block",
            {"ships": "bulk_carrier"},
        ),
        # 67650 / (1.025 · L · B · T)
        ({"block_coefficient": 0.75}, "block_coefficient", "block_contradicted", {"implied": 0.881}),
        ({"deadweight_t": 25_000}, "draught_m", "unusual_implied_block", {"implied": 0.47}),
        ({"power_kw": 9.48}, "power_kw", "unusual_for_size", {"amount": 9.48}),
        ({"draught_m": 18.2, "deadweight_t": None}, "draught_m", "draught_above_deck", {}),
    ],
)
def test_doubtful_values(change, field, code, values):
    errors, warnings = check_ship(BULKER | change)
    assert errors == []
    assert fields(found(warnings, code, **values)) == [field]


def test_a_ship_is_known_by_its_imo_number_else_by_name_type_and_year():
    ship = {"name": "Ría de Ares", "ship_type": "tug", "year_built": 2010}
    others = [{"name": " RIA  DE ARES"}, {"year_built": None}, {"ship_type": "psv"}, {"imo": 9595292}]
    ships = [ship, *(ship | change for change in others), {"name": "Renamed", "imo": 9595292}]
    keys = ship_frame(ships).select(ship_key()).to_series().to_list()
    assert [keys.index(key) for key in keys] == [0, 0, 2, 3, 4, 4]
