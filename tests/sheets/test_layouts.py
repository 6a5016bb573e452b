"""Layouts and cells that could be misread: each gives the clean file's readings, or a refusal that names the cell."""

import random
from datetime import date, datetime

import pytest

import qa
from qa.checks import get_check
from qa.checks.fields import Day, Moment
from qa.checks.text import Text
from qa.sheets import BATCH, FileChoices, FileError, read_by_key, read_readings
from tests.sheets.test_reading import PARAMS, column, cores, read, refusal, workbook


def values(text, **params):
    return [float(each) for each in column("characteristic-value", "value", text, params)]


@pytest.mark.parametrize(
    "text",
    [
        "测点,1,2,3,4,平均值\n厚度(mm),15,16,17,18,16.5",
        "面层厚度记录\n单位：cm\n测点,1,2,3,4\n设计厚度,1.5,1.5,1.5,1.5\n厚度,1.5,1.6,1.7,1.8\n检测：,张,校核：,李",
        "项目,单位,技术要求,测点1,测点2,测点3,测点4,结论\n厚度,mm,15,15,16,17,18,合格",
        "测点,1,2\n厚度(mm),15,17\n\n测点,3,4\n厚度(mm),16,18",
        "部位,A,B\n测点1(mm),15,17\n测点2(mm),16,18",
        "部位,厚度,单位\nA,15,mm\nA,16,\nB,1.7,cm\nB,1.8,同上",
        "记录\n部位,厚度(mm)\nA,15\nA,16\n3,\n第1页 共2页\n厚度记录（续表）\n部位,厚度 （MM）\nB,17\nB,18\n以下空白",
        "温度：,23\n部位,厚度(mm)\nA,15\nA,16\n温度：,23\n部位,厚度(mm)\nB,17\nB,18\n日期：,2026.3.5",
        "部位,厚度(mm),部位,厚度(mm)\nA,15,B,16\nC,17,平均值,16\nD,18,,",
        "部位,厚度(mm)\nA,15\nA,16\nA mean,15.5\nB,17\nB,18\nStd. Dev.,1.29\n极差,3\n平均值 hm,16.5\nCV (%),7.8",
        "序号,厚度(mm),偏差\n1,15,0\n2,16,1\n3,17,2\n4,18,3\n5,,#VALUE!\n6,,0\nExported by the laboratory's system",
        '# gauge 2\nthickness_mm\n15\n\'16\n="17"\n1.8×10¹\n# end of run',
        "厚度(mm),按图纸\n\n部位,厚度(mm)\nA,15\nA,16\nB,17\nB,18",
        "厚度(mm),结论\n15,Max\n16,低于平均值\n17,below average\n18,最小值",
        "序号,部位,厚度(mm)\n1,2,3\n1,1层,15\n2,2层,16\n3,3层,17\n4,屋面,18\n注：1. 钻芯\n2. 卡尺",
        "部位,厚度(mm)\n1层,15\n2层,16\n3层,17\n屋面,18",
        "厚度(mm)\n部位,1,2\nA,15,16\nB,17,18",
        "部位,厚度(mm),\n,A,B\n东,15,16\n西,17,18",
        "部位,测点1 Point 1 (mm),测点2 Point 2 (mm)\nA,15,16\nB,17,18",
        "部位,测点1厚度(mm),测点2厚度(mm)\nA,15,16\nB,17,18",
        "location  thickness (mm)\nwall A    15\nwall B    16\nwall C    17\nwall D    18",
        "point thickness (mm)\n1 15\n2 16,0\n3 17\n4 18",
        '部位\t厚度(mm)\t备注\r\n"A" side\t15\t\r\nA\t16\t"两行\n备注"\r\nB\t17\t\r\nB\t18\t\r\n',
    ],
)
def test_layouts(text):
    assert cores(text) == [15, 16, 17, 18]


@pytest.mark.parametrize(
    "heading",
    [
        *("Failure load Fu (kN)", "Fmax/kN", "Max. Force [kN]", "P 破坏荷载(kN)", "Load 荷载 (kN)", "破壞荷載（千牛）"),
        *("破坏荷载 Rupture force (kN)", "ＬＯＡＤ（ｋＮ）", "破 坏 荷 载 值 kN", "破坏荷载(kN)*"),
    ],
)
def test_headings(heading):
    assert column("pull-off-lab", "load_n", f"{heading},failure\n3.3,substrate") == [3300]


