"""What a record is about: one form, filled for one part of one subject."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

from sqlalchemy import select
from sqlalchemy.orm import Session

from qa.checks.text import Text
from qa.records.forms import all_forms
from qa.records.forms.declaration import RecordForm
from qa.site.errors import NotFoundError
from qa.site.imports.tables import ImportPart, Withdrawal
from qa.site.inspections.tables import Inspection, Upload, VoidRequest
from qa.site.projects import Project
from qa.site.signing.tables import ISSUED, Record, records_of
from qa.site.subjects import project_id_of
from qa.site.tables import JsonObject


def form_of(kind: str) -> RecordForm:
    if kind not in all_forms():
        raise NotFoundError
    return all_forms()[kind]


def as_json(data: JsonObject) -> bytes:
    return json.dumps(data, ensure_ascii=False, allow_nan=False).encode(errors="backslashreplace")


@dataclass(frozen=True)
class Topic:
    """Good for one moment of its session."""

    session: Session
    form: RecordForm
    project: Project
    subject_id: int
    part: str

    @staticmethod
    def find(session: Session, kind: str, subject_id: int, part: str) -> "Topic":
        form = form_of(kind)
        project = session.get_one(Project, project_id_of(session, form.subject, subject_id))
        return Topic(session, form, project, subject_id, part)

    @staticmethod
    def of(session: Session, record: Record) -> "Topic":
        return Topic(session, form_of(record.kind), record.project, record.subject_id, record.part)

    @cached_property
    def exists(self) -> bool:
        return self.part in self.form.parts(self.session, self.project, self.subject_id)

    @cached_property
    def snapshot(self) -> JsonObject:
        """As it will be read back once it is stored."""
        if not self.exists:
            raise NotFoundError
        live = self.form.snapshot(self.session, self.project, self.subject_id, self.part)
        snapshot: JsonObject = json.loads(as_json(live))
        return snapshot

    @property
    def title(self) -> dict[str, str]:
        """By language."""
        return self.snapshot.get("title") or asdict(self.form.title)

    @property
    def digest(self) -> str:
        return hashlib.sha256(json.dumps(self.snapshot, sort_keys=True).encode()).hexdigest()

    def is_as_in(self, record: Record) -> bool:
        return self.exists and self.snapshot == record.snapshot

    @property
    def obstacles(self) -> list[Text]:
        own = self.form.obstacles(self.session, self.project, self.subject_id, self.part)
        return [*own, *(_unsettled(self.session, self.subject_id) if self.form.subject == "inspection" else ())]

    @cached_property
    def records(self) -> Sequence[Record]:
        found = records_of(self.session, self.form.subject, self.subject_id)
        return [each for each in found if (each.kind, each.part) == (self.form.kind, self.part)]

    @property
    def in_force(self) -> Record | None:
        return next((each for each in self.records if each.status == "signed"), None)

    @property
    def unfinished(self) -> Record | None:
        return next((each for each in self.records if each.status not in ISSUED), None)


def _unsettled(session: Session, inspection_id: int) -> Iterator[Text]:
    """What its signing would freeze as it is."""
    if session.scalar(select(VoidRequest.id).filter_by(inspection_id=inspection_id, decision=None).limit(1)):
        yield Text("a voiding awaits a supervisor", "有作废申请待监理审批")
    imports = select(ImportPart.import_id).join(Upload).where(Upload.inspection_id == inspection_id)
    if session.scalar(select(Withdrawal.id).filter_by(decision=None).where(Withdrawal.import_id.in_(imports)).limit(1)):
        yield Text("the withdrawal of an import awaits a supervisor", "有撤销导入申请待监理审批")
    if session.get_one(Inspection, inspection_id).overtaken:
        yield Text("its record must be opened for correction first", "须先对已签署的记录发起更正")
