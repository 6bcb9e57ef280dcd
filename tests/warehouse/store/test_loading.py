import pytest

from tests.warehouse.found import found, refused
from tests.warehouse.store.helpers import ALDA, BREA, IMO, OTHER_IMO, counts, load, names, reading, stored
from warehouse.fields import FIELDS
from warehouse.messages import Place
from warehouse.reading.grid import Position
from warehouse.store import LoadRefused

ALDA_KEY = {"name": "Alda", "ship_type": "tanker", "year_built": 2010}
BY_DIFFERENCE = ALDA | {"lightship_t": None, "deadweight_t": 46_000, "displacement_t": 56_500}


@pytest.fixture
def store(store):
    with store.session():
        yield store


def test_loading_twice_changes_nothing(store):
    assert counts(load(store, ALDA, BREA)) == (2, 0, 0)
    before = store.ships()
    assert counts(load(store, ALDA, BREA)) == (0, 0, 2)
    assert store.ships().equals(before)
    assert [(c.subject, c.touched) for c in store.changes()] == [("fleet.csv", 2), ("fleet.csv", 0)]


def test_an_empty_cell_erases_nothing(store):
    load(store, ALDA | {"status": "design"}, BREA)
    result = load(store, ALDA | {"beam_m": None, "speed_kn": 14.5})
    assert counts(result) == (0, 1, 0)
    assert result.differences.rows() == [(1, "Alda", "speed_kn", None, "14.5")]
    assert store.ships().select("beam_m", "status").rows() == [(32.2, "design"), (32.2, "built")]


def test_a_dry_run_stores_nothing(store):
    result = load(store, ALDA, BREA | {"beam_m": -3}, dry_run=True)
    assert (result.added, len(result.rejected), result.change_id) == (1, 1, None)
    assert store.changes() == []


def test_one_bad_row_refuses_every_file_unless_it_is_skipped(store):
    files = [reading(ALDA, name="good.csv"), reading(BREA | {"beam_m": -3}, name="bad.csv")]
    with refused("out_of_bounds", LoadRefused) as problems:
        store.load(files)
    assert problems[0].place == Place("bad.csv", (Position(2),), "beam_m")
    assert store.changes() == []
    assert store.load(files, skip_invalid=True).added == 1
    assert names(store) == ["Alda"]


@pytest.mark.parametrize(
    ("first", "second", "numbers"),
    [
        ({"imo": IMO}, {}, [IMO]),
        ({}, {"imo": IMO}, [IMO]),
        ({"imo": IMO}, {"imo": OTHER_IMO}, [IMO, OTHER_IMO]),
        ({"imo": IMO}, {"imo": IMO, "year_built": None}, [IMO]),
        ({}, {"year_built": 2011}, [None, None]),
        ({}, {"ship_type": "bulk_carrier"}, [None, None]),
    ],
)
def test_which_rows_are_one_ship(store, first, second, numbers):
    load(store, ALDA | first)
    assert not found(load(store, ALDA | second).warnings, "probable_duplicate")
    assert store.ships()["imo"].to_list() == numbers
    assert counts(load(store, ALDA | second)) == (0, 0, 1)


def test_a_name_in_capitals_finds_the_ship_and_keeps_its_spelling(store):
    load(store, ALDA | {"name": "Ría de Ares"})
    assert counts(load(store, ALDA | {"name": "RIA DE ARES"})) == (0, 0, 1)
    assert names(store) == ["Ría de Ares"]


def test_a_number_renames_its_ship_with_a_warning(store):
    load(store, ALDA | {"imo": IMO})
    assert found(load(store, BREA | {"imo": IMO}).warnings, "ship_renamed", old="Alda", new="Brea")
    assert names(store) == ["Brea"]


def test_the_old_name_of_a_renamed_ship_is_free_in_the_same_load(store):
    load(store, ALDA | {"imo": IMO})
    assert counts(load(store, ALDA, BREA | {"imo": IMO})) == (1, 1, 0)
    assert counts(load(store, ALDA, BREA | {"imo": IMO})) == (0, 0, 2)


def test_a_rename_onto_another_ship_is_refused(store):
    load(store, ALDA | {"imo": IMO}, BREA)
    with refused("would_duplicate", LoadRefused, other="Brea"):
        load(store, BREA | {"imo": IMO})


def test_the_name_of_a_ship_whose_rename_is_skipped_stays_taken(store):
    load(store, ALDA | {"imo": IMO}, BREA)
    assert len(load(store, BREA | {"imo": IMO}, ALDA, skip_invalid=True).rejected) == 2
    assert names(store) == ["Alda", "Brea"]


def test_a_row_that_fits_two_namesakes_is_refused(store):
    load(store, ALDA | {"imo": IMO}, ALDA | {"imo": OTHER_IMO})
    with refused("needs_imo", LoadRefused) as problems:
        load(store, BREA, ALDA)
    assert problems[0].place == Place("fleet.csv", (Position(3), FIELDS["imo"].term))
    assert counts(load(store, BREA, ALDA, skip_invalid=True)) == (1, 0, 0)


def test_two_numbers_for_one_stored_ship_are_refused(store):
    load(store, ALDA)
    with refused("several_imo_numbers", LoadRefused):
        load(store, ALDA | {"imo": IMO}, ALDA | {"imo": OTHER_IMO})


@pytest.mark.parametrize("years", [(2010, None), (None, 2010)])
def test_a_missing_year_is_a_probable_duplicate(store, years):
    load(store, ALDA | {"year_built": years[0]})
    result = load(store, ALDA | {"year_built": years[1]})
    assert result.added == 1
    assert found(result.warnings, "probable_duplicate", other="Alda")


