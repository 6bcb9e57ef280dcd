import pytest
from pydantic import ValidationError

from tests.lightship.deadweight.ships import BOX, weights_t, worked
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
    endurance = worked(toml).endurance
    assert (endurance.days, endurance.hours_under_way) == pytest.approx((days, hours))


def test_modes_take_their_own_load_and_consumption():
    modes = (
        '{ name = "A", time_pct = 60 }, { name = "B", time_pct = 20, load_pct = 25, consumption_g_kwh = 250 }'
    )
    study = worked(
        f'fuel = [{{ name = "F", hours = 100, load_pct = 80, consumption_g_kwh = 200, modes = [{modes}] }}]'
    )
    assert study.deadweight_t == pytest.approx((60 * 1600 * 200 + 20 * 500 * 250) / 1e6)


@pytest.mark.parametrize(
    ("lightship_t", "met", "draught_m"), [(2200, True, 5), (2364, False, 5.1), (2036, True, 4.9)]
)
def test_a_remainder_does_not_meet_the_contract_by_definition(lightship_t, met, draught_m):
    study = worked(FUEL + REMAINDER, lightship_t=lightship_t)
    assert study.deadweight_t == 6000
    assert study.balance.contract_met is met
    assert study.balance.contract_margin_t == pytest.approx(2200 - lightship_t, abs=1e-9)
    assert study.balance.closing_draught_m == pytest.approx(draught_m)
    assert [flag.rule for flag in study.flags] == ([] if met else ["contract_missed", "overweight"])


def test_the_closing_draught_uses_the_waterplane_where_it_is_known():
    balance = worked(f"waterplane_coefficient = 0.9\n{REMAINDER}", lightship_t=2200 + 184.5).balance
    assert balance.draught_change_m == pytest.approx(0.1)


def test_a_remainder_fills_the_condition_with_least_room():
    study = worked(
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
    study = worked(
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
    study = worked(plan, lcg_m=46, kg_m=7)
    laden, light = study.conditions
    assert laden.deadweight == (5000, None, None, None)
    assert light.displacement == pytest.approx((3300, 48, 5, 1))
    assert [flag.message for flag in study.flags if flag.rule == "centres_missing"] == [
        "A condition has no centre while these lack one: Cargo."
    ]


def test_a_stated_displacement_stands_in_for_a_block_coefficient_that_was_not_given():
    stated = {"displacement_t": 8000}
    assert worked(REMAINDER, without("block_coefficient") | stated).balance.by_form_t == 8000
    assert worked(REMAINDER, BOX | stated, filled_in=["block_coefficient"]).balance.by_form_t == 8000
    assert worked(REMAINDER, BOX | stated).balance.by_form_t == pytest.approx(8200)


def test_without_a_form_the_contract_is_not_checked():
    study = worked(REMAINDER, without("block_coefficient"))
    assert study.balance.contract_met is None
    assert study.summary()[-1] == ("Contract deadweight", "6,000.0 t", "Not checked")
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
        (REMAINDER, {"filled_in": ["draught_m"]}, "form_proposed"),
        (REMAINDER, {"filled_in": ["deadweight_t"]}, "contract_proposed"),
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
    assert rule in [flag.rule for flag in worked(toml, **more).flags]


@pytest.mark.parametrize(
    ("toml", "lacking", "message"),
    [
        (REMAINDER, "deadweight_t", 'cargo "Cargo": this needs deadweight_t.* or give contract_t'),
        ("range_nm = 100", "speed_kn", "needs speed_kn"),
        ("crew = { kg_per_person = 125 }", "crew", "needs crew.* or give persons"),
        ('fuel = [{ name = "F", hours = 9, consumption_g_kwh = 170 }]', "power_kw", "needs power_kw"),
        (
            "provisions = { kg_per_person_day = 5 }\ncargo = [{ density_t_m3 = 1 }]",
            "",
            "(?s)endurance.*cargo_volume",
        ),
        ("lubricating_oil = { fuel_pct = 3 }", "", "needs some fuel"),
        ("range_nm = 2400\nendurance_days = 5", "", "takes 10.0 days, not 5"),
        (REMAINDER + condition("Empty", 100, 0), "", "no condition carries it"),
    ],
)
def test_what_is_lacking_is_named(toml, lacking, message):
    with pytest.raises(InputError, match=message):
        worked(toml, without(lacking))


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        ("range_miles = 100", "Extra inputs"),
        ("range_nm = nan", "finite"),
        ('range_nm = "100"', "valid number"),
        ("range_nm = 100\nendurance_days = 5\nunder_way_pct = 50", "Remove one of the three"),
        ('fuel = [{ name = "F" }]', "it has no weight"),
        ('fuel = [{ name = "F", consumption_g_kwh = 0.18 }]', "greater than or equal to 50"),
        ('fuel = [{ name = "F", weight_t = 5, reserve_pct = 10 }]', "do not go together"),
        (
            'fuel = [{ name = "F", consumption_g_kwh = 180, sea_margin_pct = 15 }]',
            'needs "effective_power_kw"',
        ),
        ('fuel = [{ name = "F", consumption_g_kwh = 180, effective_power_kw = 9 }]', 'needs "propulsive_eff'),
        (
            'fuel = [{ name = "F", consumption_g_kwh = 180, '
            'modes = [{ name = "A", time_pct = 90 }, { name = "B", time_pct = 20 }] }]',
            "take 110 % of the time",
        ),
        ('stores = [{ name = "S", density_t_m3 = 1 }]', 'needs "volume_m3"'),
        ("cargo = [{ volume_m3 = 100 }]", "it has no weight"),
        ("cargo = [{ remainder = true, weight_t = 5 }]", "do not go together"),
        ("cargo = [{ weight_t = 1 }, { weight_t = 2 }]", 'two loads are called "Cargo"'),
        ('cargo = [{ remainder = true }, { name = "B", remainder = true }]', "both the remainder"),
        (FUEL + condition("A", 1, 1, "loads_pct = { Fuell = 5 }"), 'Did you mean "Fuel"'),
        (condition("A", 1, 1, 'alternative = "mud"'), 'unknown alternative, "mud"'),
    ],
)
def test_a_plan_that_cannot_be_meant_is_refused(toml, message):
    with pytest.raises(ValidationError, match=message):
        worked(toml)
