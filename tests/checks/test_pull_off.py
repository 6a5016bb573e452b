import pytest

import qa


def group(name, count, bad=0, **values):
    good = {"group": name, "load_n": 3200, "failure": "substrate"} | values
    return [good | {"failure": "interface"}] * bad + [good] * (count - bad)


def lab(readings, **params):
    return qa.evaluate("pull-off-lab", params, readings)


def on_site(readings, **params):
    return qa.evaluate("pull-off-site", {"lot_area_m2": 100} | params, readings)


@pytest.mark.parametrize(
    ("readings", "verdict"),
    [
        pytest.param(group("A", 2, bad=2), "fail", id="two abnormal fail before the group is full"),
        pytest.param(
            group("A", 1, bad=1) + group("B", 10, retest_of="A"),
            "incomplete",
            id="a retest does not fill the first group",
        ),
        pytest.param(group("A", 5, bad=1) + group("A", 10, retest_of="A"), "pass", id="a retest under the same name"),
        pytest.param(
            group("A", 5, bad=1) + group("B", 1, retest_of="A") + group("B", 9), "pass", id="retest named once"
        ),
        pytest.param(group("A", 5, bad=1) + group("B", 2, bad=1, retest_of="A"), "fail", id="a bad retest fails early"),
        pytest.param(group("A", 5, bad=1) + group("B", 10), "retest", id="another group is no retest"),
        pytest.param(group("A", 5, bad=2) + group("B", 10, retest_of="A"), "fail", id="two abnormal get no retest"),
        pytest.param(
            group("A", 5, bad=1) + group("B", 10, retest_of="A") + group("C", 10, bad=1, retest_of="A"),
            "fail",
            id="no choosing among retests",
        ),
        pytest.param(
            group("A", 5, bad=1) + group("B", 10, bad=1, retest_of="A") + group("C", 10, retest_of="B"),
            "fail",
            id="no retest of a retest",
        ),
        pytest.param(
            group("A", 5, bad=1) + group("B", 5, retest_of="A") + group("C", 5, retest_of="A"),
            "incomplete",
            id="two halves",
        ),
        pytest.param(
            group("A", 5) + group("B", 10, bad=3, retest_of="A"),
            "incomplete",
            id="bad specimens cannot hide as a retest",
        ),
        pytest.param(group("A", 5) + group("B", 10, bad=3, retest_of="X"), "incomplete", id="a retest of nothing"),
        pytest.param(
            group("A", 5, retest_of="B") + group("B", 5, retest_of="A"), "incomplete", id="retests of each other"
        ),
        pytest.param(group(None, 5), "pass", id="one group needs no name"),
        pytest.param(group(None, 10), "incomplete", id="two groups do"),
        pytest.param(group("A", 5, specimen="1"), "incomplete", id="one specimen five times"),
        pytest.param(
            group("A", 5) + group("B", 1, failure="dolly", load_n=None), "incomplete", id="a group of one dolly"
        ),
    ],
)
def test_groups_and_retests(readings, verdict):
    assert lab(readings).verdict == verdict


def test_an_arbitration_retest_takes_twenty():
    first = group("A", 10, bad=1)
    assert lab(first + group("B", 19, retest_of="A"), arbitration=True).to_dict()["missing"] == [
        "Group A: 1 more specimen"
    ]
    assert lab(first + group("B", 20, retest_of="A"), arbitration=True).verdict == "pass"


@pytest.mark.parametrize(
    ("last", "verdict"),
    [(group("Z", 5, bad=1), "retest"), (group("Z", 4), "incomplete"), (group("Z", 5, bad=2), "fail")],
)
def test_one_failed_group_in_twenty_is_excused_only_when_the_rest_pass(last, verdict):
    others = [reading for number in range(18) for reading in group(f"G{number}", 5)]
    assert lab(group("A", 5, bad=2) + others + last).verdict == verdict


@pytest.mark.parametrize("dolly", [{"area_mm2": 2500}, {"length_mm": 50, "width_mm": 50}, {"size_mm": "50 x 50"}])
def test_the_dollys_size_is_used(dolly):
    assert lab(group("A", 5, **dolly)).to_dict()["groups"]["A"]["values"]["estimate_mpa"] == 1.28


@pytest.mark.parametrize("dolly", [{"diameter_mm": 50}, {"size_mm": "Φ50"}])
def test_a_round_dolly(dolly):
    assert lab(group("A", 5, **dolly)).to_dict()["groups"]["A"]["values"]["estimate_mpa"] == pytest.approx(
        3200 / 1963.495
    )


def test_the_usual_dolly_is_not_assumed_against_the_evidence():
    assert lab(group("A", 1, area_mm2=2500, load_n=5000) + group("A", 4)).verdict == "incomplete"
    assert lab(group("A", 5, reported_mpa=1.28)).verdict == "incomplete"
    assert lab(group("A", 5, reported_mpa=2.0)).verdict == "pass"


@pytest.mark.parametrize(
    ("conditions", "verdict"),
    [
        ({"temperature_c": 21, "humidity_pct": 75, "machine_range_n": 16000, "age_days": 28}, "pass"),
        ({"temperature_c": 25.1}, "retest"),
        ({"humidity_pct": 44}, "retest"),
        ({"machine_range_n": 16001}, "retest"),  # 3200 N is under 20%
        ({"machine_range_n": 3999}, "retest"),  # and here over 80%
        ({"age_days": 7, "bonding_material": "adhesive"}, "pass"),
        ({"age_days": 27, "bonding_material": "mortar"}, "retest"),
        ({"age_days": 7}, "incomplete"),
    ],
)
def test_laboratory_conditions(conditions, verdict):
    assert lab(group("A", 5), **conditions).verdict == verdict


def test_a_failing_estimate_is_not_shown_as_its_limit():
    result = lab(group("A", 5, load_n="2879.68"))
    assert result.groups["A"].values["estimate_mpa"].shown == "1.7998"


def test_site_points_need_85_percent_substrate():
    assert on_site(group("A", 3, failure="mixed", substrate_pct=85)).verdict == "pass"
    assert on_site(group("A", 3, failure="mixed", substrate_pct="84.9")).verdict == "fail"


def test_a_part_of_100_square_metres_needs_its_own_group():
    assert on_site(group("A", 3), lot_area_m2="100.1").to_dict()["missing"] == ["1 more group of 3 points"]


def test_a_site_retest_does_not_count_as_a_zone():
    assert on_site(group("A", 3, bad=1) + group("B", 6, retest_of="A"), lot_area_m2=200).verdict == "incomplete"


def test_the_designs_own_criterion_cites_only_the_design():
    result = on_site(group("A", 3, bad=3), criterion="either").to_dict()
    assert result["verdict"] == "pass"
    assert {finding["standard"] for finding in result["findings"]} == {"Design"}


def test_the_limit_for_temporary_buildings_is_pointed_out():
    findings = on_site(group("A", 3), required_mpa=0.6).to_dict()["findings"]
    assert any(each["force"] == "should" and "temporary" in each["text"] for each in findings)


@pytest.mark.parametrize(("word", "verdict"), [("基层破坏", "pass"), ("胶层破坏", "fail"), ("粘结面破坏", "fail")])
def test_labs_own_words_for_a_failure(word, verdict):
    assert qa.evaluate("pull-off-lab", {}, [{"load_n": 3200, "failure": word}] * 5).verdict == verdict
