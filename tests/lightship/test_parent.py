"""A design that is estimated from its parent ship. The ships here are invented."""

import shutil
from itertools import pairwise

import pytest
from pytest import approx

from lightship.assessment import assess
from lightship.design.validation import design_from_dict
from lightship.estimate.estimator import Estimator, estimate_design
from lightship.estimate.parent_scaling import nearest_parent
from lightship.estimate.sensitivity import weight_sensitivity
from lightship.present.blocks import Table
from lightship.present.parent import parent_blocks
from lightship.services.opening import open_store
from lightship.study.calculate import calculate_study
from lightship.templates.parent_items import items_from_parent
from regressions import parent_model
from warehouse.errors import InputError
from warehouse.messages import plain_data
from warehouse.reading import read_ships
from warehouse.store import Store

HULL = {"ship_type": "tuna_seiner", "lpp_m": 70.0, "beam_m": 14.0, "depth_m": 6.5, "upper_depth_m": 9.0}
FIGURES = {"lightship_t": 1800.0, "lightship_kg_m": 6.9, "lightship_lcg_m": 31.5}
SEINER = HULL | FIGURES | {"loa_m": 80.0, "power_kw": 4000.0, "lightship_basis": "inclined", "builder": "Ría"}
GROUPS = {"steel_t": 1000.0, "machinery_t": 300.0, "outfit_t": 500.0}
TABLE = [
    ("Hull", "steel", 1000, 34, 6),
    ("Main engine", "machinery", 100, 12, 3),
    ("Engine room", "machinery", 200, 14, 4),
    ("Deck crane", "outfit", 20, 40, 14),
    ("Insulation", "outfit", 480, 37.3125, 10.5),
]  # 1800 t; moments 56,710 and 12,420 t·m
TANKER = {"ship_type": "tanker", "lpp_m": 174.0, "beam_m": 32.2, "depth_m": 19.0, "power_kw": 9000.0}
CRANE = {"name": "Crane", "group": "outfit", "weight_t": 30, "lcg_m": 50, "kg_m": 13}


def _items(rows):
    keys = ("name", "group", "weight_t", "lcg_m", "kg_m")
    return [dict(zip(keys, row, strict=True)) | {"quantity": 1} for row in rows]


@pytest.fixture(scope="module")
def store(calibrated_template, tmp_path_factory):
    """The bundled fleet and its calibration, and the office's ships, which were entered afterwards."""
    store = Store(shutil.copy(calibrated_template, tmp_path_factory.mktemp("parent") / "fleet.duckdb"))
    store.add_ship(SEINER | {"name": "Plain"})
    store.add_ship(SEINER | GROUPS | {"name": "Grouped"})
    store.add_ship(SEINER | {"name": "Tabled", "lightship_lcg_m": 56_710 / 1800}, _items(TABLE))
    store.add_ship(SEINER | GROUPS | {"name": "Pieces"}, _items(TABLE[3:4]))
    store.add_ship(SEINER | {"name": "Upper", "depth_m": None, "lpp_m": None, "power_kw": None})
    store.add_ship(TANKER | {"name": "Own", "lightship_t": 10_000, "lightship_basis": "inclined"})
    store.add_ship(TANKER | {"name": "Doubted", "lightship_t": 10_000, "confidence": "low"})
    return store


def design(parent, **more):
    return design_from_dict({"ship_type": "tuna_seiner", "parent": parent} | more)


def estimate(store, parent, **more):
    return estimate_design(store, design(parent, **more))


def figures(found):
    return tuple(one.value for one in found.predictions.values())


def codes(found):
    return [warning.code for warning in found.warnings]


def refusal(call, *arguments, **more):
    with pytest.raises(InputError) as caught:
        call(*arguments, **more)
    return caught.value.problems[0]


