"""Every route, tried as every role, as a user of another project, and as nobody. One missing from the table fails."""

from uuid import uuid4

from qa.site import accounts, projects
from qa.site.inspections.uploads import upload_readings
from qa.site.inspections.voiding import void_reading
from qa.site.instruments import add_instrument
from qa.site.lots.forming import create_lot
from qa.site.release import attach_certificates
from qa.site.samples import record_sample
from tests.support.programs import LAB_SAMPLES
from tests.support.site import PASSWORD, on_sqlite
from tests.web.routes import gathered
from tests.web.routes.api import ROLES, USERS

PUBLIC = set().union(*gathered("PUBLIC"))
ALLOWED = {endpoint: roles for table in gathered("ALLOWED") for endpoint, roles in table.items()}
ALLOWED["auth.logout"] = USERS  # last, as it ends the session
BODIES = {endpoint: body for table in gathered("BODIES") for endpoint, body in table.items()}


def one_of_everything(site):
    database, manager, project_id = site.database, site.manager, site.project.id
    inspection, failed, member, batch = site.open(), site.open(), site.member(layer_mm=15), site.rope_batch()
    upload_readings(database, manager, inspection, "a.csv", b"thickness_mm\n17")
    tensile = site.open("rope-tensile", {}, batch_id=batch)
    upload_readings(database, manager, tensile, "b.csv", (LAB_SAMPLES / "rope-tensile-gbk.csv").read_bytes())
    attach_certificates(database, manager, batch, [("a.pdf", b"%PDF-1.4")])
    sample = {"sampler": "A", "witness": "B", "taken_at": "2026-03-06 10:00", "seal": "1"}
    return {
        "project_id": project_id,
        "member_id": member,
        "batch_id": batch,
        "sample_id": record_sample(database, manager, batch, sample).id,
        "lot_id": create_lot(database, manager, project_id, {"name": "L", "area_m2": 9, "places": 9}, [member]).id,
        "instrument_id": add_instrument(database, manager, project_id, {"name": "Gauge", "serial": "1"}).id,
        "inspection_id": inspection,
        "reading_id": site.add(inspection, thickness_mm=16),
        "request_id": void_reading(database, manager, failed, site.add(failed, thickness_mm=9), "typo").id,
        "upload_id": site.view(inspection).uploads[0].id,
        "user_id": site.users["viewer"].id,
        **{"nonconformity_id": 1, "document_id": 1, "index": 0, "kind": "frp", "register": "nonconformities"},
    }


@on_sqlite
def test_every_route_as_every_role(site, app, visit):
    assert {rule.endpoint for rule in app.url_map.iter_rules()} == PUBLIC | ALLOWED.keys()
    ids = one_of_everything(site)
    for more_ids in gathered("more_ids"):
        ids |= more_ids(site, ids)
    elsewhere = projects.create_project(site.database, site.users["outsider"], {"code": "P2", "name": "Another"})
    for role in ROLES:
        projects.grant_role(site.database, site.users["outsider"], elsewhere.id, {"name": "outsider", "role": role})

    for name in (*USERS, None):
        visitor, before = visit(name), None
        for endpoint, allowed in ALLOWED.items():
            [rule] = app.url_map.iter_rules(endpoint)
            path = rule.build({each: ids[each] for each in rule.arguments})[1]
            for method in rule.methods - {"HEAD", "OPTIONS"}:
                before = None if name in allowed else before or site.row_counts()
                if endpoint.startswith("api."):
                    response = visitor.api(method, path.removeprefix("/api/v1"), BODIES.get(endpoint))
                else:
                    response = visitor.get(path) if method == "GET" else visitor.post(path)
                if name in allowed:
                    expected = {200, 201, 202, 302, 409, 422}
                elif name is None:
                    expected = {401} if endpoint.startswith("api.") else {302}
                    assert response.status_code == 401 or response.location.startswith("/login")
                else:
                    expected = {404} if name == "outsider" else {403}
                assert response.status_code in expected, (name, method, path)
                assert before in (None, site.row_counts())


def test_a_new_route_is_closed_until_marked_public(app, visit):
    app.add_url_rule("/new", "new", lambda: "secret")
    assert visit().get("/new").location.startswith("/login")


def test_a_form_without_its_csrf_token_is_refused(site, visit):
    inspection, visitor = site.open(), visit("inspector")
    assert (
        visitor.client.post(f"/inspections/{inspection}/readings/{uuid4()}", data={"thickness_mm": 16}).status_code
        == 400
    )
    assert site.view(inspection).readings == []


def test_the_api_takes_no_cookie_and_no_wrong_token(site, visit):
    client = visit("manager").client
    for headers in ({}, {"Authorization": "Bearer sqa_wrong"}, {"Authorization": "Basic bWFuYWdlcjp4"}):
        response = client.get("/api/v1/projects", headers=headers)
        assert (response.status_code, response.headers["WWW-Authenticate"]) == (401, "Bearer")


def test_logging_in(site, visit):
    visitor = visit()
    for name, password in (("manager", "wrong password"), ("nobody", PASSWORD), ("a\x00b", "")):
        assert "name or the password is wrong" in visitor.post("/login", name=name, password=password).text
    assert visitor.post("/login?next=//elsewhere.example", name="Manager", password=PASSWORD).location == "/"
    assert visit().post("/login?next=/projects/1", name="lab", password=PASSWORD).location == "/projects/1"


def test_a_new_password_ends_old_sessions(site, visit):
    visitor = visit("lab")
    accounts.set_password(site.database, "lab", "another password")
    assert visitor.get("/").status_code == 302


def test_the_first_start_guides_to_an_administrator_with_the_servers_code(app, database, visit):
    from qa.web.auth import setup_path

    visitor, code = visit(), setup_path(app).partition("=")[2]
    assert visitor.client.get("/", follow_redirects=True).request.path == "/setup"
    form = {"name": "admin", "password": PASSWORD, "again": PASSWORD}
    assert visitor.post("/setup", code="guess", **form).status_code == 422
    assert visitor.post("/setup", code=code, **form | {"password": "short", "again": "short"}).status_code == 422
    assert not accounts.has_administrator(database)
    assert visitor.post("/setup", code=code, **form).location == "/projects/new"
    assert visit().post("/setup", code=code, **form | {"name": "second"}).location == "/login"
    assert accounts.user_with_password(database, "second", PASSWORD) is None
