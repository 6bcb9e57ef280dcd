"""A new breakdown and the estimate of the same design."""

import pytest
from pytest import approx

from benchmarks.starters import differences_pct, starts
from lightship.design.validation import design_from_dict
from lightship.editing.draft import with_proposals
from lightship.services.designs import with_fields
from lightship.services.opening import Services, open_services
from warehouse.errors import InputError
from warehouse.reading import ReadOptions
from warehouse.ship_types import SHIP_TYPES


@pytest.fixture
def services(calibrated_store):
    opened = Services(calibrated_store.path)
    with opened.session():
        yield opened


def figures(services, design):
    estimate = services.estimates.estimate_design(design)
    return [(one.value, one.low, one.high) for one in estimate.predictions.values()]


def rules(study):
    return {flag.rule for flag in study.flags}


def assert_agrees(study):
    for difference, limit in zip(differences_pct(study, study.total), (2, 5, 2), strict=True):
        assert difference is None or abs(difference) < limit
    assert not rules(study) & {"centre_outside", "centre_missing", "items_drifted", "counted_twice"}


@pytest.mark.parametrize("ship_type", SHIP_TYPES)
def test_a_new_breakdown_agrees_with_the_estimate(services, ship_type):
    for start in starts(ship_type, (0.05, 0.95)):
        assert_agrees(services.estimates.study(services.designs.new(start)))


@pytest.mark.parametrize("given", [{"deadweight_t": 50_000}, {"lpp_m": 180, "beam_m": 32}])
def test_neither_a_breakdown_nor_adopting_the_proposals_moves_the_estimate(services, given):
    bare = design_from_dict({"ship_type": "tanker", **given})
    adopted = with_proposals(bare.to_dict(), services.estimates.estimate_design(bare).proposed)
    expected = figures(services, bare)
    assert figures(services, design_from_dict(adopted)) == expected
    assert figures(services, services.designs.with_default_breakdown(design_from_dict(adopted))) == expected


def test_items_that_have_drifted_are_flagged_and_can_be_matched_again(services):
    design = services.designs.new({"ship_type": "container", "teu": 1000})
    larger = with_fields(design, {"teu": 14_000})
    assert "items_drifted" in rules(services.estimates.study(larger))
    matched = services.designs.matched_to_estimate(larger)
    assert_agrees(services.estimates.study(matched))
    assert matched.known_ship == {"ship_type": "container", "teu": 14_000}
    assert matched.ship["lpp_m"] == services.estimates.estimate_design(larger).proposed["lpp_m"]


def test_given_weights_alone_cannot_be_matched(services):
    with pytest.raises(InputError) as error:
        items = [{"name": "All", "group": "steel", "weight_t": 9000}]
        services.designs.matched_to_estimate(
            design_from_dict({"ship_type": "tanker", "lpp_m": 200, "items": items})
        )
    assert error.value.problems[0].code == "cannot_match"


def test_a_design_like_a_ship_repeats_her_and_can_be_lengthened(services):
    repeat = services.designs.new({}, like="Sofia")
    total = services.estimates.study(repeat).total
    assert repeat.parent == "Sofia"
    assert (total.weight_t, total.kg_m, total.lcg_m) == approx((3230.55, 7.81, 59.837), rel=2e-3)
    longer = services.designs.new({"lpp_m": 1.2 * 130.5}, like="Sofia")
    for name in ("loa_m", "deadweight_t"):
        assert longer.ship[name] == approx(1.2 * repeat.ship[name], rel=1e-3)
    assert_agrees(services.estimates.study(longer))


@pytest.mark.parametrize(
    "columns", [{"upper_depth_m": 9.5}, {"depth_m": 7, "steel_t": 1200, "outfit_t": 600, "machinery_t": 400}]
)
def test_one_seiner_with_few_particulars_is_enough(tmp_path, columns):
    ship = {"name": "Alba", "ship_type": "tuna_seiner", "lpp_m": 76, "beam_m": 14.5, "lightship_t": 2200}
    ship |= {"lightship_kg_m": 6.8, "lightship_lcg_m": 35, **columns}
    table = tmp_path / "one.csv"
    table.write_text(",".join(ship) + "\n" + ",".join(map(str, ship.values())))
    services = open_services(tmp_path / "one.duckdb", empty=True)
    services.loading.load_files([table], ReadOptions())
    total = services.estimates.study(services.designs.new({}, like="Alba")).total
    assert (total.weight_t, total.kg_m, total.lcg_m) == approx((2200, 6.8, 35), rel=2e-3)
    longer = services.designs.new({"lpp_m": 82}, like="Alba")
    assert all(item.from_parent for item in longer.items) == ("steel_t" in columns)
    assert_agrees(services.estimates.study(longer))


def test_an_assumed_hull_carries_the_deadweight_and_the_margin(services):
    ship = {"ship_type": "tanker", "lpp_m": 175, "beam_m": 32.2, "depth_m": 19.1, "deadweight_t": 50_000}
    study = services.estimates.study(services.designs.new(ship | {"draught_m": 13.2}))
    needed = (50_000 + study.with_margin.weight_t) / (1.025 * 175 * 32.2 * 13.2)
    assert needed <= study.design.ship["block_coefficient"] <= needed + 0.002
    assert not rules(study) & {"contract_missed", "overweight"}
    for impossible in ({"draught_m": 11.0}, {"draught_m": 13.2, "block_coefficient": 0.75}):
        assert "contract_missed" in rules(services.estimates.study(services.designs.new(ship | impossible)))