@pytest.mark.parametrize("heading", ["Load avg (kN)", "Min load (kN)", "荷载 Design load (kN)", "Load rate (kN)"])
def test_near_namesakes_are_not_taken_for_the_reading(heading):
    assert "no such column" in refusal("pull-off-lab", f"{heading},failure\n3.3,substrate")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("序号,厚度(mm)\n1,15\n2,16\n3,19\n,16.7", "cell A5: this has no specimen number"),
        ("序号,厚度(mm)\n1,15\n2,16\n3,19\n平均值,16.7\n离差,4", "cell A6: this has no specimen number"),
        ("测点,1,2,3,离差\n厚度(mm),15,16,19,4", "cell E1: this has no specimen number"),
        ("测点,1,2,3\n厚度(mm),15,16,<5", "cell D2, Thickness (thickness_mm): “<5” is not a number but a bound"),
        ("部位,厚度(mm)\nA,15\n部位,厚度(cm)\nB,1.6", "cell B3: the headings or units change"),
        ("单位：mm\n部位,厚度\nA,15\n单位：cm\nB,1.6", "cell A4: the headings or units change"),
        ("部位,厚度(mm)\nA,15\n\n日期,温度\n3月5日,23", "cell B4: another table"),
        ("人员,厚度(mm)\n甲,15\n检测员,#N/A", "shows the error"),
        ("部位,厚度(mm),备注\nA,15,5,\nB,16,", "cell B2: this row has more cells"),
        ("部位,厚度(mm),日期\nA,15,周一\nA,16,周一\nB,17,周一\nB,1", "cell B5: the file stops"),
        ("point thickness_mm age\n1 15 28\n2 28\n3 17 28\n4 18 28", "cell A3: spaces separate"),
        ("序号,厚度(mm)\n1,15\n2,16\n3,19\n\nk值,3.1", "cell A6: this has no specimen number"),
        ("厚度(mm),其他\n15,\n16,\n17,\n16,平均值", "cell B5: “平均值” may mark a summary or a reading"),
        ("部位,厚度1(mm),厚度2(mm)\nA,<5,<6\nB,15,16", "cell B2"),
        ("部位,测点1(mm),测点2 north side (mm)\nA,15,12", "may hold thickness_mm"),
        ("部位,厚度(mm),,\n,测点1 north side,测点2,测点3\nA,12,15,16", "may hold thickness_mm"),
        ("部位,厚度(mm)\nA,15\nB,1e999", "is not a number"),
        ("工程,某楼\n厚度(mm),15\n\n部位,h(mm)\nA,16\nB,17", "no such column"),
    ],
)
def test_doubts_are_refused(text, expected):
    assert expected in refusal("layer-thickness", text)


def test_a_table_on_its_side_keeps_its_cells_and_takes_the_row_that_is_named():
    found = read("characteristic-value", "编号,试件1,试件2,平均值\n直径(mm),10,10,10\n强度(MPa),30,32,31")
    assert found.readings == [{"specimen": "试件1", "value": "30"}, {"specimen": "试件2", "value": "32"}]
    assert [found.address(0), found.address(1)] == ["B3", "C3"]
    assert [each.en for each in found.notices] == [
        "Left out: column D “平均值” (a summary)",
        "Rows not used: “直径(mm)”",
    ]


def test_groups_one_under_another_with_their_specimens_across():
    text = "组号,项目,1,2\nA,荷载(kN),3.1,3.2\n,破坏形式,基材,基材\nB,荷载(kN),3.4,3.5\n,破坏形式,基材,界面"
    assert sorted((each["group"], each["load_n"], each["failure"]) for each in read("pull-off-lab", text).readings) == [
        ("A", "3.1 kN", "基材"),
        ("A", "3.2 kN", "基材"),
        ("B", "3.4 kN", "基材"),
        ("B", "3.5 kN", "界面"),
    ]


def test_a_reading_that_its_remark_calls_void_is_pointed_out():
    assert read("layer-thickness", "厚度(mm),备注\n15,\n30,作废").notices[0].en.endswith("calls them void: B3")


def test_a_specimen_beside_another_is_not_lost_for_want_of_its_load():
    assert "a value is needed" in refusal("pull-off-lab", "荷载1(N),破坏形式1,荷载2(N),破坏形式2\n3000,基材,,界面")


def test_three_digits_after_a_mark_are_settled_by_the_other_figures_or_asked_about():
    assert values('value\n950\n"1,020"') == [950, 1020]
    assert values("id;value\n1;3\n2;3,120") == [3, 3.12]
    assert values("id;value\n1;950\n2;1.020") == [950, 1020]
    assert values("id,value\n1,3.720\n2,3.650") == [3.72, 3.65]
    assert "could be 3.720 or 3720" in refusal("characteristic-value", "id;value;t\n1;3.720;0,5\n2;3.650;0,5")


def test_the_unit_of_any_property_is_never_assumed_against_the_file():
    assert values("单位：GPa\nvalue\n2.1\n2.3\n2.2", unit="MPa") == [2100, 2300, 2200]
    assert values("value (GPa)\n2\n4\n3", unit="MPa") == [2000, 4000, 3000]
    with pytest.raises(FileError, match="gives no known unit"):
        values("strength (psi)\n4500", unit="MPa")


