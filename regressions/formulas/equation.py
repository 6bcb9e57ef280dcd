"""The equation of a formula, derived from its source, so that it always matches the calculation."""

import ast
import inspect
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from regressions.formulas.expression import Expression
from regressions.formulas.notation import NOTATIONS

Step = tuple[str, ast.expr]  # a symbol and what it equals
Scope = dict[str, ast.expr]


def typeset(
    function: Callable[..., Any], symbol: str, terms: Mapping[str, str | float], scale: float, style: str
) -> str:
    """The equation for `symbol`, then each intermediate quantity.

    `terms` has a symbol or a number for each parameter of the function. `scale` multiplies its result.
    """
    scope: Scope = {
        name: ast.Name(term) if isinstance(term, str) else ast.Constant(term) for name, term in terms.items()
    }
    result, steps = written_out(function, scope)
    return NOTATIONS[style].equation([(symbol, _operation(ast.Constant(scale), ast.Mult(), result)), *steps])


def written_out(function: Callable[..., Any], scope: Scope) -> tuple[ast.expr, list[Step]]:
    """What the function returns, and its intermediate quantities, with `scope` for its parameters."""
    steps: list[Step] = []
    return _unfold(function, dict(scope), steps), steps


@cache
def _body(function: Callable[..., Any]) -> list[ast.stmt]:
    if isinstance(function, Expression):  # an own formula
        return [ast.Return(function.tree)]
    definition = ast.parse(inspect.getsource(function)).body[0]
    assert isinstance(definition, ast.FunctionDef)
    return definition.body[1:] if ast.get_docstring(definition) else definition.body


def _unfold(function: Callable[..., Any], scope: Scope, steps: list[Step]) -> ast.expr:
    """What the function returns, in the terms of `scope`. Its assignments are added to `steps`."""
    *assignments, last = _body(function)
    for statement in assignments:
        match statement:
            case ast.Assign([ast.Name(symbol)], value):
                steps.append((symbol, _resolved(value, function, scope, steps)))
                scope[symbol] = ast.Name(symbol)
            case _:
                raise TypeError(f"{function.__name__}: only plain assignments can be typeset")
    assert isinstance(last, ast.Return) and last.value
    return _resolved(last.value, function, scope, steps)


def _resolved(node: ast.expr, function: Callable[..., Any], scope: Scope, steps: list[Step]) -> ast.expr:
    """A copy with symbols and numbers for names, and with calls of other formulas written out."""

    def resolve(part: ast.expr) -> ast.expr:
        return _resolved(part, function, scope, steps)

    match node:
        case ast.Name(name) if name in scope:
            return scope[name]
        case ast.BinOp(left, operator, right):
            return _operation(resolve(left), operator, resolve(right))
        case ast.UnaryOp(ast.USub(), operand):
            return ast.UnaryOp(ast.USub(), resolve(operand))
        case ast.Tuple(parts):
            return ast.Tuple([resolve(part) for part in parts])
        case ast.Call(ast.Name(name), args) if name in NOTATIONS["text"].functions:
            return ast.Call(ast.Name(name), [resolve(arg) for arg in args], [])
        case ast.Call(ast.Name(name), args, keywords):
            callee = function.__globals__[name]
            call = inspect.signature(callee).bind(
                *map(resolve, args), **{str(keyword.arg): resolve(keyword.value) for keyword in keywords}
            )
            call.apply_defaults()
            return _unfold(callee, {key: _literal(value) for key, value in call.arguments.items()}, steps)
    return _literal(_constant(node, function))


def _constant(node: ast.expr, function: Callable[..., Any]) -> Any:
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return function.__globals__[name]
        case ast.Subscript(table, index):
            return _constant(table, function)[ast.literal_eval(index)]
    raise TypeError(f"{function.__name__}: {ast.unparse(node)} cannot be typeset")


def _literal(value: Any) -> ast.expr:
    if isinstance(value, tuple):
        return ast.Tuple([_literal(part) for part in value])
    return value if isinstance(value, ast.expr) else ast.Constant(value)


def _operation(left: ast.expr, operator: ast.operator, right: ast.expr) -> ast.expr:
    """The operation, without a factor or an exponent of one."""
    match left, operator, right:
        case _, ast.Pow(), ast.Constant(1):
            return left
        case ast.Constant(1), ast.Mult(), _:
            return right
    return ast.BinOp(left, operator, right)
