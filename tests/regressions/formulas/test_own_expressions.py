import math
import random

import numpy as np
import pytest

from regressions.definition_checks import checked
from regressions.formulas.definition import Definition
from regressions.formulas.parser import coefficient_words, parse
from warehouse.errors import InputError

SHIP = {"lpp_m": 100.0, "beam_m": 20.0, "depth_m": 10.0, "block_coefficient": 0.8}


def problems(expression="k * L", gives="lightship_t", id="office", coefficients=None, **more):
    coefficients = {"k": 2.0} if coefficients is None else coefficients
    with pytest.raises(InputError) as refusal:
        checked(Definition(id, expression, gives, coefficients, **more))
    return refusal.value.problems


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("k * (lpp_m * beam_m * depth_m)^a", 2 * math.sqrt(20_000)),
        ("k \N{MULTIPLICATION SIGN} L**a · B ÷ D", 40),
        ("0,5 * Lpp − 1.5e1 + .5", 35.5),
        ("W = L²·B/D³ + √L", 210),
        ("[L + B] * {D - 8}", 240),
        ("L - B - D", 70),
        ("L / B / D", 0.5),
        ("-D^2 + 3 * L", 200),
        ("D^2^a", 10 ** math.sqrt(2)),
        ("L^-a", 0.1),
        ("L^(2/3) * CB", 100 ** (2 / 3) * 0.8),
        ("max(L, 120) + min(B,D) + MAX(0,5; Cb)", 130.8),
        ("ln(exp(D)) + log10(L) + sqrt(0,25)", 12.5),
        ("0,750 * L", 75),
    ],
)
def test_an_expression_is_read_as_it_is_typed(text, expected):
    values = {"k": 2.0, "a": 0.5}
    assert parse(text, values, ("W",))(**SHIP, **values) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "code", "shown"),
    [
        (
            "k * L * beem",
            "unknown_name",
            '▶beem": "beem" is not a ship field, and has no value. Did you mean "beam_m"',
        ),
        ("k * manga", "unknown_name", '"beam_m"'),
        ("k * LBD", "unknown_name", '"L*B*D"'),
        ("K * L", "unknown_name", 'Did you mean "k"'),
        ("k * L^a", "unknown_name", "as in a=1"),
        ("k (L * B)", "sign_missing", "k ▶(L"),
        ("k * 0.3L", "sign_missing", "0.3▶L"),
        ("k * L x B", "sign_missing", "L ▶x B"),
        ("k * (L * B", "open_bracket", "Character 5 "),
        ("k * L)", "unopened_bracket", "L▶)"),
        ("k * (L]", "unopened_bracket", "L▶]"),
        ("k * * L", "value_missing", "Character 5 "),
        ("k * L +", "value_missing", "+▶"),
        ("k * L * 1,025", "ambiguous_number", '"1.025" or "1025"'),
        ("k * max(1,5 * L)", "ambiguous_number", '"1.5" or "1, 5"'),
        ("k * L * 1.000,5", "not_a_number", "▶1.000,5"),
        ("k * max(L)", "two_values", "max▶(L)"),
        ("k * log(L)", "ambiguous_logarithm", "log10"),
        ("k * sqr(L)", "unknown_function", '"sqrt"'),
        ("Ws = k * L", "equals_sign", "▶="),
        ("k * L / (k - 2)", "division_by_zero", "/ ▶("),
        ("k * L * 9^9^9", "exponent_too_large", "9^▶9^9"),
        ("k * L * 1e999", "number_out_of_range", "▶1e999"),
        ("k * L + 5 %", "not_arithmetic", "▶%"),
        ("k * L.real", "not_arithmetic", "L▶."),
        ("__import__('os').getcwd()", "unknown_function", "Character 1 "),
        ("k * L if L else B", "sign_missing", "▶if"),
        ("(" * 13 + "k * L" + ")" * 13, "expression_too_deep", "12 levels"),
        ("-" * 150 + "k * L", "expression_too_deep", "12 levels"),
        ("k" + "+L" * 101, "expression_too_long", "200"),
        ("k * L" + " " * 500, "expression_too_long", "500"),
        (" ", "no_expression", "Give an expression"),
    ],
    ids=lambda value: value[:20],
)
def test_an_error_points_at_its_place(text, code, shown):
    (problem,) = problems(text)
    assert problem.code == code
    assert shown in str(problem)


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ({"id": "steel_watson"}, "formula_id_taken"),
        ({"id": "Default"}, "formula_id_taken"),
        ({"id": "a+b"}, "invalid_formula_id"),
        ({"gives": "lightwieght"}, "unknown_target"),
        ({"coefficients": {"k": 1.0, "a": 1.0}}, "unused_coefficient"),
        ({"coefficients": {"k": 1.0, "B": 1.0}}, "coefficient_is_input"),
        ({"expression": "n * crew", "coefficients": {"n": 1.0}}, "coefficient_is_input"),
        ({"expression": "scale * L", "coefficients": {"scale": 1.0}}, "invalid_coefficient"),
        ({"coefficients": {"k": 1.0, "K": 1.0}}, "like_coefficients"),
        ({"coefficients": {"k": math.nan}}, "coefficient_out_of_range"),
        ({"expression": "k * 100"}, "no_inputs"),
        ({"valid": {"lpp_m": [200, 100]}}, "limits_reversed"),
        ({"valid": {"lenght": [None, 100]}}, "unknown_field"),
        ({"expression": "k * Δ"}, "circular_formula"),
        ({"expression": "k * DWT * Cb", "gives": "steel_t"}, "circular_formula"),
        ({"expression": "k * lightship_t"}, "circular_formula"),
        ({"expression": "k * steel_t"}, "circular_formula"),
        ({"expression": "k * W", "gives": "outfit_t"}, "circular_formula"),
        ({"expression": "k * KG", "gives": "kg_m"}, "circular_formula"),
        ({"valid": {"lightship_t": [100, 200]}}, "circular_formula"),
    ],
)
def test_a_definition_that_would_mislead_is_refused(given, code):
    assert [problem.code for problem in problems(**given)] == [code]


