"""Reading an expression as a naval architect types it. An error shows the place with ▶."""

import ast
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple, NoReturn

import numpy as np

from regressions.formulas.expression import FUNCTIONS, LARGEST, Expression, names_in, value_of
from regressions.formulas.names import FUNCTION_WORDS, input_named, unknown_name
from warehouse.errors import InputError, spelling_hint
from warehouse.messages import Message

MOST_CHARACTERS, MOST_PARTS, MOST_LEVELS, LARGEST_EXPONENT = 500, 200, 12, 10

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+(?:[.,][0-9]+)*\.?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W0-9²³][^\W²³]*)|(?P<sign>\*\*|\S)"
)
_SIGNS = {
    "**": "^",
    "\N{MULTIPLICATION SIGN}": "*",
    "·": "*",
    "⋅": "*",
    "÷": "/",
    "−": "-",
    "\N{EN DASH}": "-",
}
_SIGNS |= {";": ","}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_SUPERSCRIPTS = {"²": 2.0, "³": 3.0}
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_SHOWN_AROUND = 30  # characters


class _Token(NamedTuple):
    kind: str  # number, name, sign or end
    text: str
    start: int


def parse(text: str, coefficients: Mapping[str, float], left_sides: tuple[str, ...] = ()) -> Expression:
    """The text may begin with one of `left_sides` and an equals sign."""
    if len(text) > MOST_CHARACTERS:
        template = "The expression has {count:,} characters, and the limit is {most}. Shorten it."
        raise InputError(Message("expression_too_long", template, count=len(text), most=MOST_CHARACTERS))
    if not text.strip():
        raise InputError(Message("no_expression", "Give an expression, such as k * (L * B * D)^a."))
    return Expression(_Parser(text, coefficients).whole(left_sides))


def coefficient_words(text: str) -> list[str]:
    """The names in a text that are neither inputs nor functions. The text may still have mistakes."""
    words = [found["name"] for found in _TOKEN.finditer(text[:MOST_CHARACTERS].rpartition("=")[2])]
    known = (*FUNCTION_WORDS, "log")
    return list(dict.fromkeys(w for w in words if w and not input_named(w) and w.lower() not in known))


