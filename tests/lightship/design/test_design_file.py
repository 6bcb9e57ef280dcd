import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lightship.design.sources import design_toml, example_designs, read_design
from lightship.design.validation import design_from_dict, parse_design
from warehouse.errors import InputError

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
    return [str(problem) for problem in error.value.problems]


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


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("lpp_m = 100", ['"ship_type" is missing']),
        ('ship_type = "tankr"', ['Did you mean "tanker"']),
        ("ship_type = tanker", ["line 1", "double quotes"]),
        (SHIP + "draft = 17", ['"draft"', 'Did you mean "draught_m"']),
        (SHIP + "draught_m = 17,7", ["line 6", "17,7 has a comma"]),
        (SHIP + "draught_m = 17.7 m", ["line 6", "bare number"]),
        (SHIP + "draught_m = 60", ["draught_m", "impossible"]),
        (SHIP + "deadweight_t = 148.000", ["line 6", "write 148000"]),
        (SHIP + 'deadweight_t = "148,000"', ["deadweight_t", "is text"]),
        (SHIP + "deadweight = 148000", ['write "deadweight_t"']),
        (SHIP + "power_kw = true", ["power_kw", "true is not a number"]),
        (SHIP + "power_kw = nan", ["power_kw", "not a number"]),
        (SHIP + "crew = 20.5", ["whole number"]),
        (SHIP + "lpp_m = 200", ["given twice"]),
        (SHIP + "weight_pct = 4", ["belongs under [margins]"]),
        ("format = 2\nsomething_new = 1", ["format 2", "Upgrade"]),
        (SHIP + "[margins]\nweigth_pct = 4", ["[margins]", 'Did you mean "weight_pct"']),
        (SHIP + "[margins]\nkg_m = 1\nkg_pct = 5", ["given twice"]),
        (SHIP + "[margins]\ndraught_m = 17", ["top of the file"]),
        (SHIP + "[inputs]\nhold = 5", ['Did you mean "holds"']),
        (SHIP + '[assumed]\nbeem_m = "A guess"', ['Did you mean "beam_m"']),
        (SHIP + "[deadweight]\nrange = 1", ["[deadweight]", 'Did you mean "range_nm"']),
        (SHIP + "[deadweight.crew]\nkg_per_persn = 125", ['Did you mean "kg_per_person"']),
        (SHIP + '[items]\nname = "x"', ["double brackets"]),
        (SHIP + ITEM, ['item 1 "Part"', "no weight"]),
        (SHIP + ITEM + "wieght_t = 3", ['Did you mean "weight_t"']),
        (SHIP + ITEM + "weight_t = -3", ["weight_t", "at least 0"]),
        (SHIP + ITEM + "weight_t = inf", ["weight_t"]),
        (SHIP + ITEM + "weight_t = true", ["not a number"]),
        (SHIP + ITEM + "weight_t = 3\nvcg = 3", ['Did you mean "kg_m"']),
        (SHIP + ITEM.replace("outfit", "outft") + "weight_t = 3", ['Did you mean "outfit"']),
        (SHIP + ITEM + 'weight_t = 3\nformula = "funnel"', ["given twice"]),
        (SHIP + ITEM + 'formula = "funel"', ['item 1 "Part"', 'Did you mean "funnel"']),
        (SHIP + ITEM + 'formula = "spares"', ["needs power_kw", "top of the file"]),
        (SHIP + ITEM + 'formula = "propeller"', ["needs propeller_diameter_m", "inputs = {"]),
        (SHIP + ITEM + 'formula = "paint"', ["steel group"]),
        (SHIP + ITEM + 'formula = "steel_kg_bulk"', ["not a weight"]),
        (SHIP + ITEM + 'formula = "propeller"\ninputs = { Dp = "7.350" }', ["is text"]),
        (SHIP + ITEM + 'formula = "propeller"\ninputs = { Dp = true }', ["not a number"]),
        (SHIP + ITEM + 'formula = "tank_hatches"\ninputs = { tank = 3 }', ['Did you mean "tanks"']),
        (SHIP + ITEM + 'formula = "funnel"\ncalibrated = true\ninputs = { k = 1 }', ["Keep one"]),
        (SHIP + ITEM + 'formula = "propeller"\nDp = 8\nk = 0.1', ["Write inputs = { Dp = 8, k = 0.1 }"]),
        (
            SHIP + ITEM + 'methods = [{ formula = "funnel", k = 0.003 }]',
            ["methods 1", "inputs = { k = 0.003 }"],
        ),
        (SHIP + ITEM + 'methods = ["funnel"]\nk = 0.003', ['{ formula = "funnel", inputs = { k = 0.003 } }']),
        (SHIP + ITEM + 'formula = "funnel"\nsize = 3', ["funnel takes inputs = { lpp_m"]),
        (SHIP + ITEM + 'formula = ["funnel"]', ['Write "methods"']),
        (SHIP + ITEM + 'weight_t = 3\nkg_m = "steel_kg_bulk"', ['kg_m = { formula = "steel_kg_bulk" }']),
        (SHIP + ITEM + "weight_kg = 3000", ['"weight_t"', "in tonnes"]),
        (SHIP + "power_hp = 9000", ['"power_kw"', "in kW"]),
        (SHIP + "[margins]\nlcg_pct = 1", ['"lcg_m"', "in metres"]),
        (SHIP + "[inputs]\nDp = 8", ['"propeller_diameter_m"']),
        (SHIP + "[ship]\ncrew = 8", ["Remove the line [ship]"]),
        (SHIP + "[deadweight]\nfresh_water = 150", ["fresh_water = { litres_per_person_day = ... }"]),
        (SHIP + "[deadweight.fuel]\nweight_t = 150", ["[[deadweight.fuel]]"]),
        (SHIP + ITEM + "spaces_m2 = 20", ["should be a table, such as { key"]),
        (SHIP + ITEM + "spaces_m2 = { galey = 20 }", ['Did you mean "galley"']),
        (SHIP + ITEM + 'weight_t = 3\nkg_m = { of = "draught_m" }', ["needs draught_m"]),
        (SHIP + ITEM + 'weight_t = 3\nkg_m = { formula = "steel_lcg_bulk" }', ["no kg_m"]),
        (SHIP + ITEM + 'weight_t = 3\nkg_m = { item = "Prat" }', ['Did you mean "Part"']),
        (SHIP + ITEM + 'weight_t = 3\nkg_m = { item = "Part" }', ["circle", "own KG"]),
        (SHIP + ITEM.replace("outfit", "steel") + 'formula = "paint"', ["circle", "own weight"]),
    ],
)
def test_a_mistake_is_named_once_with_its_fix(text, said):
    (problem,) = refusal(text)
    assert problem.startswith("a.toml")
    assert all(words in problem for words in said), problem


