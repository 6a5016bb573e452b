"""Rounding for display (GB/T 8170): once, half to even, and never against the verdict."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

Exact = Fraction | int
_MOST_DECIMALS = 45


def fixed(value: Exact, decimals: int) -> str:
    """The value with exactly this many decimals."""
    top, bottom = value.as_integer_ratio()
    return _written(_scaled(top, bottom, decimals), decimals)


def plain(value: Exact, most_decimals: int = 12) -> str:
    """The value without trailing zeros, for inputs and limits, which are decimal numbers already."""
    text = fixed(value, most_decimals)
    return text.rstrip("0").rstrip(".") if "." in text else text


def beside(value: Exact, decimals: int, *limits: Exact) -> str:
    """Round, adding decimals until the figure stands on the same side of each limit as the value does.

    1.7998 beside 1.8 is "1.7998", where "1.80" would seem to pass.
    """
    top, bottom = value.as_integer_ratio()
    for shown in range(decimals, decimals + _MOST_DECIMALS):
        scaled = _scaled(top, bottom, shown)
        for limit in limits:
            over, under = limit.as_integer_ratio()
            exact, rounded = top * under - over * bottom, scaled * under - over * 10**shown
            if (exact > 0) != (rounded > 0) or (exact < 0) != (rounded < 0):
                break
        else:
            break
    return _written(scaled, shown)


def each_beside(values: Iterable[Exact], decimals: int, limit: Exact) -> list[str]:
    """As `beside`, sooner: only what rounds to a neighbour of the limit needs its care."""
    over, under = limit.as_integer_ratio()
    below, shown = over * 10**decimals // under, []
    for value in values:
        top, bottom = value.as_integer_ratio()
        scaled = _scaled(top, bottom, decimals)
        shown.append(beside(value, decimals, limit) if 0 <= scaled - below <= 1 else _written(scaled, decimals))
    return shown


def decimals_for(value: Exact, significant: int = 4) -> int:
    """The decimals that show this many significant digits, for quantities of unknown size."""
    decimals = 0
    while value and abs(value) * 10**decimals < 10 ** (significant - 1):
        decimals += 1
    return decimals


def _scaled(numerator: int, denominator: int, decimals: int) -> int:
    """The value × 10^decimals, half to even. In whole numbers, as a long table rounds very many."""
    whole, rest = divmod(numerator * 10**decimals, denominator)
    return int(whole + (2 * rest + whole % 2 > denominator))


@lru_cache(maxsize=4096)
def _written(scaled: int, decimals: int) -> str:
    digits = str(abs(scaled)).rjust(decimals + 1, "0")
    sign = "-" if scaled < 0 else ""
    return f"{sign}{digits[:-decimals]}.{digits[-decimals:]}" if decimals else sign + digits
