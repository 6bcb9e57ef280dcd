"""The weight curve and the radii of gyration, against hand calculations and their invariants."""

import numpy as np
import pytest
from pytest import approx

from lightship.study.stations import read_frame_spacing, spacing
from lightship.study.trapezoids import coffin
from lightship.study.weight_curve import weight_curve
from tests.lightship.study.helpers import BULK100, item, study_of
from warehouse.errors import InputError

BOX = {"ship_type": "tanker", "lpp_m": 100, "loa_m": 104, "beam_m": 20, "depth_m": 10}


def curve_of(ship, *items):
    return weight_curve(study_of(ship, *items), ship)


def ordinates(parts):
    mean = parts.weight_t / parts.length_m
    return np.column_stack([mean * (1 - parts.slope), mean * (1 + parts.slope)]).ravel()


def test_the_coffin_has_the_worked_ordinates_and_radius():
    parts = coffin(0, 0, 241, 15_000, 118.09, 0.838)
    assert ordinates(parts) == approx([45.880, *[72.822] * 4, 36.277], rel=1e-4)
    square = parts.weight_t @ ((parts.centre_m - 118.09) ** 2 + parts.own_square_m2) / 15_000
    assert square**0.5 == approx(64.054, rel=1e-4)


@pytest.mark.parametrize(
    ("block", "aft_of_middle", "published"),
    [(0.65, 0.00519, (0.64, 1.2, 0.56)), (0.8, 0.00778, (0.72, 1.17, 0.6))],
)
def test_the_coffin_has_the_published_shape_at_the_published_centre(block, aft_of_middle, published):
    assert ordinates(coffin(0, 0, 1, 1, 0.5 - aft_of_middle, block))[[0, 2, 5]] == approx(published, abs=1e-4)


def test_an_item_is_a_trapezoid_or_a_triangle():
    parts = curve_of(BOX, item("Block", "steel", 600, 22, from_m=10, to_m=40)).parts
    assert (*ordinates(parts), parts.own_square_m2[0] ** 0.5) == approx((32, 8, 8.1240), rel=1e-4)
    wedge = curve_of(BOX, item("Wedge", "steel", 600, 15, from_m=10, to_m=40))
    assert (*ordinates(wedge.parts), *wedge.extents_m[0]) == approx((80, 0, 10, 25))


def test_level_items_fill_their_stations_and_no_others():
    hull, engine = item("Hull", "steel", 1000, 50, from_m=0, to_m=100), item("Engine", "machinery", 90, 25)
    steps = curve_of(BOX, hull, engine | {"from_m": 10, "to_m": 40}).distribution(spacing(10))
    assert steps.numbers.tolist() == list(range(11))
    assert steps.weights_t == approx([100, 130, 130, 130, *[100] * 6])
    assert steps.by_group_t[1] == approx([0, 30, 30, 30, *[0] * 6], abs=1e-6)


def test_a_point_load_is_shared_by_the_lever_rule():
    steps = curve_of(BOX, item("Winch", "outfit", 100, 28, from_m=28, to_m=28)).distribution(spacing(10))
    assert steps.weights_t[1:5] == approx([0, 70, 30, 0], abs=1e-6)


def test_a_removal_that_is_too_heavy_for_its_place_is_taken_from_both_sides():
    hull = item("Hull", "steel", 1000, 50, from_m=0, to_m=100)
    steps = curve_of(BOX, hull, item("Crane", "outfit", -160, 45, from_m=40, to_m=50)).distribution(
        spacing(10)
    )
    assert steps.weights_t[2:7] == approx([100, 70, 0, 70, 100], abs=1e-6)
    assert steps.moved_t == approx(60)


def test_the_default_extent_follows_what_the_item_is():
    expected = [
        (item("Hull steel", "steel", 1800, 49), (-2, 102)),
        (item("Deckhouse", "steel", 100, 10), (5.5, 14.5)),
        (item("Fore peak block", "steel", 20, 95), (94, 96)),
        (item("Motor principal", "machinery", 60, 12), (9.5, 14.5)),
        (item("Remaining machinery", "machinery", 100, 12), (4.5, 19.5)),
        (item("Hatch covers", "outfit", 100, 55), (22.5, 87.5)),
        (item("Hatch cover, hold 1", "outfit", 20, 85), (84, 86)),
        (item("Paint", "outfit", 20, 50), (-2, 102)),
        (item("Anchoring and mooring", "outfit", 50, 60), (0, 100)),
        (item("Stern light", "outfit", 0.1, -3), (-4, -2)),
    ]
    curve = curve_of(BOX, *(one for one, _ in expected))
    assert np.array(curve.extents_m) == approx(np.array([ends for _, ends in expected]))
    assert curve.distribution(spacing(10)).by_group_t[2, 5] < 20  # no mooring gear amidships


