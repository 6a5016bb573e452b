"""Builds readings that stand exactly on a limit, or a hair to either side of it."""

from collections import namedtuple
from decimal import Decimal
from itertools import zip_longest

import qa

HAIR = Decimal("0.0001")
AT_LEAST = ["fail", "pass", "pass"]
AT_MOST = ["pass", "pass", "fail"]
UNDER = ["pass", "fail", "fail"]
OVER = ["fail", "fail", "pass"]


def dec(number):
    return Decimal(str(number))


def around(limit, step=HAIR):
    return [dec(limit) - dec(step), dec(limit), dec(limit) + dec(step)]


def sample(mean, sd, n):
    """n values with exactly this mean and sample deviation."""
    steps = ["0"] if n % 2 else ["-1.5", "0.5", "0.5", "0.5"]
    steps += ["-1", "1"] * ((n - len(steps)) // 2)
    return [dec(mean) + dec(step) * dec(sd) for step in steps]


def with_mean(mean):
    """Three values, two of them low, so that neither the least nor the median can stand in for the mean."""
    return [dec(mean) * dec(share) for share in ("0.999", "0.999", "1.002")]


def with_standard_value(value, k, n, sd):
    return sample(dec(value) + dec(k) * dec(sd), sd, n)


def rows(**columns):
    return [dict(zip(columns, cells, strict=True)) for cells in zip_longest(*columns.values())]


def judged(kind, params, readings):
    def typed(values):
        return {name: str(each) if isinstance(each, Decimal) else each for name, each in values.items()}

    return qa.evaluate(kind, typed(params), [typed(each) for each in readings])


def outcome(kind, params, readings):
    """The verdict, but "warn" for a pass that breaches a "should", and "refused" for bad input."""
    try:
        result = judged(kind, params, readings)
    except qa.InputError:
        return "refused"
    is_warned = result.verdict == "pass" and not all(finding.met for finding in result.findings)
    return "warn" if is_warned else result.verdict.value


def advised(verdicts):
    return ["warn" if each == "fail" else each for each in verdicts]


class Lot(namedtuple("Lot", "kind params columns")):
    """A conforming set of readings, held by column, of which a test changes one thing."""

    def given(self, **params):
        return self._replace(params=self.params | params)

    def reading(self, **columns):
        return self._replace(columns=self.columns | columns)

    def only(self, *names):
        return self._replace(columns={name: self.columns[name] for name in names})

    @property
    def result(self):
        return judged(self.kind, self.params, rows(**self.columns))

    @property
    def outcome(self):
        return outcome(self.kind, self.params, rows(**self.columns))

    def swept(self, column, limit, values=with_mean):
        """The outcomes just below, at and just above the limit."""
        return [self.reading(**{column: values(each)}).outcome for each in around(limit)]

    def swept_last(self, column, limit):
        return self.swept(column, limit, lambda value: [*self.columns[column][:-1], value])

    def swept_param(self, name, limit, step=HAIR):
        return [self.given(**{name: each}).outcome for each in around(limit, step)]