@pytest.mark.parametrize("parent", ["Plain", "Grouped", "Tabled", "Pieces", "Upper"])
@pytest.mark.parametrize("given", [{}, {"beam_m": 14.0, "deadweight_t": 1500}, HULL | {"power_kw": 4000}])
def test_a_repeat_has_exactly_her_figures(store, parent, given):
    hers = store.ship(store.find_ship(parent)).values
    found = estimate(store, parent, **given)
    assert figures(found) == tuple(hers[name] for name in FIGURES)
    assert {one.evidence for one in found.predictions.values()} == {"parent"}


def test_a_longer_seiner_matches_the_hand_calculation(store):
    found = estimate(store, "Grouped", lpp_m=76, power_kw=4400, differences=[CRANE])
    scaled_t = 1000 * (76 / 70) ** 1.25 + 500 * 76 / 70 + 300 * 1.1**0.78
    kg_m = (scaled_t * 6.9 + 30 * 13) / (scaled_t + 30)
    lcg_m = (scaled_t * 31.5 * 76 / 70 + 30 * 50) / (scaled_t + 30)
    assert figures(found) == approx((scaled_t + 30, kg_m, lcg_m))
    assert found.given["loa_m"] == approx(80 * 76 / 70, abs=0.005) and found.given["beam_m"] == 14

    steps = found.to_dict()["parent"]["steps"]
    sums = [sum(step["change"] for step in steps if step["target"] == target) for target in FIGURES]
    assert sums == approx(figures(found))
    table = next(block for block in parent_blocks(found) if isinstance(block, Table))
    assert [line.cells[-1].value for line in table.lines if line.style == "sum"] == approx(figures(found))
    assert plain_data(table.lines[2].cells[1]) == "1,000.0 t × (76 / 70)^1.25"


def test_the_steel_law_gives_the_example_of_its_source():
    names = ("lpp_m", "beam_m", "depth_m", "block_coefficient")
    ships = (
        dict(zip(names, one, strict=True)) for one in ((138, 22.6, 12, 0.72), (143.2, 23.4, 12.6, 0.729))
    )
    assert 4980 * parent_model.STEEL_LAW.factor(parent_model.ratios(*ships)) == approx(5510, abs=5)


def test_each_item_has_its_own_law_and_keeps_its_relative_position(store):
    found = estimate(store, "Tabled", lpp_m=77, power_kw=4800)
    weights = [1000 * 1.1**1.25, 120, 200 * 1.2**0.78, 20, 480 * 1.1]
    assert [one.scaled.weight_t for one in found.parent.parts] == approx(weights)
    lcg_tm = sum(weight * 1.1 * row[3] for weight, row in zip(weights, TABLE, strict=True))
    kg_tm = sum(weight * row[4] for weight, row in zip(weights, TABLE, strict=True))
    assert figures(found) == approx((sum(weights), kg_tm / sum(weights), lcg_tm / sum(weights)))


@pytest.mark.parametrize(("parent", "ship"), [("Own", TANKER), ("Plain", HULL | {"power_kw": 4000})])
@pytest.mark.slow
def test_a_larger_version_is_heavier(store, parent, ship):
    for name in ship.keys() - {"ship_type"}:
        sizes = [ship | {name: ship[name] * factor} for factor in (0.9, 1, 1.01, 1.2)]
        weights = [estimate(store, parent, **one).lightship_t.value for one in sizes]
        assert all(small < large for small, large in pairwise(weights)), name


def test_the_change_is_that_of_the_calibrated_model(store):
    hull = {name: value for name, value in TANKER.items() if name != "power_kw"}
    larger = {name: value * 1.05 for name, value in hull.items() if name != "ship_type"}
    before, after = (estimate(store, "Own", **TANKER | one) for one in ({}, larger))
    by_fleet = after.fleet["lightship_t"].value / before.fleet["lightship_t"].value
    assert after.lightship_t.value / 10_000 == approx(by_fleet, rel=0.015)