@pytest.mark.parametrize("seed", range(60))
def test_area_and_centre_are_kept_and_nothing_is_negative(seed):
    random = np.random.default_rng(seed)
    names = ["Hull", "Paint", "Deckhouse", "Mooring", "Hatch covers", "Main engine", "Thing"]
    items = []
    for _ in range(random.integers(1, 9)):
        lcg_m = float(
            random.choice([random.uniform(-15, 115), 0, 100, -2, 102, 50, 400], p=[0.7, *[0.05] * 6])
        )
        group = str(random.choice(["steel", "machinery", "outfit"]))
        one = item(str(random.choice(names)), group, float(random.lognormal(4, 2)), lcg_m)
        if random.random() < 0.4 and lcg_m < 120:
            aft_m, fore_m = random.choice([0, 1, 8, 60], 2).tolist()
            one |= {"from_m": max(lcg_m - aft_m, -20), "to_m": min(lcg_m + fore_m, 120)}
        items.append(one)
    if seed % 2:
        whole_t = sum(one["weight_t"] for one in items)
        items.append(item("Removed", "outfit", -whole_t * random.uniform(0, 0.9), random.uniform(-5, 105)))
    curve = curve_of(BOX, *items)
    weight_t = sum(one["weight_t"] for one in items)
    lcg_m = sum(one["weight_t"] * one["lcg_m"] for one in items) / weight_t
    for chosen in (spacing(2), spacing(), spacing(100), spacing(None, {0: 0.6, 12: 0.8}, -1.3)):
        steps = curve.distribution(chosen)
        middles_m = (steps.edges_m[:-1] + steps.edges_m[1:]) / 2
        assert steps.weights_t.min() >= 0 and np.diff(steps.edges_m).min() > 0
        assert steps.weights_t.sum() == approx(weight_t, rel=1e-9)
        assert steps.weights_t @ middles_m / weight_t == approx(lcg_m, abs=1e-6)
        assert steps.by_group_t.sum(axis=0) == approx(steps.weights_t)


def test_the_radii_are_those_of_blocks_about_the_common_centre():
    """Two local items of 20 by 14 by 1 m, or 2 m wide where they have a TCG."""
    aft = item("A", "outfit", 100, 20, 2, from_m=10, to_m=30, tcg_m=4)
    fore = item("B", "outfit", 100, 80, 10, from_m=70, to_m=90)
    along, across, up = 30**2 + 20**2 / 12, 2**2 + (2**2 + 14**2) / 24, 4**2 + 1 / 12
    assert curve_of(BOX, aft, fore).gyradii_m == approx(np.sqrt([across + up, along + up, along + across]))


def test_a_bare_hull_has_the_typical_radii():
    roll, pitch, yaw = curve_of(BULK100, item("Hull", "steel", 15_000, 118, 10)).gyradii_m
    assert 0.35 < roll / 38 < 0.40 and 0.25 < pitch / 241 < yaw / 241 < 0.29


def test_a_hull_in_small_plates_without_a_tcg_rolls_like_the_whole_hull():
    plates = [item(f"Plate {n}", "steel", 10, 4 * n, (0, 7, 21)[n % 3]) for n in range(60)]
    assert 0.35 < curve_of(BULK100, *plates).gyradii_m.roll / 38 < 0.42


def test_a_missing_figure_is_named():
    assert curve_of(BOX, item("Hull", "steel", 900, 50, None)).gyradii_m[:2] == (None, None)
    with pytest.raises(InputError, match='missing for 1 item, first for "Mast"'):
        curve_of(BOX, item("Hull", "steel", 900), item("Mast", "outfit", 1, None))
    with pytest.raises(InputError, match="length between perpendiculars"):
        curve_of({"ship_type": "tug"}, item("Hull", "steel", 900))


def test_frames_are_counted_from_frame_zero_through_each_change():
    frames = spacing(None, read_frame_spacing(["0,6", "12=0.8", " 20 = 0.5"]), -1)
    numbers, positions_m = np.array([-5, 0, 12, 20, 30.0]), np.array([-4, -1, 6.2, 12.6, 17.6])
    assert frames.position_m(numbers, 100) == approx(positions_m)
    assert frames.number(positions_m, 100) == approx(numbers)
    aft_of_zero = spacing(None, read_frame_spacing(["0.5", "-2=0.7"]))
    assert aft_of_zero.position_m(np.array([-4.0, 1]), 100) == approx([-2.4, 0.7])


@pytest.mark.parametrize(
    ("stations", "words", "zero_m", "code"),
    [
        (1, [], None, "bad_stations"),
        (20.5, [], None, "bad_stations"),
        (10**6, [], None, "bad_stations"),
        (20, ["0.6"], None, "stations_and_frames"),
        (None, ["600"], None, "bad_spacing"),
        (None, ["0"], None, "bad_spacing"),
        (None, ["0.6", "0.7"], None, "spacing_twice"),
        (None, ["1.5=0.7"], None, "bad_spacing_word"),
        (None, ["12="], None, "bad_spacing_word"),
        (None, ["0.6"], float("nan"), "bad_frame_zero"),
        (None, [], 1, "frame_zero_alone"),
    ],
)
def test_a_bad_spacing_is_refused(stations, words, zero_m, code):
    with pytest.raises(InputError) as refusal:
        spacing(stations, read_frame_spacing(words), zero_m)
    assert refusal.value.problems[0].code == code
