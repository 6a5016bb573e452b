"""An ordinary file reads like a clean one, and a doubtful one is refused by cell and cause."""

import io
import zipfile
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qa
from qa.checks import get_check
from qa.sheets import FileChoices, read_readings
from tests.support.programs import LAB_SAMPLES

PARAMS = {
    "pull-off-lab": {},
    "layer-thickness": {"system": "ecc", "design_mm": 15, "places": 60},
    "characteristic-value": {"confidence": "0.75"},
    "rope-tensile": {"steel": "galvanised", "grade_mpa": 1650, "diameter_mm": 3},
    "rope-tensioning": {
        "grade_mpa": 1650,
        "diameter_mm": 3,
        "control_stress_mpa": 900,
        "target_elongation_mm": 38,
        "rope_count": 1,
    },
}


def read(kind, data, params=None, **choices):
    check = get_check(kind)
    data = data.encode() if isinstance(data, str) else data
    return read_readings(check, check.parse_params(PARAMS[kind] | (params or {})), data, FileChoices(**choices))


def column(kind, name, data, params=None, **choices):
    return [each[name] for each in get_check(kind).parse_readings(read(kind, data, params, **choices).readings)]


def cores(data, **choices):
    return [float(each) for each in column("layer-thickness", "thickness_mm", data, **choices)]


def refusal(kind, data, **choices):
    with pytest.raises(qa.InputError) as caught:
        column(kind, get_check(kind).columns[0].name, data, **choices)
    return str(caught.value)


def workbook(*sheets, edit=lambda sheet: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, start=1):
        sheet = book.create_sheet(f"表{number}")
        for row in rows:
            sheet.append(row)
    edit(book.worksheets[0])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "gb18030"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_separators(encoding, separator, line_end):
    text = "检测部位,实测厚度（mm）\n二层 A,15.5\n张堃,17\n".replace(",", separator).replace("\n", line_end)
    assert read("layer-thickness", text.encode(encoding)).readings == [
        {"location": "二层 A", "thickness_mm": "15.5"},
        {"location": "张堃", "thickness_mm": "17"},
    ]


@pytest.mark.parametrize(
    "heading",
    [
        "load_n",
        "Load (N)",
        "LOAD [n]",
        "load in N",
        "破坏荷载/N",
        "破坏荷载N",
        "破坏荷载 P（N）",
        "实测破坏荷载(单位：N)",
        "荷载 Load (N)",
    ],
)
def test_headings(heading):
    assert column("pull-off-lab", "load_n", f"{heading},failure\n3300,substrate") == [3300]


@pytest.mark.parametrize(
    "text",
    [
        "load (kN),failure\n3.3,substrate",
        "load_kn,failure\n3.3,substrate",
        "load,failure\nkN,-\n3.3,substrate",
        "load,failure\n3.3 kN,substrate",
        "单位：kN\nload,failure\n3.3,substrate",
        "load (kN);failure\n3,3;substrate",
        "load (kN);failure\n3,300;substrate",
        'load (N),failure\n"3,300",substrate',
        "load (N);failure\n3.300,0;substrate",
        "load (N),failure\n３ ３００,substrate",
        "sep=;\nload (N);failure\n3300;substrate",
    ],
)
def test_units_and_separators_in_numbers(text):
    assert column("pull-off-lab", "load_n", text) == [3300]


def test_a_modulus_in_powers_of_ten():
    assert column("rope-tensile", "modulus_mpa", "破断拉力(kN),弹性模量(×10⁵MPa)\n9.5,1.47") == [147000]