def test_a_circle_of_several_items_is_spelt_out():
    chain = [("A", "B"), ("B", "C"), ("C", "A")]
    items = "".join(f'[[items]]\nname = "{a}"\ngroup = "outfit"\nshare = 1\nof = "{b}"\n' for a, b in chain)
    (problem,) = refusal(SHIP + items)
    assert all(f'"{a}" follows "{b}"' in problem for a, b in chain)


def test_all_problems_come_at_once():
    text = SHIP + "sped_kn = 15\n[margins]\nlcg_m = false\n" + ITEM + ITEM + 'formula = "pant"'
    assert len(refusal(text)) == 4
    assert len(refusal('ship_type = "tug"\nlpp_m = 27,5\nbeam_m = 9,5')) == 2


def test_a_possible_thousands_mark_and_a_doubtful_particular_are_warnings():
    (warning,) = parse_design(SHIP + ITEM + "weight_t = 14.700").warnings
    assert "14700" in warning.sentences()
    assert [warning.field for warning in parse_design(SHIP + "loa_m = 270").warnings] == ["lpp_m"]


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match='Did you mean "suezmax"'):
        read_design("suezmx")


@pytest.mark.parametrize("name", example_designs())
def test_worked_designs_survive_writing(name):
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
    assert not [warning for warning in again.warnings if "thousands" in warning.sentences()]


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(st.binary(max_size=40))
def test_arbitrary_bytes_are_refused_plainly(tmp_path_factory, data):
    path = tmp_path_factory.mktemp("bytes") / "a.toml"
    path.write_bytes(data)
    with pytest.raises(InputError, match=r"a\.toml"):
        read_design(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('ship_type = "tug"\nname = "Нефтегаз"'.encode("cp1251"), "line 2: .*Save the file as UTF-8"),
        ('ship_type =\xa0"tug"'.encode(), "no-break space"),
    ],
)
def test_text_that_would_be_misread_is_refused(tmp_path, content, message):
    (tmp_path / "design.toml").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_design(tmp_path / "design.toml")
