"""Calibrations, designs and mappings."""

import pytest

from tests.warehouse.found import refused
from tests.warehouse.store.helpers import ALDA, BREA, load, save_calibration
from warehouse.reading import ReadOptions
from warehouse.store import ConflictError


def test_a_calibration_keeps_its_ships_after_the_fleet_has_changed(store):
    assert store.calibration() is None
    load(store, ALDA, BREA)
    ships = store.ships().drop("excluded_reason")
    first = save_calibration(store)
    store.delete_ship(1)
    second = save_calibration(store, "second")
    assert [(c.id, c.ships, c.active) for c in store.calibrations()] == [(first, 2, False), (second, 1, True)]
    assert store.calibration_ships(first).equals(ships)
    assert store.calibration_document(first, "models") == '{"label": "first"}'
    assert store.calibration_predictions(first, "lightship_t", "power_law").rows() == [
        (2, "lightship_t", "power_law", 10, 1, None, None)
    ]
    store.activate_calibration(first)
    assert store.calibration().label == "first"


@pytest.mark.parametrize("method", ["calibration", "calibration_ships", "activate_calibration"])
def test_an_unknown_calibration_is_named(store, method):
    with refused("no_such_calibration", id=7):
        getattr(store, method)(7)


def test_two_editors_of_a_design_do_not_overwrite_each_other(store):
    first = store.save_design("Hull 7", "a", based_on=None)
    store.save_design("Hull 7", "b", based_on=first, note="longer")
    for based_on, code in ((first, "design_changed"), (None, "design_exists")):
        with refused(code, ConflictError):
            store.save_design("Hull 7", "c", based_on=based_on)
    assert [(d.revision, d.note) for d in store.designs()] == [(2, "longer")]
    assert [d.toml for d in store.design_revisions("Hull 7")] == ["a", "b"]
    assert (store.design("Hull 7").toml, store.design("Hull 7", 1).toml) == ("b", "a")
    with refused("no_revision", revision=3):
        store.design("Hull 7", 3)
    with refused("did_you_mean", word="Hull 7"):
        store.design("Hull 8")


def test_a_mapping_is_saved_replaced_and_deleted(store):
    options = ReadOptions(columns={"Length": "lpp_m"}, units={"Length": "ft"}, decimal=",")
    store.save_mapping("yard", ReadOptions(sheet="Old"))
    store.save_mapping("yard", options)
    assert store.mappings() == {"yard": options}
    with refused("did_you_mean", word="yard"):
        store.delete_mapping("yards")
    store.delete_mapping("yard")
    assert store.mappings() == {}
