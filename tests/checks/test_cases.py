"""The worked cases, whose expected values were computed by a separate program."""

import json

import pytest

import qa
from tests.support.inputs import CASES


def assert_matches(found, expected):
    assert found["verdict"] == expected["verdict"]
    for name, value in expected["values"].items():
        assert found["values"][name] == pytest.approx(value, rel=1e-5, abs=1e-6), name


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['kind']}: {case['name']}")
def test_case(case):
    result = qa.evaluate(case["kind"], case["params"], case["readings"]).to_dict()
    assert_matches(result, case["expect"])
    assert result["groups"].keys() == case["expect"].get("groups", {}).keys()
    for name, group in case["expect"].get("groups", {}).items():
        assert_matches(result["groups"][name], group)
    if result["verdict"] in ("incomplete", "retest"):
        assert result["missing"], "an open verdict says what would settle it"
    json.dumps(result, allow_nan=False)
