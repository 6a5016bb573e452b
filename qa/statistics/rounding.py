"""Rounding for display (GB/T 8170): once, half to even, and never against the verdict."""

from fractions import Fraction

Exact = Fraction | int
_MOST_DECIMALS = 45


def fixed(value: Exact, decimals: int) -> str:
    """The value with exactly this many decimals."""
    scaled = _scaled(value, decimals)
    digits = str(abs(scaled)).rjust(decimals + 1, "0")
    sign = "-" if scaled < 0 else ""
    return f"{sign}{digits[:-decimals]}.{digits[-decimals:]}" if decimals else sign + digits


def plain(value: Exact, most_decimals: int = 12) -> str:
    """The value without trailing zeros, for inputs and limits, which are decimal numbers already."""
    text = fixed(value, most_decimals)
    return text.rstrip("0").rstrip(".") if "." in text else text


def beside(value: Exact, decimals: int, *limits: Exact) -> str:
    """Round, adding decimals until the figure stands on the same side of each limit as the value does.

    1.7998 beside 1.8 is "1.7998", where "1.80" would seem to pass.
    """
    sides = [(limit.as_integer_ratio(), _side(value.as_integer_ratio(), limit.as_integer_ratio())) for limit in limits]
    for shown in range(decimals, decimals + _MOST_DECIMALS):
        if all(_side((_scaled(value, shown), 10**shown), limit) == side for limit, side in sides):
            break
    return fixed(value, shown)


def decimals_for(value: Exact, significant: int = 4) -> int:
    """The decimals that show this many significant digits, for quantities of unknown size."""
    decimals = 0
    while value and abs(value) * 10**decimals < 10 ** (significant - 1):
        decimals += 1
    return decimals


def _scaled(value: Exact, decimals: int) -> int:
    """The value × 10^decimals, half to even. In whole numbers, as a long table rounds very many."""
    numerator, denominator = value.as_integer_ratio()
    whole, rest = divmod(numerator * 10**decimals, denominator)
    return int(whole + (2 * rest > denominator or (2 * rest == denominator and whole % 2)))


def _side(value: tuple[int, int], limit: tuple[int, int]) -> int:
    difference = value[0] * limit[1] - limit[0] * value[1]
    return (difference > 0) - (difference < 0)
