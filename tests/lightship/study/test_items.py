import json

import pytest
from pytest import approx

from lightship.estimate.offered import CalibratedPart
from lightship.study import item_weights
from tests.lightship.study.helpers import (
    AHTS,
    BULK100,
    SUEZMAX,
    TUNA,
    assert_says,
    fake_estimate,
    item,
    messages,
    study_of,
)
from warehouse.errors import InputError

PARENT = "AHTS 280 t bollard pull (project 12-14)"


def test_sums_weights_and_moments_by_group_and_in_all():
    study = study_of(
        TUNA,
        item("Hull", "steel", 600, 50, 6),
        item("Engine", "machinery", 100, 20, 3, quantity=2),
        item("Boiler", "machinery", 200, 10, 9, tcg_m=-5),
        margins={"weight_pct": 4, "kg_m": 0.5, "lcg_m": 1},
    )
    machinery = study.groups[1]
    assert (machinery.figures, machinery.share_pct, machinery.moment_tm("lcg_m")) == (
        (400, 15, 6, -2.5),
        40,
        6000,
    )
    assert study.itemised() == {
        **{"weight_t": 1000, "kg_m": 6, "lcg_m": 36, "tcg_m": -1},
        # Without a fleet, the half-width is 250 t. The ends are the same factor above and below.
        **{"low": approx(780.78, abs=0.01), "high": approx(1280.78, abs=0.01)},
        "with_margin": {"weight_t": 1040, "kg_m": 6.5, "lcg_m": 37, "tcg_m": -1},
    }
    assert json.loads(json.dumps(study.to_dict()))["items"][1]["kg_moment_tm"] == 600


def test_the_kg_margin_may_be_a_percentage():
    assert study_of(TUNA, item("Hull", "steel", 1800), margins={"kg_pct": 5}).with_margin.kg_m == approx(8.4)


def test_without_items_there_is_no_total():
    assert study_of(TUNA).itemised() is None


def test_a_missing_centre_is_unknown_and_not_zero():
    study = study_of(TUNA, item("Hull", "steel", 1800), item("Winch", "outfit", 20, kg_m=None))
    assert (study.total.kg_m, study.with_margin.kg_m, study.total.lcg_m) == (None, None, 40)
    (message,) = messages(study, "centre_missing")
    assert_says(message, axis="kg_m", names=["Winch"])


def test_items_follow_each_other_in_any_order():
    study = study_of(
        TUNA,
        item("Primer", "outfit", share=0.5, of="Paint", kg_m={"item": "Paint", "plus_m": 1}),
        item("Paint", "outfit", formula="paint", kg_m={"item": "steel"}),
        item("Hull", "steel", 1470, kg_m={"formula": "steel_kg_reefer"}),
        item("House", "steel", 367.5, kg_m={"share": 1.5, "of": "upper_depth_m"}),
    )
    steel_kg_m = 0.8 * 7.2184 + 0.2 * 16.5
    assert [row.weight_t for row in study.items[:2]] == approx([7.35, 14.7])
    assert [row.kg_m for row in study.items] == approx([steel_kg_m + 1, steel_kg_m, 7.2184, 16.5], rel=1e-4)
    ((axis, basis),) = study.items[0].centre_basis.items()
    assert_says(basis, code="same_as", base="Paint", offset="plus")
    assert (axis, basis.values["offset"].values["metres"]) == ("kg_m", 1)
    assert [row.basis.code for row in study.items] == ["share", "formula", "given", "given"]
    assert_says(study.items[1].basis, formula="paint")
    assert_says(study.items[2].centre_basis["kg_m"], code="formula", formula="steel_kg_reefer")


def test_inputs_go_by_name_symbol_or_word_and_an_items_own_come_first():
    study = study_of(
        BULK100,
        item("A", "machinery", formula="propeller"),
        item("B", "machinery", formula="propeller", inputs={"Dp": 4.8, "controllable_pitch": True}),
        item("C", "outfit", formula="cathodic_hull", inputs={"Sw": 2452, "anode_factor": "zinc"}),
        inputs={"propeller_diameter_m": 7.35},
    )
    assert [row.weight_t for row in study.items] == approx([31.765, 13.271, 1.9616], rel=1e-3)


@pytest.mark.parametrize(
    ("mean", "expected_t"), [("arithmetic", (2008.1 + 1725.8) / 2), ("geometric", (2008.1 * 1725.8) ** 0.5)]
)
def test_steel_is_the_mean_of_the_methods_not_left_out(mean, expected_t):
    watson = {"formula": "steel_watson", "inputs": {"K": 0.035, "S": 270.76, "H": 382.2}, "left_out": True}
    methods = ["steel_osorio", "steel_garcia_garces_reefer", watson]
    (row,) = study_of(TUNA, item("Hull", "steel", methods=methods, mean=mean)).items
    assert [method.weight_t for method in row.methods] == approx([2008.1, 1725.8, 1789.7], rel=1e-4)
    assert row.weight_t == approx(expected_t, rel=1e-4)
    assert not row.out_of_range


