import ast
from dataclasses import replace

import numpy as np
import pytest

from regressions.calibrated_formula import CalibratedFormula, CorrectionFactors
from regressions.fitted_models import TARGETS
from regressions.formula_sums import formula_sums
from regressions.formulas.folding import folded
from regressions.formulas.notation import NOTATIONS
from regressions.used_equations import equation_pairs, used_equation
from tests.regressions.formulas.test_equations import read_back
from warehouse.ship_types import SHIP_TYPES

SHIP = {
    **{"lpp_m": 180.0, "beam_m": 30.0, "depth_m": 16.0, "upper_depth_m": 16.0, "draught_m": 11.0},
    **{"block_coefficient": 0.8, "displacement_t": 48_700.0, "power_kw": 8000.0, "engine_rpm": 110.0},
    "cargo_volume_m3": 9000.0,
}
WATSON = next(one for one in formula_sums("lightship_t", "container") if one.id == "steel_watson").published


@pytest.mark.parametrize("style", NOTATIONS)
def test_every_printed_equation_gives_the_figure_that_is_used(style):
    random = np.random.default_rng(2)
    sums = [one for target in TARGETS for ship_type in SHIP_TYPES for one in formula_sums(target, ship_type)]
    for part in {repr(part): part for one in sums for part in one.published.parts}.values():
        moved = {name: x * random.uniform(0.9, 1.1) for name, x in part.coefficients.items()}
        refitted = replace(part, coefficients=moved, scale=random.uniform(0.5, 2))
        equation = used_equation(refitted, style)
        inputs = {n: x for n, x in part.formula.arguments(SHIP).items() if n not in part.formula.defaults}
        assert read_back(equation, style, SHIP | inputs) == pytest.approx(refitted.value(SHIP), rel=1e-3), (
            equation
        )


def test_watson_is_printed_with_his_constants_folded_and_without_superstructures():
    parts = [replace(part, scale=2.0) for part in WATSON.parts]
    fitted = CalibratedFormula(parts, "scaled", {}, CorrectionFactors({"ice_class": 1.1}, -0.05, 40_000.0))
    assert [after for _, after in equation_pairs(WATSON, fitted, "text")] == [
        "Ws = Fc·0.073·E^1.36·(1 + 0.5·(Cb80 − 0.7)); E = L·(B + T) + 0.85·L·(D − T); "
        "Cb80 = Cb + (1 − Cb)·(0.8·D − T)/(3·T)",
        "Wm = Fc·(q·P + 1.18·hp^0.7); q = 0.074 if rpm < 300, else 0.026; hp = P/0.7355",
        "Wo = Fc·0.72·L·B",
        "Fc = (L·B·D/40000)^(−0.05)·Ff",
    ]


@pytest.mark.parametrize(
    ("source", "scale", "expected"),
    [
        ("2 * x * 3 + 0 * y", 2, "12·x"),
        ("x + -2 * y", 1, "x − 2·y"),
        ("0 - x / y", 3, "−3·x/y"),
        ("x * (4 / y) ** 1", 0.5, "2·x/y"),
        ("(x + y) * x ** 0", 2, "2·(x + y)"),
        ("(1 - 2 * x) * y", 3, "(3 − 6·x)·y"),
    ],
)
def test_constants_are_folded(source, scale, expected):
    result, _ = folded(ast.parse(source, mode="eval").body, [], scale)
    assert NOTATIONS["text"].equation([("w", result)]) == f"w = {expected}"
