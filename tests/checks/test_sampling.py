"""A part of a lot counts as a whole one."""

from dataclasses import astuple
from fractions import Fraction

import pytest

from qa import InputError, sampling
from tests.checks.edges import around


def near(limit, step="0.001"):
    return [str(each) for each in around(limit, step)]


@pytest.mark.parametrize(
    ("plan", "lot", "step", "groups", "specimens"),
    [
        (sampling.rope, 5000, "0.001", 1, 10),
        (sampling.anchor_heads, 1000, 1, 1, 5),
        (sampling.rope_mortar, 200, "0.001", 2, 6),
        (sampling.ecc_dry_mix, 100, "0.001", 3, 9),
    ],
)
def test_lots(plan, lot, step, groups, specimens):
    found = [astuple(plan(each)) for each in (1, *near(lot, step), *near(3 * lot, step))]
    assert found == [(n, n * groups, n * specimens) for n in (1, 1, 1, 2, 3, 3, 4)]


def test_calibrations():
    assert [sampling.dynamometer_calibrations(each) for each in (1, 1999, 2000, 2001, 4001)] == [1, 1, 1, 2, 3]


def test_overlay_lots():
    assert [sampling.overlay_lots(outdoor_m2=each) for each in near(1000)] == [1, 1, 2]
    assert [sampling.overlay_lots(rooms=each) for each in (49, 50, 51)] == [1, 1, 2]
    assert [sampling.overlay_lots(rooms=48, hall_m2=each) for each in near(60)] == [1, 1, 2]
    assert sampling.overlay_lots(outdoor_m2=10, rooms=1) == 2


def test_overlay_points():
    assert [sampling.overlay_points(each) for each in (1, 99, 100, 101, 140, 141)] == [5, 5, 5, 6, 7, 8]


def test_overlay_pull_offs():
    assert [astuple(sampling.overlay_pull_offs(each)) for each in near(100)] == [(1, 1, 3), (1, 1, 3), (1, 2, 6)]
    assert [sampling.overlay_pull_offs(300, storeys).groups for storeys in (2, 3, 4)] == [3, 3, 4]


@pytest.mark.parametrize("quantity", [-1, Fraction(-1), "many", float("nan"), float("inf")])
def test_nonsense_is_refused(quantity):
    with pytest.raises(InputError):
        sampling.rope(quantity)


@pytest.mark.parametrize("count", [1.5, Fraction(3, 2)])
def test_a_count_is_whole(count):
    with pytest.raises(InputError):
        sampling.overlay_pull_offs(50, count)
