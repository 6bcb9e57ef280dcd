"""The equations of a formula model as they are calculated: in numbers, with the correction factors."""

import ast
from collections.abc import Iterator

from regressions.calibrated_formula import CalibratedFormula, CorrectionFactors
from regressions.formula_sums import AVAILABLE, FormulaModel, FormulaTerm
from regressions.formulas import CATALOGUE, Formula
from regressions.formulas.declaration import Style
from regressions.formulas.equation import Scope, Step, written_out
from regressions.formulas.folding import folded, rounded, times
from regressions.formulas.notation import NOTATIONS
from regressions.formulas.quantities import FALLBACKS, QUANTITIES
from regressions.imputation import MAIN_DIMENSIONS, VARIABLES

FACTOR, OF_FEATURES = "Fc", "Ff"  # the symbols of all correction factors, and of those of the features


def unread_inputs(formula: Formula) -> dict[str, float]:
    """The optional inputs that reference ships do not record, with the values that stand in for them."""
    return {name: value for name, value in formula.defaults.items() if name not in AVAILABLE}


def _helper_of(name: str) -> Formula | None:
    """The formula that gives an input to the methods of an estimate, where no ship field does."""
    from_ship = name in (*VARIABLES, "displacement_t")
    return None if from_ship or FALLBACKS.get(name) not in CATALOGUE else CATALOGUE[FALLBACKS[name]]


def used_equation(
    part: FormulaTerm, style: Style, *, with_factor: bool = False, of_item: bool = False
) -> str:
    """An item of a study may give an input that the methods of an estimate take from a helper formula."""
    formula = part.formula
    result, steps = written_out(formula.function, _scope(formula, part.coefficients))
    helpers = [] if of_item else [step for name in formula.inputs for step in _helper_steps(name)]
    result, steps = folded(result, [*helpers, *steps], part.scale)
    if with_factor:
        result = _with_factor(result)
    return NOTATIONS[style].equation(
        [(s, rounded(node)) for s, node in [(formula.gives.symbol, result), *steps]]
    )


def factor_equation(factors: CorrectionFactors, style: Style, of_design: list[float] | None = None) -> str:
    """`of_design` are the factors of one design's features. Without them, their product is a symbol."""
    terms: list[ast.expr] = []
    if factors.size_exponent:
        lpp, beam, depth = (ast.Name(QUANTITIES[name].symbol) for name in MAIN_DIMENSIONS)
        ratio = ast.BinOp(times(times(lpp, beam), depth), ast.Div(), ast.Constant(factors.usual_m3))
        terms.append(ast.BinOp(ratio, ast.Pow(), _short(factors.size_exponent)))
    if factors.features:
        terms += [ast.Name(OF_FEATURES)] if of_design is None else map(_short, of_design)
    product, *others = terms or [ast.Constant(1)]
    for term in others:
        product = times(product, term)
    return NOTATIONS[style].equation([(FACTOR, product)])


def factors_of(model: FormulaModel) -> CorrectionFactors:
    return model.factors if isinstance(model, CalibratedFormula) else CorrectionFactors()


def equation_pairs(published: FormulaModel, fitted: FormulaModel, style: Style) -> list[tuple[str, str]]:
    """Each formula as published and as calibrated; then the correction factor, if there is one."""
    parts, factors = list(zip(published.parts, fitted.parts, strict=True)), factors_of(fitted)
    if style == "text" and not isinstance(fitted, CalibratedFormula):  # an older calibration keeps its JSON
        return [(before.equation(style), after.equation(style)) for before, after in parts]
    pairs = [
        (used_equation(before, style), used_equation(after, style, with_factor=bool(factors)))
        for before, after in parts
    ]
    of_factors = factor_equation(CorrectionFactors(), style), factor_equation(factors, style)
    return [*pairs, of_factors] if factors else pairs


def _scope(formula: Formula, coefficients: dict[str, float]) -> Scope:
    scope: Scope = {name: ast.Name(QUANTITIES[name].symbol) for name in formula.inputs}
    return scope | {name: ast.Constant(x) for name, x in (coefficients | unread_inputs(formula)).items()}


def _helper_steps(name: str) -> Iterator[Step]:
    if helper := _helper_of(name):
        for its_input in helper.inputs:
            yield from _helper_steps(its_input)
        result, steps = written_out(helper.function, _scope(helper, helper.coefficients()))
        yield from (*steps, (QUANTITIES[name].symbol, result))


def _with_factor(node: ast.expr) -> ast.expr:
    """The factor goes first, without brackets round a product."""
    match node:
        case ast.BinOp(left, ast.Mult(), right):
            return times(_with_factor(left), right)
    return times(ast.Name(FACTOR), node)


def _short(value: float) -> ast.expr:
    return ast.Constant(float(f"{value:.5g}"))
