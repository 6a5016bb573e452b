"""The short cuts that long tables take give what the plain way would."""

from fractions import Fraction

import pytest

import qa
from importers.columns import rows_where
from qa.checks import get_check
from qa.checks.text import identities
from qa.sheets import FileError, read_readings
from qa.statistics.rounding import each_beside
from qa.statistics.sample import extremes, in_order, mean


def test_fractions_that_are_one_float_are_still_told_apart():
    low, middle, high = (Fraction("1.8") + Fraction(step, 10**30) for step in (-1, 0, 1))
    assert in_order([high, low, middle]) == [low, middle, high]
    assert extremes([middle, high, low, middle]) == (low, high)
    assert mean([Fraction(1, 3), Fraction(1, 7), Fraction(2, 21)]) == Fraction(4, 21)


def test_names_in_one_pass_do_not_run_into_each_other():
    assert identities(["Ｓ 01", "2.0", "0", "007#", "", "1.", "05", "A2.0"]) == [
        "s1",
        "2",
        "0",
        "7",
        "",
        "1.",
        "5",
        "a2.0",
    ]
    assert len(identities(["a\0b", "c"])) == 2
    assert identities([]) == []


@pytest.mark.parametrize("kinds", [3, 1000])
def test_a_word_is_found_in_a_long_column(kinds):
    column = [f"S-{row % kinds}" for row in range(1000)]
    column[7] = column[998] = "mean"
    assert rows_where(column, str.isalpha) == [7, 998]


@pytest.mark.parametrize("slip", ["3300", "0.003"])
def test_one_implausible_figure_among_many_is_named(slip):
    loads = [f"{3 + row / 1000:.4f}" for row in range(400)]
    loads[5], loads[250] = "0", slip  # zero is allowed, and must not vouch for what lies just above it
    data = "\n".join(["load (kN),failure", *(f"{load},interface" for load in loads)]).encode()
    with pytest.raises(FileError, match="A252"):
        read_readings(get_check("pull-off-lab"), {}, data)


def test_rows_and_chart_are_there_when_asked_for():
    readings = [{"load_n": 3200, "failure": failure} for failure in ("substrate", "dolly", "interface")]
    result = qa.evaluate("pull-off-lab", {}, readings)
    assert [row.mark for row in result.rows.values()] == ["good", "unused", "bad"]
    assert [(point.label, point.value) for point in result.charts[0].points] == [("#1", 2), ("#3", 2)]
    assert result == qa.evaluate("pull-off-lab", {}, readings)


def test_only_strengths_next_to_the_limit_get_more_decimals():
    strengths = map(Fraction, ("1.794", "1.7998", "1.8", "1.8002", "1.806", "2.125"))
    assert each_beside(strengths, 2, Fraction("1.8")) == ["1.79", "1.7998", "1.80", "1.8002", "1.81", "2.12"]
    assert each_beside([Fraction("1.806"), Fraction("1.804")], 2, Fraction("1.807")) == ["1.806", "1.80"]
