"""What reads well enough, and may still be wrong: a mean with no name, a row of 1, 2, 3, and a file cut short."""

import random

import pytest

from tests.importers import writers
from tests.sheets.test_reading import column, cores, read, refusal


def lines(*cells):
    return "".join(f"{each}\n" for each in cells)


def said(text, kind="layer-thickness"):
    return " | ".join(each.en for each in read(kind, text).notices)


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (lines("部位,厚度(mm)", "东,15", "西,17", "南,16", ",16", "北,18", "上,19", "下,20"), "B5"),
        (lines("厚度(mm)", 15, 16, 18, 16.3, 17, 19, 20, 18.7), "A5"),
        (lines("厚度(mm)", 15, 16, 18, 17, 19, "", 17, "", 20, 21), "A8"),
        (lines("厚度(mm)", 15, 16, 18, 17, 20, 18, 17.33, 1.75), "A8"),  # a deviation follows
        (lines("部位,厚度(mm)", "A,15.2", ",17.9", ",16.4", ",16.5", "B,18.1", ",15.3", ",19.7", ",17.7"), "B5"),
        (
            lines(
                "部位,厚度(mm)", "W1,15.2", "W1,17.9", "W1,16.4", "W1,16.5", "W2,18.1", "W2,15.3", "W2,19.7", "W2,17.7"
            ),
            "B5",
        ),
        (lines("厚度(mm)", 15.2, 17.9, 16.4, 16.5, 18.1, 15.3, 19.7, 17.7), "A5"),
        (lines("厚度(mm)", 15.21, 17.93, 16.45, 16.53), "A5"),
        (lines("测点1(mm),测点2(mm)", "15.2,18.1", "17.9,15.3", "16.4,19.7", "16.5,17.7"), "A5"),
        (lines("测点1(mm),测点2(mm)", "15,18", "17,15", "16,19", "16.67,"), "A5"),
        (lines("厚度(mm),15.21,17.93,16.45,16.53"), "E1"),
    ],
)
def test_a_mean_with_no_name_is_refused_if_it_stands_out_or_is_too_exact_for_chance(text, cell):
    problem = refusal("layer-thickness", text)
    assert f"cell {cell}:" in problem and "equals the mean" in problem


def test_a_reading_that_may_well_equal_the_mean_is_read_and_pointed_out():
    text = lines("厚度(mm)", 15, 17, 16, 16)
    assert cores(text) == [15, 17, 16, 16]
    assert "A5: “16” equals the mean" in said(text)
    assert said(lines("测点,厚度(mm)", "1,15.21", "2,17.93", "3,16.45", "4,16.53")) == ""


@pytest.mark.parametrize("step", [1, 0.5, 0.1])
def test_long_columns_of_readings_are_not_taken_for_means(step):
    generator = random.Random(1)
    rows = [f"W{row // 5},{round(generator.gauss(17, 1) / step) * step:g}" for row in range(300)]
    assert len(cores(lines("部位,厚度(mm)", *rows))) == 300


@pytest.mark.parametrize("write", [writers.xlsx, lambda rows, _: lines(*(",".join(map(str, row)) for row in rows))])
def test_one_two_three_under_a_merged_heading(write):
    def across(*rows):
        return write(rows, [((0, len(rows[0]) - 3), (0, len(rows[0]) - 1))])

    def values(text):
        return column("characteristic-value", "value", text)

    heading = ["强度(MPa)", "", ""]
    numbered = across(["序号", *heading], [1, 1, 2, 3], [2, 2, 2, 4])
    if isinstance(numbered, str):  # text cannot merge, so nothing heads the later columns
        assert "a column with no heading" in refusal("characteristic-value", numbered)
    else:
        assert values(numbered) == [1, 2, 3, 2, 2, 4]
    assert values(across(["序号", *heading], ["", 1, 2, 3], [1, 2, 2, 4])) == [2, 2, 4]
    assert values(across(heading, [1, 2, 3], [31, 32, 35])) == [31, 32, 35]
    assert values(across(heading, [1, 2, 3], [2.1, 2.4, 1.9])) == pytest.approx([2.1, 2.4, 1.9])
    for doubtful in (
        across(heading, [1, 2, 3], [2, 2, 4]),
        across(["部位", *heading], ["N", 1, 2, 3], ["东", 2, 2, 4]),
    ):
        assert "may number the columns, or hold readings" in refusal("characteristic-value", doubtful)


@pytest.mark.parametrize("box", ["测点数：5", "试件数量,5个", "Number of specimens: 5"])
def test_a_text_file_that_ends_short_of_its_own_count_is_refused(box):
    head = lines(box, "测点,厚度(mm)", "1,15", "2,16", "3,18", "4,19")
    assert "announces 5 readings, but ends after 4" in refusal("layer-thickness", head)
    assert len(cores(head + "5,21\n")) == 5
    assert len(cores(head + "以下空白\n")) == 4


def test_other_signs_of_a_cut_are_pointed_out():
    table = lines("测点,厚度(mm)", "1,15.2", "2,16.4", "3,18.1")
    assert "B5: the file stops at “17”" in said(table + "4,17")
    assert said(table + "4,17\n") == said(table + "4,17.9") == ""
    assert "last page" in said("第1页 共2页\n" + table)
    assert "last page" not in said("第2页 共2页\n" + table)
