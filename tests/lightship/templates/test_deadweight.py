import polars as pl
import pytest

from lightship.deadweight.calculate import calculate_deadweight
from lightship.design.deadweight_schema import DeadweightPlan
from lightship.templates.deadweight import default_plan
from seeds import FLEET_CSV
from tests.lightship.deadweight.ships import AHTS, BULK40, TUNA, weights_t
from warehouse.ship_types import SHIP_TYPES


def test_the_defaults_reproduce_the_examples_that_they_come_from():
    assert calculate_deadweight(default_plan(TUNA), TUNA, 3409).deadweight_t == pytest.approx(
        4351.25, rel=1e-3
    )
    oil_t = weights_t(calculate_deadweight(default_plan(AHTS), AHTS, 4918))["Lubricating oil"]
    assert oil_t == pytest.approx(34.18, rel=5e-3)


def test_every_default_is_marked_and_survives_being_written():
    plan = default_plan(BULK40 | {"crew": 24})
    assert plan.persons is None
    assert [word in plan.assumed for word in ("range", "speed", "persons")] == [True, True, False]
    assert all(part.assumed for _, part in plan.parts())
    assert DeadweightPlan.model_validate(plan.model_dump(mode="json", exclude_defaults=True)) == plan


def test_a_small_ship_gets_a_shorter_range():
    ship = {"ship_type": "general_cargo", "deadweight_t": 1000, "power_kw": 5000}
    plan = default_plan(ship)
    assert plan.range_nm < 12_000 and "reduced" in plan.assumed
    assert calculate_deadweight(plan, ship, 800).governing.consumables_t == pytest.approx(380, rel=0.05)


@pytest.mark.parametrize("ship_type", SHIP_TYPES)
def test_a_type_alone_gives_a_plan_that_can_be_calculated(ship_type):
    ship = {"ship_type": ship_type}
    assert "no_balance" in [flag.rule for flag in calculate_deadweight(default_plan(ship), ship, 1000).flags]


def test_every_merchant_ship_of_the_fleet_is_left_room_for_cargo():
    fleet = pl.read_csv(FLEET_CSV, infer_schema_length=None).filter(pl.col("deadweight_t").is_not_null())
    for ship in fleet.iter_rows(named=True):
        study = calculate_deadweight(default_plan(ship), ship, 1000)
        if SHIP_TYPES[ship["ship_type"]].family in ("full", "cargo"):
            assert study.deadweight_t == pytest.approx(ship["deadweight_t"])
            assert study.governing.cargo_t > 0.5 * ship["deadweight_t"]
