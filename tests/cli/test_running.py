import re
import socket

import pytest
from click.testing import CliRunner

from qa.cli import siteqa
from qa.site import accounts, projects
from qa.site.installation import DATABASE_FILE
from qa.site.overview import overview
from qa.site.signing.tables import issued_records
from tests.support.signing import pdfsig
from tests.support.site import PASSWORD, on_postgresql


def run(*arguments, stdin=None):
    return CliRunner().invoke(siteqa, arguments, input=stdin, catch_exceptions=False)


@pytest.fixture
def configured(database, database_url, monkeypatch):
    monkeypatch.setenv("SITEQA_DATABASE_URL", database_url)
    return database


def test_a_user_and_a_token(configured):
    assert run("user", "add", "管理员", "--admin", "--password-stdin", stdin=PASSWORD + "\r\n").exit_code == 0
    assert accounts.user_with_password(configured, "管理员", PASSWORD).is_admin
    assert accounts.user_with_token(configured, run("token", "管理员").stdout.removesuffix("\n")).name == "管理员"
    for arguments, stdin, message in (
        (("user", "add", "管理员", "--password-stdin"), PASSWORD, "is taken"),
        (("user", "add", "lab", "--password-stdin"), "short", "8 to 1024"),
        (("user", "add", "lab"), "", "--password-stdin"),
        (("token", "nobody"), "", "there is no user"),
    ):
        outcome = run(*arguments, stdin=stdin)
        assert outcome.exit_code == 2 and message in outcome.stderr


@on_postgresql  # tests/test_installed.py runs it on SQLite
def test_the_demo_shows_a_site_at_work_and_can_be_run_again(configured, tmp_path):
    first, second = (re.search(r"demo-viewer +(\S+)", run("demo", "--no-serve").stdout)[1] for _ in range(2))
    assert accounts.user_with_password(configured, "demo-viewer", first) is None
    viewer = accounts.user_with_password(configured, "demo-viewer", second)
    [project] = projects.list_projects(configured, viewer)
    assert (project.code, project.is_demo) == ("DEMO", True)
    seen = overview(configured, viewer, project.id)
    assert (seen.division("结构加固").accepted, len(seen.failed)) == (2, 2)
    assert any("(retest)" in task.detail.en for task in seen.overdue)
    with configured.read() as session:
        pdfs = [each.pdf for each in issued_records(session, project.id)]
    assert len(pdfs) >= 8
    assert all(pdfsig(pdf, tmp_path) == (["示例质检员", "示例项目管理员", "示例监理"], True) for pdf in pdfs)
    assert run("verify").exit_code == 0  # with every password reset since


def test_the_demo_never_takes_over_a_real_account(configured):
    accounts.add_user(configured, "demo-manager", PASSWORD)
    assert run("demo", "--no-serve").exit_code == 2
    assert accounts.user_with_password(configured, "demo-manager", PASSWORD)


def test_the_demo_has_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.delenv("SITEQA_DATA")
    monkeypatch.setenv("SITEQA_DATABASE_URL", f"sqlite:///{tmp_path}/real.db")
    monkeypatch.setattr("qa.site.installation.user_data_path", lambda name, **_: tmp_path / name)
    monkeypatch.setattr("qa.cli.demo.prepare_demo", lambda database: {})
    assert run("demo", "--no-serve").exit_code == 0
    assert (tmp_path / "siteqa-demo" / DATABASE_FILE).exists() and not (tmp_path / "real.db").exists()


def test_a_bad_database_or_a_busy_port_is_one_clear_line(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        outcome = run("serve", "--port", str(busy.getsockname()[1]))
    assert outcome.exit_code == 2 and "try another --port" in outcome.stderr
    monkeypatch.setenv("SITEQA_DATABASE_URL", "nonsense")
    outcome = run("token", "lab")
    assert outcome.exit_code == 2 and "cannot open the database" in outcome.stderr
