import io
import subprocess
from dataclasses import fields
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

import qa
from qa.checks import get_check
from qa.checks.tables import reading_table
from qa.checks.text import EMPTY, Text
from qa.records.chart import chart_svg
from qa.records.content import Head, RecordContent
from qa.records.font import printable
from qa.records.inspection_record import render_record
from qa.records.stored import record_content
from qa.site.inspections.voiding import decide_void, void_reading
from tests.support.pdf import pages_of, squeezed, text_of
from tests.support.programs import need
from tests.support.site import ECC

AWKWARD = "张堃 Φ4.5 ≥ 23℃ ㎡"
MARKUP = "<b>x</b> & <img src='a'/> {0} %s"


def record(readings, language="zh", head=None, kind="layer-thickness", params=ECC):
    check = get_check(kind)
    result = check.evaluate(params, readings)
    table = reading_table(check, [(each, EMPTY) for each in readings], result)
    return render_record(RecordContent(check, params, table, result, "2026-03-05 10:00", head or Head()), language)


def head_with(text):
    texts = {field.name: text for field in fields(Head) if field.type is str}
    return Head(**texts, subject=Text.of(text)), len(texts) + 1


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        (
            "zh",
            [
                "面层厚度检验记录",
                "施工单位",
                "2022 报批稿",
                "8.3.7",
                "下限 15",
                "还需 2 个测点",
                "无法判定",
                "专业监理工程师",
                "以下空白",
            ],
        ),
        (
            "en",
            [
                "Layer thickness",
                "Contractor",
                "2022 approval draft",
                "Lower limit 15",
                "2 more cores",
                "Incomplete",
                "End of record",
            ],
        ),
    ],
)
def test_it_holds_what_a_supervisor_looks_for(language, expected):
    text = text_of(record([{"thickness_mm": each} for each in (16, 17, 18)], language))
    assert [phrase for phrase in expected if squeezed(phrase) not in text] == []


def test_it_is_a4_with_only_embedded_fonts():
    pdf = record([{"thickness_mm": 16}])
    assert [round(float(side)) for side in PdfReader(io.BytesIO(pdf)).pages[0].mediabox[2:]] == [595, 842]
    fonts = subprocess.run([need("pdffonts"), "-"], input=pdf, capture_output=True, check=True).stdout.splitlines()[2:]
    assert fonts and all(line.split()[-5] == b"yes" for line in fonts)


def test_a_long_table_repeats_its_header_on_numbered_pages():
    pages = pages_of(record([{"location": f"处{number:03}号", "thickness_mm": 16} for number in range(200)]))
    assert len(pages) > 4
    for number, page in enumerate(pages, start=1):
        assert f"第{number}页共{len(pages)}页" in page
        assert ("以下空白" in page) == (number == len(pages))
        assert "号16" not in page or "序号检测部位实测厚度" in page
    assert all(f"处{number:03}号16" in "".join(pages) for number in range(200))


@pytest.mark.parametrize("words", [AWKWARD, MARKUP])
def test_users_words_print_as_typed_in_every_field(words):
    head, count = head_with(words)
    text = text_of(record([{"location": words, "thickness_mm": 16, "remark": words}], head=head))
    assert text.count(squeezed(words.replace("℃", "°C"))) >= count + 2


def test_no_character_vanishes():
    assert printable("23℃ Ⅴ Ⅹ ㎡ 堃 𠮷") == "23°C V X ㎡ 堃 [U+20BB7]"


@pytest.mark.parametrize("letter", ["长", "W"])
def test_the_longest_texts_still_fit(letter):
    reading = {"group": letter * 200, "specimen": letter * 200, "load_n": 3300, "failure": "mixed", "substrate_pct": 80}
    reading |= {
        "remark": letter * 500,
        "area_mm2": 1600,
        "length_mm": 40,
        "width_mm": 40,
        "size_mm": "40×40",
        "reported_mpa": 2,
    }
    readings = [
        reading | {"specimen": f"{number}{letter * 190}", "failure": "interface", "substrate_pct": 0}
        for number in range(14)
    ]
    pdf = record([reading, *readings], head=head_with(letter * 200)[0], kind="pull-off-lab", params={})
    assert "以下空白" in pages_of(pdf)[-1]


def test_a_stored_record_names_its_subject_and_shows_its_voids(site):
    inspection = site.open(params={"places": 60}, member_id=site.member(layer_mm=15))
    reading = site.add(inspection, thickness_mm=175)
    request = void_reading(site.database, site.manager, inspection, reading, "漏输小数点")
    decide_void(site.database, site.users["supervisor"], request.id, approve=True)
    text = text_of(render_record(record_content(site.view(inspection)), "zh"))
    assert all(phrase in text for phrase in ("P1-0001", "示例工程", "S-1（第1版）", "175已作废：漏输小数点"))


@pytest.mark.parametrize("values", [[0, 0, 0, 0], ["1e-12", "2e-12"], ["1e12", 0], list(range(5000))])
def test_the_chart_is_svg_for_any_figures_and_names(values):
    params = {"confidence": "0.75", "required": 1, "property": MARKUP}
    [chart] = qa.evaluate("characteristic-value", params, [{"value": each} for each in values]).charts
    texts = [element.text for element in ElementTree.fromstring(chart_svg(chart, "en")).iterfind(".//{*}text")]
    assert MARKUP in texts and "Required value 1" in texts


def test_a_dashed_level_is_traced_once_so_that_its_gaps_stay_open():
    params = {"confidence": "0.75", "required": 1}
    [chart] = qa.evaluate("characteristic-value", params, [{"value": each} for each in range(20, 35)]).charts
    paths = ElementTree.fromstring(chart_svg(chart, "en")).iterfind(".//{*}path")
    [statistic] = [path for path in paths if "stroke-dasharray" in path.get("style")]
    assert [step for step in statistic.get("d") if step.isalpha()] == ["M", "L"]
