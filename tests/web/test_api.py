from uuid import uuid4

import pytest

from qa.checks import all_checks
from tests.support.pdf import text_of


def test_from_a_project_to_a_result(site, visit):
    api = visit("manager").api
    project = api("POST", "/projects", {"code": "API", "name": "接口"})
    assert project.status_code == 201
    opened = api("POST", f"/projects/{project.json['id']}/inspections", {"kind": "pull-off-lab", "params": {}})
    assert opened.status_code == 201
    path, sent = f"/inspections/{opened.json['id']}", {}
    for load_n in (3300, 3120, "3.51 kN", 2990, 3240):
        sent[reading_id := str(uuid4())] = {"group": "A", "load_n": load_n, "failure": "substrate"}
        assert api("PUT", f"{path}/readings/{reading_id}", {"values": sent[reading_id]}).status_code == 201
    assert api("PUT", f"{path}/readings/{reading_id}", {"values": sent[reading_id]}).status_code == 200
    assert (
        api("PUT", f"{path}/readings/{reading_id}", {"values": sent[reading_id] | {"load_n": 3241}}).status_code == 409
    )

    shown = api("GET", path).json
    assert {each["id"]: each["values"] for each in shown["readings"]} == sent
    assert shown["result"]["groups"] == {"A": {"verdict": "pass", "values": {"estimate_mpa": 2.0125}}}
    assert [each["verdict"] for each in api("GET", f"/projects/{project.json['id']}/inspections").json] == ["pass"]
    assert "正拉粘结强度" in text_of(api("GET", f"{path}/record.pdf").data)

    assert api("POST", f"{path}/readings/{reading_id}/void", {"reason": "wrong specimen"}).status_code == 200
    shown = api("GET", path).json
    assert (shown["readings"][-1]["void"]["reason"], shown["result"]["missing"]) == (
        "wrong specimen",
        ["Group A: 1 more specimen"],
    )


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"values": {"thickness_mm": "thick"}}, "thickness_mm"),
        ({"values": {"thickness_mm": float("nan")}}, "thickness_mm"),
        ({"values": {"thickness_mm": 16, "location": "a\x00"}}, "location"),
        ({"values": {"thickness_mm": 16, "\ud800": 1}}, " "),
        ({"values": {"thickness_mm": 16}, "device_time": "0001-01-01T00:00:00+08:00"}, "device_time"),
        ({"values": [16]}, "values"),
        ({}, "values"),
        ([], None),
    ],
)
def test_a_bad_reading_is_named_and_not_stored(site, visit, body, field):
    inspection = site.open()
    response = visit("lab").api("PUT", f"/inspections/{inspection}/readings/{uuid4()}", body)
    assert (response.status_code, response.json["field"]) == (422, field)
    assert site.view(inspection).readings == []


def test_other_refusals_are_json_too(site, visit):
    visitor = visit("manager")
    assert visitor.api("GET", f"/inspections/{10**30}").json["code"] == 404
    assert visitor.api("PUT", f"/inspections/{site.open()}/readings/not-a-uuid", {}).json["code"] == 404
    assert visitor.api("POST", f"/projects/{site.project.id}/inspections", {"kind": "x"}).json["field"] == "kind"
    assert visitor.api("POST", "/projects", {"code": "P1", "name": "Again"}).json["field"] == "code"
    assert (
        visitor.client.post("/api/v1/projects", data="{", content_type="application/json", headers=visitor.bearer).json[
            "code"
        ]
        == 400
    )


def test_the_reference_and_the_health_check_need_no_login(visit):
    visitor = visit()
    assert visitor.get("/healthz").json == {"status": "ok"}
    spec = visitor.get("/api/v1/openapi.json").json
    assert "put" in spec["paths"]["/api/v1/inspections/{inspection_id}/readings/{reading_id}"]
    assert {f"{kind}.reading" for kind in all_checks()} <= spec["components"]["schemas"].keys()
    assert "/api/v1/openapi.json" in visitor.get("/api/docs/").text
