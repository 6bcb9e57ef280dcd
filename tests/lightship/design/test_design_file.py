import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lightship.design.sources import design_toml, example_designs, read_design
from lightship.design.validation import design_from_dict, parse_design
from tests.lightship.study.helpers import assert_says
from warehouse.errors import InputError
from warehouse.messages import Surface, render

SHIP = 'name = "Ría de Ares"\nship_type = "tanker"\nlpp_m = 273.5\nbeam_m = 45.3\ndepth_m = 24.0\n'
ITEM = '[[items]]\nname = "Part"\ngroup = "outfit"\n'
FULL = f"""{SHIP}
[margins]
weight_pct = 4
kg_m = 0.5
lcg_m = 1.0

[[items]]
name = "Main engine"
group = "machinery"
weight_t = 552
lcg_m = 24.5
kg_m = 14.6
"""


def refusal(text):
    with pytest.raises(InputError) as error:
        parse_design(text, "a.toml")
    return error.value.problems


def test_reads_particulars_margins_and_items():
    design = parse_design(FULL, "a.toml")
    assert design.ship == {
        "name": "Ría de Ares",
        "ship_type": "tanker",
        "lpp_m": 273.5,
        "beam_m": 45.3,
        "depth_m": 24,
    }
    assert (design.margins.weight_pct, design.margins.kg_m, design.margins.lcg_m) == (4, 0.5, 1)
    assert [(item.name, item.weight_t, item.quantity) for item in design.items] == [("Main engine", 552, 1)]


@pytest.mark.parametrize(
    ("written", "meant"), [("Granelero", "bulk_carrier"), ("Tuna seiner", "tuna_seiner")]
)
def test_the_type_alone_is_enough_in_either_language(written, meant):
    assert parse_design(f'ship_type = "{written}"').ship == {"ship_type": meant}


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + FULL.encode(),
        FULL.replace("\n", "\r\n").encode("utf-16"),
        FULL.encode("utf-16-le"),
        FULL.encode("utf-16-be"),
        FULL.replace("\n", "\r").encode("cp1252"),
    ],
)
def test_opens_files_as_editors_save_them(tmp_path, data):
    (tmp_path / "a.toml").write_bytes(data)
    assert read_design(tmp_path / "a.toml") == parse_design(FULL)


PART = 'a.toml, item 1 "Part"'
ONE = SHIP + ITEM  # an item that still needs its weight
GIVEN = ONE + "weight_t = 3\n"


