import math
import re

import numpy as np
import pytest
import typst

from regressions.formulas import CATALOGUE
from regressions.formulas.arguments import read_values
from regressions.formulas.quantities import QUANTITIES
from tests.regressions.formulas.checks import CHECKS, pairs

# Each notation, read back as Python: one statement a line.
TO_PYTHON = {
    "text": [(r"; (?=\w+ = )", "\n"), ("−", "-"), ("·", "*"), ("√", "sqrt"), (", else", " else")],
    "latex": [
        (r"\\(begin|end)\{aligned\}|\\left|\\right|&(?==)", ""),
        (r"\\begin\{cases\} (.*?) & \\text\{if \} (.*?) \\\\ (.*?) & .*?\{cases\}", r"\1 if \2 else \3"),
        (r" \\\\ ", "\n"),
        (r"_\{\\mathrm\{(\w+)\}\}|_\{(10)\}|\\mathrm\{(\w+)\}", r"\1\2\3"),
        (r"\\cdot", "*"),
        (r"\\lt", "<"),
        (r"\\Delta", "Δ"),
        (r"\}\{", ", "),
        (r"\{", "("),
        (r"\}", ")"),
        (r"\\", ""),
    ],
    "typst": [
        (r'cases\((.*?) quad "if" (.*?), (.*?) quad "otherwise"\)', r"\1 if \2 else \3"),
        (r" \\ ", "\n"),
        (r'_\("(\w+)"\)|_\((10)\)|op\("(\w+)"\)|"(\w+)"', r"\1\2\3\4"),
        (" dot ", "*"),
        ("Delta", "Δ"),
        ("&", ""),
    ],
}
FUNCTIONS = {
    **{name: getattr(math, name) for name in ("sqrt", "exp", "log10")},
    "frac": lambda a, b: a / b,
    "interpolate": lambda x, *points: np.interp(x, *zip(*points, strict=True)),
}


def read_back(equation, style, inputs):
    for pattern, replacement in [*TO_PYTHON[style], (r"\^", "**"), (";", ",")]:
        equation = re.sub(pattern, replacement, equation)
    result, *steps = (line.strip() for line in equation.splitlines())
    scope = FUNCTIONS | {QUANTITIES[name].symbol: value for name, value in inputs.items()}
    exec("\n".join(steps), scope)
    return eval(result.partition("=")[2], scope)


@pytest.mark.parametrize("style", TO_PYTHON)
def test_every_equation_gives_the_check_value_when_read_back(style):
    for id, ship, more, expected in CHECKS:
        formula = CATALOGUE[id]
        given = read_values(formula, pairs(ship, more))
        result = formula.calculate(given.values, given.ship_type)
        equation = formula.equation(result.coefficients, style)
        assert read_back(equation, style, result.inputs) == pytest.approx(expected, rel=1e-3), equation


@pytest.mark.parametrize("style", TO_PYTHON)
def test_refitted_equations_keep_their_signs_and_their_scale(style):
    random = np.random.default_rng(4)
    for id, ship, more, _ in CHECKS:
        formula = CATALOGUE[id]
        given = read_values(formula, pairs(ship, more))
        inputs = formula.calculate(given.values, given.ship_type).inputs
        free = [name for name in formula.coefficient_names if name not in formula.fixed]
        refitted = formula.published | {name: round(random.uniform(-1.5, 1.5), 3) for name in free}
        equation = formula.equation(refitted | {"scale": 0.9}, style)
        expected = 0.9 * formula.function(**inputs, **refitted)
        assert read_back(equation, style, inputs) == pytest.approx(expected, rel=1e-9), equation


def test_equations_read_as_in_the_book():
    assert CATALOGUE["steel_murray"].equation() == "Ws = 0.03276596·L^1.65·(B + D + T/2)·(0.5·Cb + 0.4)"
    assert CATALOGUE["machinery_remainder"].equation() == "w = Km·hp^0.7; hp = P/0.7355"
    assert CATALOGUE["shafting"].equation(style="typst") == (
        'w &= 0.081 dot L_("s") dot (frac(P, "rpm"))^(frac(2, 3))'
    )


def test_every_typst_equation_compiles():
    source = "\n".join(f"$ {formula.equation(style='typst')} $" for formula in CATALOGUE.values())
    assert typst.compile(source.encode(), ignore_system_fonts=True).startswith(b"%PDF")
