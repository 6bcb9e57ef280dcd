import pytest
from pytest import approx

from lightship.study.item_kinds import kinds_named
from tests.lightship.study.helpers import (
    BULK100,
    SUEZMAX,
    TUNA,
    assert_says,
    fake_estimate,
    item,
    messages,
    study_of,
)

HULL = item("Hull", "steel", 1837.5)
GROUPS = (HULL, item("Machinery", "machinery", 606), item("Outfit", "outfit", 655))


@pytest.mark.parametrize("name", ["Paint", "Pintura", "PESO DE LA PINTURA", "Hull painting and anodes"])
def test_catches_the_tuna_seiners_paint_by_its_name(name):
    study = study_of(TUNA, HULL, item(name, "outfit", 147))
    (flag,) = study.flags_of(1)
    assert flag.rule == "far_from_formula"
    assert_says(flag.message, names=[name], given_t=147)
    assert not study_of(TUNA, HULL, item(name, "outfit", 14.7)).flags_of(1)


def test_paint_is_checked_even_without_a_steel_item():
    assert messages(study_of(TUNA, item("Paint", "outfit", 147)), "far_from_formula")


@pytest.mark.parametrize("name", ["Spares", "Spare parts", "Respeto", "Piezas de respeto"])
def test_catches_the_bulk_carriers_spares(name):
    (message,) = messages(study_of(BULK100, item(name, "machinery", 1748.13)), "far_from_formula")
    assert_says(message, expected_t=approx(299.1, abs=0.05), texts=["corrected", "check_weight"])
    assert_says(message.values["ratio"], code="times", ratio=approx(5.8, abs=0.05))


def test_a_proposed_power_is_used_with_a_wider_tolerance():
    ship, estimate = BULK100 | {"power_kw": None}, fake_estimate(proposed={"power_kw": 20_000})
    far, near = (study_of(ship, item("Spares", "machinery", t), estimate=estimate) for t in (1748, 900))
    assert_says(messages(far, "far_from_formula")[0], texts=["typical_inputs", "corrected", "check_weight"])
    assert not messages(near, "far_from_formula")


def test_items_of_one_kind_are_weighed_together():
    coats = [item(f"Paint, zone {zone}", "outfit", 25, zone) for zone in range(6)]
    assert not messages(study_of(SUEZMAX, item("Hull", "steel", 24_000), *coats), "far_from_formula")


@pytest.mark.parametrize(
    "name",
    [
        "Paint store",
        "Spare anchor chain locker",
        "Hélice de respeto",
        "Main engine exhaust",
        "Propeller shaft",
    ],
)
def test_a_name_that_only_mentions_an_item_is_not_that_item(name):
    assert not kinds_named(name) & {"paint", "spares", "propeller", "main_engine_specific"}


@pytest.mark.parametrize(("name", "weight_t"), [("Rudder and steering gear", 120), ("Spare parts", 30)])
def test_an_item_that_its_formula_does_not_limit(name, weight_t):
    study = study_of(BULK100 | {"speed_kn": 15}, item(name, "outfit", weight_t))
    assert not messages(study, "far_from_formula")


def test_a_valid_design_in_three_groups_gets_no_flag():
    assert study_of(TUNA, *GROUPS).flags == []


def test_steel_far_from_every_method():
    (message,) = messages(study_of(TUNA, item("Hull", "steel", 183.75)), "far_from_formula")
    assert_says(message.values["span"], high_t=approx(2008, abs=0.5))


@pytest.mark.parametrize(("low", "flagged"), [(3000, False), (3200, True), (None, False)])
def test_says_when_the_total_is_outside_the_interval(low, flagged):
    study = study_of(
        TUNA, *GROUPS, estimate=fake_estimate((3500, low, low and 4000)), margins={"weight_pct": 10}
    )
    assert study.comparisons[0].difference_pct == pytest.approx(100 * (3098.5 / 3500 - 1))
    assert bool(messages(study, "outside_interval")) == flagged


@pytest.mark.parametrize(
    ("centre", "outside"),
    [
        *(({"lcg_m": x}, outside) for x, outside in ((-4, False), (-40, True), (130, True))),
        *(({"kg_m": z}, outside) for z, outside in ((20.1, False), (46, True), (-1, True))),
        *(({"tcg_m": y}, outside) for y, outside in ((-9, False), (9.5, True))),
    ],
)
def test_a_centre_outside_the_ship(centre, outside):
    assert bool(messages(study_of(TUNA, item("Winch", "outfit", 5, **centre)), "centre_outside")) == outside