@pytest.mark.parametrize(
    "text",
    [
        "面层厚度记录\n工程名称：,示例\n\n部位,厚度(mm)\nA,15\nA,16\nB,17\nB,18\n平均值,16.5\n以下空白\n检测：,校核：",
        "部位,厚度(mm)\nA,15\nA,16\n二层平均厚度,15.5\n部位,厚度(mm)\nB,17\nB,18\n设计厚度,15",
        "部位,实测厚度(mm),,平均值\n,测点1,测点2,\nA,15,16,15.5\nB,17,18,17.5",
        "部位,实测厚度(mm),,\n,1,2,3\nA,15,16,17\nB,18,/,",
        "部位,测点1(mm),测点2(mm)\nA,15,16\nB,17,18",
        "部位,厚度1(mm),厚度2(mm),厚度平均值(mm)\nA,15,16,15.5\nB,17,18,17.5",
        "部位,厚度(mm),部位,厚度(mm)\nA,15,B,16\nC,17,D,18",
        "部位,厚度(mm),\n,设计值,实测值\nA,15,15\nA,15,16\nB,15,17\nB,15,18",
        "序号,设计厚度(mm),厚度(cm),备注\n1,15,1.5,最小值\n2,15,1.6,\n3,15,1.7,\n4,15,1.8,最大值\n5,,,\n6,,,",
        "thickness_mm\n15\n16\n\n17,0\n18",
    ],
)
def test_layouts(text):
    assert cores(text) == [15, 16, 17, 18]


def test_what_is_left_out_is_said():
    notices = read("layer-thickness", "部位,厚度(mm),天气\nA,15,晴\n平均值,15,").notices
    assert [each.en for each in notices] == ["Left out: row 3 “平均值” (a summary)", "Columns not used: “天气”"]


def test_a_group_written_once_holds_for_the_rows_below():
    assert column("pull-off-lab", "group", "组号,荷载(N),破坏形式\nA,3000,基材\n,3000,基材\nB,3000,基材") == [
        "A",
        "A",
        "B",
    ]


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        (
            "pull-off-lab",
            "load (kN),failure\n3.3,substrate\n3300,substrate",
            "row 3, cell A3, Failure load (load_n): “3300 kN” is outside",
        ),
        ("pull-off-lab", "load (N),failure\n3.3,substrate", "outside the plausible range"),
        ("pull-off-lab", "load (N),failure\n-3300,substrate", "is negative"),
        ("pull-off-lab", "load,failure\n3300,substrate", "gives no known unit"),
        ("pull-off-lab", "load (lbf),failure\n700,substrate", "gives no known unit"),
        ("pull-off-lab", "load (mm),failure\n3300,substrate", "not a number in N"),
        ("pull-off-lab", "load (N),failure\n<50,substrate", "“<50” is not a number"),
        ("pull-off-lab", "load (N),force (kN),failure\n3300,3.3,substrate", "several columns could be load_n"),
        ("pull-off-lab", "load (N),failure,试件截面积\n3300,substrate,2500", "may hold area_mm2"),
        ("pull-off-lab", "load (N)\n3300", "Failure mode (failure): no such column"),
        ("pull-off-lab", "load (N),failure\n", "no readings"),
        ("rope-tensioning", "rope,force_n,elongation_mm,锚头滑动\n1,4833,38,有", "may hold slipped"),
        ("layer-thickness", "部位,厚度(mm)\nA,n/a\nB,16", "row 2, cell B2"),
        ("layer-thickness", "部位,厚度(mm)\nA,15\nB,\nC,16", "a value is needed"),
        ("layer-thickness", "部位,厚度(mm)\nA,15,5", "cell C2: “5” stands in a column with no heading"),
        ("layer-thickness", "部位,厚度(mm)\nA,15\n风速：,23", "looks like a form's box"),
        ("layer-thickness", '部位,厚度(mm)\nA,15\n"B,12\nC,16', "quotation mark"),
        ("characteristic-value", 'value\n"3,720"\n"3,650"', "could be 3720 or 3.720"),
        (
            "layer-thickness",
            "部位,厚度(mm)\n二层墙体,15\n".encode().replace(b"\n\xe4", b"\n\xe9 \xe4"),
            "line 2 has a byte",
        ),
        ("layer-thickness", b"", "empty"),
        ("layer-thickness", b"PK\x03\x04 and no more", "damaged"),
        ("layer-thickness", b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
    ],
)
def test_refusals(kind, text, expected):
    assert expected in refusal(kind, text)


def test_the_user_can_answer_each_question():
    text = "P,failure,试件截面积\n3.3,substrate,x"
    choices = {"columns": {"load_n": "p"}, "units": {"load_n": "kN"}, "ignored": ["试件截面积"]}
    assert column("pull-off-lab", "load_n", text, **choices) == [3300]
    assert "no column is headed “Q”" in refusal("pull-off-lab", text, columns={"load_n": "Q"})