@pytest.mark.parametrize(
    ("text", "code", "facts"),
    [
        ("lpp_m = 100", "missing_key", {"key": "ship_type"}),
        ('ship_type = "tankr"', "unknown_word", {"hint": "tanker"}),
        ("ship_type = tanker", "invalid_toml", {"place": "a.toml, line 1", "fix": "add_quotes"}),
        (SHIP + "draft = 17", "unknown_key", {"key": "draft", "hint": "draught_m"}),
        (SHIP + "draught_m = 17,7", "comma_in_number", {"row": 6, "value": "17,7"}),
        (SHIP + "draught_m = 17.7 m", "invalid_toml", {"row": 6, "fix": "remove_unit"}),
        (SHIP + "draught_m = 60", "out_of_bounds", {"place": "a.toml, draught_m"}),
        (SHIP + "deadweight_t = 148.000", "point_or_thousands", {"row": 6, "as_thousands": "148000"}),
        (SHIP + 'deadweight_t = "148,000"', "number_as_text", {"place": "a.toml, deadweight_t"}),
        (SHIP + "deadweight = 148000", "deadweight_as_number", {}),
        (SHIP + "power_kw = true", "not_a_number", {"place": "a.toml, power_kw", "value": "true"}),
        (SHIP + "power_kw = nan", "not_a_number", {"place": "a.toml, power_kw"}),
        (SHIP + "crew = 20.5", "wrong_type", {"expected": "whole_number"}),
        (SHIP + "lpp_m = 200", "invalid_toml", {"fix": "given_twice"}),
        (SHIP + "weight_pct = 4", "unknown_key", {"fix": "move_to_table", "table": "margins"}),
        ("format = 3\nsomething_new = 1", "newer_format", {"version": 3}),
        (
            SHIP + "[margins]\nweigth_pct = 4",
            "unknown_key",
            {"place": "a.toml, [margins]", "hint": "weight_pct"},
        ),
        (SHIP + "[margins]\nkg_m = 1\nkg_pct = 5", "margin_given_twice", {}),
        (SHIP + "[margins]\ndraught_m = 17", "unknown_key", {"fix": "move_to_top"}),
        (SHIP + "[inputs]\nhold = 5", "unknown_input", {"hint": "holds"}),
        (SHIP + '[assumed]\nbeem_m = "A guess"', "unknown_key", {"hint": "beam_m"}),
        (
            SHIP + "[deadweight]\nrange = 1",
            "unknown_key",
            {"place": "a.toml, [deadweight]", "hint": "range_nm"},
        ),
        (SHIP + "[deadweight.crew]\nkg_per_persn = 125", "unknown_key", {"hint": "kg_per_person"}),
        (SHIP + '[items]\nname = "x"', "not_a_list", {}),
        (ONE, "no_weight", {"place": PART}),
        (ONE + "wieght_t = 3", "unknown_key", {"hint": "weight_t"}),
        (ONE + "weight_t = 3\nquantity = -3", "too_small", {"place": f"{PART}, quantity", "limit": 0}),
        (ONE + "weight_t = inf", "wrong_type", {"place": f"{PART}, weight_t"}),
        (ONE + "weight_t = true", "not_a_number", {}),
        (GIVEN + "vcg = 3", "unknown_key", {"hint": "kg_m"}),
        (GIVEN.replace("outfit", "outft"), "unknown_word", {"hint": "outfit"}),
        (GIVEN + 'formula = "funnel"', "weight_given_twice", {"keys": ["weight_t", "formula"]}),
        (ONE + 'formula = "funel"', "unknown_formula", {"place": PART, "hint": "funnel"}),
        (ONE + 'formula = "spares"', "missing_input", {"quantity": "power_kw", "fix": "give_particular"}),
        (
            ONE + 'formula = "propeller"',
            "missing_input",
            {"name": "propeller_diameter_m", "fix": "give_input"},
        ),
        (ONE + 'formula = "paint"', "missing_input", {"fix": "give_steel"}),
        (ONE + 'formula = "steel_kg_bulk"', "wrong_target", {"wanted": "weight_t"}),
        (ONE + 'formula = "propeller"\ninputs = { Dp = "7.350" }', "number_as_text", {}),
        (ONE + 'formula = "propeller"\ninputs = { Dp = true }', "not_a_number", {}),
        (ONE + 'formula = "tank_hatches"\ninputs = { tank = 3 }', "unknown_argument", {"hint": "tanks"}),
        (ONE + 'formula = "funnel"\ncalibrated = true\ninputs = { k = 1 }', "calibrated_and_set", {}),
        (
            ONE + 'formula = "propeller"\nDp = 8\nk = 0.1',
            "misplaced_inputs",
            {"example": "inputs = { Dp = 8, k = 0.1 }"},
        ),
        (
            ONE + 'methods = [{ formula = "funnel", k = 0.003 }]',
            "misplaced_inputs",
            {"place": f"{PART}, methods 1", "example": "inputs = { k = 0.003 }"},
        ),
        (
            ONE + 'methods = ["funnel"]\nk = 0.003',
            "input_beside_methods",
            {"example": 'methods = [{ formula = "funnel", inputs = { k = 0.003 } }]'},
        ),
        (
            ONE + 'formula = "funnel"\nsize = 3',
            "unknown_key",
            {"fix": "takes_inputs", "example": "lpp_m = ..., beam_m = ..."},
        ),
        (ONE + 'formula = ["funnel"]', "formulas_as_list", {}),
        (GIVEN + 'kg_m = "steel_kg_bulk"', "formula_as_centre", {"key": "kg_m", "formula": "steel_kg_bulk"}),
        (ONE + "weight_kg = 3000", "unknown_key", {"hint": "weight_t", "unit": "tonnes"}),
        (SHIP + "power_hp = 9000", "unknown_key", {"hint": "power_kw", "unit": "kW"}),
        (SHIP + "[margins]\nlcg_pct = 1", "unknown_key", {"hint": "lcg_m", "unit": "metres"}),
        (SHIP + "[inputs]\nDp = 8", "unknown_input", {"names": ["propeller_diameter_m"]}),
        (SHIP + "[ship]\ncrew = 8", "unknown_key", {"key": "ship", "fix": "remove_heading"}),
        (
            SHIP + "[deadweight]\nfresh_water = 150",
            "load_as_value",
            {"key": "fresh_water", "rate": "litres_per_person_day"},
        ),
        (SHIP + "[deadweight.fuel]\nweight_t = 150", "loads_as_table", {"key": "fuel"}),
        (ONE + "spaces_m2 = 20", "wrong_type", {"expected": "table"}),
        (ONE + "spaces_m2 = { galey = 20 }", "unknown_word", {"hint": "galley"}),
        (GIVEN + 'kg_m = { of = "draught_m" }', "missing_input", {"quantity": "draught_m"}),
        (GIVEN + 'kg_m = { formula = "steel_lcg_bulk" }', "wrong_target", {"wanted": "kg_m"}),
        (GIVEN + 'kg_m = { item = "Prat" }', "unknown_item", {"hint": "Part"}),
        (GIVEN + 'kg_m = { item = "Part" }', "circle", {"quantity": "kg_m"}),
        (ONE.replace("outfit", "steel") + 'formula = "paint"', "circle", {"quantity": "weight_t"}),
    ],
)
def test_a_mistake_is_named_once_with_its_fix(text, code, facts):
    (problem,) = refusal(text)
    assert problem.place.source == "a.toml"
    assert_says(problem, code=code, **facts)
    assert str(problem) and render(problem, Surface.DASHBOARD)


