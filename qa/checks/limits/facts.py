"""What one inspection knows, and so which limits apply to it."""

from collections.abc import Iterable, Sequence
from typing import Any

from qa.checks.fields import Values
from qa.checks.limits.parsing import Limit
from qa.checks.limits.terms import Band, Condition


class Facts:
    def __init__(self, params: Values, readings: Sequence[Values] = ()) -> None:
        self.params, self.readings = params, readings
        self._entries: dict[str, list[tuple[int | None, Any]]] = {}
        self._tested: dict[int, bool | None] = {}
        self._distinct: dict[str, list[Any]] = {}

    def entries(self, name: str) -> list[tuple[int | None, Any]]:
        """Each value of a column with its reading's index, or a parameter's one value."""
        if name not in self._entries:
            found: list[tuple[int | None, Any]] = [(None, self.params.get(name))]
            found += [(index, each.get(name)) for index, each in enumerate(self.readings)]
            self._entries[name] = [entry for entry in found if entry[1] is not None]
        return self._entries[name]

    def known(self, name: str, index: int | None = None) -> list[Any]:
        """A reading's own value. Where it has none, all the others'."""
        if index is not None and self.readings[index].get(name) is not None:
            return [self.readings[index][name]]
        if name not in self._distinct:
            self._distinct[name] = list(dict.fromkeys(value for _, value in self.entries(name)))
        return self._distinct[name]

    def test(self, condition: Condition, index: int | None = None) -> bool | None:
        """Whether it holds for any value; None while something that it needs is unknown."""
        if condition.band == Band() and condition.name in self.params:
            return self.params[condition.name] is not None
        if not all(self.known(name, index) for name in (condition.name, *condition.band.names)):
            return None
        values = self.known(condition.name, index)
        return any(condition.band.holds(value, lambda name: self.known(name, index)) for value in values)

    def may_hold(self, conditions: Iterable[Condition], index: int | None = None) -> bool:
        return all(
            (self.test(each, index) if index is not None else self._test_all(each)) is not False for each in conditions
        )

    def _test_all(self, condition: Condition) -> bool | None:
        """Remembered by identity, as the many limits of a section share its conditions."""
        if id(condition) not in self._tested:
            self._tested[id(condition)] = self.test(condition)
        return self._tested[id(condition)]

    def hold(self, conditions: Iterable[Condition]) -> bool:
        return all(map(self.test, conditions))

    def is_due(self, limit: Limit) -> bool:
        return limit.due is not None and self.hold(limit.due)

    def unknown(self, limit: Limit) -> list[str]:
        """What must be known before a limit can be applied: first its conditions, then what its bounds rest on."""
        asked = [name for each in limit.when for name in (each.name, *each.band.names) if not self.known(name)]
        return asked or [name for name in limit.band.names if not self.known(name)]
