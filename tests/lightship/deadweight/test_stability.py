"""Draught, trim and GM, worked by hand for a box of 100 × 20 m with its own hydrostatic table."""

import json
import tomllib

import pytest
from pytest import approx

from lightship.design.sources import design_toml
from lightship.design.validation import design_from_dict, parse_design
from lightship.editing.loads import with_usual_positions
from lightship.mass import KgInterval
from lightship.present.stability import CONCEPT_CHECK, stability_table
from lightship.render.terminal import terminal_text
from lightship.study.calculate import calculate_study
from tests.lightship.deadweight.ships import BOX, calculated, rules, weights_t
from warehouse.errors import InputError

BARGE = BOX | {"block_coefficient": 1, "draught_m": 4}
TABLE = """hydrostatics = [
    { draught_m = 1, displacement_t = 2050, km_m = 33.8, lcb_m = 50, lcf_m = 40, mct_tm_cm = 170 },
    { draught_m = 3, displacement_t = 6150, km_m = 12.6, lcb_m = 50, lcf_m = 40, mct_tm_cm = 170 },
    { draught_m = 5, displacement_t = 10250, km_m = 9.2, lcb_m = 50, lcf_m = 40, mct_tm_cm = 158 }]
"""


def loaded(more="", lcg_m=50, kg_m=5, weight_t=6000, table=TABLE, ship=BARGE, **options):
    cargo = f"cargo = [{{ {weight_t = }, {lcg_m = }, {kg_m = }{more} }}]"
    return calculated(table + cargo, ship, 2200, lcg_m=45, kg_m=7, **options)


def test_draught_trim_and_gm_are_interpolated_in_the_table():
    study = loaded(", free_surface_tm = 820", kg_interval=KgInterval(0.41, 0.82))
    found = study.governing.stability
    gm_m = 10.9 - (2200 * 7 + 6000 * 5) / 8200 - 0.1
    assert (found.draught_m, found.km_m, found.free_surface_m, found.gm_m) == approx((4, 10.9, 0.1, gm_m))
    assert (found.gm_low_m, found.gm_high_m) == approx((gm_m - 0.22, gm_m + 0.11))
    trim_m = 2200 * 5 / 164 / 100  # by the stern
    assert found.trim_m == approx(trim_m)
    assert (found.draught_aft_m, found.draught_fore_m) == approx((4 + 0.4 * trim_m, 4 - 0.6 * trim_m))
    assert rules(study) == []


def test_the_lightship_is_a_condition_with_the_whole_interval():
    written = json.loads(json.dumps(loaded(kg_interval=KgInterval(0.82, 1)).to_dict(), allow_nan=False))
    empty, (full,) = written["lightship_condition"], written["conditions"]
    assert empty.keys() == full.keys() >= {"draught_m", "km_m", "gm_m", "trim_m"}
    assert empty["draught_m"] == approx(2200 / 2050)
    assert empty["gm_m"] == approx(33.8 - 21.2 * 150 / 4100 - 7)
    assert empty["gm_high_m"] - empty["gm_m"] == approx(0.82)


def test_the_balance_uses_the_table_and_agrees_with_the_condition():
    study = loaded(weight_t=5590, ship=BARGE | {"block_coefficient": 0.9})
    assert study.balance.by_form_t == approx(8200)
    assert study.balance.closing_draught_m == study.governing.stability.draught_m == approx(3.8)
    (flag,) = study.flags
    assert (flag.rule, flag.message.values["below"], flag.message.values["above"]) == ("table_differs", 2, 3)


def test_a_table_is_never_extrapolated():
    study = loaded(weight_t=8100)
    found = study.governing.stability
    assert (found.draught_m, found.km_m, found.gm_m, found.trim_m, study.draught_m) == (None,) * 5
    assert "outside_table" in rules(study)


def test_liquids_have_a_free_surface_while_they_are_on_board():
    plan = """
        fuel = [{ name = "Fuel", weight_t = 432 }, { name = "Gas", weight_t = 9, free_surface_tm = 0 }]
        cargo = [{ weight_t = 4800, tanks_across = 2 }]
        conditions = [
            { name = "Out", consumables_pct = 100, cargo_pct = 100 },
            { name = "Home", consumables_pct = 10, cargo_pct = 0 }]
    """
    # The cargo fills two tanks 10 m wide and 8 m high. If they are 30 m long, its density is 1.
    cargo_tm, fuel_tm = 2 * 30 * 10**3 / 12, 3 * 2.7 * (20 / 3) ** 3 / 12
    out, home = calculated(plan).conditions
    assert out.stability.free_surface_m == approx((cargo_tm + fuel_tm) / 7441)
    tanker = calculated(plan.replace(", tanks_across = 2", ""), BOX | {"ship_type": "tanker"})
    assert tanker.governing.stability.free_surface_m == out.stability.free_surface_m
    assert home.stability.free_surface_m == approx(fuel_tm / 2244.1)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"kg_m": 13}, ["gm_negative"]),
        ({"kg_m": 12.2}, ["gm_small"]),
        ({"kg_m": 12}, []),
        ({"kg_m": 12, "ship": BARGE | {"ship_type": "fishing"}}, ["gm_small"]),
        ({"kg_m": 12, "kg_interval": KgInterval(0.1, 1)}, ["gm_uncertain"]),
        ({"lcg_m": 47}, ["large_trim"]),
        ({"lcg_m": 57}, ["large_trim"]),
        ({"lcg_m": 5}, ["large_trim"]),
        ({"more": ", tcg_m = 0.5"}, ["large_heel"]),
        ({"table": "waterplane_coefficient = 0.9\nlcb_m = 49\n"}, ["waterplane_small"]),
        ({"table": TABLE.replace("33.8", "6.5")}, ["lightship_unstable"]),
    ],
)
def test_flags(options, expected):
    assert rules(loaded(**options)) == expected


