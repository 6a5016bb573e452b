"""The site's daily work, over HTTP."""

import io
import json
import re
from uuid import uuid4

import pytest
from PIL import Image

from tests.support.site import DELIVERY, ECC, ROPE
from tests.web.routes import gathered
from tests.web.routes.api import ALLOWED, BODIES

PDF = b"%PDF-1.4 a certificate"
BATCH = DELIVERY | {"quantity": 4200, "properties": ROPE}
SAMPLE = {"sampler": "张三", "witness": "李四", "taken_at": "2026-03-06 00:30", "seal": "F-1"}
CALIBRATION = {"certificate": "JD-1", "calibrated_on": "2026-01-01", "valid_until": "2199-01-01"}
SPECIMEN = {"breaking_load_n": 9500, "modulus_mpa": 147000, "elongation_pct": 2.4, "break_distance_mm": 140}
FILLING = {"crack_mm": 1, "live_crack": False, "surface_clean": True, "groove_depth_mm": 20, "groove_width_mm": 25}


def picture():
    Image.new("RGB", (8, 8)).save(content := io.BytesIO(), "PNG")
    return content.getvalue()


class Client:
    """Each call asserts its status, and gives the reply's JSON."""

    def __init__(self, visitor):
        self.visitor = visitor

    def send(self, method, path, status, **request):
        response = self.visitor.client.open(f"/api/v1{path}", method=method, headers=self.visitor.bearer, **request)
        assert response.status_code == status, (method, path, response.json)
        return response.json

    def get(self, path, status=200):
        return self.send("GET", path, status)

    def post(self, path, body=None, status=200):
        return self.send("POST", path, status, json=body)

    def put(self, path, body, status=200):
        return self.send("PUT", path, status, json=body)

    def upload(self, path, content, status=200, **form):
        return self.send("POST", path, status, data=form | {"files": (io.BytesIO(content), "照片.png")})

    def record(self, inspection_id, values):
        return self.put(f"/inspections/{inspection_id}/readings/{uuid4()}", {"values": values}, 201)["id"]


@pytest.fixture
def project(site):
    return f"/projects/{site.project.id}"


@pytest.fixture
def manager(site, visit):
    return Client(visit("manager"))


@pytest.fixture
def supervisor(site, visit):
    return Client(visit("supervisor"))


@pytest.fixture
def ids(site, project, manager):
    """One of each thing, by the name of its URL argument."""
    member_id, batch_id, inspection_id = site.member(layer_mm=15), site.rope_batch(), site.open()
    lot = {"name": "L1", "area_m2": 60, "places": 60, "member_ids": [member_id]}
    reading_id, *_ = site.cores(inspection_id, 2, 16, 16, 16, 16)
    void = manager.post(f"/inspections/{inspection_id}/readings/{reading_id}/void", {"reason": "slip"}, 202)
    return {
        "project_id": site.project.id,
        "member_id": member_id,
        "batch_id": batch_id,
        "lot_id": manager.post(f"{project}/lots", lot, 201)["id"],
        "instrument_id": manager.post(f"{project}/instruments", {"name": "卡尺", "serial": 7}, 201)["id"],
        "inspection_id": inspection_id,
        "reading_id": reading_id,
        "request_id": void["request_id"],
        "nonconformity_id": manager.get(f"{project}/nonconformities")[0]["id"],
        "document_id": manager.upload(f"/batches/{batch_id}/certificates", PDF)[0]["id"],
    }


def route(app, endpoint, ids):
    [rule] = app.url_map.iter_rules(endpoint)
    [method] = rule.methods - {"HEAD", "OPTIONS"}
    return method, rule.build({name: ids[name] for name in rule.arguments})[1].removeprefix("/api/v1")