def test_one_ship_in_two_files_is_merged_and_the_later_wins(store):
    files = [
        reading(ALDA | {"crew": 20, "speed_kn": 14}, name="a.csv"),
        reading(ALDA | {"crew": 22, "imo": IMO}, name="b.csv"),
    ]
    result = store.load(files)
    assert counts(result) == (1, 0, 0)
    (warning,) = found(
        result.warnings, "rows_differ", first=20, second=22, other=Place("a.csv", (Position(2),))
    )
    assert str(warning.place) == "b.csv, row 2, crew"
    assert store.ships().select("imo", "crew", "speed_kn").rows() == [(IMO, 22, 14)]
    assert counts(store.load(files)) == (0, 0, 1)


def test_files_that_spell_one_number_differently_repeat_without_effect(store):
    rows = (ALDA, ALDA | {"imo": IMO}, BREA | {"imo": IMO})
    files = [reading(row, name=f"{number}.csv") for number, row in enumerate(rows)]
    assert (counts(store.load(files)), counts(store.load(files))) == ((2, 0, 0), (0, 0, 2))


def test_one_file_may_not_disagree_with_itself(store):
    with refused("rows_differ", LoadRefused):
        load(store, ALDA | {"crew": 20}, ALDA | {"crew": 22, "imo": IMO})


def test_a_row_that_makes_the_stored_ship_impossible_is_refused(store):
    load(store, ALDA)
    with refused("draught_far_above_deck", LoadRefused) as problems:
        load(store, ALDA_KEY | {"draught_m": 25})
    assert [(one.code, one.row, one.field) for one in problems] == [("with_known_values", 2, "draught_m")]
    assert stored(store, "Alda")["draught_m"] is None


def test_a_row_that_unbalances_the_stored_weights_gets_one_warning(store):
    load(store, BY_DIFFERENCE | {"lightship_t": 10_500})
    assert len(found(load(store, ALDA_KEY | {"deadweight_t": 40_000}).warnings, "weights_unbalanced")) == 1
    assert load(store, ALDA_KEY | {"crew": 20}).warnings == []


def weight(store):
    return store.ships().select("lightship_t", "lightship_basis").row(0)


def test_a_lightship_by_difference_follows_its_parts(store):
    load(store, BY_DIFFERENCE)
    assert weight(store) == (10_500, "by_difference")
    assert found(
        load(store, ALDA_KEY | {"deadweight_t": 45_800}).warnings,
        "lightship_recalculated",
        old=10_500,
        new=10_700,
    )
    assert weight(store) == (10_700, "by_difference")


def test_parts_from_two_loads_give_a_difference(store):
    load(store, BY_DIFFERENCE | {"deadweight_t": None})
    load(store, ALDA_KEY | {"deadweight_t": 46_000})
    assert weight(store) == (10_500, "by_difference")


def test_a_stated_weight_replaces_a_difference_but_not_the_reverse(store):
    load(store, BY_DIFFERENCE)
    load(store, ALDA | {"lightship_t": 10_450})
    assert weight(store) == (10_450, "stated")
    load(store, BY_DIFFERENCE)
    assert weight(store) == (10_450, "stated")


def test_a_difference_that_the_file_leaves_stale_is_reported(store):
    load(store, BY_DIFFERENCE)
    edited = BY_DIFFERENCE | {
        "lightship_t": 10_500,
        "lightship_basis": "by_difference",
        "deadweight_t": 45_900,
    }
    assert found(load(store, edited).warnings, "difference_outdated", difference=10_600)
    assert counts(load(store, edited)) == (0, 0, 1)


def test_items_are_replaced_as_a_list_and_kept_by_a_file_without_any(store):
    def items(*weights):
        return [
            ALDA_KEY | {"item": f"Winch {t}", "item_group": "outfit", "item_quantity": 2, "item_weight_t": t}
            for t in weights
        ]

    store.load([reading(ALDA), reading(*items(3, 1, 2))])
    assert store.ship_items(1)["name"].to_list() == ["Winch 3", "Winch 1", "Winch 2"]
    assert counts(load(store, ALDA)) == counts(load(store, *items(3, 1, 2))) == (0, 0, 1)
    assert load(store, *items(5)).differences.row(0)[2:] == ("items", "3 listed, 12.0 t", "1 listed, 10.0 t")
    store.undo()
    assert store.ship_items()["weight_t"].to_list() == [3, 1, 2]


def test_a_load_keeps_an_exclusion_and_brings_back_a_deleted_ship(store):
    load(store, ALDA, BREA)
    store.exclude_ship(1, "Misprint")
    store.delete_ship(2)
    assert counts(load(store, ALDA, BREA)) == (1, 0, 1)
    assert store.ships().select("name", "excluded_reason").rows() == [("Alda", "Misprint"), ("Brea", None)]


INCLINED = ALDA | {"lightship_t": 10_450, "lightship_basis": "inclined"}


def test_a_difference_never_replaces_an_inclined_weight(store):
    load(store, INCLINED)
    load(store, BY_DIFFERENCE)
    load(store, ALDA_KEY | {"deadweight_t": 45_900})
    load(store, ALDA_KEY | {"lightship_t": 10_600, "lightship_basis": "by_difference"})
    load(store, ALDA_KEY | {"lightship_t": 10_450})
    assert weight(store) == (10_450, "inclined")


def test_another_weight_does_not_pass_for_inclined(store):
    load(store, INCLINED)
    warnings = load(store, ALDA_KEY | {"lightship_t": 10_600}).warnings
    assert found(warnings, "inclined_replaced", old=10_450, new=10_600)
    assert weight(store) == (10_600, "stated")
