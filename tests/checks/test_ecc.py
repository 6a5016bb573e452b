"""ECC as a material: the re-test on delivery and the type test."""

from functools import partial

import pytest

from tests.checks.edges import (
    AT_LEAST,
    AT_MOST,
    UNDER,
    Lot,
    advised,
    around,
    dec,
    sample,
    with_mean,
    with_standard_value,
)

standard = partial(with_standard_value, k="1.645", n=3, sd="0.4")
TYPES = ("I", "II", "III")


def thrice(*values):
    return [each for each in values for _ in range(3)]


def delivery(ecc_type="I", groups=3):
    cube = {"I": 25, "II": 36, "III": 47}[ecc_type]
    columns = {"cube_mpa": [cube], "tensile_mpa": [8], "elongation_pct": [9]}
    columns = {name: value * 3 * groups for name, value in columns.items()}
    return Lot("ecc-delivery", {"type": ecc_type}, columns | {"group": thrice(*map(str, range(groups)))})


def verdicts(outcomes):
    return ["pass" if each == "warn" else each for each in outcomes]


@pytest.mark.parametrize(
    ("lot", "item", "grade"),
    [
        *((delivery(name), "cube_mpa", grade) for name, grade in zip(TYPES, (20, 30, 40), strict=True)),
        *((delivery(name), "tensile_mpa", grade) for name, grade in zip(TYPES, (2, 3, 4), strict=True)),
        (delivery().given(min_cube_mpa=22), "cube_mpa", 22),
        (delivery().given(ct_grade="6"), "tensile_mpa", 6),
        (delivery("III").given(ct_grade="2"), "tensile_mpa", 4),
    ],
)
def test_delivered_strengths(lot, item, grade):
    mean, least = grade * dec("1.15"), grade * dec("0.95")
    assert lot.swept(item, mean, lambda value: thrice(*with_mean(value))) == AT_LEAST
    assert verdicts(lot.swept(item, least, lambda value: thrice(value, *[grade * dec("1.3")] * 2))) == AT_LEAST


def test_from_ten_groups_only_the_cubes_deviation_has_a_floor():
    lot = delivery(groups=10)
    assert lot.swept("cube_mpa", "22.875", lambda value: thrice(*sample(value, 1, 10))) == AT_LEAST
    assert lot.swept("tensile_mpa", "2.23", lambda value: thrice(*sample(value, "0.2", 10))) == AT_LEAST


@pytest.mark.parametrize(
    ("params", "limit"),
    [
        ({}, 3.5),
        ({"reinforced": True}, 1.5),
        ({"cd_grade": "5"}, 5),
        ({"cd_grade": "3"}, 3.5),
        ({"reinforced": True, "cd_grade": "2"}, 2),
    ],
)
def test_every_delivered_group_reaches_the_elongation(params, limit):
    assert (
        delivery().given(**params).swept("elongation_pct", limit, lambda value: [9] * 6 + with_mean(value)) == AT_LEAST
    )


@pytest.mark.parametrize(
    ("group", "expected"),
    [
        ((3.4, 3.4, 4.42), "pass"),  # 30% over: the mean, 3.74
        ((3.4, 3.4, 4.4201), "fail"),  # the median
        ((2.52, 3.6, 3.6), "fail"),  # 30% under: the mean, 3.24
        ((2.5199, 3.6, 3.6), "pass"),  # the median
        ((2.7999, 4, 5.2), "pass"),
        ((2.8, 4, 5.2001), "pass"),
        ((2.7999, 4, 5.2001), "fail"),  # both beyond: the least
        ((3.5, 6, 9), "pass"),
    ],
)
def test_the_thirty_percent_rule(group, expected):
    assert delivery().reading(elongation_pct=[9] * 6 + list(group)).outcome == expected


@pytest.mark.parametrize(("item", "void"), [("cube_mpa", [21, 25, 29]), ("tensile_mpa", [6, 8, 10])])
def test_void_groups_on_delivery(item, void):
    lots = [delivery(groups=n) for n in (3, 4)]
    assert [lot.reading(**{item: void + lot.columns[item][3:]}).result.verdict for lot in lots] == ["retest", "pass"]


