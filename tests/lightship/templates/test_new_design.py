import pytest
from pytest import approx

from lightship.design.schema import PROPOSED
from lightship.design.sources import design_toml
from lightship.design.validation import design_from_dict, parse_design
from lightship.study.calculate import calculate_study
from lightship.templates.breakdowns import BREAKDOWNS
from lightship.templates.new_design import design_like, start_design
from tests.lightship.study.helpers import AHTS, BULK100, SUEZMAX, TUNA, assert_says, fake_estimate, messages
from warehouse.errors import InputError
from warehouse.ship_types import SHIP_TYPES

ROPAX = {"ship_type": "ferry", "lpp_m": 180, "beam_m": 28, "depth_m": 9.5, "upper_depth_m": 15}
ROPAX |= {"draught_m": 6.5, "block_coefficient": 0.6, "power_kw": 30_000}
FAULTS = {
    "counted_twice",
    "missing_group",
    "centre_missing",
    "centre_outside",
    "far_from_formula",
    "group_share",
}


@pytest.mark.parametrize(
    "ship", [TUNA, BULK100 | {"features": "geared"}, SUEZMAX, AHTS], ids=lambda s: s["ship_type"]
)
def test_a_breakdown_is_complete_marked_and_counts_nothing_twice(ship, fleet):
    design = start_design(ship)
    study = calculate_study(design, store=fleet)
    assert len(study.items) > 20 and len(study.groups) == 4 and study.deadweight
    assert all(item.assumed for item in design.items)
    assert set(design.assumed) == {*design.inputs, "margins"} | set(design.ship) - set(ship)
    assert not FAULTS & {flag.rule for flag in study.flags}
    missing = [kind.key for message in messages(study, "missing_item") for kind in message.values["kinds"]]
    assert missing == ["refrigeration"] * (ship is TUNA)
    assert parse_design(design_toml(design)) == design


def test_an_example_ship_gets_the_values_of_its_design(fleet):
    weights = {row.name: row.weight_t for row in calculate_study(start_design(TUNA), store=fleet).items}
    assert [weights[name] for name in ("Remaining machinery", "Propeller", "Accommodation")] == approx(
        [366.76, 13.271, 145.5], rel=1e-3
    )


@pytest.mark.parametrize("ship_type", [name for name in SHIP_TYPES if name not in BREAKDOWNS])
def test_other_types_get_all_four_groups_and_count_nothing_twice(ship_type):
    study = calculate_study(start_design(TUNA | {"ship_type": ship_type}))
    assert [row.group for row in study.groups] == ["steel", "machinery", "outfit", "accommodation"]
    assert not (FAULTS | {"item_for_other_type"}) - {"group_share"} & {flag.rule for flag in study.flags}


def test_hull_and_superstructure_together_are_watsons_steel_for_the_whole_ship():
    study = calculate_study(start_design(ROPAX))
    hull, house = study.items[:2]
    # The superstructure is 0.75 L long, and reaches from the upper deck to 0.95 B.
    numeral = 180 * (28 + 6.5) + 0.85 * 180 * (15 - 6.5) + 0.85 * 135 * (0.95 * 28 - 15)
    fullness = 0.6 + 0.4 * (0.8 * 9.5 - 6.5) / (3 * 6.5)
    steel_t = 0.031 * numeral**1.36 * (1 + 0.5 * (fullness - 0.7))
    assert hull.weight_t + house.weight_t == approx(steel_t, rel=1e-3)
    assert house.kg_m > 15 and study.groups[0].kg_m > 9.5


def test_a_ferrys_passengers_have_a_weight_and_use_water():
    design = start_design(ROPAX | {"crew": 60, "speed_kn": 25})
    loads = {load.kind: load.weight_t for load in calculate_study(design).deadweight.loads}
    assert loads["passengers"] == approx(0.25 * 180 * 28 * 0.1)
    assert loads["fresh_water"] == approx(0.175 * (1260 + 60) * 1500 / 25 / 24)
    assert loads["crew"] == approx(60 * 0.125)
    assert parse_design(design_toml(design)) == design


def test_a_tug_has_its_engine_near_amidships_and_a_small_crew():
    tug = {"ship_type": "tug", "lpp_m": 30, "beam_m": 11, "depth_m": 5, "draught_m": 4, "power_kw": 4000}
    study = calculate_study(start_design(tug))
    assert 12 < next(row for row in study.items if row.name == "Main engine").lcg_m < 16
    assert 5 <= study.design.ship["crew"] <= 10


def test_a_change_of_type_queries_the_items_that_no_longer_fit(fleet):
    def queried(data):
        study = calculate_study(design_from_dict(data), store=fleet)
        flags = [flag for flag in study.flags if flag.rule == "item_for_other_type"]
        return {study.items[index].name for flag in flags for index in flag.items}

    seiner = start_design(TUNA).to_dict()
    assert not queried(seiner)
    names = queried(seiner | {"ship_type": "reefer"})
    assert {"Fishing gear", "Fish conveyors", "Deckhouse"} <= names and "Paint" not in names
    del seiner["made_for"]
    assert queried(seiner | {"ship_type": "tanker"}) == {"Fishing gear"}


def test_missing_particulars_are_proposed_and_marked_or_else_named():
    ship = SUEZMAX | {"power_kw": None}
    design = start_design(ship, fake_estimate(proposed={"power_kw": 17_000.4}))
    assert (design.ship["power_kw"], design.assumed["power_kw"]) == (17_000, PROPOSED)
    with pytest.raises(InputError) as error:
        start_design(ship)
    assert_says(error.value.problems[0], code="missing_particulars", names=["power_kw"])


def test_a_reference_ship_gives_its_dimensions_but_not_its_weight(fleet):
    ship = design_like(fleet, "Eagle San Antonio").ship
    assert (ship["lpp_m"], ship["deadweight_t"]) == (267, 157_849)
    assert not {"imo", "lightship_t", "displacement_t"} & set(ship)
