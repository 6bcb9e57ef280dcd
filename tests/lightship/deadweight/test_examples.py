"""The deadweights of the example designs, against independently recalculated values."""

import json

import pytest

from lightship.deadweight.calculate import calculate_deadweight
from tests.lightship.deadweight.ships import AHTS, BULK40, TUNA, example_plan, weights_t


def near(value):
    return pytest.approx(value, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "ship", "load", "expected_t"),
    [
        ("tuna", TUNA, "Main engine fuel", 899.2),
        ("tuna", TUNA, "Generator fuel", 560.9),
        ("tuna", TUNA, "Fresh water", 108),
        ("tuna", TUNA, "Provisions", 9),
        ("tuna", TUNA, "Crew and effects", 6),
        ("tuna", TUNA, "Tuna", 2664),
        ("ahts", AHTS, "Propulsion fuel", 554.467),
        ("ahts", AHTS, "Lubricating oil", 34.18),
        ("ahts", AHTS, "Fresh water", 65.625),
        ("ahts", AHTS, "Sewage", 12.15),
        ("bulk40", BULK40, "Crew and effects", 2.5),
        ("bulk40", BULK40, "Provisions", 3.63),
        ("bulk40", BULK40, "Cargo", 37290.9),
    ],
)
def test_load(name, ship, load, expected_t):
    assert weights_t(calculate_deadweight(example_plan(name), ship, 3000))[load] == near(expected_t)


def test_the_tuna_seiner_is_heaviest_leaving_the_grounds_and_two_per_cent_light():
    study = calculate_deadweight(example_plan("tuna"), TUNA, 3409)
    assert study.governing.name == "Leaving the grounds"
    assert study.deadweight_t == near(4351.25)
    assert study.balance.by_weights_t == near(7760.25)
    assert study.balance.by_form_t == near(7917)
    assert round(study.balance.surplus_pct, 1) == -2.0
    assert study.flags == []


def test_the_bulk_carrier_meets_its_contract():
    study = calculate_deadweight(example_plan("bulk40"), BULK40, 10_064)
    assert study.endurance.hours_under_way == near(800)
    assert study.balance.by_weights_t == near(50_064)
    assert study.balance.contract_met


def test_the_ahts_carries_supplies_or_mud():
    study = calculate_deadweight(example_plan("ahts"), AHTS, 4918.2, lcg_m=44.85, kg_m=7.03)
    assert study.brake_power_kw == {"Propulsion fuel": near(10_808)}
    supplies, mud = study.conditions
    assert study.governing is supplies
    assert (supplies.name, mud.name) == ("Full load (supplies)", "Full load (mud)")
    assert supplies.consumables_t == near(1166.52)
    assert supplies.cargo_t == near(663.6 + 460.56 + 1090.84 + 455.265)
    assert mud.cargo_t == near(950.347)
    assert mud.deadweight.lcg_m == near((1166.52 * 31.363 + 950.347 * 11.8) / 2116.87)
    assert mud.displacement.kg_m == near((1166.52 * 5.619 + 950.347 * 2.5 + 4918.2 * 7.03) / 7035.07)

    written = json.loads(json.dumps(study.to_dict(), allow_nan=False))
    assert written["governing"] == "Full load (supplies)"
    assert written["conditions"][1]["deadweight"]["weight_t"] == near(2116.87)
    assert written["brake_power_kw"] == {"Propulsion fuel": near(10_808)}
