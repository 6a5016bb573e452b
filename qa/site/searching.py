"""An index of one register in memory, for its search and filters.

Neither database can index a search for any two Chinese characters, or for any mix of words and filters.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import groupby
from operator import or_
from typing import Any

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import InstrumentedAttribute, Session

from qa.site.database import prefer_indexes
from qa.site.following import Follower, Touched
from qa.site.projects import Project

Expression = ColumnElement[Any] | InstrumentedAttribute[Any]
_BLOCK_IDS = 256


@dataclass(frozen=True)
class Term:
    """A row matches if one of its texts holds the word, or if it has one of the values, by the name of its key."""

    word: str = ""
    keys: Mapping[str, Collection[object]] = field(default_factory=dict)


@dataclass(frozen=True)
class Search:
    texts: Sequence[Expression]
    term: Callable[[str], Term] = Term
    """What a typed word may mean."""
    keys: Mapping[str, Expression] = field(default_factory=dict)
    """Beside those of the register's filters, which go by the filters' names."""
    paths: Sequence[Sequence[InstrumentedAttribute[Any]]] = ()
    """The relationships that lead to each other table that these are in."""


class _Block:
    """The rows of one run of ids. A set of rows is a number, with a bit for each."""

    def __init__(self, rows: Iterable[Sequence[Any]], key_names: Sequence[str]) -> None:
        ids, *columns = zip(*rows, strict=True)
        bits = [1 << row_id % _BLOCK_IDS for row_id in ids]
        self._keys = {name: _rows_by_value(bits, [column]) for name, column in zip(key_names, columns, strict=False)}
        self._texts: dict[str, int] = {}
        self._characters: dict[str, int] = defaultdict(int)
        for text, own in _rows_by_value(bits, columns[len(key_names) :]).items():
            for character in (folded := text.casefold()):
                self._characters[character] |= own
            self._texts[folded] = self._texts.get(folded, 0) | own
        self._all_texts = " ".join(self._texts)

    def matching(self, terms: Sequence[Term], rows: int) -> int:
        """Those of the rows that match all. Most are ruled out by their characters, with no text being read."""
        keyed = []
        for term in terms:
            by_key, by_text = 0, rows if term.word else 0
            for name, values in term.keys.items():
                for value in values:
                    by_key |= self._keys[name].get(value, 0)
            for character in term.word:
                by_text &= self._characters.get(character, 0)
            if not (rows := rows & (by_key | by_text)):
                return 0
            keyed.append(by_key)
        for term, by_key in zip(terms, keyed, strict=True):
            if rows & ~by_key:
                rows &= by_key | self._holding(term.word)
        return rows

    def _holding(self, word: str) -> int:
        if word not in self._all_texts:
            return 0
        return reduce(or_, [rows for text, rows in self._texts.items() if word in text], 0)


def _rows_by_value(bits: Sequence[int], columns: Iterable[Sequence[Any]]) -> dict[Any, int]:
    rows: dict[Any, int] = defaultdict(int)
    for column in columns:
        for bit, value in zip(bits, column, strict=True):
            if value is not None:
                rows[value] |= bit
    return rows


class Index(Follower):
    def __init__(self, table: Any, search: Search, filters: Mapping[str, Expression]) -> None:
        super().__init__()
        self._table, self._search, self._keys = table, search, {**search.keys, **filters}
        self._blocks: dict[int, _Block] = {}

    def update(self, session: Session, project: Project, touched: Touched | None) -> None:
        table = self._table
        chosen = select(table.id, *self._keys.values(), *self._search.texts).select_from(table)
        for path in self._search.paths:
            chosen = chosen.outerjoin(path[-1])
        chosen = chosen.where(table.project_id == project.id).order_by(table.id)
        if touched is None:
            self._blocks, statements = {}, [chosen]
        else:
            starts = {row_id - row_id % _BLOCK_IDS for row_id in self._changed_ids(session, touched)}
            statements = [chosen.where(table.id.between(start, start + _BLOCK_IDS - 1)) for start in starts]
            if statements:
                prefer_indexes(session.connection())
        for statement in statements:
            for number, rows in groupby(session.execute(statement), lambda row: row[0] // _BLOCK_IDS):
                self._blocks[number] = _Block(rows, list(self._keys))

    def _changed_ids(self, session: Session, touched: Touched) -> Iterator[int]:
        yield from touched.named[self._table.__tablename__]
        for path in self._search.paths:
            other = path[-1].property.mapper.class_
            if ids := touched.changed[other.__tablename__]:
                chosen = select(self._table.id)
                for step in path:
                    chosen = chosen.join(step)
                yield from session.scalars(chosen.where(other.id.in_(ids)))

    def find(self, terms: Sequence[Term], before: int | None) -> Iterator[int]:
        """The ids of the rows that match all, newest first."""
        terms = [Term(each.word.casefold(), each.keys) for each in terms]
        for number in sorted(self._blocks, reverse=True):
            start = number * _BLOCK_IDS
            older = (1 << (min(max(before - start, 0), _BLOCK_IDS) if before else _BLOCK_IDS)) - 1
            rows = self._blocks[number].matching(terms, older)
            while rows:
                place = rows.bit_length() - 1
                rows ^= 1 << place
                yield start + place
