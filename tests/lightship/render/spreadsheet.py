"""Calculates a workbook's formulas anew, as a spreadsheet would, for the few functions that it uses."""

import ast
import io
import math
import operator
import re
from numbers import Real

import numpy as np
from openpyxl import load_workbook

_TOKEN = re.compile(r'"[^"]*"|(?:(\w+)!)?(\$?[A-Z]+\$?\d+(?![\d(])(?::[A-Z]+\d+)?)|(?<![<>])=|\^')
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Eq: operator.eq,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


def _is_number(value):
    return isinstance(value, Real)


def _numbers(arguments):
    return [value for part in arguments for value in np.ravel(np.array(part, object)) if _is_number(value)]


def _sum_product(*ranges):
    return float(np.prod([[x if _is_number(x) else 0 for x in cells] for cells in ranges], axis=0).sum())


_FUNCTIONS = {
    "AND": lambda *parts: all(parts),
    "COUNT": lambda *parts: len(_numbers(parts)),
    "EXP": math.exp,
    "LN": math.log,
    "LOG10": math.log10,
    "SQRT": math.sqrt,
    "ISNUMBER": np.frompyfunc(_is_number, 1, 1),
    "MAX": lambda *parts: max(_numbers(parts)),
    "MIN": lambda *parts: min(_numbers(parts)),
    "ROUND": round,
    "SUM": lambda *parts: sum(_numbers(parts)),
    "SUMPRODUCT": _sum_product,
}


class Spreadsheet:
    def __init__(self, content):
        self.book = load_workbook(io.BytesIO(content))
        self.cached = load_workbook(io.BytesIO(content), data_only=True)
        self._known = {}

    def cells(self):
        return [cell for sheet in self.book for row in sheet.iter_rows() for cell in row]

    def find(self, sheet, label, heading):
        """The cell in the row with that label, in the nearest column above it with that heading."""
        rows = list(self.book[sheet].iter_rows())
        index = next(index for index, row in enumerate(rows) if row[0].value == label)
        header = next(cell for row in rows[index::-1] for cell in row if cell.value == heading)
        return rows[index][header.column - 1]

    def get(self, *place):
        return self.value(self.find(*place))

    def set(self, *place, to):
        cell = self.find(*place)
        assert cell.data_type != "f"
        cell.value = to
        self._known.clear()

    def value(self, cell):
        if cell.data_type != "f":
            return cell.value
        if cell not in self._known:
            source = _TOKEN.sub(lambda token: _in_python(token, cell.parent.title), cell.value[1:])
            self._known[cell] = self._evaluate(ast.parse(source, mode="eval").body)
        return self._known[cell]

    def _evaluate(self, node):
        match node:
            case ast.Constant(value):
                return value
            case ast.UnaryOp(ast.USub(), operand):
                return -self._evaluate(operand)
            case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
                return _OPERATORS[type(sign)](self._evaluate(left), self._evaluate(right))
            case ast.Call(ast.Name("IF"), [test, then, otherwise]):
                return self._evaluate(then if self._evaluate(test) else otherwise)
            case ast.Call(ast.Name("AT"), [ast.Constant(sheet), ast.Constant(address)]):
                found = self.book[sheet][address.replace("$", "")]
                if isinstance(found, tuple):
                    return np.array([self.value(cell) for row in found for cell in row], object)
                return self.value(found)
            case ast.Call(ast.Name(name), arguments):
                return _FUNCTIONS[name](*map(self._evaluate, arguments))
        raise NotImplementedError(ast.dump(node))


def _in_python(token, sheet):
    if token[2]:
        return f"AT({token[1] or sheet!r}, {token[2]!r})"
    return {"=": "==", "^": "**"}.get(token[0], token[0])
