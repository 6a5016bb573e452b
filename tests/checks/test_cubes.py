"""Concrete cubes to GB/T 50107 and mortar cubes to JGJ/T 70 and GB 50203."""

import pytest

from tests.checks.edges import AT_LEAST, around, dec, judged, outcome, sample

ON_TIME = ["retest", "pass", "pass", "retest"]
KINDS = ("concrete-cubes", "mortar-cubes")


def cubes(kind, groups, column="strength_mpa", grade_mpa=20, judge=judged, **params):
    """A group is its three values, or one value three times."""
    readings = [
        {"group": str(number), column: each}
        for number, group in enumerate(groups, 1)
        for each in (group if isinstance(group, tuple) else (group,) * 3)
    ]
    return judge(kind, {"grade_mpa": grade_mpa} | params, readings)


def concrete(groups, **params):
    return cubes("concrete-cubes", groups, judge=outcome, **params)


def mortar(groups, **params):
    return cubes("mortar-cubes", groups, judge=outcome, **params)


def value_of(result):
    return result.to_dict()["values"]["min_mpa"]


def tenths(limit):
    return around(limit, "0.1")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("group", "value"),
    [
        ((40, 40, 45.7), 41.9),
        ((40, 40, 46), 42.0),
        ((40, 40, 46.1), 40),
        ((34.3, 40, 40), 38.1),
        ((34, 40, 40), 38.0),
        ((33.9, 40, 40), 40),
        ((46.1, 34, 40), 40),
        ((40, 46, 33.9), 40),
    ],
)
def test_a_groups_value(kind, group, value):
    assert value_of(cubes(kind, [group])) == value


@pytest.mark.parametrize("kind", KINDS)
def test_void_and_missing_groups(kind):
    void = (33.9, 40, 46.1)
    assert cubes(kind, [void]).verdict == "retest"
    assert cubes(kind, [void, 40], required_groups=2).verdict == "retest"
    assert cubes(kind, [void, 40, 40], required_groups=2).verdict == "pass"
    assert cubes(kind, [void, 10], required_groups=2).verdict == "fail"
    assert cubes(kind, [40], required_groups=2).verdict == "incomplete"
    for groups in ([], [(40, 40)], [40, (40, 40)]):
        assert cubes(kind, groups).verdict == "incomplete"
    assert cubes(kind, [(40, 40, "")], judge=outcome) == "refused"


@pytest.mark.parametrize(
    ("size", "grade", "params", "value"),
    [(100, 55, {}, 76), (150, 55, {}, 80), (200, 55, {}, 84), (150, 60, {}, 80), (100, 60, {"size_factor": 0.9}, 72)],
)
def test_size_factor(size, grade, params, value):
    params = params | {"cube_mm": size, "grade_mpa": grade}
    assert value_of(cubes("concrete-cubes", [80], **params)) == value
    assert value_of(cubes("concrete-cubes", [80 * size**2], "load_n", **params)) == value


@pytest.mark.parametrize("size", [100, 200])
def test_from_c60_the_size_factor_must_be_found_by_test(size):
    assert concrete([90], grade_mpa=60, cube_mm=size) == "incomplete"


@pytest.mark.parametrize(("grade", "mean"), [(20, 23), (40, 46), (60, 66), (80, 88)])
@pytest.mark.parametrize("n", [1, 9])
def test_concrete_mean_under_ten_groups(grade, mean, n):
    lots = [[*sample(mean, 1, n)[:-1], each + (n > 1)] for each in tenths(mean)]
    assert [concrete(each, grade_mpa=grade) for each in lots] == AT_LEAST


def test_c55_still_takes_the_larger_margin():
    assert [concrete([each], grade_mpa=55) for each in (63.2, 63.3)] == ["fail", "pass"]


@pytest.mark.parametrize(("n", "least"), [(2, 38), (9, 38), (10, 36), (14, 36), (15, 34), (19, 34), (20, 34), (21, 34)])
def test_concrete_least_group(n, least):
    assert [concrete([each, *[60] * (n - 1)], grade_mpa=40) for each in tenths(least)] == AT_LEAST


@pytest.mark.parametrize(("n", "factor"), [(10, 1.15), (14, 1.15), (15, 1.05), (19, 1.05), (20, 0.95), (21, 0.95)])
def test_concrete_mean_from_ten_groups(n, factor):
    assert [concrete(sample(each, 4, n), grade_mpa=40) for each in tenths(40 + 4 * dec(factor))] == AT_LEAST


@pytest.mark.parametrize(("n", "low", "enough"), [(10, 42.8, 42.9), (15, 42.6, 42.7), (20, 42.3, 42.4)])
def test_the_deviation_is_at_least_two_and_a_half(n, low, enough):
    assert [concrete([each] * n, grade_mpa=40) for each in (low, enough)] == ["fail", "pass"]


def test_only_concrete_is_rounded_and_half_to_even():
    assert [value_of(cubes("concrete-cubes", [each])) for each in (40.25, 40.35)] == [40.2, 40.4]
    assert value_of(cubes("concrete-cubes", [40.26], cube_mm=100)) == 38.2
    assert (concrete([22.96]), mortar([21.99])) == ("pass", "fail")


def test_a_size_factor_cannot_flatter():
    assert [concrete([90], grade_mpa=60, cube_mm=100, size_factor=each) for each in (1, 1.01)] == ["pass", "refused"]
    assert concrete([90], grade_mpa=55, cube_mm=100, size_factor=1) == "refused"


def test_mortar_limits():
    assert [mortar([20, 22, each]) for each in tenths(24)] == AT_LEAST
    assert [mortar([each, 30, 30]) for each in tenths(17)] == AT_LEAST
    assert [mortar([each, 30]) for each in tenths(22)] == AT_LEAST
    assert [mortar([each]) for each in tenths(22)] == AT_LEAST


def test_the_mortar_factor_is_applied_once():
    assert value_of(cubes("mortar-cubes", [100_000], "load_n", area_mm2=5000)) == 27
    assert value_of(cubes("mortar-cubes", [99_969.8], "load_n")) == 27
    assert value_of(cubes("mortar-cubes", [27])) == 27


@pytest.mark.parametrize(("use", "grade"), [("layer", 10), ("composite-layer", 25), ("masonry", 10)])
def test_least_mortar_grade(use, grade):
    assert [mortar([40], use=use, grade_mpa=each) for each in tenths(grade)] == AT_LEAST


@pytest.mark.parametrize(("kind", "load_n"), [("concrete-cubes", 450_000), ("mortar-cubes", 74_000)])
def test_a_strength_that_its_load_contradicts_does_not_count(kind, load_n):
    """Both loads give 20 MPa."""
    assert judged(kind, {"grade_mpa": 20}, [{"strength_mpa": 30, "load_n": load_n}] * 3).verdict == "fail"


@pytest.mark.parametrize("kind", KINDS)
def test_age(kind):
    assert [cubes(kind, [40], age_days=each).verdict for each in (27, 28, 31, 32)] == ON_TIME


def test_a_design_may_grade_concrete_at_a_later_age():
    assert [concrete([40], design_age_days=60, age_days=each) for each in (59, 60, 63, 64)] == ON_TIME
