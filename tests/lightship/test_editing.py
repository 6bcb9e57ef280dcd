import copy

import pytest

from lightship.design.validation import design_from_dict
from lightship.editing.draft import with_value
from lightship.editing.items import as_formula, renamed, with_cell, without_item
from lightship.editing.loads import load_names, load_renamed, with_new_load, without_load
from lightship.study.calculate import calculate_study
from tests.lightship.study.helpers import assert_says

DESIGN = {
    "ship_type": "tanker",
    "lpp_m": 100.0,
    "items": [
        {"name": "Hull", "group": "steel", "weight_t": 1000.0, "lcg_m": {"of": "lpp_m", "share": 0.5}},
        {"name": "Welds", "group": "steel", "share": 0.02, "of": "Hull", "lcg_m": {"item": "Hull"}},
        {
            "name": "Paint",
            "group": "outfit",
            "quantity": 2.0,
            "formula": "paint",
            "assumed": "Usual",
            "kg_m": 4.0,
        },
    ],
}
PLANNED = {
    "deadweight": {
        "crew": {"weight_t": 2.0},
        "stores": [{"name": "Net", "weight_t": 100.0}],
        "conditions": [{"name": "Out", "consumables_pct": 100, "cargo_pct": 0, "loads_pct": {"Net": 50.0}}],
    }
}


@pytest.mark.parametrize(("key", "value"), [("kg_m", 6.0), ("quantity", 3.0), ("group", "machinery")])
def test_a_cell_changes_nothing_else(key, value):
    before = copy.deepcopy(DESIGN)
    data, said = with_cell(DESIGN, 2, key, value)
    assert before == DESIGN
    before["items"][2][key] = value
    assert (data, said) == (before, None)


def test_a_figure_typed_over_a_formula_or_rule_says_so():
    data, said = with_cell(DESIGN, 2, "total_t", 30.0)
    assert data["items"][2] == {
        **{"name": "Paint", "group": "outfit", "quantity": 2.0},
        **{"weight_t": 15.0, "assumed": "Usual", "kg_m": 4.0},
    }
    assert_says(said, code="source_changed", was="formula", now="weight_t")
    assert_says(with_cell(DESIGN, 0, "lcg_m", 48.0).notice, code="rule_replaced", axis="lcg_m")


@pytest.mark.parametrize(("typed", "name"), [("Shell", "Shell"), ("Paint", "Paint 2"), (" ", "Hull")])
def test_followers_follow_a_renamed_item(typed, name):
    data, said = renamed(DESIGN, 0, typed)
    welds = calculate_study(design_from_dict(data)).items[1]
    assert (data["items"][0]["name"], welds.weight_t, welds.lcg_m) == (name, 20, 50)
    assert bool(said) == (typed != name)


def test_followers_of_a_deleted_item_keep_their_figures():
    data, said = without_item(DESIGN, 0, calculate_study(design_from_dict(DESIGN)))
    assert data["items"][0] == {"name": "Welds", "group": "steel", "weight_t": 20, "lcg_m": 50}
    assert_says(said, followers=["Welds"])


def test_a_mean_becomes_its_first_counted_method():
    methods = [{"formula": "a", "left_out": True}, {"formula": "b", "inputs": {"k": 1}}]
    assert as_formula({"methods": methods}) == {"formula": "b", "inputs": {"k": 1}}


def test_zero_is_a_value_and_nothing_is_not():
    assert with_value({}, ("margins", "kg_m"), 0.0) == {"margins": {"kg_m": 0.0}}
    assert with_value({"margins": {"kg_m": 0.0}}, ("margins", "kg_m"), None) == {"margins": {}}


def test_conditions_follow_their_loads():
    net = ("deadweight", "stores", 0)
    assert load_renamed(PLANNED, net, "Seine").data["deadweight"]["conditions"][0]["loads_pct"] == {
        "Seine": 50
    }
    assert without_load(PLANNED, net).data["deadweight"]["conditions"][0]["loads_pct"] == {}
    data, path = with_new_load(PLANNED, "stores", "Net")
    assert list(load_names(data).values()) == ["Crew and effects", "Net", "Net 2"]
    assert path == ("deadweight", "stores", 1)
