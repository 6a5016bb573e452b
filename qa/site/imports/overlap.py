"""Lines a file's readings up with an earlier table's, and says how unlikely their agreement is to be chance."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import cached_property
from typing import Any

from qa.checks.declaration import REMARK, Check, Typed
from qa.checks.fields import Label, Number, parse_stored

Meaning = frozenset[int]
Pairs = dict[int, int]
"""By a reading's index in the file, its index in the earlier table."""

# Of the readings that both could hold.
_SAME_SHARE, _DOUBTFUL_SHARE = 0.8, 0.5
# Two walls may well both measure 15, 15, 16. Two sets of specimens do not both fail at 3.3, 3.12 and 3.51.
_DIGITS_BEYOND_CHANCE, _DOUBTFUL_DIGITS = 5, 3
_SHORTEST_RUN = 3
_MOST_COMPARISONS = 250_000


class Meanings:
    """Readings by what they mean, so that 3300 and "3.3 kN" are equal. Each spelling is parsed once."""

    def __init__(self, check: Check) -> None:
        self.columns = {column.name: column for column in check.columns}
        self.measured = {column.name for column in check.measured}
        self.blank = parse_stored(check.columns, {})
        self.spellings: dict[tuple[str, object], int] = {}
        self.numbers: dict[tuple[str, object], int] = {}
        self.names: set[int] = set()
        self.figures: dict[int, float] = {}

    def of(self, values: Typed) -> Meaning:
        return frozenset([self.spellings.get(pair) or self._learn(*pair) for pair in values.items()]) - {-1}

    def telling_digits(self, readings: Iterable[Meaning]) -> int:
        """Those after the first, of each different figure that was measured."""
        figures = (self.figures[number] for number in self.figures.keys() & frozenset[int]().union(*readings))
        return sum(max(1, len(f"{abs(figure):.4e}"[2:6].rstrip("0"))) for figure in figures)

    def _learn(self, name: str, typed: object) -> int:
        column = self.columns.get(name)
        value: Any = parse_stored([column], {name: typed})[name] if column else typed
        # A lab may add a remark, or a column that is only compared, without testing anything again.
        is_aside = name == REMARK.name or (isinstance(column, Number) and column.incidental)
        is_blank = is_aside or value == self.blank.get(name)
        number = -1 if is_blank else self.numbers.setdefault((name, value), len(self.numbers) + 1)
        if isinstance(column, Label):
            self.names.add(number)
        elif isinstance(column, Number) and name in self.measured and not is_blank and value is not None:
            self.figures[number] = float(value)
        self.spellings[name, typed] = number
        return number


@dataclass
class Rows:
    """The readings of one file."""

    meanings: Meanings
    values: Sequence[Typed]
    cells: Sequence[str]
    voided: set[int] = field(default_factory=set)

    @cached_property
    def meant(self) -> list[Meaning]:
        return list(map(self.meanings.of, self.values))

    @cached_property
    def places(self) -> dict[tuple[Meaning, int], int]:
        """Each reading's index, by its names (if any) and how many before it have the same."""
        seen: Counter[Meaning] = Counter()
        places = {}
        for index, meaning in enumerate(self.meant):
            names = meaning & self.meanings.names
            places[names, seen[names]] = index
            seen[names] += 1
        return places


@dataclass(frozen=True)
class Overlap:
    same: set[int]
    changed: set[int]
    """Those that stand in the place of an earlier reading, which still counts, and differ from it."""
    is_certain: bool
    is_likely: bool


def overlap(earlier: Rows, file: Rows) -> Overlap | None:
    """None where no more agrees than must be expected of new specimens."""
    by_place = {index: earlier.places[place] for place, index in file.places.items() if place in earlier.places}
    if not by_place:
        return _renamed(earlier, file)
    old, new = earlier.meant, file.meant
    at_cell = {cell: index for index, cell in enumerate(earlier.cells)}
    by_cell = {index: at_cell[cell] for index, cell in enumerate(file.cells) if cell in at_cell}
    candidates = (by_place, by_cell, _runs(old, new))
    same = max(({at: was for at, was in pairs.items() if new[at] == old[was]} for pairs in candidates), key=len)
    share, digits = len(same) / len(by_place), file.meanings.telling_digits(new[at] for at in same)
    is_alike = share >= _SAME_SHARE
    if not is_alike and (share < _DOUBTFUL_SHARE or len(same) < 2):
        return None
    settled = {*same.values(), *earlier.voided}
    changed = {at for at, was in by_place.items() if at not in same and was not in settled}
    # A short run turns up somewhere in a long table more easily than at one place in it.
    has_moved = any(by_place.get(at) != was for at, was in same.items())
    is_certain = is_alike and digits >= _DIGITS_BEYOND_CHANCE + 2 * has_moved * (len(str(len(old))) - 1)
    return Overlap(set(same), changed, is_certain, is_alike or digits >= _DOUBTFUL_DIGITS)


def _renamed(earlier: Rows, file: Rows) -> Overlap | None:
    """The same figures under other names. Where names were only added or dropped, they are probably the same rows."""
    old, new, names = earlier.meant, file.meant, file.meanings.names
    pairs = zip(old, new, strict=False)
    same = {index for index, (was, now) in enumerate(pairs) if was - names == now - names}
    digits = file.meanings.telling_digits(new[index] for index in same)
    if len(same) < _SAME_SHARE * min(len(old), len(new)) or digits < _DIGITS_BEYOND_CHANCE:
        return None
    is_relabelled = all(old[index] < new[index] or new[index] < old[index] for index in same)
    return Overlap(same, set(), is_certain=False, is_likely=is_relabelled)


def _runs(old: Sequence[Meaning], new: Sequence[Meaning]) -> Pairs:
    """Where rows were put in or taken out. Long tables are lined up from their two ends only."""
    if len(old) * len(new) <= _MOST_COMPARISONS:
        blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
        return {at + step: was + step for was, at, size in blocks if size >= _SHORTEST_RUN for step in range(size)}
    fewer, shift = min(len(old), len(new)), len(new) - len(old)
    head = next((index for index in range(fewer) if old[index] != new[index]), fewer)
    tail = range(len(old) - (fewer - head), len(old))
    return {index: index for index in range(head)} | {was + shift: was for was in tail}
