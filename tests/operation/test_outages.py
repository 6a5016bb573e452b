"""What people are told while the database is hung, locked or full, and that work goes on afterwards."""

import re
import sqlite3
from contextlib import closing
from io import BytesIO
from uuid import uuid4

import psycopg
import pytest
from click.testing import CliRunner
from sqlalchemy import event, text

from qa.cli import siteqa
from qa.site.installation import connect, open_database
from qa.web import create_app
from tests.operation.relay import relayed
from tests.support.site import on_postgresql, on_sqlite
from tests.web.conftest import Visitor


def put_reading(visitor, inspection):
    return visitor.api("PUT", f"/inspections/{inspection}/readings/{uuid4()}", {"values": {"thickness_mm": 16}})


def with_pragma(database, pragma):
    database.close()
    event.listen(database.engine, "connect", lambda connection, _: connection.execute(f"PRAGMA {pragma}"))


@on_postgresql
def test_a_hung_database_is_noticed_and_its_return_too(site, database_url, monkeypatch):
    inspection = site.open()
    with relayed(database_url) as (url, flowing), closing(connect(f"{url}?connect_timeout=2")) as database:
        lab = Visitor(create_app(database), site.database, "lab")
        assert lab.get("/healthz").status_code == 200
        with monkeypatch.context() as impatient:
            for module in ("qa.site.timeouts", "qa.web.health"):
                impatient.setattr(f"{module}.ANSWER_WITHIN_S", 0.2)
            flowing.clear()
            health = lab.get("/healthz")
            assert (health.status_code, health.json) == (503, {"status": "the database does not answer"})
            page = lab.post(f"/inspections/{inspection}/readings/{uuid4()}", thickness_mm="16.5")
            assert (page.status_code, page.headers["Retry-After"]) == (503, "10")
            assert "The database does not answer. Nothing was saved." in page.text
        flowing.set()
        kept = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page.text))
        assert lab.client.post(page.request.path, data=kept).status_code == 302
        assert [each.values for each in site.view(inspection).readings] == [{"thickness_mm": "16.5"}]
        assert 200 in [lab.get("/healthz").status_code for _ in range(2)]  # the first may join the hung question


def test_a_writer_that_waits_too_long_for_the_lock_is_told_so(site, database_url):
    inspection = site.open()
    with closing(connect(database_url + ("" if site.database.file else "?options=-c lock_timeout%3D50"))) as database:
        if database.file:
            with_pragma(database, "busy_timeout = 50")
        lab = Visitor(create_app(database), site.database, "lab")
        with site.database.writer.begin() as holder:
            holder.execute(text("SELECT 1" if database.file else f"SELECT pg_advisory_xact_lock({site.project.id})"))
            refused = put_reading(lab, inspection)
            assert refused.status_code == 503 and "locked by other work. Nothing was saved." in refused.json["message"]
            assert lab.get(f"/inspections/{inspection}").status_code == 200
            with closing(open_database(database_url)) as another:  # a server starts meanwhile
                assert create_app(another).test_client().get("/healthz").status_code == 200
        assert put_reading(lab, inspection).status_code == 201


def test_once_a_commit_is_tried_nobody_is_told_that_nothing_was_saved(site, app, visit, monkeypatch):
    inspection, lab, dialect = site.open(), visit("lab"), site.database.engine.dialect

    def commit_and_lose_the_reply(connection):
        connection.commit()
        raise dialect.loaded_dbapi.OperationalError("the connection is lost")

    app.testing = False
    with monkeypatch.context() as patched:
        patched.setattr(dialect, "do_commit", commit_and_lose_the_reply)
        replies = (
            put_reading(lab, inspection),
            lab.post(f"/inspections/{inspection}/readings/{uuid4()}", thickness_mm=17),
        )
    assert len(site.view(inspection).readings) == 2
    for reply in replies:
        assert reply.status_code >= 500 and "Check whether your entry was saved" in reply.text
        assert "Nothing was saved" not in reply.text and "Send it again" not in reply.text


@on_sqlite
def test_a_full_database_and_a_lost_file(site, visit):
    lab, batch = visit("lab"), site.rope_batch()
    with_pragma(site.database, "max_page_count = 1")  # which is as many as it has
    sent = {"files": (BytesIO(b"%PDF-" + bytes(10**6)), "a.pdf"), "csrf_token": lab.csrf}
    page = lab.client.post(f"/batches/{batch}/certificates?lang=zh", data=sent)
    assert (
        page.status_code == 507 and "磁盘已满或无法写入。本次内容未保存。" in page.text and page.headers["Retry-After"]
    )
    assert lab.get("/healthz").status_code == 200  # it can still be read
    with closing(sqlite3.connect(site.database.file)) as other, other:
        other.execute("UPDATE alembic_version SET version_num = '9999'")
    assert lab.get("/healthz").json == {"status": "the database is of another release"}
    site.database.file.unlink()
    assert lab.get("/healthz").status_code == 503


@pytest.mark.parametrize(
    "url",
    ["postgresql://me:hunter2/db", "postgresql://me:a@hunter2@127.0.0.1/db", "me:hunter2", "mysql://me:hunter2@/db"],
)
def test_a_mistyped_url_is_one_line_without_its_password(url, tmp_path):
    for command in (["verify"], ["backup", str(tmp_path / "a")]):
        said = CliRunner().invoke(siteqa, command, env={"SITEQA_DATABASE_URL": url}, catch_exceptions=False)
        assert (said.exit_code, said.output.count("\n")) == (2, 1)
        assert "expected postgresql://" in said.output and "hunter2" not in said.output


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_a_database_that_cannot_hold_chinese_is_refused_at_once(postgres_url, encoding):
    name = f"test_{uuid4().hex}"
    with psycopg.connect(f"{postgres_url}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} ENCODING '{encoding}' TEMPLATE template0")
    settings = {"SITEQA_DATABASE_URL": f"{postgres_url}/{name}"}
    said = CliRunner().invoke(siteqa, ["verify"], env=settings, catch_exceptions=False)
    assert (said.exit_code, said.output.count("\n")) == (2, 1) and f"its encoding is {encoding}" in said.output


@on_postgresql
def test_a_command_that_loses_the_database_blames_no_data(site, database_url, monkeypatch):
    def lose_it(session):
        session.execute(text("SELECT pg_terminate_backend(pg_backend_pid())"))

    monkeypatch.setattr("qa.records.signing.verifying.replay", lose_it)
    said = CliRunner().invoke(siteqa, ["verify"], env={"SITEQA_DATABASE_URL": database_url}, catch_exceptions=False)
    assert (said.exit_code, said.output.count("\n")) == (2, 1) and "does not answer" in said.output
