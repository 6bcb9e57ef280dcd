import tomllib

import pytest

from lightship.typed_values import COEFFICIENT, number_kind
from tests.lightship.fleet_commands import run  # noqa: F401

# ruff: noqa: F811
from warehouse.errors import InputError


@pytest.mark.parametrize(
    ("name", "text", "number"),
    [
        ("draught_m", "7,5", 7.5),
        ("draught_m", " 7.5 ", 7.5),
        ("beam_m", "45.300", 45.3),
        ("tcg_m", "-1,250", -1.25),
        ("lpp_m", "600 ft", 182.88),
        ("density_t_m3", "1,025", 1.025),
        ("k", "0,036", 0.036),
        ("deadweight_t", "148 000", 148_000),
        ("deadweight_t", "148.000,5", 148_000.5),
        ("deadweight_t", "148,000.5", 148_000.5),
        ("teu", "2.500", 2500),
        ("weight_t", "", None),
    ],
)
def test_either_decimal_mark_is_read(name, text, number):
    assert number_kind(name).read(text) == number


def refusal(kind, text, warn=None):
    with pytest.raises(InputError) as error:
        kind.read(text, warn)
    return error.value.problems[0]


@pytest.mark.parametrize(
    ("name", "text", "meanings"),
    [
        ("deadweight_t", "148,000", ("148000", "148")),
        ("deadweight_t", "148.000 t", ("148000", "148")),
        ("weight_t", "12,345", ("12345", "12.3450")),
    ],
)
def test_a_number_with_two_meanings_is_refused_with_both(name, text, meanings):
    problem = refusal(number_kind(name), text)
    assert (problem.code, problem.values["meanings"]) == ("ambiguous_number", meanings)
    assert [number_kind(name).read(typed) for typed in meanings] == list(map(float, meanings))


def test_what_is_no_number_is_refused():
    assert refusal(number_kind("crew"), "7,5").code == "not_whole"
    for text in ("7,5,1", "7 5", "x", "-", "1e999", "7 t"):
        assert refusal(number_kind("beam_m"), text).code == "not_a_number"


@pytest.mark.parametrize(
    ("name", "text", "number"),
    [
        ("deadweight_t", "148,000", 148_000),
        ("lightship_t", "212.125", 212.125),
        ("crane_load_t", "2.500", 2.5),
    ],
)
def test_a_script_keeps_its_english_numbers_and_is_warned(name, text, number):
    warnings = []
    assert number_kind(name).read(text, warnings.append) == number
    assert [warning.code for warning in warnings] == ["number_read_as"]


def test_a_coefficient_has_no_thousands_point():
    assert [COEFFICIENT.read(text) for text in ("1.360", "1,36", "1e-5")] == [1.36, 1.36, 1e-5]
    assert refusal(COEFFICIENT, "1,360", print).code == "ambiguous_number"


COMMANDS = {
    "add": lambda run, pair: (
        run("add", "name=A", "ship_type=tanker", pair) and run("ship", "A", "--json").json
    ),
    "new": lambda run, pair: tomllib.loads(run("new", "tanker", pair).out),
    "formulas": lambda run, pair: run("formulas", "funnel", "B=40", pair, "--json").json["inputs"],
    "calibrate": lambda run, pair: run(
        "calibrate", "--type", "ahts", "--alone", "--formula", "steel_watson", "--max", pair, "--json"
    ).json["settings"]["most"],
}


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(("typed", "lpp_m"), [("273,5", 273.5), ("600 ft", 182.88)])
def test_every_command_reads_a_comma_and_a_unit(run, calibrated_store, command, typed, lpp_m):
    assert COMMANDS[command](run, f"lpp_m={typed}")["lpp_m"] == lpp_m


@pytest.mark.parametrize(
    "command",
    [
        "add name=A ship_type=tanker",
        "edit A",
        "ships --min",
        "calibrate --max",
        "new tanker",
        "formulas cargo_pumps",
    ],
)
def test_no_command_takes_a_thousands_point_for_a_decimal_one(run, command):
    assert run(*command.split(), "deadweight_t=148.000", code=1).codes == ["ambiguous_number"]


@pytest.mark.parametrize("name", ["weight_t", "beam_m", "lcg_m", "k"])
def test_a_shown_number_reads_back(name):
    kind = number_kind(name)
    for value in (0.0, 0.125, 1.001, -1.025, 12.345, 999.999, 1234.567, 148_000.0, 1e-7):
        assert kind.read(kind.text(value)) == value
