"""A project's notes, sorted into lists of tasks and rolled up by storey, 分项 and 分部."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import get_args

from qa.site.digest.notes import Group, InDoubt, LotProgress, Note, Task, Unplaced


@dataclass
class Part:
    """A storey, a 分项 or a 分部. A rejected lot does not count, but its members then want a new one."""

    lots: list[LotProgress] = field(default_factory=list)
    accepted: int = 0
    members_without_lot: int = 0

    @property
    def is_accepted(self) -> bool:
        return 0 < self.accepted == len(self.lots) and not self.members_without_lot

    def add(self, other: "Part") -> None:
        self.lots += other.lots
        self.accepted += other.accepted
        self.members_without_lot += other.members_without_lot


def due_order(task: Task) -> date:
    return task.due_on or date.max


def split_at(due: list[Task], day: date) -> tuple[list[Task], list[Task]]:
    """Those due before that day, and the rest."""
    place = bisect_left(due, day, key=due_order)
    return due[:place], due[place:]


class Tally:
    """Of the notes on one run of rows, so that a change to one row leaves the other runs counted."""

    def __init__(self, notes: Iterable[Note]) -> None:
        self.tasks: dict[Group, list[Task]] = defaultdict(list)
        self.storeys: dict[str, Part] = defaultdict(Part)
        self.items: dict[tuple[str, str], Part] = defaultdict(Part)
        self.unplaced_methods: Counter[str] = Counter()
        self.unplaced_storeys: Counter[str] = Counter()
        self.in_doubt: set[InDoubt] = set()
        for note in notes:
            if isinstance(note, LotProgress):
                for part in (self.storeys[note.storey], self.items[note.division, note.method]):
                    part.add(Part([note], note.is_accepted))
            elif isinstance(note, Unplaced):
                self.unplaced_methods[note.method] += 1
                self.unplaced_storeys[note.storey] += 1
            elif isinstance(note, InDoubt):
                self.in_doubt.add(note)
            else:
                self.tasks[note[0]].append(note[1])


class Summary:
    """Shared between requests, so nothing in it is changed."""

    def __init__(self, tallies: Sequence[Tally]) -> None:
        self.tasks: dict[Group, list[Task]] = {group: [] for group in get_args(Group)}
        self.storeys: dict[str, Part] = {}
        self.divisions: dict[str, dict[str, Part]] = {}
        self.in_doubt: set[InDoubt] = set()
        for tally in tallies:
            self.in_doubt |= tally.in_doubt
            for group, tasks in tally.tasks.items():
                self.tasks[group] += tasks
            for storey, part in tally.storeys.items():
                self.storeys.setdefault(storey, Part()).add(part)
            for (division, method), part in tally.items.items():
                self.divisions.setdefault(division, {}).setdefault(method, Part()).add(part)
        self.tasks["due"].sort(key=due_order)
        for tally in tallies:
            self._hold_back(tally)

    def _hold_back(self, tally: Tally) -> None:
        for storey, members in tally.unplaced_storeys.items():
            self.storeys.setdefault(storey, Part()).members_without_lot += members
        for method, members in tally.unplaced_methods.items():
            # Their division is not known yet, so they hold back each that has their method, or else every one.
            holding = [methods for methods in self.divisions.values() if method in methods]
            for methods in holding or self.divisions.values():
                methods.setdefault(method, Part()).members_without_lot += members
