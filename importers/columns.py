"""Searches whole columns at once, so that a long table costs little Python for each row."""

from collections.abc import Callable, Sequence
from itertools import compress, count

_ALIKE = bytes.maketrans(b"023456789", b"111111111")
_POWERS = (("m2", "m²"), ("m3", "m³"), ("^2", "²"), ("^3", "³"))


def rows_where(texts: Sequence[str], holds: Callable[[str], object]) -> list[int]:
    """`holds` must not care which digits a text has: it is asked once for "S-104" and "S-798" together."""
    distinct = list(set(texts))
    joined = "\n".join(distinct)
    for typed, raised in _POWERS:  # these digits belong to a unit
        joined = joined.replace(typed, raised)
    shapes = joined.encode(errors="replace").translate(_ALIKE).split(b"\n")
    holding = {shape for shape in set(shapes) if holds(shape.decode())}
    found = set(compress(distinct, map(holding.__contains__, shapes))) if holding else None
    return list(compress(count(), map(found.__contains__, texts))) if found else []