class _Parser:
    def __init__(self, text: str, coefficients: Mapping[str, float]) -> None:
        self._text, self._coefficients = text, coefficients
        self._tokens = [
            _Token(found.lastgroup or "", _SIGNS.get(found[0], found[0]), found.start())
            for found in _TOKEN.finditer(text)
        ]
        self._tokens.append(_Token("end", "", len(text)))
        self._at = self._level = 0
        self._in_list = False  # among the values of min or max, where a comma may part two of them
        self._unknown: dict[str, Message] = {}

    def whole(self, left_sides: tuple[str, ...]) -> ast.expr:
        if len(self._tokens) > MOST_PARTS + 1:
            template = "The expression has more than {most} numbers, names and signs. Shorten it."
            self._refuse(Message("expression_too_long", template, most=MOST_PARTS), self._tokens[MOST_PARTS])
        if self._tokens[0].text in left_sides and self._tokens[1].text == "=":
            self._at = 2
        tree = self._sum()
        if self._next.kind != "end":
            self._unexpected()
        if self._unknown:
            raise InputError(self._unknown.values())
        return tree

    @property
    def _next(self) -> _Token:
        return self._tokens[self._at]

    def _take(self, *signs: str) -> str | None:
        if self._next.text not in signs:
            return None
        self._at += 1
        return self._tokens[self._at - 1].text

    def _sum(self) -> ast.expr:
        tree = self._product()
        while sign := self._take("+", "-"):
            tree = ast.BinOp(tree, ast.Add() if sign == "+" else ast.Sub(), self._product())
        return tree

    def _product(self) -> ast.expr:
        tree = self._signed()
        while sign := self._take("*", "/"):
            first, right = self._next, self._signed()
            if sign == "/" and self._constant(right) == 0:
                self._refuse(Message("division_by_zero", "This divides by zero."), first)
            tree = ast.BinOp(tree, ast.Mult() if sign == "*" else ast.Div(), right)
        return tree

    def _signed(self) -> ast.expr:
        if not (sign := self._take("+", "-")):
            return self._power()
        with self._deeper():
            return ast.UnaryOp(ast.USub(), self._signed()) if sign == "-" else self._signed()

    def _power(self) -> ast.expr:
        base = self._value()
        if raised := self._take(*_SUPERSCRIPTS):
            return ast.BinOp(base, ast.Pow(), ast.Constant(_SUPERSCRIPTS[raised]))
        if not self._take("^"):
            return base
        with self._deeper():
            first, exponent = self._next, self._signed()
        if (size := self._constant(exponent)) is not None and not abs(size) <= LARGEST_EXPONENT:
            template = "This exponent is {size:.4g}. An exponent must be from −{most} to {most}."
            self._refuse(Message("exponent_too_large", template, size=size, most=LARGEST_EXPONENT), first)
        return ast.BinOp(base, ast.Pow(), exponent)

    def _value(self) -> ast.expr:
        token = self._next
        if token.text in _CLOSING:
            return self._bracketed(1)[0]
        if self._take("√"):
            with self._deeper():
                return ast.Call(ast.Name("sqrt"), [self._value()], [])
        if token.kind not in ("number", "name"):
            self._unexpected(wants_value=True)
        self._at += 1
        return self._number(token) if token.kind == "number" else self._named(token)

    def _bracketed(self, count: int) -> list[ast.expr]:
        opening, outer = self._next, self._in_list
        self._at += 1
        self._in_list = count > 1 and ";" not in self._text
        with self._deeper():
            values = [self._sum()]
            while len(values) < count and self._take(","):
                values.append(self._sum())
        self._in_list = outer
        if self._next.kind == "end":
            self._refuse(Message("open_bracket", "This bracket is not closed."), opening)
        if count > 1 and (self._next.text == "," or (len(values) < count and self._next.text == ")")):
            self._refuse(Message("two_values", "min and max take two values, such as max(L, 100)."), opening)
        if not self._take(_CLOSING[opening.text]):
            self._unexpected()
        return values

    def _number(self, token: _Token) -> ast.expr:
        text = token.text
        if text.count(",") + text.count(".") > 1:
            template = '"{text}" is not a number. Write it with one decimal mark, and no thousands mark.'
            self._refuse(Message("not_a_number", template, text=text), token)
        if "," in text and (self._in_list or _THOUSANDS.fullmatch(text)):
            other = text.replace(",", ", " if self._in_list else "")
            template = '"{text}" can be read in two ways. Write either "{decimal}" or "{other}".'
            problem = Message(
                "ambiguous_number", template, text=text, decimal=text.replace(",", "."), other=other
            )
            self._refuse(problem, token)
        number = float(text.replace(",", "."))
        if number > LARGEST or 0 < number < 1 / LARGEST**2:
            self._refuse(Message("number_out_of_range", "This number is too large or too small."), token)
        return ast.Constant(number)

    def _named(self, token: _Token) -> ast.expr:
        word, called = token.text, self._next.text in _CLOSING
        if function := FUNCTION_WORDS.get(word.lower()):
            if not called:
                template = "Write the value of {word} in brackets: {word}(...)."
                self._refuse(Message("function_needs_brackets", template, word=word), token)
            return ast.Call(ast.Name(function), self._bracketed(FUNCTIONS[function].nin), [])
        if word.lower() == "log":
            template = "Write ln for the natural logarithm, or log10 for that to base 10."
            self._refuse(Message("ambiguous_logarithm", template), token)
        name = word if word in self._coefficients else input_named(word)
        if name is None and called and len(word) > 2:
            known = Message("functions", "The functions are {names:and}.", names=list(FUNCTION_WORDS))
            fix = spelling_hint(word, FUNCTION_WORDS) or known
            self._refuse(
                Message("unknown_function", 'There is no function "{word}".', word=word, fix=fix), token
            )
        if name is None:
            self._unknown.setdefault(word, self._placed(unknown_name(word, self._coefficients), token))
        return ast.Name(name or word)

    def _constant(self, tree: ast.expr) -> float | None:
        """Its value, if that is the same for every ship."""
        if not set(names_in(tree)) <= self._coefficients.keys():
            return None
        with np.errstate(all="ignore"):
            value = float(value_of(tree, self._coefficients))
        return math.inf if math.isnan(value) else value

    @contextmanager
    def _deeper(self) -> Iterator[None]:
        self._level += 1
        if self._level > MOST_LEVELS:
            template = "Brackets, powers and signs are more than {most} levels deep here. Simplify it."
            self._refuse(Message("expression_too_deep", template, most=MOST_LEVELS), self._next)
        yield
        self._level -= 1

    def _unexpected(self, *, wants_value: bool = False) -> NoReturn:
        token = self._next
        if token.text == "=":
            problem = Message(
                "equals_sign", "Write only the right side of the equation, without an equals sign."
            )
        elif wants_value and token.text in ("", "+", "-", "*", "/", "^", ",", *_CLOSING.values()):
            problem = Message("value_missing", "A number or a name is missing here.")
        elif token.text in _CLOSING.values():
            problem = Message("unopened_bracket", "This bracket has no opening bracket of its kind.")
        elif token.kind != "sign" or token.text in (*_CLOSING, "√"):
            problem = Message("sign_missing", "A sign is missing here. To multiply, write *.")
        else:
            template = '"{sign}" is not arithmetic. Use numbers, names, brackets and + - * / ^.'
            problem = Message("not_arithmetic", template, sign=token.text)
        self._refuse(problem, token)

    def _refuse(self, problem: Message, token: _Token) -> NoReturn:
        raise InputError(self._placed(problem, token))

    def _placed(self, problem: Message, token: _Token) -> Message:
        before, after = self._text[: token.start], self._text[token.start :]
        before = before if len(before) <= _SHOWN_AROUND else f"…{before[-_SHOWN_AROUND:]}"
        after = after if len(after) <= _SHOWN_AROUND else f"{after[:_SHOWN_AROUND]}…"
        shown = "".join(one if one.isprintable() else " " for one in f"{before}▶{after}")
        place = Message("in_expression", 'Character {at} of "{shown}"', at=token.start + 1, shown=shown)
        return problem.replace(place=place, field="expression")
