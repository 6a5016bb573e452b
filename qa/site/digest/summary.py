"""A project's notes, sorted into lists of tasks and rolled up by storey, 分项 and 分部."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from qa.site.digest.notes import Group, LotProgress, Note, Task, Unplaced


@dataclass
class Part:
    """A storey, a 分项 or a 分部. A rejected lot does not count, but its members then want a new one."""

    lots: list[LotProgress] = field(default_factory=list)
    accepted: int = 0
    members_without_lot: int = 0

    @property
    def is_accepted(self) -> bool:
        return 0 < self.accepted == len(self.lots) and not self.members_without_lot

    def add(self, lots: list[LotProgress]) -> None:
        self.lots += lots
        self.accepted += sum([each.is_accepted for each in lots])


def due_order(task: Task) -> date:
    return task.due_on or date.max


def split_at(due: list[Task], day: date) -> tuple[list[Task], list[Task]]:
    """Those due before that day, and the rest."""
    place = bisect_left(due, day, key=due_order)
    return due[:place], due[place:]


class Summary:
    """Shared between requests, so nothing in it is changed."""

    def __init__(self, notes: Iterable[Note]) -> None:
        self.tasks: dict[Group, list[Task]] = {"supervisor": [], "designer": [], "failed": [], "due": []}
        self.storeys: dict[str, Part] = {}
        self.divisions: dict[str, dict[str, Part]] = {}
        by_storey: dict[str, list[LotProgress]] = {}
        by_item: dict[tuple[str, str], list[LotProgress]] = {}
        unplaced: list[Unplaced] = []
        for note in notes:
            if isinstance(note, LotProgress):
                by_storey.setdefault(note.storey, []).append(note)
                by_item.setdefault((note.division, note.method), []).append(note)
            elif isinstance(note, Unplaced):
                unplaced.append(note)
            else:
                self.tasks[note[0]].append(note[1])
        self.tasks["due"].sort(key=due_order)
        for storey, lots in by_storey.items():
            self.storeys.setdefault(storey, Part()).add(lots)
        for (division, method), lots in by_item.items():
            self.divisions.setdefault(division, {}).setdefault(method, Part()).add(lots)
        for member in unplaced:
            self._hold_back(member)

    def _hold_back(self, member: Unplaced) -> None:
        self.storeys.setdefault(member.storey, Part()).members_without_lot += 1
        # Its division is not known yet, so it holds back each that has its method, or else every one.
        holding = [methods for methods in self.divisions.values() if member.method in methods]
        for methods in holding or self.divisions.values():
            methods.setdefault(member.method, Part()).members_without_lot += 1
