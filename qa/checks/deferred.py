"""Parts of a result that cost something for each reading, and so are worked out only if someone looks at them."""

from collections import UserDict
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar

Key = TypeVar("Key")
Item = TypeVar("Item")


class DeferredDict(UserDict[Key, Item]):
    def __init__(self, build: Callable[[], dict[Key, Item]]) -> None:
        self._build = build

    @cached_property
    def data(self) -> dict[Key, Item]:  # type: ignore[override]
        return self._build()

    def items(self) -> Any:
        return self.data.items()

    def values(self) -> Any:
        return self.data.values()


class DeferredList(Sequence[Item]):
    """Its length is known beforehand, and `make` gives the item at an index."""

    def __init__(self, length: int, make: Callable[[int], Item]) -> None:
        self._length, self._make = length, make

    @cached_property
    def _items(self) -> list[Item]:
        return list(map(self._make, range(self._length)))

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        return self._items[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._items == list(other)
