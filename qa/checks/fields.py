"""The kinds of input field. Each reads what was typed into an exact value, or says what is wrong with it."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, TypeVar

from qa.checks import units
from qa.checks.dates import iso_spelling
from qa.checks.errors import InputError
from qa.checks.guides import Guide
from qa.checks.text import COMMA, EMPTY, Text, keyword, quoted
from qa.statistics.rounding import plain

Values = Mapping[str, Any]
"""Parsed values by field name. Every declared field is there: a blank is None, and an unticked box is False."""
Memory = defaultdict[str, dict[str, Any]]
"""By field name, the texts of one table that have been parsed."""
When = TypeVar("When", date, datetime)

_NUMBER = re.compile(r"([+-]?(?:[0-9]{1,20}(?:\.[0-9]{0,30})?|\.[0-9]{1,30})(?:[eE][+-]?[0-9]{1,2})?)\s*(.*)", re.S)
_CONTROL = re.compile("[\\x00-\\x1f\\x7f-\\x9f\\ud800-\\udfff\\ufffe\\uffff]")
# Not NFKC, which would read "10²" as 102 and "①" as 1.
_KEYBOARD = str.maketrans("０１２３４５６７８９．。＋－−", "0123456789..+--")


@dataclass(frozen=True)
class Field:
    """A parameter or a reading column."""

    widget: ClassVar[str]

    name: str
    label: Text
    _: KW_ONLY
    required: bool = False
    excused_by: tuple[str, object] | None = None
    """Another field's name and value with which a required field may stay blank."""
    default: str | None = None
    hint: Text = EMPTY
    secondary: bool = False
    """Seldom needed: forms fold it away."""
    assumption: str | None = None
    """The name under which a member's design or a batch states this parameter."""
    headings: tuple[str, ...] = ()
    """What labs call this column, besides its name and labels."""
    telltales: tuple[str, ...] = ()
    """Parts of a heading that hint at this column. Set where overlooking the column could give a false pass."""
    carried: bool = False
    """Holds for a run of readings: a sheet may write it once, and the form keeps it."""
    measured: bool = False
    """One of several optional columns, of which a reading needs at least one."""
    guide: Guide | None = None
    """The accepted band and the like, which `Check.narrow` sets for the tablet."""

    def parse(self, typed: object) -> Any:
        raise NotImplementedError

    def show(self, value: Any) -> Text:
        return Text.of(str(value))

    @property
    def caption(self) -> Text:
        return self.label

    def refuse(self, problem: Text, **parts: object) -> InputError:
        error = InputError(problem.format(**parts), self.name)
        error.label = self.label
        return error


@dataclass(frozen=True)
class Number(Field):
    """A measured quantity. `low` and `high` bound what is plausible, not what is acceptable."""

    widget = "number"

    unit: str = ""
    low: str = "0"
    high: str = "1e12"
    _: KW_ONLY
    whole: bool = False
    zero_allowed: bool = False
    """Zero is a real result although values just above it are a slip of the unit."""
    why_low: Text = EMPTY
    """Set where `low` is a standard's own limit, which a design may not loosen."""
    unit_parameter: str | None = None
    """For a column with no unit of its own: the parameter that names it."""
    incidental: bool = False
    """Only a cross-check, so an import passes over what it cannot read there."""
    prefix: str = ""
    """A grade's letters, which may be typed: the C of C30."""

    @cached_property
    def _bounds(self) -> tuple[Fraction, Fraction]:
        return Fraction(self.low), Fraction(self.high)

    @cached_property
    def _ratios(self) -> list[tuple[int, int]]:
        return [bound.as_integer_ratio() for bound in self._bounds]

    def is_plausible(self, value: Fraction) -> bool:
        # Cross-multiplied, which takes a fifth of the time of comparing fractions.
        (low, low_under), (high, high_under) = self._ratios
        over, under = value.as_integer_ratio()
        return (low * under <= over * low_under and over * high_under <= high * under) or (
            self.zero_allowed and not over
        )

    def parse(self, typed: object) -> Fraction | int:
        value = read_quantity(re.sub(rf"(?i)^\s*{self.prefix}", "", str(typed)) if self.prefix else typed, self.unit)
        if value is None:
            problem = Text("{typed} is not a number", "{typed}不是数字")
            if self.unit:
                problem = Text("{typed} is not a number in {unit}", "{typed}不是以 {unit} 计的数字")
            if re.search(r"\d[,，]\d", str(typed)):
                problem += Text("; write it without commas", "；请勿使用逗号")
            raise self.refuse(problem, typed=quoted(typed), unit=self.unit)
        if not self.is_plausible(value):
            raise self.refuse(self._why_implausible(value), typed=quoted(typed))
        if self.whole and value.denominator != 1:
            raise self.refuse(Text("{typed} is not a whole number", "{typed}不是整数"), typed=quoted(typed))
        return int(value) if self.whole else value

    def _why_implausible(self, value: Fraction) -> Text:
        low, high = self._bounds
        if self.why_low and value < low:
            return Text("{typed} is too low: ", "{typed}过低：") + self.why_low
        if value < 0 <= low:
            return Text("{typed} is negative", "{typed}不能为负数")
        span = units.with_unit(f"{plain(low)}–{plain(high)}", self.unit)
        return Text(
            f"{{typed}} is outside the plausible range of {span}; check the figure and its unit",
            f"{{typed}}超出合理范围 {span}，请核对数值和单位",
        )

    def show(self, value: Fraction | int) -> Text:
        return Text.of(plain(value))

    @property
    def caption(self) -> Text:
        return captioned(self.label, self.unit)


