"""Backing up while people work, and restoring into either database."""

import errno
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from alembic import command
from alembic.config import Config
from click.testing import CliRunner
from sqlalchemy import select, text

from qa.cli import siteqa
from qa.records.signing.verifying import verify_pdf
from qa.resources import bundled_folder
from qa.site import accounts, backups, people
from qa.site.database import Database
from qa.site.installation import open_database, secret_key, sqlite_url
from qa.site.schema import METADATA
from qa.site.tablets.certificates import authority_for
from qa.site.tablets.photos import add_photo
from qa.web import create_app
from tests.conftest import new_postgres_database
from tests.site.works import Works, photo
from tests.support.signing import signed
from tests.support.site import PASSWORD, on_sqlite
from tests.web.conftest import Visitor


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
    authority, _ = authority_for(site.database, ["siteqa.lan"], [])
    lab = Visitor(create_app(site.database), site.database, "lab")

    assert run(database_url, "backup", tmp_path / "a.siteqa").exit_code == 0
    assert (tmp_path / "a.siteqa").stat().st_mode & 0o077 == 0
    other_url = new_postgres_database(postgres_url) if site.database.file else sqlite_url(tmp_path / "other")
    assert run(other_url, "restore", tmp_path / "a.siteqa").exit_code == 0
    with closing(Database(other_url)) as other:
        assert contents(other) == contents(site.database)
        assert accounts.user_with_token(other, token).name == "lab"
        assert verify_pdf(other, record.pdf).state == "genuine"
        assert authority_for(other, [], [])[0].fingerprint == authority.fingerprint
        lab.client.application = create_app(other)
        assert lab.get("/account").status_code == 200  # with the login from before
        site.database, original = other, site.database
        signed(site, "inspection-report", Works(site).thin(params={"system": "ecc", "design_mm": 15, "places": 9}))
        assert "Intact" in run(other_url, "verify").output

    before = contents(original)
    again = run(database_url, "restore", tmp_path / "a.siteqa")
    assert (again.exit_code, "never overwrites" in again.output, contents(original)) == (2, True, before)


def test_a_backup_taken_while_people_work_is_of_one_moment(site, database_url, tmp_path, monkeypatch):
    inspection, copy_table = site.open(), backups._copy_table
    site.cores(inspection, 16, 17)
    before = contents(site.database)

    def copy_after_more_work(source, target, table):
        if table.name in ("readings", "audit_entries"):
            site.cores(inspection, 9)
        copy_table(source, target, table)

    with monkeypatch.context() as patched, site.database.writer.connect() as unfinished:
        patched.setattr(backups, "_copy_table", copy_after_more_work)  # PostgreSQL is copied table by table
        unfinished.execute(text("UPDATE users SET full_name = 'never committed' WHERE name = 'viewer'"))
        assert run(database_url, "backup", tmp_path / "a.siteqa").exit_code == 0
    assert len(site.view(inspection).readings) == (2 if site.database.file else 4)
    restored = sqlite_url(tmp_path / "other")
    assert run(restored, "restore", tmp_path / "a.siteqa").exit_code == 0
    with closing(Database(restored)) as other:
        assert contents(other) == before


def test_a_restore_that_fails_leaves_nothing_and_can_be_run_again(database_url, tmp_path, monkeypatch):
    with closing(open_database(source_url := sqlite_url(tmp_path / "source"))) as source:
        accounts.add_user(source, "lab", PASSWORD)
        source_key = secret_key(source)
    run(source_url, "backup", tmp_path / "a.siteqa")
    copy_rows = backups._copy_rows

    def copy_until_full(*connections):
        copy_rows(*connections)
        raise OSError(errno.ENOSPC, "No space left on device")

    with closing(Database(database_url)) as target, monkeypatch.context() as patched:
        secret_key(target)  # as a server's first start leaves it
        before = contents(target)
        patched.setattr(backups, "_copy_rows", copy_until_full)
        failed = run(database_url, "restore", tmp_path / "a.siteqa")
        assert (failed.exit_code, "No space" in failed.output, contents(target)) == (2, True, before)
        patched.undo()
        assert run(database_url, "restore", tmp_path / "a.siteqa").exit_code == 0
        assert secret_key(target) == source_key and "Intact" in run(database_url, "verify").output


def test_servers_that_start_together_upgrade_once_and_leave_a_copy_that_restores(tmp_path):
    url, config = sqlite_url(tmp_path / "old"), Config()
    config.set_main_option("script_location", str(bundled_folder("migrations")))
    with closing(Database(url)) as old, old.writer.begin() as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "0001")
        connection.execute(text("INSERT INTO secrets (name, value) VALUES ('session', 'the old key')"))
    with ThreadPoolExecutor(3) as pool:
        for started in pool.map(open_database, [url] * 3):
            started.close()
    [copy] = (tmp_path / "old").glob("*.schema-0001.*.bak")
    unchanged = copy.read_bytes()
    restored = sqlite_url(tmp_path / "other")
    assert run(restored, "restore", copy).exit_code == 0
    with closing(Database(restored)) as other:
        assert (secret_key(other), copy.read_bytes()) == ("the old key", unchanged)


def test_every_command_refuses_a_newer_database_and_leaves_it_alone(database, database_url, tmp_path):
    with database.writer.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    for arguments in (["token", "lab"], ["verify"], ["backup", tmp_path / "a"]):
        refused = run(database_url, *arguments)
        assert (refused.exit_code, refused.output.count("\n")) == (2, 1)
        assert "from a newer SiteQA; upgrade this one" in refused.output
    assert not any(contents(database).values()) and not (tmp_path / "a").exists()


@on_sqlite
def test_a_damaged_database_gives_no_backup_that_seems_good(site, database_url, tmp_path):
    with site.database.read() as session:
        page = session.scalar(text("SELECT rootpage FROM sqlite_master WHERE name = 'projects'"))
        page_bytes = session.scalar(text("PRAGMA page_size"))
    site.database.close()
    with site.database.file.open("rb+") as file:
        file.seek((page - 1) * page_bytes)
        file.write(bytes(page_bytes))
    refused = run(database_url, "backup", tmp_path / "a.siteqa")
    assert refused.exit_code == 2 and "the database is damaged" in refused.output


@on_sqlite
def test_what_is_refused(site, database_url, tmp_path):
    empty, good = sqlite_url(tmp_path / "empty"), tmp_path / "a.siteqa"
    site.open()  # which is only in the log so far
    run(database_url, "backup", good)
    site.open()  # which is still in SQLite's log
    (tmp_path / "cut").write_bytes(good.read_bytes()[:20_000])
    (tmp_path / "text").write_text("no backup")
    (tmp_path / "newer").write_bytes(good.read_bytes())
    with closing(sqlite3.connect(tmp_path / "newer")) as newer, newer:
        newer.execute("UPDATE alembic_version SET version_num = '9999'")
    for url, verb, path, why in (
        (database_url, "backup", good, "overwrites nothing"),
        (database_url, "backup", tmp_path / "absent" / "a", "cannot back up"),
        (empty, "backup", tmp_path / "b", "is empty"),
        (empty, "restore", tmp_path / "cut", "not a whole SiteQA backup"),
        (empty, "restore", tmp_path / "text", "not a whole SiteQA backup"),
        (empty, "restore", site.database.file, "run `siteqa backup` on it first"),
        (empty, "restore", tmp_path / "newer", "from a newer SiteQA"),
    ):
        refused = run(url, verb, path)
        assert (refused.exit_code, why in refused.output) == (2, True), refused.output
    assert run(empty, "restore", good).exit_code == 0