@pytest.mark.parametrize(
    ("text", "in_terminal", "on_page"),
    [
        ("[margins]\nweight_pct = 400", "[margins], weight_pct", "Margins, Weight margin"),
        (
            '[deadweight]\nfuel = [{ name = "F", hours = -1 }]',
            "[deadweight], fuel 1, hours",
            "Deadweight plan, Fuel 1, Running time",
        ),
        (
            '[[deadweight.conditions]]\nname = "A"\nconsumables_pct = 9\ncargo_pct = 9\n'
            "loads_pct = { my_load = -1 }",
            "[deadweight], conditions 1, loads_pct, my_load",
            "Deadweight plan, Loading condition 1, Share of a load, my_load",
        ),
    ],
)
def test_a_place_has_keys_in_the_terminal_and_labels_on_a_page(text, in_terminal, on_page):
    (problem,) = refusal(SHIP + text)
    assert render(problem.place) == f"a.toml, {in_terminal}"
    assert render(problem.place, Surface.DASHBOARD) == f"a.toml, {on_page}"


def test_a_circle_of_several_items_is_spelt_out():
    chain = [("A", "B"), ("B", "C"), ("C", "A")]
    items = "".join(f'[[items]]\nname = "{a}"\ngroup = "outfit"\nshare = 1\nof = "{b}"\n' for a, b in chain)
    (problem,) = refusal(SHIP + items)
    assert sorted((link.values["name"], link.values["other"]) for link in problem.values["links"]) == chain


def test_all_problems_come_at_once():
    text = SHIP + "sped_kn = 15\n[margins]\nlcg_m = false\n" + ITEM + ITEM + 'formula = "pant"'
    assert len(refusal(text)) == 4
    assert len(refusal('ship_type = "tug"\nlpp_m = 27,5\nbeam_m = 9,5')) == 2


def test_a_possible_thousands_mark_and_a_doubtful_particular_are_warnings():
    (warning,) = parse_design(SHIP + ITEM + "weight_t = 14.700").warnings
    assert_says(warning, code="point_or_thousands", as_thousands="14700")
    assert [warning.field for warning in parse_design(SHIP + "loa_m = 270").warnings] == ["lpp_m"]


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match='Did you mean "suezmax"'):
        read_design("suezmx")


@pytest.mark.parametrize("name", example_designs())
def test_example_designs_survive_writing(name):
    design = read_design(name)
    assert parse_design(design_toml(design)) == design


TEXT = st.text(st.sampled_from("aÑΔ船 \n\t\0\x85'\"#=\\"), max_size=20).map("x".__add__)
CENTRE = st.floats(-50, 300) | st.fixed_dictionaries({"of": st.just("lpp_m"), "share": st.floats(-1, 1)})
ITEMS = st.fixed_dictionaries(
    {"name": TEXT, "group": st.just("outfit"), "weight_t": st.floats(0, 1e6)},
    optional={"lcg_m": CENTRE, "tcg_m": CENTRE, "assumed": TEXT, "note": TEXT, "quantity": st.floats(0, 9)},
)


@settings(derandomize=True, max_examples=15, deadline=None, database=None)
@given(TEXT, st.lists(ITEMS, max_size=3))
@pytest.mark.slow
def test_any_design_survives_writing(text, items):
    data = {
        "name": text + '\x1b"\\\x7f',
        "ship_type": "tug",
        "lpp_m": 30,
        "deadweight_t": 148.125,
        "items": items,
    }
    design = design_from_dict(data | {"assumed": {"lpp_m": text}})
    again = parse_design(design_toml(design))
    assert (again.ship, again.items, again.assumed) == (design.ship, design.items, {"lpp_m": text})
    assert not [warning for warning in again.warnings if warning.code == "point_or_thousands"]


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(st.binary(max_size=40))
def test_arbitrary_bytes_are_refused_plainly(tmp_path_factory, data):
    path = tmp_path_factory.mktemp("bytes") / "a.toml"
    path.write_bytes(data)
    with pytest.raises(InputError) as error:
        read_design(path)
    assert error.value.problems[0].place.source == str(path)


@pytest.mark.parametrize(
    ("content", "facts"),
    [
        ('ship_type = "tug"\nname = "Нефтегаз"'.encode("cp1251"), {"code": "wrong_encoding", "row": 2}),
        ('ship_type =\xa0"tug"'.encode(), {"fix": "retype_spaces", "row": 1}),
    ],
)
def test_text_that_would_be_misread_is_refused(tmp_path, content, facts):
    (tmp_path / "design.toml").write_bytes(content)
    with pytest.raises(InputError) as error:
        read_design(tmp_path / "design.toml")
    assert_says(error.value.problems[0], **facts)
