import pytest

import qa


def judged(cores_mm, **params):
    return qa.evaluate("layer-thickness", {"places": 60} | params, [{"thickness_mm": each} for each in cores_mm])


@pytest.mark.parametrize(
    ("system", "design_mm", "ticks", "core_mm", "verdict"),
    [
        ("ecc", 15, {}, "20", "pass"),
        ("ecc", 15, {}, "20.01", "fail"),
        ("ecc", 35, {"reinforced": True}, "35", "pass"),
        ("ecc", 34, {"reinforced": True}, "36", "fail"),
        ("mesh-mortar", 40, {}, "39.9", "fail"),
        ("mesh-mortar", 34, {}, "40", "fail"),
        ("mesh-mortar", 45, {"exposed": True}, "50", "pass"),
        ("mesh-mortar", 45, {"exposed": True}, "50.1", "fail"),
        ("mesh-mortar", 44, {"exposed": True}, "46", "fail"),
        ("concrete", 60, {}, "120", "pass"),
        ("concrete", 59, {}, "70", "fail"),
        ("concrete", 50, {"sprayed": True}, "50", "pass"),
        ("concrete", 49, {"sprayed": True}, "55", "fail"),
        ("rope-mortar", 20, {}, "40", "pass"),
        ("rope-mortar", 20, {}, "40.1", "fail"),
        ("rope-mortar", 25, {"anchor_zone": True}, "25", "pass"),
        ("rope-mortar", 24, {"anchor_zone": True}, "30", "fail"),
        ("concrete", 60, {"thin_core": "counts"}, "59", "fail"),
    ],
)
def test_bounds(system, design_mm, ticks, core_mm, verdict):
    assert judged([core_mm] * 5, system=system, design_mm=design_mm, **ticks).verdict == verdict


def test_it_says_how_many_cores_are_missing():
    result = judged([16, 17, 18], system="ecc", design_mm=15).to_dict()
    assert (result["verdict"], result["missing"], result["missing_zh"]) == (
        "incomplete",
        ["2 more cores"],
        ["还需 2 个测点"],
    )


def test_one_thin_core_fails_already_but_one_thick_core_does_not():
    assert judged([14], system="ecc", design_mm=15).verdict == "fail"
    assert judged([21], system="ecc", design_mm=15).verdict == "incomplete"


def test_a_should_only_warns():
    result = judged([8] * 5, system="ecc", design_mm=8).to_dict()
    assert result["verdict"] == "pass"
    assert [each["clause"] for each in result["findings"] if not each["met"]] == ["6.6.1"]
