"""An item's code, extent and uncertainty; and removals."""

import pytest

from lightship.design.sources import design_toml
from lightship.design.validation import design_from_dict, parse_design
from lightship.study.calculate import calculate_study
from warehouse.errors import InputError

SHIP = 'ship_type = "tanker"\nlpp_m = 100\n'
PUMP = SHIP + '[[items]]\nname = "Pump"\ngroup = "outfit"\nweight_t = 10\n'


def study_of(*items, **more):
    listed = [{"name": f"Part {n}", "group": "outfit"} | item for n, item in enumerate(items)]
    return calculate_study(design_from_dict({"ship_type": "tanker", "lpp_m": 100, "items": listed} | more))


@pytest.mark.parametrize(
    ("written", "code"),
    [("110", "110"), ("1.10", "1.10"), ("601.010", "601.010"), ('" 2.1.4. "', "2.1.4"), ('"H-07"', "H-07")],
)
def test_a_code_is_kept_as_it_is_written(written, code):
    design = parse_design(f"{PUMP}code = {written}")
    assert design.items[0].code == code
    assert parse_design(design_toml(design)).items[0].code == code


def test_the_keys_reach_the_row_and_are_written_as_format_2():
    design = parse_design(PUMP + "code = 531\nfrom_m = 10\nto_m = 30\nuncertainty_pct = 15")
    row = calculate_study(design).to_dict()["items"][0]
    assert [row[key] for key in ("code", "from_m", "to_m", "uncertainty_pct")] == ["531", 10, 30, 15]
    assert row["lcg_m"] == 20
    assert design_toml(design).startswith("format = 2")
    assert parse_design(design_toml(design)) == design


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ("from_m = 30\nto_m = 10", "reversed_extent"),
        ("from_m = 30", "half_extent"),
        ("to_m = 30", "half_extent"),
        ("from_m = 10000\nto_m = 30000", "extent_outside_ship"),
        ("from_m = -40\nto_m = 10", "extent_outside_ship"),
        ("from_m = 10\nto_m = 30\nlcg_m = 31", "centre_outside_extent"),
        ('from_m = 10\nto_m = 30\nlcg_m = { share = 0.5, of = "lpp_m" }', "centre_outside_extent"),
        ("from_m = nan\nto_m = 30", "wrong_type"),
        ('code = "1..2"', "invalid_code"),
        ('code = "=A1"', "invalid_code"),
        ("code = -110", "invalid_code"),
        ("code = true", "wrong_type"),
        ("uncertainty_pct = -5", "too_small"),
        ("uncertainty_pct = 150", "too_large"),
    ],
)
def test_a_bad_key_is_refused_with_the_name_of_its_item(keys, code):
    with pytest.raises(InputError) as error:
        calculate_study(parse_design(PUMP + keys))
    (problem,) = error.value.problems
    assert problem.code == code
    assert 'item 1 "Pump"' in str(problem)


def test_a_code_with_two_points_needs_quotes():
    with pytest.raises(InputError) as error:
        parse_design(PUMP + "code = 2.1.4")
    assert error.value.problems[0].fix.code == "quote_code"


def test_a_decimal_number_from_a_program_is_not_taken_for_a_code():
    with pytest.raises(InputError) as error:
        study_of({"weight_t": 1, "code": 1.10})
    assert error.value.problems[0].code == "code_as_decimal"


def test_the_item_calibration_keeps_a_centre_inside_its_extent():
    share = {"share": 0.1, "of": "Part 0", "lcg_m": {"share": 0.5, "of": "lpp_m"}, "from_m": 48, "to_m": 52}
    study = study_of({"weight_t": 100}, share, item_calibration={"name": "Matched", "lcg_m": 5})
    assert study.items[1].lcg_m == 52


def test_a_removal_takes_its_moments_away():
    study = study_of(
        {"weight_t": 1000, "lcg_m": 50, "kg_m": 6, "group": "steel"},
        {"weight_t": -100, "quantity": 2, "lcg_m": 10, "kg_m": 16},
        margins={"weight_pct": 5},
    )
    assert study.total.figures[:3] == pytest.approx((800, 60, 3.5))
    assert study.with_margin.weight_t == pytest.approx(840)
    assert [group.share_pct for group in study.groups] == pytest.approx([125, -25])


def test_a_moved_item_leaves_its_group_without_centres_and_moves_the_ship():
    moved = [{"weight_t": w, "lcg_m": x, "kg_m": 5} for w, x in ((0.1, 80), (0.2, 80), (-0.3, 20))]
    study = study_of({"weight_t": 9, "lcg_m": 50, "kg_m": 5, "group": "steel"}, *moved)
    assert study.groups[1].figures == (0, None, None, None)
    assert study.total.lcg_m == pytest.approx(52)


@pytest.mark.parametrize("removed_t", [-10, -11])
def test_removals_cannot_take_the_whole_ship(removed_t):
    with pytest.raises(InputError) as error:
        study_of({"weight_t": 10}, {"weight_t": removed_t})
    (problem,) = error.value.problems
    assert (problem.code, problem.values["name"]) == ("no_weight_left", "Part 1")
