"""Every format gives the same readings, names its faulty cells, and is refused when it is too large or not whole."""

import io
import random
import struct
import zipfile

import pytest
import xlwt

import qa
from importers import ReadError, read_sheets
from importers.grid import Uncalculated
from qa.checks import get_check
from qa.sheets import read_readings
from tests.importers.writers import WRITERS, Percent, html, ods, rezipped, xls, xlsx, xml_2003

FORM = [
    ["正拉粘结强度记录", "", "", "", "", ""],
    ["组号", "粘合面尺寸（mm）", "", "破坏荷载\n（kN）", "破坏形式", "基材破坏面积"],
    ["", "长", "宽", "", "", ""],
    ["A<1>", 40, 40, 0.96 * 3, "基材破坏", Percent(1)],
    ["", 40, "４０", 3.125, "混合破坏", Percent(0.8)],
    ["B", 50, 50, "3,5", "基材破坏", "/"],
    ["平均值", "", "", 3.17, "", ""],
]
MERGES = [((0, 0), (0, 5)), ((1, 1), (1, 2)), *(((1, at), (2, at)) for at in (0, 3, 4, 5)), ((3, 0), (4, 0))]


def read(data):
    check = get_check("pull-off-lab")
    return read_readings(check, check.parse_params({}), data)


def grid(data):
    return read_sheets(data)[0].rows


def in_sheet(data, old, new):
    return rezipped(data, lambda name, content: content.replace(old, new) if "sheet1" in name else content)


@pytest.mark.parametrize("write", WRITERS)
def test_a_form_reads_alike_in_every_format(write):
    found = read(write(FORM, MERGES, hidden=[4]))
    sides = {"length_mm": "40", "width_mm": "40"}
    assert found.readings == [
        {"group": "A<1>", **sides, "load_n": "2.88 kN", "failure": "基材破坏", "substrate_pct": "100"},
        {"group": "A<1>", **sides, "load_n": "3.125 kN", "failure": "混合破坏", "substrate_pct": "80"},
        {"group": "B", "length_mm": "50", "width_mm": "50", "load_n": "3.5 kN", "failure": "基材破坏"},
    ]
    assert [found.address(index) for index in range(3)] == ["D4", "D5", "D6"]
    assert [each.en for each in found.notices] == [
        "Left out: row 7 “平均值” (a summary)",
        "Hidden rows were read too: 5",
    ]


def test_errors_and_uncalculated_formulas_are_never_blank_or_zero():
    book = xlwt.Workbook()
    row = book.add_sheet("a").row(0)
    row.write(0, xlwt.Formula("40*50"))
    row.set_cell_error(1, 7)
    book.save(saved := io.BytesIO())
    two = [["x", "y"]]
    files = [
        saved.getvalue(),
        in_sheet(xlsx([["=40*50", "=1/0"], [1]]), b"><f>1/0</f><v>0", b' t="e"><f>1/0</f><v>#DIV/0!'),
        xml_2003(two)
        .replace(b'><Data ss:Type="String">x</Data>', b' ss:Formula="=40*50">')
        .replace(b'"String">y', b'"Error">#DIV/0!'),
        rezipped(
            ods(two),
            lambda name, content: content.replace(b"><text:p>x</text:p>", b' table:formula="of:=40*50">').replace(
                b"><text:p>y", b' table:formula="of:=1/0" office:value-type="float" office:value="0"><text:p>#DIV/0!'
            ),
        ),
    ]
    for data in files:
        formula, error = grid(data)[0]
        assert isinstance(formula, Uncalculated) and error == "#DIV/0!"


def test_a_formula_that_averages_its_column_is_no_reading():
    data = xlsx([["load_n", "failure"], [3000, "substrate"], ["=1600*2", "substrate"], ["=AVERAGE(A2:A3)"], ["校核："]])
    data = in_sheet(in_sheet(data, b"*2</f><v>0", b"*2</f><v>3200"), b")</f><v>0", b")</f><v>3100")
    assert [each["load_n"] for each in read(data).readings] == ["3000", "3200"]


def test_cells_without_addresses_and_ticks_beside_ones():
    data = xlsx([[1, True, Percent(0.5)], [0, False, Percent(0.25)], [2, 3, 4]])
    for variant in (data, in_sheet(in_sheet(data, b' r="C1"', b""), b' r="2"', b"")):
        assert grid(variant) == [["1", "True", "50%"], ["0", "False", "25%"], ["2", "3", "4"]]


