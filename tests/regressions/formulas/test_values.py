import math

import numpy as np
import pytest

from regressions.formulas import CATALOGUE, get_formula
from regressions.formulas.arguments import read_values
from regressions.formulas.declaration import FORMULA_TARGETS
from regressions.formulas.quantities import FALLBACKS, QUANTITIES
from tests.regressions.formulas.checks import CHECKS, pairs
from warehouse.errors import InputError

BULK = {"lpp_m": 241, "beam_m": 38, "depth_m": 21, "draught_m": 15.15, "block_coefficient": 0.838}


@pytest.mark.parametrize(("id", "ship", "more", "expected"), CHECKS)
def test_check_value_for_a_float_and_an_array(id, ship, more, expected):
    formula = CATALOGUE[id]
    given = read_values(formula, pairs(ship, more))
    result = formula.calculate(given.values, given.ship_type)
    assert result.value == pytest.approx(expected, rel=1e-3)

    for unknown in formula.inputs:
        columns = {name: np.array([value, value]) for name, value in result.inputs.items()}
        columns[unknown][1] = np.nan
        found = formula.function(**columns, **result.coefficients)
        assert found[0] == pytest.approx(expected, rel=1e-3)
        assert math.isnan(found[1])


def test_every_formula_has_a_check_value():
    assert {id for id, *_ in CHECKS} == set(CATALOGUE)


@pytest.mark.parametrize("formula", CATALOGUE.values(), ids=CATALOGUE)
def test_declaration_is_complete_and_its_names_are_distinct(formula):
    assert formula.source
    assert formula.title != formula.id
    assert formula.target in FORMULA_TARGETS or formula.target in QUANTITIES
    words = [*(QUANTITIES[name].symbol for name in formula.inputs), *formula.coefficient_names]
    assert all(words)
    assert len(set(words)) == len(words)
    assert not set(formula.coefficient_names) & set(QUANTITIES)
    for ship_type in formula.ship_types or [None]:
        assert tuple(formula.coefficients(ship_type)) == formula.coefficient_names


def test_the_judged_forms():
    assert {id for id, formula in CATALOGUE.items() if formula.judged} == {
        *("steel_munro_smith_scantlings", "engine_seating", "spares"),
        *("crane_pedestal", "electrical", "wetted_surface"),
    }


@pytest.mark.parametrize(
    ("ship_type", "k"), [("tanker", 0.032 * 1.15), ("bulk_carrier", 0.0305), ("tug", 0.044), ("ahts", 0.045)]
)
def test_watsons_k_is_the_middle_of_its_range(ship_type, k):
    assert CATALOGUE["steel_watson"].coefficients(ship_type)["k"] == pytest.approx(k)


@pytest.mark.parametrize(
    ("ship_type", "lpp_m", "ke"),
    [
        ("tanker", 100, 0.28),
        ("tanker", 225, 0.225),
        ("tanker", 330, 0.17),
        ("bulk_carrier", 195, 0.205),
        ("container", 300, 0.36),
        ("general_cargo", 90, 0.425),
    ],
)
def test_ke_follows_type_and_length(ship_type, lpp_m, ke):
    weight_t = CATALOGUE["outfit_area"].evaluate({"lpp_m": lpp_m, "beam_m": 20}, ship_type)
    assert weight_t == pytest.approx(ke * lpp_m * 20)


def test_an_override_leaves_the_published_coefficients_alone():
    formula = CATALOGUE["funnel"]
    assert formula.evaluate({"lpp_m": 100, "beam_m": 20, "k": 0.01}) == pytest.approx(20)
    formula.coefficients()["k"] = 1
    assert formula.coefficients() == {"k": 0.0034}


def test_fallbacks_fill_only_the_gaps_of_a_column():
    columns = {"depth_m": np.array([8.2, 9.0, np.nan]), "upper_depth_m": np.array([11, np.nan, np.nan])}
    np.testing.assert_array_equal(
        CATALOGUE["steel_kg_reefer"].arguments(columns)["upper_depth_m"], [11, 9, np.nan]
    )


def test_a_fallback_formula_gives_the_quantity_that_it_stands_in_for():
    assert all(CATALOGUE[by].target == name for name, by in FALLBACKS.items() if by in CATALOGUE)


def test_what_was_filled_in_is_said_with_its_judged_form():
    formula = CATALOGUE["cathodic_hull"]
    result = formula.calculate(BULK | {"anode_factor": "aluminium", "name": "Any", "crew": None})
    assert result.value == pytest.approx(0.0004 * 13881 * 3.5 / 12 * 2, rel=1e-3)
    assert list(result.filled_in) == ["wetted_surface_m2", "protection_years"]
    assert "judged formula wetted_surface" in formula.warnings(result)[0]


@pytest.mark.parametrize(
    ("id", "values", "ship_type", "state", "words"),
    [
        ("steel_double_hull_tanker", {"deadweight_t": 45_000}, "tanker", "inside", "45,000 to 300,000 t"),
        ("steel_double_hull_tanker", {"deadweight_t": 8000}, "tanker", "outside", "8,000 t"),
        ("steel_double_hull_tanker", {"deadweight_t": None}, "tanker", "unknown", "not known"),
        ("steel_double_hull_tanker", {"deadweight_t": 1e5}, "tug", "outside", "not published for tugs"),
        ("steel_watson", BULK, "bulk_carrier", "inside", "14,007"),
        ("steel_watson", BULK | {"lpp_m": 280}, "bulk_carrier", "outside", "3,000 to 15,000"),
        ("steel_watson", BULK, None, "unknown", "depends on the ship type"),
        ("steel_osorio", BULK, "tug", "unknown", "No range"),
        ("electrical", {"lpp_m": 40}, None, "outside", "from 60 m"),
        ("engine_seating", {"engine_rpm": 600}, None, "outside", "up to 100 rpm"),
    ],
)
def test_validity(id, values, ship_type, state, words):
    validity = CATALOGUE[id].validity(values, ship_type)
    assert validity.state == state
    assert words in validity.reason


@pytest.mark.parametrize(
    ("id", "values", "ship_type", "message"),
    [
        ("funnel", {}, None, r"(?s)needs lpp_m.*needs beam_m"),
        ("funnel", {"lpp_m": 100, "beam_m": math.nan}, None, "needs beam_m"),
        ("funnel", {"lpp_m": 100, "beam_m": -20}, None, "beam_m: -20 m is impossible"),
        ("steel_kg_reefer", {}, None, "needs upper_depth_m .* or else depth_m"),
        ("steel_watson", BULK, None, "needs k. Give k, or a ship_type among: tanker"),
        ("outfit_area", BULK, "tug", r"^outfit_area has no published ke for tugs[^\n]*$"),
        ("hold_access_hatches", {"holds": 2.5}, None, "not a whole number"),
        ("outfit_bulk", {"lpp_m": 400, "beam_m": 60}, None, "no possible result"),
        ("cargo_pumps", {"deadweight_t": 1e5, "a": 500}, None, "no possible result"),
    ],
)
def test_refusals(id, values, ship_type, message):
    with pytest.raises(InputError, match=message):
        CATALOGUE[id].evaluate(values, ship_type)


def test_unknown_formula():
    with pytest.raises(InputError, match='Did you mean "steel_watson"'):
        get_formula("steel_wattson")
