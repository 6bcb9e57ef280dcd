import tomllib

import pytest

from lightship.design.deadweight_schema import DeadweightPlan
from lightship.design.diagnostics import validated
from lightship.mass import Mass
from tests.lightship.deadweight.ships import BOX, calculated, weights_t
from tests.lightship.study.helpers import assert_says
from warehouse.errors import InputError

REMAINDER = "cargo = [{ remainder = true }]\n"
FUEL = 'fuel = [{ name = "Fuel", weight_t = 500 }]\n'


def condition(name, consumables_pct, cargo_pct, more=""):
    return f'[[conditions]]\nname = "{name}"\n{consumables_pct = }\n{cargo_pct = }\n{more}\n'


def without(*names):
    return {name: value for name, value in BOX.items() if name not in names}


@pytest.mark.parametrize(
    ("toml", "days", "hours"),
    [
        ("range_nm = 2400", 10, 240),
        ("range_nm = 2400\nspeed_kn = 20", 5, 120),
        ("range_nm = 2400\nunder_way_pct = 50", 20, 240),
        ("range_nm = 2400\nendurance_days = 14", 14, 240),
        ("endurance_days = 10\nunder_way_pct = 25", 10, 60),
    ],
)
def test_endurance(toml, days, hours):
    endurance = calculated(toml).endurance
    assert (endurance.days, endurance.hours_under_way) == pytest.approx((days, hours))


def test_modes_take_their_own_load_and_consumption():
    modes = (
        '{ name = "A", time_pct = 60 }, { name = "B", time_pct = 20, load_pct = 25, consumption_g_kwh = 250 }'
    )
    study = calculated(
        f'fuel = [{{ name = "F", hours = 100, load_pct = 80, consumption_g_kwh = 200, modes = [{modes}] }}]'
    )
    assert study.deadweight_t == pytest.approx((60 * 1600 * 200 + 20 * 500 * 250) / 1e6)


@pytest.mark.parametrize(
    ("lightship_t", "met", "draught_m"), [(2200, True, 5), (2364, False, 5.1), (2036, True, 4.9)]
)
def test_a_remainder_does_not_meet_the_contract_by_definition(lightship_t, met, draught_m):
    study = calculated(FUEL + REMAINDER, lightship_t=lightship_t)
    assert study.deadweight_t == 6000
    assert study.balance.contract_met is met
    assert study.balance.contract_margin_t == pytest.approx(2200 - lightship_t, abs=1e-9)
    assert study.balance.closing_draught_m == pytest.approx(draught_m)
    assert [flag.rule for flag in study.flags] == ([] if met else ["contract_missed", "overweight"])


def test_the_closing_draught_uses_the_waterplane_where_it_is_known():
    balance = calculated(f"waterplane_coefficient = 0.9\n{REMAINDER}", lightship_t=2200 + 184.5).balance
    assert (balance.draught_change_m, balance.immersion_t_m) == pytest.approx((0.1, 1845))


def test_a_remainder_fills_the_condition_with_least_room():
    study = calculated(
        FUEL + REMAINDER + condition("Out", 100, 0) + condition("Home", 40, 100) + condition("In", 10, 100)
    )
    assert weights_t(study)["Cargo"] == pytest.approx(5800)
    assert [one.deadweight.weight_t for one in study.conditions] == pytest.approx([500, 6000, 5850])
    assert study.governing.name == "Home"


def test_each_alternative_has_its_own_remainder_beside_the_common_cargo():
    cargo = """cargo = [
        { name = "Deck", weight_t = 1000 },
        { name = "Pipes", weight_t = 2000, alternative = "out" },
        { name = "Water", remainder = true, alternative = "out" },
        { name = "Mud", remainder = true, alternative = "home" }]\n"""
    study = calculated(
        cargo
        + condition("Full", 100, 100)
        + condition("Half", 0, 50, 'alternative = "home"')
        + condition("Empty", 100, 0)
    )
    assert (weights_t(study)["Water"], weights_t(study)["Mud"]) == (3000, 5000)
    found = {one.name: one.cargo_t for one in study.conditions}
    assert found == {"Full (out)": 6000, "Full (home)": 6000, "Half": 3000, "Empty": 0}


