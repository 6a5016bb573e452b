"""A file past the limits, or a database that fails under an import, gets a clear answer and harms nothing."""

import json
import re
import sys
from contextlib import closing
from http.client import HTTPConnection
from io import BytesIO
from pathlib import Path
from urllib.parse import urlsplit

from sqlalchemy import func, select
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from qa.site.accounts import issue_token
from qa.site.imports import committing
from tests.importers.writers import rezipped, xls, xlsx
from tests.support.imports import cores
from tests.support.programs import SITEQA
from tests.support.server import serving
from tests.support.site import on_sqlite

CORES = [["厚度(mm)"], [16], [17], [18]]


def in_sheet(edit):
    return rezipped(xlsx(CORES), lambda name, content: edit(content) if "sheet1" in name else content)


def past_the_limits():
    yield "50 MB", b"1\n" * (25 * 2**20 + 1)
    yield "200,000 rows", cores(*[16] * 201_000).encode()
    yield "far more than a table", in_sheet(lambda content: b" " * 20 * 2**20 + content)
    yield "XFD1048576", in_sheet(lambda content: content.replace(b'r="A3"', b'r="XFD1048576"'))
    stream_names = (name.ljust(17, "\0").encode("utf-16-le") for name in ("Workbook", "EncryptedPackage"))
    yield "password", xls(CORES).replace(*stream_names)
    yield "damaged or incomplete", xlsx(CORES)[:-300]


@on_sqlite
def test_a_running_server_refuses_each_file_past_the_limits_and_goes_on(site, database_url, tmp_path, monkeypatch):
    order, token = json.dumps({"inspection_id": site.open()}), issue_token(site.database, "lab")
    monkeypatch.setenv("SITEQA_DATABASE_URL", str(database_url))
    with serving([*SITEQA, "serve"], tmp_path / "data") as (address, printed_until):

        def send(content):
            boundary, body = encode_multipart({"order": order, "files": FileStorage(BytesIO(content), "lab.xlsx")})
            headers = {"Authorization": f"Bearer {token}", "Content-Type": f"multipart/form-data; boundary={boundary}"}
            with closing(HTTPConnection("127.0.0.1", urlsplit(address).port)) as connection:
                connection.request("POST", f"/api/v1/projects/{site.project.id}/imports", body, headers)
                reply = connection.getresponse()
                return reply.status, reply.read().decode()

        for cause, content in past_the_limits():
            status, text = send(content)
            assert status in (413, 422) and cause in text, (cause, text)
        assert [site.row_counts()[table] for table in ("readings", "uploads", "attachments")] == [0, 0, 0]
        assert send(xlsx(CORES))[0] == 201
        if sys.platform == "linux":
            facts = Path(f"/proc/{printed_until.process.pid}/status").read_text()
            assert int(re.search(r"VmHWM:\s*(\d+) kB", facts)[1]) < 2**20
    assert site.row_counts()["readings"] == 3


def test_a_database_that_fails_under_the_bulk_insert_is_an_outage(site, visit, monkeypatch):
    lab, insert_many = visit("lab"), committing.insert_many
    path = f"/projects/{site.project.id}/imports"
    body = {"order": {"inspection_id": site.open()}, "pasted": cores(*[16] * 250)}
    is_sqlite = site.database.writer.dialect.name == "sqlite"

    def failing(act, *arguments, **columns):
        act.session.flush()
        driver = act.session.connection().connection.driver_connection
        if is_sqlite:
            driver.execute("PRAGMA max_page_count = 1")  # no more pages than it has
        else:
            with site.database.read() as session:
                session.execute(select(func.pg_terminate_backend(driver.info.backend_pid, 10_000)))
        try:
            insert_many(act, *arguments, **columns)
        finally:
            if is_sqlite:
                driver.execute("PRAGMA max_page_count = 1000000")

    with monkeypatch.context() as patch:
        patch.setattr(committing, "insert_many", failing)
        assert lab.api("POST", path, body).status_code == (507 if is_sqlite else 503)
    assert [site.row_counts()[table] for table in ("readings", "uploads")] == [0, 0]
    assert lab.api("POST", path, body).json["summary"]["added"] == 250
