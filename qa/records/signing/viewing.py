"""Records and their drafts, as pages and the API show them."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import undefer

from qa.checks.fields import parse_values
from qa.checks.text import Text
from qa.records.forms import all_forms
from qa.records.forms.declaration import RecordForm, Step
from qa.records.signing.correcting import freezes_data, may_reopen
from qa.records.signing.preparing import LANGUAGE
from qa.records.signing.topics import Topic, form_of
from qa.site.access import Permission, Rights, load_to_view, require
from qa.site.accounts import User
from qa.site.database import Database
from qa.site.projects import Project
from qa.site.registers import PAGE_SIZE
from qa.site.signing.tables import AWAITING, ISSUED, Record, records_of
from qa.site.subjects import project_id_of
from qa.site.tables import JsonObject


@dataclass(frozen=True)
class Slot:
    """One record that a subject can have, and those that it has had."""

    form: RecordForm
    part: str
    title: Text
    records: Sequence[Record]
    may_prepare: bool


@dataclass(frozen=True)
class Draft:
    form: RecordForm
    project: Project
    title: Text
    language: str
    pdf: bytes
    snapshot: JsonObject
    digest: str
    obstacles: list[Text]
    in_force: Record | None
    unfinished: Record | None
    may_prepare: bool


@dataclass(frozen=True)
class RecordView:
    record: Record
    user: User
    rights: Rights
    is_current: bool
    """Prepared today, it would say the same."""
    obstacles: list[Text]
    replaces: Record | None
    correction: Record | None

    @property
    def form(self) -> RecordForm:
        return form_of(self.record.kind)

    @property
    def next_step(self) -> Step | None:
        return self.form.steps[len(self.record.signatures)] if self.record.status in AWAITING else None

    @property
    def is_my_turn(self) -> bool:
        has_signed = any(each.user_id == self.user.id for each in self.record.signatures)
        return self.next_step is not None and bool(self.rights.roles & self.next_step.roles) and not has_signed

    @property
    def may_prepare(self) -> bool:
        return _may_prepare(self.form, self.rights)

    @property
    def may_reopen(self) -> bool:
        return freezes_data(self.record) and may_reopen(self.record, self.rights)


def slots_of(database: Database, user: User, subject: str, subject_id: int) -> list[Slot]:
    """A record stays listed when its part has gone, as after a 分部 is renamed."""
    with database.read() as session:
        project = session.get_one(Project, project_id_of(session, subject, subject_id))
        rights = require(session, user, project.id, Permission.VIEW)
        records, slots = records_of(session, subject, subject_id), []
        forms = [each for each in all_forms().values() if each.subject == subject]
        found = {each.kind: each.parts(session, project, subject_id) for each in forms if not each.listed_parts}
    for form in forms:
        own = [each for each in records if each.kind == form.kind]
        parts = form.listed_parts(database, subject_id) if form.listed_parts else found[form.kind]
        for part, title in ({each.part: each.title for each in own} | parts).items():
            may_prepare = part in parts and _may_prepare(form, rights)
            slots.append(Slot(form, part, title, [each for each in own if each.part == part], may_prepare))
    return slots


def view_draft(
    database: Database, user: User, kind: str, subject_id: int, part: str = "", language: str | None = None
) -> Draft:
    """With a language, it is rendered too."""
    with database.read() as session:
        topic = Topic.find(session, kind, subject_id, part)
        rights = require(session, user, topic.project.id, Permission.VIEW)
        chosen = parse_values([LANGUAGE], {"language": language})["language"]
        return Draft(
            form=topic.form,
            project=topic.project,
            title=Text(**topic.title),
            language=chosen,
            pdf=topic.form.render(session, topic.snapshot, chosen, None).pdf if language else b"",
            snapshot=topic.snapshot,
            digest=topic.digest,
            obstacles=topic.obstacles,
            in_force=topic.in_force,
            unfinished=topic.unfinished,
            may_prepare=_may_prepare(topic.form, rights),
        )


def view_record(database: Database, user: User, record_id: int) -> RecordView:
    with database.read() as session:
        record, rights = load_to_view(session, user, Record, record_id)
        session.refresh(record, ["pdf", "snapshot_json"])
        topic = Topic.of(session, record)
        is_current = record.status != "replaced" and topic.is_as_in(record)
        return RecordView(
            record=record,
            user=user,
            rights=rights,
            is_current=is_current,
            obstacles=topic.obstacles if topic.exists and record.status in (*AWAITING, "signed") else [],
            replaces=next((each for each in topic.records if each.id == record.replaces_id), None),
            correction=next(
                (each for each in topic.records if each.replaces_id == record.id and each.status != "withdrawn"), None
            ),
        )


def get_pdf(database: Database, user: User, record_id: int) -> tuple[str, bytes]:
    """A name for the file, and its bytes."""
    with database.read() as session:
        load_to_view(session, user, Record, record_id)
        record = session.scalars(select(Record).filter_by(id=record_id).options(undefer(Record.pdf))).one()
        return ("" if record.status in ISSUED else "DRAFT ") + record.file_name, record.pdf


def list_records(
    database: Database, user: User, project_id: int, status: str | None = None, before: int | None = None
) -> Sequence[Record]:
    """Newest first. Every number is here, whatever became of its record."""
    chosen = select(Record).filter_by(project_id=project_id).order_by(Record.id.desc()).limit(PAGE_SIZE)
    chosen = chosen.filter_by(status=status) if status else chosen
    with database.read() as session:
        require(session, user, project_id, Permission.VIEW)
        return session.scalars(chosen.where(Record.id < before) if before else chosen).all()


def _may_prepare(form: RecordForm, rights: Rights) -> bool:
    return bool(rights.roles & form.steps[0].roles)