def test_too_little_on_delivery():
    assert [delivery(groups=n).outcome for n in (0, 2, 3)] == ["incomplete", "incomplete", "pass"]
    for lot in (delivery(), delivery(groups=4)):
        for item in ("cube_mpa", "tensile_mpa", "elongation_pct"):
            assert lot.reading(**{item: lot.columns[item][:-1]}).outcome == "incomplete"
            assert lot.reading(**{item: []}).outcome == "incomplete"
    assert delivery(groups=1).reading(elongation_pct=[3] * 3).outcome == "fail"
    assert delivery(groups=1).reading(cube_mpa=[15] * 3).outcome == "fail"


def test_age_on_delivery():
    assert [delivery().given(age_days=each).outcome for each in (27, 28, 31, 32)] == [
        "retest",
        "pass",
        "pass",
        "retest",
    ]


@pytest.mark.parametrize(("ecc_type", "top"), [("I", 30), ("II", 40), ("III", 50)])
def test_a_delivery_above_its_band_is_a_warning(ecc_type, top):
    assert delivery(ecc_type).swept("cube_mpa", top, lambda value: [value] * 9) == advised(UNDER)


def test_a_design_cannot_loosen_the_delivered_cubes():
    assert delivery("II").given(min_cube_mpa=20).reading(cube_mpa=[30] * 9).outcome == "fail"


def type_test(ecc_type="I", **params):
    cube = 25 + 10 * TYPES.index(ecc_type)
    found = {
        "cube_56d_mpa": cube + 10,
        "tensile_56d_mpa": 6,
        "elongation_56d_pct": 6,
        "modulus_56d_gpa": 18,
        "cube_28d_mpa": cube,
        "tensile_28d_mpa": 7,
        "elongation_28d_pct": 6,
        "residual_28d_pct": 14,
    }
    columns = {name: [value] * 3 for name, value in found.items()} | {"workable": ["yes"], "consistency_mm": [30]}
    return Lot("ecc-type", {"type": ecc_type} | params, columns)


def by_type(item, limits, values, expected):
    return [(type_test(name), item, limit, values, expected) for name, limit in zip(TYPES, limits, strict=True)]


@pytest.mark.parametrize(
    ("lot", "item", "limit", "values", "expected"),
    [
        *by_type("cube_56d_mpa", (30, 40, 50), standard, AT_LEAST),
        *by_type("cube_56d_mpa", (40, 50, 80), standard, advised(UNDER)),
        *by_type("tensile_56d_mpa", (3, 4, 5), with_mean, AT_LEAST),
        *by_type("modulus_56d_gpa", (14, 15.8, 16.5), with_mean, AT_LEAST),
        *by_type("elongation_56d_pct", (3, 3, 3), with_mean, AT_LEAST),
        *by_type("cube_28d_mpa", (20, 30, 40), standard, advised(AT_LEAST)),
        *by_type("cube_28d_mpa", (30, 40, 50), standard, advised(UNDER)),
        *by_type("tensile_28d_mpa", (2, 3, 4), with_mean, advised(AT_LEAST)),
        (type_test(reinforced=True), "elongation_56d_pct", 1, with_mean, AT_LEAST),
        (type_test(), "elongation_28d_pct", 3.5, with_mean, advised(AT_LEAST)),
        (type_test(reinforced=True), "elongation_28d_pct", 1.5, with_mean, advised(AT_LEAST)),
        (type_test(), "consistency_mm", 25, with_mean, advised(AT_LEAST)),
        (type_test(), "consistency_mm", 40, with_mean, advised(AT_MOST)),
        (type_test(sprayed=True), "consistency_mm", 60, with_mean, advised(AT_LEAST)),
        (type_test(sprayed=True), "consistency_mm", 80, with_mean, advised(AT_MOST)),
        (type_test(min_modulus_56d_gpa=17), "modulus_56d_gpa", 17, with_mean, AT_LEAST),
    ],
)
def test_type_tables(lot, item, limit, values, expected):
    assert lot.swept(item, limit, values) == expected


