import numpy as np

from regressions.fitting.folds import rows_of_folds, sister_groups, stratified_sample
from regressions.ship_arrays import ShipArrays
from tests.regressions.fleets import built_fleet, hulls
from warehouse.frames import ship_frame


def test_sisters_have_one_type_and_length_and_beam_within_one_per_cent():
    rows = [
        ("tanker", 200, None, 32),
        ("tanker", 201.9, 210, 32.3),  # a sister of the first
        ("tanker", None, 211, 32.3),  # a sister of the second, by its length overall
        ("tanker", 206, None, 32),
        ("tanker", 200, None, 33),
        ("bulk_carrier", 200, None, 32),
        ("tanker", 200, None, None),
    ]
    ships = ship_frame(dict(zip(("ship_type", "lpp_m", "loa_m", "beam_m"), row, strict=True)) for row in rows)
    sisters = sister_groups(ShipArrays.from_frame(ships))
    assert sisters[0] == sisters[1] == sisters[2]
    assert len(set(sisters)) == 5


def test_ships_of_different_types_are_sisters_if_their_depth_agrees_too():
    rows = [
        ("tanker", 174, 32.2, 19.1),
        ("chemical_tanker", 175, 32.2, 19.0),
        ("chemical_tanker", 175, 32.2, 17.0),  # a sister of the second, by its type
        ("bulk_carrier", 174, 32.2, 18.0),
        ("container", 174, 32.2, None),
    ]
    ships = ship_frame(
        dict(zip(("ship_type", "lpp_m", "beam_m", "depth_m"), row, strict=True)) for row in rows
    )
    sisters = sister_groups(ShipArrays.from_frame(ships))
    assert sisters[0] == sisters[1] == sisters[2]
    assert len(set(sisters)) == 3


def test_each_ship_is_tested_once_and_never_apart_from_a_sister():
    ships = ShipArrays.from_frame(built_fleet())
    folds = rows_of_folds(sister_groups(ships))
    assert sorted(np.concatenate(folds)) == list(range(len(ships)))
    fold = np.empty(len(ships), int)
    for number, rows in enumerate(folds):
        fold[rows] = number
    lpp, beam = ships.values["lpp_m"], ships.values["beam_m"]
    sisters = (ships.types[:, None] == ships.types) & (abs(lpp[:, None] / lpp - 1) <= 0.01)
    sisters &= abs(beam[:, None] / beam - 1) <= 0.01
    assert sisters.sum() > len(ships)
    assert (fold[:, None] == fold)[sisters].all()


def test_a_crowded_type_still_splits_into_folds():
    sisters = sister_groups(ShipArrays.from_frame(hulls(20_000)))
    assert np.bincount(sisters).max() < 200


def test_a_sample_keeps_the_rare_types():
    types = np.array(["tanker"] * 1000 + ["tug"] * 5)
    rows = stratified_sample(types, np.arange(1005), 50)
    assert len(rows) == 50
    assert (types[rows] == "tug").sum() == 5