def test_a_strength_that_is_not_load_over_area_is_pointed_out():
    text = "荷载(kN),面积(mm²),强度(MPa)\n3.3,1600,2.06\n3.12,1600,2.0\n3.5,1600,2.91"
    assert read("characteristic-value", text).notices[-1].en.endswith("load ÷ area: C4 2.91 ≠ 2.1875")
    notices = read("pull-off-lab", "荷载(kN),破坏形式,强度(MPa)\n3.3,基材,#REF!").notices
    assert notices[-1].en.endswith("C2 “#REF!”")
    rope = {"construction": "1x19", "steel": "galvanised", "diameter_mm": 2.5, "grade_mpa": 1560}
    readings = [{"breaking_load_n": 6200, "reported_mpa": each} for each in (1662, 1660, 1700)]  # ÷ 3.73 = 1662.2
    warnings = [each.working.en for each in qa.evaluate("mesh-rope", rope, readings).findings if each.force == "should"]
    assert warnings == ["differs from load ÷ area, which is used: 3: 1700 ≠ 1662.2"]


def test_a_hidden_sheet_yields_to_a_visible_one_and_is_named():
    data = workbook(
        [["thickness_mm"], [12]],
        [["thickness_mm"], [15]],
        [[]],
        edit=lambda sheet: setattr(sheet, "sheet_state", "hidden"),
    )
    found = read("layer-thickness", data)
    assert (found.readings, found.notices[0].en) == ([{"thickness_mm": "15"}], "Sheets not read: “表1”")


def test_one_file_feeds_batches_whose_parameters_differ():
    check, units = get_check("characteristic-value"), {"A": "MPa", "B": "GPa"}
    found = read_by_key(
        check,
        BATCH,
        lambda text: check.parse_params({"confidence": "0.75", "unit": units[text]}) if text in units else None,
        "批号,强度(MPa)\nA,3000\n,3100\n平均值,3050\nB,3200\nZ,1\nA,3300".encode(),
    )
    assert {key: [each["value"] for each in part.readings] for key, part in found.parts.items()} == {
        "A": ["3000", "3100", "3300"],
        "B": ["3.2"],
    }
    assert (found.parts["A"].address(2), found.unknown, found.layout.unmapped) == ("B7", {"Z": "A6"}, [])


def test_a_corrected_mapping_is_recalled_by_the_layout_alone():
    check = get_check("layer-thickness")
    params = check.parse_params(PARAMS[check.kind])
    with pytest.raises(FileError) as caught:
        read_readings(check, params, b"wall,h,weather\nA,15,dry")
    remembered = {caught.value.fingerprint: FileChoices(columns={"thickness_mm": "h"})}
    layout = read_readings(check, params, b"wall;h;weather\nB;17;wet\nC;18;", recall=remembered.get).layout
    assert [(each.field, each.heading, each.cell) for each in layout.mapping] == [("thickness_mm", "h", "B1")]
    with pytest.raises(FileError):
        read_readings(check, params, b"wall,h (cm),weather\nA,1.5,dry", recall=remembered.get)


def test_dates():
    day = Day("day", Text.of("day"))
    for typed in (
        "2026/3/15",
        "2026.03.15",
        "２０２６年3月15日",
        "二〇二六年三月十五日",
        "20260315",
        "15/03/2026",
        "3/15/2026",
        "15-Mar-2026",
        "March 15, 2026",
        "2026-03-15 00:00:00",
    ):
        assert day.parse(typed) == date(2026, 3, 15)
    assert Moment("at", day.label).parse("2026年3月15日 9:05") == datetime.fromisoformat("2026-03-15 09:05")
    for typed in ("01/02/2026", "2026/2/30", "15/3/26"):
        with pytest.raises(qa.InputError):
            day.parse(typed)


@pytest.mark.parametrize("seed", range(3))
def test_any_mix_of_ordinary_habits_reads_like_the_clean_file(seed):
    generator = random.Random(seed)
    pick = generator.choice
    for _ in range(40):
        tenths = [generator.randint(100, 300) for _ in range(generator.randint(2, 12))]
        (unit, scale), separator = pick([("mm", 10), ("cm", 100), ("毫米", 10)]), pick(",;\t|")
        mark = "." if separator == "," else pick(".,")
        name = pick(["实测厚度", "Thickness", "厚 度", "厚度 t"])
        header = pick([[["序号", f"{name}（{unit}）"]], [["No.", name], ["", unit]], [["序号", f"{name}/{unit}"]]])
        body = [[str(number), str(each / scale).replace(".", mark)] for number, each in enumerate(tenths, start=1)]
        rows = header + body + pick([[], [["平均值", "20"]], [["Mean", "20"], ["Max", "30"]]])
        if generator.random() < 0.3:
            rows = [list(each) for each in zip(*rows, strict=True)]
        elif generator.random() < 0.5:
            rows[len(header) + 1 : len(header) + 1] = [["第1页"], [], *header]
        rows = (
            pick([[], [["面层厚度记录"], ["工程名称：", "某楼"], []]]) + rows + pick([[], [["检测：", "", "校核："]]])
        )
        indent = [""] * pick([0, 0, 2])
        text = pick(["\n", "\r\n"]).join(separator.join(indent + row) for row in rows) + "\n"
        assert cores(text.encode(pick(["utf-8", "utf-16", "gb18030"]))) == [each / 10 for each in tenths], text
