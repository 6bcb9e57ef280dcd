import math

import numpy as np
import pytest

from regressions.formula_sums import formula_sums
from regressions.formulas import CATALOGUE, get_formula
from regressions.formulas.arguments import read_values
from regressions.formulas.declaration import FORMULA_TARGETS
from regressions.formulas.quantities import FALLBACKS, QUANTITIES
from seeds import DESIGNS_FOLDER
from tests.regressions.formulas.checks import CHECKS, pairs
from warehouse.errors import InputError
from warehouse.messages import Amount, Message, Term

BULK = {"lpp_m": 241, "beam_m": 38, "depth_m": 21, "draught_m": 15.15, "block_coefficient": 0.838}


def bare(value):
    """A message's value as keys and numbers."""
    if isinstance(value, Message):
        return {name: bare(one) for name, one in value.values.items()}
    if isinstance(value, tuple):
        return [bare(one) for one in value]
    return value.key if isinstance(value, Term) else value.value if isinstance(value, Amount) else value


def refusal(id, values, ship_type=None):
    with pytest.raises(InputError) as refused:
        CATALOGUE[id].evaluate(values, ship_type)
    return refused.value.problems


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


def test_the_corrected_formulas():
    assert {id for id, formula in CATALOGUE.items() if formula.judged} == {
        *("steel_munro_smith_scantlings", "engine_seating", "spares"),
        *("crane_pedestal", "electrical", "wetted_surface", "steel_kg_kupras"),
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


@pytest.mark.parametrize(("ship_type", "k"), [("ferry", 0.031), ("cruise", 0.038)])
def test_watsons_k_for_passenger_ships_needs_their_erections(ship_type, k):
    watson, erections = CATALOGUE["steel_watson"], {"superstructure_side_m2": 2000, "deckhouse_side_m2": 0}
    assert [one.field for one in refusal(watson.id, BULK, ship_type)] == list(erections)
    assert watson.evaluate(BULK | erections, ship_type) == watson.evaluate(BULK | erections | {"k": k})
    # With a K of its own, a design may have the erections as items.
    assert watson.evaluate(BULK | {"k": 0.03}, ship_type) == pytest.approx(14_007, rel=1e-3)
    assert [one.id for one in formula_sums("lightship_t", ship_type) if watson.id in one.id] == []


def test_diesel_electric_machinery_is_for_any_type_but_does_not_complete_a_tanker():
    assert CATALOGUE["machinery_diesel_electric"].validity({}, "cruise").state == "unknown"
    assert [one.id for one in formula_sums("lightship_t", "tanker") if "electric" in one.id] == []


@pytest.mark.parametrize(
    ("beam_m", "depth_m", "state"), [(38, 21, "inside"), (43, 21, "outside"), (38, 16, "outside")]
)
def test_sen_and_yang_hold_for_slender_and_deep_hulls(beam_m, depth_m, state):
    ship = BULK | {"beam_m": beam_m, "depth_m": depth_m, "deadweight_t": 100_000}
    assert CATALOGUE["steel_sen_yang"].calculate(ship, "bulk_carrier").validity.state == state


def test_only_a_definition_has_no_evidence():
    assert {formula.source for formula in CATALOGUE.values() if not formula.evidence} == {"By definition"}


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


def test_a_fallback_formula_gives_the_quantity_that_it_replaces():
    assert all(CATALOGUE[by].target == name for name, by in FALLBACKS.items() if by in CATALOGUE)


def test_what_was_filled_in_names_its_corrected_formula():
    formula = CATALOGUE["cathodic_hull"]
    result = formula.calculate(BULK | {"anode_factor": "aluminium", "name": "Any", "crew": None})
    assert result.value == pytest.approx(0.0004 * 13881 * 3.5 / 12 * 2, rel=1e-3)
    assert list(result.filled_in) == ["wetted_surface_m2", "protection_years"]
    surface, years = formula.warnings(result)
    assert (surface.code, surface.values["formula"].key) == ("input_from_corrected_formula", "wetted_surface")
    assert (years.code, years.values["amount"].value) == ("input_by_default", 2)


def test_a_result_warns_of_its_validity_its_correction_and_its_caution():
    electrical, mooring = CATALOGUE["electrical"], CATALOGUE["mooring"]
    outside, corrected = electrical.warnings(electrical.calculate({"lpp_m": 40, "power_kw": 900}))
    assert (outside.code, outside.values["reason"].code) == ("outside_validity", "outside_range")
    assert (corrected.code, corrected.values["correction"]) == ("corrected_formula", electrical.judged)
    assert [one.code for one in mooring.warnings(mooring.calculate({"equipment_number": 2000}))] == [
        "formula_caution"
    ]


@pytest.mark.parametrize("formula", CATALOGUE.values(), ids=CATALOGUE)
def test_the_texts_that_users_read_have_no_ids(formula):
    bases = [entry.basis for entry in formula.by_type.values()]
    texts = [formula.title, formula.judged, formula.caution, formula.notes, formula.source, *bases]
    assert [text for text in texts if "_" in text] == []


def test_the_errata_have_every_corrected_formula():
    errata = (DESIGNS_FOLDER / "FORMULA_ERRATA.md").read_text(encoding="utf-8")
    assert [id for id, formula in CATALOGUE.items() if formula.judged and f"`{id}`" not in errata] == []


TANKER_STEEL, TANKER_SPAN = "steel_double_hull_tanker", {"low": 45_000, "high": 300_000}


@pytest.mark.parametrize(
    ("id", "values", "ship_type", "state", "code", "named"),
    [
        (TANKER_STEEL, {"deadweight_t": 45_000}, "tanker", "inside", "inside_range", {"span": TANKER_SPAN}),
        (TANKER_STEEL, {"deadweight_t": 8000}, "tanker", "outside", "outside_range", {"amount": 8000}),
        (TANKER_STEEL, {"deadweight_t": None}, "tanker", "unknown", "value_unknown", {"span": TANKER_SPAN}),
        (TANKER_STEEL, {"deadweight_t": 1e5}, "tug", "outside", "not_for_type", {"ships": "tug"}),
        (
            "steel_watson",
            BULK,
            "bulk_carrier",
            "inside",
            "inside_range",
            {"amount": pytest.approx(14_007.5, abs=0.5)},
        ),
        (
            "steel_watson",
            BULK | {"lpp_m": 280},
            "bulk_carrier",
            "outside",
            "outside_range",
            {"span": {"low": 3000, "high": 15_000}},
        ),
        ("steel_watson", BULK, None, "unknown", "range_by_type", {}),
        ("steel_osorio", BULK, "tug", "unknown", "no_range", {}),
        ("electrical", {"lpp_m": 40}, None, "outside", "outside_range", {"span": {"low": 60}}),
        ("engine_seating", {"engine_rpm": 600}, None, "outside", "outside_range", {"span": {"high": 100}}),
    ],
)
def test_validity(id, values, ship_type, state, code, named):
    validity = CATALOGUE[id].validity(values, ship_type)
    assert (validity.state, validity.reason.code) == (state, code)
    assert {name: bare(validity.reason)[name] for name in named} == named


@pytest.mark.parametrize(
    ("id", "values", "ship_type", "expected"),
    [
        ("funnel", {}, None, [("missing_input", "lpp_m"), ("missing_input", "beam_m")]),
        ("funnel", {"lpp_m": 100, "beam_m": math.nan}, None, [("missing_input", "beam_m")]),
        ("funnel", {"lpp_m": 100, "beam_m": -20}, None, [("impossible_value", "beam_m")]),
        ("funnel", {"lpp_m": 100, "beam_m": "20.000"}, None, [("not_a_number", "beam_m")]),
        ("steel_kg_reefer", {}, None, [("missing_input", "upper_depth_m")]),
        ("steel_watson", BULK, None, [("missing_coefficient", "k")]),
        ("outfit_area", BULK, "tug", [("no_coefficient_for_type", "ke")]),
        ("hold_access_hatches", {"holds": 2.5}, None, [("not_whole", "holds")]),
        ("outfit_bulk", {"lpp_m": 400, "beam_m": 60}, None, [("impossible_result", None)]),
        ("cargo_pumps", {"deadweight_t": 1e5, "a": 500}, None, [("impossible_result", None)]),
    ],
)
def test_refusals(id, values, ship_type, expected):
    assert [(one.code, one.field) for one in refusal(id, values, ship_type)] == expected


def test_a_refusal_names_the_value_and_what_to_give():
    (impossible,) = refusal("funnel", {"lpp_m": 100, "beam_m": -20})
    assert (bare(impossible.place.parts), impossible.values["amount"]) == (["beam_m"], Amount(-20, "m"))
    (missing,) = refusal("steel_kg_reefer", {})
    assert (bare(missing)["instead"], missing.fix) == (["depth_m"], None)
    assert bare(refusal("steel_watson", BULK)[0].fix)["ship_types"][0] == "tanker"
    assert bare(refusal("outfit_area", BULK, "tug")[0])["ships"] == "tug"
    (word,) = refusal("cathodic_hull", BULK | {"anode_factor": "zink"})
    assert (bare(word.fix), bare(word.fix.fix)) == ({"word": "zinc"}, {"words": ["zinc", "aluminium"]})


@pytest.mark.parametrize(
    ("given", "code", "fix"),
    [
        ([("p", 9000)], "unknown_argument", "did_you_mean"),
        ([("bhp", 9000)], "unknown_argument", "power_in_kw"),
        ([("zzz", 1)], "unknown_argument", "formula_takes"),
        ([("P", 9000), ("power_kw", 9000)], "given_twice", None),
    ],
)
def test_wrong_names_of_values(given, code, fix):
    with pytest.raises(InputError) as refused:
        read_values(CATALOGUE["spares"], given)
    (problem,) = refused.value.problems
    assert (problem.code, problem.fix and problem.fix.code) == (code, fix)


def test_unknown_formula():
    with pytest.raises(InputError) as refused:
        get_formula("steel_wattson")
    (problem,) = refused.value.problems
    assert (problem.code, problem.fix.values) == ("unknown_formula", {"word": "steel_watson"})
