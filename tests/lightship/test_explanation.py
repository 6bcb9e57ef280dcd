"""The steps from a typical ship, or from a parent, to the estimate."""

import gzip
import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from lightship.assessment import assess
from lightship.calibration import usable_ships
from lightship.design.validation import design_from_dict
from lightship.estimate.estimator import Estimator
from lightship.estimate.explanation import Explanation, explain
from lightship.estimate.steps import Working
from lightship.formatting import estimated
from lightship.present.charts.explanation import waterfall
from lightship.present.explanation import explanation_blocks
from regressions.fitted_models import ModelChoice, TargetModels
from regressions.imputation import LEVELS
from regressions.simple_models import PowerLaw
from warehouse.ship_types import SHIP_TYPES
from warehouse.store import Store

HULL = {"ship_type": "tanker", "lpp_m": 239.0, "beam_m": 44.0, "depth_m": 21.0}
AFRAMAX = HULL | {"draught_m": 14.9, "power_kw": 30_000, "features": "twin_screw;ice_class;pink"}


@pytest.fixture
def store(calibrated_template):
    return Store(calibrated_template)


def explained(store, ship):
    estimate = Estimator.of(store).one(ship)
    return estimate, explain(estimate, usable_ships(store))


def test_the_steps_of_a_known_law_are_those_worked_by_hand(store):
    law = PowerLaw(np.array([math.log(0.05), 1.5, 0.7, 0.3]))
    choices = dict.fromkeys(LEVELS, {"tanker": [ModelChoice("law", ["law"], "own", 20)]})  # noqa: RUF024
    estimator = Estimator.of(store)
    targets = estimator.models.targets | {"lightship_t": TargetModels({"law": law}, choices)}
    estimate = replace(estimator, models=replace(estimator.models, targets=targets)).one(AFRAMAX)
    typical, size, shape, *features = explain(estimate, usable_ships(store)).steps

    length, beam, depth = (typical.working.values[name] for name in ("length", "beam", "depth"))
    assert typical.change == approx(0.05 * length**1.5 * beam**0.7 * depth**0.3)
    assert size.factor == approx((239 * 44 * 21 / (length * beam * depth)) ** (2.5 / 3))
    assert shape.result == approx(0.05 * 239**1.5 * 44**0.7 * 21**0.3)
    assert [(one.label.key, one.change) for one in features] == [("ice_class", 0), ("twin_screw", 0)]


def test_the_steps_of_every_type_add_up_to_the_estimate(store):
    fleet, estimator = usable_ships(store), Estimator.of(store)
    firsts = fleet.unique("ship_type", keep="first", maintain_order=True)
    estimates = [*estimator.each(firsts), estimator.one({"ship_type": "container", "teu": 1800})]
    assert len(estimates) >= len(SHIP_TYPES) - 1
    for estimate in estimates:
        steps = explain(estimate, fleet).steps
        assert math.fsum(one.change for one in steps) == approx(estimate.lightship_t.value, rel=1e-9)


def test_a_particular_that_matters_has_a_step_and_the_nearest_ships_are_named(store):
    _, found = explained(store, AFRAMAX | {"lightship_t": 30_000, "block_coefficient": 0.8})
    steps = {one.label.key: one for one in found.steps if one.kind in ("feature", "particular")}
    assert steps["power_kw"].change > 0 and steps["ice_class"].change > 0
    assert not steps.keys() & {"lightship_t", "block_coefficient", "pink"}
    assert found.steps[-1].kind == "nearest" and len(found.nearest_ships) == 4
    for ship in found.nearest_ships:
        assert ship.name in str(found.steps[-1].working)
        assert 14_000 < ship.lightship_t < 30_000 and abs(ship.above_trend_pct) < 30


def test_a_ship_that_the_calibration_never_saw_is_not_named(calibrated_store):
    calibrated_store.add_ship(HULL | {"name": "Newcomer", "lightship_t": 19_000})
    _, found = explained(calibrated_store, HULL)
    assert found.nearest_ships and "Newcomer" not in [one.name for one in found.nearest_ships]


