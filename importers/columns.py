"""Searches whole columns at once, so that a long table costs little Python for each row."""

from collections.abc import Callable, Sequence
from itertools import compress, count

# 2 and 3 stay, for the sake of mm2 and m3.
_ALIKE = bytes.maketrans(b"0456789", b"1111111")


def rows_where(texts: Sequence[str], holds: Callable[[str], object]) -> list[int]:
    """`holds` must not care which digits a text has: it is asked once for "S-104" and "S-798" together."""
    shapes = "\n".join(texts).encode(errors="replace").translate(_ALIKE).split(b"\n") if texts else []
    found = {shape for shape in set(shapes) if holds(shape.decode())}
    return list(compress(count(), map(found.__contains__, shapes))) if found else []
