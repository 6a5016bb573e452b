"""Groups of three specimens, each of which gives one representative value or none."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from qa.checks.fields import Values, captioned
from qa.checks.result import Level, Point, RowResult, Verdict
from qa.checks.standards import Clause
from qa.checks.text import COLON, Text, identity, listed
from qa.checks.working import SPECIMENS, Noun, Working, figure
from qa.statistics.rounding import fixed
from qa.statistics.sample import far_extremes, mean

GROUPS = Noun("group of 3", "groups of 3", "组（每组 3 个）")
STRENGTH_SPREAD = Fraction(15, 100)
Representative = Callable[[Sequence[Fraction]], Fraction | None]


def representative_strength(strengths: Sequence[Fraction]) -> Fraction | None:
    """The mean; the median if one extreme is over 15% from it; none if both are."""
    return (mean(strengths), sorted(strengths)[1], None)[far_extremes(strengths, STRENGTH_SPREAD)]


@dataclass(frozen=True)
class Property:
    name: str
    label: Text
    unit: str
    decimals: int
    clause: Clause
    representative: Representative = representative_strength


@dataclass(frozen=True)
class Triplets:
    of: Property
    values: dict[str, Fraction]
    """By the name of each valid group."""
    expected: int
    """How many valid groups there will be once the lot is whole."""
    is_whole: bool

    @property
    def listing(self) -> Text:
        return listed(fixed(value, self.of.decimals) for value in self.values.values())

    def chart(self, work: Working, levels: Sequence[Level], least: Fraction | None) -> None:
        points = [Point(name, each, "bad" if each < (least or 0) else "good") for name, each in self.values.items()]
        work.chart(captioned(self.of.label + Text(", by group", "（组代表值）"), self.of.unit), points, levels)


def gather(
    work: Working, of: Property, readings: Sequence[Values], measured: Sequence[Fraction | None], needed: int
) -> Triplets:
    """Judges the sampling of one property, and puts each group's value beside its first reading."""
    members: dict[str, list[int]] = {}
    names: dict[str, str] = {}
    for index, reading in enumerate(readings):
        name = names.setdefault(identity(reading["group"] or "-"), reading["group"] or "-")
        members.setdefault(name, []).extend([] if measured[index] is None else [index])
    values, void, uneven = {}, [], []
    for name, indexes in members.items():
        work.distinct(of.clause, (readings[index]["specimen"] for index in indexes))
        if len(indexes) != 3:
            uneven.append(Text.of(name) + COLON + SPECIMENS.counted(len(indexes)))
        elif (value := of.representative([measured[index] or Fraction(0) for index in indexes])) is None:
            void.append(name)
            for index in indexes:
                why = of.label + Text(": the group is void", "：该组结果无效")
                work.rows[index] = replace(work.rows.get(index, RowResult()), mark="unused", remark=why)
        else:
            values[name] = value
            row = work.rows.get(indexes[0], RowResult())
            shown = figure(of.label + Text(" of the group", "代表值"), value, of.unit, of.decimals)
            work.rows[indexes[0]] = replace(row, figures={**row.figures, f"group_{of.name}": shown})

    title = of.label + Text(": groups", "：组数")
    if uneven:
        todo = of.label + Text(": exactly 3 specimens in each group", "：每组应恰有 3 个试件")
        work.cannot_judge(of.clause, title, listed(uneven), todo)
    found = GROUPS.counted(len(values))
    if void:
        found += Text(
            "; void, as both extremes are over 15% from the median: ", "；最大、最小值均超出中间值 15% 而无效："
        )
        found += listed(void)
    if len(values) + len(uneven) < needed or not uneven:
        work.require(
            of.clause,
            title,
            len(values) >= needed,
            found,
            f"≥ {needed}",
            otherwise=Verdict.RETEST if void and len(members) >= needed else Verdict.INCOMPLETE,
            todo=of.label + COLON + GROUPS.more(needed - len(values) - len(uneven)),
        )
    expected = max(needed, len(values) + len(uneven))
    return Triplets(of, values, expected, len(values) == expected)
