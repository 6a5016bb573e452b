import io

import pytest
from openpyxl import Workbook, load_workbook

from qa.checks.errors import InputError
from qa.checks.fields import Choice, Flag
from qa.checks.subjects import METHODS
from qa.sheets import FileChoices
from qa.sheets.schedule import read_schedule
from qa.sheets.schedule_template import schedule_template
from qa.site.errors import ForbiddenError, NotFoundError
from qa.site.members import list_members
from qa.site.schedule import LAYOUT, import_schedule

HEAD = "Member,Method,Drawing,Design thickness (mm)"


def csv(*lines, encoding="utf-8"):
    return "\n".join(lines).encode(encoding)


def saved(workbook):
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def xlsx(*rows, merges=(), sheets=("构件表",)):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for sheet in map(workbook.create_sheet, sheets):
        for row in rows:
            sheet.append(row)
        for merge in merges:
            sheet.merge_cells(merge)
    return saved(workbook)


def read(data, **choices):
    return {row.values["name"]: row.assumptions for row in read_schedule(LAYOUT, data, FileChoices(**choices)).rows}


def load(site, *lines, role="designer"):
    return import_schedule(site.database, site.users[role], site.project.id, csv(*lines))


def members(site):
    return {each.name: each for each in list_members(site.database, site.manager, site.project.id)}


def test_a_chinese_schedule_with_a_title_units_and_signatures():
    data = csv(
        "加固构件表",
        "序号,构件编号,楼层,轴线,加固方法,图号,面层设计厚度/cm,双面加固,混凝土强度等级,备注",
        "1,墙 1,二层,A/1-2,高延性材料（ECC）面层加固,结施-03,1.5,是,/,先做样板",
        "2,墙 2,同上,A/2-3,concrete-layer,同上,,,C30,",
        "3,,,,,,,,,",
        "制表：张三,,,,,,,,,",
        encoding="gb18030",
    )
    schedule = read_schedule(LAYOUT, data)
    assert [row.assumptions for row in schedule.rows] == [
        {"layer_mm": "1.5 cm", "two_sided": "yes"},
        {"concrete_grade_mpa": "30"},
    ]
    assert [(row.values["storey"], row.values["drawing"]) for row in schedule.rows] == [("二层", "结施-03")] * 2
    assert "制表：张三" in schedule.notices[0].zh and "备注" in schedule.notices[1].zh


def test_merged_headings_and_cells():
    data = xlsx(
        ["构件名称", "加固方法", "设计假定", None, "设计上限"],
        [None, None, "面层设计厚度", "双面加固", "面层厚度"],
        [None, None, "mm", None, "mm"],
        ["W1", "ecc-overlay", 15, "否", 30],
        ["W2", None, None, None, None],
        merges=("A1:A3", "B1:B3", "C1:D1", "B4:B5", "C4:C5"),
    )
    assert read(data) == {
        "W1": {"layer_mm": "15", "two_sided": "no", "detailing_max_layer_mm": "30"},
        "W2": {"layer_mm": "15"},
    }


@pytest.mark.parametrize("name", ["Wall N", "N", "上", "Level", "1"])
def test_the_first_member_is_never_taken_for_a_heading(name):
    assert list(read(csv("Member,Place,Method", f"{name},下,frp", "W2,,frp"))) == [name, "W2"]


def test_field_names_as_headings_and_a_label_that_differs_by_method():
    assert read(csv("name,method,member,layer_mm", "W1,ecc-overlay,wall,15")) == {
        "W1": {"member": "wall", "layer_mm": "15"}
    }
    assert read(csv("name,method,Required bond strength (MPa)", "W1,ecc-overlay,1.2", "W2,frp,2")) == {
        "W1": {"site_bond_mpa": "1.2"},
        "W2": {"lab_bond_mpa": "2"},
    }


