"""What the cells of a table say: bands such as "≥ 40 bar_mm", and conditions such as "member=wall"."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from qa.checks.fields import Choice, Field
from qa.checks.text import COLON, EMPTY, OR, SEMICOLON, Text
from qa.checks.units import with_unit
from qa.statistics.rounding import plain

Fields = Mapping[str, Field]


@dataclass(frozen=True)
class Sum:
    """Terms, each a factor as printed and the name that it multiplies, if any."""

    terms: tuple[tuple[str, str], ...]

    @staticmethod
    def of(value: Fraction) -> "Sum":
        return Sum(((plain(value, 30), ""),))

    @staticmethod
    def read(text: str) -> "Sum":
        terms = []
        for term in text.replace(" - ", " + -").split(" + "):
            match = re.fullmatch(r"(-?[0-9][0-9./e]*)? ?([a-z]\w*)?", term.strip())
            if not match or not match[0]:
                raise ValueError(f"{text!r} is no sum")
            terms.append((match[1] or "1", match[2] or ""))
        return Sum(tuple(terms))

    def value(self, look_up: Callable[[str], Fraction]) -> Fraction:
        return sum((Fraction(factor) * (look_up(name) if name else 1) for factor, name in self.terms), Fraction(0))

    def text(self, fields: Fields) -> Text:
        parts = (
            Text.of("" if factor == "1" else f"{factor} × ") + fields[name].label if name else Text.of(factor)
            for factor, name in self.terms
        )
        joined = Text.of(" + ").join(parts)
        return Text(joined.en.replace("+ -", "− "), joined.zh.replace("+ -", "− "))


@dataclass(frozen=True)
class Band:
    """What is accepted: a range of numbers, or some options."""

    low: Sum | None = None
    high: Sum | None = None
    is_strict: bool = False
    options: tuple[str, ...] = ()

    @staticmethod
    def read(text: str) -> "Band":
        if text[0] in "≥>≤<=":
            bound = Sum.read(text[1:].strip())
            return Band(bound if text[0] in "≥>=" else None, bound if text[0] in "≤<=" else None, text[0] in "><")
        if " to " in text:
            low, high = text.split(" to ")
            return Band(Sum.read(low), Sum.read(high))
        return Band(options=tuple(text.split("/")))

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for side in (self.low, self.high) if side for _, name in side.terms if name))

    def bounds(self, known: Callable[[str], Sequence[Any]]) -> tuple[Fraction | None, Fraction | None]:
        """Where a name has several values, the one that narrows the band."""
        return (
            self.low.value(lambda name: max(map(Fraction, known(name)))) if self.low else None,
            self.high.value(lambda name: min(map(Fraction, known(name)))) if self.high else None,
        )

    def holds(self, value: Any, known: Callable[[str], Sequence[Any]]) -> bool:
        if self.options:
            return (("yes" if value else "no") if isinstance(value, bool) else value) in self.options
        low, high = self.bounds(known)
        if self.is_strict and Fraction(value) in (low, high):
            return False
        return (low is None or Fraction(value) >= low) and (high is None or Fraction(value) <= high)

    def text(self, item: Field, fields: Fields) -> Text:
        if self.options:
            shown = (item.show(each if isinstance(item, Choice) else each == "yes") for each in self.options)
            return OR.join(shown)
        unit = "" if self.names else with_unit("", getattr(item, "unit", ""))
        if self.low and self.high and self.low != self.high:
            between = Text(" to ", " 至 ") if self.names else Text.of("–")
            return self.low.text(fields) + between + self.high.text(fields) + unit
        sign = "=" if self.low == self.high else ("≥>" if self.low else "≤<")[self.is_strict]
        bound = self.low or self.high
        return Text.of(f"{sign} ") + bound.text(fields) + unit if bound else EMPTY


@dataclass(frozen=True)
class Condition:
    name: str
    band: Band
    """With neither bounds nor options, any value will do."""

    def text(self, fields: Fields) -> Text:
        field = fields[self.name]
        if self.band == Band():
            return field.label + Text(" is given", "已给出")
        if self.band.options == ("yes",):
            return field.label
        return field.label + (COLON if self.band.options else " ") + self.band.text(field, fields)


def read_conditions(text: str) -> tuple[Condition, ...]:
    """Separated by commas, and all must hold: "sprayed", "not sprayed", "use=a/b", "depth_mm ≥ 500", "x given"."""
    conditions = []
    for part in filter(None, map(str.strip, text.split(","))):
        match = re.fullmatch(r"(not )?(\w+)(?:=(\S+)| ([≥>≤<=].*)|( given))?", part)
        if not match:
            raise ValueError(f"{part!r} is no condition")
        band = Band() if match[5] else Band.read(match[3] or match[4] or ("no" if match[1] else "yes"))
        conditions.append(Condition(match[2], band))
    return tuple(conditions)


def conditions_text(conditions: Sequence[Condition], fields: Fields) -> Text:
    return SEMICOLON.join(each.text(fields) for each in conditions)