def test_a_batch_from_delivery_to_release(project, manager, supervisor):
    batch = manager.post(f"{project}/batches", BATCH | {"product": "rope"}, 201)
    path, [item] = f"/batches/{batch['id']}", batch["plan"]
    assert (batch["status"], batch["quantity"], batch["delivered_on"]) == ("quarantined", "4200", "2026-03-05")
    assert (batch["obstacles"][0], batch["obstacles_zh"][0]) == ("the maker's certificate is missing", "缺少合格证编号")
    assert (item["kind"], item["batch_id"], item["member_id"]) == ("rope-tensile", batch["id"], None)
    assert "certificate is missing" in supervisor.post(f"{path}/release", status=409)["message"]

    edit = BATCH | {"certificate": "HG-1", "version": batch["version"]}
    assert manager.put(path, edit)["certificate"] == "HG-1"
    manager.put(path, edit | {"certificate": "HG-2"}, 409)
    [certificate] = manager.upload(f"{path}/certificates", PDF)
    download = supervisor.visitor.api("GET", f"/documents/{certificate['id']}")
    assert (download.data, download.mimetype) == (PDF, "application/pdf")
    sample = supervisor.upload(f"{path}/samples", picture(), 201, **SAMPLE)
    assert (sample["taken_at"], sample["photos"][0]["file_name"]) == ("2026-03-05T16:30:00+00:00", "照片.png")

    test = manager.post(f"{project}/inspections", {"kind": item["kind"], "batch_id": item["batch_id"]}, 201)
    for _ in range(10):
        manager.record(test["id"], SPECIMEN)
    batch = supervisor.get(path)
    assert (batch["obstacles"], batch["samples"], batch["certificates"]) == ([], [sample], [certificate])
    assert (batch["plan"][0]["done"], batch["plan"][0]["due_on"]) == (True, "2026-03-06")
    [task] = supervisor.get(f"{project}/overview")["awaiting"]
    assert (task["subject"], task["id"], task["detail_zh"]) == ("batches", batch["id"], "检验合格，待放行")

    supervisor.post(f"{path}/release", {"version": 1}, 409)
    released = supervisor.post(f"{path}/release", {"version": batch["version"], "note": "同意"})
    assert (released["status"], released["decided_by"], released["decision_note"]) == ("released", "supervisor", "同意")
    assert supervisor.post(f"{path}/reject", {}, 422)["field"] == "note"
    assert supervisor.post(f"{path}/reject", {"note": "rust"})["status"] == "rejected"