def test_a_web_page_keeps_unrounded_numbers_powers_and_the_lines_around_its_table():
    page = '<p>单位：mm</p><table><tr><td x:num="1.496">1.50<td>1.4×10<sup>5</sup><td x:num="46086">2026/3/5</table>'
    assert grid(page.encode("gb18030")) == [["单位：mm"], ["1.496", "1.4×10⁵", "2026/3/5"]]


def bomb(content):
    return rezipped(xlsx([[1]]), lambda name, old: content if "sheet1" in name else old)


def with_password(data):
    """A FILEPASS record in place of the one after the workbook's first."""
    return data.replace(struct.pack("<HHH", 0xE1, 2, 1200), struct.pack("<HHH", 0x2F, 2, 0), 1)


def zipped(name, content):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
    return saved.getvalue()


REFUSED = {
    "larger than 50 MB": [lambda: b"1\n" * (25 * 2**20 + 1)],
    "far more than a table": [lambda: bomb(b" " * 20 * 2**20)],
    "past the limit of 200,000 rows": [
        lambda: b"load_n,failure\n" + b"3000,substrate\n" * 201_000,
        lambda: in_sheet(xlsx([[1], [2], [3]]), b'r="A2"', b'r="XFD1048576"'),
        lambda: xls([[1], *[[]] * 30_000, [*[None] * 255, 1]]),
        lambda: rezipped(
            ods([[1]]), lambda name, old: old.replace(b'visibility="visible', b'number-rows-repeated="999999')
        ),
        lambda: xml_2003([[1]]).replace(b'ss:Index="1"', b'ss:Index="999999999"'),
    ],
    "stray cell": [lambda: b"load_n,failure\n3000,substrate\n" + b"\n" * 5000 + b"3000,substrate"],
    "password": [
        lambda: with_password(xls([[1]])),
        lambda: xls([[1]]).replace(
            "Workbook".ljust(17, "\0").encode("utf-16-le"), "EncryptedPackage\0".encode("utf-16-le")
        ),
        lambda: rezipped(ods([[1]]), lambda name, old: b"<encryption-data/>" if "manifest" in name else old),
    ],
    "damaged or incomplete": [
        *(lambda write=write: write(FORM)[: len(write(FORM)) * 2 // 3] for write in WRITERS),
        lambda: xml_2003([[1]]).replace(b"<Workbook", b'<!DOCTYPE a [<!ENTITY b "c">]><Workbook'),
    ],
    "too large or complex": [lambda: bomb(b"<a>" * 200_000)],
    "save it as .xlsx or CSV": [lambda: b"%PDF-1.7", lambda: zipped("word/document.xml", "<a/>")],
    "holds no table": [lambda: b"<html><frameset></frameset></html>"],
}


@pytest.mark.parametrize(("cause", "make"), [(cause, make) for cause, makers in REFUSED.items() for make in makers])
def test_refusals_name_their_cause(cause, make):
    with pytest.raises(qa.InputError, match=cause):
        read(make())


def damage(data, generator):
    for _ in range(generator.randint(1, 3)):
        at = generator.randrange(len(data))
        patch = generator.choice([b"9", b"\0", b"\xff", b"-", b"<", b'"', generator.randbytes(2)])
        data = data[:at] + patch + data[at + len(patch) :]
    return data


def damaged_copy(data, generator):
    if not data.startswith(b"PK") or generator.random() < 0.2:
        return damage(data, generator)
    victim = generator.choice(["sheet1", "content", "styles", "workbook", "Strings"])
    return rezipped(data, lambda name, content: damage(content, generator) if victim in name else content)


@pytest.mark.parametrize("write", [xls, ods, xml_2003, html])
def test_damage_is_read_or_refused_and_never_a_crash(write):
    generator, whole, outcomes = random.Random(6), write(FORM, MERGES), set()
    for _ in range(12 if write is xls else 60):
        try:
            outcomes.add(bool(read_sheets(damaged_copy(whole, generator))))
        except ReadError as error:
            outcomes.add(bool(error.en and error.zh))
    assert True in outcomes
