"""The limits on size and rate that docs/administrator.md states. Those on passwords are in tests/web/test_people.py."""

import json
from io import BytesIO
from uuid import uuid4

from qa.site import login_limits
from qa.site.tables import now
from tests.support.site import PASSWORD, on_sqlite

KB, MB = 2**10, 2**20
FORM = "application/x-www-form-urlencoded"


@on_sqlite
def test_text_is_taken_up_to_its_limit_and_not_a_byte_more(site, visit):
    inspection, lab, stranger = site.open(), visit("lab"), visit()
    reading, as_json = f"/inspections/{inspection}/readings", json.dumps({"values": {"thickness_mm": 16}})
    as_form = f"csrf_token={lab.csrf}&thickness_mm=17&spare="
    login = f"csrf_token={stranger.csrf}&name=lab&password={PASSWORD}&spare="
    for visitor, method, path, content_type, body, most_bytes, taken in (
        (lab, "PUT", f"/api/v1{reading}/{uuid4()}", "application/json", as_json, 4 * MB, 201),
        (lab, "POST", f"{reading}/{uuid4()}", FORM, as_form, 4 * MB, 302),
        (stranger, "POST", "/login", FORM, login, 64 * KB, 302),
    ):
        before, sent = site.row_counts(), {"method": method, "content_type": content_type, "headers": visitor.bearer}
        refused = visitor.client.open(path, data=body.ljust(most_bytes + 1), **sent)
        assert (refused.status_code, site.row_counts()) == (413, before)
        assert "nothing was saved. Files may have 50 MB together, and a form or JSON 4 MB." in refused.text
        assert visitor.client.open(path, data=body.ljust(most_bytes), **sent).status_code == taken


@on_sqlite
def test_files_may_be_larger_than_text_and_too_much_is_refused_unread(site, visit):
    lab, path = visit("lab"), f"/batches/{site.rope_batch()}/certificates"

    def send(size_bytes, more=None, **options):
        form = {"files": (BytesIO(b"%PDF-".ljust(size_bytes)), "a.pdf"), "csrf_token": lab.csrf, **(more or {})}
        return lab.client.post(path, data=form, **options).status_code

    before = site.row_counts()
    assert send(KB, environ_overrides={"CONTENT_LENGTH": str(51 * MB + 1)}) == 413
    assert send(KB, {"spare": ["1"] * 999}) == 413
    assert site.row_counts() == before
    assert send(5 * MB, {"spare": ["1"] * 998}) == 302


@on_sqlite
def test_a_pasted_table_may_be_as_large_as_a_file(site, visit):
    lab, form = visit("lab"), {"pasted": " " * (5 * MB)}
    page = lab.post(f"/inspections/{site.open()}/imports", **form)
    api = lab.client.post("/api/v1/projects/1/imports", data=form, headers=lab.bearer)
    assert (page.status_code, api.status_code) == (422, 422)  # read, and found empty


@on_sqlite
def test_a_stranger_may_verify_300_records_in_15_minutes(site, visit, monkeypatch):
    stranger, lab, path = visit(), visit("lab"), f"/verify/{'0' * 32}"
    use = {"name_digest": "verify", "address": "verify 127.0.0.1", "at": now()}
    with site.database.writer.begin() as connection:
        connection.execute(login_limits.LoginAttempt.__table__.insert(), [use] * 299)
    assert stranger.get(path).status_code == 404
    for refused in (stranger.get(path), stranger.api("GET", path), stranger.post("/verify")):
        assert refused.status_code == 429 and "Too many verifications" in refused.text
        assert 0 < int(refused.headers["Retry-After"]) <= 900

    assert stranger.get("/verify").status_code == 200
    assert lab.get(path).status_code == 404
    assert stranger.client.get(path, environ_base={"REMOTE_ADDR": "192.0.2.1"}).status_code == 404
    assert visit("viewer").get("/").status_code == 200  # the address's logins are counted apart
    monkeypatch.setattr(login_limits, "now", lambda: now() + login_limits.WINDOW)
    assert stranger.get(path).status_code == 404


@on_sqlite
def test_the_setup_code_may_be_tried_20_times(visit):
    stranger = visit()
    statuses = [stranger.post("/setup", code="a slip", name="admin").status_code for _ in range(21)]
    assert statuses == [422] * 20 + [429]