def test_a_lot_through_failure_to_acceptance(project, manager, supervisor):
    member = manager.post(f"{project}/members", {"name": "墙 1", "storey": 2, "method": "crack-filling"}, 201)
    formed = {"name": "L1", "member_ids": [member["id"]], "batch_ids": []}
    lot = manager.post(f"{project}/lots", formed, 201)
    path, [item] = f"/lots/{lot['id']}", lot["plan"]
    assert (item["kind"], item["dominant"], item["count"], item["due_on"]) == ("detailing", True, 1, None)
    edit = formed | {"built_on": "2026-03-10", "version": lot["version"]}
    assert manager.put(path, edit)["plan"][0]["due_on"] == "2026-03-10"
    manager.put(path, edit, 409)
    assert [task["id"] for task in manager.get(f"{project}/overview")["overdue"]] == [lot["id"]]

    assert "no photo" in supervisor.post(f"{path}/approve-covering", status=409)["message"]
    photos = manager.upload(f"{path}/photos", picture())
    covered = supervisor.post(f"{path}/approve-covering")
    assert (covered["covered_by"], covered["photos"], covered["covering_obstacles"]) == ("supervisor", photos, [])

    opening = {"kind": item["kind"], "lot_id": lot["id"], "member_id": item["member_id"]}
    failed = manager.post(f"{project}/inspections", opening, 201)
    manager.record(failed["id"], FILLING | {"surface_clean": False})
    [nonconformity] = manager.get(f"/inspections/{failed['id']}")["nonconformities"]
    assert supervisor.get(f"{project}/nonconformities?status=open&q=NC-1") == [nonconformity]
    assert nonconformity["found"] != nonconformity["found_zh"]
    assert "NC-001" in supervisor.post(f"{path}/accept", status=409)["message"]
    close, closing = f"/nonconformities/{nonconformity['id']}/close", {"route": "rework", "note": "重新清理"}
    assert supervisor.post(close, closing, 422)["field"] == "route"
    supervisor.post(close, closing | {"route": "recheck"}, 403)

    again = manager.post(f"{project}/inspections", {"kind": item["kind"], "follows_id": failed["id"]}, 201)
    assert (again["lot_id"], again["follows_id"]) == (lot["id"], failed["id"])
    assert manager.get(f"/inspections/{failed['id']}")["follow_up_ids"] == [again["id"]]
    manager.record(again["id"], FILLING)
    closed = supervisor.post(close, closing)
    assert (closed["status"], closed["closed_by"], closed["evidence_id"]) == ("closed", "supervisor", again["id"])
    assert [each["verdict"] for each in (closed["inspection"], *closed["follow_ups"])] == ["fail", "pass"]

    accepted = supervisor.post(f"{path}/accept")
    assert (accepted["status"], accepted["obstacles"], accepted["plan"][0]["done"]) == ("accepted", [], True)
    assert [each["id"] for each in accepted["plan"][0]["inspections"]] == [failed["id"], again["id"]]
    seen = supervisor.get(f"{project}/overview")
    progress = [{"id": lot["id"], "name": "L1", "items": 1, "items_done": 1, "accepted": True}]
    assert seen["storeys"] == [{"storey": "2", "lots": progress, "members_without_lot": 0, "accepted": True}]
    assert [(each["method"], each["lots"]) for each in seen["divisions"][0]["methods"]] == [("crack-filling", progress)]
    assert [each["decided_by"] for each in manager.get(f"{project}/lots?status=accepted")] == ["supervisor"]
    manager.post(f"{project}/inspections", opening, 409)
    assert supervisor.post(f"{path}/reject", {"note": "cracked again"})["status"] == "rejected"


def test_revisions_draws_and_what_went_where(site, project, manager):
    member_id, batch_id = site.member(), site.rope_batch()
    revisions, first = f"/members/{member_id}/revisions", {"drawing": "S-1", "assumptions": {"layer_mm": 15}}
    assert manager.get(f"/members/{member_id}")["revision"] == 0
    assert manager.post(revisions, first, 201)["stated_by"] == "manager"
    manager.post(revisions, first, 409)
    second = manager.post(revisions, {"drawing": 2, "assumptions": {"layer_mm": "2 cm"}, "replaces": 1}, 201)
    formed = {"name": "L1", "area_m2": "60 m²", "places": 60, "outdoors": True}
    lot = manager.post(f"{project}/lots", formed | {"member_ids": [member_id], "batch_ids": [batch_id]}, 201)
    assert (lot["area_m2"], lot["outdoors"], lot["member_ids"]) == ("60", True, [member_id])
    plan = {item["kind"]: item for item in lot["plan"]}
    assert (plan["flatness"]["dominant"], plan["flatness"]["amount_zh"]) == (False, "5 处")

    draw = manager.post(f"/lots/{lot['id']}/draws", {"kind": "layer-thickness"})
    assert (len(draw["locations"]), draw["drawn_by"]) == (5, "manager")
    assert manager.post(f"/lots/{lot['id']}/draws", {"kind": "layer-thickness"}) == draw
    assert manager.get(f"/lots/{lot['id']}")["draws"] == [draw]

    member, batch = manager.get(f"/members/{member_id}"), manager.get(f"/batches/{batch_id}")
    assert (member["revision"], member["assumptions"], member["revisions"][1]) == (2, {"layer_mm": "2 cm"}, second)
    assert member["lots"] == batch["lots"] == manager.get(f"{project}/lots")
    assert (member["batches"], batch["members"]) == (lot["batches"], lot["members"])
    assert lot["batch_ids"] == [each["id"] for each in member["batches"]] == [batch_id]


