"""Simplify an equation whose coefficients are numbers: fold its constants, and drop terms that are zero."""

import ast
import operator
from collections import Counter
from collections.abc import Callable, Mapping

import numpy as np

from regressions.formulas.equation import Step

_OPERATORS: dict[type, Callable[[np.float64, np.float64], np.float64]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_DIGITS, _MOST_PUBLISHED_DIGITS = 5, 7


def folded(result: ast.expr, steps: list[Step], scale: float) -> tuple[ast.expr, list[Step]]:
    """The result times the scale, and the steps that it still needs."""
    constants: dict[str, ast.expr] = {}
    kept: dict[str, ast.expr] = {}
    for symbol, node in steps:
        simple = _simple(node, constants)
        (constants if isinstance(simple, ast.Constant) else kept)[symbol] = simple
    result = _simple(result, constants)
    uses = Counter(name for node in (result, *kept.values()) for name in _names(node))
    once = {symbol for symbol in kept if uses[symbol] == 1}
    result = _simple(_scaled(result, scale, kept, once), {})

    needed = set(_names(result))
    for symbol in reversed(kept):
        needed.update(_names(kept[symbol]) if symbol in needed else ())
    return result, [(symbol, _simple(node, {})) for symbol, node in kept.items() if symbol in needed]


def times(left: ast.expr, right: ast.expr) -> ast.expr:
    return ast.BinOp(left, ast.Mult(), right)


def _names(node: ast.expr) -> list[str]:
    return [one.id for one in ast.walk(node) if isinstance(one, ast.Name)]


def _rebuilt(node: ast.expr, change: Callable[[ast.expr], ast.expr]) -> ast.expr:
    """A copy with each operand changed."""
    match node:
        case ast.BinOp(left, sign, right):
            return ast.BinOp(change(left), sign, change(right))
        case ast.UnaryOp(sign, operand):
            return ast.UnaryOp(sign, change(operand))
        case ast.Tuple(parts):
            return ast.Tuple([*map(change, parts)])
        case ast.Call(name, arguments):
            return ast.Call(name, [*map(change, arguments)], [])
    return node


def _simple(node: ast.expr, constants: Mapping[str, ast.expr]) -> ast.expr:
    match node := _rebuilt(node, lambda part: _simple(part, constants)):
        case ast.Name(name):
            return constants.get(name, node)
        case ast.BinOp(ast.Constant(float() | int() as a), sign, ast.Constant(float() | int() as b)):
            with np.errstate(all="ignore"):
                value = float(_OPERATORS[type(sign)](np.float64(a), np.float64(b)))
            return ast.Constant(value) if np.isfinite(value) else node
        case (
            ast.BinOp(kept, ast.Add() | ast.Sub(), ast.Constant(0))
            | ast.BinOp(ast.Constant(0), ast.Add(), kept)
            | ast.BinOp(kept, ast.Pow() | ast.Div(), ast.Constant(1))
        ):
            return kept
        case ast.BinOp(_, ast.Pow(), ast.Constant(0)):
            return ast.Constant(1)
        case ast.BinOp(ast.Constant(0), ast.Sub(), right):
            return _joined(*_split(ast.UnaryOp(ast.USub(), right)))
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right) if _split(right)[0] < 0:
            other = ast.Sub() if isinstance(sign, ast.Add) else ast.Add()
            return ast.BinOp(left, other, _joined(*_split(ast.UnaryOp(ast.USub(), right))))
        case ast.BinOp(_, ast.Mult() | ast.Div(), _) | ast.UnaryOp():
            return _joined(*_split(node))
        case ast.Call(ast.Name("interp"), [_, _, ast.Tuple(points)]) if len(set(map(ast.dump, points))) == 1:
            return points[0]
    return node


def _split(node: ast.expr) -> tuple[float, ast.expr | None]:
    """The constant factor of a product, and the rest of it."""
    match node:
        case ast.Constant(float() | int() as value):
            return value, None
        case ast.UnaryOp(ast.USub(), operand):
            value, rest = _split(operand)
            return -value, rest
        case ast.BinOp(left, ast.Mult(), right):
            (first, before), (second, after) = _split(left), _split(right)
            match after:
                case ast.BinOp(ast.Constant(1), ast.Div(), divisor) if before:
                    return first * second, ast.BinOp(before, ast.Div(), divisor)
            return first * second, times(before, after) if before and after else before or after
        case ast.BinOp(left, ast.Div(), right):
            value, rest = _split(left)
            return value, ast.BinOp(rest or ast.Constant(1), ast.Div(), right)
    return 1, node


def _joined(value: float, rest: ast.expr | None) -> ast.expr:
    """The product, with the constant first."""
    match rest:
        case _ if rest is None or value == 0:
            return ast.Constant(value)
        case _ if value == 1:
            return rest
        case ast.Constant(1):
            return ast.Constant(value)
        case _ if value < 0:
            return ast.UnaryOp(ast.USub(), _joined(-value, rest))
        case ast.BinOp(left, ast.Mult() | ast.Div() as sign, right):
            return ast.BinOp(_joined(value, left), sign, right)
    assert rest is not None
    return times(ast.Constant(value), rest)


def _scaled(node: ast.expr, scale: float, steps: dict[str, ast.expr], once: set[str]) -> ast.expr:
    """The node times the scale, which goes into the numbers that are there already if it can."""

    def takes(part: ast.expr) -> bool:
        match part:
            case ast.Name(name):
                return name in once and takes(steps[name])
            case ast.BinOp(left, ast.Add() | ast.Sub(), right):
                return takes(left) and takes(right)
            case ast.BinOp(left, ast.Mult() | ast.Div() as sign, right):
                return takes(left) or (isinstance(sign, ast.Mult) and takes(right))
            case ast.Call(ast.Name("interp"), [_, _, ast.Tuple(results)]):
                return all(map(takes, results))
            case ast.Call(ast.Name("when_below"), [_, _, *results]):
                return all(map(takes, results))
        return isinstance(part, ast.Constant)

    def into(part: ast.expr) -> ast.expr:
        match part:
            case ast.Name(name):
                steps[name] = into(steps[name])
                return part
            case ast.BinOp(left, ast.Mult() | ast.Div() as sign, right):
                return ast.BinOp(into(left), sign, right) if takes(left) else times(left, into(right))
            case ast.Call(ast.Name(name) as function, arguments):  # its first two say which result is taken
                return ast.Call(function, [*arguments[:2], *map(into, arguments[2:])], [])
            case ast.Constant():
                return times(ast.Constant(scale), part)
        return _rebuilt(part, into)

    return into(node) if takes(node) else times(ast.Constant(scale), node)


def rounded(node: ast.expr) -> ast.expr:
    """A published number keeps its digits, and a third stays a third."""
    match node:
        case ast.Constant(float() as value) if value not in (1 / 3, 2 / 3):
            short = float(f"{value:.{_MOST_PUBLISHED_DIGITS}g}")
            exact = abs(short - value) <= 1e-14 * abs(value)
            return ast.Constant(short if exact else float(f"{value:.{_DIGITS}g}"))
    return _rebuilt(node, rounded)
