"""Every route, tried as every role. A route that is missing from the table fails."""

from uuid import uuid4

from qa.site import accounts
from qa.site.inspections.uploads import upload_readings
from tests.support.site import ECC, PASSWORD

ROLES = {"manager", "inspector", "lab", "supervisor", "designer", "viewer"}
USERS = ROLES | {"outsider"}  # an administrator with no role in the project
RECORDERS, DESIGNERS, ADMINISTRATORS = {"manager", "inspector", "lab"}, {"manager", "designer"}, {"manager", "outsider"}
PUBLIC = {
    "static",
    "healthz",
    "auth.login",
    "auth.setup",
    "language.switch",
    "api-docs.openapi_json",
    "swagger_ui.show",
}
ALLOWED = {
    "projects.index": USERS,
    "rules.index": USERS,
    "rules.show": USERS,
    "projects.create": ADMINISTRATORS,
    "projects.show": ROLES,
    "projects.edit": {"manager"},
    "projects.team": {"manager"},
    "members.create": DESIGNERS,
    "members.show": ROLES,
    "members.revise": DESIGNERS,
    "batches.create": RECORDERS,
    "batches.show": ROLES,
    "inspections.create": RECORDERS,
    "inspections.amend": RECORDERS,
    "inspections.record": ROLES,
    "inspections.chart": ROLES,
    "readings.show": ROLES,
    "readings.add": RECORDERS,
    "readings.upload": RECORDERS,
    "readings.void": RECORDERS,
    "readings.original": ROLES,
    "api.list_checks": USERS,
    "api.list_projects": USERS,
    "api.create_project": ADMINISTRATORS,
    "api.list_inspections": ROLES,
    "api.open_inspection": RECORDERS,
    "api.get_inspection": ROLES,
    "api.put_reading": RECORDERS,
    "api.void_reading": RECORDERS,
    "api.get_record": ROLES,
    "auth.logout": USERS,  # last, as it ends the session
}
BODIES = {
    "api.create_project": {"code": "P1", "name": "Taken"},
    "api.open_inspection": {"kind": "layer-thickness", "params": ECC},
    "api.put_reading": {"values": {"thickness_mm": 16}},
    "api.void_reading": {"reason": " "},
}


def test_every_route_as_every_role(site, app, visit):
    assert {rule.endpoint for rule in app.url_map.iter_rules()} == PUBLIC | ALLOWED.keys()
    inspection = site.open()
    upload_readings(site.database, site.manager, inspection, "a.csv", b"thickness_mm\n17")
    ids = {
        "project_id": site.project.id,
        "member_id": site.member(layer_mm=15),
        "batch_id": site.rope_batch(),
        "index": 0,
        "kind": "frp",
    }
    ids |= {
        "inspection_id": inspection,
        "reading_id": site.add(inspection, thickness_mm=16),
        "upload_id": site.view(inspection).uploads[0].id,
    }

    for name in (*USERS, None):
        visitor = visit(name)
        for endpoint, allowed in ALLOWED.items():
            [rule] = app.url_map.iter_rules(endpoint)
            path = rule.build({each: ids[each] for each in rule.arguments})[1]
            for method in rule.methods - {"HEAD", "OPTIONS"}:
                before = None if name in allowed else site.row_counts()
                if endpoint.startswith("api."):
                    response = visitor.api(method, path.removeprefix("/api/v1"), BODIES.get(endpoint))
                else:
                    response = visitor.get(path) if method == "GET" else visitor.post(path)
                if name in allowed:
                    expected = {200, 201, 302, 409, 422}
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
