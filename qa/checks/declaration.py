"""A check, declared once. Its form, import mapping, API schema and record all come from here."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from qa.checks.book import Entry
from qa.checks.errors import InputError
from qa.checks.fields import Field, Label, Memory, Number, Parser, Values, parse_values, without_blanks
from qa.checks.result import Result
from qa.checks.standards import Clause, Standard
from qa.checks.text import Text
from qa.checks.working import Working

Typed = Mapping[str, object]
"""Values as they were typed or sent: strings, numbers and booleans."""

REMARK = Label(
    "remark",
    Text("Remark", "备注"),
    secondary=True,
    longest=500,
    headings=("remarks", "note", "notes", "comment", "说明"),
)


@dataclass(frozen=True, kw_only=True)
class Check:
    kind: str
    title: Text
    summary: Text
    clauses: tuple[Clause, ...]
    params: tuple[Field, ...]
    measurements: tuple[Field, ...]
    """The columns of a reading."""
    judge: Callable[[Values, Sequence[Values]], Working]
    """Pure. It raises InputError for values that contradict each other, and reports all else as findings."""
    book: Entry = field(default_factory=Entry)
    """What the rule book says of it."""
    narrow: Callable[[Values], Mapping[str, Field | None]] = lambda params: {}
    """Given some parameters: None for each field that cannot matter, and others as forms show them, in order."""
    leading: str | None = None
    """The choice that decides which other parameters matter, and so is asked first."""
    methods: Mapping[str, Typed] = field(default_factory=dict)
    """The strengthening methods that it applies to, each with the parameters that the method fixes."""
    products: tuple[str, ...] = ()
    """The products that it applies to. With neither methods nor products, it applies to anything."""
    report_items: tuple[str, ...] = ()
    """Parameters that the standard wants on the report, which keeps a place for them even when blank."""
    version: int = 1
    """Raise it when a rule changes: stored inspections are then judged again."""

    @cached_property
    def columns(self) -> tuple[Field, ...]:
        return (*self.measurements, REMARK)

    @cached_property
    def measured(self) -> tuple[Field, ...]:
        """The columns that make a row of a file a reading."""
        return tuple(each for each in self.columns if each.measured or (isinstance(each, Number) and each.required))

    @property
    def is_unconfirmed(self) -> bool:
        return any(clause.standard.unconfirmed for clause in self.clauses)

    @property
    def citations(self) -> list[Text]:
        """Its clauses, each standard named once."""
        numbers: dict[Standard, list[str]] = {}
        for clause in self.clauses:
            numbers.setdefault(clause.standard, []).append(clause.number)
        return [
            standard.clause(", ".join(sorted(each, key=_in_book_order))).citation for standard, each in numbers.items()
        ]

    def params_for(self, chosen: Typed) -> list[Field]:
        """The parameters worth asking for, once the leading one is chosen."""
        leading = [param for param in self.params if param.name == self.leading]
        given = without_blanks({param.name: chosen.get(param.name) for param in leading})
        return self._narrowed(self.params, parse_values(leading, given)) if given else list(self.params)

    def columns_for(self, params: Typed) -> list[Field]:
        with suppress(InputError):  # the result reports bad parameters
            return self._narrowed(self.columns, self.parse_params(params))
        return list(self.columns)

    def _narrowed(self, fields: Iterable[Field], params: Values) -> list[Field]:
        changed = self.narrow(params)
        kept = [each for each in fields if changed.get(each.name, each)]
        names = {each.name for each in kept}
        in_order = (shown for name, shown in changed.items() if shown and name in names)
        return [next(in_order) if each.name in changed else each for each in kept]

    @cached_property
    def _params_parser(self) -> Parser:
        return Parser(self.params)

    @cached_property
    def _readings_parser(self) -> Parser:
        return Parser(self.columns)

    def parse_params(self, typed: Typed) -> Values:
        return self._params_parser.parse(typed)

    def parse_readings(self, readings: Iterable[Typed]) -> list[Values]:
        parsed: list[Values] = []
        memory: Memory = defaultdict(dict)
        one_of = [column.name for column in self.columns if column.measured]
        for row, typed in enumerate(readings, start=1):
            try:
                parsed.append(self._readings_parser.parse(typed, memory))
                if one_of and all(parsed[-1][name] is None for name in one_of):
                    raise InputError(Text("at least one measurement is needed", "至少需填写一项检验数据"))
            except InputError as error:
                error.row = row
                raise
        return parsed

    def evaluate(self, params: Typed, readings: Iterable[Typed]) -> Result:
        return self.judge(self.parse_params(params), self.parse_readings(readings)).result(self.kind)


def _in_book_order(number: str) -> list[str]:
    return [part.zfill(3) if part.isdigit() else part for part in number.split(".")]


def refuse_reading(index: int, column: Field, problem: Text, **parts: object) -> InputError:
    """The error for the reading at this index, from 0."""
    error = column.refuse(problem, **parts)
    error.row = index + 1
    return error
