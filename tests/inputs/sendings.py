"""A well-formed request for every route of the API and every form, which gets past the checks and does its work."""

import inspect
import io
import json
import re
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, urlencode, urlsplit

from PIL import Image
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart

from tests.inputs.marked_site import MANAGER, PDF
from tests.site import works
from tests.site.as_built import SEGMENT, SHEAR, STOREY
from tests.support.site import DELIVERY, ECC, PASSWORD, ROPE

NEW_ID = "00000000-0000-4000-8000-000000000001"
_LOOKED_FOR = re.compile(r'(?:args\.get\(|args\[|id_arguments?\()"(\w+)"')
_MOMENT = "2026-03-05T14:30:00+08:00"
TABLE = "thickness_mm,location\n17,A"
_NOTE, _REASON, _SIGNING = {"note": "A"}, {"reason": "A"}, {"password": PASSWORD, "comment": "A"}
_READING = {"thickness_mm": 17, "location": "A"}
_CHOICES = {"sheet": None, "columns": {"thickness_mm": "thickness_mm"}, "units": {"thickness_mm": "mm"}, "ignored": []}
_FILLING = works.SAMPLE | works.CERTIFICATE | DELIVERY | ROPE | _NOTE | _REASON
_FILLING |= dict.fromkeys(("code", "name", "label", "serial", "document", "drawing", "comment", "full_name"), "A1")
_FILLING |= {"old": PASSWORD, "password": PASSWORD, "again": PASSWORD, "role": "lab", "method": works.ECC}
_FILLING |= {"thickness_mm": "17", "area_m2": "80", "places": "60", "route": "rework", "kind": "layer-thickness"}
"""For the controls of a form that start blank."""


@dataclass(frozen=True)
class Sending:
    method: str
    path: str
    query: dict = field(default_factory=dict)
    json: object = None
    form: dict | None = None
    files: dict = field(default_factory=dict)
    """By control: a name and the content."""
    content: bytes | None = None

    @property
    def has_password(self):
        """A wrong one is counted, though the request is refused."""
        return "password" in (self.form or self.json or ())

    def send(self, visitor):
        """Encoded here, since the test client would refuse what a careless program sends."""
        is_api, body, media_type = self.path.startswith("/api/"), self.content, None
        headers = visitor.bearer if is_api else {"X-CSRFToken": visitor.csrf}
        if self.files:
            parts = MultiDict({name: _utf8(value).decode(errors="replace") for name, value in self.form.items()})
            for control, (name, content) in self.files.items():
                parts[control] = FileStorage(io.BytesIO(content), _utf8(name).decode(errors="replace"))
            boundary, body = encode_multipart(parts)
            media_type = f"multipart/form-data; boundary={boundary}"
        elif self.form is not None:
            body, media_type = urlencode(self.form, errors="surrogatepass"), "application/x-www-form-urlencoded"
        elif self.json is not None:
            body, media_type = json.dumps(self.json), "application/json"
        query = urlencode({name: each for name, each in self.query.items() if each is not None}, errors="surrogatepass")
        return visitor.client.open(
            self.path, method=self.method, query_string=query, data=body, content_type=media_type, headers=headers
        )


def _utf8(value):
    return value.encode(errors="surrogatepass")


def arguments_of(endpoint, ids):
    """What a route's path is filled with."""
    named = ids | {"kind": "frp", "record_kind": "inspection-report", "subject": "inspection"}
    others = {
        "api.put_reading": {"reading_id": NEW_ID},
        "api.withdraw_import": {"import_id": ids["withdrawable_id"]},
        "api.withdraw_record": {"record_id": ids["returned_id"]},
        "api.reopen_record": {"record_id": ids["signed_id"]},
        "api.list_curves": {"inspection_id": ids["tensile_id"]},
    }
    return named | others.get(endpoint, {})


