import pytest

from lightship.editing.formula_items import (
    input_keys,
    shared_inputs_used,
    unused_formula,
    weight_formulas,
    with_formula,
)
from lightship.editing.switching import with_centre_rule, with_given_centre, with_margin, with_weight_source
from regressions.formulas import CATALOGUE

HULL = {"name": "Hull", "group": "steel", "formula": "steel_watson", "inputs": {"K": 0.032}}
DESIGN = {"ship_type": "tanker", "lpp_m": 100.0, "items": [HULL]}
LCG = ("items", 0, "lcg_m")


def test_formulas_of_the_items_group_and_the_ships_type_come_first():
    first, second, *_ = weight_formulas(HULL, "tanker")
    assert (first.gives.group, first.applies_to("tanker")) == ("steel", True)
    assert unused_formula({"group": "steel", "methods": [{"formula": first.id}]}, "tanker") == second.id


def test_another_formula_drops_the_inputs_of_the_old_one():
    data, notice = with_formula(DESIGN, ("items", 0), "steel_osorio")
    assert data["items"] == [{"name": "Hull", "group": "steel", "formula": "steel_osorio"}]
    assert notice.code == "formula_inputs_removed"
    assert with_formula(data, ("items", 0), "steel_watson")[1] is None


def test_an_input_keeps_the_spelling_of_its_file():
    assert input_keys(CATALOGUE["steel_watson"], HULL["inputs"]) == {"k": "K"}


def test_an_input_that_the_item_gives_is_not_shared():
    name = shared_inputs_used(DESIGN)[0]
    own = DESIGN | {"items": [HULL | {"inputs": {name: 1.0}}]}
    assert name not in shared_inputs_used(own)
    assert name in shared_inputs_used(own | {"inputs": {name: 2.0}})


def test_a_formula_moves_into_a_mean_and_back():
    mean = with_weight_source(DESIGN, 0, "methods", 900.0).data
    assert mean["items"][0]["methods"] == [{"formula": "steel_watson", "inputs": {"K": 0.032}}]
    assert with_weight_source(mean, 0, "formula", 900.0).data == DESIGN
    assert with_weight_source(mean, 0, "weight_t", 900.12345).data["items"][0]["weight_t"] == 900.123


@pytest.mark.parametrize(
    ("key", "name", "rule"),
    [
        ("of", "lpp_m", {"of": "lpp_m", "share": 0.48}),
        ("of", "beam_m", {"of": "beam_m", "share": 0.5}),  # the design gives no beam
        ("item", "outfit", {"item": "outfit"}),
    ],
)
def test_a_centre_stays_in_place_if_its_new_rule_allows(key, name, rule):
    data = with_centre_rule(DESIGN, LCG, key, name, 48.0)
    assert data["items"][0]["lcg_m"] == rule
    assert with_given_centre(data, LCG, 48.0)["items"][0]["lcg_m"] == 48


def test_one_kg_margin_replaces_the_other_and_confirms_the_margins():
    data = with_margin({"margins": {"kg_m": 0.5}, "assumed": {"margins": "Usual"}}, "kg_pct", 5.0)
    assert data == {"margins": {"kg_pct": 5.0}, "assumed": {}}
