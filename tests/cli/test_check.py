import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from qa.checks import all_checks
from qa.cli import siteqa
from tests.support.pdf import text_of
from tests.support.programs import LAB_SAMPLES, SITEQA, public_sample


def run(*arguments):
    return CliRunner().invoke(siteqa, list(map(str, arguments)), catch_exceptions=False)


def settings(text):
    return [part for pair in text.split() for part in ("--set", pair)]


@pytest.mark.parametrize(
    ("name", "kind", "params", "expected"),
    [
        ("pull-off.csv", "pull-off-lab", "", {"ZL-01": 2.0125, "ZL-02": 2.00625}),
        ("pull-off-form.xlsx", "pull-off-lab", "", {"ZL-01": 2.0125, "ZL-02": 2.00625}),
        (
            "rope-tensile-gbk.csv",
            "rope-tensile",
            "steel=galvanised grade_mpa=1650 diameter_mm=3",
            {"n_valid": 9, "characteristic_mpa": 1740.254, "modulus_mpa": 147222},
        ),
        (
            "tensioning.csv",
            "rope-tensioning",
            "grade_mpa=1650 diameter_mm=3 control_stress_mpa=900 target_elongation_mm=38.3 rope_count=4",
            {"ropes": 4, "ropes_out": 0},
        ),
        (
            "thickness-wide.xlsx",
            "layer-thickness",
            "system=ecc design_mm=15 places=60",
            {"n": 12, "conforming_pct": 91.6667},
        ),
    ],
)
def test_lab_samples(name, kind, params, expected, tmp_path):
    outcome = run("check", kind, LAB_SAMPLES / name, *settings(params), "--json", "--pdf", tmp_path / "r.pdf")
    result = json.loads(outcome.stdout)
    found = result["values"] | {group: each["values"]["estimate_mpa"] for group, each in result["groups"].items()}
    assert (outcome.exit_code, result["verdict"]) == (0, "pass")
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-5)
    assert "检验结论合格" in text_of((tmp_path / "r.pdf").read_bytes())
    assert not (tmp_path / "data").exists(), "it needs no database"


@pytest.mark.parametrize(
    ("sheet", "heading", "expected"),
    [
        ("FRP_UHPC_Beam", "Bond strength", {"n": 106, "mean": 16.39623, "sd": 5.39518, "characteristic": 6.93252}),
        ("FRP_SWSSC", "Bond strength (MPa)", {"n": 292, "characteristic": 4.56978}),
    ],
)
def test_the_public_bond_database(sheet, heading, expected, tmp_path):
    options = [
        "--set",
        "confidence=0.75",
        "--sheet",
        sheet,
        "--column",
        f"value={heading}",
        "--json",
        "--pdf",
        tmp_path / "r.pdf",
    ]
    outcome = run("check", "characteristic-value", public_sample("bond_pullout_db.xlsx"), *options)
    values = json.loads(outcome.stdout)["values"]
    assert outcome.exit_code == 1, "with no required value there is no pass"
    assert {name: values[name] for name in expected} == pytest.approx(expected, rel=1e-5)
    assert "以下空白" in text_of((tmp_path / "r.pdf").read_bytes())


def test_a_failure_exits_with_one_and_shows_its_working():
    outcome = run("check", "pull-off-lab", LAB_SAMPLES / "pull-off.csv", "--set", "required_mpa=2.01")
    assert outcome.exit_code == 1
    assert "(1.906 + 1.988 + 2.125) / 3 = 2.006 MPa; required: ≥ 2.01 MPa (GB 50702-2011 B.7.1)" in outcome.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["pull-of", "good.csv"], "there is no check “pull-of”"),
        (["pull-off-lab", "absent.csv"], "cannot read absent.csv"),
        (["pull-off-lab", "."], "cannot read ."),
        (["pull-off-lab", "good.csv", "--set", "required_mpa"], "NAME=VALUE"),
        (["pull-off-lab", "good.csv", "--set", "required=2"], "“required” is unknown"),
        (["pull-off-lab", "good.csv", "--column", "force=P"], "there is no column “force”"),
        (["pull-off-lab", "good.csv", "--pdf", "absent/r.pdf"], "cannot write"),
        (["pull-off-lab", "good.csv", "--pdf", "good.csv"], "overwrite"),
        (
            ["pull-off-lab", "bad.csv", "--pdf", "r.pdf"],
            "row 3, cell B3, Failure mode (failure): “内聚破坏” is ambiguous",
        ),
        (["pull-off-lab", "bad.csv", "--lang", "zh"], "第 3 行，单元格 B3，破坏形式"),
        (["layer-thickness", "good.csv", *settings("system=ecc design_mm=15 places=5")], "see --sheet, --column"),
    ],
)
def test_bad_input_exits_with_two_and_one_line(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "good.csv").write_text("load_n,failure\n3300,substrate\n")
    (tmp_path / "bad.csv").write_text("load_n,failure\n3300,substrate\n3300,内聚破坏\n", encoding="utf-8")
    outcome = run("check", *arguments)
    assert (outcome.exit_code, outcome.stdout, outcome.stderr.count("\n")) == (2, "", 1)
    assert message in outcome.stderr
    assert not (tmp_path / "r.pdf").exists()


def test_checks_lists_every_kind():
    assert [each["kind"] for each in json.loads(run("checks", "--json").stdout)] == list(all_checks())
    assert "stainless | galvanised" in run("checks", "rope-tensile").stdout


def test_output_is_utf8_under_any_locale():
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert (
        "面层厚度"
        in subprocess.run([*SITEQA, "checks"], env=environment, capture_output=True, check=True).stdout.decode()
    )


def test_a_plain_check_loads_no_heavy_library():
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "qa.cli",
        "check",
        "pull-off-lab",
        LAB_SAMPLES / "pull-off.csv",
    ]
    unneeded = ("flask", "sqlalchemy", "scipy", "reportlab", "qa.sheets.curves", "qa.checks.limits")
    imports = subprocess.run(command, capture_output=True, check=True).stderr.decode()
    assert [name for name in unneeded if f" {name}\n" in imports] == []


def test_a_long_result_is_the_same_json(tmp_path):
    readings = [{"group": f"G{row}", "load_n": str(3000 + row), "failure": "substrate"} for row in range(550)]
    lines = ["group,load_n,failure", *(",".join(each.values()) for each in readings)]
    (path := tmp_path / "long.csv").write_text("\n".join(lines))
    printed = run("check", "pull-off-lab", path, "--json").stdout
    assert printed.count("\n") == 1
    assert json.loads(printed) == all_checks()["pull-off-lab"].evaluate({}, readings).to_dict()