def test_a_trim_that_lifts_the_keel_has_no_figure():
    assert loaded(lcg_m=57).governing.stability.trim_m == approx((2200 * 5 - 6000 * 7) / 164 / 100)
    assert loaded(lcg_m=5).governing.stability.trim_m is None


def test_a_given_lcb_replaces_the_approximated_one():
    lcg_m = (2200 * 45 + 6000 * 50) / 8200
    assert loaded(table=f"lcb_m = {lcg_m}\n").governing.stability.trim_m == approx(0, abs=1e-9)
    with pytest.raises(InputError, match="forward of the aft perpendicular"):
        loaded(table="lcb_m = 1.5\n")


def test_without_centres_there_is_a_draught_and_a_reason():
    study = calculated("cargo = [{ weight_t = 6000 }]")
    found = study.governing.stability
    assert (found.draught_m, found.gm_m, found.trim_m) == (approx(5), None, None)
    text = terminal_text([stability_table(study)])
    assert text.count("GM needs a KG") == text.count(CONCEPT_CHECK) == 1


@pytest.mark.parametrize("lcg_m", [49, 53])
def test_a_box_without_a_table_trims_about_its_middle(lcg_m):
    found = loaded(table="", lcg_m=lcg_m, ship=BARGE | {"speed_kn": 6}).governing.stability
    moment_tm_cm = 1.025 * 20 * 100**3 / 12 / 100 / 100
    assert found.trim_m == approx((2200 * 5 + 6000 * (50 - lcg_m)) / moment_tm_cm / 100)
    assert found.km_m == approx(2 + 20**2 / 12 / 4, rel=0.02)


def test_an_empty_plan_gives_the_lightship_alone():
    study = calculated("", BARGE, 3000, lcg_m=35, kg_m=7)
    assert [line.cells[0] for line in stability_table(study).lines] == ["Lightship"]
    assert study.lightship_condition.stability.trim_m > 1.5 and "large_trim" not in rules(study)


def test_a_draught_just_outside_the_approximation_is_not_rounded_into_it():
    note = calculated("", BARGE, 0.248 * 8200).lightship_condition.stability.stability_note
    assert "is 24 % of" in str(note) and "hydrostatic table" in str(note)


def test_a_load_may_be_a_share_of_the_deadweight():
    plan = 'special_loads = [{ name = "Ballast", deadweight_pct = 15 }]\ncargo = [{ remainder = true }]'
    assert weights_t(calculated(plan)) == approx({"Ballast": 900, "Cargo": 5100})


def test_usual_positions_fill_only_what_is_missing_and_follow_the_dimensions():
    ship = BOX | {"lightship_t": 2200, "lightship_kg_m": 6, "lightship_lcg_m": 45}
    data = with_usual_positions(ship | {"deadweight": {"cargo": [{"weight_t": 6000, "kg_m": 3}]}}, ship).data
    short, long = (
        calculate_study(design_from_dict(data | {"lpp_m": x})).deadweight.loads[0] for x in (100, 120)
    )
    assert short.assumed and short.kg_m == long.kg_m == 3
    assert 50 < short.lcg_m < 58 and 60 < long.lcg_m < 70


def test_a_design_with_a_table_is_written_in_format_2_and_read_back():
    design = design_from_dict(BARGE | {"deadweight": tomllib.loads(TABLE)})
    text = design_toml(design)
    assert parse_design(text) == design and text.startswith("format = 2")


@pytest.mark.parametrize(
    ("old", "new", "code", "place"),
    [
        ("draught_m = 5", "draught_m = 3", "table_not_rising", "row 3"),
        ("10250", "6000", "table_not_rising", "row 3"),
        ("km_m = 12.6, ", "", "missing_key", "row 2"),
        (", mct_tm_cm = 158", "", "table_value_missing", "row 3"),
        ("10250", "102500", "table_misfit", "row 3"),
        ("km_m = 9.2", "km_m = 30.2", "table_misfit", "row 3"),
        ("km_m = 9.2, lcb_m = 50", "km_m = 9.2, lcb_m = -1.2", "table_misfit", "row 3"),
        ("158", "15800", "table_misfit", "row 3"),
        ("[", "[" + "{}, " * 2000, "table_too_long", "hydrostatics"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_table_in_a_design_file_names_its_row(old, new, code, place):
    with pytest.raises(InputError) as error:
        plan = tomllib.loads(TABLE.replace(old, new))
        calculate_study(design_from_dict(BARGE | {"lightship_t": 2200, "deadweight": plan}))
    (problem,) = error.value.problems
    assert problem.code == code and place in str(problem.place)
