"""A design gets the stage that the calibration offers, with its correction factors, wherever it is used."""

from math import prod

import pytest

import lightship
from lightship.calibration import stored_calibration
from lightship.present.calibrated_formulas import gains_table
from warehouse.ship_types import SHIP_TYPES

TANKER = {
    **{"ship_type": "tanker", "lpp_m": 240, "beam_m": 42, "depth_m": 21, "draught_m": 14.5},
    **{"deadweight_t": 105_000, "power_kw": 13_000, "engine_rpm": 95},
}
COASTER = TANKER | {"lpp_m": 70, "beam_m": 12, "depth_m": 5.5, "draught_m": 4.5, "deadweight_t": 2000}
DOUBLE_HULL = "steel_double_hull_tanker"


@pytest.fixture
def db(calibrated_store):
    return lightship.Database(calibrated_store.path)


def method(db, design, sum_id):
    return next(one for one in db.estimate(design)["methods"] if one["id"] == sum_id)


def item_method(db, design, formula):
    item = {"name": "Hull", "group": "steel", "formula": formula, "calibrated": True}
    return db.study(design | {"items": [item]})["items"][0]["methods"][0]


def test_a_feature_multiplies_the_method_and_the_item_by_its_factor(db):
    (details,) = db.model("tanker", "steel_osorio:calibrated")
    factor = next(c["value"] for c in details["fit"]["coefficients"] if c["name"] == "factor.ice_class")
    icy = TANKER | {"features": "ice_class"}
    plain, found = (method(db, design, "steel_osorio") for design in (TANKER, icy))
    assert 1.03 < factor < 1.2
    assert found["factors"]["ice_class"] == factor
    assert (found["stage"], found["calibrated_error_pct"]) == (
        details["offered_stage"],
        details["score"]["error_pct"],
    )
    # The fleet also proposes a slightly different block coefficient for such a ship.
    assert found["calibrated"] / plain["calibrated"] == pytest.approx(factor, rel=0.002)
    items = [
        item_method(db, design | {"block_coefficient": 0.83}, "steel_osorio") for design in (TANKER, icy)
    ]
    assert items[1]["weight_t"] / items[0]["weight_t"] == pytest.approx(factor)
    scale = next(c["value"] for c in details["fit"]["coefficients"] if c["name"] == "steel_osorio.scale")
    assert items[1]["coefficients"]["scale"] == pytest.approx(scale * prod(found["factors"].values()))


def test_a_design_outside_the_range_gets_the_published_figure_alone(db):
    found = method(db, COASTER, DOUBLE_HULL)
    assert found["validity"] == "outside"
    assert found["published"] > 0
    assert found["calibrated"] is found["published_error_pct"] is found["calibrated_error_pct"] is None
    item = item_method(db, COASTER, DOUBLE_HULL)
    assert not item["calibrated"]
    assert item["weight_t"] == pytest.approx(0.0658 * 70**1.7 * 12**0.102 * 5.5**0.886)


def test_only_ships_inside_the_range_are_scored(calibrated_store):
    calibration = stored_calibration(calibrated_store)
    ships = calibrated_store.calibration_ships(calibration.id).select("ship_id", "deadweight_t")
    for stage in ("published", "calibrated"):
        scored = calibration.held_out("lightship_t", f"{DOUBLE_HULL}:{stage}").join(ships, on="ship_id")
        assert scored.height > 40
        assert scored["deadweight_t"].is_between(45_000, 300_000).all()


def test_no_calibrated_formula_is_worse_than_published_by_over_half_a_point(calibrated_store):
    report = stored_calibration(calibrated_store).report
    table = gains_table(report, list(SHIP_TYPES))
    assert len(table.lines) > 10
    assert all(line.cells[3].value < line.cells[2].value + 0.5 for line in table.lines)
