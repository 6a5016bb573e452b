"""GB 50702 A.0.5."""

from math import sqrt

import pytest

from tests.checks.edges import AT_LEAST, AT_MOST, Lot, sample

PRINTED = {
    5: 2.13,
    6: 2.02,
    7: 1.94,
    8: 1.89,
    9: 1.86,
    15: 1.76,
    20: 1.73,
    25: 1.71,
    30: 1.70,
    40: 1.68,
    60: 1.67,
    61: 1.67,
    200: 1.67,
}
STUDENT = {10: 1.833113, 11: 1.812461, 16: 1.753050, 59: 1.671553}


def weighed(effect, n, **params):
    return Lot("self-weight", {"effect": effect} | params, {"value": sample(20, 3, n)})


@pytest.mark.parametrize(("n", "t"), (PRINTED | STUDENT).items())
def test_t(n, t):
    margin = t * 3 / sqrt(n)
    for effect, weight, expected in (("unfavourable", 20 + margin, AT_LEAST), ("favourable", 20 - margin, AT_MOST)):
        assert weighed(effect, n).swept_param("assumed", round(weight, 6), "0.00001")[::2] == expected[::2]


def test_the_assumed_weight_itself_is_met():
    """20 ± 1.86 × 3 / √9."""
    assert weighed("unfavourable", 9).swept_param("assumed", "21.86") == AT_LEAST
    assert weighed("favourable", 9).swept_param("assumed", "18.14") == AT_MOST


def test_too_little():
    assert [weighed("unfavourable", n, assumed=30).outcome for n in (4, 5)] == ["incomplete", "pass"]
    assert weighed("unfavourable", 5).outcome == "incomplete"
    assert weighed("unfavourable", 5, assumed=30).reading(specimen=list("abcdef")).outcome == "refused"
    assert weighed("unfavourable", 5, assumed=30).reading(specimen="abcdd").outcome == "incomplete"


def test_a_weight_is_positive():
    """But A.0.6 lets a design take a favourable one as nil."""
    assert [weighed("favourable", 5, assumed=each).outcome for each in (-1, 0)] == ["refused", "pass"]
    assert weighed("unfavourable", 5, assumed=30).reading(value=[20, 20, 20, 20, 0]).outcome == "refused"