def test_a_hold_lasts_until_the_calibration_is_recorded(project, manager):
    instrument = manager.post(f"{project}/instruments", {"name": "卡尺", "serial": 7}, 201)
    path = f"/instruments/{instrument['id']}"
    assert (instrument["serial"], instrument["status"], instrument["valid_until"]) == ("7", "due", None)
    opening = {"kind": "layer-thickness", "params": ECC, "instrument_id": instrument["id"]}
    inspection_id = manager.post(f"{project}/inspections", opening, 201)["id"]
    manager.record(inspection_id, {"thickness_mm": 16})
    held = manager.get(f"/inspections/{inspection_id}")
    assert "out of calibration" in held["hold"] and "不在检定有效期内" in held["hold_zh"]
    assert held["instrument_id"] == held["readings"][0]["instrument_id"] == instrument["id"]

    manager.upload(f"{path}/calibrations", PDF, 201, **CALIBRATION)
    corrected = manager.post(f"{path}/calibrations", CALIBRATION | {"issuer": "计量院"}, 201)
    shown = manager.get(path)
    assert (shown["status"], shown["calibrations"], len(shown["certificates"])) == ("calibrated", [corrected], 1)
    assert manager.get(f"/inspections/{inspection_id}")["hold"] is None
    assert [each["valid_until"] for each in manager.get(f"{project}/instruments?status=calibrated")] == ["2199-01-01"]


def test_a_void_that_would_end_a_failure_awaits_a_supervisor(ids, manager, supervisor):
    path = f"/inspections/{ids['inspection_id']}"
    shown = manager.get(path)
    assert (shown["verdict"], shown["readings"][0]["void"]) == ("fail", None)
    assert [(each["id"], each["status"]) for each in shown["void_requests"]] == [(ids["request_id"], "open")]
    assert supervisor.post(f"/void-requests/{ids['request_id']}/reject", {"note": "no"})["status"] == "rejected"
    supervisor.post(f"/void-requests/{ids['request_id']}/approve", status=409)

    void = {"reason": "20 was typed as 2", "correction": {"thickness_mm": 20}}
    request_id = manager.post(f"{path}/readings/{ids['reading_id']}/void", void, 202)["request_id"]
    approved = supervisor.post(f"/void-requests/{request_id}/approve")
    assert (approved["status"], approved["decided_by"]) == ("approved", "supervisor")
    shown = manager.get(path)
    voided = shown["readings"][0]["void"]
    assert (shown["verdict"], voided["voided_by"], voided["approved_by"]) == ("pass", "manager", "supervisor")
    assert shown["nonconformities"][0]["status"] == "open"


def test_lists_are_searched_filtered_and_paged(site, project, manager):
    walls = [site.member() for _ in range(51)]
    beam = manager.post(f"{project}/members", {"name": "梁 L1", "method": "prestressed-rope"}, 201)["id"]
    inspection_id = site.open()

    def found(query):
        return [each["id"] for each in manager.get(f"{project}/{query}")]

    assert found("members") == [beam, *walls[:1:-1]]
    assert found(f"members?before={walls[2]}") == walls[1::-1]
    assert found("members?q=梁 L1") == found("members?method=prestressed-rope&q=") == [beam]
    assert found("inspections?verdict=incomplete&kind=layer-thickness") == [inspection_id]
    assert found("inspections?verdict=pass") == []
    for query in ("batches?status=lost", "lots?q=%00", "instruments?before=x", "nonconformities?route=1"):
        assert manager.get(f"{project}/{query}", 422)["field"] == re.split("[?=]", query)[1]


