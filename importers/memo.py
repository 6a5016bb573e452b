"""A sheet repeats its values, so each is worked on once."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

_MOST_KEPT = 300_000


class Memo(dict[Key, Value]):
    """A dict that computes what it lacks. `map(memo.__getitem__, …)` runs no Python for a value seen before."""

    def __init__(self, compute: Callable[[Key], Value]) -> None:
        self.compute = compute

    def __missing__(self, key: Key) -> Value:
        if len(self) >= _MOST_KEPT:
            self.clear()
        value = self[key] = self.compute(key)
        return value
