"""A user's arithmetic, as a tree that is calculated node by node. Python's own parser never sees the text."""

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from regressions.formulas.arithmetic import Num

# By the names that `notation.py` typesets.
FUNCTIONS: dict[str, np.ufunc] = {
    name: getattr(np, name) for name in ("sqrt", "exp", "log", "log10", "minimum", "maximum")
}
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
}
LARGEST = 1e12  # no quantity of a ship comes near it, and the square of such an error does not overflow


@dataclass(frozen=True, eq=False)
class Expression:
    """It is called like the function of a published formula, with floats or arrays by name."""

    tree: ast.expr

    def __call__(self, **values: Num) -> Num:
        """NaN where the result is complex, infinite, or too large to mean anything."""
        with np.errstate(all="ignore"):
            result = value_of(self.tree, values)
            return np.where(np.abs(result) <= LARGEST, result, np.nan)[()]


def value_of(node: ast.expr, values: Mapping[str, Num]) -> Any:
    match node:
        case ast.Constant(float() as number):
            return np.float64(number)
        case ast.Name(name):
            return np.asarray(values[name], dtype=float)
        case ast.UnaryOp(ast.USub(), operand):
            return -value_of(operand, values)
        case ast.BinOp(left, operator, right):
            return _OPERATORS[type(operator)](value_of(left, values), value_of(right, values))
        case ast.Call(ast.Name(name), arguments):
            return FUNCTIONS[name](*(value_of(one, values) for one in arguments))
    raise TypeError(f"{ast.dump(node)} is not arithmetic")


def names_in(node: ast.expr) -> list[str]:
    """The inputs and coefficients, in the order in which they are written."""
    if isinstance(node, ast.Name):
        return [node.id]
    parts = node.args if isinstance(node, ast.Call) else ast.iter_child_nodes(node)
    return list(
        dict.fromkeys(name for part in parts if isinstance(part, ast.expr) for name in names_in(part))
    )
