"""Representative values of a sample."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import isqrt

_ROOT_SCALE = 10**40


def mean(values: Sequence[Fraction]) -> Fraction:
    return _sum_of_powers(values, 1) / len(values)


def trimmed_mean(values: Sequence[Fraction]) -> Fraction:
    """The mean without one highest and one lowest value."""
    return mean(sorted(values)[1:-1])


def sample_deviation(values: Sequence[Fraction]) -> Fraction:
    """The standard deviation with n − 1."""
    squares = _sum_of_powers(values, 2) - _sum_of_powers(values, 1) ** 2 / len(values)
    return square_root(squares / (len(values) - 1))


def _sum_of_powers(values: Sequence[Fraction], power: int) -> Fraction:
    """Readings share a few denominators, so most of the adding is of whole numbers."""
    sums: dict[int, int] = defaultdict(int)
    for value in values:
        numerator, denominator = value.as_integer_ratio()
        sums[denominator] += numerator**power
    return sum((Fraction(total, denominator**power) for denominator, total in sums.items()), Fraction(0))


def square_root(value: Fraction) -> Fraction:
    """Exact where the root is rational, so that a result on its limit meets it; otherwise up, at 40 decimals."""
    root = Fraction(isqrt(value.numerator), isqrt(value.denominator))
    if root * root == value:
        return root
    return Fraction(isqrt(int(value * _ROOT_SCALE**2)) + 1, _ROOT_SCALE)


def far_extremes(values: Sequence[Fraction], share: Fraction) -> int:
    """Of three values, how many of the outer two lie more than this share of the middle one away from it."""
    low, middle, high = sorted(values)
    return (middle - low > share * middle) + (high - middle > share * middle)
