"""The one operation behind pages, API and command line: files into inspections, all of their readings or none."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from itertools import count
from uuid import UUID

from sqlalchemy.orm import Session

from qa.checks.errors import InputError
from qa.checks.text import Text
from qa.site.access import Permission, enter_project
from qa.site.accounts import User
from qa.site.attachments import attach, plain_file_name
from qa.site.audit import Action, action
from qa.site.calibration import update_holds
from qa.site.database import Database
from qa.site.documents import File
from qa.site.errors import ConflictError
from qa.site.imports import preview
from qa.site.imports.bulk import insert_many, new_ids
from qa.site.imports.memory import remember_mappings
from qa.site.imports.order import Order, Report, unreported
from qa.site.imports.planning import Plan, Planner, Share, day_of_file
from qa.site.imports.reading import read_files
from qa.site.imports.tables import Curve, Import, ImportPart
from qa.site.inspections.judging import load_unfrozen, store_verdict
from qa.site.inspections.tables import Inspection, Reading, Upload
from qa.site.tables import JsonObject, now

_REPEATED = Text("{n} readings were in an earlier file, and were not added again", "{n} 条读数此前已导入，未重复添加")
_OUTDATED = Text(
    "The project has changed since the preview, so nothing was saved. Check the new preview.",
    "预览之后工程数据有变动，本次未保存。请核对新的预览。",
)


@dataclass(frozen=True)
class Outcome:
    import_id: int | None
    """None where all the readings were there already."""
    summary: JsonObject
    """As a preview, but of what was done."""


def preview_files(
    database: Database, user: User, project_id: int, order: Order, files: Sequence[File], report: Report = unreported
) -> JsonObject:
    """Writes nothing. What would keep the files from being imported is in the preview, and is not raised."""
    with database.read() as session:
        try:
            contents = read_files(session, user, project_id, order, files, report)
        except InputError as error:
            return preview.refusal(error)
        plan = Planner(user, project_id, order, contents).plan(session, report)
        return preview.describe(session, plan)


def import_files(
    database: Database,
    user: User,
    project_id: int,
    order: Order,
    files: Sequence[File],
    report: Report = unreported,
    seen: JsonObject | None = None,
    before_commit: Callable[[Session, Outcome], None] = lambda _session, _outcome: None,
) -> Outcome:
    """With `seen`, the preview that the user agreed to, it does exactly that or nothing.

    What `before_commit` writes is saved together with the readings. It is not called where there are none to add.
    """
    with database.read() as session:  # all that is slow, before the lock
        planner = Planner(user, project_id, order, read_files(session, user, project_id, order, files, report))
        plan = planner.plan(session, report)
        report("saving", 0, sum(delivery.gain.added for delivery in plan.deliveries))

    with action(database, "readings.upload", user.id) as act:
        enter_project(act, user, project_id, Permission.RECORD)
        plan = planner.plan(act.session)
        if plan.problem:
            if order.inspection_id:  # if the trouble is that it is frozen, this says how to go on
                load_unfrozen(act, user, order.inspection_id)
            raise plan.problem
        summary = preview.describe(act.session, plan)
        if not summary["added"]:
            return Outcome(None, summary)
        if seen and preview.gist(seen) != preview.gist(summary):
            raise ConflictError(_OUTDATED)
        notices = [[*plan.notices, *cautions] for cautions in preview.used_elsewhere(act.session, plan)]
        import_id = _Writer(act, user, project_id, files, notices).write(plan)
        contents = plan.contents
        remember_mappings(act.session, project_id, contents.check, contents.layouts, contents.sizes)
        for target, delivery in zip(summary["targets"], plan.deliveries, strict=True):
            if delivery.stored:
                target |= {"inspection_id": delivery.stored.id, "reference": delivery.stored.reference}
        before_commit(act.session, outcome := Outcome(import_id, summary))
    return outcome


class _Writer:
    def __init__(
        self, act: Action, user: User, project_id: int, files: Sequence[File], notices: Sequence[Sequence[Text]]
    ) -> None:
        self.act, self.session, self.user, self.project_id = act, act.session, user, project_id
        self.files, self.notices = files, notices
        self.attachment_ids: dict[int, int] = {}

    def write(self, plan: Plan) -> int:
        record = Import(project_id=self.project_id, kind=plan.contents.check.kind, imported_by_id=self.user.id)
        self.session.add(record)
        fed, opened = [], count()
        for delivery in plan.deliveries:
            inspection, gain = delivery.inspection, delivery.gain
            if inspection is None or gain.result is None:
                continue
            if delivery.to_open:  # each was planned with the next free number
                inspection.number += next(opened)
                self.session.add(inspection)
            self.session.flush()
            n_before = gain.n_stored
            for share in (share for share in gain.shares if share.fresh):
                upload = self._add_upload(inspection, share)
                counts = {"added": len(share.fresh), "repeated": share.repeated}
                self.session.add(ImportPart(upload_id=upload.id, import_id=record.id, **counts))
                self._add_readings(inspection, upload, share, n_before)
                n_before += len(share.fresh)
            store_verdict(self.session, inspection, gain.result, has_new_fault=gain.has_new_fault)
            inspection.has_readings = True
            fed.append(inspection)
        update_holds(self.session, [inspection for inspection in fed if inspection.instrument_id])
        return record.id

    def _add_upload(self, inspection: Inspection, share: Share) -> Upload:
        file = share.source.file
        name, content = self.files[file]
        if file not in self.attachment_ids:
            self.attachment_ids[file] = attach(self.session, self.project_id, content)
        repeated = [_REPEATED.format(n=share.repeated)] if share.repeated else []
        upload = Upload(
            project_id=self.project_id,
            inspection_id=inspection.id,
            attachment_id=self.attachment_ids[file],
            file_name=plain_file_name(name),
            sheet=share.source.sheet,
            notices=[asdict(each) for each in (*share.source.notices, *repeated, *share.cautions, *self.notices[file])],
            uploaded_by_id=self.user.id,
        )
        self.session.add(upload)
        self.session.flush()
        return upload

    def _add_readings(self, inspection: Inspection, upload: Upload, share: Share, n_before: int) -> None:
        source, ids = share.source, new_ids(len(share.fresh))
        numbers = range(n_before + 1, n_before + 1 + len(ids))
        shared = {
            "inspection_id": inspection.id,
            "upload_id": upload.id,
            "recorded_by_id": self.user.id,
            "instrument_id": inspection.instrument_id,
            "taken_on": day_of_file(inspection),
            "recorded_at": now(),
        }
        values, cells = ([column[index] for index in share.fresh] for column in (source.readings, source.cells))
        insert_many(self.act, Reading, ids, shared, number=numbers, position=numbers, values=values, source_cell=cells)
        for reading_id, index in zip(ids, share.fresh if source.curves else (), strict=False):
            curve = source.curves[index]
            self.session.add(
                Curve(
                    reading_id=UUID(reading_id),
                    inspection_id=inspection.id,
                    fingerprint=curve.fingerprint,
                    drawing=curve.drawing,
                )
            )