def test_steel_scales_from_a_parent_in_the_fleet(fleet):
    methods = [
        "steel_cubic_number",
        "steel_munro_smith",
        "steel_munro_smith_scantlings",
        "steel_junco_offshore",
    ]
    (row,) = study_of(AHTS, item("Hull", "steel", methods=methods, parent=PARENT), store=fleet).items
    assert [method.weight_t for method in row.methods] == approx([2053.2, 2185.6, 2072.2, 2039.3], rel=1e-4)
    assert row.judged


def test_a_calibrated_method_takes_its_scale_and_counts_no_superstructure_again(monkeypatch):
    hull = item("Hull", "steel", formula="steel_watson", calibrated=True, inputs={"S": 500})
    monkeypatch.setattr(item_weights, "calibrated_part", lambda *_: CalibratedPart({"k": 0.03, "scale": 0.9}))
    (row,) = study_of(BULK100, hull, estimate=fake_estimate()).items
    assert row.weight_t == approx(0.9 * 14_007, rel=1e-4)
    assert row.methods[0].calibrated
    monkeypatch.setattr(item_weights, "calibrated_part", lambda *_: CalibratedPart({}))
    assert messages(study_of(BULK100, hull, estimate=fake_estimate()), "not_calibrated")


def test_takes_all_matching_items_of_a_reference_ship(fleet):
    gear = item("Gear", "outfit", reference_ship="Jocay", reference_items="fishing gear")
    boom = item("Boom", "outfit", reference_ship=9710983, reference_items="Fishing gear: main boom")
    rows = study_of(TUNA, gear, boom, store=fleet).items
    assert (len(rows[0].parts), rows[0].weight_t, rows[1].weight_t) == (34, approx(118, abs=0.5), 20.5)


def test_every_fault_of_a_reference_is_reported(fleet):
    with pytest.raises(InputError) as error:
        study_of(
            TUNA,
            item("A", "outfit", reference_ship="Jocay", reference_items="Fishng gear"),
            item("B", "outfit", reference_ship="Jokay", reference_items="Fishing gear"),
            item("C", "steel", formula="steel_cubic_number", parent="Jocay"),
            item("D", "outfit", formula="paint"),
            store=fleet,
        )
    no_item, no_ship, no_steel = error.value.problems
    assert_says(no_item, code="no_reference_item", hint="Fishing gear")
    assert_says(no_ship, place='item 2 "B"')
    assert_says(no_steel, code="parent_lacks_field", fields=["steel_t"], ship="Jocay")


def test_accommodation_by_spaces_materials_and_units():
    spaces = item("A", "accommodation", spaces_m2={"officer_cabins": 208, "galley": 25})
    materials = item("B", "accommodation", materials_m2={"underlay": 2295}, units={"toilet": 29})
    assert [row.weight_t for row in study_of(TUNA, spaces, materials).items] == approx([33.08, 78.76])


def test_the_balance_takes_the_lightship_with_margins_or_else_the_stated_or_estimated_one():
    plan = {"deadweight": {"cargo": [{"remainder": True}]}, "margins": {"weight_pct": 10}}
    itemised = study_of(SUEZMAX, item("Hull", "steel", 20_000), **plan)
    estimated = study_of(SUEZMAX, estimate=fake_estimate((25_000, None, None)), **plan)
    assert [s.deadweight.balance.by_weights_t for s in (itemised, estimated)] == approx([170_000, 175_500])
    stated = study_of(SUEZMAX | {"lightship_t": 24_000}, estimate=fake_estimate((25_000, None, None)), **plan)
    assert stated.deadweight.balance.by_weights_t == approx(174_400)
    assert [s.deadweight_basis.code for s in (itemised, stated, estimated)] == [
        "itemised",
        "stated",
        "estimated",
    ]
    with pytest.raises(InputError) as error:
        study_of(SUEZMAX, **plan)
    assert error.value.problems[0].code == "no_lightship"


def test_a_proposed_deadweight_is_no_contract():
    plan = {"cargo": [{"weight_t": 2664}]}
    estimate = fake_estimate(proposed={"deadweight_t": 9000})
    study = study_of(TUNA, item("Hull", "steel", 1800), deadweight=plan, estimate=estimate)
    assert study.deadweight.balance.contract_t is None
