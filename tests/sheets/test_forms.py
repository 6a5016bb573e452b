"""Report forms: what they state outside their columns, and the rows and columns that only look like readings."""

import pytest

import qa
from qa.checks import get_check
from qa.sheets import read_readings
from tests.importers import writers
from tests.sheets.test_reading import column, cores, read, refusal

HEADINGS = "试件编号,破坏荷载(kN),破坏形式\n"
THREE = "".join(f"{number},3.{number},基材内聚破坏\n" for number in (1, 2, 3))


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("温度：23℃ 粘结面积：2500mm²\n" + HEADINGS + THREE, "area_mm2", [2500] * 3),
        ("工程名称,某小学,粘结面积(cm²),25\n" + HEADINGS + THREE, "area_mm2", [2500] * 3),
        ("粘结面积：120m²\n" + HEADINGS + THREE, "area_mm2", [None] * 3),
        (HEADINGS + THREE + "备注：钢标准块尺寸为50×50×10，加载速度3mm/min", "size_mm", ["50×50"] * 3),
        ("荷载(kN),破坏形式,面积(mm²)\n3.1,基材,2500\n3.2,基材,", "area_mm2", [2500] * 2),
        (f"{HEADINGS}第一组\n{THREE}第二组\n{THREE}", "group", ["第一组"] * 3 + ["第二组"] * 3),
        (f"组号：A\n{HEADINGS}{THREE}组号：B\n{HEADINGS}{THREE}", "group", list("AAABBB")),
        ("样品编号,荷载(kN),破坏形式\n" + "{},3,基材\n,4,基材\n,5,基材\n" * 2, "group", list("AAABBB")),
    ],
)
def test_sizes_and_groups_without_a_column_of_their_own(text, name, expected):
    assert column("pull-off-lab", name, text.format("A", "B")) == expected


def test_a_box_is_named_in_the_notices_and_in_a_refusal():
    assert "A1 “2500mm²”" in read("pull-off-lab", "粘结面积：2500mm²\n" + HEADINGS + THREE).notices[0].en
    assert "cell A1" in refusal("pull-off-lab", "粘结面积：25mm²\n" + HEADINGS + THREE)


@pytest.mark.parametrize(
    "text",
    [
        "部位,厚度(mm)\n东墙,15\n西墙,16\n检测点数,2\n不合格点数,0\n最大偏差,1\n环境温度,20\n注：单位为mm",
        "部位,类别,测点1(mm),测点2(mm)\nW1,设计值,14,14\nW1,实测值,15,16\nW1,偏差,1,2",
        "部位,墙体厚度(mm),面层实测厚度(mm)\nW1,240,15\nW2,240,16",
        "部位,厚度(mm),,\n,h1,h2,x̄\nW1,15,16,15.5",
        writers.html([["部位", "厚度(mm)", ""], ["W1", 15, 16]], [((0, 1), (0, 2))]),
    ],
)
def test_only_the_readings_are_read(text):
    assert cores(text) == [15, 16]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("部位,厚度(mm),复测厚度(mm)\nW1,15,11", "cell C1: the column “复测厚度(mm)” may hold"),
        ("部位,厚度(mm),2,3\nW1,15,11,12", "cell C1: the column “2” may hold"),
        ("部位,厚度(mm)\n东,15\n西,17\n南,16\n,16", "cell B5: “16” has no name"),
        ("厚度(mm)\n15\n16\n18\n16.33", "cell A5: “16.33” has no name"),
        ("部位,项目,测点1(mm),测点2(mm)\nW1,厚度,15,16\nW1,芯样直径,50,50", "cell B3: “芯样直径” seems to be another"),
    ],
)
def test_what_may_or_may_not_be_a_reading_is_asked(text, expected):
    assert expected in refusal("layer-thickness", text)


def test_a_group_named_in_the_middle_of_its_rows_is_refused():
    text = "组号,荷载(kN),破坏形式\n" + "".join(f"{group},3,基材\n" for group in ("", "A", "", "", "B", ""))
    assert "cell A3: it is not clear which rows" in refusal("pull-off-lab", text)


def test_cubes_across_a_row_are_a_group_and_must_be_of_the_inspections_size():
    check = get_check("concrete-cubes")
    data = "试件编号,尺寸(mm),荷载1(kN),荷载2(kN),荷载3(kN)\nA,100×100×100,351,363,349\nB,,352,360,345".encode()
    found = read_readings(check, check.parse_params({"grade_mpa": 30, "cube_mm": "100"}), data)
    assert [each["group"] for each in found.readings] == list("AAABBB")
    with pytest.raises(qa.InputError, match=r"cell B2.*set for 150 mm"):
        read_readings(check, check.parse_params({"grade_mpa": 30}), data)