def test_a_condition_may_set_one_load_and_has_centres_when_all_on_board_have():
    loads = """
        cargo = [{ weight_t = 5000 }]
        [[special_loads]]
        name = "Ballast"
        volume_m3 = 1000
        density_t_m3 = 1.1
        lcg_m = { share = 0.5, of = "lpp_m", plus_m = 2 }
        kg_m = 1
        tcg_m = 3
    """
    plan = loads + condition("Laden", 0, 100, "loads_pct = { Ballast = 0 }") + condition("Light", 0, 0)
    study = calculated(plan, lcg_m=46, kg_m=7)
    laden, light = study.conditions
    assert laden.deadweight == Mass(5000)
    assert light.displacement.figures == pytest.approx((3300, 48, 5, 1))
    (message,) = [flag.message for flag in study.flags if flag.rule == "centres_missing"]
    assert_says(message, names=["Cargo"])


def test_a_stated_displacement_replaces_a_missing_or_assumed_block_coefficient():
    stated = {"displacement_t": 8000}
    assert calculated(REMAINDER, without("block_coefficient") | stated).balance.by_form_t == 8000
    assert calculated(REMAINDER, BOX | stated, assumed=["block_coefficient"]).balance.by_form_t == 8000
    assert calculated(REMAINDER, BOX | stated).balance.by_form_t == pytest.approx(8200)


def test_without_a_hull_form_the_contract_is_not_checked():
    study = calculated(REMAINDER, without("block_coefficient"))
    assert study.balance.contract_met is None
    assert study.balance.contract_t == 6000
    assert [flag.rule for flag in study.flags] == ["no_balance"]


@pytest.mark.parametrize(
    ("toml", "more", "rule"),
    [
        ("cargo = [{ weight_t = 6500 }]", {}, "over_contract"),
        ("cargo = [{ weight_t = 12000 }]", {}, "no_freeboard"),
        ("cargo = [{ weight_t = 3000 }]", {}, "underweight"),
        (f"contract_t = 400\n{FUEL}{REMAINDER}", {}, "no_cargo"),
        (
            "cargo = [{ remainder = true, density_t_m3 = 0.5 }]",
            {"ship": BOX | {"cargo_volume_m3": 9000}},
            "cargo_volume",
        ),
        (REMAINDER, {"ship": BOX | {"displacement_t": 9000}}, "displacements_differ"),
        (REMAINDER, {"assumed": ["draught_m"]}, "form_proposed"),
        (REMAINDER, {"assumed": ["deadweight_t"]}, "contract_proposed"),
        (FUEL + "lubricating_oil = { fuel_pct = 0.04 }", {}, "unusual_rate"),
        ('fuel = [{ name = "F", hours = 9, load_pct = 0.85, consumption_g_kwh = 170 }]', {}, "unusual_rate"),
        (condition("Arrival", 0.1, 100), {}, "unusual_rate"),
        ("cargo = [{ weight_t = 6000, lcg_m = 140, kg_m = 4 }]", {}, "centre_outside"),
        (
            'fuel = [{ name = "F", hours = 9, effective_power_kw = 1500, '
            "propulsive_efficiency = 0.5, consumption_g_kwh = 170 }]",
            {},
            "power_exceeded",
        ),
    ],
)
def test_flags(toml, more, rule):
    assert rule in [flag.rule for flag in calculated(toml, **more).flags]


def missing(name, other, **more):
    return {"code": "missing_particular", "name": name, "other": other, **more}


