"""New designs and the example designs float upright when they are loaded. The limits are physical."""

import pytest
from pytest import approx

from benchmarks.starters import starts
from lightship.templates.floating import floating
from tests.lightship.templates.test_one_answer import services  # noqa: F401
from warehouse.ship_types import SHIP_TYPES

# It displaces 8,200 t.
HULL = {
    "ship_type": "tanker",
    "lpp_m": 100,
    "beam_m": 20,
    "depth_m": 8,
    "draught_m": 5,
    "block_coefficient": 0.8,
}


def assert_floats(study, conditions):
    ship = study.design.ship
    assert conditions
    for one in conditions:
        found, case = one.stability, f"{one.name}: {study.design.known_ship}"
        assert 0 < found.gm_m < 0.3 * ship["beam_m"], case
        assert abs(found.trim_m) < 0.025 * ship["lpp_m"], case
        assert found.draught_m < ship.get("upper_depth_m", ship["depth_m"]), case


@pytest.mark.parametrize("ship_type", SHIP_TYPES)
@pytest.mark.parametrize(
    "sizes", [(0.5,), pytest.param((0.1, 0.9), marks=pytest.mark.slow)], ids=["median", "ends"]
)
def test_a_new_design_floats_upright_at_its_draught(services, ship_type, sizes):  # noqa: F811
    for start in starts(ship_type, sizes):
        study = services.estimates.study(services.designs.new(start))
        result = study.deadweight
        assert_floats(study, [one for one in result.conditions if one.cargo_t or one is result.governing])
        assert result.draught_m == approx(study.design.ship["draught_m"], rel=0.05), start
        assert all(load.assumed for load in result.loads)


@pytest.mark.parametrize("name", ["ahts", "bulk40", "bulk100", "suezmax", "tuna"])
def test_an_example_design_floats_upright(services, name):  # noqa: F811
    study = services.estimates.study(services.designs.read(name))
    # The source of the AHTS gives no ballast for its light cargo of mud, and the review reports that trim.
    assert_floats(study, [one for one in study.deadweight.conditions if "mud" not in one.name])
    assert ("large_trim" in [flag.rule for flag in study.flags]) == (name == "ahts")


@pytest.mark.parametrize(
    ("assumed", "weight_t", "expected"),
    [
        ([], 9000, {}),
        (["block_coefficient", "draught_m"], 7790, {"block_coefficient": 0.76}),
        (["block_coefficient", "draught_m"], 9471, {"block_coefficient": 0.88, "draught_m": 5.25}),
        (["draught_m"], 8610, {"draught_m": 5.25}),
        (["deadweight_t"], 9000, {"deadweight_t": 6200}),
    ],
)
def test_only_assumed_particulars_are_changed_to_carry_the_weight(assumed, weight_t, expected):
    found = floating(HULL | {"deadweight_t": weight_t - 2000}, assumed, 2000, weight_t - 2000)
    assert {name: one.value for name, one in found.items()} == approx(expected, rel=0.004)