def test_a_result_that_is_not_a_real_number_is_unknown():
    lengths = np.array([25.0, 100.0, 104.0])
    assert parse("(L - 100)^-0.5", {})(lpp_m=lengths) == pytest.approx([np.nan, np.nan, 0.5], nan_ok=True)
    assert np.isnan(parse("exp(L)", {})(lpp_m=100.0))


def test_it_is_typeset_with_its_coefficients():
    formula = Definition("a", "k*(L*B*D)^a + min(ln(P), 7)", "steel_t", {"k": 0.31, "a": 0.91}).formula()
    assert formula.equation() == "Ws = 0.31·(L·B·D)^0.91 + min(ln(P), 7)"
    assert r"\left(L \cdot B \cdot D\right)^{0.91}" in formula.equation(style="latex")
    negative = Definition("a", "L + c*B/D - c", "steel_t", {"c": -2.0}).formula()
    assert negative.equation() == "Ws = L − 2·B/D + 2"


def test_the_coefficients_of_an_unfinished_text_are_found():
    assert coefficient_words("Ws = k1 * sqrt(L * beam_m)^a + 1e3 * k1 * (") == ["k1", "a"]


def test_any_text_is_either_refused_or_means_what_its_equation_says():
    """Python's own arithmetic is the reference, on texts that this test has made."""
    pieces = [*["L", "B", "k", "2", "0.5"] * 3, *"+-*/^()" * 2, "sqrt(", "max(", ", ", "'", "=", "²", "\x00"]
    chance, read = random.Random(0), 0
    for _ in range(3000):
        text = " ".join(chance.choices(pieces, k=chance.randint(1, 7)))
        try:
            formula = Definition("a", text, "steel_t", {"k": -1.5}).formula()
        except InputError:
            continue
        value = formula.function(lpp_m=3.0, beam_m=7.0, k=-1.5)
        if not np.isnan(value):
            read += 1
            for written in (text, formula.equation().removeprefix("Ws = ")):
                for sign, python in {"^": "**", "²": "**2", "·": "*", "−": "-", "√": "sqrt"}.items():
                    written = written.replace(sign, python)
                assert eval(written, {"L": 3.0, "B": 7.0, "k": -1.5, "sqrt": math.sqrt}) == pytest.approx(
                    value
                )
    assert read > 200
