"""Files of checks that measure several things, or nothing that is a number."""

import pytest

import qa
from qa.checks import get_check
from qa.sheets import read_readings


def read(kind, text, **params):
    check = get_check(kind)
    return read_readings(check, check.parse_params(params), text.encode()).readings


def test_cubes_across_a_row_without_the_labs_own_group_value():
    text = "组号,试件1(MPa),试件2(MPa),试件3(MPa),代表值(MPa)\nG1,36.1,37.2,35.4,36.2\n"
    readings = read("concrete-cubes", text, grade_mpa=30)
    assert readings == [{"group": "G1", "strength_mpa": each} for each in ("36.1", "37.2", "35.4")]


def test_a_property_measured_once_does_not_count_for_each_specimen_across_the_row():
    text = "抗折强度1(MPa),抗折强度2(MPa),抗折强度3(MPa),抗压强度(MPa)\n13,14,13,55\n"
    readings = read("rope-mortar", text, grade="I")
    assert [each.get("compressive_mpa") for each in readings] == ["55", None, None]
    assert qa.evaluate("rope-mortar", {"grade": "I"}, readings).verdict == "incomplete"


def test_columns_of_unequal_length():
    text = "试件编号,抗拉强度(MPa),弹性模量(GPa),弯曲强度(MPa)\n1,3720,231,700\n2,3810,/,\n3,,,710\n"
    assert read("frp", text, product="carbon-fabric-II") == [
        {"specimen": "1", "tensile_mpa": "3720", "modulus_mpa": "231 GPa", "flexural_mpa": "700"},
        {"specimen": "2", "tensile_mpa": "3810"},
        {"specimen": "3", "flexural_mpa": "710"},
    ]


def test_a_table_with_no_number_loses_no_row():
    text = "部位,缺陷,缺陷所在部位及影响\n东墙,孔洞,主要受力部位\n西墙,无,\n检查人：,,\n"
    readings = read("appearance", text)
    assert [each["location"] for each in readings] == ["东墙", "西墙"]
    assert qa.evaluate("appearance", {}, readings).verdict == "fail"


def test_a_deviation_is_a_reading_of_flatness_but_its_tolerance_is_not():
    assert read("flatness", "部位,允许偏差(mm),偏差(mm)\nA,5,-7\n", places=5) == [
        {"location": "A", "deviation_mm": "-7"}
    ]


def test_a_minimum_is_not_taken_for_minutes():
    text = "location,thickness (mm),min\nA,16,15\n"
    assert read("layer-thickness", text, system="ecc", design_mm=15, places=5) == [
        {"location": "A", "thickness_mm": "16"}
    ]


def test_a_file_with_none_of_the_properties_is_refused():
    with pytest.raises(qa.InputError, match="no such column"):
        read("frp", "specimen,colour\n1,black\n", product="basalt")
