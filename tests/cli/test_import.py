import json

from click.testing import CliRunner

from qa.cli import siteqa
from qa.cli.demo.lab_file import import_lab_file
from qa.site.imports.viewing import view_import
from tests.support.imports import cores, ropes
from tests.support.site import on_sqlite


def run(*arguments, user="lab", stdin=None):
    arguments = ["import", "P1", "--user", user, *map(str, arguments)]
    return CliRunner().invoke(siteqa, arguments, input=stdin, catch_exceptions=False)


@on_sqlite
def test_preview_import_repeat_and_withdraw(site, tmp_path):
    site.rope_batch(number="B-1")
    (file := tmp_path / "试验.csv").write_text(ropes({"B-1": 9.5, "B-9": 9.5}), encoding="utf-8")
    asked = (file, "--kind", "rope-tensile", "--target", "B-9=skip", "--set", "witness=监理")
    refused, before = run(*asked[:3], "--preview"), site.row_counts()
    assert refused.exit_code == 2 and "“B-9” is no batch" in refused.stderr
    assert "B-1: Pass, 10 new" in run(*asked, "--preview").stdout and site.row_counts() == before

    assert run(*asked).stdout.endswith("Import 1 added 10 readings.\n")
    assert site.view(1).inspection.witness == "监理"
    assert json.loads(run(*asked, "--json").stdout)["summary"]["repeated"] == 10
    assert run("--withdraw", 1).exit_code == 2
    assert run("--withdraw", 1, "--reason", "传错").stdout == "The import is withdrawn.\n"

    inspection = site.open()
    assert run("-", "--into", "p1-0002", stdin=cores(16, 17)).exit_code == 0
    assert len(site.view(inspection).readings) == 2
    for bad in (run(*asked, user="viewer"), run(*asked, user="nobody"), run(file, "--into", "P2-1"), run(file)):
        assert bad.exit_code == 2 and bad.stderr.startswith("siteqa: ")


@on_sqlite
def test_the_demos_workbook_passes_two_batches(site):
    import_lab_file(site.database, site.users, site.project)
    fed = view_import(site.database, site.manager, 1).inspections.values()
    assert [(each.batch.number, each.verdict) for each in fed] == [("GS-2702", "pass"), ("GS-2703", "pass")]
