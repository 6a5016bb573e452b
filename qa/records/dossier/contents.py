"""The stored files that go into a dossier, each under a name that any system can unpack."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from qa.checks.result import Verdict
from qa.checks.text import EMPTY, Text, listed
from qa.records.dossier.requirements import Requirement
from qa.records.file_names import safe_name
from qa.site.as_built.tables import Recheck
from qa.site.attachments import Attachment
from qa.site.batches import Batch
from qa.site.documents import Document
from qa.site.inspections.tables import Inspection, Nonconformity, Upload
from qa.site.instruments import Instrument
from qa.site.lots.tables import Lot
from qa.site.projects import Project
from qa.site.samples import Sample
from qa.site.signing.tables import Record, issued_records

RECORDS, REPLACED = Text("Signed records", "已签署记录"), Text("Replaced records", "已被替代的记录")
CERTIFICATES, PHOTOS = Text("Certificates", "质量证明及检定证书"), Text("Photos", "照片")
CALCULATIONS = Text("Designers' calculations", "设计核算书")
SOURCES = Text("Source files", "原始数据文件")
_LONGEST_NUMBER = 32
_ACCEPTED = ("batch", "lot", "project")
"""The subjects of acceptances. While one holds, it meets one of the requirements."""
_SUFFIXES = {"application/pdf": ".pdf", "image/jpeg": ".jpg", "image/png": ".png", "image/webp": ".webp"}


@dataclass(frozen=True)
class Entry:
    """A line of the index."""

    path: str
    sort: Text
    title: Text
    subject: Text = EMPTY
    day: str = ""
    remark: Text = EMPTY


@dataclass(frozen=True)
class Stored:
    """Its bytes are fetched one file at a time, and held against the digest taken when it was stored."""

    entry: Entry
    content: Select[bytes]
    sha256: str


def stored_files(session: Session, project: Project, needed: Sequence[Requirement]) -> list[Stored]:
    found = session.execute(select(Attachment.id, Attachment.sha256).filter_by(project_id=project.id))
    digests, names = {each.id: each.sha256 for each in found}, _owner_names(session, project)

    def attached(entry: Entry, attachment_id: int) -> Stored:
        return Stored(entry, select(Attachment.content).filter_by(id=attachment_id), digests[attachment_id])

    files = list(_records(session, project, needed))
    documents = session.scalars(select(Document).filter_by(project_id=project.id).order_by(Document.id)).all()
    for folder, sort in (("certificates", CERTIFICATES), ("photos", PHOTOS)):
        chosen = [each for each in documents if (each.owner in ("batch", "instrument")) == (sort is CERTIFICATES)]
        for number, each in enumerate(chosen, start=1):
            owner = names.get((each.owner, each.owner_id), EMPTY)
            stem = f"{number:04} {owner.zh} {PurePosixPath(each.file_name).stem}"
            path = f"{folder}/{safe_name(stem, _SUFFIXES.get(each.media_type, ''))}"
            day = str(project.local_day(each.added_at))
            files.append(attached(Entry(path, sort, Text.of(each.file_name), owner, day), each.attachment_id))

    uploads: dict[int, list[Upload]] = {}  # one file may have filled several inspections
    for upload in session.scalars(select(Upload).filter_by(project_id=project.id).order_by(Upload.id)):
        uploads.setdefault(upload.attachment_id, []).append(upload)
    for number, (first, *more) in enumerate(uploads.values(), start=1):
        name = PurePosixPath(first.file_name)
        path = f"sources/{safe_name(f'{number:04} {name.stem}', name.suffix)}"
        used_in = listed(dict.fromkeys(names["inspection", each.inspection_id] for each in (first, *more)))
        entry = Entry(path, SOURCES, Text.of(first.file_name), used_in, str(project.local_day(first.uploaded_at)))
        files.append(attached(entry, first.attachment_id))

    cited = select(Recheck).filter_by(project_id=project.id).where(Recheck.attachment_id.is_not(None))
    for number, recheck in enumerate(session.scalars(cited.order_by(Recheck.id)), start=1):
        assert recheck.attachment_id and recheck.file_name
        owner, day = names["nonconformity", recheck.nonconformity_id], str(project.local_day(recheck.prepared_at))
        path = f"calculations/{safe_name(f'{number:04} {owner.zh} {recheck.document}', '.pdf')}"
        files.append(attached(Entry(path, CALCULATIONS, Text.of(recheck.file_name), owner, day), recheck.attachment_id))
    return files


def _records(session: Session, project: Project, needed: Sequence[Requirement]) -> Iterator[Stored]:
    records = issued_records(session, project.id)
    successors = {each.replaces_id: each.number for each in records}
    holding = {each.record_id for each in needed}
    holds = session.execute(select(Inspection.id, Inspection.hold).filter_by(project_id=project.id))
    held = {each.id for each in holds if each.hold}
    for record in sorted(records, key=lambda each: each.status == "replaced"):
        number = record.number[-_LONGEST_NUMBER:]  # its end is what tells records apart
        name = safe_name(f"{number} {record.title.to(record.language)}", ".pdf")
        folder, sort, remark = "records", RECORDS, Verdict(record.head["verdict"]).label
        if record.status == "replaced":
            folder, sort = "records/replaced", REPLACED
            remark = Text("Replaced by {number}", "已被 {number} 替代").format(number=successors.get(record.id, "?"))
        elif record.reopened_for:
            remark = Text("Being corrected", "正在更正")
        elif record.head["verdict"] == Verdict.PASS and (
            record.subject_id in held
            if record.subject == "inspection"
            else record.subject in _ACCEPTED and record.id not in holding
        ):
            remark = Text("Signed as a pass, but no longer holds", "签署时合格，现已不能作为验收依据")
        title, day = (
            Text.of(f"{record.number} ") + record.title,
            project.local_day(record.signed_at or record.prepared_at),
        )
        entry = Entry(f"{folder}/{name}", sort, title, record.subject_name, str(day), remark)
        yield Stored(entry, select(Record.pdf).filter_by(id=record.id), record.pdf_sha256)


def _owner_names(session: Session, project: Project) -> dict[tuple[str, int], Text]:
    owners: tuple[tuple[str, Any, Callable[[Any], Text | str]], ...] = (
        ("batch", Batch, lambda each: each.title),
        ("sample", Sample, lambda each: Text("Sample ", "样品 ") + each.seal),
        ("lot", Lot, lambda each: each.name),
        ("instrument", Instrument, lambda each: each.title),
        ("nonconformity", Nonconformity, lambda each: each.reference),
        ("inspection", Inspection, lambda each: each.reference),
    )
    return {
        (owner, row.id): Text.of(name(row))
        for owner, table, name in owners
        for row in session.scalars(select(table).filter_by(project_id=project.id))
    }