def test_values_of_any_property_are_brought_to_one_unit():
    assert column("characteristic-value", "value", "value (GPa)\n2.1", {"unit": "MPa"}) == [2100]
    assert column("characteristic-value", "value", "value\n5 MPa\n1 GPa") == [5, 1000]
    assert "unlike the other values" in refusal("characteristic-value", "value\n5 MPa\n1 kN")


def test_shares_as_fractions_and_as_percentages():
    rows = "load_n,failure,基材破坏面积\n3000,substrate,{}\n3000,mixed,{}"
    for cells in (("1", "0.8"), ("100", "80"), ("100%", "80%")):
        assert column("pull-off-lab", "substrate_pct", rows.format(*cells)) == [100, 80]


def test_a_workbook_keeps_decimal_figures_and_percent_formats():
    def formats(sheet):
        sheet["C2"].number_format, sheet["C3"].number_format = "0.0%", '0"%"'

    data = workbook(
        [["load (kN)", "failure", "substrate_pct"], [0.96 * 3, "mixed", 0.7], [3, "mixed", 75]], edit=formats
    )
    assert column("pull-off-lab", "load_n", data) == [2880, 3000]
    assert column("pull-off-lab", "substrate_pct", data) == [Fraction(70), Fraction(75)]


@pytest.mark.parametrize(("cell", "expected"), [("#DIV/0!", "shows the error"), ("=40*50", "has no saved result")])
def test_a_faulty_optional_cell_is_not_taken_for_a_blank(cell, expected):
    message = refusal("pull-off-lab", workbook([["load_n", "failure", "area_mm2"], [3300, "substrate", cell]]))
    assert "sheet “表1”, row 2, cell C2" in message and expected in message


def test_a_merged_area_holds_for_its_rows_but_a_merged_load_is_one_reading():
    rows = [["load_n", "failure", "area_mm2"], [3300, "substrate", 2500], [3400, "substrate", None]]
    assert column("pull-off-lab", "area_mm2", workbook(rows, edit=lambda sheet: sheet.merge_cells("C2:C3"))) == [
        2500,
        2500,
    ]
    assert "a value is needed" in refusal("pull-off-lab", workbook(rows, edit=lambda sheet: sheet.merge_cells("A2:A3")))


def test_hidden_rows_are_read_and_pointed_out():
    data = workbook([["thickness_mm"], [15], [12]], edit=lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    assert cores(data) == [15, 12]
    assert read("layer-thickness", data).notices[0].en == "Hidden rows were read too: 3"


def test_sheets_are_chosen_by_content_and_never_by_guess():
    notes, first, second = [["Read me"]], [["thickness_mm"], [15]], [["thickness_mm"], [12]]
    assert cores(workbook(notes, first)) == [15]
    assert "several sheets hold readings: “表1”, “表2”" in refusal("layer-thickness", workbook(first, second))
    assert cores(workbook(first, second), sheet="表2") == [12]


def test_a_stray_far_cell_is_refused():
    data = workbook([["thickness_mm"], [15]], edit=lambda sheet: sheet.cell(1_000_000, 16_000, "x"))
    assert "stray cell" in refusal("layer-thickness", data)


@given(st.text('部位厚度测点平均mm()/,;"\n 015.-：', max_size=80), st.binary(max_size=4))
def test_no_text_crashes_the_reader(text, tail):
    try:
        assert read("layer-thickness", "部位,厚度(mm)\n".encode() + text.encode() + tail).readings
    except qa.InputError as error:
        assert error.message.en and error.message.zh


@given(st.data())
def test_no_damage_to_a_workbook_crashes_the_reader(data):
    with (
        zipfile.ZipFile(LAB_SAMPLES / "thickness-wide.xlsx") as source,
        zipfile.ZipFile(damaged := io.BytesIO(), "w") as copy,
    ):
        victim = data.draw(st.sampled_from([name for name in source.namelist() if name.startswith("xl/")]))
        for name in source.namelist():
            content = source.read(name)
            if name == victim:
                at = data.draw(st.integers(0, len(content)))
                content = content[:at] + data.draw(st.sampled_from([b"", b"9", b"Z", b"-"])) + content[at + 1 :]
            copy.writestr(name, content)
    try:
        assert read("layer-thickness", damaged.getvalue()).readings
    except qa.InputError as error:
        assert error.message.en and error.message.zh
