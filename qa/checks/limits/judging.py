"""Holds readings against a table's limits. Whatever is due and blank keeps the verdict from being a pass."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from qa.checks.fields import Number
from qa.checks.gb50702.k_factor import k_factor
from qa.checks.limits import wording
from qa.checks.limits.facts import Facts
from qa.checks.limits.parsing import Limit
from qa.checks.limits.terms import Fields
from qa.checks.result import Level, Point, RowResult, Verdict
from qa.checks.text import COLON, COMMA, EMPTY, Text, listed
from qa.checks.units import with_unit
from qa.checks.working import LOWER_LIMIT, SPECIMENS, UPPER_LIMIT, Working, span
from qa.statistics.rounding import decimals_for, fixed
from qa.statistics.sample import mean, sample_deviation

Entries = Sequence[tuple[int | None, Any]]
_NOT_RECORDED = Text("not recorded", "未记录")


class Judge:
    def __init__(self, fields: Fields, facts: Facts, main: str | None, together: Sequence[str]) -> None:
        self.fields, self.facts, self.main, self.together = fields, facts, main, together
        self.work = Working()
        self.asked: set[str] = set()
        self.unchecked: list[Limit] = []
        self.breaches: dict[int, dict[str, Text]] = {}
        self.levels: dict[str, list[Level]] = {}
        self.has_judged_reading = False

    def run(self, limits: Sequence[Limit], columns: Sequence[str]) -> Working:
        applying = [limit for limit in limits if self.facts.may_hold(limit.when)]
        for limit in applying:
            self._judge(limit)
        clause = (applying or limits)[0].clause
        # Each property has specimens of its own, which may share their numbers with another's.
        for name in columns:
            named = (self.facts.readings[index or 0].get("specimen") for index, _ in self.facts.entries(name))
            if not self.work.distinct(clause, named):
                break
        if not self._has_shall() or (self.work.verdict is Verdict.PASS and not self.has_judged_reading):
            found = Text("checked", "已检查") if self.has_judged_reading else _NOT_RECORDED
            todo = Text("a reading of at least one item", "至少记录一个检验项目")
            title = Text("Items", "检验项目")
            self.work.require(clause, title, self.has_judged_reading, found, otherwise=Verdict.INCOMPLETE, todo=todo)
        if self.unchecked and self.facts.readings:
            names = dict.fromkeys(self.fields[limit.item].label for limit in self.unchecked)
            self.work.warn(self.unchecked[0].clause, Text("Advised items not checked", "未检查的“宜”项"), listed(names))
        used = {name for limit in applying for name in limit.names}
        if idle := [self.fields[name].label for name in columns if name not in used and self.facts.known(name)]:
            self.work.warn(clause, Text("Recorded, but no limit applies", "已记录，但无适用的限值"), listed(idle))
        self.work.rows = {index: RowResult("bad", COMMA.join(each.values())) for index, each in self.breaches.items()}
        self._chart()
        return self.work

    def _has_shall(self) -> bool:
        return any(finding.force == "shall" for finding in self.work.findings)

    def _judge(self, limit: Limit) -> None:
        entries = [each for each in self.facts.entries(limit.item) if self.facts.may_hold(limit.when, each[0])]
        if not entries and not self.facts.is_due(limit):
            return
        # A blank among the values of one specimen is a value missing.
        siblings = self.together if limit.item in self.together else ()
        needed = max([limit.fewest, *(len(self.facts.entries(name)) for name in siblings)])
        unknown = self.facts.unknown(limit)
        if not unknown and entries and (limit.statistic == "each" or len(entries) >= needed):
            (self._judge_each if limit.statistic == "each" else self._judge_statistic)(limit, entries)
            self.has_judged_reading |= entries[0][0] is not None
        if limit.force == "should":
            self.unchecked += [limit] if unknown or len(entries) < needed else []
        elif unknown:
            for name in unknown:
                self._ask(limit, name, _NOT_RECORDED, EMPTY, self._to_give(name))
        elif len(entries) < needed:
            found = SPECIMENS.counted(len(entries)) if entries else _NOT_RECORDED
            required = wording.statistic_name(limit.statistic)
            required = (required + " " if required else EMPTY) + self._limit_text(limit)
            todo = self.fields[limit.item].label + COLON + SPECIMENS.more(needed - len(entries))
            self._ask(limit, limit.item, found, required, todo if needed > 1 else self._to_give(limit.item))

    def _to_give(self, name: str) -> Text:
        verb = Text("state: ", "需给出：") if name in self.facts.params else Text("record: ", "需记录：")
        return verb + self.fields[name].label

    def _ask(self, limit: Limit, name: str, found: Text, required: Text, todo: Text) -> None:
        """Each limit is shown, but each thing is asked for once."""
        if required or name not in self.asked:
            todo = EMPTY if name in self.asked else todo
            title = self.fields[name].label
            self.work.require(limit.clause, title, False, found, required, otherwise=Verdict.INCOMPLETE, todo=todo)
        self.asked.add(name)

    def _limit_text(self, limit: Limit, indexes: Sequence[int | None] = (None,)) -> Text:
        text = wording.limit_text(limit, self.fields)
        if not limit.band.names:
            return text
        unit = getattr(self.fields[limit.item], "unit", "")
        worked = sorted({span(*limit.band.bounds(partial(self.facts.known, index=each)), unit) for each in indexes})
        return text + Text(" (", "（") + listed((each.lstrip("≥≤ ") for each in worked), 4) + Text(")", "）")

    def _judge_each(self, limit: Limit, entries: Entries) -> None:
        field = self.fields[limit.item]
        bad = [each for each in entries if not limit.band.holds(each[1], partial(self.facts.known, index=each[0]))]
        unit = with_unit("", getattr(field, "unit", ""))
        working = listed(field.show(value) for _, value in entries) + unit
        if bad and len(entries) > 1:
            working += Text("; not met: ", "；不符合：") + listed(field.show(value) for _, value in bad) + unit
        required = self._limit_text(limit, [index for index, _ in entries])
        self.work.require(limit.clause, field.label, not bad, working, required, force=limit.force)
        for index, _ in bad if limit.force == "shall" else ():
            if index is not None:
                self.breaches.setdefault(index, {})[limit.item] = field.label + Text(" not met", "不符合")
        if isinstance(field, Number) and len(entries) > 1:
            self._add_levels(limit)

    def _judge_statistic(self, limit: Limit, entries: Entries) -> None:
        field, values = self.fields[limit.item], [Fraction(value) for _, value in entries]
        unit, decimals, n = getattr(field, "unit", ""), decimals_for(max(values)), len(values)
        bounds = [bound for bound in limit.band.bounds(self.facts.known) if bound is not None]
        is_main = limit.item == self.main
        label = field.label + Text(", mean", "平均值")
        name = "mean_mpa" if is_main else limit.item
        figure = self.work.value(name, label, mean(values), unit, decimals, bounds)
        formula = f"Σ / n = {fixed(sum(values), decimals)} / {n}"
        if limit.statistic != "mean":
            k = k_factor(n, limit.statistic[1:]) if limit.statistic[0] == "k" else Fraction(limit.statistic)
            deviation = sample_deviation(values)
            formula = f"m − k·s = {figure.shown} − {fixed(k, 3)} × {fixed(deviation, decimals + 1)}"
            name = "characteristic_mpa" if is_main else f"characteristic_{limit.item}"
            value = Fraction(figure.value - k * deviation)
            figure = self.work.value(name, wording.title(limit, self.fields), value, unit, decimals, bounds)
        met = limit.band.holds(figure.value, self.facts.known)
        working = f"{formula} = {with_unit(figure.shown, unit)}"
        self.work.require(limit.clause, figure.label, met, working, self._limit_text(limit), force=limit.force)
        self._add_levels(limit)
        level = Level(Text("Found: ", "实测") + wording.statistic_name(limit.statistic), figure.value, is_limit=False)
        self.levels[limit.item] += [] if level in self.levels[limit.item] else [level]

    def _add_levels(self, limit: Limit) -> None:
        names = (LOWER_LIMIT, UPPER_LIMIT)
        statistic = wording.statistic_name(limit.statistic)
        self.levels.setdefault(limit.item, []).extend(
            Level(Text("Limit: ", "要求") + statistic if statistic else name, bound)
            for name, bound in zip(names, limit.band.bounds(self.facts.known), strict=True)
            if bound is not None
        )

    def _chart(self) -> None:
        item = self.main or next(iter(self.levels), None)
        points = [
            Point(
                self.facts.readings[index].get("specimen") or str(index + 1),
                Fraction(value),
                "bad" if item in self.breaches.get(index, ()) else "good",
            )
            for index, value in (self.facts.entries(item) if item else ())
            if index is not None
        ]
        if item:
            self.work.chart(self.fields[item].caption, points, self.levels.get(item, []))
