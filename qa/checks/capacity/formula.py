"""A formula, written once as it is printed. That text is what is computed, shown as working, and put in the book."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import cos, pi, radians
from typing import Any

from qa.checks.result import Note
from qa.checks.standards import Clause
from qa.checks.text import COLON, Text
from qa.statistics.rounding import Exact
from qa.statistics.sample import square_root

_TERM = re.compile(r"(?!(?:min|max|cos)\()(?<![a-z])[A-Za-zΑ-ω][A-Za-z0-9Α-ω′]*|[0-9]+(?:\.[0-9]+)?")
_AS_PYTHON = str.maketrans({"×": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "⁶": "**6", "√": "root"})
_OPERATIONS: dict[object, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    "min": min,
    "max": max,
    "root": square_root,
    "cos": lambda degrees: cos(radians(degrees)),
}


@dataclass(frozen=True)
class Term:
    """A computed quantity: its name among a result's values, and how it is shown."""

    name: str
    label: Text
    unit: str = ""
    decimals: int = 3

    def named(self, name: str) -> "Term":
        return replace(self, name=name)

    def called(self, en: str, zh: str) -> "Term":
        return replace(self, label=Text(en, zh))

    def by(self, clause: Clause, equation: str) -> "Formula":
        symbol, _, expression = equation.partition(" = ")
        return Formula(self, clause, symbol, expression)


def term(name: str, en: str, zh: str, unit: str = "", decimals: int | None = None) -> Term:
    usual = {"": 3, "MPa": 3, "%": 2}.get(unit, 1)
    return Term(name, Text(en, zh), unit, usual if decimals is None else decimals)


@dataclass(frozen=True)
class Formula:
    term: Term
    clause: Clause
    symbol: str
    expression: str

    @property
    def rule(self) -> Note:
        return Note(self.clause, self.term.label + COLON + f"{self.symbol} = {self.expression}")

    def evaluate(self, symbols: Mapping[str, Fraction]) -> Fraction:
        """Exact wherever the formula is rational."""
        tree, terms = _parsed(self.expression)
        return _value(tree, [symbols[each] if isinstance(each, str) else each for each in terms])

    def with_figures(self, symbols: Mapping[str, Fraction]) -> str:
        return _TERM.sub(lambda found: written(symbols[found[0]]) if found[0] in symbols else found[0], self.expression)


def written(value: Exact) -> str:
    """Five significant digits: enough to follow the working on a calculator."""
    number = float(value)
    text = f"{number:.0f}" if abs(number) >= 10_000 else format(Decimal(f"{number:.5g}"), "f")
    return f"({text.replace('-', '−')})" if value < 0 else text


@cache
def _parsed(expression: str) -> tuple[ast.expr, list[str | Fraction]]:
    """Symbols and numbers become _0, _1, …, since f′y is no Python name and 0.49 would be a float."""
    terms: list[str | Fraction] = []

    def numbered(found: re.Match[str]) -> str:
        word = found[0]
        terms.append(Fraction(pi) if word == "π" else Fraction(word) if word[0].isdigit() else word)
        return f"_{len(terms) - 1}"

    return ast.parse(_TERM.sub(numbered, expression).translate(_AS_PYTHON), mode="eval").body, terms


def _value(node: ast.expr, terms: list[Fraction]) -> Fraction:
    match node:
        case ast.Name(name):
            return terms[int(name[1:])]
        case ast.Constant(int(power)):
            return Fraction(power)
        case ast.BinOp(left, operation, right):
            return Fraction(_OPERATIONS[type(operation)](_value(left, terms), _value(right, terms)))
        case ast.Call(ast.Name(function), arguments):
            return Fraction(_OPERATIONS[function](*(_value(each, terms) for each in arguments)))
    raise SyntaxError(f"a formula cannot hold {ast.unparse(node)}")