def test_decks_and_kinds_of_length_are_never_mixed(store):
    found = estimate(store, "Upper", lpp_m=76, depth_m=6.5, power_kw=9000)
    assert figures(found) == tuple(FIGURES.values())
    assert codes(found).count("parent_not_compared") == 3
    assert found.lightship_t.high > 1.05 * estimate(store, "Upper").lightship_t.high
    assert [one.field for one in estimate(store, "Upper", loa_m=86, **HULL).parent.ratios] == [
        *("loa_m", "beam_m", "upper_depth_m")
    ]


def test_the_interval_widens_with_distance_builder_and_doubt(store):
    def width(parent, **more):
        weight = estimate(store, parent, **TANKER | more).lightship_t
        return weight.high / weight.value

    assert 1 < width("Own") < width("Own", lpp_m=180) < width("Own", lpp_m=200)
    assert width("Own") < width("Doubted")
    own, other = (estimate(store, "Plain", builder=name) for name in ("Astilleros Ria", "Other yard"))
    assert own.lightship_t.high == estimate(store, "Plain").lightship_t.high < other.lightship_t.high
    assert own.accuracy().error_pct < other.accuracy().error_pct


def test_a_distant_parent_is_worse_than_the_fleet(store):
    far = estimate(store, "Own", ship_type="tanker", lpp_m=264, beam_m=48, depth_m=23, power_kw=17_000)
    assert {"fleet_better_than_parent", "parent_distant"} <= set(codes(far))
    assert "fleet_better_than_parent" not in codes(estimate(store, "Own", **TANKER))


def test_risk_and_sensitivity_follow_the_parent(store):
    found = assess(store, design("Grouped"), None, 95)
    assert found.risk.margin_pct == approx(100 * (found.estimate.lightship_t.high / 1800 - 1))
    longer = weight_sensitivity(found.estimate).filter(dimension="lpp_m", change_pct=10)
    assert longer["lightship_t"].item() == approx(1000 * 1.1**1.25 + 550 + 300)


def test_what_she_lacks_comes_from_the_fleet_and_is_said(store):
    found = estimate(store, "Own", ship_type="tanker")
    assert found.kg_m.value == found.fleet["lightship_kg_m"].value and found.kg_m.evidence != "parent"
    assert codes(found).count("parent_lacks_figure") == 2
    jocay = estimate(store, "Jocay")
    assert jocay.kg_m.value == 6.776 and jocay.lightship_t.evidence != "parent"
    assert items_from_parent(jocay) is None


def test_an_unsuitable_parent_is_queried_or_refused(calibrated_store):
    store = calibrated_store
    store.add_ship(SEINER | {"name": "Study", "status": "design", "features": "ice_class"})
    ship_id = store.find_ship("Study")
    store.exclude_ship(ship_id, "Misprint")
    found = estimate(store, "Study", ship_type="fishing", features="twin_screw")
    expected = {"parent_of_other_type", "parent_not_built", "parent_excluded", "parent_features_differ"}
    assert expected <= set(codes(found)) and found.accuracy() is None
    store.delete_ship(ship_id)
    assert refusal(estimate, store, f"#{ship_id}").code == "parent_deleted"
    assert refusal(estimate, store, "Nobody").code == "no_ship"


def test_differences(store):
    found = estimate(store, "Plain", differences=[{"name": "Net", "group": "outfit", "weight_t": -50}])
    assert figures(found) == (1750, 6.9, 31.5) and "difference_without_centre" in codes(found)
    for parent, weight_t in (("Plain", -1800), ("Grouped", -500)):
        removal = [CRANE | {"weight_t": weight_t, "lcg_m": 31.5, "kg_m": 6.9}]
        assert refusal(estimate, store, parent, differences=removal).code == "removal_too_large"


@pytest.mark.parametrize("parent", ["Grouped", "Tabled", "Pieces"])
def test_her_breakdown_still_sums_to_the_estimate_after_edits(store, parent):
    items = items_from_parent(estimate(store, parent))
    cabins = {"name": "Cabins", "group": "accommodation", "weight_t": -5, "lcg_m": 55, "kg_m": 12}
    changed = design(parent, items=items, lpp_m=76, upper_depth_m=9.4, differences=[CRANE, cabins])
    found = estimate_design(store, changed)
    total = calculate_study(changed, store=store, estimate=found).total
    assert (total.weight_t, total.kg_m, total.lcg_m) == approx(figures(found))


