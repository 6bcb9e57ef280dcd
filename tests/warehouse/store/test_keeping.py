"""A load never makes a stored ship poorer without saying so."""

import polars as pl
import pytest

from tests.warehouse.found import assert_fit_for_a_page, found
from tests.warehouse.store.helpers import IMO, counts, csv_text
from warehouse.reading import ReadOptions, read_ships
from warehouse.store import versions
from warehouse.store.merging import merge

SEINER = {
    "name": "Silver Shoal",
    "imo": IMO,
    "ship_type": "tuna_seiner",
    "year_built": 2015,
    "lpp_m": 78.46,
    "beam_m": 14.8,
    "depth_m": 6.9,
    "draught_m": 6.4,
    "deadweight_t": 2450,
    "displacement_t": 4663,
    "lightship_t": 2213,
    "lightship_basis": "inclined",
    "gross_tonnage": 2700,
    "features": "ice_class",
    "confidence": "high",
    "source": "Stability booklet",
}
HER = {"name": "Silver Shoal", "imo": IMO, "ship_type": "tuna_seiner"}


def file(*rows, name="register.csv", **options):
    return read_ships(csv_text(*rows).encode(), ReadOptions(**options), name=name)


def fleet(*ships):
    nothing = pl.DataFrame(schema={"ship_id": pl.Int64, **versions.STATE_SCHEMA})
    return merge(nothing, [file(*ships)], 1).changed.select(nothing.columns)


STORED = fleet(SEINER)


def loaded(*readings, stored=STORED, **options):
    """What changes in the stored ships, by field; and the whole outcome."""
    merged = merge(stored, readings, 100, **options)
    assert merged.errors == []
    assert_fit_for_a_page(merged.warnings)
    return dict(versions.differences(merged.changed.filter(~pl.col("new")))["field", "new"].rows()), merged


@pytest.mark.parametrize(
    ("row", "fallback"),
    [
        ({"imo": IMO}, "fishing"),
        ({"imo": IMO}, "tug"),
        ({"year_built": 2015}, "fishing"),
        ({"year_built": 2015, "lpp_m": 78.46, "beam_m": 14.8}, "reefer"),
    ],
)
def test_a_fallback_type_fills_gaps_only(row, fallback):
    register = file(
        {"name": "Silver Shoal", "crew": 31} | row, {"name": "Little Auk", "crew": 9}, ship_type=fallback
    )
    changes, merged = loaded(register, overwrite=True)
    assert changes == {"crew": "31"}
    assert merged.changed.filter("new").select("name", "ship_type").rows() == [("Little Auk", fallback)]


@pytest.mark.parametrize(("hull", "fallback"), [({}, "tug"), ({"lpp_m": 24, "beam_m": 7}, "fishing")])
def test_a_namesake_of_another_kind_or_size_is_another_ship(hull, fallback):
    changes, merged = loaded(
        file({"name": "Silver Shoal", "year_built": 2015, "crew": 5} | hull, ship_type=fallback)
    )
    assert (changes, merged.changed["ship_type"].to_list()) == ({}, [fallback])


def test_a_fallback_type_gives_way_to_another_file_of_the_load():
    later = file({"name": "Silver Shoal", "imo": IMO, "crew": 31}, ship_type="fishing")
    _, merged = loaded(file(SEINER, name="first.csv"), later, stored=STORED.clear())
    assert merged.changed.select("ship_type", "crew").rows() == [("tuna_seiner", 31)]
    assert not found(merged.warnings, "rows_differ")


def test_a_namesake_of_a_more_general_type_is_a_probable_duplicate():
    _, merged = loaded(file({"name": "SILVER SHOAL", "ship_type": "fishing", "year_built": 2015}))
    assert found(merged.warnings, "probable_duplicate", other="Silver Shoal")


@pytest.mark.parametrize(
    ("values", "code", "overwritten"),
    [
        ({"ship_type": "fishing"}, "general_type_left_out", {"ship_type": "fishing"}),
        ({"ship_type": "other"}, "general_type_left_out", {"ship_type": "other"}),
        ({"lpp_m": 78.5}, "rounded_left_out", {"lpp_m": "78.5"}),
        ({"Lpp (ft)": 257}, "rounded_left_out", {"lpp_m": "78.3336"}),  # 78.46 m is 257.4 ft
        ({"lightship_t": 2210}, "rounded_left_out", {"lightship_t": "2210", "lightship_basis": "stated"}),
        ({"GRT": 1900}, "other_measure_left_out", {"gross_tonnage": "1900"}),
        ({"Beam extreme (m)": 15.1}, "other_measure_left_out", {"beam_m": "15.1"}),
        (
            {"lightship_t": 2230, "lightship_basis": "estimated"},
            "estimate_left_out",
            {"lightship_t": "2230", "lightship_basis": "estimated"},
        ),
        ({"lightship_t": 2213, "lightship_basis": "stated"}, "basis_left_out", {"lightship_basis": "stated"}),
        ({"lightship_t": 2230, "lightship_basis": "by_difference"}, "difference_left_out", {}),
        (
            {"beam_m": 14.8, "source": "Register", "confidence": "low"},
            "origin_left_out",
            {"source": "Register", "confidence": "low"},
        ),
    ],
)
def test_a_poorer_value_is_left_out_unless_the_user_insists(values, code, overwritten):
    register = file(HER | values | {"crew": 31})
    changes, merged = loaded(register)
    assert changes == {"crew": "31"}
    assert [warning.code for warning in merged.warnings if warning.code.endswith("left_out")] == [code]
    assert loaded(register, overwrite=True)[0] == overwritten | {"crew": "31"}


