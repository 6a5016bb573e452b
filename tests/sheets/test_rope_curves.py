"""Curves as readings of the rope tensile test."""

import pytest

from qa import InputError
from qa.checks import get_check
from qa.sheets import FileChoices
from qa.sheets.curves import curve_readings, refuse_curve
from tests.support.curves import HEADINGS, ROPE, export, rope_test, strain_at, ten_files
from tests.support.programs import LAB_SAMPLES

CHECK = get_check("rope-tensile")
TEST = rope_test()


def readings(data, given=None, choices=None, name="S1.csv"):
    return curve_readings(CHECK, CHECK.parse_params(ROPE), name, data, given, choices)


def lacking(reading):
    return [field.name for field in reading.lacking]


def test_ten_curves_pass_only_once_the_breaks_are_placed():
    given = {f"s{number}": {"break_distance_mm": 120} for number in range(1, 11)}
    bare, placed = ([readings(data, each, name=name)[0].values for name, data in ten_files()] for each in ({}, given))
    assert CHECK.evaluate(ROPE, bare).verdict == "incomplete"
    result = CHECK.evaluate(ROPE, placed).to_dict()
    assert result["verdict"] == "pass"
    # Peaks of 9430 to 9700 N in steps of 30, and elongations of 2.32% to 2.50%, less the strain at 200 N.
    assert result["values"]["mean_mpa"] == pytest.approx(9565 / 5.37)
    assert result["values"]["modulus_mpa"] == pytest.approx(150_000, rel=1e-4)
    assert result["values"]["elongation_pct"] == pytest.approx(2.41 - 100 * strain_at(200), abs=0.001)


def test_a_reading_keeps_its_cells_and_a_thin_curve_with_its_peak():
    [reading] = readings(export(rope_test(steps=2000), "试样编号,R7\n断口距锚头,12,cm\n" + HEADINGS))
    assert (reading.values["specimen"], reading.values["break_distance_mm"], lacking(reading)) == ("R7", "120", [])
    assert (reading.cells["strain_20"], reading.cells["elongation_pct"]) == ("D504", "D4004")
    points = reading.drawing["points"]
    assert len(points) < 170 and points[-1] == [pytest.approx(2.475, abs=0.001), 9600]


def test_an_extensometer_taken_off_gives_a_modulus_and_a_curve_with_no_break():
    [reading] = readings(export([[t, x, load, min(strain, 0.012)] for t, x, load, strain in TEST]))
    assert lacking(reading) == ["break_distance_mm", "elongation_pct"] and not reading.drawing["ends_at_break"]


def test_slack_before_the_preload_is_no_elongation():
    slack = [
        [t, x, load, strain + 0.005 * min(load, 150) / 150 if t < 90 else strain + 0.005]
        for t, x, load, strain in rope_test(elongation=0.019)
    ]
    [reading] = readings(export(slack))
    assert float(reading.values["elongation_pct"]) < 1.9 and "preload" in reading.notices[-1].en


@pytest.mark.parametrize("heading", ["Tensile strain (Displacement) (%)", "Deformazione (Estensione) (%)", "应变(%)"])
def test_the_crosshead_gives_neither_modulus_nor_elongation(heading):
    data = export(TEST, f"Displacement (mm),Load (N),{heading}", lambda t, x, f, e: f"{x},{f},{x / 3}")
    [reading] = readings(data)
    assert reading.values == {"specimen": "S1", "breaking_load_n": "9600"} and reading.drawing["axis"] == "travel"
    assert lacking(reading) == ["break_distance_mm", "strain_column", "modulus_mpa", "elongation_pct"]
    [completed] = readings(data, {"S1.csv": {"modulus_mpa": "146 GPa", "elongation_pct": 2.3, "break_distance_mm": 90}})
    assert lacking(completed) == [] and completed.values["modulus_mpa"] == "146 GPa"


def test_a_person_may_vouch_for_a_plain_strain_but_never_for_the_crosshead():
    head = "位移(mm),力(N),应变(%),拉伸应变 (位移) (%)"
    data = export(TEST, head, lambda t, x, f, e: f"{300 * e},{f},{100 * e},{100 * e}")
    found = {column: readings(data, {"S1": {"strain_column": column}})[0].values for column in ("", "A", "c", "D")}
    assert {column: values.get("elongation_pct") for column, values in found.items()} == {
        "": None,
        "A": None,
        "c": "2.475",
        "D": None,
    }


def test_an_extension_waits_for_its_gauge_length_and_a_wrong_unit_is_not_believed():
    data = export(TEST, "力(N),引伸计(mm)", lambda t, x, f, e: f"{f},{50 * e}")
    assert "gauge_length_mm" in lacking(readings(data)[0])
    assert readings(data, {"S1": {"gauge_length_mm": "50"}})[0].values["elongation_pct"] == "2.475"
    [wrong] = readings(export(TEST, "力(N),引伸计(%)", lambda t, x, f, e: f"{f},{e}"))
    assert "strain_20" not in wrong.values and "plausible" in wrong.notices[-1].en


def test_one_test_has_one_fingerprint_in_any_unit():
    in_kn = export(TEST, "力;引伸计\nkN;%", lambda t, x, f, e: f"{f / 1000:.5f};{100 * e}", code="gbk")
    one, same, other = (readings(data)[0].fingerprint for data in (export(TEST), in_kn, export(rope_test(9601))))
    assert one == same != other


def test_refusals_name_the_file():
    spiked = [[t, x, 12_000 if t == 75 else load, strain] for t, x, load, strain in TEST]
    bare = export(TEST, "Time,Travel,Load,Extensometer (%)")
    for data, given, words in (
        (export(spiked), {}, "S1.csv: The load leaps"),
        (export(TEST, HEADINGS.replace("(N)", "(kN)")), {}, "S1.csv, cell C202.*plausible"),
        (export(TEST), {"S1": {"elongation_pct": 3}}, "S1.csv.*the curve gives this"),
        (export(TEST), {"S1": {"breaking_load_n": 9999}}, "S1.csv.*unknown"),
        (bare, {}, "S1.csv, cell C1.*no known unit"),
    ):
        with pytest.raises(InputError, match=words):
            readings(data, given)
    assert readings(bare, choices=FileChoices(units={"breaking_load_n": "N"}))[0].values["breaking_load_n"] == "9600"


def test_a_table_of_specimens_is_no_curve_and_a_curve_is_no_table():
    table = (LAB_SAMPLES / "rope-tensile-gbk.csv").read_bytes()
    assert readings(table) is None and refuse_curve(CHECK, table) is None
    with pytest.raises(InputError, match="machine's curve"):
        refuse_curve(CHECK, export(TEST))


def test_a_labs_own_strength_is_compared_and_never_counted():
    rows = [{"breaking_load_n": 9600, "reported_mpa": 1790}, {"breaking_load_n": 8000, "reported_mpa": 1790}]
    [warning] = [each for each in CHECK.evaluate(ROPE, rows).findings if each.force == "should"]
    assert warning.working.en.endswith("2: 1790 ≠ 1489.8")  # 8000 / 5.37