def test_a_group_holds_what_the_listed_items_leave(store):
    items = [
        {"name": "Crane", "group": "outfit", "from_parent": "Deck crane", "kg_m": 15},
        {"name": "Outfit", "group": "outfit", "from_parent": "outfit"},
    ]
    rows = assess(store, design("Pieces", items=items, lpp_m=77)).study.items
    assert [row.weight_t for row in rows] == approx([20, 480 * 1.1])
    assert (rows[0].lcg_m, rows[0].kg_m) == approx((44, 15))
    assert refusal(assess, store, design("Plain", items=items)).code == "no_parent_item"
    assert refusal(assess, store, design_from_dict(HULL | {"items": items})).code == "no_parent"
    assert items_from_parent(estimate(store, "Plain")) is None


def test_a_table_that_disagrees_with_her_inclining_result_is_brought_to_it(calibrated_store):
    calibrated_store.add_ship(
        SEINER | {"name": "Light", "lightship_t": 1700, "lightship_kg_m": 7.2}, _items(TABLE)
    )
    found = estimate(calibrated_store, "Light")
    assert figures(found) == (1700, 7.2, 31.5)
    assert {"parent_parts_too_heavy", "parent_parts_moved"} <= set(codes(found))
    hull = found.parent.parts[0].scaled
    assert (hull.weight_t, hull.kg_m) == approx((1000 * 17 / 18, 6.3))


def test_one_seiner_in_an_empty_database_is_enough(tmp_path):
    store = open_store(tmp_path / "empty.duckdb", empty=True)
    store.add_ship(SEINER | {"name": "Only"})
    assert figures(estimate(store, "Only")) == tuple(FIGURES.values())
    longer = estimate(store, "Only", lpp_m=76)
    assert figures(longer) == approx((1800 * 76 / 70, 6.9, 31.5 * 76 / 70))
    assert "parent_law_published" in codes(longer)


def test_a_table_of_designs_may_name_parents(store):
    def estimates(text):
        return list(Estimator.of(store).rows(read_ships(text.encode(), name="a.csv", designs=True), store))

    text = "Name,Type,Parent,Lpp\nA,tuna seiner,Grouped,\nB,tuna seiner,Grouped,77\nD,tanker,,200\n"
    repeat, longer, alone = estimates(text)
    assert figures(repeat) == tuple(FIGURES.values()) and alone.parent is None
    assert longer.lightship_t.value == approx(1000 * 1.1**1.25 + 550 + 300)
    problem = refusal(estimates, "Proyecto;Tipo;Buque base\nX;atunero;Plain\nY;atunero;Nadie\n")
    assert (problem.code, problem.row, problem.place.header) == ("no_ship", 3, "Buque base")


def test_a_list_of_ships_does_not_read_a_parent():
    reading = read_ships(b"Name,Type,Parent,Lpp,Beam\nAlda,tanker,Brea,170,30\n", name="a.csv")
    assert [note.field for note in reading.columns if note.header == "Parent"] == [None]
    named = read_ships(b"Buque base,Tipo,Lpp,Manga\nAlda,petrolero,170,30\n", name="a.csv", designs=True)
    assert named.ships["name"].to_list() == ["Alda"] and not named.parents


def test_an_inclined_ship_is_suggested_before_a_nearer_one(store):
    near = store.ships("tanker").filter(status="built").drop_nulls(["lightship_t", "lpp_m", "depth_m"])
    twin = min(near.to_dicts(), key=lambda ship: abs(ship["lpp_m"] - 176) + abs(ship["beam_m"] - 32.2))
    similar = assess(store, design_from_dict({name: twin[name] for name in TANKER})).similar
    assert nearest_parent(similar).ship["name"] == "Own"