@pytest.mark.parametrize(
    ("toml", "lacking", "expected"),
    [
        (
            REMAINDER,
            "deadweight_t",
            [missing("deadweight_t", "contract_t", place='[deadweight], cargo "Cargo"')],
        ),
        ("range_nm = 100", "speed_kn", [missing("speed_kn", "speed_kn")]),
        ("crew = { kg_per_person = 125 }", "crew", [missing("crew", "persons")]),
        (
            'fuel = [{ name = "F", hours = 9, consumption_g_kwh = 170 }]',
            "power_kw",
            [missing("power_kw", "power_kw")],
        ),
        (
            "provisions = { kg_per_person_day = 5 }\ncargo = [{ density_t_m3 = 1 }]",
            "",
            [{"code": "missing_endurance"}, missing("cargo_volume_m3", "volume_m3")],
        ),
        ("lubricating_oil = { fuel_pct = 3 }", "", [{"code": "no_fuel"}]),
        (
            "range_nm = 2400\nendurance_days = 5",
            "",
            [{"code": "endurance_too_short", "needed": 10, "days": 5}],
        ),
        (REMAINDER + condition("Empty", 100, 0), "", [{"code": "cargo_not_carried"}]),
    ],
)
def test_what_is_missing_is_named(toml, lacking, expected):
    with pytest.raises(InputError) as error:
        calculated(toml, without(lacking))
    for problem, facts in zip(error.value.problems, expected, strict=True):
        assert_says(problem, **facts)


GENERATOR = 'fuel = [{ name = "F", consumption_g_kwh = 180, '


@pytest.mark.parametrize(
    ("toml", "code", "facts"),
    [
        ("range_miles = 100", "unknown_key", {"key": "range_miles"}),
        ("range_nm = nan", "wrong_type", {"expected": "finite_number"}),
        ('range_nm = "100"', "number_as_text", {}),
        ("range_nm = 100\nendurance_days = 5\nunder_way_pct = 50", "voyage_given_twice", {}),
        ('fuel = [{ name = "F" }]', "no_weight", {"place": "fuel 1", "rate": "consumption_g_kwh"}),
        ('fuel = [{ name = "F", consumption_g_kwh = 0.18 }]', "too_small", {"limit": 50}),
        ("waterplane_coefficient = 0.1", "too_small", {"limit": 0.2}),
        (
            'fuel = [{ name = "F", weight_t = 5, reserve_pct = 10 }]',
            "keys_conflict",
            {"keys": ["weight_t", "reserve_pct"]},
        ),
        (GENERATOR + "sea_margin_pct = 15 }]", "key_needs_key", {"other": "effective_power_kw"}),
        (GENERATOR + "effective_power_kw = 9 }]", "key_needs_key", {"other": "propulsive_efficiency"}),
        (
            GENERATOR + 'modes = [{ name = "A", time_pct = 90 }, { name = "B", time_pct = 20 }] }]',
            "modes_over_100",
            {"pct": 110},
        ),
        ('stores = [{ name = "S", density_t_m3 = 1 }]', "key_needs_key", {"other": "volume_m3"}),
        ("cargo = [{ volume_m3 = 100 }]", "no_weight", {}),
        (
            "cargo = [{ remainder = true, weight_t = 5 }]",
            "keys_conflict",
            {"keys": ["remainder", "weight_t"]},
        ),
        ("cargo = [{ weight_t = 1 }, { weight_t = 2 }]", "load_name_twice", {"name": "Cargo"}),
        ('cargo = [{ remainder = true }, { name = "B", remainder = true }]', "two_remainders", {}),
        (FUEL + condition("A", 1, 1, "loads_pct = { Fuell = 5 }"), "unknown_load", {"hint": "Fuel"}),
        (condition("A", 1, 1, 'alternative = "mud"'), "unknown_alternative", {"name": "mud"}),
    ],
)
def test_an_invalid_plan_is_refused(toml, code, facts):
    problems = []
    assert validated(DeadweightPlan, tomllib.loads(toml), "", problems) is None
    (problem,) = problems
    assert_says(problem, code=code, **facts)
