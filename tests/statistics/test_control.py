from fractions import Fraction

import pytest

from qa.statistics.control import individuals, mean_moving_range


def series(*values):
    return [Fraction(str(each)) for each in values]


def signalled(values):
    return {index: found for index, found in enumerate(individuals(series(*values)).signals) if found}


def test_a_worked_example():
    # The sum is 511. The ranges are 2 3 2 1 2 3 2 1 11, which sum to 27; 2.66 × 27 / 9 = 7.98.
    values = (50, 52, 49, 51, 50, 48, 51, 49, 50, 61)
    assert mean_moving_range(series(*values)) == 3
    control = individuals(series(*values))
    assert (control.centre, control.limits) == (Fraction("51.1"), (Fraction("43.12"), Fraction("59.08")))
    assert signalled(values) == {9: ("above",)}
    assert signalled([100 - each for each in values]) == {9: ("below",)}


@pytest.mark.parametrize(("last", "expected"), [("5.32", {}), ("5.33", {7: ("above",)})])
def test_a_value_on_the_limit_is_inside(last, expected):
    # With 5.32 the sum is 0 and the ranges sum to 14, so the limit is 2.66 × 14 / 7.
    assert signalled(("-0.76", "-0.76", "-2.74", "1.22", "-0.76", "-0.76", "-0.76", last)) == expected


def test_a_run_needs_eight_points_on_one_side():
    assert signalled([11, 13] * 4 + [9, 7] * 4) == {
        index: ("run above",) if index < 8 else ("run below",) for index in range(16)
    }
    assert signalled([11, 13] * 3 + [11] + [9, 7] * 3 + [9]) == {}


def test_a_point_on_the_centre_line_ends_a_run():
    assert signalled([11, 13, 11, 13, 10, 11, 13, 11, 13, 9, 7, 9, 7, 10, 9, 7, 9, 7]) == {}


@pytest.mark.parametrize("values", [(5,), (5, 5, 5, 5, 5, 5, 90), (5,) * 12])
def test_no_limits_from_too_few_points_or_no_variation(values):
    control = individuals(series(*values))
    assert (control.limits, control.signals) == (None, ((),) * len(values))
