"""An expression of a formula, as the text of a spreadsheet formula and as its value."""

import ast
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from regressions.formulas.arithmetic import when_below
from regressions.formulas.notation import ATOM, POWER, PRODUCT, SUM

_OPERATORS: dict[type, tuple[str, int, np.ufunc]] = {
    ast.Add: ("+", SUM, np.add),
    ast.Sub: ("-", SUM, np.subtract),
    ast.Mult: ("*", PRODUCT, np.multiply),
    ast.Div: ("/", PRODUCT, np.divide),
    ast.Pow: ("^", POWER, np.power),
}
_FUNCTIONS: dict[str, tuple[str, Callable[..., Any]]] = {
    "sqrt": ("SQRT({})", np.sqrt),
    "exp": ("EXP({})", np.exp),
    "log": ("LN({})", np.log),
    "log10": ("LOG10({})", np.log10),
    "maximum": ("MAX({},{})", np.maximum),
    "minimum": ("MIN({},{})", np.minimum),
    "clip": ("MIN(MAX({},{}),{})", np.clip),
    "when_below": ("IF({}<{},{},{})", when_below),
}


class Calculated(NamedTuple):
    text: str  # without the equals sign
    value: float  # NaN if it cannot be calculated
    binding: int = ATOM

    def within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


def calculated(node: ast.expr, cells: Mapping[str, Calculated]) -> Calculated:
    """`cells` has the address and the value of each name."""
    with np.errstate(all="ignore"):
        match node:
            case ast.Name(name):
                return cells[name]
            case ast.Constant(float() | int() as value):
                return Calculated(repr(value).upper(), value, SUM if value < 0 else ATOM)
            case ast.UnaryOp(ast.USub(), operand):
                inner = calculated(operand, cells)  # in a spreadsheet, -x^2 is (-x)^2
                return Calculated(f"-{inner.within(ATOM)}", -inner.value, SUM)
            case ast.BinOp(left, operator, right):
                sign, binding, operation = _OPERATORS[type(operator)]
                first, second = calculated(left, cells), calculated(right, cells)
                text = first.within(ATOM if binding == POWER else binding) + sign + second.within(binding + 1)
                return Calculated(text, float(operation(float(first.value), second.value)), binding)
            case ast.Call(ast.Name("interp"), [x, ast.Tuple(xs), ast.Tuple(ys)]):
                return calculated(_interpolation(x, xs, ys), cells)
            case ast.Call(ast.Name(name), arguments):
                template, function = _FUNCTIONS[name]
                texts, values, _ = zip(*(calculated(one, cells) for one in arguments), strict=True)
                return Calculated(template.format(*texts), float(function(*values)))
    raise TypeError(f"{ast.dump(node)} has no spreadsheet formula")


def _interpolation(x: ast.expr, xs: list[ast.expr], ys: list[ast.expr]) -> ast.expr:
    """The first value, plus the share of each later step that x has passed."""
    total = ys[0]
    for x0, x1, y0, y1 in zip(xs, xs[1:], ys, ys[1:], strict=False):
        share = ast.BinOp(ast.BinOp(x, ast.Sub(), x0), ast.Div(), ast.BinOp(x1, ast.Sub(), x0))
        limited = ast.Call(ast.Name("clip"), [share, ast.Constant(0), ast.Constant(1)], [])
        total = ast.BinOp(total, ast.Add(), ast.BinOp(ast.BinOp(y1, ast.Sub(), y0), ast.Mult(), limited))
    return total
