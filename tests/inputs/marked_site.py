"""A project with one of everything, in which every text that a user can type is a mark."""

import csv
import io
from dataclasses import dataclass
from pathlib import Path
from uuid import uuid4
from zlib import crc32

from openpyxl import Workbook

from qa.checks import all_checks
from qa.checks.as_built.serving import STOREY_INDEX
from qa.records.forms import all_forms
from qa.records.signing import approving, correcting
from qa.sheets import FileChoices
from qa.site import accounts, projects, release
from qa.site.access import ROLES
from qa.site.as_built import calculations, rechecks
from qa.site.batches import BATCH_FIELDS
from qa.site.calibration import record_calibration
from qa.site.design import state_assumptions
from qa.site.imports import withdrawal
from qa.site.imports.committing import import_files
from qa.site.imports.drafts import start_draft
from qa.site.imports.order import Order
from qa.site.inspections import opening, voiding
from qa.site.instruments import CALIBRATION_FIELDS, INSTRUMENT_FIELDS, add_instrument
from qa.site.lots import acceptance, draws
from qa.site.lots.forming import LOT_FIELDS
from qa.site.members import MEMBER_FIELDS, add_member
from qa.site.nonconformities import CLOSING_FIELDS
from qa.site.samples import SAMPLE_FIELDS, record_sample
from qa.site.signing.tables import Record
from qa.site.tables import now
from qa.site.tablets import receiving
from qa.site.tablets.clock import Stamp
from qa.site.tablets.photos import add_photo
from qa.statistics.control import FEWEST_POINTS
from tests.inputs.marks import Marks
from tests.site import works
from tests.site.as_built import SEGMENT, SHEAR, STOREY
from tests.support import curves
from tests.support.inputs import inputs_of
from tests.support.signing import prepared, signatories, signer
from tests.support.site import ECC, PASSWORD, Site

PDF = b"%PDF-1.4"
_LOGINS = {role.value: f"u{number}" for number, role in enumerate(ROLES)}
"""Not their roles' names, which would look untranslated."""
MANAGER = _LOGINS["manager"]


@dataclass(frozen=True)
class Built:
    file: Path
    marks: Marks
    ids: dict[str, object]
    """A row for each of the routes' arguments, on which work can go on."""