def _bodies(ids):
    def without(values, *names):
        return {name: value for name, value in values.items() if name not in names}

    batch = DELIVERY | {"expires_on": "2099-01-01", "properties": ROPE}
    lot = works.LOT | {"name": "A", "member_ids": [ids["spare_member_id"]], "batch_ids": [], "outdoors": True}
    opening = {"params": ECC, "instrument_id": ids["instrument_id"]}
    details = {"location": "A", "tested_on": "2026-03-05"}
    order = {"inspection_id": ids["inspection_id"], "choices": _CHOICES, "afresh": True}
    by_member = opening | {"kind": "layer-thickness", "by": "member", "details": details, "targets": {"A": "new"}}
    by_member |= {"choices": {"key": "location", "ignored": ["remark"]}}
    return {
        "create_project": {"code": "A", "name": "A", "time_zone": "Asia/Shanghai"},
        "add_member": {"name": "A", "storey": "1", "method": works.ECC},
        "add_revision": {"drawing": "A", "assumptions": {"layer_mm": 16, "member": "wall"}, "replaces": 1},
        "state_calculation": {"drawing": "A", "kind": "ecc-shear", "params": without(SHEAR, "drawing"), "replaces": 3},
        "withdraw_calculation": _REASON,
        "state_storey_index": {"storey": ids["storey"], "direction": "transverse", "drawing": "A"}
        | {
            "params": without(STOREY, "storey", "direction", "drawing"),
            "segments": [SEGMENT | {"wall": "A"}],
            "replaces": 1,
        },
        "cite_calculation": {"document": "A", "note": "A"},
        "log_batch": batch | {"product": "rope"},
        "edit_batch": batch | {"version": 1},
        "record_sample": works.SAMPLE,
        **dict.fromkeys(("release_batch", "reject_batch", "accept_lot", "reject_lot"), _NOTE | {"version": 1}),
        "create_lot": lot,
        "edit_lot": lot | {"version": 1},
        "draw_locations": {"kind": "layer-thickness"},
        "approve_covering": {"version": 1},
        "commit_import_draft": {"version": 1},
        "add_instrument": {"name": "A", "serial": "A"},
        "record_calibration": works.CERTIFICATE,
        "close_nonconformity": {"route": "rework", "document": "A", "note": "A"},
        "open_inspection": opening | details | {"kind": "layer-thickness", "member_id": None, "follows_id": None},
        "put_reading": {"values": _READING, "device_time": _MOMENT},
        "add_readings": {"readings": [{"id": NEW_ID, "values": _READING, "device_time": _MOMENT}]},
        "void_reading": _REASON | {"correction": _READING},
        **dict.fromkeys(("approve_void", "reject_void", "approve_withdrawal", "reject_withdrawal"), _NOTE),
        "import_files": {"order": order, "pasted": TABLE},
        "start_import_draft": {"order": by_member, "pasted": TABLE},
        "revise_import_draft": {"inspection_id": ids["tensile_id"], "given": {ids["curve"]: {"specimen": "A"}}},
        **dict.fromkeys(("withdraw_import", "reopen_record"), _REASON),
        "prepare_record": _SIGNING | _REASON | {"part": "", "language": "zh", "seen": None},
        "sign_record": _SIGNING | {"seen": None},
        "sign_records": _SIGNING | {"records": [{"id": ids["record_id"], "seen": None}]},
        "return_record": {"comment": "A"},
        "withdraw_record": {"comment": "A"},
    }


def api_sendings(app, ids):
    """By endpoint. A query has each of the names in the OpenAPI description, blank."""
    paths, bodies, found = app.test_client().get("/api/v1/openapi.json").json["paths"], _bodies(ids), {}
    files = {"add_certificates": ("1.pdf", PDF), "add_photos": works.photo("blue"), "cite_calculation": ("1.pdf", PDF)}
    contents = {"add_reading_photo": works.photo("blue")[1], "verify_pdf": PDF}
    for rule, method, described in api_routes(app, paths):
        name, arguments = rule.endpoint.removeprefix("api."), arguments_of(rule.endpoint, ids)
        path = rule.build({each: arguments[each] for each in rule.arguments})[1]
        if name in files:
            found[rule.endpoint] = Sending(method, path, form=bodies.get(name, {}), files={"files": files[name]})
        else:
            query = {each["name"]: None for each in described.get("parameters", ())}
            found[rule.endpoint] = Sending(method, path, query, bodies.get(name), content=contents.get(name))
    return found