@dataclass(frozen=True)
class Option:
    value: str
    label: Text
    aliases: tuple[str, ...] = ()
    family: Text = EMPTY
    """The heading that it stands under in a long list."""


@dataclass(frozen=True)
class Choice(Field):
    """One of a few options, given by its value, a label or an alias. It parses to the option's value."""

    widget = "choice"

    options: tuple[Option, ...] = ()
    _: KW_ONLY
    unit: str = ""
    ambiguous: Mapping[str, Text] = field(default_factory=dict, hash=False)
    """Words that could mean several options, each with the question to ask."""

    @cached_property
    def _by_word(self) -> dict[str, str]:
        return {
            keyword(word): option.value
            for option in self.options
            for word in (option.value, option.label.en, option.label.zh, *option.aliases)
        }

    @property
    def families(self) -> dict[Text, list[Option]]:
        grouped: dict[Text, list[Option]] = {}
        for option in self.options:
            grouped.setdefault(option.family, []).append(option)
        return grouped

    def parse(self, typed: object) -> str:
        word = keyword(str(typed))
        number = read_quantity(typed, self.unit)
        for option in self.options if number is not None else ():
            if read_quantity(option.value, self.unit) == number:
                return option.value
        if number is None and word in self._by_word:
            return self._by_word[word]
        if word in self.ambiguous:
            question = Text("{typed} is ambiguous: ", "{typed}含义不明确：") + self.ambiguous[word]
            raise self.refuse(question, typed=quoted(typed))
        known = COMMA.join(Text(option.value, option.label.zh) for option in self.options)
        problem = Text("{typed} is unknown; use one of {known}", "无法识别{typed}，可选：{known}")
        raise self.refuse(problem, typed=quoted(typed), known=known)

    def show(self, value: str) -> Text:
        return next(option.label for option in self.options if option.value == value)

    @property
    def caption(self) -> Text:
        return captioned(self.label, self.unit)


@dataclass(frozen=True)
class Flag(Field):
    """A tick box. A cross is refused, since people use it for both answers."""

    widget = "flag"

    _: KW_ONLY
    yes: tuple[str, ...] = ()
    no: tuple[str, ...] = ()

    def parse(self, typed: object) -> bool:
        word = keyword(str(typed)) if read_quantity(typed, "") is None else str(read_quantity(typed, ""))
        if word in ("true", "1", "yes", "y", "on", "是", "有", "√", "✓", "✔", "☑", *self.yes):
            return True
        if word in ("false", "0", "no", "n", "off", "none", "否", "无", "未", "☐", *self.no):
            return False
        raise self.refuse(Text("{typed} is neither yes nor no", "无法识别{typed}，请填“是”或“否”"), typed=quoted(typed))

    def show(self, value: bool) -> Text:
        return Text("yes", "是") if value else Text("no", "否")


@dataclass(frozen=True)
class Answer(Choice):
    """Yes or no, where a blank is neither. Word the label so that "yes" is what conforms."""

    options: tuple[Option, ...] = (
        Option("yes", Text("Yes", "是"), ("true", "y", "ok", "pass", "符合", "合格", "√", "✓", "✔")),
        Option("no", Text("No", "否"), ("false", "n", "fail", "不符合", "不合格")),
    )


@dataclass(frozen=True)
class Label(Field):
    """A name or a remark, on one line."""

    widget = "text"

    _: KW_ONLY
    longest: int = 200
    counts_up: bool = False
    """Names one specimen after another, so the form offers the next number."""

    def parse(self, typed: object) -> str:
        if isinstance(typed, str) and typed.isascii() and typed.isprintable() and len(typed) <= self.longest:
            return " ".join(typed.split())
        if isinstance(typed, bool) or (isinstance(typed, float) and read_quantity(typed, "") is None):
            raise self.refuse(Text("{typed} is not text", "{typed}不是文字"), typed=quoted(typed))
        text = " ".join(str(int(typed) if isinstance(typed, float) and typed.is_integer() else typed).split())
        if len(text) > self.longest:
            raise self.refuse(Text("is longer than {most} characters", "不能超过 {most} 个字符"), most=self.longest)
        if _CONTROL.search(text):
            raise self.refuse(Text("{typed} holds a control character", "{typed}含有控制字符"), typed=quoted(typed))
        return unicodedata.normalize("NFC", text)


@dataclass(frozen=True)
class Day(Field):
    widget = "date"

    def parse(self, typed: object) -> date:
        try:
            return _in_living_memory(date.fromisoformat(iso_spelling(str(typed)).removesuffix(" 00:00:00")))
        except ValueError:
            problem = Text("{typed} is not a date such as 2026-03-05", "{typed}不是有效日期，格式如 2026-03-05")
            raise self.refuse(problem, typed=quoted(typed)) from None