class MarkedSite(Site):
    """Its manager has every role."""

    def __init__(self, database):
        self.database, self.marks, self.ids, self.serial = database, Marks(), {}, 0
        mark = self.marks.of
        self.users = {
            role: accounts.add_user(
                database, name, PASSWORD, full_name=mark("user.full_name", 64), is_admin=name == MANAGER
            )
            for role, name in _LOGINS.items()
        }
        self.manager = self.users["manager"]
        colleague = accounts.add_user(database, mark("user.name", 64), PASSWORD)
        accounts.create_token(database, self.manager, mark("token.label", 64))
        typed = self.marks.filling("project", [each for each in projects.PROJECT_FIELDS if each.name != "time_zone"])
        self.project = projects.create_project(database, self.manager, typed)
        roles = {(name, role) for role in _LOGINS for name in (_LOGINS[role], MANAGER)}
        for name, role in [*sorted(roles), (colleague.name, "viewer")]:
            projects.grant_role(database, self.manager, self.project.id, {"name": name, "role": role})
        self.ids |= {"project_id": self.project.id, "user_id": colleague.id}
        self.works, self.acting = MarkedWorks(self), (database, self.manager)
        self._accepted_work()
        self._work_in_hand()
        self._every_check()
        self._imports()

    def as_built(self):
        return Built(self.database.file, self.marks, self.ids)

    def typed(self, subject, fields):
        """Numbered, where names must differ."""
        self.serial += 1
        return self.marks.filling(subject, fields, self.serial % 100)

    def member(self, method=works.ECC, **assumptions):
        typed = self.typed("member", MEMBER_FIELDS) | {"method": method, "storey": self.marks.of("member.storey", 40)}
        member = add_member(*self.acting, self.project.id, typed).id
        state_assumptions(*self.acting, member, {"drawing": self.marks.of("revision.drawing", 80), **assumptions})
        return member

    def sign(self, kind, subject_id, part="", signatures=3, **options):
        comment = self.marks.of("record.comment")
        record = prepared(self, kind, subject_id, part, comment=comment, **options)
        for name in signatories(kind)[1:signatures]:
            approving.sign_record(self.database, signer(self, name), record.id, comment=comment)
        return record.id

    def _accepted_work(self):
        """Every form, signed."""
        done, mark = self.works, self.marks.of
        batch = done.tested_batch("ecc")
        release.release_batch(self.database, done.supervisor, batch, mark("batch.note"))
        lot = done.lot(batches=[batch], **self.marks.filling("lot", LOT_FIELDS))
        wall = done.view(lot).lot.members[0].id
        draws.draw_locations(*self.acting, lot, "layer-thickness")
        acceptance.add_photos(*self.acting, lot, [(self.marks.file("photo", ".png"), works.photo()[1])])
        failed = done.thin(lot_id=lot, member_id=wall)
        again = done.passed("layer-thickness", lot_id=lot, member_id=wall, follows_id=failed)
        done.close(failed, "rework", **self.marks.filling("closing", CLOSING_FIELDS))
        done.complete(lot)
        report = self.sign("inspection-report", again)
        late = receiving.SentReading(uuid4(), {"thickness_mm": 18, "location": mark("late.location")})
        receiving.receive_readings(*self.acting, again, [late])
        correcting.reopen_record(*self.acting, report, mark("record.reopened_for"))
        self.sign("inspection-report", again, reason=mark("record.reason"))
        acceptance.accept_lot(self.database, done.supervisor, lot, mark("lot.note"))
        correcting.reopen_record(
            *self.acting,
            self.sign("inspection-report", done.passed("layer-thickness", ECC)),
            mark("record.reopened_for"),
        )
        self.sign("nonconformity-report", done.nonconformities(failed)[0].id)
        self.sign("delivery-record", batch)
        self.sign("concealed-work", lot)
        self.sign("lot-acceptance", lot)
        for kind in ("item-acceptance", "division-acceptance"):
            with self.database.read() as session:
                [part] = all_forms()[kind].parts(session, self.project, self.project.id)
            self.sign(kind, self.project.id, part)
        for _ in range(FEWEST_POINTS - 1):  # for a control chart
            batch = done.batch("ecc")
            self.add(done.open("ecc-delivery", batch_id=batch), **works.PASSING["ecc-delivery"][0])

    def _work_in_hand(self):
        done, mark, ids = self.works, self.marks.of, self.ids
        wall, drawing = done.member(two_sided="yes"), {"drawing": mark("calculation.drawing", 80)}
        mistaken = calculations.state_calculation(*self.acting, wall, "ecc-shear", SHEAR | drawing)
        calculations.withdraw_calculation(*self.acting, mistaken.id, mark("calculation.withdrawn_for"))
        stated = calculations.state_calculation(*self.acting, wall, "ecc-shear", SHEAR | drawing, 2)
        segment = SEGMENT | self.marks.filling("segment", all_checks()[STOREY_INDEX].measurements)
        storey = STOREY | drawing | {"storey": mark("member.storey")}
        calculations.state_storey_index(*self.acting, self.project.id, storey, [segment])
        self.cores(short := done.open("layer-thickness", {"places": 9}, member_id=wall), 14, 17, 17, 17, 17)
        cited, file = done.nonconformities(short)[0].id, (self.marks.file("recheck", ".pdf"), PDF)
        rechecks.cite_calculation(*self.acting, cited, self.marks.filling("recheck", rechecks.OUTSIDE_FIELDS), [file])
        self.sign("calculation-sheet", cited)
        self.cores(reworked := done.open("layer-thickness", {"places": 9}, member_id=wall), 9, 17, 17, 17, 17)
        done.passed("layer-thickness", {"places": 9}, member_id=wall, follows_id=reworked)

        batch = done.tested_batch("rope")
        lot = done.lot(members=[wall], batches=[], **self.typed("lot", LOT_FIELDS))
        details = self.marks.filling("inspection", opening.DETAIL_FIELDS)
        inspection = receiving.receive_start(
            *self.acting, uuid4(), self.project.id, "layer-thickness", ECC, details, {}, now()
        )
        opening.amend_inspection(*self.acting, inspection, ECC, details | {"witness": ""}, mark("amendment.reason"))
        typed = {"thickness_mm": 17, "location": mark("reading.location")}
        sent = receiving.SentReading(uuid4(), typed, Stamp(now().replace(year=2199)))
        receiving.receive_readings(*self.acting, inspection, [sent])
        add_photo(*self.acting, inspection, sent.id, works.photo("red")[1])
        for is_decided in (True, False):
            [thin] = self.cores(failed := self.open(), 9)
            request = voiding.void_reading(self.database, done.inspector, failed, thin, mark("void.reason"), typed)
            if is_decided:
                voiding.decide_void(*self.acting, request.id, approve=True, note=mark("void.note"))
        ids["storey"] = storey["storey"]
        ids |= {"member_id": wall, "calculation_id": stated.id, "batch_id": batch, "lot_id": lot}
        ids |= {"inspection_id": inspection, "reading_id": sent.id, "request_id": request.id}
        ids |= {"nonconformity_id": done.nonconformities(reworked)[0].id, "instrument_id": done.instrument()}

    def _every_check(self):
        """Each check's own wording repeats the names of its specimens and groups."""
        opened = {}
        for check in all_checks().values():
            if not check.measurements:
                continue
            params, readings = min(inputs_of(check, 1), key=lambda case: abs(len(case[1]) - 6))
            params = params | self.marks.filling("params", check.params)
            opened[check.kind] = inspection = self.open(check.kind, params)
            marked = [self._marked(check, each, number) for number, each in enumerate(readings)]
            sent = [receiving.SentReading(uuid4(), each) for each in marked]
            outcomes = receiving.receive_readings(*self.acting, inspection, sent)
            assert {each.status for each in outcomes} == {"stored"}, (check.kind, outcomes)
        returned = self.sign("inspection-report", self.works.passed("layer-thickness", ECC), signatures=1)
        approving.return_record(*self.acting, returned, self.marks.of("record.returned_for"))
        self.ids["returned_id"] = returned
        self.ids["record_id"] = self.sign("tensioning-log", opened["rope-tensioning"], signatures=1)
        self.ids["signed_id"] = self.sign("inspection-report", self.works.passed("layer-thickness", ECC))
        with self.database.read() as session:
            self.ids["code"] = session.get_one(Record, self.ids["signed_id"]).code
            self.ids["record_sha256"] = session.get_one(Record, self.ids["record_id"]).pdf_sha256
        self.ids["spare_member_id"] = self.works.member()
        self.ids["subject_id"] = self.works.passed("layer-thickness", ECC)

    def _marked(self, check, reading, number):
        """Readings that shared a name still do."""
        free = [each for each in check.columns if each.name not in ("size_mm", "retest_of")]  # a size, and a group
        marks = self.marks.filling("reading", free)
        if reading.get("retest_of"):
            marks["retest_of"] = marks["group"]
        numbers = {name: crc32(str(reading.get(name, number)).encode()) % 10_000 for name in marks}
        return reading | {name: f"{mark} {numbers[name]}" for name, mark in marks.items()}

    def _imports(self):
        mark, asking = self.marks.of, (*self.acting, self.project.id)
        workbook, heading = Workbook(), mark("file.heading", 50, without="_")
        place = mark("file.other_heading", 50, without="_")
        workbook.active.title = mark("file.sheet", 31, without="*/")
        for row in ([mark("file.title", without="_")], [place, heading], [mark("file.cell", without="_"), 9]):
            workbook.active.append(row)
        for cell in workbook.active["A"] + workbook.active["B"]:
            cell.data_type = "s" if isinstance(cell.value, str) else cell.data_type
        workbook.save(content := io.BytesIO())
        files = [(self.marks.file("upload", ".xlsx"), content.getvalue())]
        choices = FileChoices(columns={"thickness_mm": heading, "location": place}, units={"thickness_mm": "mm"})
        start_draft(*asking, Order(self.open()), files)  # which asks what the column is
        outcome = import_files(*asking, Order(self.open(), choices=choices), files)
        asked = (self.database, self.works.inspector, outcome.import_id, mark("withdrawal.reason"))
        withdrawal.withdraw_import(*asked)
        withdrawal.decide_withdrawal(*self.acting, outcome.import_id, approve=False, note=mark("withdrawal.note"))
        withdrawal.withdraw_import(*asked)

        by_member = FileChoices(columns={"thickness_mm": heading}, units=choices.units, key=place)
        csv.writer(table := io.StringIO()).writerows([[place, heading], [mark("file.key"), 17]])
        start_draft(
            *asking, Order(kind="layer-thickness", by="member", choices=by_member), [("CON", table.getvalue().encode())]
        )
        tensile, name = self.open("rope-tensile", curves.ROPE), self.marks.file("curve", ".csv")
        given = {name[6:]: {"break_distance_mm": 120, "specimen": mark("curve.specimen") + " 1"}}
        order = Order(tensile, given=given)
        draft = start_draft(*asking, order, [(name, curves.export(curves.rope_test(9700)))])
        tested = import_files(*asking, order, [(name, curves.export(curves.rope_test()))])
        self.ids |= {
            "withdrawable_id": tested.import_id,
            "import_id": outcome.import_id,
            "draft_id": draft.id,
            "tensile_id": tensile,
        }
        self.ids["curve"] = name[6:]
        self.ids |= dict.fromkeys(("upload_id", "document_id", "sample_id", "recheck_id"), 1)


