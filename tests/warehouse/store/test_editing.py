import pytest

from tests.warehouse.found import found, refused
from tests.warehouse.store.helpers import ALDA, BREA, IMO, load, names, stored
from warehouse.store import ConflictError


@pytest.fixture
def store(store):
    with store.session():
        load(store, ALDA | {"imo": IMO}, BREA)
        yield store


def test_an_edit_sets_and_clears_and_is_in_the_history(store):
    result = store.edit_ship(1, {"crew": 21.0, "depth_m": None, "note": " "})
    assert store.change_details(result.change_id).select("field", "old", "new").rows() == [
        ("depth_m", "19", None),
        ("crew", None, "21"),
    ]
    assert [change.kind for change in store.changes(1)] == ["load", "edit"]
    assert [change.kind for change in store.changes(2)] == ["load"]
    assert store.edit_ship(1, {"crew": 21}).change_id is None


@pytest.mark.parametrize(
    ("values", "code", "named"),
    [
        ({"beam_m": -1}, "out_of_bounds", {}),
        ({"beam_m": float("nan")}, "invalid_number", {}),
        ({"draught_m": 30}, "draught_far_above_deck", {}),
        ({"bean_m": 30}, "did_you_mean", {"word": "beam_m"}),
        ({"ship_type": None}, "no_ship_type", {}),
        ({"name": None}, "no_name", {}),
        ({"name": "ALDA"}, "ship_exists", {"other": "Alda"}),
        ({"imo": IMO}, "ship_exists", {"other": "Alda"}),
    ],
)
def test_an_edit_is_checked(store, values, code, named):
    with refused(code, **named):
        store.edit_ship(2, values)
    assert len(store.changes()) == 1


def test_an_edit_keeps_a_difference_in_step(store):
    store.edit_ship(1, {"lightship_t": None, "deadweight_t": 46_000, "displacement_t": 56_500})
    assert found(
        store.edit_ship(1, {"displacement_t": 56_400}).warnings, "lightship_recalculated", new=10_400
    )
    assert stored(store, "Alda")["lightship_basis"] == "by_difference"
    store.edit_ship(1, {"lightship_t": 10_420})
    assert stored(store, "Alda")["lightship_basis"] == "stated"


def test_an_edit_of_a_ship_that_has_moved_on_is_refused(store):
    seen = store.ship(1)
    store.edit_ship(2, {"crew": 18})
    store.edit_ship(1, {"crew": 20}, expected_version=seen.version)
    with refused("ship_changed", ConflictError):
        store.edit_ship(1, {"crew": 25}, expected_version=seen.version)
    assert store.ship(1).values["crew"] == 20


def test_adding_refuses_a_stored_ship_and_warns_of_a_likely_one(store):
    with refused("ship_exists"):
        store.add_ship(BREA)
    result = store.add_ship(BREA | {"year_built": None})
    assert found(result.warnings, "probable_duplicate", other="Brea")
    assert store.ship(result.ship_id).values["status"] == "built"


def test_exclusion_needs_a_reason_and_moves_the_digest(store):
    digest = store.fleet_digest()
    with refused("no_reason"):
        store.exclude_ship(1, " ")
    store.exclude_ship(1, "Converted")
    assert store.fleet_digest() != digest
    store.include_ship(1)
    assert store.fleet_digest() == digest


def test_a_deleted_ship_keeps_its_history_but_takes_no_edit(store):
    store.delete_ship(1)
    assert names(store) == ["Brea"]
    with refused("deleted_ship") as problems:
        store.find_ship("Alda")
    assert found(problems, "candidate", id=1)
    with refused("undo_deletion", change=2):
        store.edit_ship(store.find_ship("#1"), {"crew": 3})


