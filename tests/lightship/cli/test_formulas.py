import json
import sys

import pytest

from lightship.cli import main
from regressions.formulas import CATALOGUE
from tests.lightship.fleet_commands import problems_behind
from tests.regressions.formulas.checks import CHECKS, pairs


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.setenv("LIGHTSHIP_DB", str(tmp_path / "unused.duckdb"))

    def run(arguments):
        monkeypatch.setattr(sys, "argv", ["lightship", "formulas", *arguments.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        assert not list(tmp_path.iterdir())
        run.problems = problems_behind(stop.value)
        return stop.value.code, *capsys.readouterr()

    return run


def test_every_check_value_can_be_typed_in_by_its_symbols(run):
    for id, ship, more, expected in CHECKS:
        code, out, err = run(f"{id} {' '.join(f'{name}={x}' for name, x in pairs(ship, more))} --json")
        assert code == 0, err
        assert json.loads(out)["value"] == pytest.approx(expected, rel=1e-3)


def test_lists_all_or_by_type_and_target(run):
    assert [line.split()[0] for line in run("")[1].splitlines()[2:]] == list(CATALOGUE)
    listed = json.loads(run("--type tuna_seiner --target lightship_t --json")[1])
    assert [formula["id"] for formula in listed] == ["lightship_junco_tuna"]
    assert "wetted_surface_m2" in run("--target helpers")[1]
    assert "machinery_kg" in run("--target machinery")[1]


def test_explains_every_formula(run):
    for id, formula in CATALOGUE.items():
        code, out, _ = run(id)
        assert code == 0
        assert all(text in out for text in (formula.equation(), formula.source, formula.judged, "Range: "))


def test_explains_with_the_coefficients_of_a_type(run):
    explained = json.loads(run("steel_watson --type tug --json")[1])
    assert explained["equation"].startswith("Ws = 0.044·E^1.36")
    assert explained["ranges"] == {"watson_numeral_m2": [350, 450]}


def test_unused_ship_fields_are_noted_beside_the_result(run):
    code, out, err = run("funnel lpp_m=273.5 beam_m=45.3 depth_m=24 name=Suezmax")
    assert (code, err) == (0, "funnel does not use: depth_m, name.\n")
    assert out.startswith("Funnel: 42.124 t")


@pytest.mark.parametrize(
    ("arguments", "warning_code", "named"),
    [
        ("spares P=20291.8", "corrected_formula", CATALOGUE["spares"].judged),
        ("steel_double_hull_tanker L=100 B=16 D=8 DWT=5000", "outside_validity", "5,000"),
        ("steel_murray L=100 B=16 D=8 T=6 Cb=0.7 --type tug", "outside_validity", "tugs"),
        ("mooring EN=2000", "formula_caution", CATALOGUE["mooring"].caution),
        ("steel_kg_reefer D=8.2", "input_from_other", "8.2 m"),
    ],
)
def test_doubts_are_stated_and_in_the_json(run, arguments, warning_code, named):
    code, out, err = run(f"{arguments} --json")
    assert code == 0
    warnings = dict(zip(json.loads(out)["warning_codes"], json.loads(out)["warnings"], strict=True))
    assert named in warnings[warning_code] and warnings[warning_code] in err


@pytest.mark.parametrize(
    ("arguments", "code", "named"),
    [
        ("steel_wattson", "unknown_formula", '"steel_watson"'),
        ("funnel lpp_mm=100 B=20", "unknown_argument", '"lpp_m"'),
        ("funnel l=100 B=20", "unknown_argument", '"L"'),
        ("spares bhp=9790", "unknown_argument", "kW"),
        ("funnel L=100", "missing_input", "beam_m"),
        ("funnel L=100 lpp_m=101 B=20", "given_twice", "lpp_m"),
        ("funnel L=100 B=nan", "not_a_number", "nan"),
        ("funnel L=100 B=20 k=inf", "not_a_number", "inf"),
        ("funnel L=100 B=-20", "impossible_value", "-20"),
        ("machinery_kg D=10 T=30", "draught_far_above_deck", "30"),
        ("accommodation_space area=25 space=gally", "not_a_number", '"galley"'),
        ("machinery_remainder P=7200 ship_type=tankr", "unknown_type", '"tanker"'),
        ("--type tankr", "unknown_type", '"tanker"'),
        ("--target steal_t", "unknown_target", '"steel_t"'),
    ],
)
def test_refusals_name_the_fix(run, arguments, code, named):
    found, out, err = run(arguments)
    assert (found, out, [problem.code for problem in run.problems]) == (1, "", [code])
    assert named in err


@pytest.mark.parametrize(
    ("arguments", "named"), [("funnel 100 20", "NAME=VALUE"), ("funnel --target steel_t", "--target")]
)
def test_wrong_usage(run, arguments, named):
    found, out, err = run(arguments)
    assert (found, out) == (2, "")
    assert named in err