class MarkedWorks(works.Works):
    def batch(self, product="rope", **changes):
        site = self.site
        batch = super().batch(product, **site.typed("batch", BATCH_FIELDS) | {"maker": site.marks.of("batch.maker")})
        release.attach_certificates(*site.acting, batch, [(site.marks.file("certificate", ".pdf"), PDF)])
        return batch

    def sample(self, batch):
        typed = works.SAMPLE | self.site.typed("sample", SAMPLE_FIELDS)
        return record_sample(
            *self.site.acting, batch, typed, [(self.site.marks.file("photo", ".png"), works.photo()[1])]
        )

    def instrument(self):
        site = self.site
        instrument = add_instrument(*site.acting, self.project_id, site.typed("instrument", INSTRUMENT_FIELDS)).id
        typed = works.CERTIFICATE | site.marks.filling("calibration", CALIBRATION_FIELDS)
        record_calibration(*site.acting, instrument, typed, [("1.pdf", PDF)])
        return instrument

    def open(self, kind, params=None, details=None, **subject):
        return super().open(kind, params, self.site.marks.filling("inspection", opening.DETAIL_FIELDS), **subject)

    def fill(self, inspection_id):
        """In one go, which is quicker."""
        kind = self.site.view(inspection_id).inspection.kind
        sent = [
            receiving.SentReading(uuid4(), each) for each in works.PASSING.get(kind) or works.PASSING[works.ECC, kind]
        ]
        receiving.receive_readings(*self.site.acting, inspection_id, sent)
        return inspection_id