def test_bad_input_is_named_and_not_stored(site, app, ids, manager):
    batch = BATCH | {"product": "rope"}
    lot = {"name": "L2", "area_m2": 60, "places": 60, "member_ids": [ids["member_id"]], "batch_ids": []}
    good = {
        "api.add_member": {"name": "W", "storey": "1", "method": "frp"},
        "api.add_revision": {"drawing": "S-2", "assumptions": {}, "replaces": 1},
        "api.log_batch": batch,
        "api.edit_batch": BATCH | {"version": 1},
        "api.record_sample": SAMPLE,
        "api.create_lot": lot | {"outdoors": False, "built_on": "2026-03-10"},
        "api.edit_lot": lot | {"version": 1},
        "api.draw_locations": {"kind": "flatness"},
        "api.add_instrument": {"name": "尺", "serial": "8"},
        "api.record_calibration": CALIBRATION,
        "api.void_reading": {"reason": "slip"},
    }
    before = site.row_counts()
    for endpoint, body in good.items():
        method, path = route(app, endpoint, ids)
        assert manager.send(method, path, 422, json=[body])["field"] is None
        for name in (*body, "misspelt"):
            for bad in ([[]], "a\x00", "\ud800", float("nan"), -(10**40)):
                assert manager.send(method, path, 422, json=body | {name: bad})["field"] == name, (endpoint, bad)

    method, path = route(app, "api.log_batch", ids)
    for change, name in (({"expires_on": "2027-01-01"}, "properties"), ({"rope_grade_mpa": True}, "rope_grade_mpa")):
        assert manager.post(path, batch | {"properties": ROPE | change}, 422)["field"] == name
    for unreadable in ("9" * 5000, "[" * 100_000):
        manager.send(method, path, 400, data=unreadable, content_type="application/json")
    assert site.row_counts() == before


def test_nothing_that_was_sent_is_passed_over(site, ids, manager, supervisor):
    batch, lot, before = f"/batches/{ids['batch_id']}", f"/lots/{ids['lot_id']}", site.row_counts()
    for path in (f"{batch}/certificates", f"{lot}/photos"):
        assert manager.post(path, status=422)["field"] == "files"
        assert manager.upload(path, b"neither a picture nor a PDF", 422)["field"] == "files"
    misnamed = SAMPLE | {"photo": (io.BytesIO(picture()), "a.png")}
    assert manager.send("POST", f"{batch}/samples", 422, data=misnamed)["field"] == "photo"
    assert "application/json" in supervisor.send("POST", f"{lot}/accept", 422, data={"version": 9})["message"]
    assert site.row_counts() == before


@pytest.mark.parametrize("name", ["viewer", "outsider"])
def test_without_the_right_nothing_is_written(site, app, ids, visit, name):
    client = Client(visit(name))
    before = site.row_counts()
    for endpoint, allowed in ALLOWED.items():
        if name not in allowed:
            client.send(*route(app, endpoint, ids), 404 if name == "outsider" else 403, json=BODIES.get(endpoint))
    assert site.row_counts() == before


def test_the_access_tables_bodies_get_past_the_roles_check(app, ids, visit):
    visitors = {name: visit(name) for name in ("manager", "supervisor", "designer")}
    for endpoint, allowed in ALLOWED.items():
        for name in allowed & visitors.keys():
            response = visitors[name].api(*route(app, endpoint, ids), BODIES.get(endpoint))
            assert response.status_code in (200, 201, 409, 422), (name, endpoint)


def test_every_route_is_in_the_reference(app, visit):
    spec = visit().get("/api/v1/openapi.json").json
    rules = [rule for rule in app.url_map.iter_rules() if rule.endpoint.startswith("api.")]
    tabled = {
        endpoint
        for table in gathered("ALLOWED") + gathered("PUBLIC")
        for endpoint in table
        if endpoint.startswith("api.")
    }
    assert sorted(rule.endpoint for rule in rules) == sorted(tabled)
    for rule in rules:
        [method] = rule.methods - {"HEAD", "OPTIONS"}
        operation = spec["paths"][re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", rule.rule)][method.lower()]
        assert method != "DELETE" and operation["summary"]
        assert ("requestBody" in operation) == (method != "GET") or (method == "POST" and rule.endpoint not in ALLOWED)
    referred = set(re.findall(r'"#/components/schemas/([^"]+)"', json.dumps(spec)))
    assert {"rope.properties", "ecc-overlay.assumptions"} <= referred <= spec["components"]["schemas"].keys()
