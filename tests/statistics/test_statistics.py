import csv
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qa.checks.gb50702.k_factor import CONFIDENCES, printed_k
from qa.statistics.rounding import beside, fixed, plain
from qa.statistics.sample import sample_deviation, square_root
from qa.statistics.tolerance import exact_k
from tests.support.programs import public_sample


def test_exact_k_agrees_with_all_published_factors():
    with public_sample("k_factors.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 64
    for row in rows:
        assert exact_k(int(row["n"]), float(row["confidence"])) == pytest.approx(float(row["k"]), abs=0.0005), row


@pytest.mark.parametrize("confidence", CONFIDENCES)
@pytest.mark.parametrize("n", [6, 7, 10, 15, 20, 25, 30, 50])
def test_table_3_2_3_is_the_exact_factor_but_for_its_misprint(n, confidence):
    expected = 2.269 if (n, confidence) == (50, "0.99") else float(printed_k(n, confidence))
    assert exact_k(n, float(confidence)) == pytest.approx(expected, abs=0.004)


def test_the_deviation_divides_by_n_minus_one():
    assert sample_deviation([F(9), F(10), F(11)]) == 1


def test_a_root_is_exact_or_just_too_large():
    assert square_root(F(1, 9)) == F(1, 3)
    assert 0 < square_root(F(2)) ** 2 - 2 < F(1, 10**38)


@pytest.mark.parametrize(
    ("value", "shown"), [("34.45", "34.4"), ("34.35", "34.4"), ("34.451", "34.5"), ("-0.04", "0.0"), ("-0.25", "-0.2")]
)
def test_rounding_is_half_to_even(value, shown):
    assert fixed(F(value), 1) == shown


def test_plain_keeps_the_zeros_of_a_whole_number():
    assert (plain(1600), plain(F("1.80"))) == ("1600", "1.8")


def test_digits_are_added_where_rounding_would_contradict_the_verdict():
    assert [beside(F(each), 2, F("1.8")) for each in ("1.7998", "1.8", "1.8004", "1.857")] == [
        "1.7998",
        "1.80",
        "1.8004",
        "1.86",
    ]


@given(st.fractions(0, 4, max_denominator=10**9))
def test_a_shown_figure_is_on_the_same_side_of_its_limit(value):
    assert (F(beside(value, 2, F("1.8"))) >= F("1.8")) == (value >= F("1.8"))