def test_finding_a_ship(store):
    assert {store.find_ship(key) for key in ("alda ", str(IMO), f"IMO {IMO}", "#1")} == {1}
    store.add_ship(BREA | {"year_built": 1999})
    for key, code, candidates in (
        ("Brea", "several_ships", [(2, "Brea", 2010), (3, "Brea", 1999)]),
        ("Al", "similar_names", [(1, "Alda", 2010)]),
        ("Aldo", "similar_names", [(1, "Alda", 2010)]),
        ("#99", "no_ship", []),
        ("", "no_ship", []),
    ):
        with refused(code) as problems:
            store.find_ship(key)
        listed = [one.values for one in found(problems, "candidate")]
        assert [(one["id"], one["ship"].name, one["ship"].year_built) for one in listed] == candidates


def test_a_message_has_the_label_of_a_type_and_the_history_has_its_key(store):
    ship_id = store.add_ship({"name": "Eo", "ship_type": "tuna_seiner", "year_built": 2014}).ship_id
    assert store.changes()[-1].subject == "Eo (tuna_seiner, 2014)"
    assert store.change(store.delete_ship(1).change_id).subject == f"Alda (tanker, 2010, IMO {IMO})"
    with refused("ship_changed", ConflictError) as problems:
        store.delete_ship(ship_id, expected_version=1)
    assert str(problems[0].values["ship"]) == "Eo (tuna seiner, 2014)"


def test_undo_walks_back_through_every_kind_of_change(store):
    states = []
    for change in (
        lambda: load(store, ALDA | {"crew": 20}, BREA | {"name": "Cora"}),
        lambda: store.edit_ship(1, {"crew": None, "name": "Alba"}),
        lambda: store.exclude_ship(2, "Odd"),
        lambda: store.include_ship(2),
        lambda: store.add_ship(BREA | {"name": "Dora"}),
        lambda: store.delete_ship(1),
    ):
        states.append((store.ships(), store.fleet_digest()))
        change()
    load(store, BREA)  # changes nothing, so undo passes over it
    for ships, digest in reversed(states):
        store.undo()
        assert store.ships().equals(ships)
        assert store.fleet_digest() == digest
    store.undo()
    assert names(store) == []
    with refused("nothing_to_undo"):
        store.undo()


def test_undo_keeps_a_later_edit_of_another_value(store):
    first = store.edit_ship(1, {"crew": 20})
    store.edit_ship(1, {"speed_kn": 15})
    store.undo(first.change_id)
    assert store.ships().select("crew", "speed_kn").row(0) == (None, 15)


def test_undo_never_destroys_a_later_edit(store):
    first = store.edit_ship(1, {"crew": 20})
    store.edit_ship(1, {"crew": 22})
    for change_id in (first.change_id, 1):
        with refused("later_change", fields=["crew"]) as problems:
            store.undo(change_id)
        assert problems[1].place.parts[0].name == "Alda"
    assert store.ships()["crew"].to_list() == [22, None]


def test_undo_makes_no_impossible_ship(store):
    deeper = store.edit_ship(1, {"depth_m": 25})
    store.edit_ship(1, {"draught_m": 22})
    with refused("draught_far_above_deck"):
        store.undo(deeper.change_id)


def test_undo_makes_no_duplicate(store):
    deletion = store.delete_ship(2)
    load(store, BREA)
    with refused("would_duplicate", other="Brea"):
        store.undo(deletion.change_id)


def test_an_undo_can_be_undone(store):
    undo = store.undo(1)
    with refused("redo", undo=undo.id):
        store.undo(1)
    assert store.undo(undo.id).added == 2
    assert store.change(1).undone_by is None
    assert store.undo().undoes == 1


@pytest.mark.parametrize(
    "text", ["=SUM(A1)", "<b>x</b>", "'; DROP TABLE ships; --", "**a** [b](c) $1 {d} %s"]
)
def test_text_stays_text(store, text):
    ship_id = store.add_ship(ALDA | {"name": text}).ship_id
    store.exclude_ship(store.find_ship(text), text)
    store.save_design(text, text, based_on=None, note=text)
    assert (store.ship(ship_id).values["name"], store.ship(ship_id).excluded_reason) == (text, text)
    assert store.design(text).toml == text
    assert store.ships(text).is_empty()
    assert text in store.undo().subject