@pytest.mark.parametrize(
    ("lines", "cell", "cause"),
    [
        ((HEAD, "W1,ecc-overlay,S-1,1500"), "D2", "plausible range"),
        ((HEAD, "W1,ecc-overlay,S-1,15~20"), "D2", "not a number"),
        ((HEAD, "W1,ecc-overlay,S-1,#REF!"), "D2", "shows the error"),
        ((HEAD, "W1,ecc-overlay,S-1,15", "W2,frp,S-1,15"), "D3", "no assumption of the method"),
        ((HEAD, "W1,glue,S-1,15"), "B2", "is unknown"),
        ((HEAD, "W1,frp,S-1,", "W2,,S-1,"), "B3", "a value is needed"),
        ((HEAD, "W1,frp,S-1,", ",ecc-overlay,S-1,15"), "A3", "a value is needed"),
        ((HEAD, "W1,ecc-overlay,S-1,15,5"), "E2", "no heading"),
        ((HEAD, "W1,ecc-overlay,设计要求,15"), "A2", "reads like a total"),
        ((HEAD, "2026-01-02,ecc-overlay,S-1,15"), "A2", "is a date"),
        ((HEAD + ",Colour", "W1,frp,S-1,,", "W2,frp,S-1,,red"), "E3", "“Colour” is unknown"),
        ((HEAD + ",图号", "W1,frp,S-1,,S-2"), "E2", "repeats an earlier one"),
        ((HEAD + ",layer_mm", "W1,ecc-overlay,S-1,15,20"), "E2", "also given in cell D2"),
        (("name,method,Design thickness", "W1,ecc-overlay,15"), "C2", "no known unit"),
        (("name,method,Number of ropes", "B1,prestressed-rope,20 mm"), "C2", "takes no unit"),
        (("name,method,双面加固", "W1,ecc-overlay,×"), "C2", "neither yes nor no"),
        (("name,method,混凝土强度等级（原）", "W1,concrete-layer,C20"), "C2", "is unknown"),
        (("name,method,原结构", ",,混凝土强度等级(MPa)", "W1,concrete-layer,20"), "C3", "is unknown"),
        (("name,method,设计下限：抠缝深度（mm）", "W1,ecc-overlay,15"), "C2", "[surface_min_raking_depth_mm]"),
    ],
)
def test_an_error_names_its_cell_and_cause(lines, cell, cause):
    with pytest.raises(InputError) as caught:
        read(csv(*lines))
    assert f"cell {cell}" in str(caught.value) and cause in str(caught.value)


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "empty"), (csv(HEAD), "no members"), (csv("Member,Storey", "W1,2"), "method.*no such column")],
)
def test_a_file_with_no_schedule(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


def test_questions_are_answered_with_choices():
    data = xlsx(["name", "method", "Design thickness", "Cost"], ["W1", "ecc-overlay", 2, 900], sheets=("old", "new"))
    with pytest.raises(InputError, match="several sheets"):
        read(data)
    with pytest.raises(InputError, match=r"sheet “new”.*cell D2") as caught:
        read(data, sheet="new")
    assert caught.value.headings == ["Cost"]
    assert read(data, sheet="new", ignored=["Cost"], units={"layer_mm": "cm"}) == {"W1": {"layer_mm": "2 cm"}}


def example(field, language):
    if isinstance(field, Flag):
        return field.show(True).to(language)
    return field.options[-1].label.to(language) if isinstance(field, Choice) else float(field.high)


@pytest.mark.parametrize("language", ["zh", "en"])
def test_every_template_reads_back_with_every_column_filled(language):
    for method in (each.value for each in METHODS):
        fields = LAYOUT.assumptions[method].values()
        workbook = load_workbook(io.BytesIO(schedule_template(LAYOUT, method, language)))
        columns = {cell.value: cell.column for cell in workbook.active[1]}
        workbook.active["A3"] = "W1"
        for field in fields:
            workbook.active.cell(3, columns[LAYOUT.heading(field, method, language)], example(field, language))
        (row,) = read_schedule(LAYOUT, saved(workbook)).rows
        assert row.values == {"name": "W1", "method": method}
        assert {each.name: each.parse(row.assumptions[each.name]) for each in fields} == {
            each.name: each.parse(example(each, language)) for each in fields
        }


def test_rows_are_added_revised_or_left_alone(site):
    before = site.row_counts()["audit_entries"]
    first = load(site, HEAD + ",双面加固", "W1,ecc-overlay,S-1,15,是", "W2,ecc-overlay,S-1,15,", "B1,frp,,,")
    assert (first.added, site.row_counts()["audit_entries"]) == (["W1", "W2", "B1"], before + 1)
    inspection = site.open("layer-thickness", {"places": "60"}, member_id=members(site)["W1"].id)
    site.cores(inspection, *["16"] * 5)
    assert site.view(inspection).inspection.verdict == "pass"

    second = load(site, HEAD, "W1,ecc-overlay,S-2,25", "W2,ecc-overlay,S-2,1.5 cm", "W3,ecc-overlay,S-2,20")
    assert (second.added, second.revised, second.unchanged) == (["W3"], ["W1"], ["W2"])
    assert "drawing was not recorded" in second.notices[-1].en
    stored = members(site)
    assert stored["W1"].assumptions == {"layer_mm": "25", "two_sided": "yes"}
    assert [len(each.revisions) for each in stored.values()] == [2, 1, 0, 1]
    assert site.view(inspection).inspection.verdict == "fail"


def test_the_same_file_or_a_blank_cell_changes_nothing(site):
    load(site, HEAD, "W1,ecc-overlay,S-1,15")
    before = site.row_counts()
    assert load(site, HEAD, "W1,ecc-overlay,S-1,15").unchanged == ["W1"]
    assert load(site, HEAD, "W1,ecc-overlay,S-1,").notices[-1].en.endswith("still holds: D2")
    assert site.row_counts() == before


def test_a_missing_storey_is_filled_in(site):
    load(site, "name,method", "B1,frp")
    assert load(site, "name,method,storey", "B1,frp,2").revised == ["B1"]
    assert members(site)["B1"].storey == "2"


def test_one_bad_row_keeps_out_all(site):
    head = HEAD + ",Storey"
    load(site, head, "W1,ecc-overlay,S-1,15,2")
    load(site, head, "W1,ecc-overlay,S-2,20,2")
    before = site.row_counts()
    for line, message in {
        "W1,ecc-strip,S-3,20,2": "cell B3.*already exists",
        "W1,ecc-overlay,S-3,20,3": "cell E3.*already exists with “2”",
        "W1,ecc-overlay,,25,2": "cell C3.*is needed",
        "W1,ecc-overlay,S-1,15,2": "cell C3.*superseded by “S-2”",
        "w 01,ecc-overlay,S-3,25,2": "cell A3.*almost “W1”",
        "W9,ecc-overlay,S-3,25,2": "cell A3.*also in cell A2",
    }.items():
        with pytest.raises(InputError, match=message):
            load(site, head, "W9,ecc-overlay,S-3,15,1", line)
    assert site.row_counts() == before


def test_only_those_who_state_the_design_may_import(site):
    for role, refusal in (("inspector", ForbiddenError), ("outsider", NotFoundError)):
        with pytest.raises(refusal):
            load(site, HEAD, "W1,ecc-overlay,S-1,15", role=role)
