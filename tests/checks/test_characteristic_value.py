import pytest

import qa


def judged(values, **params):
    return qa.evaluate("characteristic-value", {"confidence": "0.90"} | params, [{"value": each} for each in values])


# Mean 10 and deviation 1 exactly, so 3.2.3 gives 10 − 3.400 × 1 = 6.6.
@pytest.mark.parametrize(("required", "verdict"), [("6.599", "pass"), ("6.6", "pass"), ("6.6000001", "fail")])
def test_the_limit_is_inclusive_and_exact(required, verdict):
    assert judged([9, 9, 10, 11, 11], required=required).verdict == verdict


def test_the_working_shows_the_formula_with_its_numbers():
    texts = [finding["text"] for finding in judged([9, 9, 10, 11, 11], required=6).to_dict()["findings"]]
    assert "Characteristic value: fk = m − k·s = 10.00 − 3.400 × 1.000 = 6.60; required: ≥ 6" in texts


def test_it_says_how_many_specimens_are_missing():
    assert judged([9, 10], required=1, confidence="0.99").to_dict()["missing"] == ["4 more specimens"]


def test_a_specimen_entered_twice_is_not_two():
    readings = [{"specimen": name, "value": 10} for name in ("S1", "S2", "S3", "s01")]
    assert qa.evaluate("characteristic-value", {"confidence": "0.90", "required": 1}, readings).verdict == "incomplete"
