"""Representative values of a sample."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import isqrt, lcm

_ROOT_SCALE = 10**40
_FEW = 10


def in_order(values: Iterable[Fraction]) -> list[Fraction]:
    """As `sorted`, several times sooner: only values that are the same float are compared as fractions."""
    return sorted(values, key=_float_first)


def extremes(values: Iterable[Fraction]) -> tuple[Fraction, Fraction]:
    """The least and the greatest. Equal readings are one object as a rule, and are looked at once."""
    distinct = list(map(_float_first, {id(value): value for value in values}.values()))
    return min(distinct)[1], max(distinct)[1]


def _float_first(value: Fraction) -> tuple[float, Fraction]:
    """Division rounds correctly, so a greater value never gives a smaller float."""
    numerator, denominator = value.as_integer_ratio()
    return numerator / denominator, value


def mean(values: Sequence[Fraction]) -> Fraction:
    if len(values) > _FEW:
        numerator, denominator = _sum_of_powers(values, 1)
    else:  # so few keep the product of their denominators small
        numerator, denominator = 0, 1
        for value in values:
            over, under = value.as_integer_ratio()
            numerator, denominator = numerator * under + over * denominator, denominator * under
    return Fraction(numerator, denominator * len(values))


def sample_deviation(values: Sequence[Fraction]) -> Fraction:
    """The standard deviation with n − 1."""
    squares = Fraction(*_sum_of_powers(values, 2)) - mean(values) ** 2 * len(values)
    return square_root(squares / (len(values) - 1))


def _sum_of_powers(values: Sequence[Fraction], power: int) -> tuple[int, int]:
    """As a ratio, not reduced. Readings share a few denominators, so most of the adding is of whole numbers."""
    sums: dict[int, int] = defaultdict(int)
    for value in values:
        numerator, denominator = value.as_integer_ratio()
        sums[denominator] += numerator**power
    common = lcm(*sums)
    return sum([total * (common // denominator) ** power for denominator, total in sums.items()]), common**power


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
