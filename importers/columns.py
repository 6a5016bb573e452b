"""Searches whole columns at once, so that a long table costs little Python for each row."""

from collections.abc import Callable, Sequence
from itertools import compress, count

_ALIKE = bytes.maketrans(b"023456789", b"111111111")
_POWERS = (("m2", "m²"), ("m3", "m³"), ("^2", "²"), ("^3", "³"))
_SAMPLE = 200


class Shapes:
    """A column by the shapes of its texts, which are few: "S-104" and "S-798" have one."""

    def __init__(self, texts: Sequence[str]) -> None:
        sample = texts[len(texts) // 2 :][:_SAMPLE] if len(texts) > _SAMPLE else ()
        is_varied = 10 * len(set(sample)) > 9 * _SAMPLE
        # Picking out the different texts pays only where many repeat.
        self._texts, self._shaped = texts, texts if is_varied else list(set(texts))
        joined = "\n".join(self._shaped)
        for typed, raised in _POWERS:  # these digits belong to a unit
            joined = joined.replace(typed, raised) if typed[0] in joined else joined
        self._lines = joined.encode(errors="replace").translate(_ALIKE)
        self._shapes = set(self._lines.split(b"\n"))

    def rows_where(self, holds: Callable[[str], object]) -> list[int]:
        """`holds` must not care which digits a text has, as it is asked once for each shape."""
        holding = {shape for shape in self._shapes if holds(shape.decode())}
        if not holding:
            return []
        hits = map(holding.__contains__, self._lines.split(b"\n"))
        if self._shaped is not self._texts:
            hits = map(set(compress(self._shaped, hits)).__contains__, self._texts)
        return list(compress(count(), hits))


def rows_where(texts: Sequence[str], holds: Callable[[str], object]) -> list[int]:
    return Shapes(texts).rows_where(holds)
