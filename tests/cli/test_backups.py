"""Backing up while people work, and restoring into either database."""

import sqlite3
import threading
from contextlib import closing

from click.testing import CliRunner
from sqlalchemy import select

from qa.cli import siteqa
from qa.records.signing.verifying import verify_pdf
from qa.site import accounts, people
from qa.site.database import Database
from qa.site.installation import sqlite_url
from qa.site.schema import METADATA
from qa.site.tablets.photos import add_photo
from tests.conftest import new_postgres_database
from tests.site.works import Works, photo
from tests.support.signing import signed
from tests.support.site import on_sqlite


def run(url, *arguments):
    return CliRunner().invoke(siteqa, list(map(str, arguments)), env={"SITEQA_DATABASE_URL": url})


def contents(database):
    with database.read() as session:
        return {
            name: session.execute(select(each).order_by(*each.primary_key)).all()
            for name, each in METADATA.tables.items()
        }


def test_a_backup_restores_whole_into_the_other_database(site, database_url, postgres_url, tmp_path):
    inspection = site.open()
    first, *_ = site.cores(inspection, 16, "１７。５", 16.123456789012345, 18, 19)
    add_photo(site.database, site.manager, inspection, first, photo()[1])
    Works(site).void(inspection, first, {"thickness_mm": 17})
    record, token = signed(site, "inspection-report", inspection), accounts.issue_token(site.database, "lab")
    people.disable_user(site.database, site.users["outsider"], "viewer")  # a row that names a later one

    assert run(database_url, "backup", tmp_path / "a.siteqa").exit_code == 0
    assert (tmp_path / "a.siteqa").stat().st_mode & 0o077 == 0
    other_url = new_postgres_database(postgres_url) if site.database.file else sqlite_url(tmp_path / "other")
    assert run(other_url, "restore", tmp_path / "a.siteqa").exit_code == 0
    with closing(Database(other_url)) as other:
        assert contents(other) == contents(site.database)
        assert accounts.user_with_token(other, token).name == "lab"
        assert verify_pdf(other, record.pdf).state == "genuine"
        site.database, original = other, site.database
        signed(site, "inspection-report", Works(site).thin(params={"system": "ecc", "design_mm": 15, "places": 9}))
        assert "Intact" in run(other_url, "verify").output

    before = contents(original)
    again = run(database_url, "restore", tmp_path / "a.siteqa")
    assert (again.exit_code, "never overwrites" in again.output, contents(original)) == (2, True, before)


def test_a_backup_taken_while_people_work_is_of_one_moment(site, database_url, tmp_path):
    inspection, done = site.open(), threading.Event()

    def work():
        while not done.is_set():
            site.cores(inspection, 16)

    (worker := threading.Thread(target=work)).start()
    try:
        assert run(database_url, "backup", tmp_path / "a.siteqa").exit_code == 0
    finally:
        done.set()
        worker.join()
    assert run(restored := sqlite_url(tmp_path / "other"), "restore", tmp_path / "a.siteqa").exit_code == 0
    assert "Intact" in run(restored, "verify").output


@on_sqlite
def test_what_is_refused(site, database_url, tmp_path):
    empty, good = sqlite_url(tmp_path / "empty"), tmp_path / "a.siteqa"
    run(database_url, "backup", good)
    (tmp_path / "cut").write_bytes(good.read_bytes()[:20_000])
    (tmp_path / "text").write_text("no backup")
    (tmp_path / "newer").write_bytes(good.read_bytes())
    with closing(sqlite3.connect(tmp_path / "newer")) as newer, newer:
        newer.execute("UPDATE alembic_version SET version_num = '9999'")
    for url, command, path, why in (
        (database_url, "backup", good, "overwrites nothing"),
        (database_url, "backup", tmp_path / "absent" / "a", "cannot back up"),
        (empty, "backup", tmp_path / "b", "is empty"),
        (empty, "restore", tmp_path / "cut", "not a whole SiteQA backup"),
        (empty, "restore", tmp_path / "text", "not a whole SiteQA backup"),
        (empty, "restore", tmp_path / "newer", "from a newer SiteQA"),
    ):
        refused = run(url, command, path)
        assert (refused.exit_code, why in refused.output) == (2, True), refused.output
    assert run(empty, "restore", good).exit_code == 0