CD = (0.5, *range(1, 11))


@pytest.mark.parametrize(
    ("lot", "item", "limit", "values"),
    [
        (type_test(), "elongation_28d_pct", 3, with_mean),
        (type_test(reinforced=True), "elongation_28d_pct", 1, with_mean),
        (type_test(use="strip"), "elongation_28d_pct", 5, with_mean),
        (type_test(use="strip"), "tensile_28d_mpa", 6, standard),
        (type_test(use="strip", reinforced=True), "elongation_28d_pct", 3, with_mean),
        (type_test(cd_grade="1"), "elongation_28d_pct", 3, with_mean),
        (type_test(), "residual_28d_pct", "6.6", with_mean),
        (type_test(reinforced=True).reading(elongation_28d_pct=[1.5] * 3), "residual_28d_pct", "1.8", with_mean),
        (type_test(reinforced=True).reading(elongation_28d_pct=[2] * 3), "residual_28d_pct", "2.2", with_mean),
        *((type_test(cm_grade=str(n)), "cube_56d_mpa", n, standard) for n in (30, 35, 40, 45, 50, 60, 70, 80)),
        *((type_test(ct_grade=str(n)), "tensile_28d_mpa", n, standard) for n in range(2, 11)),
        *((type_test(cd_grade=str(n), reinforced=True), "elongation_28d_pct", n, with_mean) for n in CD[1:]),
    ],
)
def test_grades_required(lot, item, limit, values):
    assert verdicts(lot.swept(item, limit, values)) == AT_LEAST


def test_grades_named():
    def named(name, lot, item, limit, values):
        return [lot.reading(**{item: values(each)}).result.to_dict()["values"].get(name) for each in around(limit)]

    assert named("cm_grade", type_test(), "cube_56d_mpa", 25, standard) == [0, 25, 25]
    assert named("cm_grade", type_test(), "cube_56d_mpa", 60, standard) == [50, 60, 60]
    assert named("ct_grade", type_test(), "tensile_28d_mpa", 5, standard) == [4, 5, 5]
    assert named("cd_grade", type_test(), "elongation_28d_pct", 0.5, with_mean) == [0, 0.5, 0.5]
    brittle = type_test().reading(elongation_28d_pct=[0.5] * 3)
    assert named("cd_grade", brittle, "residual_28d_pct", 0.65, with_mean) == [0, 0.5, 0.5]


DURABLE = type_test(durability=True, reinforced=True).reading(
    frost_grade=[300], seepage_grade=[12], sulfate_grade=[90], chloride_class=["IV"], carbonation_mm=[1]
)


def test_durability():
    for item, limit in (("frost_grade", 300), ("seepage_grade", 12), ("sulfate_grade", 90)):
        assert [DURABLE.reading(**{item: [each]}).outcome for each in around(limit, 1)] == AT_LEAST
    assert [DURABLE.reading(chloride_class=[each]).outcome for each in ("III", "IV", "V")] == AT_LEAST
    assert DURABLE.swept("carbonation_mm", 2) == AT_MOST
    plain = DURABLE.given(reinforced=False).reading(chloride_class=[], carbonation_mm=[])
    assert plain.outcome == "pass"
    assert plain.given(durability=False).reading(frost_grade=[250]).outcome == "fail"


@pytest.mark.parametrize("item", DURABLE.columns)
def test_one_value_short_in_a_type_test(item):
    is_advised = item in ("cube_28d_mpa", "tensile_28d_mpa", "consistency_mm")
    assert DURABLE.reading(**{item: DURABLE.columns[item][1:]}).outcome == ("warn" if is_advised else "incomplete")


def test_type_test_otherwise():
    assert type_test().reading(workable=["no"]).outcome == "fail"
    assert type_test(ct_grade="3").reading(tensile_28d_mpa=[]).outcome == "incomplete"
    assert type_test(min_tensile_56d_mpa=2.9).outcome == "refused"