def test_the_printed_table_and_the_chart_add_up_to_the_printed_estimate(store):
    found = assess(store, design_from_dict(AFRAMAX))
    (table,) = explanation_blocks(found)
    start, *changes, last = table.lines
    printed = [start.cells[4].text, *(line.cells[3].text for line in changes)]
    assert last.cells[4].text == estimated("lightship_t", found.estimate.lightship_t.value)
    assert sum(int(text.replace(",", "")) for text in printed) == int(last.cells[4].text.replace(",", ""))
    chart = waterfall(found.explanation)
    assert chart.to_dict() and chart.data["to_t"].to_list()[:-1] == [
        line.cells[4].value for line in table.lines[:-1]
    ]
    steps = json.loads(json.dumps(found.to_dict()))["explanation"]["steps"]
    assert steps[-1]["result"] == approx(found.estimate.lightship_t.value)


def test_a_long_list_of_parts_shares_one_bar():
    working = Working()
    working.add("lightship_t", "parent", "Alba", 1000)
    for change_t in range(1, 31):
        working.add("lightship_t", "part", "Pump", change_t)
    bars = waterfall(Explanation("parent", working.steps, [])).data
    assert bars["figure"].to_list()[-3:] == ["+30.0", "+120.0", "1,465.0"]
    assert bars["row"].n_unique() == 18


def test_a_design_from_a_parent_starts_from_her_or_from_the_fleet_if_she_has_no_weight(calibrated_store):
    calibrated_store.add_ship(HULL | {"name": "Weighed", "lightship_t": 19_000})
    calibrated_store.add_ship(HULL | {"name": "Unweighed"})
    crane = {"differences": [{"name": "Crane", "group": "outfit", "weight_t": 40}]}
    hers, other = (
        assess(calibrated_store, design_from_dict(HULL | crane | {"parent": name}))
        for name in ("Weighed", "Unweighed")
    )
    assert [(one.kind, one.change) for one in hers.explanation.steps] == [
        ("parent", 19_000),
        ("difference", 40),
    ]
    steps = other.explanation.steps
    assert (steps[0].kind, steps[-1].change) == ("typical", 40)
    assert steps[-1].result == approx(other.estimate.lightship_t.value)


def test_a_calibration_of_an_earlier_release_is_explained(tmp_path):
    old = Path(__file__).parents[1] / "formats/data/1/lightship.duckdb.gz"
    (tmp_path / "old.duckdb").write_bytes(gzip.decompress(old.read_bytes()))
    estimate, found = explained(Store(tmp_path / "old.duckdb"), HULL)
    assert found.steps[-1].result == approx(estimate.lightship_t.value)


def test_without_ships_there_is_no_typical_one(tmp_path):
    store = Store(tmp_path / "empty.duckdb")
    store.create(bundled=False)
    found = assess(store, design_from_dict(AFRAMAX | {"block_coefficient": 0.83, "engine_rpm": 100}))
    assert found.explanation is None
    assert [block.text.code for block in explanation_blocks(found)] == ["no_typical_ship"]


def test_a_particular_is_compared_with_the_value_that_its_step_replaces(store):
    """A faster ship usually has more power, so the same engine is then a small one."""
    fast = HULL | {"speed_kn": 17.0}
    usual_kw = Estimator.of(store).one(fast).proposed["power_kw"]
    _, found = explained(store, fast | {"power_kw": 0.7 * usual_kw})
    step = next(one for one in found.steps if one.kind == "particular" and one.label.key == "power_kw")
    assert f"(usual: {usual_kw:,.0f} kW)" in str(step.working) and step.change < 0


def test_a_feature_that_goes_with_lighter_ships_is_not_shown_as_the_cause(store):
    _, found = explained(store, HULL | {"features": "river_sea;ice_class"})
    steps = {one.label.key: one for one in found.steps if one.kind == "feature"}
    assert steps["river_sea"].change < 0 and "not the cause" in steps["river_sea"].working
    assert "heavier" in steps["ice_class"].working


@pytest.mark.parametrize("ship", [HULL, {"ship_type": "fishing", "lpp_m": 50, "beam_m": 11, "depth_m": 6}])
def test_the_size_step_brings_an_ordinary_ship_near_her_estimate(store, ship):
    """Her nearest ships are ordinary too, so they cannot be the reason for a large step."""
    _, found = explained(store, ship)
    assert found.steps[-1].kind == "nearest"
    assert found.steps[-1].factor == approx(1, abs=0.08)