def test_names_the_usual_items_that_are_missing():
    names = ("Pintura", "Amarre y fondeo", "Salvamento y contraincendios", "Hull piping", "Steering gear")
    outfit = [item(name, "outfit", 100) for name in (*names, "Cargo pumps")]
    study = study_of(SUEZMAX, *outfit, item("Deck 1", "accommodation", 100))
    assert_says(messages(study, "missing_item")[0], kinds=["electrical"])
    assert_says(messages(study, "missing_group")[0], groups=["steel", "machinery"])


def test_an_unusual_group_share():
    groups = {"steel": 15_751, "machinery": 3321, "outfit": 1308}  # with the 1,748 t of spares
    study = study_of(BULK100, *(item(group, group, weight_t) for group, weight_t in groups.items()))
    (message,) = messages(study, "group_share")
    assert_says(message, group="machinery", share_pct=approx(16.3, abs=0.05))


def test_a_stated_group_weight_that_its_items_do_not_give():
    study = study_of(SUEZMAX | {"machinery_t": 2386.45}, item("Plant", "machinery", 1616.85))
    assert_says(messages(study, "stated_differs")[0], quantity="machinery_t", stated_t=2386.45)
    assert study.total.weight_t == 1616.85


@pytest.mark.parametrize(
    "items",
    [
        (item("Winch", "outfit", 5), item("WINCH", "outfit", 5)),
        (item("Winch", "outfit", 5), item("Total outfit", "outfit", 5)),
        (item("All", "outfit", formula="outfit_area"), item("Paint", "outfit", 150)),
    ],
)
def test_a_weight_counted_twice(items):
    assert len(messages(study_of(SUEZMAX, *items), "counted_twice")) == 1


def test_a_method_out_of_range_or_far_from_the_mean():
    methods = [
        "steel_osorio",
        "steel_garcia_garces_reefer",
        {"formula": "steel_watson", "inputs": {"K": 0.015}},
    ]
    study = study_of(TUNA, item("Hull", "steel", methods=methods))
    assert_says(messages(study, "out_of_range")[0], formula="steel_watson")
    assert_says(messages(study, "methods_disagree")[-1], formula="steel_watson")


def test_a_group_given_beside_its_own_items():
    parts = [item("Main engine", "machinery", 552), item("Auxiliaries", "machinery", 1064.85)]
    (message,) = messages(
        study_of(SUEZMAX, *parts, item("Maquinaria", "machinery", 2386.45)), "counted_twice"
    )
    assert_says(message, weight_t=2386.45, others_t=approx(1616.85))
    assert not messages(study_of(SUEZMAX, *parts, item("Other machinery", "machinery", 900)), "counted_twice")


def test_a_lost_moment_shows_in_a_stated_centre_or_in_the_groups():
    ship = {"ship_type": "bulk_carrier", "lpp_m": 170.4, "lightship_lcg_m": 67.65}
    rest = (item("Steel", "steel", 6780.67, 82.33), item("Outfit", "outfit", 1836.24, 52.43))
    stated, carried = (
        study_of(ship, *rest, item("Plant", "machinery", 1060.1, x)) for x in (20, 163 / 1060.1)
    )
    assert_says(messages(stated, "stated_differs")[0], summed_m=approx(69.83, abs=0.005))
    assert not messages(stated, "centre_unusual")
    assert_says(messages(carried, "centre_unusual")[0], lcg_m=approx(0.15, abs=0.005))
    assert not messages(carried, "stated_differs")


@pytest.mark.parametrize(
    ("name", "flagged"), [("Fuel oil", True), ("Carga útil", True), ("Cargo pumps", False)]
)
def test_a_load_among_the_items(name, flagged):
    assert bool(messages(study_of(TUNA, item(name, "outfit", 90)), "not_lightship")) == flagged


@pytest.mark.parametrize(("mistake", "count"), [(False, 0), (True, 3)])
def test_a_misplaced_point_in_a_coefficient_a_share_or_a_margin(mistake, count):
    paint = item("Paint", "outfit", formula="paint", inputs={"f_small": 0.08 if mistake else 0.009})
    welds = item("Welds", "outfit", share=3 if mistake else 0.03, of="Hull")
    study = study_of(TUNA, HULL, paint, welds, margins={"weight_pct": 0.04 if mistake else 4})
    assert len(messages(study, "unusual_figure")) == count
