import json

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook

from qa.cli import siteqa
from tests.support.curves import export, rope_test, strain_at


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(siteqa, line.split(), catch_exceptions=False)


def test_curve_prints_its_figures_and_asks_for_what_is_open(run, tmp_path):
    (tmp_path / "a.csv").write_bytes(export(rope_test()))
    found = json.loads(run("curve a.csv --json").stdout)
    assert (found["peak_load_n"], found["strain_60"]) == (9600, pytest.approx(strain_at(5760), rel=1e-4))
    assert "断裂伸长率：2.500%" in run("curve a.csv --lang zh").stdout

    (tmp_path / "b.csv").write_bytes(export(rope_test(), "Load,Extensometer (mm)", lambda t, x, f, e: f"{f},{50 * e}"))
    refused = run("curve b.csv --json")
    assert (refused.exit_code, refused.stdout) == (2, "") and "cell A1" in refused.stderr and "--unit" in refused.stderr
    assert "strain_20" not in json.loads(run("curve b.csv --json --unit load=N").stdout)
    assert json.loads(run("curve b.csv --json --unit load=N --gauge-length 50").stdout)["elongation_pct"] == 2.5
    for line in (
        "curve none.csv",
        "curve b.csv --unit time=s",
        "curve a.csv --column strain=Z",
        "curve a.csv --column load=Z",
    ):
        assert run(line).exit_code == 2


def test_of_several_curves_none_is_taken_unasked(run, tmp_path):
    (tmp_path / "a.csv").write_bytes(export(rope_test(9000)) + export(rope_test(9600)))
    assert "(1) 9000 N, (2) 9600 N" in run("curve a.csv --json").stderr
    assert json.loads(run("curve a.csv --json --specimen 2").stdout)["peak_load_n"] == 9600
    assert [each["peak_load_n"] for each in json.loads(run("curve a.csv --json --all").stdout)] == [9000, 9600]


def test_a_template_is_filled_and_judged_and_never_overwritten(run, tmp_path):
    assert run("template layer-thickness").stdout == "layer-thickness.xlsx\n"
    workbook = load_workbook(tmp_path / "layer-thickness.xlsx")
    workbook.active["A3"], workbook.active["B3"] = "1-2", 9
    workbook.save(tmp_path / "layer-thickness.xlsx")
    assert "exists already" in run("template layer-thickness").stderr
    judged = run("check layer-thickness layer-thickness.xlsx --set system=ecc --set design_mm=15 --set places=60")
    assert judged.exit_code == 1 and "Least thickness: 9 mm" in judged.stdout