def api_routes(app, paths):
    """Each rule with its method and its part of the description."""
    for rule in app.url_map.iter_rules():
        if rule.endpoint.startswith("api."):
            [method] = rule.methods - {"HEAD", "OPTIONS"}
            yield rule, method, paths[described_path(rule)][method.lower()]


def described_path(rule):
    return re.sub(r"<(?:[^>]*:)?(\w+)>", r"{\1}", rule.rule)


def form_sendings(crawl, ids):
    """By endpoint and button."""
    table = ("1.csv", TABLE.encode())
    schedule = ("1.csv", b"name,method,layer_mm,drawing\nA,ecc-overlay,15,A")
    files = {"rechecks.cite": ("1.pdf", PDF), "verify.show": ("1.pdf", PDF), "schedule.upload": schedule}
    files |= dict.fromkeys(("imports.start", "imports.start_for_project"), table)
    Image.linear_gradient("L").save(stroke := io.BytesIO(), "PNG")
    files["signature.show draw"] = "1.png", stroke.getvalue()
    changes = {
        "auth.login": {"name": MANAGER},
        "people.team grant": {"name": "u1", "role": "viewer"},
        "lots.create": {"member_ids": str(ids["spare_member_id"])},
        "records.inbox": {"records": ids["record_sha256"]},
        "readings.void": {"correct": "yes"},
        "people.account password": {"password": PASSWORD + "2", "again": PASSWORD + "2"},
        "schedule.upload": {"sheet": "", "unit-layer_mm": "mm", "ignore": "A"},
    }
    found = {}
    for key, form in crawl.forms.items():
        values = {name: form.values.get(name) or _FILLING.get(name, "") for name in form.names} | changes.get(key, {})
        parts, file = urlsplit(form.address), files.get(key, works.photo("blue"))
        found[key] = Sending(
            "POST", parts.path, dict(parse_qsl(parts.query)), form=values, files=dict.fromkeys(form.files, file)
        )
    choices = {"sheet": "", "column-thickness_mm": "thickness_mm", "unit-thickness_mm": "mm", "ignore": "", "key": ""}
    uploads = f"/inspections/{ids['inspection_id']}/uploads"
    found["imports.upload"] = Sending("POST", uploads, form=choices, files={"file": table})
    return found


def page_sendings(app, crawl):
    """Each page with the names that links give it, and those that its module looks for."""
    found = {}
    for address, endpoint in crawl.endpoints.items():
        if endpoint and endpoint not in found:
            source = inspect.getsource(inspect.getmodule(app.view_functions[endpoint]))
            found[endpoint] = _asking(address, _LOOKED_FOR.findall(source))
    for endpoint, links in crawl.queries.items():
        for address in set(links.values()):
            names = [name for name in links if links[name] == address]
            found[f"{endpoint} {' '.join(names)}"] = _asking(address, names)
    return found | {"language.switch": _asking("/language/en", ["next", "lang"])}


def _asking(address, names):
    parts = urlsplit(address)
    return Sending("GET", parts.path, dict.fromkeys(names) | dict(parse_qsl(parts.query)))


def tablet_sendings(ids, owner):
    stamp = {"id": NEW_ID, "typed_at": 1.78e12, "contact_at": 1.78e12, "behind_ms": 0}
    start = {"project_id": ids["project_id"], "kind": "layer-thickness", "params": ECC, "details": {"location": "A"}}
    entries = {
        "start": start | {"links": {"instrument_id": ids["instrument_id"]}},
        "reading": {"values": _READING, "after_id": None},
        "void": {"reading_id": str(ids["reading_id"]), "reason": "A"},
    }
    batch = {"owner": owner, "sent_at": 1.78e12, "inspection_id": ids["inspection_id"], "start_id": None}
    found = {
        f"tablet_sync.sync {kind}": Sending(
            "POST", "/tablet/sync", json=batch | {"entries": [stamp | entry | {"type": kind}]}
        )
        for kind, entry in entries.items()
    }
    photos = f"/tablet/inspections/{ids['inspection_id']}/readings/{ids['reading_id']}/photos"
    return found | {"tablet_sync.photo": Sending("POST", photos, {"owner": owner}, content=works.photo("blue")[1])}