@pytest.mark.parametrize(
    "values",
    [
        {"lpp_m": "79"},
        {"beam_m": "15"},
        {"beam_m": "14.83"},
        {"ship_type": "reefer"},
        {"source": "Yard"},
        {"note": "Sold"},
    ],
)
def test_a_correction_is_taken(values):
    assert loaded(file(HER | values))[0] == values


def test_an_inclining_result_is_taken_however_round_it_is():
    stored = fleet(SEINER | {"lightship_basis": "stated"})
    result = {"lightship_t": "2210", "lightship_basis": "inclined"}
    assert loaded(file(HER | result), stored=stored)[0] == result


def test_a_column_of_whole_metres_shows_that_it_is_rounded():
    others = [{"name": f"Boat {n}", "ship_type": "fishing", "depth_m": n} for n in range(3, 7)]
    assert loaded(file(HER | {"depth_m": 7}, *others))[0] == {}


def test_features_are_added_and_none_is_lost():
    changes, merged = loaded(file(HER | {"features": "twin_screw"}))
    assert changes == {"features": "ice_class;twin_screw"}
    assert found(merged.warnings, "features_kept")


def test_one_cause_gives_one_warning_with_all_its_rows():
    seiners = [{"name": f"Seiner {n}", "ship_type": "tuna_seiner", "imo": 9_000_000 + n} for n in range(38)]
    changes, merged = loaded(
        file(*(one | {"ship_type": "fishing"} for one in seiners)), stored=fleet(*seiners)
    )
    (warning,) = found(merged.warnings, "general_type_left_out", ships=38)
    assert (changes, warning.rows) == ({}, tuple(range(2, 40)))


@pytest.mark.parametrize(
    ("values", "changes"),
    [
        ({"Design draught (m)": 5.9}, {}),
        ({"Design DWT (t)": 2000}, {}),
        ({"Design draught (m)": 5.9, "DWT (t)": 2000, "Cb": 0.58}, {}),
        ({"Design draught (m)": 5.9, "Summer DWT (t)": 2460}, {"deadweight_t": "2460"}),
    ],
)
def test_design_figures_never_mix_with_summer_ones(values, changes):
    changed, merged = loaded(file(HER | values), overwrite=True)
    assert changed == changes
    assert found(merged.warnings, "design_figures_left_out")


def test_a_design_figure_fills_no_gap_beside_summer_ones():
    summer, design = HER | {"deadweight_t": 2450}, file(HER | {"Design draught (m)": 5.9})
    assert loaded(design, stored=fleet(summer))[0] == {}
    _, merged = loaded(file(summer, name="first.csv"), design, stored=STORED.clear())
    assert merged.changed["draught_m"].to_list() == [None]


def test_design_figures_are_taken_where_nothing_can_mix():
    design = file(HER | {"Design draught (m)": 5.9, "Design DWT (t)": 2000})
    assert loaded(design, stored=fleet(HER))[0] == {"draught_m": "5.9", "deadweight_t": "2000"}
    assert loaded(design, stored=fleet(HER | {"draught_m": 5.9}))[0] == {"deadweight_t": "2000"}


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ({"status": "design"}, "no_longer_built"),
        ({"confidence": "low"}, "confidence_lowered"),
        ({"lightship_t": 2230}, "source_outdated"),
        ({"draught_m": 5.9}, "draught_changed_alone"),
        ({"deadweight_t": 2000, "displacement_t": 4213}, "load_changed_alone"),
    ],
)
def test_what_the_file_itself_makes_poorer_is_said(values, code):
    changes, merged = loaded(file(HER | values))
    assert values.keys() <= changes.keys()
    assert found(merged.warnings, code)


def test_the_changes_are_counted_by_field_before_they_are_stored(store):
    store.load([file(SEINER, {"name": "Auk", "ship_type": "tug", "crew": 5})])
    register = file(HER | {"crew": 31, "beam_m": 15.2}, {"name": "Auk", "ship_type": "tug", "crew": 6})
    told = []
    result = store.load([register], before_storing=told.append)
    assert (counts(result), told[0].change_id) == ((0, 2, 0), None)
    assert told[0].changed_fields == {
        "crew": {"replaced": 1, "filled": 1},
        "beam_m": {"replaced": 1, "filled": 0},
    }
