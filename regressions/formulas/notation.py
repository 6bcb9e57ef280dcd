"""Three ways to write an expression: plain text, LaTeX (as KaTeX and GitHub read it) and Typst."""

import ast
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

SUM, PRODUCT, POWER, ATOM = range(4)  # how tightly each binds

_SUBSCRIPTED = re.compile(r"(?!hp|rpm|cpp|area|unit)([A-Za-z])([a-z0-9]{1,3})")  # Cb, L0, vt; but no words
_THIRDS = {1 / 3: 1, 2 / 3: 2}


@dataclass(frozen=True)
class Notation:
    """Templates, with <0>, <1> ... for their parts."""

    minus: str
    times: str
    fraction: str  # empty to divide on the line
    power: str
    brackets: str
    subscripted: str
    word: str
    letters: Mapping[str, str]
    functions: Mapping[str, str]
    line: str
    between_lines: str
    block: str = "<0>"

    def equation(self, steps: Sequence[tuple[str, ast.expr]]) -> str:
        lines = [_fill(self.line, self._symbol(symbol), self._write(node)) for symbol, node in steps]
        return _fill(self.block, self.between_lines.join(lines))

    def _write(self, node: ast.expr, at_least: int = SUM) -> str:
        text, binding = self._term(node)
        return text if binding >= at_least else _fill(self.brackets, text)

    def _term(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Name(symbol):
                return self._symbol(symbol), ATOM
            case ast.Constant(int() | float() as value):
                return self._number(value)
            case ast.UnaryOp(ast.USub(), operand):
                return self.minus + self._write(operand, PRODUCT), SUM
            case ast.BinOp(left, ast.Add(), right) if size := _without_minus(right):
                return self._term(ast.BinOp(left, ast.Sub(), size))
            case ast.BinOp(left, ast.Sub(), right) if size := _without_minus(right):
                return self._term(ast.BinOp(left, ast.Add(), size))
            case ast.BinOp(left, ast.Add(), right):
                return f"{self._write(left)} + {self._write(right, PRODUCT)}", SUM
            case ast.BinOp(left, ast.Sub(), right):
                return f"{self._write(left)} {self.minus} {self._write(right, PRODUCT)}", SUM
            case ast.BinOp(ast.UnaryOp(ast.USub(), operand), ast.Mult(), right):
                return self._term(ast.UnaryOp(ast.USub(), ast.BinOp(operand, ast.Mult(), right)))
            case ast.BinOp(left, ast.Mult(), right):
                return self._write(left, PRODUCT) + self.times + self._write(right, PRODUCT), PRODUCT
            case ast.BinOp(left, ast.Div(), right) if self.fraction:
                return _fill(self.fraction, self._write(left), self._write(right)), PRODUCT
            case ast.BinOp(left, ast.Div(), right):
                return f"{self._write(left, PRODUCT)}/{self._write(right, POWER)}", PRODUCT
            case ast.BinOp(left, ast.Pow(), right):
                exponent = self._write(right, SUM if self.fraction else ATOM)
                return _fill(self.power, self._write(left, ATOM), exponent), POWER
            case ast.Call(ast.Name("interp"), [x, ast.Tuple(xs), ast.Tuple(ys)]):
                points = [f"({self._write(a)}, {self._write(b)})" for a, b in zip(xs, ys, strict=True)]
                return _fill(self.functions["interp"], self._write(x), ", ".join(points)), ATOM
            case ast.Call(ast.Name(name), args):
                binding = SUM if name == "when_below" else ATOM
                return _fill(self.functions[name], *map(self._write, args)), binding
        raise TypeError(f"{ast.dump(node)} cannot be typeset")

    def _number(self, value: float) -> tuple[str, int]:
        if value < 0:
            return self._term(ast.UnaryOp(ast.USub(), ast.Constant(-value)))
        if value in _THIRDS:
            return self._term(ast.BinOp(ast.Constant(_THIRDS[value]), ast.Div(), ast.Constant(3)))
        return np.format_float_positional(float(value), trim="-"), ATOM

    def _symbol(self, symbol: str) -> str:
        if len(symbol) == 1:
            return self.letters.get(symbol, symbol)
        if parts := _SUBSCRIPTED.fullmatch(symbol):
            return _fill(self.subscripted, *parts.groups())
        return _fill(self.word, symbol.replace("_", self.letters.get("_", "_")))


def _without_minus(node: ast.expr) -> ast.expr | None:
    """A term that begins with a negative number, with the opposite sign. None for any other."""
    match node:
        case ast.Constant(int() | float() as value) if value < 0:
            return ast.Constant(-value)
        case ast.BinOp(left, ast.Mult() | ast.Div() as operator, right) if size := _without_minus(left):
            return ast.BinOp(size, operator, right)
    return None


def _fill(template: str, *parts: str) -> str:
    return re.sub(r"<(\d)>", lambda place: parts[int(place[1])], template)


NOTATIONS = {
    "text": Notation(
        minus="−",
        times="·",
        fraction="",
        power="<0>^<1>",
        brackets="(<0>)",
        subscripted="<0><1>",
        word="<0>",
        letters={},
        functions={
            "sqrt": "√(<0>)",
            "exp": "exp(<0>)",
            "log10": "log10(<0>)",
            "log": "ln(<0>)",
            "maximum": "max(<0>, <1>)",
            "minimum": "min(<0>, <1>)",
            "clip": "min(max(<0>, <1>), <2>)",
            "interp": "interpolate(<0>; <1>)",
            "when_below": "<2> if <0> < <1>, else <3>",
        },
        line="<0> = <1>",
        between_lines="; ",
    ),
    "latex": Notation(
        minus="-",
        times=r" \cdot ",
        fraction=r"\frac{<0>}{<1>}",
        power="<0>^{<1>}",
        brackets=r"\left(<0>\right)",
        subscripted=r"<0>_{\mathrm{<1>}}",
        word=r"\mathrm{<0>}",
        letters={"Δ": r"\Delta", "_": r"\_"},
        functions={
            "sqrt": r"\sqrt{<0>}",
            "exp": r"\exp\left(<0>\right)",
            "log10": r"\log_{10}\left(<0>\right)",
            "log": r"\ln\left(<0>\right)",
            "maximum": r"\max\left(<0>, <1>\right)",
            "minimum": r"\min\left(<0>, <1>\right)",
            "clip": r"\min\left(\max\left(<0>, <1>\right), <2>\right)",
            "interp": r"\mathrm{interpolate}\left(<0>; <1>\right)",
            "when_below": r"\begin{cases} <2> & \text{if } <0> \lt <1> \\ <3> & \text{otherwise} \end{cases}",
        },
        line="<0> &= <1>",
        between_lines=r" \\ ",
        block=r"\begin{aligned} <0> \end{aligned}",
    ),
    "typst": Notation(
        minus="-",
        times=" dot ",
        fraction="frac(<0>, <1>)",
        power="<0>^(<1>)",
        brackets="(<0>)",
        subscripted='<0>_("<1>")',
        word='"<0>"',
        letters={"Δ": "Delta"},
        functions={
            "sqrt": "sqrt(<0>)",
            "exp": "exp(<0>)",
            "log10": "log_(10)(<0>)",
            "log": "ln(<0>)",
            "maximum": "max(<0>, <1>)",
            "minimum": "min(<0>, <1>)",
            "clip": "min(max(<0>, <1>), <2>)",
            "interp": 'op("interpolate")(<0>; <1>)',
            "when_below": 'cases(<2> quad "if" <0> < <1>, <3> quad "otherwise")',
        },
        line="<0> &= <1>",
        between_lines=r" \ ",
    ),
}