@dataclass(frozen=True)
class Moment(Field):
    """A date and a time of day, with or without a zone."""

    widget = "datetime-local"

    def parse(self, typed: object) -> datetime:
        try:
            return _in_living_memory(datetime.fromisoformat(iso_spelling(str(typed))))
        except ValueError:
            problem = Text(
                "{typed} is not a time such as 2026-03-05 14:30", "{typed}不是有效时间，格式如 2026-03-05 14:30"
            )
            raise self.refuse(problem, typed=quoted(typed)) from None


def _in_living_memory(day: When) -> When:
    """Another year is a slip, and adding days to it could overflow."""
    if not 1900 < day.year < 2200:
        raise ValueError
    return day


def captioned(label: Text, unit: str) -> Text:
    return label + Text(f" ({unit})", f"（{unit}）") if unit else label


def number_options(*values: str) -> tuple[Option, ...]:
    return tuple(Option(value, Text.of(value)) for value in values)


def read_quantity(typed: object, unit: str) -> Fraction | None:
    """The exact value of "3300" or "3.3 kN" in `unit`; None if it is no number, or measures something else."""
    text = str(typed)
    whole, _, decimals = text.partition(".")
    if len(text) <= 20 and text.isascii() and (whole + decimals).isdigit():  # as most are, in half the time
        return Fraction(int(whole + decimals), 10 ** len(decimals))
    match = _NUMBER.fullmatch((text if text.isascii() else text.translate(_KEYBOARD)).strip())
    if not match:
        return None
    scale = units.factor(match[2], unit) if match[2] else 1
    if scale is None:
        return None
    (numerator, denominator), (over, under) = Decimal(match[1]).as_integer_ratio(), scale.as_integer_ratio()
    return Fraction(numerator * over, denominator * under)


def is_blank(typed: object) -> bool:
    return typed is None or (isinstance(typed, str) and not typed.strip())


def without_blanks(typed: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in typed.items() if not is_blank(value)}


def parse_values(fields: Iterable[Field], typed: Mapping[str, object]) -> dict[str, Any]:
    """Parse one form or one reading. An unknown name is refused, as a misspelt limit must not fall to its default."""
    return Parser(fields).parse(typed)


class Parser:
    """For many readings of the same fields: a blank costs nothing, and with a memory a text is parsed once."""

    def __init__(self, fields: Iterable[Field]) -> None:
        self.fields = {each.name: each for each in fields}
        self.blanks = {name: _parse_one(each, None) for name, each in self.fields.items()}
        self.required = [each for each in self.fields.values() if each.required]

    def parse(self, typed: Mapping[str, object], memory: Memory | None = None) -> dict[str, Any]:
        memory = defaultdict(dict) if memory is None else memory
        if type(typed) is not dict and not isinstance(typed, Mapping):
            raise InputError(Text("expected names with their values", "应为字段名及其取值"))
        values = self.blanks.copy()
        try:
            for name, given in typed.items():
                if type(given) is not str:
                    values[name] = _parse_one(self.fields[name], given)
                elif given in (known := memory[name]):
                    values[name] = known[given]
                else:
                    declared = self.fields[name]
                    values[name] = known[given] = declared.parse(given) if given.strip() else self.blanks[name]
        except (KeyError, InputError):
            self._refuse_in_order(typed)
            raise
        for declared in self.required:
            excuse = declared.excused_by
            if values[declared.name] is None and not (excuse and values[excuse[0]] == excuse[1]):
                raise declared.refuse(Text("a value is needed", "此项必填"))
        return values

    def _refuse_in_order(self, typed: Mapping[str, object]) -> None:
        """An unknown name first, and then the first field that is wrong, in whatever order they were sent."""
        for name in typed:
            if name not in self.fields:
                problem = Text("{name} is unknown; the fields are {known}", "没有字段{name}，可用字段：{known}")
                raise InputError(
                    problem.format(name=quoted(name), known=COMMA.join(self.fields)), quoted(name).en[1:-1]
                ) from None
        for name, declared in self.fields.items():
            _parse_one(declared, typed.get(name))


def parse_stored(fields: Iterable[Field], typed: Mapping[str, object]) -> dict[str, Any]:
    """Never fails: a value stored under a rule that has since been tightened stays as it was typed."""
    values = {}
    for declared in fields:
        try:
            values[declared.name] = _parse_one(declared, typed.get(declared.name))
        except InputError:
            values[declared.name] = typed[declared.name]
    return values


def _parse_one(field: Field, typed: object) -> Any:
    if not is_blank(typed):
        if isinstance(typed, Mapping | list | tuple | set | bytes) or (isinstance(typed, int) and abs(typed) > 10**30):
            raise field.refuse(Text("expected one number, word or tick", "应为单个数字、文字或勾选"))
        return field.parse(typed)
    if field.default is not None:
        return field.parse(field.default)
    return False if isinstance(field, Flag) else None
